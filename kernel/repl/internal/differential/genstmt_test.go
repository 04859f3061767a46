package differential

import (
	"fmt"
	"slices"
	"strings"
)

func (g *generator) statements(count, depth int) {
	simple := []func(){g.definition, g.definition, g.assignment, g.assignment, g.update, g.call, g.call, g.commaOK, g.methodCall, g.jump, g.printing}
	compound := []func(int){g.ifStatement, g.loop, g.loop, g.valueSwitch, g.typeSwitch, g.closure, g.concurrency, g.gotoLoop}
	for range count {
		if depth > 0 && g.oneIn(3) {
			pick(g, compound)(depth - 1)
		} else {
			pick(g, simple)()
		}
	}
}

// block writes a few statements, after whatever start declares, and prints a variable.
func (g *generator) block(depth int, start func()) {
	g.scope(func() {
		if start != nil {
			start()
		}
		g.statements(g.IntN(4), depth)
		if !g.oneIn(4) {
			g.printing()
		}
	})
}

func (g *generator) printing() {
	if v := g.vars[max(g.IntN(len(g.vars)), g.IntN(len(g.vars)))]; g.oneIn(2) {
		g.print(v.name, v.typ)
		return
	}
	t, u := g.pickType((*typ).isPrintable), g.pickType((*typ).isPrintable)
	g.line("fmt.Println(%s, %s)", g.expr(t, 3), g.expr(u, 1))
}

// define declares variables of the types, given their values.
func (g *generator) define(types []*typ, values string) {
	var names []string
	for _, t := range types {
		names = append(names, g.declare(t).name)
	}
	list := strings.Join(names, ", ")
	g.line(pick(g, []string{"%s := %s", "%s := %s", "var %s = %s"}), list, values)
	g.line("%s_ = %s", strings.Repeat("_, ", len(names)-1), list)
}

func (g *generator) definition() {
	switch t, u := g.anyType(), g.anyType(); {
	case t.isPlain() && g.oneIn(4):
		g.line("var %s %s; _ = %[1]s", g.declare(t).name, t.name)
	case g.oneIn(3):
		value := g.value(t, 2)
		g.line("var %s %s = %s; _ = %[1]s", g.declare(t).name, t.name, value)
	case g.oneIn(3):
		g.define([]*typ{t, u}, g.expr(t, 2)+", "+g.expr(u, 2))
	default:
		g.define([]*typ{t}, g.expr(t, 3))
	}
}

func isAssignable(p place) bool { return p.assignable }

// assignment assigns to one place, or to several at once.
func (g *generator) assignment() {
	var targets []string
	var types []*typ
	for range pick(g, []int{1, 1, 2, 3}) {
		if p, ok := g.place(1, isAssignable); ok {
			targets, types = append(targets, p.text), append(types, p.typ)
		}
	}
	if targets == nil {
		return
	}
	values := g.values(types, 2)
	if len(types) == 1 && g.oneIn(3) {
		if other, ok := g.placeOf(types[0], 0); ok && other.assignable {
			targets, values = append(targets, other.text), other.text+", "+targets[0]
		}
	}
	g.line("%s = %s", strings.Join(targets, ", "), values)
}

func (g *generator) update() {
	p, ok := g.place(1, func(p place) bool { return p.assignable && p.typ.isOrdered() })
	switch {
	case !ok:
	case p.typ.isNumber() && g.oneIn(3):
		g.line("%s%s", p.text, pick(g, []string{"++", "--"}))
	default:
		operator, right := g.operation(p.typ, 2)
		if p.typ.kind == floatKind && operator == "*" {
			operator = "-" // a product might be fused with a later sum
		}
		g.line("%s %s= %s", p.text, operator, right)
	}
}

func (g *generator) call() {
	if len(g.routines) == 0 {
		return
	}
	r := pick(g, g.routines)
	call := fmt.Sprintf("%s(%s)", r.name, g.values(r.params, 2))
	switch {
	case g.returns && g.oneIn(6):
		g.line("defer %s", call)
	case len(r.results) == 0 || g.oneIn(5):
		g.line("%s", call)
	case g.oneIn(2):
		g.define(r.results, call)
	default:
		// Whole variables only: the call might change an index or a pointer.
		targets := slices.Repeat([]string{"_"}, len(r.results))
		for i, t := range r.results {
			for _, v := range g.vars {
				if v.typ.name == t.name && !v.fixed && g.oneIn(2) {
					targets[i] = v.name
				}
			}
		}
		g.line("%s = %s", strings.Join(targets, ", "), call)
	}
}

func (g *generator) methodCall() {
	p, ok := g.place(1, isObject)
	switch {
	case !ok:
	case g.returns && g.oneIn(4):
		g.line("defer %s.Change(%s)", p.text, g.value(intType, 1))
	case g.oneIn(3):
		bound := &routine{name: g.fresh("bound"), params: []*typ{intType}}
		g.line("%s := %s.Change; _ = %[1]s", bound.name, p.text)
		g.routines = append(g.routines, bound)
	default:
		g.line("%s.Change(%s)", p.text, g.value(intType, 1))
	}
}

func (g *generator) commaOK() {
	p, ok := g.place(1, func(p place) bool { return p.typ.kind == mapKind || p.typ.kind == interfaceKind })
	switch {
	case !ok:
	case p.typ.kind == interfaceKind:
		if t := pick(g, p.typ.dynamic); t.isPlain() {
			g.define([]*typ{t, boolType}, fmt.Sprintf("%s.(%s)", p.text, t.name))
		}
	case g.oneIn(3):
		g.line("delete(%s, %s)", p.text, g.value(p.typ.key, 1))
	default:
		g.define([]*typ{p.typ.elem, boolType}, fmt.Sprintf("%s[%s]", p.text, g.value(p.typ.key, 1)))
	}
}

