package rtype

import (
	"fmt"
	"go/token"
	"reflect"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
)

// A Table holds the types of one session. It is safe for concurrent use.
type Table struct {
	bind    Binder
	version atomic.Int64 // rises when a method is declared

	mu    sync.Mutex
	types map[any]*Type // by structure, by declaration or by reflect.Type
	known sync.Map      // the results of Of
}

// A Binder returns the function that cells call in place of a compiled method.
// The function takes the receiver first, as method.Func does.
type Binder func(receiver reflect.Type, method reflect.Method) reflect.Value

// NewTable returns an empty table.
func NewTable(bind Binder) *Table { return &Table{bind: bind, types: map[any]*Type{}} }

// Version returns a number that rises whenever a method is declared or taken back.
func (table *Table) Version() int64 { return table.version.Load() }

// Exported reports whether compiled code would see a field or method of this name.
func Exported(name string) bool { return token.IsExported(name) }

// intern returns the type with the key. If there is none it adds t.
func (table *Table) intern(key any, t *Type) (_ *Type, added bool) {
	table.mu.Lock()
	defer table.mu.Unlock()
	if old := table.types[key]; old != nil {
		return old, false
	}
	t.table, t.id = table, len(table.types)
	table.types[key] = t
	return t, true
}

// Key returns a string that differs for each list of types.
func Key(types ...*Type) string {
	var key strings.Builder
	for _, t := range types {
		fmt.Fprint(&key, t.id, ",")
	}
	return key.String()
}

// composite returns an unnamed type. It is native if all its parts are.
func (table *Table) composite(s shape, detail string, native func() reflect.Type, parts ...*Type) *Type {
	t := &Type{shape: s}
	if native != nil && !slices.ContainsFunc(parts, func(part *Type) bool { return part.Native == nil }) {
		t.Native = native()
	}
	t, _ = table.intern(s.Kind.String()+" "+detail+" "+Key(parts...), t)
	return t
}

// Pointer returns the type *t.
func (t *Type) Pointer() *Type {
	return t.table.composite(shape{Kind: reflect.Pointer, Elem: t}, "", func() reflect.Type { return reflect.PointerTo(t.Native) }, t)
}

// Slice returns the type []t.
func (t *Type) Slice() *Type {
	return t.table.composite(shape{Kind: reflect.Slice, Elem: t}, "", func() reflect.Type { return reflect.SliceOf(t.Native) }, t)
}

// Array returns the type [n]t.
func (t *Type) Array(n int) *Type {
	return t.table.composite(shape{Kind: reflect.Array, Elem: t, Len: n}, fmt.Sprint(n), func() reflect.Type { return reflect.ArrayOf(n, t.Native) }, t)
}

// Chan returns the type of channels of t.
func (t *Type) Chan(dir reflect.ChanDir) *Type {
	return t.table.composite(shape{Kind: reflect.Chan, Elem: t, Dir: dir}, dir.String(), func() reflect.Type { return reflect.ChanOf(dir, t.Native) }, t)
}

// Map returns the type map[key]elem.
func (table *Table) Map(key, elem *Type) *Type {
	return table.composite(shape{Kind: reflect.Map, Key: key, Elem: elem}, "", func() reflect.Type { return reflect.MapOf(key.Native, elem.Native) }, key, elem)
}

// Func returns a function type.
func (table *Table) Func(in, out []*Type, variadic bool) *Type {
	native := func() reflect.Type { return reflect.FuncOf(Reps(in), Reps(out), variadic) }
	s := shape{Kind: reflect.Func, In: slices.Clip(in), Out: slices.Clip(out), Variadic: variadic}
	return table.composite(s, fmt.Sprint(len(in), variadic), native, slices.Concat(in, out)...)
}

// Struct returns a struct type.
func (table *Table) Struct(fields []Field) *Type {
	native := func() reflect.Type {
		list := make([]reflect.StructField, len(fields))
		for i, f := range fields {
			list[i] = reflect.StructField{Name: f.Name, Type: f.Type.Native, Tag: f.Tag}
		}
		return reflect.StructOf(list)
	}
	if slices.ContainsFunc(fields, func(f Field) bool { return f.Embedded || !Exported(f.Name) }) {
		native = nil
	}
	return table.withMembers(reflect.Struct, fields, native)
}

// Interface returns an interface type. The methods are in order of name.
func (table *Table) Interface(methods []Field) *Type {
	if len(methods) == 0 {
		return table.Of(reflect.TypeFor[any]())
	}
	return table.withMembers(reflect.Interface, methods, nil)
}

func (table *Table) withMembers(kind reflect.Kind, members []Field, native func() reflect.Type) *Type {
	var detail strings.Builder
	parts := make([]*Type, len(members))
	for i, m := range members {
		fmt.Fprintf(&detail, "%s %t %q;", m.Name, m.Embedded, m.Tag)
		parts[i] = m.Type
	}
	return table.composite(shape{Kind: kind, members: func() []Field { return members }}, detail.String(), native, parts...)
}

// Named returns the type that a declaration makes for the type arguments. The
// declaration is any comparable value that stands for it. If the type is new,
// the caller must go on to call SetUnderlying.
func (table *Table) Named(declaration any, name string, args []*Type) (_ *Type, added bool) {
	type instance struct {
		declaration any
		args        string
	}
	if len(args) > 0 {
		name += "[" + strings.Join(names(args), ",") + "]"
	}
	return table.intern(instance{declaration, Key(args...)}, &Type{Name: name})
}

// SetUnderlying completes a new named type.
func (t *Type) SetUnderlying(underlying *Type) { t.shape = underlying.shape }
