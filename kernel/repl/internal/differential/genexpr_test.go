package differential

import (
	"fmt"
	"slices"
	"strings"
)

// Generated expressions never panic and change no variable, so their values do
// not depend on any order that Go leaves open. They may print through trace,
// since calls do happen from left to right.

// A place is an expression that reads a variable or a part of one.
type place struct {
	text        string
	typ         *typ
	addressable bool
	assignable  bool
}

// place returns a random place, whose type passes the test, if it finds one.
func (g *generator) place(depth int, test func(place) bool) (place, bool) {
	for range 12 {
		if len(g.vars) == 0 {
			break
		}
		// Recent variables are the likelier.
		v := g.vars[max(g.IntN(len(g.vars)), g.IntN(len(g.vars)))]
		p, more := place{v.name, v.typ, !v.fixed, !v.fixed}, true
		for ; more; p, more = g.part(p, depth) {
			if test(p) && (p.typ.kind <= boolKind || !g.oneIn(3)) {
				return p, true
			}
		}
	}
	return place{}, false
}

func (g *generator) part(p place, depth int) (place, bool) {
	index := func() string {
		if depth > 0 && g.oneIn(2) {
			return g.expr(intType, depth-1)
		}
		return fmt.Sprint(g.IntN(5))
	}
	t := p.typ
	switch t.kind {
	case arrayKind:
		if g.oneIn(2) {
			return place{fmt.Sprintf("%s[%d]", p.text, g.IntN(t.length)), t.elem, p.addressable, p.addressable}, true
		}
		return place{fmt.Sprintf("%s[wrap(%s, %d)]", p.text, index(), t.length), t.elem, p.addressable, p.addressable}, true
	case sliceKind:
		if g.oneIn(2) {
			return place{p.text + "[0]", t.elem, true, true}, true
		}
		return place{fmt.Sprintf("%s[wrap(%s, len(%[1]s))]", p.text, index()), t.elem, true, true}, true
	case mapKind:
		return place{fmt.Sprintf("%s[%s]", p.text, g.closedLiteral(t.key)), t.elem, false, true}, true
	case pointerKind:
		if t.elem.kind == structKind {
			return g.part(place{p.text, t.elem, true, true}, depth)
		}
		return place{"(*" + p.text + ")", t.elem, true, true}, true
	case structKind:
		f := pick(g, t.fields)
		return place{p.text + "." + f.name, f.typ, p.addressable, p.addressable}, true
	}
	return place{}, false
}

func (g *generator) placeOf(t *typ, depth int) (place, bool) {
	return g.place(depth, func(p place) bool { return p.typ.name == t.name })
}

// expr returns an expression of exactly the type t, which is not a constant.
func (g *generator) expr(t *typ, depth int) string {
	if depth <= 0 || g.oneIn(4) {
		if p, ok := g.placeOf(t, depth); ok {
			return p.text
		}
		return g.fromLiteral(t, depth)
	}
	depth--
	if g.oneIn(4) {
		return g.indirect(t, depth)
	}
	switch t.kind {
	case intKind, floatKind:
		return g.arithmetic(t, depth)
	case stringKind:
		return g.text(t, depth)
	case boolKind:
		return fmt.Sprintf("%s(%s)", t.name, g.condition(depth))
	case sliceKind:
		switch s := g.expr(t, depth); g.IntN(5) {
		case 0: // Clipped, because how much append allocates is not specified.
			return fmt.Sprintf("append(slices.Clip(%s), %s)", s, g.value(t.elem, depth))
		case 1:
			return "slices.Clone(" + s + ")"
		case 2:
			return s + "[:1]"
		case 3:
			sliceable := func(p place) bool { return p.typ.kind == arrayKind && p.typ.elem.name == t.elem.name && p.addressable }
			if p, ok := g.place(depth, sliceable); ok {
				return fmt.Sprintf("(%s)(%s[:])", t.name, p.text)
			}
		}
	case pointerKind:
		if p, ok := g.place(depth, func(p place) bool { return p.typ.name == t.elem.name && p.addressable }); ok && t.base == nil {
			return "(&" + p.text + ")"
		}
	}
	return g.fromLiteral(t, depth)
}

// value returns an expression that is assignable to t.
func (g *generator) value(t *typ, depth int) string {
	switch {
	case t.kind == interfaceKind && !g.oneIn(3):
		return g.expr(pick(g, t.dynamic), depth)
	case t.kind <= boolKind && g.oneIn(3):
		return g.literal(t, 0)
	case t.base != nil && t.kind > boolKind && g.oneIn(4):
		return g.literal(t.base, depth)
	}
	return g.expr(t, depth)
}

