package lower

import (
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/check"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/fast"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

// A unit is a declared function, or a cell's statements, with the function
// literals inside.
type unit struct {
	info        *types.Info
	env         *environment
	library     bool // it is not the user's, and has no place in a traceback
	known       map[types.Type]*rtype.Type
	escapes     map[*types.Var]bool
	assignments map[types.Object]int // how many statements change each variable
	locals      map[*types.Var]*variable
	labels      map[*types.Label]*label
	// A function that names itself means this very definition, and not whichever
	// its callers know by now. So old := f keeps a recursive f whole.
	declared, itself *vm.Func

	cellVars map[*types.Var]*check.Name // declared by its statements, yet top-level
	program  *Program
}

// A function is being lowered. It may be the body of a loop over a function.
type function struct {
	emitter
	*unit
	*activation
	name     string
	captured []capture
	globals  map[*binding]*variable
	partOf   *function            // the one around it, if that starts it at once, so that both mean the same variables
	ready    map[ast.Expr][]value // operands already evaluated
	counters map[string]bool      // variables that are never negative
	targets  []breakable          // innermost last
	yield    *yieldState          // if it is the body of a loop
}

// An activation is what a function shares with the bodies of its loops over functions.
type activation struct {
	frame       *variable
	resultTypes []*rtype.Type
	results     []*variable // nil if a return statement just returns its operands
	exit        *label
}

// A variable is a local variable.
type variable struct {
	typ    *rtype.Type
	owner  *function
	name   string
	onHeap bool // name holds its address
}

type capture struct {
	outer *variable
	param value
}

func (c *Compiler) newFunction(u *unit, name string) *function {
	return &function{
		emitter: newEmitter(c, u.library), unit: u, name: name,
		globals: map[*binding]*variable{}, ready: map[ast.Expr][]value{}, counters: map[string]bool{},
	}
}

func newUnit(info *types.Info, env *environment) *unit {
	return &unit{
		info: info, env: env, known: map[types.Type]*rtype.Type{},
		escapes: map[*types.Var]bool{}, assignments: map[types.Object]int{},
		locals: map[*types.Var]*variable{}, labels: map[*types.Label]*label{},
	}
}

func (c *Compiler) lowerFunc(declared *vm.Func, decl check.Func, env *environment) *vm.Code {
	name := decl.Object.Name()
	params := slices.Collect(decl.Signature.Params().Variables())
	if receiver := decl.Signature.Recv(); receiver != nil {
		name = check.Receiver(decl.Object).Obj().Name() + "." + name
		params = slices.Insert(params, 0, receiver)
	}
	u := newUnit(decl.Info, env)
	u.library = decl.Object.Pkg() != c.scope.Package()
	u.declared, u.itself = declared, new(vm.Func)
	f := c.newFunction(u, name)
	f.findEscapes(decl.Decl.Body)
	u.itself.Define(f.lowerBody(params, decl.Signature.Results(), decl.Decl.Body))
	return u.itself.Code()
}

func (c *Compiler) lowerCell(cell *check.Cell, inits []*vm.Func, program *Program) *vm.Code {
	f := c.newFunction(newUnit(cell.Info, nil), "")
	f.cellVars, f.program = cell.Vars, program
	whole := &ast.BlockStmt{List: slices.Clone(cell.Stmts)}
	if cell.Result != nil {
		whole.List = append(whole.List, &ast.ExprStmt{X: cell.Result})
	}
	f.findEscapes(whole)
	f.begin(nil, whole)
	callAll := func(functions ...*vm.Func) {
		f.pos = token.NoPos
		for _, function := range functions {
			f.perform(calling(function), nil)
		}
	}
	f.block(cell.Stmts[:cell.Prelude])
	callAll(inits...)
	f.block(cell.Stmts[cell.Prelude:])
	if cell.Main != nil {
		callAll(c.topLevel(cell.Main))
	}
	if cell.Result != nil {
		f.at(cell.Result)
		results := f.values(cell.Result)
		for i, v := range results {
			results[i] = f.convert(v, native[any](c))
		}
		f.do(effect(func(args []reflect.Value) {
			for _, arg := range args {
				program.results = append(program.results, arg.Interface())
			}
		}), nil, results...)
	}
	return f.end(nil)
}

func (f *function) lowerBody(params []*types.Var, results *types.Tuple, body *ast.BlockStmt) *vm.Code {
	var incoming []value
	for _, p := range params {
		param := value{typ: f.typ(p.Type()), name: f.newName("p")}
		incoming = append(incoming, param)
		if f.escapes[p] || isLarge(param.typ) {
			f.store(f.declare(p), param)
		} else {
			f.locals[p] = &variable{typ: param.typ, owner: f, name: param.name}
		}
	}
	f.begin(results, body)
	f.block(body.List)
	return f.end(incoming)
}

// begin sets up the function's results.
func (f *function) begin(results *types.Tuple, body *ast.BlockStmt) {
	f.activation = &activation{frame: &variable{typ: native[*vm.Frame](f.Compiler), owner: f, name: fast.FrameName}, exit: f.newLabel()}
	defers, yields := f.survey(body)
	var addresses []value
	for result := range results.Variables() {
		f.resultTypes = append(f.resultTypes, f.typ(result.Type()))
		if !defers && !yields && result.Name() == "" {
			continue
		}
		f.escapes[result] = f.escapes[result] || defers || yields
		f.initialize(f.declare(result))
		f.results = append(f.results, f.locals[result])
		addresses = append(addresses, f.carrier(f.locals[result]))
	}
	if defers && addresses != nil {
		f.do(func(frame *vm.Frame, args []reflect.Value) []reflect.Value {
			frame.SetResults(args)
			return nil
		}, nil, addresses...)
	}
}

// survey reports whether a function has a defer statement, and a loop over a function.
func (f *function) survey(body *ast.BlockStmt) (defers, yields bool) {
	ast.Inspect(body, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.DeferStmt:
			defers = true
		case *ast.RangeStmt:
			yields = yields || f.typeOf(node.X).Kind == reflect.Func
		case ast.Expr:
			return false
		}
		return true
	})
	return defers, yields
}

