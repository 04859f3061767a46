// Package fast runs a lowered function as typed Go closures, once it has proved
// hot on yaegi. It reads the very text that yaegi is given (see package lower),
// so there is one compiler, and two ways to run what it writes.
//
// A call's variables lie unboxed in one struct, its frame, at offsets that are
// known in advance. Constants lie there too, so an operand is always an offset.
// Each statement becomes a closure over its offsets: v7 = p1 + v5, on ints, is
//
//	func(f *Frame) { *At[int](f, v7) = *At[int](f, p1) + *At[int](f, v5) }
//
// The frame is made by package reflect with the variables' own types, so the
// garbage collector knows its pointers. The steps here check nothing and cannot
// panic, since the lowering has already put a check before each that could.
// Calls and other ops are made into steps by the caller of [Translate].
//
// Many functions that return a closure are marked go:noinline. Where the compiler
// inlines such a function, it no longer inlines the calls within the closure.
package fast

import (
	"reflect"
	"strconv"
	"unsafe"
)

const word = unsafe.Sizeof(uintptr(0))

// maxReused is the size of the largest frame that is worth keeping for another call.
const maxReused = 16 << 10

// A Frame is the start of a call's memory. It is the first field of a header of
// the caller's choice, which the slots follow.
type Frame struct{ whole reflect.Value }

// A Step is one statement.
type Step func(*Frame)

// A Test is one condition.
type Test func(*Frame) bool

// At returns the address of the T at an offset in a frame.
func At[T any](f *Frame, offset uintptr) *T { return (*T)(unsafe.Add(unsafe.Pointer(f), offset)) }

// A Slot is the place of a variable or constant in a frame. It begins at a whole
// word, and no other slot shares its last word.
type Slot struct {
	Type   reflect.Type
	Offset uintptr
	field  int
}

// Value returns the variable itself, not a copy.
func (s Slot) Value(f *Frame) reflect.Value { return f.whole.Field(s.field) }

// A Layout gives out the slots of a frame.
type Layout struct {
	fields    []reflect.StructField
	size      uintptr
	constants map[Slot]reflect.Value
	pointers  []uintptr // the offsets of those in variables
}

// NewLayout returns a layout that starts with a header, a function's results and
// its parameters. So a caller can tell from the signature alone where those are.
func NewLayout(header reflect.Type, params, results []reflect.Type) (l *Layout, in, out []Slot) {
	l = &Layout{constants: map[Slot]reflect.Value{}}
	l.add(header)
	for _, t := range results {
		out = append(out, l.variable(t))
	}
	for _, t := range params {
		in = append(in, l.variable(t))
	}
	return l, in, out
}

func (l *Layout) add(t reflect.Type) Slot {
	alignment := max(word, uintptr(t.Align()))
	if gap := -l.size % alignment; gap != 0 {
		l.addField(reflect.ArrayOf(int(gap), reflect.TypeFor[byte]()))
	}
	return l.addField(t)
}

func (l *Layout) addField(t reflect.Type) Slot {
	slot := Slot{Type: t, Offset: l.size, field: len(l.fields)}
	l.fields = append(l.fields, reflect.StructField{Name: "F" + strconv.Itoa(slot.field), Type: t})
	l.size += t.Size()
	return slot
}

func (l *Layout) variable(t reflect.Type) Slot {
	slot := l.add(t)
	if l.size <= maxReused {
		l.pointers = appendPointers(l.pointers, t, slot.Offset)
	}
	return slot
}

// Constant returns a slot that always holds v.
func (l *Layout) Constant(v reflect.Value) Slot {
	if v.CanInt() { // The same few occur again and again.
		for slot, known := range l.constants {
			if slot.Type == v.Type() && known.Int() == v.Int() {
				return slot
			}
		}
	}
	slot := l.add(v.Type())
	l.constants[slot] = v
	return slot
}

// template returns a frame with its constants in place.
func (l *Layout) template() reflect.Value {
	l.add(reflect.TypeFor[uintptr]()) // so that an empty last slot still lies within the frame
	frame := reflect.New(reflect.StructOf(l.fields)).Elem()
	for slot, v := range l.constants {
		frame.Field(slot.field).Set(v)
	}
	return frame
}

// NewFrame returns a frame in which the header and every variable are zero.
func (p *Program) NewFrame() *Frame {
	whole := reflect.New(p.template.Type()).Elem()
	whole.Set(p.template)
	f := (*Frame)(whole.Addr().UnsafePointer())
	f.whole = whole
	return f
}

// Recycle readies a frame for another call, and reports whether it is worth
// keeping. Lowered code reads no variable before setting it, but for some that
// it never sets. So only pointers are cleared, lest they keep garbage alive.
func (p *Program) Recycle(f *Frame) bool {
	for _, offset := range p.pointers {
		*At[unsafe.Pointer](f, offset) = nil
	}
	return p.small
}
