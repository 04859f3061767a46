package advice

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/check"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/source"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog/manifest"
)

// traps each return a sentence if they know the node, and otherwise "".
var traps = []func(*site) string{wholeDivision, floorDivision, exclusiveOr, droppedResult, missingCall, shadowed}

// A site is a node of a checked cell.
type site struct {
	cell  *check.Cell
	file  source.File
	node  ast.Node
	outer []ast.Node // outermost first
}

// Traps finds valid Go that is unlikely to mean what its writer thinks. It gives
// the first of each kind, so that the notes stay few enough to be read.
func Traps(cell *check.Cell, file source.File) (found []source.Error) {
	var roots []ast.Node
	for _, f := range cell.Funcs {
		roots = append(roots, f.Decl.Body)
	}
	for _, stmt := range cell.Stmts {
		roots = append(roots, stmt)
	}
	for _, decl := range cell.Constants() {
		roots = append(roots, decl)
	}
	if cell.Result != nil {
		roots = append(roots, cell.Result)
	}
	slices.SortFunc(roots, func(a, b ast.Node) int { return int(a.Pos() - b.Pos()) })
	sprung, s := make([]bool, len(traps)), &site{cell: cell, file: file}
	for _, root := range roots {
		ast.PreorderStack(root, nil, func(node ast.Node, outer []ast.Node) bool {
			s.node, s.outer = node, outer
			for k, trap := range traps {
				if sprung[k] {
					continue
				}
				if why := trap(s); why != "" {
					sprung[k], found = true, append(found, source.Error{Pos: node.Pos(), Message: why})
				}
			}
			return true
		})
	}
	return found
}

// text returns a node as it was typed, on one line and not too long.
func (s *site) text(node ast.Node) string {
	const limit = 60
	text := []rune(strings.Join(strings.Fields(s.file.Slice(node.Pos(), node.End())), " "))
	if len(text) > limit {
		return string(text[:limit]) + "…"
	}
	return string(text)
}

func (s *site) parent() ast.Node {
	for _, node := range slices.Backward(s.outer) {
		if _, paren := node.(*ast.ParenExpr); !paren {
			return node
		}
	}
	return nil
}

// usesAny reports whether the top-level statement or function around the site has one of some operators.
func (s *site) usesAny(operators ...token.Token) bool {
	for node := range ast.Preorder(append(s.outer, s.node)[0]) {
		if e, ok := node.(*ast.BinaryExpr); ok && slices.Contains(operators, e.Op) {
			return true
		}
	}
	return false
}

// decimal returns the digits of an integer such as 12 or -12, or else "".
func decimal(e ast.Expr) string {
	if negated, ok := ast.Unparen(e).(*ast.UnaryExpr); ok && negated.Op == token.SUB {
		e = negated.X
	}
	if literal, ok := ast.Unparen(e).(*ast.BasicLit); ok && literal.Kind == token.INT && literal.Value[0] != '0' {
		return literal.Value
	}
	return ""
}

