package advice

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"
)

const whyErr = "%s returns its result and an error, which is nil if all went well. Give each a name."

// resultCount is for sol := Solve(A, B), and C, err := A.Mul(B).
func resultCount(m *mistake) *fix {
	assign, ok := around[*ast.AssignStmt](m)
	if !ok {
		return nil
	}
	call, ok := ast.Unparen(assign.Rhs[0]).(*ast.CallExpr)
	if !ok {
		return nil
	}
	results, given, end := resultsOf(m.Info, call), len(assign.Lhs), assign.Lhs[len(assign.Lhs)-1].End()
	switch name := m.text(call.Fun); {
	case results.Len() == 0:
		return nil
	case results.Len() < given:
		return (&fix{edits: []edit{m.between(assign.Lhs[results.Len()-1].End(), end, "")}}).
			because("%s returns fewer values than there are names.", name)
	case endsInError(results):
		more := strings.Repeat(", _", max(results.Len()-given-1, 0)) + ", err"
		return (&fix{edits: []edit{m.between(end, end, more)}}).because(whyErr, name)
	default:
		return (&fix{edits: []edit{m.between(end, end, strings.Repeat(", _", results.Len()-given))}}).
			because("%s returns %s. Give each a name, or _ to drop it.", name, typeText(results))
	}
}

// severalResults is for Solve(A, B).S and B.Mul(A.Star()). It gives the call a line of its own.
func severalResults(m *mistake) *fix {
	var call *ast.CallExpr
	for _, node := range m.path {
		if c, ok := node.(*ast.CallExpr); ok && c.Pos() == m.Error.Pos && resultsOf(m.Info, c).Len() > 1 {
			call = c
			break
		}
	}
	if call == nil {
		return nil
	}
	at := slices.IndexFunc(m.path, func(node ast.Node) bool {
		_, inBlock := m.parent(node).(*ast.BlockStmt)
		return inBlock || m.parent(node) == nil
	})
	if !endsInError(resultsOf(m.Info, call)) || resultsOf(m.Info, call).Len() != 2 {
		return say("This call returns several values. Name them on a line of their own: a, b := …")
	}
	names := map[string]string{"Solution": "sol", "Derivation": "d", "Matrix": "M"}
	name := m.unused(cmp.Or(names[tropicalName(resultsOf(m.Info, call).At(0).Type())], "result"))
	line := fmt.Sprintf("%s, err := %s\n%s", name, m.text(call), indentOf(m.code[m.lineStart:m.lineEnd]))
	f := m.replace(call, "%s", name).because(whyErr, m.text(call.Fun))
	f.edits = slices.Insert(f.edits, 0, m.between(m.path[at].Pos(), m.path[at].Pos(), line))
	return f
}

func uncalled(m *mistake) *fix {
	if e := m.quoted(); e != nil {
		return m.call(e)
	}
	return nil
}

// call adds the parentheses to A.T.
func (m *mistake) call(e ast.Expr) *fix {
	if !needsNoArguments(m.Info.TypeOf(e)) {
		return nil
	}
	return m.replace(e, "%s()", m.text(e)).because("%[1]s is a function, and %[1]s() is its value.", m.text(e))
}

// notAFunction is for sol.S() and A(B + C).
func notAFunction(m *mistake) *fix {
	e := m.quoted()
	switch call := m.callOf(e); {
	case call == nil:
	case tropicalName(m.Info.TypeOf(e)) == "Semifield" && len(call.Args) == 1: // MaxPlus([[1, 2]])
		if inner, ok := call.Args[0].(*ast.CallExpr); ok && m.text(inner.Fun) == "tropical.MaxPlus.MustParse" {
			return m.replace(call, "%s.MustParse(%s)", m.text(e), m.Syntax.Slice(inner.Lparen+1, inner.Rparen)).
				because(whyMatrix)
		}
		return say("%s", whyMatrix)
	case len(call.Args) == 0:
		return m.replace(call, "%s", m.text(e)).because("%s is a value, and takes no parentheses.", m.text(e))
	case len(call.Args) == 1 && (isTropical(m.Info.TypeOf(e)) || isBasic(m.Info.TypeOf(e), types.IsNumeric)):
		return m.replace(e, "%s*", m.text(e)).because(whyProduct)
	}
	return nil
}

// notShown is for a value on a line that is not the last.
func notShown(m *mistake) *fix {
	stmt, ok := around[*ast.ExprStmt](m)
	if !ok {
		return nil
	}
	if call, ok := stmt.X.(*ast.CallExpr); ok && m.text(call.Fun) == "append" && len(call.Args) > 0 {
		return m.replace(call, "%s = %s", m.text(call.Args[0]), m.text(call)).because("append returns the longer list.")
	}
	return m.replace(stmt, "display.Show(%s)", m.text(stmt)).because("Only the last line of a cell is shown by itself.")
}

