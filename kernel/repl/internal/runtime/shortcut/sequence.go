// Package shortcut holds the steps by which hot functions take their commonest
// ops without reflection. Each is a [vm.Shortcut]: it does the usual case, and
// leaves all others to the op itself, which package lower defines. So no error
// is worded here, and a case that is left out is only slower.
package shortcut

import (
	"reflect"
	"unicode/utf8"
	"unsafe"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/fast"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

// Element takes a slice or an array's address, and an index that has been
// checked. It gives the element's address.
func Element(u vm.Use) fast.Step {
	base, index, to := u.In[0].Offset, u.In[1].Offset, u.Out[0].Offset
	stride := u.Out[0].Type.Elem().Size()
	return func(f *fast.Frame) {
		offset := *fast.At[uintptr](f, index) * stride
		*fast.At[unsafe.Pointer](f, to) = unsafe.Add(*fast.At[unsafe.Pointer](f, base), offset)
	}
}

// Field returns the shortcut that takes a struct's address, and gives that of a field.
//
//go:noinline
func Field(index int) vm.Shortcut {
	return func(u vm.Use) fast.Step {
		base, to, offset := u.In[0].Offset, u.Out[0].Offset, u.In[0].Type.Elem().Field(index).Offset
		return func(f *fast.Frame) {
			*fast.At[unsafe.Pointer](f, to) = unsafe.Add(*fast.At[unsafe.Pointer](f, base), offset)
		}
	}
}

// Slice takes a string, a slice or an array's address, and one to three bounds.
func Slice(u vm.Use) fast.Step {
	base, bounds, to := u.In[0], u.In[1:], u.Out[0].Offset
	bound := func(f *fast.Frame, i, otherwise int) int {
		if i < len(bounds) {
			return *fast.At[int](f, bounds[i].Offset)
		}
		return otherwise
	}
	if base.Type.Kind() == reflect.String {
		return func(f *fast.Frame) {
			s := *fast.At[string](f, base.Offset)
			if low, high := bound(f, 0, 0), bound(f, 1, len(s)); 0 <= low && low <= high && high <= len(s) {
				*fast.At[string](f, to) = s[low:high]
			} else {
				u.General(f)
			}
		}
	}
	stride, array, length := u.Out[0].Type.Elem().Size(), base.Type.Kind() == reflect.Pointer, 0
	if array {
		length = base.Type.Elem().Len()
	}
	return func(f *fast.Frame) {
		s := fast.SliceHeader{Data: *fast.At[unsafe.Pointer](f, base.Offset), Len: length, Cap: length}
		if !array {
			s = *fast.At[fast.SliceHeader](f, base.Offset)
		}
		low, high, limit := bound(f, 0, 0), bound(f, 1, s.Len), bound(f, 2, s.Cap)
		if low < 0 || low > high || high > limit || limit > s.Cap {
			u.General(f)
			return
		}
		if low < limit { // Otherwise the pointer might be to whatever follows the array.
			s.Data = unsafe.Add(s.Data, uintptr(low)*stride)
		}
		*fast.At[fast.SliceHeader](f, to) = fast.SliceHeader{Data: s.Data, Len: high - low, Cap: limit - low}
	}
}

// tiny returns the most elements that a new slice may have without asking for room.
func tiny(slice reflect.Type) int { return vm.TinyAllocation / int(max(slice.Elem().Size(), 1)) }

// allocate sets a slot to a new slice of zeros, of a capacity above 0.
func allocate(f *fast.Frame, slot fast.Slot, length, capacity int) unsafe.Pointer {
	s := fast.At[fast.SliceHeader](f, slot.Offset)
	*s = fast.SliceHeader{}
	slot.Value(f).Grow(capacity) // reflect.MakeSlice would allocate a header too.
	s.Len, s.Cap = length, capacity
	return s.Data
}

// Make takes the length of a new slice, and perhaps its capacity.
func Make(u vm.Use) fast.Step {
	result, first, last := u.Out[0], u.In[0].Offset, u.In[len(u.In)-1].Offset
	if result.Type.Kind() != reflect.Slice {
		return nil
	}
	most := tiny(result.Type)
	return func(f *fast.Frame) {
		length, capacity := *fast.At[int](f, first), *fast.At[int](f, last)
		if 0 <= length && length <= capacity && 0 < capacity && capacity <= most {
			allocate(f, result, length, capacity)
		} else {
			u.General(f)
		}
	}
}

// storer returns a function that copies slots to consecutive elements.
//
//go:noinline
func storer(slice reflect.Type, elements []fast.Slot) func(f *fast.Frame, to unsafe.Pointer) {
	copier, stride := fast.Copier(slice.Elem()), slice.Elem().Size()
	return func(f *fast.Frame, to unsafe.Pointer) {
		for i := range elements {
			copier(unsafe.Add(to, uintptr(i)*stride), unsafe.Add(unsafe.Pointer(f), elements[i].Offset))
		}
	}
}

// Literal takes all the elements of a new slice.
func Literal(u vm.Use) fast.Step {
	result, n := u.Out[0], len(u.In)
	if n == 0 || n > tiny(result.Type) || overwritesOperand(u, u.In) {
		return nil
	}
	store := storer(result.Type, u.In)
	return func(f *fast.Frame) { store(f, allocate(f, result, n, n)) }
}

// overwritesOperand reports whether the result has the slot of one of the
// operands. That takes a type which is its own element.
func overwritesOperand(u vm.Use, operands []fast.Slot) bool {
	for _, operand := range operands {
		if operand.Offset == u.Out[0].Offset {
			return true
		}
	}
	return false
}

// Append takes a slice and the elements to add.
func Append(u vm.Use) fast.Step {
	from, result, added := u.In[0].Offset, u.Out[0], len(u.In)-1
	if added == 0 || overwritesOperand(u, u.In[1:]) {
		return nil
	}
	store, stride, most := storer(result.Type, u.In[1:]), result.Type.Elem().Size(), tiny(result.Type)
	return func(f *fast.Frame) {
		old, s := *fast.At[fast.SliceHeader](f, from), fast.At[fast.SliceHeader](f, result.Offset)
		switch need := old.Len + added; {
		case need <= old.Cap:
			*s = old
		case need <= most:
			*s = old
			result.Value(f).Grow(added)
		default:
			u.General(f)
			return
		}
		store(f, unsafe.Add(s.Data, uintptr(old.Len)*stride))
		s.Len += added
	}
}

// Text converts between a string and a character or a short slice of bytes.
func Text(u vm.Use) fast.Step {
	from, to := u.In[0].Offset, u.Out[0].Offset
	isBytes := func(t reflect.Type) bool { return t.Kind() == reflect.Slice && t.Elem().Kind() == reflect.Uint8 }
	switch source := u.In[0].Type; {
	case source.Kind() == reflect.Int32:
		return func(f *fast.Frame) { *fast.At[string](f, to) = string(*fast.At[rune](f, from)) }
	case source.Kind() == reflect.Uint8:
		return func(f *fast.Frame) { *fast.At[string](f, to) = string(rune(*fast.At[byte](f, from))) }
	case isBytes(source):
		return func(f *fast.Frame) { *fast.At[string](f, to) = string(*fast.At[[]byte](f, from)) }
	case isBytes(u.Out[0].Type):
		return func(f *fast.Frame) {
			if s := *fast.At[string](f, from); len(s) <= vm.TinyAllocation {
				*fast.At[[]byte](f, to) = []byte(s)
			} else {
				u.General(f)
			}
		}
	}
	return nil
}

// Decode takes a string and an index, and gives the character there and its width.
func Decode(u vm.Use) fast.Step {
	text, index, character, width := u.In[0].Offset, u.In[1].Offset, u.Out[0].Offset, u.Out[1].Offset
	return func(f *fast.Frame) {
		rest := (*fast.At[string](f, text))[*fast.At[int](f, index):]
		*fast.At[rune](f, character), *fast.At[int](f, width) = utf8.DecodeRuneInString(rest)
	}
}

// Copy is the built-in function copy.
func Copy(u vm.Use) fast.Step {
	return func(f *fast.Frame) {
		n := reflect.Copy(u.In[0].Value(f), u.In[1].Value(f))
		*fast.At[int](f, u.Out[0].Offset) = n
	}
}
