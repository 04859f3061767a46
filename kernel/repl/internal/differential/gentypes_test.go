package differential

import (
	"fmt"
	"slices"
	"strings"
)

type kind int

const (
	intKind kind = iota
	floatKind
	stringKind
	boolKind
	arrayKind
	structKind
	sliceKind // never empty
	mapKind   // never nil
	pointerKind
	funcKind // of an int, with no effects
	interfaceKind
	recursiveKind // no type's kind, but what has asks of a struct with a loop
)

// A typ is a type of a generated program.
type typ struct {
	name      string
	kind      kind
	elem, key *typ
	length    int
	fields    []*variable
	loop      string // the type of a last field that refers to the struct itself
	base      *typ   // the underlying type of a declared one
	receiver  string // of the methods of Object, if it has them: "" or "*"
	isObject  bool
	dynamic   []*typ // the types that an interface may hold
}

var (
	intType    = &typ{name: "int", kind: intKind}
	stringType = &typ{name: "string", kind: stringKind}
	boolType   = &typ{name: "bool", kind: boolKind}
	basicTypes = []*typ{
		{name: "int8"}, {name: "int16"}, {name: "int32"}, {name: "int64"},
		{name: "uint8"}, {name: "uint16"}, {name: "uint32"}, {name: "uint64"}, {name: "uint"}, {name: "time.Duration"},
		{name: "float32", kind: floatKind}, {name: "float64", kind: floatKind}, {name: "float64", kind: floatKind},
	}
)

// has reports whether t is, or contains, a type of one of the kinds.
func (t *typ) has(kinds ...kind) bool {
	return slices.Contains(kinds, t.kind) || t.loop != "" && slices.Contains(kinds, recursiveKind) ||
		t.elem != nil && t.elem.has(kinds...) ||
		slices.ContainsFunc(t.fields, func(f *variable) bool { return f.typ.has(kinds...) })
}

// isPlain reports whether t holds no reference: it is comparable, and its zero is usable.
func (t *typ) isPlain() bool {
	return !t.has(sliceKind, mapKind, pointerKind, funcKind, interfaceKind, recursiveKind)
}

// isPrintable reports whether t prints without an address.
func (t *typ) isPrintable() bool { return !t.has(pointerKind, funcKind) && !t.holdsPointers() }

func (t *typ) holdsPointers() bool {
	return slices.ContainsFunc(t.dynamic, func(d *typ) bool { return d.has(pointerKind) }) ||
		t.elem != nil && t.elem.holdsPointers() ||
		slices.ContainsFunc(t.fields, func(f *variable) bool { return f.typ.holdsPointers() })
}

func (t *typ) isKey() bool     { return t.isPlain() && !t.has(floatKind) }
func (t *typ) isOrdered() bool { return t.kind <= stringKind }
func (t *typ) isNumber() bool  { return t.kind <= floatKind }

// pickType returns one of the program's types that passes the test, which int must pass.
func (g *generator) pickType(test func(*typ) bool) *typ {
	for {
		if t := pick(g, g.types); test(t) {
			return t
		}
	}
}

func (g *generator) anyType() *typ { return pick(g, g.types) }

// addType returns the program's type of that name, adding t if there is none.
func (g *generator) addType(t *typ) *typ {
	if i := slices.IndexFunc(g.types, func(u *typ) bool { return u.name == t.name }); i >= 0 {
		return g.types[i]
	}
	g.types = append(g.types, t)
	return t
}

// declareTypes chooses the program's types. Each is made of earlier ones, so no value is cyclic.
func (g *generator) declareTypes() {
	g.types = []*typ{intType, stringType, boolType}
	for range 2 {
		g.addType(pick(g, basicTypes))
	}
	for range 4 + g.IntN(6) {
		t := g.newType()
		if t.kind == structKind && !g.oneIn(5) || t.kind != pointerKind && t.kind != interfaceKind && (t.kind <= boolKind || g.oneIn(3)) {
			t = g.declareType(t)
		}
		g.addType(t)
	}
}

