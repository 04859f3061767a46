package rtype

import (
	"reflect"
	"slices"
)

// A Method is a method of a named type.
type Method struct {
	Name      string
	Signature *Type // without the receiver
	Pointer   bool  // the receiver is a pointer
	// Func takes the receiver first. It is nil for a method of an interface.
	Func Caller
}

// Declared returns the method of that name which a cell declared on t, or nil.
func (t *Type) Declared(name string) *Method {
	if list := t.methods.Load(); list != nil {
		if i := slices.IndexFunc(*list, func(m *Method) bool { return m.Name == name }); i >= 0 {
			return (*list)[i]
		}
	}
	return nil
}

// Declare adds a method to a named type, or replaces one, until undo is called.
// Calls to Declare must not overlap.
func (t *Type) Declare(method *Method) (undo func()) {
	old := t.methods.Load()
	list := []*Method{method}
	if old != nil {
		list = slices.DeleteFunc(append(list, *old...), func(m *Method) bool { return m != method && m.Name == method.Name })
	}
	set := func(list *[]*Method) {
		t.methods.Store(list)
		t.table.version.Add(1)
	}
	set(&list)
	return func() { set(old) }
}

// A Selection says how to reach a method from a value.
type Selection struct {
	*Method
	Path     []int // the embedded fields that lead to the receiver
	Indirect bool  // the value is a pointer, or one of those fields is
}

type lookup struct {
	version   int64
	selection *Selection
}

// Select finds the method x.name for a variable x of type t, or returns nil.
func (t *Type) Select(name string) *Selection {
	version := t.table.version.Load()
	if cached, ok := t.found.Load(name); ok && cached.(lookup).version == version {
		return cached.(lookup).selection
	}
	selection := t.search(name)
	t.found.Store(name, lookup{version, selection})
	return selection
}

// Method finds a method in the method set of t, or returns nil.
func (t *Type) Method(name string) *Selection {
	if s := t.Select(name); s != nil && (s.Indirect || !s.Pointer) {
		return s
	}
	return nil
}

// Missing returns the name of a method of the interface that t lacks, or "".
func (t *Type) Missing(iface *Type) string {
	if t.Native != nil && iface.Native != nil && t.Native.Implements(iface.Native) {
		return ""
	}
	for _, want := range iface.Fields() {
		if s := t.Method(want.Name); s == nil || s.Signature != want.Type {
			return want.Name
		}
	}
	return ""
}

// search looks through the embedded fields, the shallowest first.
func (t *Type) search(name string) *Selection {
	type step struct {
		typ      *Type
		path     []int
		indirect bool
	}
	if t.Kind == reflect.Pointer && (t.Name != "" || t.Elem.Kind == reflect.Interface) {
		return nil
	}
	seen := map[*Type]bool{}
	for level := []step{{typ: t}}; len(level) > 0; {
		var next []step
		var found []*Selection // nil for a field of the name
		for i, s := range level {
			if s.typ.Kind == reflect.Pointer {
				s.typ, s.indirect = s.typ.Elem, true
			}
			if level[i] = s; seen[s.typ] {
				continue
			}
			if m := s.typ.own(name); m != nil {
				found = append(found, &Selection{m, s.path, s.indirect})
				continue
			}
			if s.typ.Kind != reflect.Struct {
				continue
			}
			for index, f := range s.typ.Fields() {
				if f.Name == name {
					found = append(found, nil)
				} else if f.Embedded {
					next = append(next, step{f.Type, append(slices.Clip(s.path), index), s.indirect})
				}
			}
		}
		if len(found) > 0 {
			if len(found) > 1 {
				return nil // Ambiguous.
			}
			return found[0]
		}
		for _, s := range level {
			seen[s.typ] = true
		}
		level = next
	}
	return nil
}

// own returns a method of t itself or, for a compiled type, any that it has.
func (t *Type) own(name string) *Method {
	switch {
	case t.Kind == reflect.Interface:
		for _, m := range t.Fields() {
			if m.Name == name {
				return &Method{Name: name, Signature: m.Type}
			}
		}
	case t.Native == nil:
		return t.Declared(name)
	default:
		for _, receiver := range []reflect.Type{t.Native, reflect.PointerTo(t.Native)} {
			if m, ok := receiver.MethodByName(name); ok {
				full := t.table.Of(m.Type)
				return &Method{
					Name: name, Signature: t.table.Func(full.In[1:], full.Out, full.Variadic),
					Pointer: receiver != t.Native, Func: Compiled{t.table.bind(receiver, m)},
				}
			}
		}
	}
	return nil
}

// Receiver follows a selection from v, of type t, to the method's receiver. It
// reports false if a nil pointer is in the way.
func (s *Selection) Receiver(t *Type, v reflect.Value) (reflect.Value, bool) {
	for _, index := range s.Path {
		if t.Kind == reflect.Pointer {
			if v.IsNil() {
				return v, false
			}
			t, v = t.Elem, t.Deref(v)
		}
		t, v = t.Fields()[index].Type, t.Field(v, index)
	}
	switch isPointer := t.Kind == reflect.Pointer; {
	case s.Pointer && !isPointer:
		return v.Addr(), true
	case !s.Pointer && isPointer:
		if v.IsNil() {
			return v, false
		}
		return t.Deref(v), true
	}
	return v, true
}
