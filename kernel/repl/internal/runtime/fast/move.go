package fast

import (
	"reflect"
	"slices"
	"unsafe"
)

// maxByWords is the size of the largest value that is copied a word at a time.
const maxByWords = 512

// A SliceHeader is how a slice of any type lies in memory.
type SliceHeader struct {
	Data     unsafe.Pointer
	Len, Cap int
}

// appendPointers lists where a t at an offset has pointers. Those must be copied
// as pointers, for the garbage collector to notice, and nothing else may be.
func appendPointers(list []uintptr, t reflect.Type, offset uintptr) []uintptr {
	switch t.Kind() {
	case reflect.Pointer, reflect.UnsafePointer, reflect.Map, reflect.Chan, reflect.Func, reflect.String, reflect.Slice:
		return append(list, offset)
	case reflect.Interface:
		return append(list, offset, offset+word)
	case reflect.Struct:
		for field := range t.Fields() {
			list = appendPointers(list, field.Type, offset+field.Offset)
		}
	case reflect.Array:
		for i := range t.Len() {
			list = appendPointers(list, t.Elem(), offset+uintptr(i)*t.Elem().Size())
		}
	}
	return list
}

// A Transfer copies some words from one piece of memory to another.
type Transfer struct{ plain, pointers []offsets }

type offsets struct{ to, from uintptr }

// NewTransfer returns the transfer of slots from one frame to as many of
// another, or false if they are too large for one.
func NewTransfer(to, from []Slot) (transfer Transfer, ok bool) {
	for i, slot := range from {
		if slot.Type.Size() > maxByWords {
			return transfer, false
		}
		transfer.add(slot.Type, to[i].Offset, slot.Offset)
	}
	return transfer, true
}

func (t *Transfer) add(typ reflect.Type, to, from uintptr) {
	pointers := appendPointers(nil, typ, 0)
	for offset := uintptr(0); offset < typ.Size(); offset += word {
		if pair := (offsets{to + offset, from + offset}); slices.Contains(pointers, offset) {
			t.pointers = append(t.pointers, pair)
		} else {
			t.plain = append(t.plain, pair)
		}
	}
}

// Copy makes the transfer.
func (t *Transfer) Copy(to, from unsafe.Pointer) {
	for _, at := range t.plain {
		*(*uintptr)(unsafe.Add(to, at.to)) = *(*uintptr)(unsafe.Add(from, at.from))
	}
	for _, at := range t.pointers {
		*(*unsafe.Pointer)(unsafe.Add(to, at.to)) = *(*unsafe.Pointer)(unsafe.Add(from, at.from))
	}
}

// Copier returns a function that copies a value of type t.
//
//go:noinline
func Copier(t reflect.Type) func(to, from unsafe.Pointer) {
	size := t.Size()
	switch {
	case size > maxByWords:
		return func(to, from unsafe.Pointer) { reflect.NewAt(t, to).Elem().Set(reflect.NewAt(t, from).Elem()) }
	case uintptr(t.Align()) < word:
		return func(to, from unsafe.Pointer) {
			copy(unsafe.Slice((*byte)(to), size), unsafe.Slice((*byte)(from), size))
		}
	}
	transfer := new(Transfer)
	transfer.add(t, 0, 0)
	return func(to, from unsafe.Pointer) { transfer.Copy(to, from) }
}

// A place is where an operand is: a variable, or a part of one, or of what one
// points to. Its address is base + offset + index × stride, in which the base is
// the frame or the pointer in a slot. So p[i].F1 has the slice's pointer for its
// base, the size of an element for its stride, and the field's offset.
type place struct {
	typ               reflect.Type
	indirect, indexed bool
	pointer, index    uintptr // the offsets of their slots
	offset, stride    uintptr
}

func placeOf(s Slot) place { return place{typ: s.Type, offset: s.Offset} }

func (p *place) inFrame() bool { return !p.indirect && !p.indexed }

// element is address for a place that is indirect. If it has no index, its stride is 0.
func (p *place) element(f *Frame) unsafe.Pointer {
	return unsafe.Add(*At[unsafe.Pointer](f, p.pointer), p.offset+*At[uintptr](f, p.index)*p.stride)
}

func (p *place) address(f *Frame) unsafe.Pointer {
	base, offset := unsafe.Pointer(f), p.offset
	if p.indirect {
		base = *At[unsafe.Pointer](f, p.pointer)
	}
	if p.indexed {
		offset += *At[uintptr](f, p.index) * p.stride
	}
	return unsafe.Add(base, offset)
}

// A mover makes the steps that copy values of one layout.
type mover interface {
	withinFrame(to, from uintptr) Step
	guarded(g guard, to, from place) Step
}

// moverOf returns the mover for a type. The commonest layouts are copied as a
// compiled type that has the same one.
func moverOf(t reflect.Type) mover {
	if size := t.Size(); size <= 3*word {
		switch pointers := appendPointers(nil, t, 0); {
		case pointers == nil && size == 1:
			return moverAs[uint8]{}
		case pointers == nil && size == 4:
			return moverAs[uint32]{}
		case pointers == nil && size == 8:
			return moverAs[uint64]{}
		case pointers == nil && size == 16:
			return moverAs[struct{ a, b uint64 }]{}
		case pointers == nil && size == 24:
			return moverAs[struct{ a, b, c uint64 }]{}
		case len(pointers) == 1 && size == word:
			return moverAs[unsafe.Pointer]{}
		case len(pointers) == 2 && size == 2*word:
			return moverAs[struct{ a, b unsafe.Pointer }]{}
		case t.Kind() == reflect.String:
			return moverAs[string]{}
		case t.Kind() == reflect.Slice:
			return moverAs[SliceHeader]{}
		}
	}
	return &generalMover{Copier(t)}
}

type generalMover struct{ copier func(to, from unsafe.Pointer) }

func (m *generalMover) withinFrame(to, from uintptr) Step {
	return func(f *Frame) { m.copier(unsafe.Add(unsafe.Pointer(f), to), unsafe.Add(unsafe.Pointer(f), from)) }
}

//go:noinline
func (m *generalMover) guarded(g guard, to, from place) Step {
	return func(f *Frame) {
		if g.doubts(f) {
			g.check.Run(f, nil)
		}
		m.copier(to.address(f), from.address(f))
	}
}

type moverAs[T any] struct{}

//go:noinline
func (moverAs[T]) withinFrame(to, from uintptr) Step {
	return func(f *Frame) { *At[T](f, to) = *At[T](f, from) }
}

//go:noinline
func (moverAs[T]) guarded(g guard, to, from place) Step {
	m := &struct {
		guard
		to, from place
	}{g, to, from}
	switch {
	case to.inFrame() && from.indirect:
		return func(f *Frame) {
			if m.doubts(f) {
				m.check.Run(f, nil)
			}
			*At[T](f, m.to.offset) = *(*T)(m.from.element(f))
		}
	case from.inFrame() && to.indirect:
		return func(f *Frame) {
			if m.doubts(f) {
				m.check.Run(f, nil)
			}
			*(*T)(m.to.element(f)) = *At[T](f, m.from.offset)
		}
	}
	return func(f *Frame) {
		if m.doubts(f) {
			m.check.Run(f, nil)
		}
		*(*T)(m.to.address(f)) = *(*T)(m.from.address(f))
	}
}