// wholeDivision is for 1/3, sum += 1/n and float64(a/b). One who takes a
// remainder nearby knows what a quotient is.
func wholeDivision(s *site) string {
	e, ok := s.node.(*ast.BinaryExpr)
	if !ok || e.Op != token.QUO {
		return ""
	}
	x, y, quotient := s.cell.Info.Types[e.X], s.cell.Info.Types[e.Y], s.cell.Info.Types[e]
	if !isBasic(x.Type, types.IsInteger) || !isBasic(y.Type, types.IsInteger) {
		return ""
	}
	call, _ := s.parent().(*ast.CallExpr)
	wantsFloat := isBasic(quotient.Type, types.IsFloat) || call != nil && s.text(call.Fun) == "float64"
	if outer, ok := s.parent().(*ast.BinaryExpr); ok {
		wantsFloat = wantsFloat || isBasic(s.cell.Info.TypeOf(outer), types.IsFloat)
	}
	if quotient.Value == nil {
		_, inFormula := s.parent().(*ast.BinaryExpr)
		if sum, ok := s.parent().(*ast.AssignStmt); ok {
			inFormula = sum.Tok == token.ADD_ASSIGN
		}
		if !wantsFloat && (decimal(e.X) != "1" || !inFormula) || s.usesAny(token.REM) {
			return ""
		}
		return fmt.Sprintf("%s is integer division, which drops the remainder; "+
			"for a fraction write float64(%s)/float64(%s)",
			s.text(e), s.text(e.X), s.text(e.Y))
	}
	exact := constant.Sign(constant.BinaryOp(constant.ToInt(x.Value), token.REM, constant.ToInt(y.Value))) == 0
	literal := decimal(e.X) != "" && decimal(e.Y) != ""
	if exact || !wantsFloat && (!literal && constant.Sign(quotient.Value) != 0 || s.usesAny(token.REM)) {
		return ""
	}
	return fmt.Sprintf(`%[1]s is integer division, and gives %[2]s; write %[3]s.0/%[4]s for a float, `+
		`or "%[3]s/%[4]s" in Parse for the exact fraction`, s.text(e), quotient.Value, x.Value, y.Value)
}

// floorDivision is for half := n // 2, in which Go sees a comment.
func floorDivision(s *site) string {
	assign, ok := s.node.(*ast.AssignStmt)
	if !ok || len(assign.Rhs) != 1 || !isBasic(s.cell.Info.TypeOf(assign.Rhs[0]), types.IsInteger) {
		return ""
	}
	const lookahead = 16
	rest, _, _ := strings.Cut(s.file.Slice(assign.End(), assign.End()+lookahead), "\n")
	divisor, comment := strings.CutPrefix(strings.TrimSpace(rest), "//")
	_, variable := assign.Rhs[0].(*ast.Ident)
	// After anything but a name, such a comment more often gives the value.
	if divisor = strings.TrimSpace(divisor); !comment || divisor == "" || strings.Trim(divisor, "0123456789") != "" ||
		!variable {
		return ""
	}
	return fmt.Sprintf("// starts a comment; the whole quotient is %s / %s", s.text(assign.Rhs[0]), divisor)
}

// exclusiveOr is for 2^3, n^2 and 10^k. One who shifts or masks nearby means it.
func exclusiveOr(s *site) string {
	e, ok := s.node.(*ast.BinaryExpr)
	if !ok || e.Op != token.XOR {
		return ""
	}
	base, exponent := e.X, e.Y
	if product, ok := base.(*ast.BinaryExpr); ok {
		base = product.Y
	}
	if product, ok := exponent.(*ast.BinaryExpr); ok {
		exponent = product.X
	}
	left, right := decimal(base), decimal(exponent)
	likely := left == "2" || left == "10" || right == "2" || right == "3" || left != "" && right != "" ||
		len(right) == 1 && right != "1" && s.cell.Info.TypeOf(e) == types.Typ[types.Int]
	if !likely || isBasic(s.cell.Info.TypeOf(e), types.IsUnsigned) ||
		s.usesAny(token.AND, token.OR, token.SHL, token.SHR, token.AND_NOT) {
		return ""
	}
	return fmt.Sprintf("in Go ^ is exclusive or (XOR), not a power; %[1]s to the power %[2]s is math.Pow(%[3]s, %[4]s)",
		s.text(base), s.text(exponent), s.asFloat(base), s.asFloat(exponent))
}

func (s *site) asFloat(e ast.Expr) string {
	if decimal(e) != "" {
		return s.text(e)
	}
	return "float64(" + s.text(ast.Unparen(e)) + ")"
}