func strayReturn(m *mistake) *fix {
	if _, inside := around[*ast.FuncDecl](m); inside {
		return say("%s", whyFunction)
	}
	if _, inside := around[*ast.FuncLit](m); inside {
		return say("%s", whyFunction)
	}
	return say("A cell shows the value of its last line, without return.")
}

// arguments shows how a function is called.
func arguments(m *mistake) *fix {
	for _, node := range m.path {
		call, ok := node.(*ast.CallExpr)
		if !ok || m.Error.Pos < call.Lparen {
			continue
		}
		signature, ok := m.Info.TypeOf(call.Fun).(*types.Signature)
		if !ok {
			return nil
		}
		var params []string
		for param := range signature.Params().Variables() {
			if text := typeText(param.Type()); text != "[]tropical.Option" {
				params = append(params, strings.TrimSpace(param.Name()+" "+text))
			}
		}
		return say("The call is %s(%s).", m.text(call.Fun), strings.Join(params, ", "))
	}
	return nil
}

// power is for A^2 and x**2. Go parses A*B^2 as (A*B)^2, so the base is the last
// operand on the left, and the power is mended before the signs around it.
func power(m *mistake) *fix {
	stmt, ok := around[ast.Stmt](m)
	if !ok {
		return nil
	}
	for node := range ast.Preorder(stmt) {
		e, ok := node.(*ast.BinaryExpr)
		if !ok {
			continue
		}
		base, exponent := e.X, e.Y
		for inner, ok := base.(*ast.BinaryExpr); ok; inner, ok = base.(*ast.BinaryExpr) {
			base = inner.Y
		}
		for inner, ok := exponent.(*ast.BinaryExpr); ok; inner, ok = exponent.(*ast.BinaryExpr) {
			exponent = inner.X
		}
		star, doubled := exponent.(*ast.StarExpr)
		if doubled = doubled && e.Op == token.MUL && star.Star == e.OpPos+1; doubled {
			exponent = star.X
		}
		write := func(format string, args ...any) *fix {
			return &fix{edits: []edit{m.between(base.Pos(), exponent.End(), fmt.Sprintf(format, args...))}}
		}
		switch typ := m.Info.TypeOf(base); {
		case e.Op != token.XOR && !doubled:
		case isMatrix(typ) && m.bare(exponent) == "-1":
			return write("%s.Conj()", m.operand(base)).because(whyInverse)
		case isTropical(typ):
			return write("%s.Pow(%s)", m.operand(base), m.bare(exponent)).
				because("A power is %s.Pow(k). %s", m.operand(base), whyMath)
		case isBasic(typ, types.IsFloat), isBasic(typ, types.IsInteger) && (doubled ||
			isBasic(m.Info.TypeOf(exponent), types.IsFloat)):
			return write("math.Pow(%s, %s)", m.bare(base), m.bare(exponent)).
				because("A power of a number is math.Pow(x, y).")
		}
	}
	return nil
}

// operator is for the signs that Go keeps to numbers, as in A*B <= C.
func operator(m *mistake) *fix {
	for _, node := range m.path {
		switch e := node.(type) {
		case *ast.BinaryExpr:
			if x, y := m.Info.TypeOf(e.X), m.Info.TypeOf(e.Y); isValid(x) && isValid(y) && (isTropical(x) ||
				isTropical(y)) {
				return m.binary(e)
			}
		case *ast.UnaryExpr:
			if e.Op == token.SUB && isTropical(m.Info.TypeOf(e.X)) {
				return say("%s", whyNoMinus)
			}
		case *ast.AssignStmt:
			if op, left := e.Tok.String(), m.text(e.Lhs[0]); (op == "+=" ||
				op == "*=") && isTropical(m.Info.TypeOf(e.Lhs[0])) {
				return m.replace(e, "%[1]s = %[1]s %s (%s)", left, op[:1], m.bare(e.Rhs[0]))
			}
		case *ast.CallExpr:
			if name := m.text(e.Fun); (name == "max" ||
				name == "min") && len(e.Args) == 2 && isTropical(m.Info.TypeOf(e.Args[0])) {
				return say("In %s-plus the %[1]s is ⊕: %s.Add(%s).", name, m.operand(e.Args[0]), m.bare(e.Args[1]))
			}
		}
	}
	return nil
}

const whyNoMinus = "Tropical algebra has no subtraction. The conjugate is A.Conj(), " +
	"and numbers have x.Inv() and x.Div(y)."

