package box

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"reflect"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

// A Decoder stores JSON in boxed values, as encoding/json would in the values
// themselves. It is for one use.
type Decoder struct {
	UseNumber, DisallowUnknownFields bool

	first  error // decoding goes on after a value of the wrong type
	record *rtype.Type
	path   []string // to the member of record that is being decoded
}

// UnmarshalJSON implements json.Unmarshaler.
func (b Box) UnmarshalJSON(data []byte) error { return new(Decoder).Decode(data, b) }

// Target returns v as a box, unless encoding/json can be left to fill it. It
// cannot if v is a box, leads to an interface that holds a boxed pointer, or
// leads to a map, which must not be written unguarded.
func Target(v any) (Box, bool) {
	if b, ok := v.(Box); ok {
		return b, true
	}
	holders := []reflect.Value{reflect.Indirect(reflect.ValueOf(v))}
	if record := holders[0]; record.Kind() == reflect.Struct && record.Type().Name() == "" {
		for _, field := range record.Fields() {
			holders = append(holders, field)
		}
	}
	for _, holder := range holders {
		if holder.Kind() != reflect.Interface {
			continue
		}
		if b, ok := holder.Interface().(Box); ok {
			return Box{b.Type.Table().Of(reflect.TypeOf(v)), v}, true
		}
	}
	if t, _ := Open(compiledTypes(), v); t != nil && t.Kind == reflect.Pointer && leadsToMap(t) {
		return Box{t, v}, true
	}
	return Box{}, false
}

// leadsToMap reports whether JSON may fill a map within a value of a compiled type.
// Named ones have no map in a field that JSON sees, so they need no search.
func leadsToMap(t *rtype.Type) bool {
	switch {
	case t.Kind == reflect.Map:
		return true
	case t.Name != "":
		return false
	case t.Kind == reflect.Struct:
		return slices.ContainsFunc(t.Fields(), func(f rtype.Field) bool { return leadsToMap(f.Type) })
	}
	return t.Is(reflect.Pointer, reflect.Slice, reflect.Array) && leadsToMap(t.Elem)
}

// Decode stores one JSON value in what the target points to.
func (d *Decoder) Decode(data []byte, target Box) error {
	var raw json.RawMessage
	if err := json.Unmarshal(data, &raw); err != nil {
		return err
	}
	switch v := reflect.ValueOf(target.Data); {
	case target.Type.Kind != reflect.Pointer:
		return fmt.Errorf("json: Unmarshal(non-pointer %s)", target.Type)
	case v.IsNil():
		return fmt.Errorf("json: Unmarshal(nil %s)", target.Type)
	default:
		return cmp.Or(d.value(raw, target.Type.Elem, target.Type.Deref(v)), d.first)
	}
}

func (d *Decoder) value(raw []byte, t *rtype.Type, v reflect.Value) error {
	null := string(raw) == "null"
	if t.Kind == reflect.Interface && !null {
		if held, ok := v.Interface().(Box); ok && held.Type.Kind == reflect.Pointer && !reflect.ValueOf(held.Data).IsNil() {
			return d.value(raw, held.Type.Elem, held.Type.Deref(reflect.ValueOf(held.Data)))
		}
	}
	switch {
	case t.Native == nil, t.Name == "" && t.Kind == reflect.Struct:
	case !leadsToMap(t):
		return d.leaf(raw, t, v)
	case t.Kind == reflect.Map || v.IsZero():
		return d.aside(raw, t, v)
	}
	if t.Kind == reflect.Pointer && !null {
		return d.value(raw, t.Elem, t.Deref(allocated(v)))
	}
	if t.Kind != reflect.Pointer {
		if b, ok := withMethod[unmarshal](t, v, true, "UnmarshalJSON"); ok {
			return bound[unmarshal](b, "UnmarshalJSON")(raw)
		}
	}
	if null {
		if t.Is(reflect.Pointer, reflect.Slice, reflect.Map, reflect.Interface) {
			v.SetZero()
		}
		return nil
	}
	if b, ok := withMethod[unmarshal](t, v, true, "UnmarshalText"); ok {
		var text string
		if json.Unmarshal(raw, &text) != nil {
			return d.mismatch(describeJSON(raw), t)
		}
		return b.UnmarshalText([]byte(text))
	}
	switch {
	case t.Basic(), t.Kind == reflect.Interface && len(t.Fields()) == 0, isBytes(t) && raw[0] == '"':
		return d.leaf(raw, t, v)
	case t.Kind == reflect.Struct && raw[0] == '{':
		return d.object(raw, t, v)
	case t.Kind == reflect.Map && raw[0] == '{':
		return d.entries(raw, t, v)
	case t.Is(reflect.Slice, reflect.Array) && raw[0] == '[':
		return d.list(raw, t, v)
	}
	return d.mismatch(describeJSON(raw), t)
}

func describeJSON(raw []byte) string {
	return cmp.Or(map[byte]string{'{': "object", '[': "array", '"': "string", 't': "bool", 'f': "bool"}[raw[0]], "number")
}

