// Package rtype describes the types of a session at run time.
//
// Package reflect cannot make named types, methods, interfaces or recursive
// types, and yaegi's imitations of them give wrong answers. So a cell's types
// are erased: a value is stored in its type's representation ([Type.Rep]), a
// plain reflect type with the memory layout that the Go compiler would choose,
// and all that erasure loses is kept in a [Type].
package rtype

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
)

// A Type describes a Go type. Identical types of one [Table] are equal pointers.
type Type struct {
	shape
	Name string // with its package, as "main.Point"; "" if the type has none
	// Native is the very type in compiled code, or nil if there is none because
	// the type mentions one of the session's own.
	Native reflect.Type

	table   *Table
	id      int
	rep     atomic.Pointer[reflect.Type]
	methods atomic.Pointer[[]*Method]
	found   sync.Map // of lookup, by the method's name
}

// A shape is what a named type takes from its underlying type.
type shape struct {
	Kind      reflect.Kind
	Elem, Key *Type
	Len       int
	Dir       reflect.ChanDir
	In, Out   []*Type
	Variadic  bool
	members   func() []Field // lazy, so that one compiled type does not draw in all the others
}

// A Field is a field of a struct, or a method of an interface.
type Field struct {
	Name     string
	Type     *Type
	Tag      reflect.StructTag
	Embedded bool
}

// Fields returns the fields of a struct, or the methods of an interface in
// order of name.
func (t *Type) Fields() []Field {
	if t.members == nil {
		return nil
	}
	return t.members()
}

// Table returns the table that t belongs to.
func (t *Type) Table() *Table { return t.table }

// Is reports whether t is of one of the kinds.
func (t *Type) Is(kinds ...reflect.Kind) bool { return slices.Contains(kinds, t.Kind) }

// Signed reports whether t is a signed integer type.
func (t *Type) Signed() bool { return reflect.Int <= t.Kind && t.Kind <= reflect.Int64 }

// Unsigned reports whether t is an unsigned integer type.
func (t *Type) Unsigned() bool { return reflect.Uint <= t.Kind && t.Kind <= reflect.Uintptr }

// Integer reports whether t is an integer type.
func (t *Type) Integer() bool { return t.Signed() || t.Unsigned() }

// Numeric reports whether t is an integer, floating-point or complex type.
func (t *Type) Numeric() bool { return reflect.Int <= t.Kind && t.Kind <= reflect.Complex128 }

// Basic reports whether t is a boolean, numeric or string type.
func (t *Type) Basic() bool { return t.Numeric() || t.Is(reflect.Bool, reflect.String) }

// Holds reports whether a value of t has, within its own bytes, one of the kinds.
func (t *Type) Holds(kinds ...reflect.Kind) bool {
	switch t.Kind {
	case reflect.Array:
		return t.Elem.Holds(kinds...)
	case reflect.Struct:
		return slices.ContainsFunc(t.Fields(), func(f Field) bool { return f.Type.Holds(kinds...) })
	}
	return t.Is(kinds...)
}

// Comparable reports whether == is defined on t.
func (t *Type) Comparable() bool { return !t.Holds(reflect.Slice, reflect.Map, reflect.Func) }

// String returns the type as %T prints it.
func (t *Type) String() string {
	switch {
	case t.Name != "":
		return t.Name
	case t.Native != nil:
		return t.Native.String()
	}
	switch t.Kind {
	case reflect.Pointer:
		return "*" + t.Elem.String()
	case reflect.Slice:
		return "[]" + t.Elem.String()
	case reflect.Array:
		return fmt.Sprintf("[%d]%s", t.Len, t.Elem)
	case reflect.Map:
		return fmt.Sprintf("map[%s]%s", t.Key, t.Elem)
	case reflect.Chan:
		return fmt.Sprintf("%s %s", t.Dir, t.Elem)
	case reflect.Func:
		return "func" + t.signature()
	}
	var members []string
	for _, f := range t.Fields() {
		members = append(members, t.member(f))
	}
	return t.Kind.String() + " { " + strings.Join(members, "; ") + " }"
}

func (t *Type) member(f Field) string {
	if t.Kind == reflect.Interface {
		if !Exported(f.Name) {
			return "main." + f.Name + f.Type.signature()
		}
		return f.Name + f.Type.signature()
	}
	text := f.Type.String()
	if !f.Embedded {
		text = f.Name + " " + text
	}
	if f.Tag != "" {
		text += " " + strconv.Quote(string(f.Tag))
	}
	return text
}

func (t *Type) signature() string {
	in, out := names(t.In), names(t.Out)
	if t.Variadic {
		in[len(in)-1] = "..." + t.In[len(in)-1].Elem.String()
	}
	text := "(" + strings.Join(in, ", ") + ")"
	switch len(out) {
	case 0:
		return text
	case 1:
		return text + " " + out[0]
	}
	return text + " (" + strings.Join(out, ", ") + ")"
}

func names(types []*Type) []string {
	texts := make([]string, len(types))
	for i, t := range types {
		texts[i] = t.String()
	}
	return texts
}