// droppedResult is for A.With(…) on a line of its own: a call that changes nothing.
func droppedResult(s *site) string {
	stmt, ok := s.node.(*ast.ExprStmt)
	if !ok {
		return ""
	}
	call, ok := ast.Unparen(stmt.X).(*ast.CallExpr)
	if !ok {
		return ""
	}
	callee, ok := typeutil.Callee(s.cell.Info, call).(*types.Func)
	if !ok || !onlyReturns(callee) {
		return ""
	}
	for _, arg := range call.Args {
		if _, acts := arg.(*ast.FuncLit); acts {
			return ""
		}
	}
	results := resultsOf(s.cell.Info, call)
	if selector, ok := call.Fun.(*ast.SelectorExpr); ok && results.Len() == 1 {
		if id, ok := selector.X.(*ast.Ident); ok && types.Identical(s.cell.Info.TypeOf(id), results.At(0).Type()) {
			return fmt.Sprintf("the result is not used, and %[1]s is unchanged; write %[1]s = %[2]s to keep it, "+
				"or display.Show(…) to see it", id.Name, s.text(call))
		}
	}
	return fmt.Sprintf("the result of %s is not used; only a cell's last line is shown, "+
		"so name it with := or put it in display.Show(…)", s.text(call))
}

// onlyReturns reports whether a function of the library is called for its result alone.
func onlyReturns(f *types.Func) bool {
	signature := f.Signature()
	results := signature.Results()
	if results.Len() == 0 || results.Len() == 1 && endsInError(results) || strings.HasPrefix(f.Name(), "Write") {
		return false
	}
	if recv := signature.Recv(); recv != nil {
		_, pointer := recv.Type().(*types.Pointer)
		return pathOf(f) == tropicalPath && !pointer
	}
	switch pathOf(f) {
	case tropicalPath, tropicalPath + "/sysfile", "math", "strings":
		return true
	case manifest.Module + "/display":
		return typeText(results.At(0).Type()) == "display.Bundle"
	}
	return pathOf(f) == "fmt" && strings.HasPrefix(f.Name(), "Sprint")
}

// missingCall is for A.T that is shown, printed or given a name.
func missingCall(s *site) string {
	e, ok := s.node.(*ast.SelectorExpr)
	if !ok {
		return ""
	}
	selection := s.cell.Info.Selections[e]
	if selection == nil || selection.Kind() != types.MethodVal || !needsNoArguments(selection.Type()) {
		return ""
	}
	shown := ast.Unparen(s.cell.Result) == e
	switch outer := s.parent().(type) {
	case *ast.AssignStmt:
		shown = outer.Tok == token.DEFINE && isTropical(selection.Recv())
	case *ast.CallExpr:
		name := strings.ToLower(s.text(outer.Fun))
		shown = ast.Unparen(outer.Fun) != e && (strings.HasSuffix(name, "print") ||
			strings.HasSuffix(name, "println") || name == "display.show")
	}
	if !shown {
		return ""
	}
	return fmt.Sprintf("%[1]s is the function itself; its value is %[1]s()", s.text(e))
}

// shadowed is for P := P.Mul(A) in a loop, which leaves the outer P as it was.
// Go itself refuses the inner variable for being unused.
func shadowed(s *site) string {
	assign, ok := s.node.(*ast.AssignStmt)
	block, inBlock := s.parent().(*ast.BlockStmt)
	if !ok || !inBlock || assign.Tok != token.DEFINE {
		return ""
	}
	for _, target := range assign.Lhs {
		v, ok := s.cell.Info.Defs[target.(*ast.Ident)].(*types.Var)
		if !ok || v.Parent() == nil || types.Identical(v.Type(), errorType) {
			continue
		}
		_, outer := v.Parent().Parent().LookupParent(v.Name(), assign.Pos())
		if _, variable := outer.(*types.Var); variable && !mentions(s.cell.Info, block, v) {
			return fmt.Sprintf("%[1]s := makes a new %[1]s, which ends at the next }; "+
				"to change the outer one write %[1]s = …", v.Name())
		}
	}
	return ""
}
