package vm

import (
	"go/token"
	"reflect"
	"slices"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/fast"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
)

// An Op is a step of a lowered function that compiled code takes, by reflection.
// Every panic of lowered code comes from an op.
type Op func(frame *Frame, args []reflect.Value) []reflect.Value

// An Instruction is an op at one place in a function.
type Instruction struct {
	Op Op
	// Compute may stand in for an Op that has one result and needs no frame.
	Compute func(args []reflect.Value) reflect.Value
	// Borrows says that the op keeps no argument, so that it needs no copies of them.
	Borrows bool
	// Shortcut, if not nil, does the op's work in a hot function.
	Shortcut Shortcut

	Site     token.Pos // where its panics are reported
	Operands []Operand
	Results  []reflect.Type
}

// An Operand is an argument of an op. The text of a call lists only the variables.
type Operand struct {
	Type     reflect.Type
	Constant reflect.Value // invalid for a variable
}

// A Shortcut makes a step that does the usual case of an op without reflection,
// and leaves the rest, errors included, to Use.General. It may return nil. A
// result may have the slot of an operand, so the step must read before it writes.
type Shortcut func(Use) fast.Step

// A Use is an instruction in a hot function.
type Use struct {
	In, Out []fast.Slot
	General fast.Step // calls the op
	site    token.Pos
}

// Watched returns a step that may panic, block or call a cell's function, made
// ready for that as an op is.
//
//go:noinline
func (u Use) Watched(step fast.Step) fast.Step {
	site := u.site
	return func(slots *fast.Frame) {
		f := frameOf(slots)
		f.reach(site)
		step(slots)
		f.poll()
	}
}

// Padded reports whether yaegi takes a bool after these results of an op. It
// would make the variable that takes a lone func result unassignable.
func Padded(results []reflect.Type) bool {
	return len(results) == 1 && results[0].Kind() == reflect.Func
}

// symbol returns the op as a function for yaegi to call, with the frame first.
func (i *Instruction) symbol() reflect.Value {
	in, out := []reflect.Type{reflect.TypeFor[*Frame]()}, i.Results
	for _, operand := range i.Operands {
		if !operand.Constant.IsValid() {
			in = append(in, operand.Type)
		}
	}
	padded := Padded(out)
	if padded {
		out = append(slices.Clip(out), reflect.TypeFor[bool]())
	}
	return reflect.MakeFunc(reflect.FuncOf(in, out, false), func(args []reflect.Value) []reflect.Value {
		frame := (*Frame)(args[0].UnsafePointer())
		frame.site = i.Site
		var results []reflect.Value
		if args = i.withConstants(args[1:]); i.Compute != nil {
			results = []reflect.Value{i.Compute(args)}
		} else {
			results = i.Op(frame, args)
		}
		frame.poll() // What ends after an interrupt must change nothing.
		if padded {
			results = append(results[:1:1], reflect.ValueOf(false))
		}
		for k, result := range results {
			results[k] = rtype.Fit(result, out[k])
		}
		return results
	})
}

func (i *Instruction) withConstants(variables []reflect.Value) []reflect.Value {
	if len(variables) == len(i.Operands) {
		return variables
	}
	all := make([]reflect.Value, len(i.Operands))
	for k, operand := range i.Operands {
		if all[k] = operand.Constant; !all[k].IsValid() {
			all[k], variables = variables[0], variables[1:]
		}
	}
	return all
}

// step returns the op as a step of a hot function.
func (i *Instruction) step(layout *fast.Layout, variables, out []fast.Slot) fast.Step {
	use := Use{Out: out[:min(len(out), len(i.Results))], site: i.Site}
	for _, operand := range i.Operands {
		if operand.Constant.IsValid() {
			use.In = append(use.In, layout.Constant(operand.Constant))
		} else {
			use.In, variables = append(use.In, variables[0]), variables[1:]
		}
	}
	use.General = i.general(use.In, use.Out)
	if i.Shortcut != nil {
		if step := i.Shortcut(use); step != nil {
			return step
		}
	}
	return use.General
}

//go:noinline
func (i *Instruction) general(in, out []fast.Slot) fast.Step {
	return func(slots *fast.Frame) {
		f := frameOf(slots)
		f.reach(i.Site)
		var args []reflect.Value
		if i.Borrows {
			args = f.stack.lent[:0]
			for _, slot := range in {
				args = append(args, slot.Value(slots))
			}
			f.stack.lent = args
		} else {
			args = make([]reflect.Value, len(in))
			for k, slot := range in {
				args[k] = rtype.Detach(slot.Value(slots))
			}
		}
		var single [1]reflect.Value
		results := single[:]
		if i.Compute != nil {
			single[0] = i.Compute(args)
		} else {
			results = i.Op(f, args)
		}
		f.poll()
		for k, slot := range out {
			slot.Value(slots).Set(rtype.Fit(results[k], slot.Type))
		}
	}
}