func (g *generator) jump() {
	switch {
	case len(g.loops) > 0:
		g.line("if %s { %s %s }", g.condition(1), pick(g, []string{"break", "continue"}), pick(g, []string{"", pick(g, g.loops)}))
	case g.returns:
		g.line("if %s { return %s }", g.condition(1), g.values(g.results, 1))
	}
}

func (g *generator) ifStatement(depth int) {
	g.scope(func() {
		start := ""
		if t := g.anyType(); g.oneIn(3) {
			value := g.expr(t, 1)
			start = fmt.Sprintf("%s := %s; used(%[1]s) && ", g.declare(t).name, value)
		}
		g.line("if %s%s {", start, g.condition(2))
		g.block(depth, nil)
		for g.oneIn(3) {
			g.line("} else if %s {", g.condition(1))
			g.block(depth, nil)
		}
		if g.oneIn(2) {
			g.line("} else {")
			g.block(depth, nil)
		}
		g.line("}")
	})
}

func (g *generator) loop(depth int) {
	label := g.fresh("loop")
	g.line("%s:", label)
	g.block(depth, func() {
		g.loopHead()
		g.line("if fuel > 100 { continue %s }", label)
		g.loops = append(g.loops, label)
		if g.returns && g.oneIn(4) {
			defer func() { g.line("if %s { return %s }", g.condition(1), g.values(g.results, 1)) }()
		}
	})
	g.loops = g.loops[:len(g.loops)-1]
	g.line("}")
}

func (g *generator) loopHead() {
	over := g.pickType(func(t *typ) bool { return t.kind != floatKind && t.kind != boolKind })
	collection, count := g.expr(over, 1), 1+g.IntN(3)
	switch {
	case over.kind == arrayKind || over.kind == sliceKind:
		if over.kind == sliceKind {
			collection = "few(" + collection + ")"
		}
		g.line("for %s, %s := range %s { if _ = %[2]s; %[1]s > 2 { break }", g.declare(intType).name, g.declare(over.elem).name, collection)
	case over.kind == stringKind:
		g.line("for %s := range %s { _ = %[1]s", g.declare(intType).name, over.name+"("+g.literal(over, 0)+")")
	case over.kind == mapKind && over.key.isOrdered():
		g.line("for _, %s := range few(slices.Sorted(maps.Keys(%s))) { _ = %[1]s", g.declare(over.key).name, collection)
	case over.kind == intKind && g.oneIn(2):
		g.line("for %s := range %s & 3 { _ = %[1]s", g.declare(over).name, collection)
	case g.oneIn(3):
		g.line("for %s := range upTo(%d) { _ = %[1]s", g.declare(intType).name, count)
	default:
		i, other := g.declare(intType), g.declare(over)
		i.fixed = true
		g.line("for %s, %s := 0, %s; %[1]s < %[4]d; %[1]s++ { _ = %[2]s", i.name, other.name, collection, count)
	}
}

func (g *generator) gotoLoop(depth int) {
	label, counter := g.fresh("again"), g.fresh("n")
	g.line("{\n%s := 0\n%s:\n{", counter, label)
	g.block(depth, nil)
	g.line("}\nif %s++; %[1]s < 2 { goto %s }\n}", counter, label)
}

func (g *generator) valueSwitch(depth int) {
	t := g.pickType((*typ).isPlain)
	test := func() string { return g.expr(t, 1) }
	if g.oneIn(2) {
		g.line("switch %s {", test())
	} else {
		test = func() string { return g.condition(1) }
		g.line("switch {")
	}
	clauses := 1 + g.IntN(3)
	defaultAt := g.IntN(clauses + 1)
	for i := range clauses {
		switch {
		case i == defaultAt:
			g.line("default:")
		case g.oneIn(3):
			g.line("case %s, %s:", test(), test())
		default:
			g.line("case %s:", test())
		}
		g.block(depth, nil)
		if i < clauses-1 && g.oneIn(3) {
			g.line("fallthrough")
		}
	}
	g.line("}")
}

func (g *generator) typeSwitch(depth int) {
	subject := g.newInterface()
	if i := slices.IndexFunc(g.types, func(t *typ) bool { return t.name == subject.name }); i >= 0 {
		subject = g.types[i]
	}
	name := g.fresh("x")
	g.line("switch %s := %s.(type) {", name, g.expr(subject, 1))
	for _, i := range g.Perm(len(subject.dynamic))[:min(3, len(subject.dynamic))] {
		g.line("case %s:\n_ = %s", subject.dynamic[i].name, name)
		g.block(depth, func() { g.vars = append(g.vars, &variable{name: name, typ: subject.dynamic[i]}) })
	}
	g.line("default:\nfmt.Printf(\"%%T\\n\", %s)\n}", name)
}

func (g *generator) closure(depth int) {
	r := g.newRoutine()
	g.routineBody(r.name+" := func", r, depth)
	g.line("_ = %s", r.name)
	g.routines = append(g.routines, r)
	g.call()
}

// concurrency passes a value through a channel, with one goroutine running at a time.
func (g *generator) concurrency(depth int) {
	t, ch := g.anyType(), g.fresh("ch")
	g.line("%s := make(chan %s, 1)", ch, t.name)
	if g.oneIn(2) {
		g.line("go func(v %s) { %s <- v }(%s)", t.name, ch, g.value(t, 2))
		g.define([]*typ{t}, "<-"+ch)
		return
	}
	g.line("if %s { %s <- %s }\nselect {", g.condition(1), ch, g.value(t, 2))
	g.block(depth, func() { g.line("case %s := <-%s:\n_ = %[1]s", g.declare(t).name, ch) })
	g.line("default:")
	g.block(depth, nil)
	g.line("}")
}