func (m *mistake) binary(e *ast.BinaryExpr) *fix {
	x, y, op := e.X, e.Y, e.Op
	if !isTropical(m.Info.TypeOf(x)) || !isMatrix(m.Info.TypeOf(x)) && isMatrix(m.Info.TypeOf(y)) {
		mirror := map[token.Token]token.Token{token.LEQ: token.GEQ, token.GEQ: token.LEQ, token.LSS: token.GTR,
			token.GTR: token.LSS}
		if op == token.QUO {
			return say("%s", whyNoMinus)
		}
		x, y, op = y, x, cmp.Or(mirror[op], op)
	}
	write := func(format string) *fix { return m.replace(e, format, m.operand(x), m.bare(y)) }
	matrix, mixed := isMatrix(m.Info.TypeOf(x)), isMatrix(m.Info.TypeOf(x)) != isMatrix(m.Info.TypeOf(y))
	switch {
	case mixed && (op == token.MUL || op == token.ADD):
		return write("%s.Scale(%s)").because("Scale multiplies a matrix by a number, with ⊗. " +
			"In max-plus that adds it to each entry.")
	case mixed:
		return say("A matrix is compared with another, by Leq or Equal, and an entry is A.At(i, j). %s", whyNoMinus)
	case op == token.ADD && !matrix:
		return write("%s.Add(%s)").because("Add is ⊕, which in max-plus is the larger of two numbers. Mul is ⊗, " +
			"their ordinary sum.")
	case op == token.ADD:
		return write("%s.Add(%s)")
	case op == token.MUL:
		return write("%s.Mul(%s)")
	case op == token.EQL:
		return write("%s.Equal(%s)")
	case op == token.NEQ:
		return write("!%s.Equal(%s)")
	case op == token.LEQ:
		return write("%s.Leq(%s)")
	case op == token.GEQ && matrix:
		return m.replace(e, "%s.Leq(%s)", m.operand(y), m.bare(x))
	case op == token.QUO && !matrix:
		return write("%s.Div(%s)")
	case op == token.SUB || op == token.QUO:
		return say("%s", whyNoMinus)
	case !matrix && (op == token.LSS || op == token.GTR || op == token.GEQ):
		return write("%s.Cmp(%s) " + op.String() + " 0").
			because("x.Cmp(y) is negative, 0 or positive, in the semifield's order.")
	}
	return new(fix)
}

// toScalar is for A.Scale(2).
func toScalar(m *mistake) *fix {
	e := m.quoted()
	if e == nil {
		return nil
	}
	const why = "A tropical number belongs to a semifield: Int makes one from an integer, " +
		"and MustParseScalar from text."
	semifield, tv := m.semifield(), m.Info.Types[e]
	literal := strings.Trim(m.bare(e), "-0123456789./ ") == ""
	switch {
	case literal && strings.ContainsAny(m.bare(e), "./"):
		return m.replace(e, "%s.MustParseScalar(%q)", semifield, strings.ReplaceAll(m.bare(e), " ", "")).because(why)
	case literal, isBasic(tv.Type, types.IsInteger):
		return m.replace(e, "%s.Int(%s)", semifield, m.bare(e)).because(why)
	case isBasic(tv.Type, types.IsString):
		return m.replace(e, "%s.MustParseScalar(%s)", semifield, m.bare(e)).because(why)
	case isBasic(tv.Type, types.IsFloat):
		return m.replace(e, "%s.Float(%s)", semifield, m.bare(e)).because("Float makes a tropical number from a float.")
	case isMatrix(tv.Type):
		return say("%[1]s is a matrix, even if it is 1×1. Its first entry is %[1]s.At(0, 0).", m.operand(e))
	}
	return nil
}

// fromScalar is for float64(x).
func fromScalar(m *mistake) *fix {
	e := m.quoted()
	if e == nil {
		return nil
	}
	whole := e
	if call, ok := m.parent(e).(*ast.CallExpr); ok && m.Info.Types[call.Fun].IsType() {
		whole = call
	}
	if strings.Contains(m.Message, "float64") {
		return m.replace(whole, "%s.Float64()", m.operand(e)).because("Float64 gives a tropical number as a float.")
	}
	return say("k, whole := %s.Int64() gives a tropical number as an integer, and says whether it is one.",
		m.operand(e))
}

// indexedResult is for sol["S"] and sol[0].
func indexedResult(m *mistake) *fix {
	e := m.quoted()
	if e == nil || !isValid(m.Info.TypeOf(e)) {
		return nil
	}
	return m.listMembers(e)
}

