package lower

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/fast"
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

// An emitter writes the text of one function.
type emitter struct {
	*Compiler
	untraced       bool // its ops have no site
	loops          bool // it has a checkpoint
	opening, lines []string
	slots          []slot
	bases          []string // declarations of the variables that arrayBase made
	symbols        map[string]reflect.Value
	ops            map[string]*vm.Instruction
	types          map[reflect.Type]string
	zeros          map[reflect.Type]string // variables that are never assigned
	free           map[reflect.Type][]string
	busy           []slot
	names          int
	last           definition
}

// A slot is a variable of the lowered function.
type slot struct {
	name string
	rep  reflect.Type
}

// A definition is the line that gave a temporary its value.
type definition struct {
	name, expression string
	line             int
}

func newEmitter(c *Compiler, untraced bool) emitter {
	return emitter{
		Compiler: c, untraced: untraced, symbols: map[string]reflect.Value{}, ops: map[string]*vm.Instruction{},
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
func (e *emitter) slot(rep reflect.Type) string {
	name := e.newName("v")
	e.slots = append(e.slots, slot{name, rep})
	return name
}

// arrayBase returns a variable through which to index the array at an address.
// Yaegi does that only if it has seen the pointer's type spelled with a star.
func (e *emitter) arrayBase(array reflect.Type, address value) string {
	name := e.newName("v")
	e.bases = append(e.bases, fmt.Sprintf("var %s *%s", name, e.typeName(array)))
	e.emit("%s = %s", name, e.text(address))
	return name
}

// scratch returns a variable for use until the enclosing call of scoped returns.
func (e *emitter) scratch(rep reflect.Type) string {
	var name string
	if free := e.free[rep]; len(free) > 0 {
		name, e.free[rep] = free[len(free)-1], free[:len(free)-1]
	} else {
		name = e.slot(rep)
	}
	e.busy = append(e.busy, slot{name, rep})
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
		e.zeros[rep] = e.slot(rep)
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

// atStart emits body before all that has been emitted so far.
func (e *emitter) atStart(body func()) {
	lines, last := e.lines, e.last
	e.lines = e.opening
	body()
	e.opening, e.lines, e.last = e.lines, lines, last
}

func (e *emitter) leave(results ...value) {
	texts := make([]string, len(results))
	for i, v := range results {
		texts[i] = e.text(v)
	}
	e.emit("return %s", strings.Join(texts, ", "))
}

// finish returns the function, given its parameters after the frame.
func (e *emitter) finish(name string, params []value, results []*rtype.Type) *vm.Code {
	code := &vm.Code{Machine: e.machine, Name: name, Symbols: e.symbols, Ops: e.ops, Results: rtype.Reps(results)}
	in, out := []string{fast.FrameName + " " + e.typeName(reflect.TypeFor[*vm.Frame]())}, []string{}
	var variables []slot
	for _, p := range params {
		in = append(in, p.name+" "+e.typeName(p.typ.Rep()))
		code.Params, variables = append(code.Params, p.typ.Rep()), append(variables, slot{p.name, p.typ.Rep()})
	}
	for _, t := range code.Results {
		out = append(out, e.typeName(t))
	}
	if len(in)+len(out) > maxOperands+2 {
		e.refuse("a function that uses more than %d variables of the functions around it", maxOperands)
	}
	e.lines = slices.Concat(e.opening, e.lines)
	if e.slots = mentioned(e.slots, e.lines); e.loops {
		e.handOver(append(variables, e.slots...), results)
	}
	// A call starts with every variable zero, so the declarations need not run.
	lines := append([]string{"goto start"}, e.bases...)
	for _, s := range e.slots {
		lines = append(lines, fmt.Sprintf("var %s %s", s.name, e.typeName(s.rep)))
	}
	lines = tidy(slices.Concat(lines, []string{"start:"}, e.lines))
	code.Source = fmt.Sprintf("func F(%s) (%s) {\n%s\n}\n",
		strings.Join(in, ", "), strings.Join(out, ", "), strings.Join(lines, "\n"))
	if e.observe != nil {
		e.observe(code)
	}
	return code
}
