package lower

import (
	"fmt"
	"go/token"
	"reflect"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

const (
	// maxOperands keeps within what reflect.FuncOf accepts.
	maxOperands = 120
	// largeSize is the most bytes in a variable, field or element that yaegi is
	// given to handle. It allocates room for each one in a function at every call.
	largeSize = 512
)

// A value is an operand: a variable of the lowered function, or a constant.
type value struct {
	typ      *rtype.Type
	name     string
	constant reflect.Value // valid if name is ""
	mutable  bool          // it is the user's variable, which an assignment may change
}

func (v value) isConstant() bool { return v.name == "" }

// fixed returns a value that is known before the function runs.
func fixed(t *rtype.Type, v reflect.Value) value {
	return value{typ: t, constant: rtype.Fit(v, t.Rep())}
}

// An emitter writes the text of one function for yaegi.
type emitter struct {
	*Compiler
	untraced bool // its ops have no site
	lines    []string
	slots    []string // declarations of the variables
	symbols  map[string]reflect.Value
	types    map[reflect.Type]string
	zeros    map[reflect.Type]string // variables that are never assigned
	free     map[reflect.Type][]string
	busy     []temporary
	names    int
	last     definition
}

type temporary struct {
	rep  reflect.Type
	name string
}

// A definition is the line that gave a temporary its value.
type definition struct {
	name, expression string
	line             int
}

func newEmitter(c *Compiler, untraced bool) emitter {
	return emitter{
		Compiler: c, untraced: untraced, symbols: map[string]reflect.Value{},
		types: map[reflect.Type]string{}, zeros: map[reflect.Type]string{}, free: map[reflect.Type][]string{},
	}
}

func (e *emitter) emit(format string, args ...any) {
	e.lines = append(e.lines, fmt.Sprintf(format, args...))
}

// when emits body to run only if the condition holds.
func (e *emitter) when(condition string, body func()) {
	e.emit("if %s {", condition)
	body()
	e.emit("}")
}

func (e *emitter) newName(prefix string) string {
	e.names++
	return fmt.Sprint(prefix, e.names)
}

func (e *emitter) symbol(prefix string, v reflect.Value) string {
	name := e.newName(prefix)
	e.symbols[name] = v
	return name
}

// typeName returns how the function spells a type.
func (e *emitter) typeName(rep reflect.Type) string {
	if e.types[rep] == "" {
		e.types[rep] = e.symbol("T", reflect.Zero(reflect.PointerTo(rep)))
	}
	return e.types[rep]
}

// slot declares a variable.
func (e *emitter) slot(typeName string) string {
	name := e.newName("v")
	e.slots = append(e.slots, fmt.Sprintf("var %s %s", name, typeName))
	return name
}

// scratch returns a variable for use until the enclosing call of scoped returns.
func (e *emitter) scratch(rep reflect.Type) string {
	var name string
	if free := e.free[rep]; len(free) > 0 {
		name, e.free[rep] = free[len(free)-1], free[:len(free)-1]
	} else {
		name = e.slot(e.typeName(rep))
	}
	e.busy = append(e.busy, temporary{rep, name})
	return name
}

// scoped frees the temporaries that body takes. Fewer variables make calls quicker.
func (e *emitter) scoped(body func()) {
	mark := len(e.busy)
	body()
	for _, t := range e.busy[mark:] {
		e.free[t.rep] = append(e.free[t.rep], t.name)
	}
	e.busy = e.busy[:mark]
}

func (e *emitter) temp(t *rtype.Type) value {
	e.checkSize(t)
	return value{typ: t, name: e.scratch(t.Rep())}
}

// define returns a temporary that holds the value of a one-step expression.
func (e *emitter) define(t *rtype.Type, format string, args ...any) value {
	v := e.temp(t)
	e.last = definition{v.name, fmt.Sprintf(format, args...), len(e.lines)}
	e.emit("%s = %s", v.name, e.last.expression)
	return v
}

// move assigns v, which is not used again, to a variable.
func (e *emitter) move(variable string, v value) {
	if v.name != "" && v.name == e.last.name && e.last.line == len(e.lines)-1 {
		e.lines[e.last.line], e.last = variable+" = "+e.last.expression, definition{}
		return
	}
	e.emit("%s = %s", variable, e.text(v))
}

// text returns how the function spells an operand.
func (e *emitter) text(v value) string {
	switch rep := v.typ.Rep(); {
	case !v.isConstant():
		return v.name
	case v.typ.Basic() || !v.constant.IsZero():
		// To yaegi a constant that cannot be set is untyped, and a nil pointer is a type.
		return e.symbol("K", rtype.Copy(v.constant))
	case e.zeros[rep] == "":
		e.zeros[rep] = e.slot(e.typeName(rep))
	}
	return e.zeros[v.typ.Rep()]
}

// variable returns v in a variable, which keeps yaegi from folding it.
func (e *emitter) variable(v value) value {
	if v.isConstant() {
		return e.define(v.typ, "%s", e.text(v))
	}
	return v
}

// snapshot returns v in a form that later assignments leave alone.
func (e *emitter) snapshot(v value) value {
	if v.mutable {
		return e.define(v.typ, "%s", v.name)
	}
	return v
}

func (e *emitter) zero(t *rtype.Type) value {
	e.checkSize(t)
	return fixed(t, reflect.Zero(t.Rep()))
}

func (e *emitter) integer(n int) value { return fixed(e.basic(reflect.Int), reflect.ValueOf(n)) }

func (e *emitter) boolean(b bool) value { return fixed(e.basic(reflect.Bool), reflect.ValueOf(b)) }

// do emits an op, and returns its results.
func (e *emitter) do(op vm.Op, results []*rtype.Type, operands ...value) []value {
	args, in := []string{"frame"}, []reflect.Type{}
	known := make([]reflect.Value, len(operands))
	for i, v := range operands {
		if known[i] = v.constant; !v.isConstant() {
			args, in = append(args, v.name), append(in, v.typ.Rep())
		}
	}
	if len(in)+len(results) > maxOperands+1 {
		e.refuse("a function that uses more than %d variables of the functions around it", maxOperands)
	}
	if len(in) < len(operands) {
		op = withConstants(op, known)
	}
	out := rtype.Reps(results)
	if len(results) == 1 && results[0].Kind == reflect.Func {
		// yaegi would make the variable that takes a lone func result unassignable.
		return e.do(withPadding(op), []*rtype.Type{results[0], e.basic(reflect.Bool)}, slices.DeleteFunc(slices.Clone(operands), value.isConstant)...)[:1]
	}
	site := e.pos
	if e.untraced {
		site = token.NoPos
	}
	call := fmt.Sprintf("%s(%s)", e.symbol("Op", op.Symbol(site, in, out)), strings.Join(args, ", "))
	switch len(results) {
	case 0:
		e.emit("%s", call)
		return nil
	case 1:
		return []value{e.define(results[0], "%s", call)}
	}
	values, names := make([]value, len(results)), make([]string, len(results))
	for i, t := range results {
		values[i] = e.temp(t)
		names[i] = values[i].name
	}
	e.emit("%s = %s", strings.Join(names, ", "), call)
	return values
}

// withConstants returns an op that takes only the operands that are not known.
func withConstants(op vm.Op, known []reflect.Value) vm.Op {
	return func(frame *vm.Frame, args []reflect.Value) []reflect.Value {
		all := slices.Clone(known)
		for i := range all {
			if !all[i].IsValid() {
				all[i], args = args[0], args[1:]
			}
		}
		return op(frame, all)
	}
}

func withPadding(op vm.Op) vm.Op {
	return func(frame *vm.Frame, args []reflect.Value) []reflect.Value {
		return append(op(frame, args)[:1:1], reflect.ValueOf(false))
	}
}

// compute emits an op that has one result and needs no frame.
func (e *emitter) compute(result *rtype.Type, op func(args []reflect.Value) reflect.Value, operands ...value) value {
	return e.do(func(_ *vm.Frame, args []reflect.Value) []reflect.Value {
		return []reflect.Value{op(args)}
	}, []*rtype.Type{result}, operands...)[0]
}

// effect returns an op that has no result and needs no frame.
func effect(op func(args []reflect.Value)) vm.Op {
	return func(_ *vm.Frame, args []reflect.Value) []reflect.Value {
		op(args)
		return nil
	}
}

// panicIf emits a check.
func (e *emitter) panicIf(condition string, failure error) {
	e.when(condition, func() { e.do(effect(func([]reflect.Value) { panic(failure) }), nil) })
}

// poll emits a point at which an interrupt takes effect.
func (e *emitter) poll() {
	e.when(e.typeName(reflect.TypeFor[vm.Stopping]())+"(frame) != nil", func() { e.do(effect(func([]reflect.Value) {}), nil) })
}

// finish returns the function, given its parameters after the frame.
func (e *emitter) finish(name string, params []value, results []*rtype.Type) *vm.Code {
	in, out := []string{"frame " + e.typeName(reflect.TypeFor[*vm.Frame]())}, []string{}
	for _, p := range params {
		in = append(in, p.name+" "+e.typeName(p.typ.Rep()))
	}
	for _, t := range results {
		out = append(out, e.typeName(t.Rep()))
	}
	if len(in)+len(out) > maxOperands+2 {
		e.refuse("a function that uses more than %d variables of the functions around it", maxOperands)
	}
	// A call starts with every variable zero, so the declarations need not run.
	source := fmt.Sprintf("func F(%s) (%s) {\n%s\n}\n", strings.Join(in, ", "), strings.Join(out, ", "),
		strings.Join(tidy(slices.Concat([]string{"goto start"}, e.slots, []string{"start:"}, e.lines)), "\n"))
	code := &vm.Code{Machine: e.machine, Name: name, Source: source, Symbols: e.symbols, Results: rtype.Reps(results)}
	if e.observe != nil {
		e.observe(code)
	}
	return code
}
