package lower

import (
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
)

// findEscapes finds the variables that must live on the heap: those that a
// closure or the body of a loop over a function captures, and those whose
// address is taken.
func (f *function) findEscapes(body ast.Node) { f.findEscapesIn(body, nil) }

func (f *function) findEscapesIn(root, closure ast.Node) {
	ast.Inspect(root, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.Ident:
			if v, ok := f.info.Uses[node].(*types.Var); ok && closure != nil && (v.Pos() < closure.Pos() || v.Pos() >= closure.End()) {
				f.escapes[v] = true
			}
		case *ast.FuncLit:
			f.findEscapesIn(node.Body, node)
			return false
		case *ast.RangeStmt:
			if f.at(node); f.typeOf(node.X).Kind != reflect.Func {
				break
			}
			f.findEscapesIn(node.X, closure)
			for _, part := range []ast.Node{node.Key, node.Value, node.Body} {
				if part != nil {
					f.findEscapesIn(part, node)
				}
			}
			return false
		case *ast.UnaryExpr:
			if node.Op == token.AND {
				f.escape(node.X)
			}
		case *ast.SliceExpr:
			if f.at(node); f.typeOf(node.X).Kind == reflect.Array {
				f.escape(node.X)
			}
		case *ast.SelectorExpr:
			if s := f.info.Selections[node]; s != nil && s.Kind() == types.MethodVal {
				f.at(node)
				if method := f.method(f.typeOf(node.X), node.Sel.Name); method.Pointer && !method.Indirect {
					f.escape(node.X)
				}
			}
		}
		return true
	})
}

// escape marks the variable within which e lies, if there is one.
func (f *function) escape(e ast.Expr) {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		if v, ok := f.info.Uses[e].(*types.Var); ok {
			f.escapes[v] = true
		}
	case *ast.SelectorExpr:
		if s := f.info.Selections[e]; s != nil && !s.Indirect() {
			f.escape(e.X)
		}
	case *ast.IndexExpr:
		if f.typeOf(e.X).Kind == reflect.Array {
			f.escape(e.X)
		}
	}
}
