package lower

import (
	"fmt"
	"go/token"
	"reflect"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/fast"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

// do emits an op, and returns its results. The op may keep its arguments.
func (e *emitter) do(op vm.Op, results []*rtype.Type, operands ...value) []value {
	return e.perform(vm.Instruction{Op: op}, results, operands...)
}

// compute emits an op that has one result, needs no frame, and keeps no argument.
func (e *emitter) compute(result *rtype.Type, op func(args []reflect.Value) reflect.Value, operands ...value) value {
	return e.computeOr(nil, result, op, operands...)
}

// computeOr is compute, with a shortcut for when the function is hot.
func (e *emitter) computeOr(
	shortcut vm.Shortcut, result *rtype.Type, op func(args []reflect.Value) reflect.Value, operands ...value,
) value {
	instruction := vm.Instruction{Compute: op, Borrows: true, Shortcut: shortcut}
	return e.perform(instruction, []*rtype.Type{result}, operands...)[0]
}

// effect returns an op that has no result and needs no frame.
func effect(op func(args []reflect.Value)) vm.Op {
	return func(_ *vm.Frame, args []reflect.Value) []reflect.Value {
		op(args)
		return nil
	}
}

// perform emits an instruction, of which it fills in the site and the types.
func (e *emitter) perform(instruction vm.Instruction, results []*rtype.Type, operands ...value) []value {
	args := []string{fast.FrameName}
	for _, v := range operands {
		instruction.Operands = append(instruction.Operands, vm.Operand{Type: v.typ.Rep(), Constant: v.constant})
		if !v.isConstant() {
			args = append(args, v.name)
		}
	}
	if len(args)+len(results) > maxOperands+2 {
		e.refuse("a function that uses more than %d variables of the functions around it", maxOperands)
	}
	instruction.Results = rtype.Reps(results)
	call := fmt.Sprintf("%s(%s)", e.addOp(e.newName("Op"), instruction), strings.Join(args, ", "))
	taken := results
	if vm.Padded(instruction.Results) {
		taken = append(slices.Clip(results), e.basic(reflect.Bool))
	}
	switch len(taken) {
	case 0:
		e.emit("%s", call)
		return nil
	case 1:
		return []value{e.define(results[0], "%s", call)}
	}
	values, names := make([]value, len(taken)), make([]string, len(taken))
	for i, t := range taken {
		values[i] = e.temp(t)
		names[i] = values[i].name
	}
	e.emit("%s = %s", strings.Join(names, ", "), call)
	return values[:len(results)]
}

func (e *emitter) addOp(name string, instruction vm.Instruction) string {
	if instruction.Site = e.pos; e.untraced {
		instruction.Site = token.NoPos
	}
	e.ops[name] = &instruction
	return name
}

// panicIf emits a check.
func (e *emitter) panicIf(condition string, failure error) {
	e.when(condition, func() { e.do(effect(func([]reflect.Value) { panic(failure) }), nil) })
}

// checkpoint emits the point, in each turn of a loop, at which an interrupt
// takes effect and a call that has proved hot leaves yaegi.
func (e *emitter) checkpoint() {
	e.loops = true
	name := e.newName("Op")
	e.when(fmt.Sprintf("%s(%s) != nil", e.typeName(reflect.TypeFor[vm.Checking]()), fast.FrameName), func() {
		e.when(fmt.Sprintf("%s(%s)", e.addOp(name, vm.Checkpoint(name)), fast.FrameName), func() {
			e.emit("goto %s", fast.HandoverLabel)
		})
	})
}

// handOver emits the end of a function that has checkpoints. It gives the
// machine every variable, and returns results that no one reads.
func (e *emitter) handOver(variables []slot, results []*rtype.Type) {
	e.emit("%s:", fast.HandoverLabel)
	for chunk := range slices.Chunk(variables, maxOperands) {
		instruction, args := vm.Instruction{Op: vm.Handover}, []string{fast.FrameName}
		for _, v := range chunk {
			instruction.Operands, args = append(instruction.Operands, vm.Operand{Type: v.rep}), append(args, v.name)
		}
		e.emit("%s(%s)", e.addOp(e.newName("Op"), instruction), strings.Join(args, ", "))
	}
	zeros := make([]value, len(results))
	for i, t := range results {
		zeros[i] = e.zero(t)
	}
	e.leave(zeros...)
}
