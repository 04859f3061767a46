package advice

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/astutil"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/check"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog/manifest"
)

// The functions that a watched cell calls. The session supplies them, as those of
// a package that no cell can import.
const (
	HookPackage = "tropkernel/hooks"
	// UnreadHook is a func(pos int, err error), for an error that the statement at pos hides.
	UnreadHook = "Unread"
	// ShowHook is display.Show for values that end in an error, which it leaves out if nil.
	ShowHook = "Show"
)

var hooks = types.NewPackage(HookPackage, "hooks")

// Watch rewrites a checked cell so that it hands to [UnreadHook] each error that
// it would drop, or assign and never read:
//
//	star, err := A.Star()        star, err := A.Star(); Unread(pos, err)
//	sysfile.WriteMatrix(f, A)    { e := sysfile.WriteMatrix(f, A); Unread(pos, e) }
//
// An error that is assigned to _ is dropped on purpose, and stays so.
func Watch(scope *check.Scope, cell *check.Cell) {
	w := &watcher{info: cell.Info, cell: cell, pkg: scope.Package()}
	for _, f := range cell.Funcs {
		w.watch(f.Decl.Body, f.Signature)
	}
	body := &ast.BlockStmt{List: cell.Stmts}
	prelude := slices.Clone(cell.Stmts[:cell.Prelude])
	if cell.Result != nil {
		body.List = append(slices.Clip(body.List), &ast.ExprStmt{X: cell.Result})
	}
	w.watch(body, nil)
	if cell.Stmts = body.List; cell.Result != nil {
		cell.Stmts = body.List[:len(body.List)-1]
	}
	if len(prelude) > 0 {
		cell.Prelude = slices.Index(cell.Stmts, prelude[len(prelude)-1]) + 1
	}
}

type watcher struct {
	info *types.Info
	cell *check.Cell
	pkg  *types.Package
}

// watch rewrites the body of a function, or with no signature the cell's statements.
func (w *watcher) watch(body *ast.BlockStmt, signature *types.Signature) {
	var flow *flow // made when first needed
	unread := func(at ast.Node, target ast.Expr) *types.Var {
		id, _ := target.(*ast.Ident)
		v, ok := w.info.ObjectOf(id).(*types.Var)
		if !ok || id.Name == "_" || !types.Identical(v.Type(), errorType) || w.readElsewhere(v, body, signature) {
			return nil
		}
		if flow == nil {
			flow = newFlow(w.info, body)
		}
		if flow.reads(v, at) {
			return nil
		}
		return v
	}

	// Decide on the body as written, then change it.
	after, instead := map[ast.Node][]ast.Stmt{}, map[ast.Node]ast.Stmt{}
	assigned := func(stmt ast.Stmt, at ast.Node, target ast.Expr, values []ast.Expr) {
		if len(values) == 1 && w.mayFail(values[0]) {
			if v := unread(at, target); v != nil {
				after[stmt] = append(after[stmt], w.report(at.Pos(), v))
			}
		}
	}
	ast.Inspect(body, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.FuncLit:
			w.watch(node.Body, w.info.TypeOf(node).(*types.Signature))
			return false
		case *ast.CallExpr:
			w.redirectShow(node)
		case *ast.ExprStmt:
			if node.X != w.cell.Result && w.mayFail(node.X) {
				instead[node] = w.catch(node.X)
			}
		case *ast.AssignStmt:
			assigned(node, node, node.Lhs[len(node.Lhs)-1], node.Rhs)
		case *ast.DeclStmt:
			for _, spec := range node.Decl.(*ast.GenDecl).Specs {
				if spec, ok := spec.(*ast.ValueSpec); ok && !isSentinel(spec.Names[0].Name) {
					assigned(node, spec, spec.Names[len(spec.Names)-1], spec.Values)
				}
			}
		case *ast.RangeStmt: // over an iterator such as tropical.Candidates
			if _, iterator := w.info.TypeOf(node.X).Underlying().(*types.Signature); iterator && node.Value != nil {
				if v := unread(node.Value, node.Value); v != nil {
					node.Body.List = slices.Insert(node.Body.List, 0, w.report(node.Pos(), v))
				}
			}
		}
		return true
	})
	if len(after)+len(instead) == 0 {
		return
	}
	astutil.Apply(body, nil, func(c *astutil.Cursor) bool {
		if c.Index() >= 0 { // It is in a list of statements, not in the header of an if or for.
			for _, stmt := range slices.Backward(after[c.Node()]) {
				c.InsertAfter(stmt)
			}
			if stmt := instead[c.Node()]; stmt != nil {
				c.Replace(stmt)
			}
		}
		return true
	})
}

