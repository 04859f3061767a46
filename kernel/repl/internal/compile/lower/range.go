package lower

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"reflect"
	"slices"
	"unicode/utf8"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/shortcut"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

func (f *function) rangeStmt(s *ast.RangeStmt, name types.Object) {
	f.hoist(s.X)
	switch t := f.typeOf(s.X); {
	case t.Integer():
		if c := f.info.Types[s.X].Value; c != nil && isWanted(s.Key) {
			if key := f.typeOf(s.Key); key.Integer() {
				f.count(s, name, f.constant(c, key), nil)
				return
			}
		}
		f.count(s, name, f.snapshot(f.expr(s.X)), nil)
	case t.Kind == reflect.String:
		f.rangeString(s, name)
	case t.Kind == reflect.Map:
		f.rangeMap(s, name)
	case t.Kind == reflect.Chan:
		channel := f.snapshot(f.expr(s.X))
		f.loop(s, name, func(end *label) {
			received := f.receive(channel)
			f.jumpIf(f.truth(received[1]), false, end)
			f.bind(s, received[0])
		}, s.Body, func() {})
	case t.Kind == reflect.Func:
		f.rangeFunc(s, name)
	default:
		f.rangeSequence(s, name, t)
	}
}

func isWanted(e ast.Expr) bool {
	id, ok := e.(*ast.Ident)
	return e != nil && (!ok || id.Name != "_")
}

// bind assigns the values of one iteration to the loop's variables.
func (f *function) bind(s *ast.RangeStmt, values ...value) {
	left := slices.DeleteFunc([]ast.Expr{s.Key, s.Value}, func(e ast.Expr) bool { return e == nil })
	if len(left) == 2 && !isWanted(s.Value) {
		left = left[:1]
	}
	f.storeAll(f.leftSides(left), values)
}

// count loops from 0 up to n. If the loop has a second variable, element gives it.
func (f *function) count(s *ast.RangeStmt, name types.Object, n value, element func(i value) value) {
	i := f.variable(f.zero(n.typ))
	f.loop(s, name, func(end *label) {
		f.jumpIf(f.compare(i, token.LSS, n), false, end)
		if isWanted(s.Value) {
			f.bind(s, i, element(i))
		} else {
			f.bind(s, i)
		}
		f.noteCounter(s.Key, 0)
	}, s.Body, func() {
		f.move(i.name, f.arithmetic(token.ADD, i, f.constant(constant.MakeInt64(1), n.typ)))
	})
}

func (f *function) rangeSequence(s *ast.RangeStmt, name types.Object, t *rtype.Type) {
	if t.Kind != reflect.Slice && !isWanted(s.Value) {
		f.count(s, name, f.measure("len", s.X), nil)
		return
	}
	x := f.snapshot(f.expr(s.X))
	if t.Kind == reflect.Pointer {
		f.count(s, name, f.integer(t.Elem.Len), func(i value) value { return f.load(f.element(f.through(x)(), i)) })
		return
	}
	sequence := f.holding(x)
	f.count(s, name, f.length(sequence), func(i value) value { return f.load(f.element(sequence, i)) })
}

func (f *function) rangeString(s *ast.RangeStmt, name types.Object) {
	text := f.holding(f.snapshot(f.expr(s.X)))
	n, i, width := f.length(text), f.variable(f.integer(0)), f.temp(f.basic(reflect.Int))
	f.loop(s, name, func(end *label) {
		f.jumpIf(f.compare(i, token.LSS, n), false, end)
		r := f.convert(f.define(f.basic(reflect.Uint8), "%s[%s]", text.text, i.name), f.basic(reflect.Int32))
		f.move(width.name, f.integer(1))
		f.when(f.compare(r, token.GEQ, f.constant(constant.MakeInt64(utf8.RuneSelf), r.typ)).text, func() {
			decode := vm.Instruction{Op: decodeRune, Shortcut: shortcut.Decode}
			decoded := f.perform(decode, []*rtype.Type{r.typ, width.typ}, f.load(text), i)
			f.move(r.name, decoded[0])
			f.move(width.name, decoded[1])
		})
		f.bind(s, i, r)
	}, s.Body, func() { f.move(i.name, f.arithmetic(token.ADD, i, width)) })
}