// aside has the real decoder fill a new value, and only then changes v. That
// decoder cannot be stopped, and would go on writing to v's maps under the next cell.
func (d *Decoder) aside(raw []byte, t *rtype.Type, v reflect.Value) error {
	fresh := reflect.New(t.Rep()).Elem()
	err := d.leaf(raw, t, fresh)
	pollStop()
	switch {
	case v.IsZero() || string(raw) == "null":
		v.Set(fresh)
	case !fresh.IsNil(): // JSON adds to the entries of a map that is there.
		defer vm.HoldMap(v, vm.Write)()
		for key, elem := range fresh.Seq2() {
			v.SetMapIndex(key, elem)
		}
	}
	return err
}

// leaf has the real decoder fill v.
func (d *Decoder) leaf(raw []byte, t *rtype.Type, v reflect.Value) error {
	library := json.NewDecoder(bytes.NewReader(raw))
	if d.UseNumber {
		library.UseNumber()
	}
	if d.DisallowUnknownFields {
		library.DisallowUnknownFields()
	}
	err := library.Decode(v.Addr().Interface())
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		if t.Native != nil && d.record == nil && d.first == nil { // The error needs nothing from us.
			d.first = err
		}
		if t.Native != nil {
			t = t.Table().Of(wrong.Type)
		}
		return d.mismatch(wrong.Value, t)
	}
	return err
}

// mismatch notes a value of the wrong type, and lets decoding go on.
func (d *Decoder) mismatch(found string, t *rtype.Type) error {
	wrong := &json.UnmarshalTypeError{Value: found, Type: Reflect(t), Field: strings.Join(d.path, ".")}
	if d.record != nil {
		wrong.Struct = Reflect(d.record).Name()
	}
	d.first = cmp.Or[error](d.first, wrong)
	return nil
}

// pairs returns the members of a valid JSON object, in order.
func pairs(object []byte) iter.Seq2[string, []byte] {
	return func(yield func(string, []byte) bool) {
		tokens := json.NewDecoder(bytes.NewReader(object))
		for _, err := tokens.Token(); err == nil && tokens.More(); {
			var raw json.RawMessage
			key, _ := tokens.Token()
			if err = tokens.Decode(&raw); err != nil || !yield(fmt.Sprint(key), raw) {
				return
			}
		}
	}
}

func (d *Decoder) object(raw []byte, t *rtype.Type, v reflect.Value) error {
	list, record, path := members(t), d.record, d.path
	defer func() { d.record, d.path = record, path }()
	for name, raw := range pairs(raw) {
		i := slices.IndexFunc(list, func(m member) bool { return m.name == name })
		if i < 0 {
			i = slices.IndexFunc(list, func(m member) bool { return strings.EqualFold(m.name, name) })
		}
		if i < 0 {
			if d.DisallowUnknownFields {
				d.first = cmp.Or(d.first, fmt.Errorf("json: unknown field %q", name))
			}
			continue
		}
		m := list[i]
		if m.quoted() && string(raw) != "null" {
			var inner string
			if json.Unmarshal(raw, &inner) != nil || !json.Valid([]byte(inner)) {
				d.first = cmp.Or(d.first, fmt.Errorf("json: invalid use of ,string struct tag, trying to unmarshal %s into %s", raw, m.typ))
				continue
			}
			raw = bytes.TrimSpace([]byte(inner))
		}
		d.record, d.path = t, append(slices.Clip(path), m.name)
		if err := d.value(raw, m.typ, m.in(t, v, true)); err != nil {
			return err
		}
	}
	return nil
}

func (d *Decoder) entries(raw []byte, t *rtype.Type, v reflect.Value) error {
	byText := hasMethod[unmarshal](t.Key.Pointer(), "UnmarshalText")
	if !byText && t.Key.Kind != reflect.String && !t.Key.Integer() {
		return d.mismatch("object", t)
	}
	if v.IsNil() {
		v.Set(reflect.MakeMap(v.Type()))
	}
	v = rtype.Copy(v) // The variable may be given another map meanwhile.
	defer vm.HoldMap(v, vm.Write)()
	for name, raw := range pairs(raw) {
		key, elem := reflect.New(t.Key.Rep()), reflect.New(t.Elem.Rep()).Elem()
		if err := d.value(raw, t.Elem, elem); err != nil {
			return err
		}
		switch {
		case byText:
			if err := (Box{t.Key.Pointer(), key.Interface()}).UnmarshalText([]byte(name)); err != nil {
				return err
			}
		case t.Key.Kind == reflect.String:
			key.Elem().SetString(name)
		case json.Unmarshal([]byte(name), key.Interface()) != nil:
			_ = d.mismatch("number "+name, t.Key)
			continue
		}
		pollStop()
		v.SetMapIndex(key.Elem(), rtype.Fit(elem, v.Type().Elem()))
	}
	return nil
}

func (d *Decoder) list(raw []byte, t *rtype.Type, v reflect.Value) error {
	var items []json.RawMessage
	if err := json.Unmarshal(raw, &items); err != nil {
		return err
	}
	if t.Kind == reflect.Slice {
		if len(items) == 0 {
			v.Set(reflect.MakeSlice(v.Type(), 0, 0))
		}
		for v.SetLen(0); v.Len() < len(items); v.SetLen(v.Len() + 1) {
			v.Grow(1)
		}
	}
	for i := range v.Len() {
		if i >= len(items) {
			v.Index(i).SetZero()
		} else if err := d.value(items[i], t.Elem, t.Index(v, i)); err != nil {
			return err
		}
	}
	return nil
}