func (g *generator) newType() *typ {
	elem := g.anyType()
	switch g.IntN(11) {
	case 0, 1:
		return pick(g, g.types[:4])
	case 2:
		n := 1 + g.IntN(3)
		if elem.isNumber() && g.oneIn(2) {
			n = 70 // a session keeps large values in another way
		}
		return &typ{name: fmt.Sprintf("[%d]%s", n, elem.name), kind: arrayKind, elem: elem, length: n}
	case 3:
		return &typ{name: "[]" + elem.name, kind: sliceKind, elem: elem}
	case 4:
		key, elem := g.pickType((*typ).isKey), g.pickType((*typ).isPlain)
		return &typ{name: "map[" + key.name + "]" + elem.name, kind: mapKind, key: key, elem: elem}
	case 5:
		return &typ{name: "*" + elem.name, kind: pointerKind, elem: elem}
	case 6:
		return &typ{name: "func(int) " + elem.name, kind: funcKind, elem: elem}
	case 7, 8:
		return g.newInterface()
	}
	t := &typ{kind: structKind}
	var fields []string
	for range 1 + g.IntN(3) {
		f := &variable{name: g.fresh(pick(g, []string{"f", "F"})), typ: g.anyType()}
		if f.typ.base != nil && len(fields) == 0 && g.oneIn(2) {
			f.name, fields = f.typ.name, append(fields, f.typ.name)
		} else {
			fields = append(fields, f.name+" "+f.typ.name)
		}
		t.fields = append(t.fields, f)
	}
	t.name = "struct{ " + strings.Join(fields, "; ") + " }"
	return t
}

func (g *generator) newInterface() *typ {
	object, empty := &typ{name: "Object", kind: interfaceKind}, &typ{name: "any", kind: interfaceKind}
	for _, t := range g.types {
		if t.isObject && t.receiver == "" {
			object.dynamic = append(object.dynamic, t)
		}
		if t.isObject && (t.receiver == "*" || g.oneIn(3)) {
			object.dynamic = append(object.dynamic, &typ{name: "*" + t.name, kind: pointerKind, elem: t})
		}
		if t.isPrintable() && !t.has(interfaceKind) {
			empty.dynamic = append(empty.dynamic, t)
		}
	}
	if len(object.dynamic) > 0 && !g.oneIn(3) {
		return object
	}
	return empty
}

// declareType declares a type with the underlying type base, and perhaps methods.
func (g *generator) declareType(base *typ) *typ {
	t := *base
	t.name, t.base = g.fresh("T"), base
	if t.kind == structKind && g.oneIn(3) {
		// A recursive type is stored in another way too. The extra field stays nil.
		t.base, t.loop = nil, pick(g, []string{"*", "[]", "map[int]", "[1]*", "func() ", "chan "})+t.name
		g.line("type %s %s; loop %s }", t.name, strings.TrimSuffix(base.name, "}"), t.loop)
		return &t
	}
	g.line("type %s %s", t.name, base.name)
	if t.kind == funcKind || t.has(interfaceKind, funcKind) {
		return &t // a method that called through these might never end
	}
	if base.isPrintable() && g.oneIn(3) {
		g.line("func (v %s) String() string { return fmt.Sprint(\"<\", (%s)(v), \">\") }", t.name, base.name)
	}
	if !g.oneIn(4) {
		t.receiver = pick(g, []string{"", "*"})
		g.scope(func() {
			self := &variable{name: "v", typ: &t}
			if t.receiver == "*" {
				self.name = "(*v)"
			}
			g.vars = append(g.vars, self, &variable{name: "n", typ: intType})
			g.isolated = true
			g.line("func (v %s%s) Get(n int) int { return %s }", t.receiver, t.name, g.expr(intType, 2))
			g.line("func (v %s%s) Change(n int) {", t.receiver, t.name)
			g.assignment()
			g.assignment()
			g.line("}")
			g.isolated = false
		})
		t.isObject = true // only now, so that the methods do not call themselves
	}
	return &t
}
