package fast

import (
	"cmp"
	"go/token"
	"reflect"
	"unsafe"
)

type (
	integer interface {
		int | int8 | int16 | int32 | int64 | uint | uint8 | uint16 | uint32 | uint64 | uintptr
	}
	realNumber    interface{ integer | float32 | float64 }
	complexNumber interface{ complex64 | complex128 }
)

// operators makes the steps for one kind of value. Each function takes the
// offsets of its result and operands, and returns nil for an operator it lacks.
type operators struct {
	unary   func(op token.Token, to, x uintptr) Step
	binary  func(op token.Token, to, x, y uintptr) Step
	compare func(op token.Token, x, y uintptr) Test
	convert func(kind reflect.Kind, to, x uintptr) Step
}

var operatorsOf = map[reflect.Kind]operators{
	reflect.Int: integers[int](), reflect.Uint: integers[uint](), reflect.Uintptr: integers[uintptr](),
	reflect.Int8: integers[int8](), reflect.Uint8: integers[uint8](),
	reflect.Int16: integers[int16](), reflect.Uint16: integers[uint16](),
	reflect.Int32: integers[int32](), reflect.Uint32: integers[uint32](),
	reflect.Int64: integers[int64](), reflect.Uint64: integers[uint64](),
	reflect.Float32: floats[float32](), reflect.Complex64: complexes[complex64](),
	reflect.Float64: floats[float64](), reflect.Complex128: complexes[complex128](),

	reflect.String:        {binary: concatenation, compare: order[string]},
	reflect.Bool:          {compare: equality[bool]},
	reflect.Pointer:       {compare: equality[unsafe.Pointer]},
	reflect.UnsafePointer: {compare: equality[unsafe.Pointer]},
	reflect.Chan:          {compare: equality[unsafe.Pointer]},
}

func integers[T integer]() operators {
	return operators{complement[T], integerArithmetic[T], order[T], conversion[T]}
}

func floats[T float32 | float64]() operators {
	return operators{negation[T], arithmetic[T], order[T], conversion[T]}
}

func complexes[T complexNumber]() operators {
	return operators{negation[T], arithmetic[T], equality[T], complexConversion[T]}
}

//go:noinline
func negation[T realNumber | complexNumber](_ token.Token, to, x uintptr) Step {
	return func(f *Frame) { *At[T](f, to) = -*At[T](f, x) }
}

//go:noinline
func complement[T integer](op token.Token, to, x uintptr) Step {
	if op == token.XOR {
		return func(f *Frame) { *At[T](f, to) = ^*At[T](f, x) }
	}
	return negation[T](op, to, x)
}

//go:noinline
func concatenation(_ token.Token, to, x, y uintptr) Step {
	return func(f *Frame) { *At[string](f, to) = *At[string](f, x) + *At[string](f, y) }
}

//go:noinline
func arithmetic[T realNumber | complexNumber](op token.Token, to, x, y uintptr) Step {
	switch op {
	case token.ADD:
		return func(f *Frame) { *At[T](f, to) = *At[T](f, x) + *At[T](f, y) }
	case token.SUB:
		return func(f *Frame) { *At[T](f, to) = *At[T](f, x) - *At[T](f, y) }
	case token.MUL:
		return func(f *Frame) { *At[T](f, to) = *At[T](f, x) * *At[T](f, y) }
	case token.QUO:
		return func(f *Frame) { *At[T](f, to) = *At[T](f, x) / *At[T](f, y) }
	}
	return nil
}

//go:noinline
func integerArithmetic[T integer](op token.Token, to, x, y uintptr) Step {
	switch op {
	case token.REM:
		return func(f *Frame) { *At[T](f, to) = *At[T](f, x) % *At[T](f, y) }
	case token.AND:
		return func(f *Frame) { *At[T](f, to) = *At[T](f, x) & *At[T](f, y) }
	case token.OR:
		return func(f *Frame) { *At[T](f, to) = *At[T](f, x) | *At[T](f, y) }
	case token.XOR:
		return func(f *Frame) { *At[T](f, to) = *At[T](f, x) ^ *At[T](f, y) }
	case token.AND_NOT:
		return func(f *Frame) { *At[T](f, to) = *At[T](f, x) &^ *At[T](f, y) }
	case token.SHL: // The lowering makes every count a uint64.
		return func(f *Frame) { *At[T](f, to) = *At[T](f, x) << *At[uint64](f, y) }
	case token.SHR:
		return func(f *Frame) { *At[T](f, to) = *At[T](f, x) >> *At[uint64](f, y) }
	}
	return arithmetic[T](op, to, x, y)
}

//go:noinline
func equality[T comparable](op token.Token, x, y uintptr) Test {
	switch op {
	case token.EQL:
		return func(f *Frame) bool { return *At[T](f, x) == *At[T](f, y) }
	case token.NEQ:
		return func(f *Frame) bool { return *At[T](f, x) != *At[T](f, y) }
	}
	return nil
}

//go:noinline
func order[T cmp.Ordered](op token.Token, x, y uintptr) Test {
	switch op {
	case token.LSS:
		return func(f *Frame) bool { return *At[T](f, x) < *At[T](f, y) }
	case token.LEQ:
		return func(f *Frame) bool { return *At[T](f, x) <= *At[T](f, y) }
	case token.GTR:
		return order[T](token.LSS, y, x)
	case token.GEQ:
		return order[T](token.LEQ, y, x)
	}
	return equality[T](op, x, y)
}

func conversion[From realNumber](kind reflect.Kind, to, x uintptr) Step {
	return [...]func(to, x uintptr) Step{
		reflect.Int: convert[From, int], reflect.Uint: convert[From, uint], reflect.Uintptr: convert[From, uintptr],
		reflect.Int8: convert[From, int8], reflect.Uint8: convert[From, uint8],
		reflect.Int16: convert[From, int16], reflect.Uint16: convert[From, uint16],
		reflect.Int32: convert[From, int32], reflect.Uint32: convert[From, uint32],
		reflect.Int64: convert[From, int64], reflect.Uint64: convert[From, uint64],
		reflect.Float32: convert[From, float32], reflect.Float64: convert[From, float64],
	}[kind](to, x)
}

func convert[From, To realNumber](to, x uintptr) Step {
	return func(f *Frame) { *At[To](f, to) = To(*At[From](f, x)) }
}

func complexConversion[From complexNumber](kind reflect.Kind, to, x uintptr) Step {
	if kind == reflect.Complex64 {
		return func(f *Frame) { *At[complex64](f, to) = complex64(*At[From](f, x)) }
	}
	return func(f *Frame) { *At[complex128](f, to) = complex128(*At[From](f, x)) }
}

// Equal returns the tests, one for each field and element, that all hold when
// two small structs or arrays are equal. It reports false for a type that holds
// an interface, since comparing that may panic.
func Equal(t reflect.Type, x, y uintptr) (tests []Test, ok bool) {
	add := func(part reflect.Type, offset uintptr) {
		more, fits := Equal(part, x+offset, y+offset)
		tests, ok = append(tests, more...), ok && fits
	}
	switch ok = t.Size() <= maxByWords; {
	case !ok || t.Kind() == reflect.Interface:
		return nil, false
	case t.Kind() == reflect.Struct:
		for field := range t.Fields() {
			if field.Name != "_" {
				add(field.Type, field.Offset)
			}
		}
	case t.Kind() == reflect.Array:
		for offset := uintptr(0); offset < t.Size(); offset += t.Elem().Size() {
			add(t.Elem(), offset)
		}
	default:
		tests = []Test{operatorsOf[t.Kind()].compare(token.EQL, x, y)}
	}
	return tests, ok
}
