package box

import (
	"cmp"
	"reflect"
	"unsafe"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

// Equal is == on interfaces, with Go's panic for a type that has no ==.
func Equal(x, y any) bool {
	if a, ok := x.(Box); ok {
		if b, ok := y.(Box); ok && a.Type == b.Type && !reflect.TypeOf(a.Data).Comparable() {
			panic(RuntimeError("runtime error: comparing uncomparable type " + a.Type.String()))
		}
	}
	return x == y
}

// CheckKey panics as a map does when given a key of a type that has no ==.
func CheckKey(key any) {
	if b, ok := key.(Box); ok && !reflect.TypeOf(b.Data).Comparable() {
		panic(RuntimeError("runtime error: hash of unhashable type " + b.Type.String()))
	}
	_ = map[any]bool{nil: true}[key]
}

// DeepEqual is reflect.DeepEqual for values that may be, or hold, boxes.
func DeepEqual(table *rtype.Table, x, y any) bool {
	return deepComparison{}.equal(table.Of(reflect.TypeFor[any]()), reflect.ValueOf(&x).Elem(), reflect.ValueOf(&y).Elem())
}

// A deepComparison remembers the references under way, to end cycles.
type deepComparison map[visit]bool

type visit struct {
	typ    *rtype.Type
	x, y   unsafe.Pointer
	length int
}

func (seen deepComparison) equal(t *rtype.Type, x, y reflect.Value) bool {
	if t.Is(reflect.Pointer, reflect.Slice, reflect.Map) {
		here := visit{typ: t, x: x.UnsafePointer(), y: y.UnsafePointer()}
		if t.Kind == reflect.Map {
			defer vm.HoldMap(x, vm.Read)()
			defer vm.HoldMap(y, vm.Read)()
		}
		if t.Kind != reflect.Pointer {
			if here.length = x.Len(); here.length != y.Len() {
				return false
			}
		}
		if x.IsNil() || y.IsNil() || here.x == here.y || seen[here] {
			return x.IsNil() == y.IsNil()
		}
		seen[here] = true
	}
	switch t.Kind {
	case reflect.Interface:
		a, u := Open(t.Table(), x.Interface())
		b, v := Open(t.Table(), y.Interface())
		return a == b && (a == nil || seen.equal(a, u, v))
	case reflect.Pointer:
		return seen.equal(t.Elem, t.Deref(x), t.Deref(y))
	case reflect.Func:
		return x.IsNil() && y.IsNil()
	case reflect.Slice, reflect.Array:
		for i := range x.Len() {
			if !seen.equal(t.Elem, t.Index(x, i), t.Index(y, i)) {
				return false
			}
		}
	case reflect.Struct:
		x, y = rtype.Addressable(x), rtype.Addressable(y)
		for i, f := range t.Fields() {
			if !seen.equal(f.Type, t.Field(x, i), t.Field(y, i)) {
				return false
			}
		}
	case reflect.Map:
		for key, u := range x.Seq2() {
			v := y.MapIndex(key)
			if !v.IsValid() || !seen.equal(t.Elem, rtype.Fit(u, t.Elem.Rep()), rtype.Fit(v, t.Elem.Rep())) {
				return false
			}
		}
	default:
		return x.Equal(y)
	}
	return true
}

// order compares map keys of type t as fmt does to sort them.
func order(t *rtype.Type, x, y reflect.Value) int {
	switch {
	case t.Signed():
		return cmp.Compare(x.Int(), y.Int())
	case t.Unsigned():
		return cmp.Compare(x.Uint(), y.Uint())
	}
	switch t.Kind {
	case reflect.String:
		return cmp.Compare(x.String(), y.String())
	case reflect.Float32, reflect.Float64:
		return cmp.Compare(x.Float(), y.Float())
	case reflect.Complex64, reflect.Complex128:
		a, b := x.Complex(), y.Complex()
		return cmp.Or(cmp.Compare(real(a), real(b)), cmp.Compare(imag(a), imag(b)))
	case reflect.Bool:
		return falseFirst(x.Bool(), y.Bool())
	case reflect.Struct:
		for i, f := range t.Fields() {
			if c := order(f.Type, t.Field(x, i), t.Field(y, i)); c != 0 {
				return c
			}
		}
		return 0
	case reflect.Array:
		for i := range t.Len {
			if c := order(t.Elem, t.Index(x, i), t.Index(y, i)); c != 0 {
				return c
			}
		}
		return 0
	case reflect.Interface:
		a, u := Open(t.Table(), x.Interface())
		b, v := Open(t.Table(), y.Interface())
		switch {
		case a == nil || b == nil:
			return falseFirst(a != nil, b != nil)
		case a != b: // Go's order of types is that of their addresses.
			return cmp.Compare(a.String(), b.String())
		}
		return order(a, u, v)
	}
	return cmp.Compare(x.Pointer(), y.Pointer())
}

func falseFirst(a, b bool) int {
	switch {
	case a == b:
		return 0
	case b:
		return -1
	}
	return 1
}
