package rtype

import (
	"reflect"
	"unsafe"
)

// A Caller is a function. Arguments and results are in their types'
// representations, and variadic arguments come as one slice.
type Caller interface {
	Call(args []reflect.Value) []reflect.Value
}

// Compiled is a func value as a Caller. Its results may need [Fit].
type Compiled struct{ Func reflect.Value }

// Call calls the function.
func (c Compiled) Call(args []reflect.Value) []reflect.Value {
	signature := c.Func.Type()
	for i, arg := range args {
		args[i] = Fit(arg, signature.In(i))
	}
	if body := bodyOf(c.Func); body != nil {
		return body(args)
	}
	if signature.IsVariadic() {
		return c.Func.CallSlice(args)
	}
	return c.Func.Call(args)
}

// Direct returns the quickest way to call a function that is not variadic, with
// arguments of exactly its parameters' types.
func Direct(function reflect.Value) func([]reflect.Value) []reflect.Value {
	if body := bodyOf(function); body != nil {
		return body
	}
	return function.Call
}

// made mirrors the closure behind a func value from reflect.MakeFunc, which is
// what yaegi and the lowering produce. To call one by reflection is to pack the
// arguments into registers only for it to unpack them, at a third of the time
// and of the stack that a call in a cell takes.
type made struct {
	code uintptr
	_    [4]uintptr
	body func([]reflect.Value) []reflect.Value
}

// madeCode is the code of all such values, or 0 if this Go lays them out
// otherwise. Then every call takes the long way.
var madeCode = func() uintptr {
	body := func([]reflect.Value) []reflect.Value { return nil }
	probe := closureOf(reflect.MakeFunc(reflect.TypeFor[func()](), body))
	if *(*uintptr)(unsafe.Pointer(&probe.body)) != *(*uintptr)(unsafe.Pointer(&body)) {
		return 0
	}
	return probe.code
}()

func closureOf(function reflect.Value) *made {
	held := function.Interface() // An interface holds a func value in its second word.
	return (*made)((*[2]unsafe.Pointer)(unsafe.Pointer(&held))[1])
}

func bodyOf(function reflect.Value) func([]reflect.Value) []reflect.Value {
	if madeCode == 0 || function.Pointer() != madeCode {
		return nil
	}
	return closureOf(function).body
}

// Made reports whether a func value comes from reflect.MakeFunc.
func (c Compiled) Made() bool { return bodyOf(c.Func) != nil }

// BodyAt takes the word of a func value that is not nil. It returns the body
// that was given to reflect.MakeFunc, or nil if the value is not from there.
func BodyAt(function unsafe.Pointer) func([]reflect.Value) []reflect.Value {
	if *(*uintptr)(function) != madeCode {
		return nil
	}
	return (*made)(function).body
}