func decodeRune(_ *vm.Frame, args []reflect.Value) []reflect.Value {
	r, size := utf8.DecodeRuneInString(args[0].String()[args[1].Int():])
	return []reflect.Value{reflect.ValueOf(r), reflect.ValueOf(size)}
}

func (f *function) rangeMap(s *ast.RangeStmt, name types.Object) {
	m := f.snapshot(f.expr(s.X))
	iterator := f.compute(native[*reflect.MapIter](f.Compiler), func(args []reflect.Value) reflect.Value {
		return reflect.ValueOf(rtype.Detach(args[0]).MapRange())
	}, m)
	key, elem := m.typ.Key, m.typ.Elem
	next := vm.Instruction{Shortcut: shortcut.MapNext, Op: func(_ *vm.Frame, args []reflect.Value) []reflect.Value {
		defer vm.LockMap(args[1], vm.Read).Unlock()
		if it := args[0].Interface().(*reflect.MapIter); it.Next() {
			return []reflect.Value{it.Key(), it.Value(), reflect.ValueOf(true)}
		}
		return []reflect.Value{reflect.Zero(key.Rep()), reflect.Zero(elem.Rep()), reflect.ValueOf(false)}
	}}
	f.loop(s, name, func(end *label) {
		entry := f.perform(next, []*rtype.Type{key, elem, f.basic(reflect.Bool)}, iterator, m)
		f.jumpIf(f.truth(entry[2]), false, end)
		f.bind(s, entry[0], entry[1])
	}, s.Body, func() {})
}

// The body of a loop over a function is a closure. It shares with the function
// around it a variable that holds one of these, or the number from 1 of the
// label outside to which it wants to jump.
const (
	loopRunning = 0
	loopEnded   = -1
)

type yieldState struct {
	status *variable
	exits  []*label
}

func (f *function) rangeFunc(s *ast.RangeStmt, name types.Object) {
	sequence, end := f.snapshot(f.expr(s.X)), f.newLabel()
	signature := sequence.typ.In[0]
	body := f.newFunction(f.unit, f.name)
	body.partOf, body.activation, body.targets = f, f.activation, slices.Clip(f.targets)
	body.yield = &yieldState{status: f.newVariable(f.basic(reflect.Int), true)}

	status := body.load(body.locate(body.yield.status))
	body.when(body.compare(status, token.NEQ, f.integer(loopRunning)).text, func() {
		body.do(effect(func(args []reflect.Value) {
			if args[0].Int() == loopEnded {
				panic(runtimeError("range function continued iteration after whole loop exit"))
			}
			panic(runtimeError("range function continued iteration after function for loop body returned false"))
		}), nil, status)
	})
	var params []value
	for _, t := range signature.In {
		params = append(params, value{typ: t, name: body.newName("p")})
	}
	next := body.newLabel()
	body.bind(s, params...)
	body.within(breakable{name, end, next}, s.Body.List)
	body.mark(next)
	body.leave(f.boolean(true))

	f.at(s.X)
	f.perform(callingValue, nil, sequence, f.closure(body, body.code(params, signature.Out), signature))
	outcome := f.load(f.locate(body.yield.status))
	for i, exit := range body.yield.exits {
		f.jumpIf(f.compare(outcome, token.EQL, f.integer(i+1)), true, exit)
	}
	f.store(f.locate(body.yield.status), f.integer(loopEnded))
	f.mark(end)
}

// leaveLoopBody jumps to a label of a function around this one.
func (f *function) leaveLoopBody(target *label) {
	if !slices.Contains(f.yield.exits, target) {
		f.yield.exits = append(f.yield.exits, target)
	}
	f.store(f.locate(f.yield.status), f.integer(slices.Index(f.yield.exits, target)+1))
	f.leave(f.boolean(false))
}
