package rtype

import (
	"reflect"
	"strings"
	"sync"
)

// describing serialises the first sight of compiled types, which are
// incomplete while their parts are described.
var describing sync.Mutex

// Of returns the description of a compiled type.
func (table *Table) Of(native reflect.Type) *Type {
	if t, ok := table.known.Load(native); ok {
		return t.(*Type)
	}
	describing.Lock()
	defer describing.Unlock()
	t := table.describe(native)
	table.known.Store(native, t)
	return t
}

func (table *Table) describe(native reflect.Type) *Type {
	if generic, _, ok := strings.Cut(native.Name(), "["); ok && native.PkgPath() == "iter" {
		// Compiled code returns iterators, and cells make their own of the same types.
		t, added := table.Named("iter."+generic, "iter."+generic, table.describe(native.In(0)).In)
		if added {
			t.SetUnderlying(table.literal(native))
		}
		return t
	}
	if native.Name() == "" && native.Kind() != reflect.Interface {
		return table.literal(native)
	}
	t := &Type{Native: native}
	if native.Name() != "" {
		t.Name = native.String()
	}
	t, added := table.intern(native, t)
	if !added {
		return t
	}
	switch t.Kind = native.Kind(); t.Kind {
	case reflect.Struct, reflect.Interface:
		t.members = sync.OnceValue(func() []Field { return membersOf(native, table.Of) })
	case reflect.Pointer, reflect.Slice, reflect.Array, reflect.Chan, reflect.Map, reflect.Func:
		t.SetUnderlying(table.literal(native))
	}
	return t
}

// literal returns the unnamed type with the structure of a compiled one.
func (table *Table) literal(native reflect.Type) *Type {
	switch native.Kind() {
	case reflect.Pointer:
		return table.describe(native.Elem()).Pointer()
	case reflect.Slice:
		return table.describe(native.Elem()).Slice()
	case reflect.Array:
		return table.describe(native.Elem()).Array(native.Len())
	case reflect.Chan:
		return table.describe(native.Elem()).Chan(native.ChanDir())
	case reflect.Map:
		return table.Map(table.describe(native.Key()), table.describe(native.Elem()))
	case reflect.Func:
		var in, out []*Type
		for param := range native.Ins() {
			in = append(in, table.describe(param))
		}
		for result := range native.Outs() {
			out = append(out, table.describe(result))
		}
		return table.Func(in, out, native.IsVariadic())
	}
	return table.Struct(membersOf(native, table.describe))
}

func membersOf(native reflect.Type, describe func(reflect.Type) *Type) []Field {
	var members []Field
	if native.Kind() == reflect.Interface {
		for m := range native.Methods() {
			members = append(members, Field{Name: m.Name, Type: describe(m.Type)})
		}
		return members
	}
	for f := range native.Fields() {
		members = append(members, Field{Name: f.Name, Type: describe(f.Type), Tag: f.Tag, Embedded: f.Anonymous})
	}
	return members
}
