package lower

import (
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
	"slices"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
)

// A target is the left side of an assignment, with its operands evaluated.
type target struct {
	typ *rtype.Type // nil for the blank identifier
	set func(value)
}

// target evaluates the operands of e, which may declare a variable. If pin is
// set, other assignments may come before this one.
func (f *function) target(e ast.Expr, pin bool) target {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		if e.Name == "_" {
			return target{set: func(value) {}}
		}
		if v, ok := f.info.Defs[e].(*types.Var); ok {
			return target{f.typ(v.Type()), func(x value) { f.store(f.declare(v), x) }}
		}
	case *ast.IndexExpr:
		if t := f.typeOf(e.X); t.Kind == reflect.Map {
			m, key := f.snapshot(f.expr(e.X)), f.snapshot(f.exprAs(e.Index, t.Key))
			return target{t.Elem, func(x value) {
				f.atPos(e.Lbrack)
				f.mapStore(m, key, x)
			}}
		}
	}
	f.checkAssignable(e)
	at := f.place(e, pin)
	return target{f.typeOf(e), func(x value) { f.store(at(), x) }}
}

// assignable lists the library's variables that are the session's own, or unused.
var assignable = []string{"os.Stdin", "os.Stdout", "os.Stderr", "os.Args", "flag.Usage", "flag.CommandLine"}

// checkAssignable refuses to change a variable of the library, such as io.EOF,
// which the kernel shares.
func (f *function) checkAssignable(e ast.Expr) {
	id, _ := ast.Unparen(e).(*ast.Ident)
	if selector, ok := ast.Unparen(e).(*ast.SelectorExpr); ok && f.info.Selections[selector] == nil {
		id = selector.Sel
	}
	v, ok := f.info.Uses[id].(*types.Var)
	if ok && !f.interprets(v.Pkg()) && !slices.Contains(assignable, qualified(v)) {
		f.at(e)
		f.refuse("assigning to the library's variable %s.%s", v.Pkg().Name(), v.Name())
	}
}

func (f *function) leftSides(exprs []ast.Expr) []target {
	f.hoist(exprs...)
	targets := make([]target, len(exprs))
	for i, e := range exprs {
		targets[i] = f.target(e, len(exprs) > 1)
	}
	return targets
}

// assign is an assignment or a declaration of variables.
func (f *function) assign(left, right []ast.Expr) {
	f.hoist(left...)
	f.hoist(right...)
	f.assignTo(f.leftSides(left), right)
}

func (f *function) assignTo(targets []target, right []ast.Expr) {
	if len(right) < len(targets) {
		f.storeAll(targets, f.operands(right[0]))
		return
	}
	values := make([]value, len(right))
	for i, e := range right {
		if t := targets[i].typ; t != nil {
			values[i] = f.exprAs(e, t)
		} else {
			values[i] = f.expr(e)
		}
		if len(right) > 1 {
			values[i] = f.snapshot(values[i])
		}
	}
	f.storeAll(targets, values)
}

// storeAll stores values that are not used again.
func (f *function) storeAll(targets []target, values []value) {
	if len(targets) > 1 {
		f.last = definition{} // The last value must not be stored before the first.
	}
	for i, t := range targets {
		if t.typ != nil {
			t.set(f.convert(values[i], t.typ))
		}
	}
}

func (f *function) assignStmt(s *ast.AssignStmt) {
	if s.Tok == token.ASSIGN || s.Tok == token.DEFINE {
		f.assign(s.Lhs, s.Rhs)
		f.noteDefined(s.Lhs)
		return
	}
	f.hoist(s.Lhs[0], s.Rhs[0])
	op := s.Tok - token.ADD_ASSIGN + token.ADD
	f.update(s.Lhs[0], op, s.TokPos, f.rightOperand(op, s.Rhs[0]))
}

// update is the assignment left op= right.
func (f *function) update(left ast.Expr, op token.Token, pos token.Pos, right value) {
	if e, ok := ast.Unparen(left).(*ast.IndexExpr); ok && f.typeOf(e.X).Kind == reflect.Map {
		m := f.expr(e.X)
		key := f.exprAs(e.Index, m.typ.Key)
		f.atPos(pos)
		f.mapStore(m, key, f.arithmetic(op, f.mapLoad(m, key, false)[0], right))
		return
	}
	f.checkAssignable(left)
	at := f.place(left, false)()
	f.atPos(pos)
	f.store(at, f.arithmetic(op, f.load(at), right))
}

func (f *function) declStmt(s *ast.DeclStmt) {
	group := s.Decl.(*ast.GenDecl)
	if group.Tok != token.VAR {
		return
	}
	for _, spec := range group.Specs {
		spec := spec.(*ast.ValueSpec)
		var names []ast.Expr
		for _, id := range spec.Names {
			if names = append(names, id); len(spec.Values) == 0 && id.Name != "_" {
				f.at(id)
				f.initialize(f.declare(f.info.Defs[id].(*types.Var)))
			}
		}
		if len(spec.Values) > 0 {
			f.assign(names, spec.Values)
		}
		f.noteDefined(names)
	}
}

// noteDefined records that the declaration of top-level variables has run.
func (f *function) noteDefined(names []ast.Expr) {
	var (
		defined   []*types.Var
		bindings  []*binding
		addresses []value
	)
	for _, e := range names {
		id, _ := e.(*ast.Ident)
		if v, ok := f.info.Defs[id].(*types.Var); ok && f.cellVars[v] != nil {
			b := f.binding(v)
			defined, bindings = append(defined, v), append(bindings, b)
			addresses = append(addresses, f.carrier(f.globals[b]))
		}
	}
	for program, start := f.program, 0; start < len(defined); start += batch {
		f.do(effect(func(args []reflect.Value) {
			for i, address := range args {
				bindings[start+i].publish(address)
				program.defined(defined[start+i])
			}
		}), nil, addresses[start:min(start+batch, len(defined))]...)
	}
}
