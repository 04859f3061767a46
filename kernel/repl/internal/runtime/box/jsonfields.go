package box

import (
	"cmp"
	"reflect"
	"slices"
	"strings"
	"unicode"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
)

// A member is a field of a struct as encoding/json sees it.
type member struct {
	name    string
	path    []int
	typ     *rtype.Type
	tagged  bool
	options []string
}

// quoted reports whether the member's value is written inside a JSON string.
func (m member) quoted() bool {
	t := m.typ
	if t.Name == "" && t.Kind == reflect.Pointer {
		t = t.Elem
	}
	return slices.Contains(m.options, "string") && t.Basic()
}

// members returns what encoding/json makes of a struct's fields, in order.
func members(t *rtype.Type) []member {
	all := collectMembers(t, nil, nil)
	rank := func(a, b member) int { return cmp.Or(len(a.path)-len(b.path), falseFirst(!a.tagged, !b.tagged)) }
	return slices.DeleteFunc(slices.Clone(all), func(m member) bool {
		return slices.ContainsFunc(all, func(rival member) bool {
			return rival.name == m.name && !slices.Equal(rival.path, m.path) && rank(rival, m) <= 0
		})
	})
}

func collectMembers(t *rtype.Type, path []int, enclosing []*rtype.Type) []member {
	if slices.Contains(enclosing, t) {
		return nil
	}
	var list []member
	for i, f := range t.Fields() {
		tag := f.Tag.Get("json")
		options := strings.Split(tag, ",")
		m := member{name: options[0], path: append(slices.Clip(path), i), typ: f.Type, options: options[1:]}
		m.tagged = m.name != "" && !strings.ContainsFunc(m.name, forbiddenInName)
		if !m.tagged {
			m.name = f.Name
		}
		inner := f.Type
		if inner.Name == "" && inner.Kind == reflect.Pointer {
			inner = inner.Elem
		}
		switch promotes := f.Embedded && inner.Kind == reflect.Struct; {
		case tag == "-":
		case promotes && !m.tagged:
			list = append(list, collectMembers(inner, m.path, append(slices.Clip(enclosing), t))...)
		case promotes || rtype.Exported(f.Name):
			list = append(list, m)
		}
	}
	return list
}

func forbiddenInName(r rune) bool {
	return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("!#$%&()*+-./:;<=>?@[]^_{|}~ ", r)
}

// in returns the member of v, a struct of type t. An embedded pointer that is
// nil is allocated if create is set, and otherwise the result is not valid.
func (m member) in(t *rtype.Type, v reflect.Value, create bool) reflect.Value {
	for _, index := range m.path {
		if t.Kind == reflect.Pointer {
			if v.IsNil() && !create {
				return reflect.Value{}
			}
			t, v = t.Elem, t.Deref(allocated(v))
		}
		t, v = t.Fields()[index].Type, t.Field(v, index)
	}
	return v
}

// allocated makes a pointer point to something.
func allocated(pointer reflect.Value) reflect.Value {
	if pointer.IsNil() {
		pointer.Set(reflect.New(pointer.Type().Elem()))
	}
	return pointer
}

// withMethod returns v, or else its address, if that has the method.
func withMethod[F any](t *rtype.Type, v reflect.Value, addressable bool, name string) (Box, bool) {
	switch {
	case t.Kind == reflect.Interface:
	case hasMethod[F](t, name):
		return Box{t, v.Interface()}, true
	case addressable && hasMethod[F](t.Pointer(), name):
		return Box{t.Pointer(), rtype.Addressable(v).Addr().Interface()}, true
	}
	return Box{}, false
}
