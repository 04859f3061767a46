package fast

import (
	"fmt"
	"go/ast"
	"go/token"
	"reflect"
	"unsafe"
)

func isName(e ast.Expr, name string) bool {
	id, ok := e.(*ast.Ident)
	return ok && id.Name == name
}

func (t *translator) typ(e ast.Expr) reflect.Type {
	if pointer, ok := e.(*ast.StarExpr); ok {
		return reflect.PointerTo(t.typ(pointer.X))
	}
	return t.Symbols[e.(*ast.Ident).Name].Type().Elem()
}

// slot returns a variable or constant, which takes room only once it is used.
func (t *translator) slot(e ast.Expr) Slot {
	name := e.(*ast.Ident).Name
	if _, ok := t.slots[name]; !ok {
		if typ, variable := t.declared[name]; name == t.returned && typ == t.program.Out[0].Type {
			t.slots[name] = t.program.Out[0]
		} else if variable {
			t.slots[name] = t.layout.variable(typ)
		} else {
			t.slots[name] = t.layout.Constant(t.Symbols[name])
		}
	}
	return t.slots[name]
}

func (t *translator) operands(list []ast.Expr) []Slot {
	slots := make([]Slot, len(list))
	for i, e := range list {
		slots[i] = t.slot(e)
	}
	return slots
}

// place finds a variable, or a path of fields, elements and pointers from one.
func (t *translator) place(e ast.Expr) place {
	switch e := e.(type) {
	case *ast.StarExpr:
		return t.pointee(e.X)
	case *ast.SelectorExpr:
		p := t.container(e.X)
		field, _ := p.typ.FieldByName(e.Sel.Name)
		p.typ, p.offset = field.Type, p.offset+field.Offset
		return p
	case *ast.IndexExpr:
		p := t.container(e.X)
		if p.indexed { // A place has one index, so the address thus far goes in a slot.
			p = place{typ: p.typ, indirect: true, pointer: t.addressIn(t.layout.variable(reflect.PointerTo(p.typ)), p)}
		}
		p.typ = p.typ.Elem()
		p.indexed, p.index, p.stride = true, t.slot(e.Index).Offset, p.typ.Size()
		return p
	}
	return placeOf(t.slot(e))
}

// container finds the memory in which e has its fields or elements.
func (t *translator) container(e ast.Expr) place {
	p := t.place(e)
	switch p.typ.Kind() {
	case reflect.Pointer:
		return t.pointee(e)
	case reflect.String: // Both begin with the address of their elements.
		return place{typ: reflect.TypeFor[[]byte](), indirect: true, pointer: t.slot(e).Offset}
	case reflect.Slice:
		return place{typ: p.typ, indirect: true, pointer: t.slot(e).Offset}
	}
	return p
}

func (t *translator) pointee(e ast.Expr) place {
	pointer := t.slot(e)
	return place{typ: pointer.Type.Elem(), indirect: true, pointer: pointer.Offset}
}

// addressIn emits the step slot = &p, and returns the slot's offset.
//
//go:noinline
func (t *translator) addressIn(slot Slot, p place) uintptr {
	to := slot.Offset
	t.emit(func(f *Frame) { *At[unsafe.Pointer](f, to) = p.address(f) })
	return to
}

