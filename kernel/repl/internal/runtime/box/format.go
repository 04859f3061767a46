package box

import (
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

// Package fmt answers %T and %p itself, without asking a Formatter. So Verbs
// puts these private-use runes in their place.
const (
	verbType    = '\ue000'
	verbPointer = '\ue001'
)

// Format implements fmt.Formatter: it prints what fmt would for the value itself.
func (b Box) Format(state fmt.State, verb rune) {
	p := printer{state: state, verb: verb, goSyntax: verb == 'v' && state.Flag('#')}
	v := reflect.ValueOf(b.Data)
	switch {
	case verb == verbType:
		fmt.Fprintf(state, fmt.FormatString(state, 's'), b.Type.String())
	case verb == verbPointer && b.Type.Is(reflect.Pointer, reflect.Slice, reflect.Map, reflect.Chan, reflect.Func):
		fmt.Fprintf(state, fmt.FormatString(state, 'p'), b.Data)
	case verb == verbPointer:
		p.verb = 'p'
		p.badVerb(b.Type, v)
	default:
		p.directive = fmt.FormatString(state, verb)
		p.value(b.Type, v, 0, true)
	}
}

type printer struct {
	state     fmt.State
	verb      rune
	directive string // the verb with its flags
	goSyntax  bool
}

func (p printer) write(text string) { _, _ = io.WriteString(p.state, text) }

// either writes the first text for %#v, and the second otherwise.
func (p printer) either(goSyntax, plain string) {
	if p.goSyntax {
		plain = goSyntax
	}
	p.write(plain)
}

// value prints v. Below an unexported field, fmt calls no methods.
func (p printer) value(t *rtype.Type, v reflect.Value, depth int, exported bool) {
	if depth > maxNesting { // The library is printing on its own, with no Survey.
		vm.Fail(errContainsItself)
	}
	if t.Kind == reflect.Interface {
		if v.IsNil() {
			p.either(t.String()+"(nil)", "<nil>")
			return
		}
		t, v = Open(t.Table(), v.Interface())
	}
	if exported && p.byMethod(t, v) {
		return
	}
	if p.goSyntax && t.Is(reflect.Map, reflect.Slice) && v.IsNil() {
		p.write(t.String() + "(nil)")
		return
	}
	switch t.Kind {
	case reflect.Struct:
		p.fields(t, rtype.Addressable(v), depth, exported)
	case reflect.Map:
		p.entries(t, v, depth, exported)
	case reflect.Slice, reflect.Array:
		p.elements(t, v, depth, exported)
	case reflect.Pointer, reflect.Chan, reflect.Func, reflect.UnsafePointer:
		p.reference(t, v, depth, exported)
	default:
		text := fmt.Sprintf(p.directive, v.Convert(rtype.Basics[t.Kind]).Interface())
		bad := "%!" + string(p.verb) + "("
		if rest, ok := strings.CutPrefix(text, bad+t.Kind.String()+"="); ok {
			text = bad + t.String() + "=" + rest
		}
		p.write(text)
	}
}

// printingMethod returns the name of the method by which fmt prints a t, or "".
func printingMethod(t *rtype.Type, verb rune, goSyntax bool) string {
	switch textual := !goSyntax && strings.ContainsRune("vsxXq", verb); {
	case hasMethod[func(fmt.State, rune)](t, "Format"):
		return "Format"
	case goSyntax && hasMethod[func() string](t, "GoString"):
		return "GoString"
	case textual && hasMethod[func() string](t, "Error"):
		return "Error"
	case textual && hasMethod[func() string](t, "String"):
		return "String"
	}
	return ""
}

// byMethod prints v by the method that fmt would choose, if it has one.
func (p printer) byMethod(t *rtype.Type, v reflect.Value) (printed bool) {
	name := printingMethod(t, p.verb, p.goSyntax)
	if name == "" {
		return false
	}
	defer func() {
		if failure := recover(); failure != nil && t.Kind == reflect.Pointer && v.IsNil() {
			fmt.Fprintf(p.state, fmt.FormatString(p.state, 's'), "<nil>")
		} else if failure != nil {
			fmt.Fprintf(p.state, "%%!%c(PANIC=%s method: %v)", p.verb, name, failure)
		}
		printed = true
	}()
	switch b := (Box{t, v.Interface()}); name {
	case "Format":
		bound[func(fmt.State, rune)](b, name)(p.state, p.verb)
	case "GoString":
		fmt.Fprintf(p.state, fmt.FormatString(p.state, 's'), b.text(name))
	default:
		fmt.Fprintf(p.state, p.directive, b.text(name))
	}
	return true
}

func (p printer) fields(t *rtype.Type, v reflect.Value, depth int, exported bool) {
	p.either(t.String()+"{", "{")
	for i, f := range t.Fields() {
		if i > 0 {
			p.either(", ", " ")
		}
		if p.goSyntax || p.verb == 'v' && p.state.Flag('+') {
			p.write(f.Name + ":")
		}
		field := t.Field(v, i)
		if f.Embedded && !rtype.Exported(f.Name) && f.Type.Kind == reflect.Struct {
			p.fields(f.Type, field, depth+1, exported) // What it promotes is still exported.
		} else {
			p.value(f.Type, field, depth+1, exported && rtype.Exported(f.Name))
		}
	}
	p.write("}")
}

func (p printer) entries(t *rtype.Type, v reflect.Value, depth int, exported bool) {
	var entries [][2]reflect.Value
	for key, elem := range v.Seq2() {
		entries = append(entries, [2]reflect.Value{rtype.Fit(key, t.Key.Rep()), rtype.Fit(elem, t.Elem.Rep())})
	}
	slices.SortStableFunc(entries, func(a, b [2]reflect.Value) int { return order(t.Key, a[0], b[0]) })
	p.either(t.String()+"{", "map[")
	for i, entry := range entries {
		if i > 0 {
			p.either(", ", " ")
		}
		p.value(t.Key, entry[0], depth+1, exported)
		p.write(":")
		p.value(t.Elem, entry[1], depth+1, exported)
	}
	p.either("}", "]")
}

func (p printer) elements(t *rtype.Type, v reflect.Value, depth int, exported bool) {
	if t.Elem.Kind == reflect.Uint8 && strings.ContainsRune("sqxX", p.verb) {
		fmt.Fprintf(p.state, p.directive, rtype.Addressable(v).Bytes())
		return
	}
	p.either(t.String()+"{", "[")
	for i := range v.Len() {
		if i > 0 {
			p.either(", ", " ")
		}
		p.value(t.Elem, t.Index(v, i), depth+1, exported)
	}
	p.either("}", "]")
}

func (p printer) reference(t *rtype.Type, v reflect.Value, depth int, exported bool) {
	switch {
	case depth == 0 && t.Kind == reflect.Pointer && !v.IsNil() && t.Elem.Is(reflect.Array, reflect.Slice, reflect.Struct, reflect.Map):
		p.write("&")
		p.value(t.Elem, t.Deref(v), depth+1, exported)
	case p.goSyntax && v.IsNil():
		p.write("(" + t.String() + ")(nil)")
	case p.goSyntax:
		fmt.Fprintf(p.state, "(%s)(%#x)", t, v.Pointer())
	case strings.ContainsRune("vbodxX", p.verb):
		fmt.Fprintf(p.state, p.directive, v.UnsafePointer())
	default:
		p.badVerb(t, v)
	}
}

func (p printer) badVerb(t *rtype.Type, v reflect.Value) {
	fmt.Fprintf(p.state, "%%!%c(%s=", p.verb, t)
	printer{state: p.state, verb: 'v', directive: "%v"}.value(t, v, 0, false)
	p.write(")")
}
