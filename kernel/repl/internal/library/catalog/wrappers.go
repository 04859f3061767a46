package catalog

import (
	"reflect"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/fast"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

// offsets says where a call's arguments and results lie in the caller's frame.
// The generator passes over a function that has more of either.
type offsets [6]uintptr

// wrappers holds generated functions, each of which knows many types of
// function. It returns the step that calls one, or nil if its type is new to it.
var wrappers []func(function any, in, out offsets) fast.Step

// Wrapper returns the shortcut by which a hot function calls a compiled one with
// no reflection. It goes by the function's type alone, so it serves whatever
// replaces a function too. A type that has no wrapper is called by reflection.
func Wrapper(function reflect.Value) vm.Shortcut {
	return func(u vm.Use) fast.Step {
		in, argsFit := offsetsOf(u.In, function.Type().In)
		out, resultsFit := offsetsOf(u.Out, function.Type().Out)
		for i := 0; argsFit && resultsFit && i < len(wrappers); i++ {
			if step := wrappers[i](function.Interface(), in, out); step != nil {
				return u.Watched(step)
			}
		}
		return nil
	}
}

// offsetsOf reports false unless the slots have exactly the function's types.
func offsetsOf(slots []fast.Slot, typeAt func(int) reflect.Type) (list offsets, ok bool) {
	for i, slot := range slots {
		if i == len(list) || slot.Type != typeAt(i) {
			return list, false
		}
		list[i] = slot.Offset
	}
	return list, true
}