// mayFail reports whether e is a call whose last result says if it failed.
func (w *watcher) mayFail(e ast.Expr) bool {
	call, ok := ast.Unparen(e).(*ast.CallExpr)
	if !ok || !endsInError(resultsOf(w.info, call)) {
		return false
	}
	callee, ok := typeutil.Callee(w.info, call).(*types.Func)
	if !ok {
		return true
	}
	switch path, name := pathOf(callee), callee.Name(); {
	case path == "errors", name == "Errorf", name == "Unwrap": // These are called to get an error.
		return false
	case path == "fmt": // Nobody checks a print, and a write to memory cannot fail.
		return strings.Contains(strings.ToLower(name), "scan")
	case path == "strings", path == "bytes":
		return !strings.HasPrefix(name, "Write")
	}
	return true
}

// isSentinel reports whether a name is like ErrNotFound, which later cells compare with.
func isSentinel(name string) bool {
	return len(name) > 3 && strings.EqualFold(name[:3], "err") && token.IsExported(name[3:])
}

// readElsewhere reports whether code other than the body's own may read v.
func (w *watcher) readElsewhere(v *types.Var, body *ast.BlockStmt, signature *types.Signature) bool {
	if signature != nil && (v.Pos() < body.Pos() || v.Pos() > body.End()) {
		return true // It is a result, or belongs to an outer function or to the session.
	}
	found := signature == nil && slices.ContainsFunc(w.cell.Funcs, func(f check.Func) bool {
		return mentions(w.info, f.Decl, v)
	})
	for node := range ast.Preorder(body) {
		switch node := node.(type) {
		case *ast.FuncLit:
			found = found || mentions(w.info, node, v)
		case *ast.UnaryExpr:
			found = found || node.Op == token.AND && mentions(w.info, node, v)
		}
	}
	return found
}

func mentions(info *types.Info, node ast.Node, v *types.Var) bool {
	return slices.Contains(check.Uses(info, node), types.Object(v))
}

// catch returns a block that makes a call and reports its error.
func (w *watcher) catch(call ast.Expr) ast.Stmt {
	pos := call.Pos()
	assign := &ast.AssignStmt{TokPos: pos, Tok: token.DEFINE, Rhs: []ast.Expr{call}}
	for range resultsOf(w.info, ast.Unparen(call).(*ast.CallExpr)).Len() - 1 {
		assign.Lhs = append(assign.Lhs, &ast.Ident{NamePos: pos, Name: "_"})
	}
	id := &ast.Ident{NamePos: pos, Name: "dropped"}
	v := types.NewVar(pos, w.pkg, id.Name, errorType)
	v.SetKind(types.LocalVar)
	w.info.Defs[id], assign.Lhs = v, append(assign.Lhs, id)
	return &ast.BlockStmt{Lbrace: pos, List: []ast.Stmt{assign, w.report(pos, v)}, Rbrace: call.End()}
}

// report returns the statement Unread(pos, v), with all that the checker would have recorded of it.
func (w *watcher) report(pos token.Pos, v *types.Var) ast.Stmt {
	use := func(obj types.Object) *ast.Ident {
		id := &ast.Ident{NamePos: pos, Name: obj.Name()}
		w.info.Uses[id], w.info.Types[id] = obj, types.TypeAndValue{Type: obj.Type()}
		return id
	}
	integer := types.Typ[types.Int]
	params := types.NewTuple(types.NewParam(pos, hooks, "pos", integer), types.NewParam(pos, hooks, "err", errorType))
	hook := types.NewFunc(token.NoPos, hooks, UnreadHook, types.NewSignatureType(nil, nil, nil, params, nil, false))
	place := &ast.BasicLit{ValuePos: pos, Kind: token.INT}
	w.info.Types[place] = types.TypeAndValue{Type: integer, Value: constant.MakeInt64(int64(pos))}
	call := &ast.CallExpr{Fun: use(hook), Lparen: pos, Args: []ast.Expr{place, use(v)}, Rparen: pos}
	w.info.Types[call] = types.TypeAndValue{Type: types.NewTuple()}
	return &ast.ExprStmt{X: call}
}

// redirectShow makes display.Show(f()) call [ShowHook], if f may fail.
func (w *watcher) redirectShow(call *ast.CallExpr) {
	selector, ok := call.Fun.(*ast.SelectorExpr)
	if !ok || len(call.Args) != 1 || !w.mayFail(call.Args[0]) {
		return
	}
	if show, ok := w.info.Uses[selector.Sel].(*types.Func); ok && show.FullName() == manifest.Module+"/display.Show" {
		w.info.Uses[selector.Sel] = types.NewFunc(token.NoPos, hooks, ShowHook, show.Signature())
	}
}
