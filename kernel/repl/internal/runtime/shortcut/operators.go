package shortcut

import (
	"reflect"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/fast"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

// Equal returns the shortcut for == on structs and arrays, or for != if wanted is false.
//
//go:noinline
func Equal(wanted bool) vm.Shortcut {
	return func(u vm.Use) fast.Step {
		tests, ok := fast.Equal(u.In[0].Type, u.In[0].Offset, u.In[1].Offset)
		if !ok {
			return nil
		}
		to := u.Out[0].Offset
		return func(f *fast.Frame) {
			equal := true
			for i := 0; equal && i < len(tests); i++ {
				equal = tests[i](f)
			}
			*fast.At[bool](f, to) = equal == wanted
		}
	}
}

// Extreme returns the shortcut for min of two floats if least is set, and otherwise for max.
//
//go:noinline
func Extreme(least bool) vm.Shortcut {
	return func(u vm.Use) fast.Step {
		x, y, to := u.In[0].Offset, u.In[1].Offset, u.Out[0].Offset
		switch {
		case u.Out[0].Type.Kind() != reflect.Float64:
			return nil
		case least:
			return func(f *fast.Frame) {
				*fast.At[float64](f, to) = min(*fast.At[float64](f, x), *fast.At[float64](f, y))
			}
		}
		return func(f *fast.Frame) { *fast.At[float64](f, to) = max(*fast.At[float64](f, x), *fast.At[float64](f, y)) }
	}
}

// Complex returns the shortcut for the built-in function real, imag or complex.
//
//go:noinline
func Complex(name string) vm.Shortcut {
	return func(u vm.Use) fast.Step {
		x, y, to := u.In[0].Offset, u.In[len(u.In)-1].Offset, u.Out[0].Offset
		switch kind := u.Out[0].Type.Kind(); {
		case kind == reflect.Float64 && name == "real":
			return func(f *fast.Frame) { *fast.At[float64](f, to) = real(*fast.At[complex128](f, x)) }
		case kind == reflect.Float64:
			return func(f *fast.Frame) { *fast.At[float64](f, to) = imag(*fast.At[complex128](f, x)) }
		case kind == reflect.Complex128:
			return func(f *fast.Frame) {
				*fast.At[complex128](f, to) = complex(*fast.At[float64](f, x), *fast.At[float64](f, y))
			}
		}
		return nil
	}
}