func (g *generator) fromLiteral(t *typ, depth int) string {
	if t.kind <= boolKind {
		return fmt.Sprintf("id[%s](%s)", t.name, g.literal(t, depth))
	}
	return "(" + g.literal(t, depth) + ")"
}

// closedLiteral returns a literal that reads no variable.
func (g *generator) closedLiteral(t *typ) string {
	visible := g.vars
	g.vars = nil
	defer func() { g.vars = visible }()
	return g.literal(t, 0)
}

func (g *generator) literal(t *typ, depth int) string {
	elements := func(n int) string {
		var list []string
		for range n {
			list = append(list, g.value(t.elem, depth-1))
		}
		return t.name + "{" + strings.Join(list, ", ") + "}"
	}
	switch t.kind {
	case intKind:
		return pick(g, []string{"0", "1", "2", "3", "7", "100", "127", "'a'", "7 / 2", "1 << 4", "2.0"})
	case floatKind:
		return pick(g, []string{"0", "1", "-2", "0.1", "2.5", "1e10", "7 / 2", "1.0 / 3"})
	case stringKind:
		return pick(g, []string{`""`, `"a"`, `"go"`, `"é⊕"`, "`x y`"})
	case boolKind:
		return pick(g, []string{"true", "false", "1 < 2"})
	case arrayKind:
		return elements(min(t.length, 3))
	case sliceKind:
		return elements(1 + g.IntN(3))
	case mapKind:
		return fmt.Sprintf("%s{%s: %s}", t.name, g.closedLiteral(t.key), g.value(t.elem, depth-1))
	case pointerKind:
		if t.elem.kind >= arrayKind && t.elem.kind <= mapKind {
			return "&" + g.literal(t.elem, depth)
		}
		return "new(" + g.expr(t.elem, depth-1) + ")"
	case funcKind:
		return fmt.Sprintf("(%s)(%s)", t.name, g.function(t.elem, depth))
	case interfaceKind:
		return fmt.Sprintf("%s(%s)", t.name, g.expr(pick(g, t.dynamic), depth-1))
	}
	var fields []string
	keyed := t.loop != "" || g.oneIn(2)
	for _, f := range t.fields {
		if !keyed {
			fields = append(fields, g.value(f.typ, depth-1))
		} else if !f.typ.isPlain() || !g.oneIn(3) {
			fields = slices.Insert(fields, g.IntN(len(fields)+1), f.name+": "+g.value(f.typ, depth-1))
		}
	}
	return t.name + "{" + strings.Join(fields, ", ") + "}"
}

// function returns a literal of func(int) result. It calls no func value, which might be itself.
func (g *generator) function(result *typ, depth int) (text string) {
	g.scope(func() {
		was := g.isolated
		g.isolated = true
		param := g.declare(intType)
		text = fmt.Sprintf("func(%s int) %s { return %s }", param.name, result.name, g.value(result, depth))
		g.isolated = was
	})
	return text
}

// indirect returns an expression that takes a value of type t through a call or a conversion.
func (g *generator) indirect(t *typ, depth int) string {
	switch g.IntN(8) {
	case 0:
		return fmt.Sprintf("trace(%d, %s)", g.IntN(100), g.expr(t, depth))
	case 1:
		return fmt.Sprintf("choose(%s, %s, %s)", g.condition(depth), g.expr(t, depth), g.expr(t, depth))
	case 2:
		return fmt.Sprintf("%s(%s)", g.function(t, depth), g.value(intType, depth))
	case 3:
		return fmt.Sprintf("any(%s).(%s)", g.expr(t, depth), t.name)
	case 4:
		return fmt.Sprintf("(Box[%s]{%s}).Open()", t.name, g.value(t, depth))
	case 5: // Through the loop of a recursive type.
		if value := g.expr(t, depth); t.loop == "[]"+t.name || t.loop == "map[int]"+t.name {
			return fmt.Sprintf("(%s{loop: %s{0: %s}}).loop[0]", t.name, t.loop, value)
		} else if t.loop == "*"+t.name {
			return fmt.Sprintf("(*(%s{loop: new(%s)}).loop)", t.name, value)
		}
	case 6:
		if t.base != nil {
			return fmt.Sprintf("%s(%s)", t.name, g.expr(t.base, depth))
		}
	}
	f, ok := g.place(depth, func(p place) bool { return p.typ.kind == funcKind && p.typ.elem.name == t.name })
	if ok && !g.isolated {
		return fmt.Sprintf("%s(%s)", f.text, g.value(intType, depth))
	}
	return fmt.Sprintf("last(%s, %s)", g.expr(t, depth), g.expr(t, 0))
}

