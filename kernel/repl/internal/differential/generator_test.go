package differential

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// prelude starts every generated program. Fuel bounds the number of calls.
const prelude = `type Object interface { Get(int) int; Change(int) }
type Box[T any] struct{ v T }
func (b Box[T]) Open() T { return b.v }
func id[T any](v T) T { return v }
func last[T any](vs ...T) T { return vs[len(vs)-1] }
func choose[T any](first bool, a, b T) T { if first { return a }; return b }
func trace[T any](n int, v T) T { fmt.Print("#", n, " "); return v }
func short[S ~string](s S) S { r := []rune(string(s)); return S(r[:min(len(r), 12)]) }
func few[S ~[]E, E any](s S) S { return s[:min(len(s), 3)] }
func used(any) bool { return true }
func wrap(i, n int) int { return int(uint(i) % uint(n)) }
func upTo(n int) func(func(int) bool) { return func(yield func(int) bool) { for i := 0; i < n && yield(i); i++ {}; fmt.Print("end ") } }
var fuel = 40
`

// A generator writes a random program that is well typed, ends, and prints only
// what the Go specification determines.
type generator struct {
	*rand.Rand
	out      strings.Builder
	names    int
	types    []*typ
	vars     []*variable // those in scope
	routines []*routine  // those in scope
	isolated bool        // no func value may be called here
	frame
}

// A frame describes the function being written.
type frame struct {
	results []*typ
	returns bool     // it is not main, whose statements are split into cells
	loops   []string // the labels of the loops around this point
}

type variable struct {
	name  string
	typ   *typ
	fixed bool // no statement may change it
}

// A routine is a function with effects, which is only ever called as a statement.
type routine struct {
	name            string
	params, results []*typ
}

func generate(seed uint64) string {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0))}
	g.out.WriteString(prelude)
	g.declareTypes()
	for range 3 {
		t := g.anyType()
		value := g.closedLiteral(t)
		g.line("var %s %s = %s", g.declare(t).name, t.name, value)
	}
	for range 1 + g.IntN(3) {
		r := g.newRoutine()
		g.routineBody("func "+r.name, r, 2)
		g.routines = append(g.routines, r)
	}
	g.line("func main() {")
	g.statements(10+g.IntN(8), 3)
	for _, v := range g.vars {
		g.print(v.name, v.typ)
	}
	g.line("}")
	return g.out.String()
}

func pick[T any](g *generator, options []T) T { return options[g.IntN(len(options))] }

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

func (g *generator) line(format string, args ...any) { fmt.Fprintf(&g.out, format+"\n", args...) }

func (g *generator) fresh(prefix string) string {
	g.names++
	return fmt.Sprint(prefix, g.names)
}

func (g *generator) declare(t *typ) *variable {
	v := &variable{name: g.fresh("v"), typ: t}
	g.vars = append(g.vars, v)
	return v
}

// scope forgets what write declares.
func (g *generator) scope(write func()) {
	vars, routines := g.vars, g.routines
	write()
	g.vars, g.routines = vars[:len(vars):len(vars)], routines[:len(routines):len(routines)]
}

// print shows all of a value, but no address.
func (g *generator) print(value string, t *typ) {
	switch {
	case t.isPrintable():
		g.line("fmt.Printf(%q, %s)", pick(g, []string{"%v\n", "%v\n", "%+v\n", "%#v\n", "%T %[1]v\n"}), value)
	case t.kind == pointerKind:
		g.print("(*"+value+")", t.elem)
	case t.kind == funcKind:
		g.print(value+"(1)", t.elem)
	case t.kind == interfaceKind:
		g.line(`fmt.Printf("%%T %%d\n", %s, %[1]s.Get(1))`, value)
	case t.kind == structKind:
		for _, f := range t.fields {
			g.print(value+"."+f.name, f.typ)
		}
	default:
		element := g.fresh("e")
		g.line("for _, %s := range %s {", element, value)
		g.print(element, t.elem)
		g.line("}")
	}
}

func (g *generator) newRoutine() *routine {
	r := &routine{name: g.fresh("do")}
	for range g.IntN(3) {
		r.params = append(r.params, g.anyType())
	}
	for range g.IntN(3) {
		r.results = append(r.results, g.anyType())
	}
	return r
}

func (g *generator) routineBody(head string, r *routine, depth int) {
	outer := g.frame
	g.frame = frame{results: r.results, returns: true}
	g.scope(func() {
		var params, results []string
		for _, t := range r.params {
			params = append(params, g.declare(t).name+" "+t.name)
		}
		// A function that recovers returns zeros, or its named results.
		named, mayRecover := g.oneIn(2), true
		var initial []string
		for _, t := range r.results {
			mayRecover = mayRecover && (named || t.isPlain())
			if !named {
				results = append(results, t.name)
				continue
			}
			value := g.value(t, 0)
			v := g.declare(t)
			if results = append(results, v.name+" "+t.name); !t.isPlain() {
				initial = append(initial, v.name+" = "+value)
			}
		}
		g.line("%s(%s) (%s) {\n%s", head, strings.Join(params, ", "), strings.Join(results, ", "), strings.Join(initial, "\n"))
		g.line("if fuel--; fuel < 0 { return %s }", g.values(r.results, 0))
		recovers := mayRecover && g.oneIn(3)
		if recovers {
			g.line(`defer func() { fmt.Println("recovered", recover()) }()`)
		}
		g.statements(2+g.IntN(3), depth)
		if recovers {
			g.line("if %s { panic(%s) }", g.condition(1), g.expr(g.pickType((*typ).isPrintable), 1))
		}
		if named && g.oneIn(2) {
			g.line("return\n}")
		} else {
			g.line("return %s\n}", g.values(r.results, 2))
		}
	})
	g.frame = outer
}

func (g *generator) values(types []*typ, depth int) string {
	var list []string
	for _, t := range types {
		list = append(list, g.value(t, depth))
	}
	return strings.Join(list, ", ")
}
