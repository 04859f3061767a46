package rtype

import (
	"reflect"
	"slices"
	"strconv"
	"unsafe"
)

// opaque holds, for each kind of reference, a type of the same layout that says
// nothing of what it refers to. It stands where a type would contain itself.
var opaque = map[reflect.Kind]reflect.Type{
	reflect.Pointer: reflect.TypeFor[unsafe.Pointer](),
	reflect.Chan:    reflect.TypeFor[unsafe.Pointer](),
	reflect.Slice:   reflect.TypeFor[[]unsafe.Pointer](),
	reflect.Map:     reflect.TypeFor[map[struct{}]struct{}](),
	reflect.Func:    reflect.TypeFor[func()](),
}

// Rep returns the type in which values of t are stored. A part of a recursive
// type may be stored in another type than its own Rep, with the same layout:
// pass it through [Fit].
func (t *Type) Rep() reflect.Type {
	if t.Native != nil {
		return t.Native
	}
	if rep := t.rep.Load(); rep != nil {
		return *rep
	}
	rep := t.erase()
	t.rep.Store(&rep)
	return rep
}

// Reps returns the representation of each type.
func Reps(types []*Type) []reflect.Type {
	reps := make([]reflect.Type, len(types))
	for i, t := range types {
		reps[i] = t.Rep()
	}
	return reps
}

// Basics lists the predeclared types that have no parts, by kind.
var Basics = [...]reflect.Type{
	reflect.Bool: reflect.TypeFor[bool](), reflect.String: reflect.TypeFor[string](),
	reflect.Int: reflect.TypeFor[int](), reflect.Uint: reflect.TypeFor[uint](),
	reflect.Int8: reflect.TypeFor[int8](), reflect.Uint8: reflect.TypeFor[uint8](),
	reflect.Int16: reflect.TypeFor[int16](), reflect.Uint16: reflect.TypeFor[uint16](),
	reflect.Int32: reflect.TypeFor[int32](), reflect.Uint32: reflect.TypeFor[uint32](),
	reflect.Int64: reflect.TypeFor[int64](), reflect.Uint64: reflect.TypeFor[uint64](),
	reflect.Float32: reflect.TypeFor[float32](), reflect.Complex64: reflect.TypeFor[complex64](),
	reflect.Float64: reflect.TypeFor[float64](), reflect.Complex128: reflect.TypeFor[complex128](),
	reflect.Uintptr: reflect.TypeFor[uintptr](), reflect.UnsafePointer: reflect.TypeFor[unsafe.Pointer](),
}

func (t *Type) erase() reflect.Type {
	switch t.Kind {
	case reflect.Interface:
		return reflect.TypeFor[any]()
	case reflect.Pointer:
		return reflect.PointerTo(t.store(t.Elem))
	case reflect.Slice:
		return reflect.SliceOf(t.store(t.Elem))
	case reflect.Array:
		return reflect.ArrayOf(t.Len, t.Elem.Rep())
	case reflect.Chan:
		return reflect.ChanOf(t.Dir, t.store(t.Elem))
	case reflect.Map:
		return reflect.MapOf(t.store(t.Key), t.store(t.Elem))
	case reflect.Func:
		var in, out []reflect.Type
		for _, param := range t.In {
			in = append(in, t.store(param))
		}
		for _, result := range t.Out {
			out = append(out, t.store(result))
		}
		return reflect.FuncOf(in, out, t.Variadic)
	case reflect.Struct:
		var fields []reflect.StructField
		for i, f := range t.Fields() {
			fields = append(fields, reflect.StructField{Name: "F" + strconv.Itoa(i), Type: t.store(f.Type)})
		}
		return reflect.StructOf(fields)
	}
	return Basics[t.Kind]
}

// store returns the type in which t keeps one of its parts. A cycle of types is
// cut at the struct fields on it, so that a variable of type *Node still holds a
// typed pointer; one without a struct is cut everywhere.
func (t *Type) store(part *Type) reflect.Type {
	switch {
	case part.Native != nil:
		return part.Native
	case part.Kind == reflect.Array:
		return reflect.ArrayOf(part.Len, t.store(part.Elem))
	case opaque[part.Kind] != nil && part.reaches(t, map[*Type]bool{}):
		return opaque[part.Kind]
	}
	return part.Rep()
}

// reaches reports whether target is among the parts of t, at any depth. Only a
// struct is looked for through structs.
func (t *Type) reaches(target *Type, seen map[*Type]bool) bool {
	if t == target {
		return true
	}
	if t == nil || t.Native != nil || seen[t] {
		return false
	}
	seen[t] = true
	parts := slices.Concat([]*Type{t.Elem, t.Key}, t.In, t.Out)
	if t.Kind == reflect.Struct && target.Kind == reflect.Struct {
		for _, f := range t.Fields() {
			parts = append(parts, f.Type)
		}
	}
	return slices.ContainsFunc(parts, func(part *Type) bool { return part.reaches(target, seen) })
}

// Fit returns v as a value of another type with the same layout. If v is
// addressable the result shares its memory, even that of an unexported field.
func Fit(v reflect.Value, to reflect.Type) reflect.Value {
	switch {
	case v.Type() == to && v.CanInterface():
		return v
	case to.Kind() == reflect.Interface && v.Type() != to:
		held := reflect.New(to).Elem()
		if v.Kind() == reflect.Interface {
			v = v.Elem()
		}
		if v.IsValid() {
			held.Set(v)
		}
		return held
	}
	return reflect.NewAt(to, Addressable(v).Addr().UnsafePointer()).Elem()
}

// Addressable returns v if it is addressable, and otherwise a copy that is.
func Addressable(v reflect.Value) reflect.Value {
	if v.CanAddr() {
		return v
	}
	return Copy(v)
}

// Copy returns an addressable copy of v.
func Copy(v reflect.Value) reflect.Value {
	duplicate := reflect.New(v.Type()).Elem()
	duplicate.Set(v)
	return duplicate
}

// Detach is a quicker Copy, whose result need not be addressable.
func Detach(v reflect.Value) reflect.Value {
	if v.Kind() == reflect.Interface {
		return Copy(v)
	}
	return reflect.ValueOf(v.Interface())
}

// Field returns field i of v, a struct of type t, in the field's representation.
func (t *Type) Field(v reflect.Value, i int) reflect.Value {
	return Fit(Addressable(v).Field(i), t.Fields()[i].Type.Rep())
}

// Index returns element i of v, a slice or array of type t, in the element's representation.
func (t *Type) Index(v reflect.Value, i int) reflect.Value { return Fit(v.Index(i), t.Elem.Rep()) }

// Deref returns what v, a pointer of type t that is not nil, points to.
func (t *Type) Deref(v reflect.Value) reflect.Value { return Fit(v.Elem(), t.Elem.Rep()) }
