package lower

import (
	"fmt"
	"go/ast"
	"go/types"
	"reflect"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/box"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/shortcut"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

// A location is where a value is kept, with every check already made.
type location struct {
	typ     *rtype.Type
	text    string       // that yaegi can read and assign to
	stored  reflect.Type // the type of text, which in a recursive type is not typ's Rep
	pointer *value       // its address, if that is at hand
	address func() value // how to get its address, if & will not do
	plain   bool         // text is a variable
	mutable bool         // and that is the user's
	fresh   bool         // it was just allocated
}

// A place is a location whose operands have been evaluated. Calling it emits
// the checks that remain, which an assignment makes only as it stores.
type place func() location

func isLarge(t *rtype.Type) bool { return t.Rep().Size() > largeSize }

func settled(at location) place { return func() location { return at } }

// holding returns the location of a value that has no address.
func (f *function) holding(v value) location {
	v = f.variable(v)
	return location{typ: v.typ, text: v.name, stored: v.typ.Rep(), plain: true, mutable: v.mutable}
}

// pointee returns where a pointer that is not nil points.
func (f *function) pointee(p value) location {
	return location{typ: p.typ.Elem, text: "*" + f.text(p), stored: p.typ.Rep().Elem(), pointer: &p}
}

func (f *function) checkNotNil(v value) {
	if !v.isConstant() || v.constant.IsNil() {
		f.panicIf(f.text(v)+" == nil", box.ErrNilPointer)
	}
}

// through returns the place that a pointer points to.
func (f *function) through(p value) place {
	pos := f.pos
	return func() location {
		f.pos = pos
		f.checkNotNil(p)
		return f.pointee(p)
	}
}

// place evaluates the operands of e. If pin is set, assignments made before the
// place is used do not change which it is.
func (f *function) place(e ast.Expr, pin bool) place {
	keep := func(v value) value {
		if pin {
			return f.snapshot(v)
		}
		return v
	}
	if f.info.Types[e].Value != nil {
		return settled(f.holding(f.expr(e)))
	}
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		if v, ok := f.info.ObjectOf(e).(*types.Var); ok {
			if local := f.locals[v]; local != nil {
				return settled(f.locate(local))
			}
			f.at(e)
			return settled(f.locateGlobal(v))
		}
	case *ast.StarExpr:
		p := keep(f.expr(e.X))
		f.at(e)
		return f.through(p)
	case *ast.SelectorExpr:
		switch s := f.info.Selections[e]; {
		case s == nil:
			return f.place(e.Sel, pin)
		case s.Kind() == types.FieldVal:
			base := f.place(e.X, pin)
			f.at(e.Sel)
			return f.follow(base, f.typeOf(e.X), s.Index(), keep)
		}
	case *ast.IndexExpr:
		if t := f.typeOf(e.X); t.Is(reflect.Slice, reflect.Array, reflect.Pointer) {
			return f.elementPlace(e, t, pin, keep)
		}
	}
	return settled(f.holding(f.expr(e)))
}

// follow selects a path of fields from a place of type t, through any pointers.
//
// Go splits the assignment p.next.n, p = 1, nil into two phases. It first reads
// the pointers on the way, here p and p.next, and only when it comes to store
// does it check the last of them for nil. So a pointer on the path is loaded at
// once, which emits the checks of the place that holds it, and keep shields it
// from the assignments in between. A field emits nothing yet: it only wraps the
// place so far, to be selected when the caller asks for the location.
func (f *function) follow(base place, t *rtype.Type, path []int, keep func(value) value) place {
	for _, index := range path {
		if t.Kind == reflect.Pointer {
			pointer := keep(f.load(base()))
			base, t = f.through(pointer), t.Elem
		}
		record := base
		base = func() location { return f.field(record(), index) }
		t = t.Fields()[index].Type
	}
	return base
}

func (f *function) elementPlace(e *ast.IndexExpr, t *rtype.Type, pin bool, keep func(value) value) place {
	var base place
	switch t.Kind {
	case reflect.Array:
		base = f.place(e.X, pin)
	case reflect.Slice:
		base = settled(f.holding(keep(f.expr(e.X))))
	default:
		p := keep(f.expr(e.X))
		f.at(e)
		base = f.through(p)
	}
	index := keep(f.expr(e.Index))
	return func() location {
		sequence := base()
		f.atPos(e.Lbrack)
		return f.element(sequence, f.checkIndex(sequence, index))
	}
}

func (f *function) length(sequence location) value {
	if sequence.typ.Kind == reflect.Array {
		return f.integer(sequence.typ.Len)
	}
	return f.define(f.basic(reflect.Int), "len(%s)", sequence.text)
}

