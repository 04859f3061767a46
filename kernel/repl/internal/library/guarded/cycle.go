package guarded

import (
	"fmt"
	"reflect"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

// maxNesting is deeper than any value that was meant to be printed.
const maxNesting = 10000

// Render is display.Render for a cell's goroutine.
func Render(v any) display.Bundle {
	CheckFinite(v)
	return display.Render(v)
}

// CheckFinite fails the caller's task if a slice or map of interfaces contains
// itself, since fmt would print it until the stack overflowed. Boxes, which hold
// all other recursive values, guard themselves.
func CheckFinite(values ...any) {
	for _, v := range values {
		if endless(reflect.Indirect(reflect.ValueOf(v)), 0) {
			vm.Fail(fmt.Errorf("%w: the value contains itself", vm.ErrStackOverflow))
		}
	}
}

func endless(v reflect.Value, depth int) bool {
	switch {
	case depth > maxNesting:
		return true
	case !v.IsValid() || !holdsInterface(v.Type()):
		return false
	case v.Kind() == reflect.Interface:
		return endless(v.Elem(), depth)
	}
	for _, element := range v.Seq2() {
		if endless(element, depth+1) {
			return true
		}
	}
	return false
}

func holdsInterface(t reflect.Type) bool {
	for t.Kind() == reflect.Slice || t.Kind() == reflect.Array || t.Kind() == reflect.Map {
		t = t.Elem()
	}
	return t.Kind() == reflect.Interface
}
