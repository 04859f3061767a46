package lower

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"reflect"
	"slices"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

// A label is a point in a function to jump to.
type label struct {
	owner *function
	name  string
}

// A breakable is an enclosing loop, switch or select.
type breakable struct {
	label     types.Object // the user's, or nil
	end, next *label       // next is nil unless it is a loop
}

func (f *function) newLabel() *label { return &label{f, f.newName("L")} }

func (f *function) mark(l *label) { f.emit("%s:", l.name) }

func (f *function) jump(l *label) {
	if l.owner != f {
		f.leaveLoopBody(l)
		return
	}
	f.emit("goto %s", l.name)
}

// within lowers the statements of a loop, switch or select.
func (f *function) within(b breakable, stmts []ast.Stmt) {
	f.targets = append(f.targets, b)
	f.block(stmts)
	f.targets = f.targets[:len(f.targets)-1]
}

func (f *function) block(stmts []ast.Stmt) {
	for _, s := range stmts {
		for labeled, ok := s.(*ast.LabeledStmt); ok; labeled, ok = labeled.Stmt.(*ast.LabeledStmt) {
			if obj, ok := f.info.Defs[labeled.Label].(*types.Label); ok {
				f.labels[obj] = f.newLabel()
			}
		}
	}
	for _, s := range stmts {
		f.stmt(s)
	}
}

func (f *function) stmt(s ast.Stmt) {
	if s != nil {
		f.scoped(func() { f.labeledStmt(s, nil) })
	}
}

func (f *function) labeledStmt(s ast.Stmt, name types.Object) {
	f.at(s)
	switch s := s.(type) {
	case *ast.EmptyStmt:
	case *ast.LabeledStmt:
		obj, ok := f.info.Defs[s.Label].(*types.Label)
		if ok {
			f.mark(f.labels[obj])
			name = obj
		}
		f.labeledStmt(s.Stmt, name)
	case *ast.BlockStmt:
		f.block(s.List)
	case *ast.ExprStmt:
		f.values(s.X)
	case *ast.DeclStmt:
		f.declStmt(s)
	case *ast.AssignStmt:
		f.assignStmt(s)
	case *ast.IncDecStmt:
		f.hoist(s.X)
		op := map[token.Token]token.Token{token.INC: token.ADD, token.DEC: token.SUB}[s.Tok]
		f.update(s.X, op, s.TokPos, f.constant(constant.MakeInt64(1), f.typeOf(s.X)))
	case *ast.SendStmt:
		f.sendStmt(s)
	case *ast.GoStmt:
		f.goStmt(s)
	case *ast.DeferStmt:
		f.deferStmt(s)
	case *ast.ReturnStmt:
		f.returnStmt(s)
	case *ast.BranchStmt:
		f.branchStmt(s)
	case *ast.IfStmt:
		f.ifStmt(s)
	case *ast.ForStmt:
		f.forStmt(s, name)
	case *ast.RangeStmt:
		f.rangeStmt(s, name)
	case *ast.SwitchStmt:
		f.switchStmt(s, name)
	case *ast.TypeSwitchStmt:
		f.typeSwitchStmt(s, name)
	case *ast.SelectStmt:
		f.selectStmt(s, name)
	default:
		f.refuse("a statement of the kind %T", s)
	}
}

func (f *function) goStmt(s *ast.GoStmt) {
	call := f.invocation(s.Call)
	f.at(s)
	f.do(func(frame *vm.Frame, args []reflect.Value) []reflect.Value {
		frame.Go(func(frame *vm.Frame) { call.Op(frame, args) })
		return nil
	}, nil, call.operands...)
}

func (f *function) deferStmt(s *ast.DeferStmt) {
	call := f.invocation(s.Call)
	site := f.pos
	f.do(effect(func(args []reflect.Value) {
		args[0].Interface().(*vm.Frame).Defer(site, !call.compiled, func(frame *vm.Frame) { call.Op(frame, args[1:]) })
	}), nil, slices.Insert(call.operands, 0, f.carrier(f.frame))...)
}

func (f *function) returnStmt(s *ast.ReturnStmt) {
	if len(s.Results) == 0 {
		f.jump(f.exit)
		return
	}
	f.hoist(s.Results...)
	targets, values := make([]target, len(f.resultTypes)), make([]value, len(f.resultTypes))
	for i, t := range f.resultTypes {
		targets[i] = target{t, func(v value) { values[i] = v }}
		if f.results != nil {
			targets[i].set = func(v value) { f.store(f.locate(f.results[i]), v) }
		}
	}
	if f.assignTo(targets, s.Results); f.results == nil {
		f.leave(values...)
	} else {
		f.jump(f.exit)
	}
}

func (f *function) branchStmt(s *ast.BranchStmt) {
	switch s.Tok {
	case token.FALLTHROUGH: // The next clause follows.
		return
	case token.GOTO:
		f.checkpoint()
		f.jump(f.labels[f.info.Uses[s.Label].(*types.Label)])
		return
	}
	for _, b := range slices.Backward(f.targets) {
		switch {
		case s.Label != nil && b.label != f.info.Uses[s.Label]:
		case s.Tok == token.BREAK:
			f.jump(b.end)
			return
		case b.next != nil:
			f.jump(b.next)
			return
		}
	}
}

func (f *function) ifStmt(s *ast.IfStmt) {
	otherwise := f.newLabel()
	f.stmt(s.Init)
	f.branch(s.Cond, false, otherwise)
	f.block(s.Body.List)
	if s.Else == nil {
		f.mark(otherwise)
		return
	}
	end := f.newLabel()
	f.jump(end)
	f.mark(otherwise)
	f.stmt(s.Else)
	f.mark(end)
}

// loop emits a loop. Its head may jump to the end.
func (f *function) loop(s ast.Stmt, name types.Object, head func(end *label), body *ast.BlockStmt, step func()) {
	top, next, end := f.newLabel(), f.newLabel(), f.newLabel()
	f.mark(top)
	f.scoped(func() { head(end) })
	f.within(breakable{name, end, next}, body.List)
	f.mark(next)
	f.scoped(step)
	f.at(s)
	f.checkpoint()
	f.jump(top)
	f.mark(end)
}

func (f *function) forStmt(s *ast.ForStmt, name types.Object) {
	f.stmt(s.Init)
	f.noteForCounter(s)
	f.loop(s, name, func(end *label) {
		if s.Cond != nil {
			f.branch(s.Cond, false, end)
		}
	}, s.Body, func() {
		f.renewLoopVariables(s.Init)
		f.stmt(s.Post)
	})
}

// renewLoopVariables gives the next iteration its own copy of each variable
// that this one may have shared.
func (f *function) renewLoopVariables(init ast.Stmt) {
	definition, ok := init.(*ast.AssignStmt)
	if !ok || definition.Tok != token.DEFINE {
		return
	}
	for _, e := range definition.Lhs {
		if obj, ok := f.info.Defs[e.(*ast.Ident)].(*types.Var); ok && f.escapes[obj] {
			v := f.locals[obj]
			old := f.load(f.locate(v))
			f.move(v.name, f.allocate(v.typ.Pointer()))
			f.store(f.locate(v), old)
		}
	}
}