func (f *function) end(params []value) *vm.Code {
	f.mark(f.exit)
	results := make([]value, len(f.resultTypes))
	for i, t := range f.resultTypes {
		if results[i] = f.zero(t); f.results != nil {
			results[i] = f.load(f.locate(f.results[i]))
		}
	}
	f.leave(results...)
	return f.code(params, f.resultTypes)
}

func (f *function) code(params []value, results []*rtype.Type) *vm.Code {
	for _, c := range f.captured {
		params = append(params, c.param)
	}
	return f.finish(f.name, params, results)
}

// at notes the place in the cell to which the next ops and refusals belong.
func (f *function) at(node ast.Node) { f.atPos(node.Pos()) }

func (f *function) atPos(pos token.Pos) {
	if !f.library {
		f.pos = pos
	}
}

func (f *function) typ(t types.Type) *rtype.Type {
	if f.known[t] == nil {
		f.known[t] = f.describe(t, f.env)
	}
	return f.known[t]
}

func (f *function) typeOf(e ast.Expr) *rtype.Type { return f.typ(f.info.TypeOf(e)) }

// newVariable makes a variable. If it is on the heap it is a new one each time
// this point is passed; otherwise it keeps its last value.
func (f *function) newVariable(t *rtype.Type, onHeap bool) *variable {
	v := &variable{typ: t, owner: f, onHeap: onHeap || isLarge(t)}
	if !v.onHeap {
		v.name = f.slot(t.Rep())
		return v
	}
	v.name = f.slot(t.Pointer().Rep())
	f.move(v.name, f.allocate(t.Pointer()))
	return v
}

// declare makes the user's variable. The caller must initialize or store to it.
func (f *function) declare(v *types.Var) location {
	if f.cellVars[v] != nil {
		return f.declareGlobal(v)
	}
	f.locals[v] = f.newVariable(f.typ(v.Type()), f.escapes[v])
	at := f.locate(f.locals[v])
	at.fresh = f.locals[v].onHeap
	return at
}

// initialize sets a variable to zero.
func (f *function) initialize(at location) {
	switch {
	case at.fresh:
	case isLarge(at.typ):
		f.do(effect(func(args []reflect.Value) { args[0].Elem().SetZero() }), nil, f.addressOf(at))
	default:
		f.store(at, f.zero(at.typ))
	}
}

// carrier returns what a closure is given for a variable: its address if it is
// on the heap. One of an outer function is captured.
func (f *function) carrier(v *variable) value {
	carrier := value{typ: v.typ, name: v.name}
	if v.onHeap {
		carrier.typ = v.typ.Pointer()
	}
	if v.owner == f {
		return carrier
	}
	if i := slices.IndexFunc(f.captured, func(c capture) bool { return c.outer == v }); i >= 0 {
		return f.captured[i].param
	}
	carrier.name = f.newName("c")
	f.captured = append(f.captured, capture{v, carrier})
	return carrier
}

func (f *function) locate(v *variable) location {
	if v.onHeap {
		return f.pointee(f.carrier(v))
	}
	return location{typ: v.typ, text: v.name, stored: v.typ.Rep(), plain: true, mutable: true}
}

// funcLiteral lowers a literal that is called where it stands if atOnce is set,
// perhaps by a go or defer statement.
func (f *function) funcLiteral(literal *ast.FuncLit, atOnce bool) value {
	signature := f.info.TypeOf(literal).(*types.Signature)
	inner := f.newFunction(f.unit, strings.TrimPrefix(strings.TrimSuffix(f.name, ".func")+".func", "."))
	if atOnce {
		inner.partOf = f
	}
	code := inner.lowerBody(slices.Collect(signature.Params().Variables()), signature.Results(), literal.Body)
	f.at(literal)
	return f.closure(inner, code, f.typ(signature))
}

func (f *function) closure(inner *function, code *vm.Code, signature *rtype.Type) value {
	if len(inner.captured) == 0 {
		return fixed(signature, code.Value(signature))
	}
	var carriers []value
	for _, c := range inner.captured {
		carriers = append(carriers, f.carrier(c.outer))
	}
	return f.compute(signature, func(args []reflect.Value) reflect.Value { return code.Value(signature, args...) }, carriers...)
}