func (t *translator) assign(left []ast.Expr, right ast.Expr) {
	switch e := right.(type) {
	case *ast.CallExpr:
		if isName(e.Args[0], FrameName) {
			t.op(e, left)
		} else {
			t.builtin(t.slot(left[0]), e.Fun, e.Args[0])
		}
	case *ast.UnaryExpr:
		switch to := t.slot(left[0]); e.Op {
		case token.AND:
			t.addressIn(to, t.place(e.X))
		case token.NOT:
			t.emit(record(to.Offset, t.test(e)))
		default:
			t.emit(operatorsOf[to.Type.Kind()].unary(e.Op, to.Offset, t.slot(e.X).Offset))
		}
	case *ast.BinaryExpr:
		if to := t.slot(left[0]); to.Type.Kind() == reflect.Bool {
			t.emit(record(to.Offset, t.test(e)))
		} else {
			t.arithmetic(to, e.Op, t.slot(e.X).Offset, t.slot(e.Y).Offset)
		}
	default:
		to, from := t.place(left[0]), t.place(right)
		if to.typ.Kind() == reflect.Interface && from.typ != to.typ {
			held, value := t.slot(left[0]), t.slot(right)
			t.emit(func(f *Frame) { *At[any](f, held.Offset) = value.Value(f).Interface() })
			return
		}
		if to.typ != from.typ && !to.typ.ConvertibleTo(from.typ) {
			panic(fmt.Sprintf("an assignment of %v to %v", from.typ, to.typ))
		}
		t.move(to, from)
	}
}

//go:noinline
func record(to uintptr, test Test) Step { return func(f *Frame) { *At[bool](f, to) = test(f) } }

// builtin emits result = function(arg), for new, len, cap or a conversion.
func (t *translator) builtin(result Slot, function, arg ast.Expr) {
	to := result.Offset
	switch kind := result.Type.Kind(); {
	case isName(function, "new"):
		typ := t.typ(arg)
		t.emit(func(f *Frame) { *At[unsafe.Pointer](f, to) = reflect.New(typ).UnsafePointer() })
	case isName(function, "len") || isName(function, "cap"):
		t.emit(measure(result, t.slot(arg), isName(function, "cap")))
	case kind == reflect.Pointer || kind == reflect.UnsafePointer:
		if inner, ok := arg.(*ast.CallExpr); ok { // by way of unsafe.Pointer
			arg = inner.Args[0]
		}
		t.move(placeOf(result), t.place(arg))
	default:
		x := t.slot(arg)
		t.emit(operatorsOf[x.Type.Kind()].convert(kind, to, x.Offset))
	}
}

// lengthAt is the offset of the length within a slice or a string.
const lengthAt = unsafe.Offsetof(SliceHeader{}.Len)

func measure(result, x Slot, capacity bool) Step {
	to, from := result.Offset, x.Offset
	switch kind := x.Type.Kind(); {
	case kind == reflect.Slice && capacity:
		return func(f *Frame) { *At[int](f, to) = At[SliceHeader](f, from).Cap }
	case kind == reflect.Slice || kind == reflect.String:
		return func(f *Frame) { *At[int](f, to) = *At[int](f, from+lengthAt) }
	case capacity:
		return func(f *Frame) { *At[int](f, to) = x.Value(f).Cap() }
	}
	return func(f *Frame) { *At[int](f, to) = x.Value(f).Len() }
}

// compared returns an operand of a comparison: a slot, or the length of a slice or string.
func (t *translator) compared(e ast.Expr) place {
	if length, ok := e.(*ast.CallExpr); ok {
		return place{typ: reflect.TypeFor[int](), offset: t.slot(length.Args[0]).Offset + lengthAt}
	}
	return placeOf(t.slot(e))
}

func (t *translator) test(e ast.Expr) Test {
	switch e := e.(type) {
	case *ast.UnaryExpr:
		x := t.slot(e.X).Offset
		return func(f *Frame) bool { return !*At[bool](f, x) }
	case *ast.BinaryExpr:
		if e.Op == token.LOR {
			either, or := t.test(e.X), t.test(e.Y)
			return func(f *Frame) bool { return either(f) || or(f) }
		}
		x := t.compared(e.X)
		if isName(e.Y, "nil") {
			return equality[uintptr](e.Op, x.offset, t.number(0))
		}
		return operatorsOf[x.typ.Kind()].compare(e.Op, x.offset, t.compared(e.Y).offset)
	}
	x := t.slot(e).Offset
	return func(f *Frame) bool { return *At[bool](f, x) }
}