// semifield returns an expression for the semifield that the faulty statement works in.
func (m *mistake) semifield() string {
	for _, outer := range m.path {
		for node := range ast.Preorder(outer) {
			if id, ok := node.(*ast.Ident); ok && isTropical(m.typeOfName(id.Name)) &&
				m.Info.Uses[id] == m.lookup(id.Name) {
				return id.Name + ".Semifield()"
			}
			if e, ok := node.(*ast.SelectorExpr); ok && tropicalName(m.Info.TypeOf(e)) == "Semifield" {
				return m.text(e)
			}
		}
		if _, whole := outer.(ast.Stmt); whole {
			break
		}
	}
	return "tropical.MaxPlus"
}

// toMatrix is for A.Mul("1; 2"), A.Mul(sol) and tropical.Matrix("1 2").
func toMatrix(m *mistake) *fix {
	e := m.quoted()
	if e == nil {
		return nil
	}
	whole, typ := e, m.Info.TypeOf(e)
	if call, ok := m.parent(e).(*ast.CallExpr); ok && m.Info.Types[call.Fun].IsType() {
		whole = call
	}
	from := map[string]string{"[][]int": "FromInts", "[][]float64": "FromFloats", "[][]string": "FromStrings"}
	switch list, _ := e.(*ast.CompositeLit); {
	case !isValid(typ):
	case isBasic(typ, types.IsString):
		return m.replace(whole, "%s.MustParse(%s)", m.semifield(), m.bare(e))
	case from[typeText(typ)] != "":
		return m.replace(whole, "%s.%s(%s)", m.semifield(), from[typeText(typ)], m.bare(e)).
			because("%s makes a matrix from its rows.", from[typeText(typ)])
	case list != nil && len(list.Elts) > 0 &&
		!slices.ContainsFunc(list.Elts, func(e ast.Expr) bool { return m.Info.Types[e].Value == nil }):
		column := strings.ReplaceAll(m.Syntax.Slice(list.Lbrace+1, list.Rbrace), ",", ";")
		return m.replace(whole, "%s.MustParse(%s)", m.semifield(), strconv.Quote(column)).
			because("A vector is a matrix of one column.")
	case tropicalName(typ) != "" && slices.Contains(members(typ), "S"):
		return m.replace(whole, "%s.S", m.operand(e)).because("The matrix of generators is %s.S.", m.operand(e))
	case tropicalName(typ) == "Scalar" || isBasic(typ, types.IsNumeric):
		return say("A matrix is multiplied by a number with Scale: A.Scale(%s).", m.bare(e))
	}
	return new(fix)
}

func dimensions(m *mistake) *fix {
	name := "A"
	if e := m.quoted(); e != nil {
		name = m.operand(e)
	}
	return say("rows, cols := %[1]s.Dims() gives the size, "+
		"and for i := range rows { … %[1]s.Row(i) … } visits the rows.", name)
}

// chain is for 0 <= x <= 1.
func chain(m *mistake) *fix {
	for _, node := range m.path {
		if e, ok := node.(*ast.BinaryExpr); ok && e.Op.Precedence() == token.LEQ.Precedence() {
			if first, ok := e.X.(*ast.BinaryExpr); ok && first.Op.Precedence() == e.Op.Precedence() {
				return m.replace(first, "%s && %s", m.text(first), m.text(first.Y))
			}
		}
	}
	return nil
}

// conversion is for an integer among floats, and a number joined to text.
func conversion(m *mistake) *fix {
	const why = "Go never mixes integers with floats: float64(n) and int(x) convert."
	toFloat := func(e ast.Expr) *fix { return m.replace(e, "float64(%s)", m.bare(e)).because(why) }
	if e := m.quoted(); e != nil && strings.Contains(m.Message, "as float64 value") &&
		isBasic(m.Info.TypeOf(e), types.IsInteger) {
		return toFloat(e)
	}
	for _, node := range m.path {
		e, ok := node.(*ast.BinaryExpr)
		if !ok {
			continue
		}
		for _, pair := range [][2]ast.Expr{{e.X, e.Y}, {e.Y, e.X}} {
			this, other := m.Info.Types[pair[0]], m.Info.Types[pair[1]]
			fraction := isBasic(other.Type, types.IsFloat) || other.Value != nil && other.Value.Kind() == constant.Float
			switch {
			case isBasic(this.Type, types.IsInteger) && this.Value == nil && fraction:
				return toFloat(pair[0])
			case isBasic(this.Type, types.IsNumeric) && isBasic(other.Type, types.IsString) && e.Op == token.ADD:
				return m.replace(pair[0], "fmt.Sprint(%s)", m.bare(pair[0])).
					because("fmt.Sprint turns a number into text.")
			}
		}
	}
	if strings.Contains(m.Message, "float") && strings.Contains(m.Message, " int") {
		return say("%s A variable that starts as 0 holds integers, and one that starts as 0.0 floats.", why)
	}
	return nil
}