// checkIndex emits the check of an index, and returns it as an int.
func (f *function) checkIndex(sequence location, index value) value {
	i := f.convert(index, f.basic(reflect.Int))
	if i.isConstant() && sequence.typ.Kind == reflect.Array && int(i.constant.Int()) < sequence.typ.Len {
		return i
	}
	length := fmt.Sprintf("len(%s)", sequence.text)
	if sequence.typ.Kind == reflect.Array {
		i, length = f.variable(i), f.text(f.length(sequence))
	}
	outside := fmt.Sprintf("%s >= %s", f.text(i), length)
	if !i.isConstant() && !f.counters[i.name] {
		outside += fmt.Sprintf(" || %s < %s", i.name, f.text(f.integer(0)))
	}
	f.when(outside, func() {
		f.scoped(func() { f.do(effect(failIndex), nil, index, f.length(sequence)) })
	})
	return i
}

// failIndex takes an index and a length. It has the runtime word the panic.
func failIndex(args []reflect.Value) {
	if phantom := make([]struct{}, args[1].Int()); args[0].CanInt() {
		_ = phantom[args[0].Int()]
	} else {
		_ = phantom[args[0].Uint()]
	}
}

// element returns an element of an array, or of a slice in a variable.
func (f *function) element(sequence location, i value) location {
	at := location{typ: sequence.typ.Elem, stored: sequence.stored.Elem()}
	address := func() value {
		var base value
		if sequence.typ.Kind == reflect.Array {
			base = f.addressOf(sequence)
		} else {
			base = f.load(sequence)
		}
		return f.computeOr(shortcut.Element, at.typ.Pointer(), func(args []reflect.Value) reflect.Value {
			return reflect.Indirect(args[0]).Index(int(args[1].Int())).Addr()
		}, base, i)
	}
	if isLarge(at.typ) {
		return f.pointee(address())
	}
	base := sequence.text
	if p := sequence.pointer; p != nil && sequence.typ.Kind == reflect.Array {
		base, at.address = f.arrayBase(sequence.stored, *p), address // Yaegi will not take &base[i].
	}
	at.text = fmt.Sprintf("%s[%s]", base, f.text(i))
	return at
}

func (f *function) field(record location, index int) location {
	t, stored := record.typ.Fields()[index].Type, record.stored.Field(index)
	if isLarge(t) || !stored.IsExported() {
		return f.pointee(f.computeOr(shortcut.Field(index), t.Pointer(), func(args []reflect.Value) reflect.Value {
			return rtype.Fit(args[0].Elem().Field(index), t.Rep()).Addr()
		}, f.addressOf(record)))
	}
	base := record.text
	if record.pointer != nil {
		base = f.text(*record.pointer)
	}
	return location{typ: t, text: base + "." + stored.Name, stored: stored.Type}
}

func (f *function) load(at location) value {
	switch rep := at.typ.Rep(); {
	case at.plain:
		return value{typ: at.typ, name: at.text, mutable: at.mutable}
	case at.stored == rep:
		return f.define(at.typ, "%s", at.text)
	case at.stored.Kind() == reflect.UnsafePointer && rep.Kind() == reflect.Pointer:
		return f.define(at.typ, "%s(%s)", f.typeName(rep), at.text)
	}
	return f.define(at.typ, "*%s", f.retype(at, at.typ.Rep()))
}

// store assigns v, which is not used again.
func (f *function) store(at location, v value) {
	switch rep := at.typ.Rep(); {
	case at.plain:
		f.move(at.text, v)
	case at.stored == rep:
		f.emit("%s = %s", at.text, f.text(v))
	case at.stored.Kind() == reflect.UnsafePointer && rep.Kind() == reflect.Pointer:
		raw := f.scratch(at.stored)
		f.emit("%s = %s(%s)", raw, f.typeName(at.stored), f.variable(v).name)
		f.emit("%s = %s", at.text, raw)
	default:
		f.emit("*%s = %s", f.retype(at, rep), f.text(v))
	}
}

func (f *function) addressOf(at location) value {
	if at.address != nil {
		return at.address()
	}
	pointer := at.typ.Pointer()
	if at.pointer != nil && at.pointer.typ.Rep() == pointer.Rep() {
		p := *at.pointer
		p.typ = pointer
		return p
	}
	return value{typ: pointer, name: f.retype(at, pointer.Rep().Elem())}
}

// retype returns a variable with the address of a location, as a pointer to a
// type of the same layout.
func (f *function) retype(at location, rep reflect.Type) string {
	if at.address != nil {
		at = f.pointee(at.address())
	}
	address := f.scratch(reflect.PointerTo(at.stored))
	if at.pointer != nil {
		f.emit("%s = %s", address, f.text(*at.pointer))
	} else {
		f.emit("%s = &%s", address, at.text)
	}
	if at.stored == rep {
		return address
	}
	retyped := f.scratch(reflect.PointerTo(rep))
	f.emit("%s = %s(%s(%s))", retyped, f.typeName(reflect.PointerTo(rep)), f.typeName(rtype.Basics[reflect.UnsafePointer]), address)
	return retyped
}

// allocate returns a pointer to a new variable.
func (f *function) allocate(pointer *rtype.Type) value {
	rep := pointer.Rep().Elem()
	if !isLarge(pointer.Elem) {
		return f.define(pointer, "new(%s)", f.typeName(rep))
	}
	return f.compute(pointer, func([]reflect.Value) reflect.Value {
		vm.Reserve(1, rep.Size())
		return reflect.New(rep)
	})
}
