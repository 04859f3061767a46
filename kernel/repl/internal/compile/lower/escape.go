package lower

import (
	"go/ast"
	"go/constant"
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
		case *ast.AssignStmt:
			f.noteAssigned(node.Lhs...)
		case *ast.IncDecStmt:
			f.noteAssigned(node.X)
		case *ast.FuncLit:
			f.findEscapesIn(node.Body, node)
			return false
		case *ast.RangeStmt:
			f.noteAssigned(node.Key, node.Value)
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

func (f *function) noteAssigned(targets ...ast.Expr) {
	for _, e := range targets {
		if id, ok := ast.Unparen(e).(*ast.Ident); ok {
			f.assignments[f.info.Uses[id]]++
		}
	}
}

// noteCounter records that a loop's new variable, which it assigns to so many
// times, counts up from zero or more. If nothing else can change it, an index
// needs no check that it is negative.
func (f *function) noteCounter(e ast.Expr, assignments int) {
	id, _ := e.(*ast.Ident)
	if v, ok := f.info.Defs[id].(*types.Var); ok && !f.escapes[v] && f.assignments[v] == assignments && f.locals[v] != nil {
		f.counters[f.locals[v].name] = true
	}
}

// noteForCounter is noteCounter for the loop for i := c; i < n; i++.
func (f *function) noteForCounter(s *ast.ForStmt) {
	init, _ := s.Init.(*ast.AssignStmt)
	test, _ := s.Cond.(*ast.BinaryExpr)
	step, _ := s.Post.(*ast.IncDecStmt)
	if init == nil || test == nil || step == nil || len(init.Lhs) != 1 || test.Op != token.LSS || step.Tok != token.INC {
		return
	}
	start, name := f.info.Types[init.Rhs[0]].Value, types.ExprString(init.Lhs[0])
	if types.ExprString(test.X) == name && types.ExprString(step.X) == name && start != nil && constant.Sign(start) >= 0 {
		f.noteCounter(init.Lhs[0], 1)
	}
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
