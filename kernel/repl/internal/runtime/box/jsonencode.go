package box

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
)

// MarshalJSON encodes the value as encoding/json would. That package then
// applies its options for indentation and escaping.
func (b Box) MarshalJSON() ([]byte, error) {
	var e encoder
	err := e.value(b.Type, reflect.ValueOf(b.Data), false, 0)
	return e.Bytes(), err
}

// MarshalError returns an error of encoding/json without its mention of Box.
func MarshalError(err error) error {
	wrapper, ok := errors.AsType[*json.MarshalerError](err)
	if ok && (wrapper.Type == reflect.TypeFor[Box]() || wrapper.Type == reflect.TypeFor[*Box]()) {
		return wrapper.Err
	}
	return err
}

type encoder struct{ bytes.Buffer }

// leaf has the real encoder write a value of a compiled type.
func (e *encoder) leaf(x any) error {
	library := json.NewEncoder(e)
	library.SetEscapeHTML(false)
	if err := library.Encode(x); err != nil {
		return MarshalError(err)
	}
	e.Truncate(e.Len() - len("\n"))
	return nil
}

func (e *encoder) value(t *rtype.Type, v reflect.Value, addressable bool, depth int) error {
	switch {
	case depth > maxNesting:
		return &json.UnsupportedValueError{Value: v, Str: "encountered a cycle via " + t.String()}
	case t.Is(reflect.Pointer, reflect.Interface) && v.IsNil():
		return e.leaf(nil)
	case t.Kind == reflect.Interface:
		t, v = Open(t.Table(), v.Interface())
		return e.value(t, v, false, depth+1)
	case t.Native != nil && addressable:
		return e.leaf(rtype.Addressable(v).Addr().Interface())
	case t.Native != nil:
		return e.leaf(v.Interface())
	}
	for _, name := range []string{"MarshalJSON", "MarshalText"} {
		if b, ok := withMethod[marshal](t, v, addressable, name); ok {
			return e.byMethod(b, name)
		}
	}
	switch {
	case t.Basic() && !t.Is(reflect.Complex64, reflect.Complex128):
		return e.leaf(v.Interface())
	case t.Is(reflect.Slice, reflect.Map) && v.IsNil():
		return e.leaf(nil)
	case t.Kind == reflect.Pointer:
		return e.value(t.Elem, t.Deref(v), true, depth+1)
	case t.Kind == reflect.Struct:
		return e.object(t, rtype.Addressable(v), addressable, depth)
	case t.Kind == reflect.Map:
		return e.entries(t, v, depth)
	case isBytes(t):
		return e.leaf(v.Bytes())
	case t.Is(reflect.Slice, reflect.Array):
		return e.list("[]", v.Len(), func(i int) error {
			return e.value(t.Elem, t.Index(v, i), addressable || t.Kind == reflect.Slice, depth+1)
		})
	}
	return fmt.Errorf("json: unsupported type: %s", t)
}

// isBytes reports whether t is written in base64.
func isBytes(t *rtype.Type) bool {
	return t.Kind == reflect.Slice && t.Elem.Kind == reflect.Uint8 &&
		!hasMethod[marshal](t.Elem.Pointer(), "MarshalJSON") && !hasMethod[marshal](t.Elem.Pointer(), "MarshalText")
}

func (e *encoder) byMethod(b Box, name string) error {
	text, err := bound[marshal](b, name)()
	if err == nil && name == "MarshalText" {
		return e.leaf(string(text))
	}
	if err == nil {
		err = json.Compact(&e.Buffer, text)
	}
	if err != nil {
		return fmt.Errorf("json: error calling %s for type %s: %w", name, b.Type, err)
	}
	return nil
}

func (e *encoder) list(brackets string, n int, item func(int) error) error {
	e.WriteByte(brackets[0])
	for i := range n {
		if i > 0 {
			e.WriteByte(',')
		}
		if err := item(i); err != nil {
			return err
		}
	}
	return e.WriteByte(brackets[1])
}

func (e *encoder) key(name string) {
	_ = e.leaf(name) // A string cannot fail.
	e.WriteByte(':')
}

func (e *encoder) object(t *rtype.Type, v reflect.Value, addressable bool, depth int) error {
	present := slices.DeleteFunc(members(t), func(m member) bool { return m.omitted(m.in(t, v, false)) })
	return e.list("{}", len(present), func(i int) error {
		m := present[i]
		e.key(m.name)
		start := e.Len()
		err := e.value(m.typ, m.in(t, v, false), addressable, depth+1)
		if text := string(e.Bytes()[start:]); err == nil && m.quoted() && text != "null" {
			e.Truncate(start)
			return e.leaf(text)
		}
		return err
	})
}

func (m member) omitted(v reflect.Value) bool {
	if !v.IsValid() {
		return true
	}
	if slices.Contains(m.options, "omitempty") && m.typ.Kind != reflect.Struct {
		if sized := m.typ.Is(reflect.Array, reflect.Slice, reflect.Map); sized && v.Len() == 0 || !sized && v.IsZero() {
			return true
		}
	}
	if !slices.Contains(m.options, "omitzero") {
		return false
	}
	if b, ok := withMethod[func() bool](m.typ, v, true, "IsZero"); ok && (m.typ.Kind != reflect.Pointer || !v.IsNil()) {
		return bound[func() bool](b, "IsZero")()
	}
	return v.IsZero()
}

func (e *encoder) entries(t *rtype.Type, v reflect.Value, depth int) error {
	type entry struct {
		name  string
		value reflect.Value
	}
	byText := t.Key.Kind != reflect.String && hasMethod[marshal](t.Key, "MarshalText")
	if !byText && t.Key.Kind != reflect.String && !t.Key.Integer() {
		return fmt.Errorf("json: unsupported type: %s", t)
	}
	var entries []entry
	for key, elem := range v.Seq2() {
		var name string
		if byText {
			text, err := Box{t.Key, key.Interface()}.MarshalText()
			if err != nil {
				return fmt.Errorf("json: encoding error for type %q: %q", t.String(), err.Error())
			}
			name = string(text)
		} else {
			name = fmt.Sprint(key.Convert(rtype.Basics[t.Key.Kind]))
		}
		entries = append(entries, entry{name, rtype.Fit(elem, t.Elem.Rep())})
	}
	slices.SortFunc(entries, func(a, b entry) int { return strings.Compare(a.name, b.name) })
	return e.list("{}", len(entries), func(i int) error {
		e.key(entries[i].name)
		return e.value(t.Elem, entries[i].value, false, depth+1)
	})
}