func (g *generator) arithmetic(t *typ, depth int) string {
	isInt := func(t *typ) bool { return t.kind == intKind }
	switch g.IntN(9) {
	case 0:
		return "(-" + g.expr(t, depth) + ")"
	case 1: // Not from a float to an integer, which is not specified out of range.
		return fmt.Sprintf("%s(%s)", t.name, g.expr(g.pickType(func(u *typ) bool { return u.kind <= t.kind }), depth))
	case 2:
		return fmt.Sprintf("%s(%s, %s)", pick(g, []string{"min", "max"}), g.expr(t, depth), g.value(t, depth))
	case 3:
		if p, ok := g.place(depth, isObject); ok {
			return fmt.Sprintf("%s(%s.Get(%s))", t.name, p.text, g.value(intType, depth))
		}
	case 4:
		sized := func(p place) bool { return slices.Contains([]kind{stringKind, sliceKind, mapKind}, p.typ.kind) }
		if p, ok := g.place(depth, sized); ok {
			return fmt.Sprintf("%s(len(%s))", t.name, p.text)
		}
	case 5:
		if isInt(t) {
			return fmt.Sprintf("(%s %s (%s & 63))", g.expr(t, depth), pick(g, []string{"<<", ">>"}), g.expr(g.pickType(isInt), depth))
		}
	}
	left := g.expr(t, depth)
	operator, right := g.operation(t, depth)
	if t.kind == floatKind { // The conversion keeps a product from being fused with a sum.
		return fmt.Sprintf("%s(%s %s %s)", t.name, left, operator, right)
	}
	return fmt.Sprintf("(%s %s %s)", left, operator, right)
}

func isObject(p place) bool {
	return p.typ.name == "Object" || p.typ.isObject && (p.addressable || p.typ.receiver == "")
}

// operation returns a binary operator on the ordered type t, and a right operand for it.
func (g *generator) operation(t *typ, depth int) (operator, right string) {
	switch {
	case t.kind == stringKind:
		return "+", g.literal(t, 0)
	case t.kind == floatKind && g.oneIn(4):
		return "/", g.expr(t, depth)
	case t.kind == floatKind:
		return pick(g, []string{"+", "-", "*"}), "(" + g.value(t, depth) + ")"
	case g.oneIn(5):
		return pick(g, []string{"/", "%"}), "(" + g.expr(t, depth) + " | 1)"
	}
	return pick(g, []string{"+", "+", "-", "-", "*", "&", "|", "^", "&^"}), "(" + g.value(t, depth) + ")"
}

func (g *generator) text(t *typ, depth int) string {
	switch g.IntN(3) {
	case 0:
		verb := pick(g, []string{"%v", "%T", "%+v"})
		return fmt.Sprintf("%s(short(fmt.Sprintf(%q, %s)))", t.name, verb, g.expr(g.pickType((*typ).isPrintable), depth))
	case 1:
		return fmt.Sprintf("max(%s, %s)", g.expr(t, depth), g.value(t, depth))
	}
	return fmt.Sprintf("short(%s + %s)", g.expr(t, depth), g.value(t, depth))
}

// condition returns an expression of type bool, or an untyped one.
func (g *generator) condition(depth int) string {
	switch choice := g.IntN(8); {
	case choice == 0 && depth > 0:
		return "!" + g.condition(depth-1)
	case choice <= 2 && depth > 0:
		return fmt.Sprintf("(%s %s %s)", g.condition(depth-1), pick(g, []string{"&&", "||"}), g.condition(depth-1))
	case choice == 3:
		return g.expr(boolType, 0)
	case choice == 4:
		t := g.pickType(func(t *typ) bool { return t.isPlain() || t.kind == pointerKind })
		return fmt.Sprintf("(%s %s %s)", g.expr(t, depth), pick(g, []string{"==", "!="}), g.expr(t, depth))
	}
	t := g.pickType((*typ).isOrdered)
	return fmt.Sprintf("(%s %s (%s))", g.expr(t, depth), pick(g, []string{"<", "<=", ">", ">=", "==", "!="}), g.value(t, depth))
}
