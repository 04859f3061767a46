package box

import (
	"fmt"
	"iter"
	"reflect"
	"strings"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
)

// Reflect returns what reflect.TypeOf would for a value of type t. It is only
// for asking about the type: package reflect itself must not be given it.
func Reflect(t *rtype.Type) reflect.Type {
	if t == nil {
		return nil
	}
	return reflected{t.Rep(), t}
}

// reflected takes sizes and kinds from the representation, and the rest from the description.
type reflected struct {
	reflect.Type
	t *rtype.Type
}

func (r reflected) String() string { return r.t.String() }

func (r reflected) Name() string {
	if r.t.Native != nil {
		return r.t.Native.Name()
	}
	_, name, _ := strings.Cut(r.t.Name, ".")
	return name
}

func (r reflected) PkgPath() string {
	if r.t.Native != nil {
		return r.t.Native.PkgPath()
	}
	path, _, _ := strings.Cut(r.t.Name, ".")
	return path
}

// Each of these first asks the representation, which panics if the kind or index is wrong.

func (r reflected) Elem() reflect.Type     { r.Type.Elem(); return Reflect(r.t.Elem) }
func (r reflected) Key() reflect.Type      { r.Type.Key(); return Reflect(r.t.Key) }
func (r reflected) In(i int) reflect.Type  { r.Type.In(i); return Reflect(r.t.In[i]) }
func (r reflected) Out(i int) reflect.Type { r.Type.Out(i); return Reflect(r.t.Out[i]) }

func (r reflected) Field(i int) reflect.StructField {
	field, own := r.Type.Field(i), r.t.Fields()[i]
	field.Name, field.Type, field.Tag, field.Anonymous = own.Name, Reflect(own.Type), own.Tag, own.Embedded
	if r.t.Native == nil && !rtype.Exported(own.Name) {
		field.PkgPath = "main"
	}
	return field
}

func (r reflected) Fields() iter.Seq[reflect.StructField] { return counting(r.NumField(), r.Field) }
func (r reflected) Ins() iter.Seq[reflect.Type]           { return counting(r.NumIn(), r.In) }
func (r reflected) Outs() iter.Seq[reflect.Type]          { return counting(r.NumOut(), r.Out) }

func counting[T any](n int, at func(int) T) iter.Seq[T] {
	return func(yield func(T) bool) {
		for i := 0; i < n && yield(at(i)); {
			i++
		}
	}
}

func (r reflected) FieldByName(name string) (reflect.StructField, bool) {
	embeds := false
	for field := range r.Fields() {
		if field.Name == name {
			return field, true
		}
		embeds = embeds || field.Anonymous
	}
	if embeds {
		panic(unsupported("FieldByName through embedded fields"))
	}
	return reflect.StructField{}, false
}

func (r reflected) Implements(u reflect.Type) bool {
	iface, ok := u.(reflected)
	if !ok || iface.Kind() != reflect.Interface {
		panic("reflect: non-interface type passed to Type.Implements")
	}
	return r.t.Missing(iface.t) == ""
}

func unsupported(what string) error { return fmt.Errorf("not supported: reflect.Type.%s", what) }

func (reflected) AssignableTo(reflect.Type) bool             { panic(unsupported("AssignableTo")) }
func (reflected) ConvertibleTo(reflect.Type) bool            { panic(unsupported("ConvertibleTo")) }
func (reflected) FieldByIndex([]int) reflect.StructField     { panic(unsupported("FieldByIndex")) }
func (reflected) NumMethod() int                             { panic(unsupported("NumMethod")) }
func (reflected) Method(int) reflect.Method                  { panic(unsupported("Method")) }
func (reflected) Methods() iter.Seq[reflect.Method]          { panic(unsupported("Methods")) }
func (reflected) MethodByName(string) (reflect.Method, bool) { panic(unsupported("MethodByName")) }

func (reflected) FieldByNameFunc(func(string) bool) (reflect.StructField, bool) {
	panic(unsupported("FieldByNameFunc"))
}
