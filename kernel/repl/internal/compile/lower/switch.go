package lower

import (
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
	"slices"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/box"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/shortcut"
)

// cases emits the tests of a switch in order, then its clauses. Each test jumps
// to the label if its case matches; enter begins each clause.
func (f *function) cases(body *ast.BlockStmt, name types.Object, test func(ast.Expr, *label), enter func(*ast.CaseClause)) {
	end := f.newLabel()
	otherwise, starts := end, make([]*label, len(body.List))
	for i, s := range body.List {
		starts[i] = f.newLabel()
		clause := s.(*ast.CaseClause)
		if clause.List == nil {
			otherwise = starts[i]
		}
		for _, e := range clause.List {
			f.scoped(func() { test(e, starts[i]) })
		}
	}
	f.jump(otherwise)
	for i, s := range body.List {
		clause := s.(*ast.CaseClause)
		f.mark(starts[i])
		enter(clause)
		if f.within(breakable{label: name, end: end}, clause.Body); !fallsThrough(clause.Body) {
			f.jump(end)
		}
	}
	f.mark(end)
}

func fallsThrough(stmts []ast.Stmt) bool {
	for _, s := range slices.Backward(stmts) {
		switch s := s.(type) {
		case *ast.EmptyStmt:
			continue
		case *ast.LabeledStmt:
			return fallsThrough([]ast.Stmt{s.Stmt})
		case *ast.BranchStmt:
			return s.Tok == token.FALLTHROUGH
		}
		break
	}
	return false
}

func (f *function) switchStmt(s *ast.SwitchStmt, name types.Object) {
	f.stmt(s.Init)
	tag := f.boolean(true)
	if s.Tag != nil {
		tag = f.snapshot(f.eval(s.Tag))
	}
	f.cases(s.Body, name, func(e ast.Expr, match *label) {
		if s.Tag == nil && f.typeOf(e).Kind == reflect.Bool {
			f.branch(e, true, match)
			return
		}
		f.hoist(e)
		f.jumpIf(f.compareWith(tag, token.EQL, e), true, match)
	}, func(*ast.CaseClause) {})
}

func (f *function) typeSwitchStmt(s *ast.TypeSwitchStmt, name types.Object) {
	f.stmt(s.Init)
	var guard ast.Expr
	switch assign := s.Assign.(type) {
	case *ast.AssignStmt:
		guard = assign.Rhs[0]
	case *ast.ExprStmt:
		guard = assign.X
	}
	x := f.snapshot(f.eval(ast.Unparen(guard).(*ast.TypeAssertExpr).X))

	var listed []*rtype.Type // nil for the case nil
	numbers := map[ast.Expr]int{}
	for _, clause := range s.Body.List {
		for _, e := range clause.(*ast.CaseClause).List {
			numbers[e] = len(listed)
			if listed = append(listed, nil); !f.info.Types[e].IsNil() {
				listed[numbers[e]] = f.typeOf(e)
			}
		}
	}
	chosen := f.compute(f.basic(reflect.Int), func(args []reflect.Value) reflect.Value {
		dynamic, _ := box.Open(x.typ.Table(), args[0].Interface())
		return reflect.ValueOf(slices.IndexFunc(listed, func(t *rtype.Type) bool {
			return t == dynamic || t != nil && dynamic != nil && t.Kind == reflect.Interface && dynamic.Missing(t) == ""
		}))
	}, x)

	f.cases(s.Body, name, func(e ast.Expr, match *label) {
		f.jumpIf(f.compare(chosen, token.EQL, f.integer(numbers[e])), true, match)
	}, func(clause *ast.CaseClause) {
		v, ok := f.info.Implicits[clause].(*types.Var)
		if !ok {
			return
		}
		f.at(clause)
		t := f.typ(v.Type())
		f.scoped(func() {
			bound := x
			if t != x.typ {
				bound = f.computeOr(shortcut.Assert(t), t, func(args []reflect.Value) reflect.Value { return box.As(args[0].Interface(), t) }, x)
			}
			f.store(f.declare(v), bound)
		})
	})
}
