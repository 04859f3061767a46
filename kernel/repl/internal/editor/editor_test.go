package editor

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/check"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/source"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/split"
)

const earlier = `import ("math/big"; str "strings"; "sync"; "io")
// A Point is a place.
type Point struct {
	// Xpos runs east.
	Xpos, Ypos int
	label string // what it is called
	sync.Mutex
}
// Norm is the distance from the origin.
func (p *Point) Norm() int { return p.Xpos }
// origin returns the centre.
func origin() Point { return Point{} }
type Stack[T any] struct{ items []T }
// Top peeks.
func (s Stack[T]) Top() T { return s.items[0] }
const limit = 3
A := tropical.MaxPlus.MustParse("0")
points, λOne := map[string][]*Point{}, 1.5
var stack Stack[Point]
var rw io.ReadWriter
`

func newScope(t testing.TB) *check.Scope {
	sources := source.NewSet()
	scope := check.NewScope(sources)
	syntax, err := split.Parse(sources.Add("In [1]", earlier))
	require.NoError(t, err)
	cell, err := scope.Check(syntax)
	require.NoError(t, err)
	cell.Commit()
	for v := range cell.Vars {
		cell.CommitVariable(v)
	}
	return scope
}

// cursor takes the | out of code, or else puts the cursor at its end.
func cursor(code string) (string, int) {
	before, after, _ := strings.Cut(code, "|")
	return before + after, len(before)
}

func complete(scope *check.Scope, marked string) (replaced string, texts []string) {
	code, offset := cursor(marked)
	start, offers := Complete(scope, code, offset)
	for _, offer := range offers {
		texts = append(texts, offer.Text)
	}
	return code[start:offset], texts
}

func TestComplete(t *testing.T) {
	scope := newScope(t)
	for code, want := range map[string]string{
		"trop":                        "tropical",
		"poi":                         "points",
		`s := "𝟘⊕"; λ`:                "λOne",
		"fallt":                       "fallthrough",
		"go":                          "go goto",
		"appe":                        "append",
		"fmt.Printl":                  "Println",
		"fmt.printl":                  "Println",
		"fmt.Printl|n(1)":             "Println",
		"str.NewRe":                   "NewReader NewReplacer",
		"math.Sqrt":                   "Sqrt Sqrt2 SqrtE SqrtPhi SqrtPi",
		"import m \"math\"\nm.Hyp":    "Hypot",
		"tropical.MaxPlus.MustParseS": "MustParseScalar",
		"A.Mul(A).Conj().Dim":         "Dims",
		"A.Mul(A).\n\tDim":            "Dims",
		"big.NewRat(1, 2).FloatS":     "FloatString",
		"origin().":                   "Lock Mutex Norm TryLock Unlock Xpos Ypos label",
		`points["a"][0].X`:            "Xpos",
		"stack.Top().N":               "Norm",
		"stack.":                      "Top items",
		"rw.":                         "Read Write",
		"(*Point).":                   "Lock Norm TryLock Unlock",
		"Point{Xpos: 1, Y":            "Ypos",
		"[]*Point{{la|}}":             "label",
		"tropical.System{Rel":         "Relation",
		"sol, err := tropical.Solve(A, A)\nsol.S.Dim":       "Dims",
		"sol, err := tropical.Solve(A, A)\nerr.":            "Error",
		"fmt.Println(1, origin().X":                         "Xpos",
		"fmt.Println(origin().X|, 2)\nx := 1":               "Xpos",
		"p := origin()\np.X|\nfmt.Println(p)":               "Xpos",
		"p := origin()\nif p.X":                             "Xpos",
		"p := origin()\nfor range p.X":                      "Xpos",
		"p := origin()\nswitch p.X":                         "Xpos",
		"p := origin()\ndefer p.N":                          "Norm",
		"p := origin()\ngo func() { p.N":                    "Norm",
		"func f(p Point) { p.Ypos, p.X":                     "Xpos",
		"func f(p Point) { if n := max(1, p.X":              "Xpos",
		"func f(p Point) { for n := p.X":                    "Xpos",
		"p := origin()\ngo p.N":                             "Norm",
		"p := origin()\np.X|\n)) ) broken":                  "Xpos",
		"x := ) ] broken\nnope(origin().X":                  "Xpos",
		"var b *big.Fl":                                     "Float",
		"type T struct{ r big.Ra":                           "Rat",
		"func f(r *big.Ra":                                  "Rat",
		"func f(argument int) { local := 1; _ = arg":        "argument",
		"func f() { local := 1; if true { loc":              "local",
		"func f() { { local := 1 }; loc":                    "",
		"func f() { loc|; local := 1 }":                     "",
		"func f(A string) { A.":                             "",
		"func (p Point) M() { p.l":                          "label",
		"func f() { later|() }\nfunc laterOn() {}":          "laterOn",
		"for _, list := range points { list[0].Y":           "Ypos",
		"var v any\nswitch q := v.(type) { case Point: q.X": "Xpos",
		"f := func(each Point) { each.X":                    "Xpos",
		"func F[T io.Closer](v T) { v.":                     "Close",
		"type N struct{ next *N }\nN{}.next.next.":          "next",
		"func (Point) Nudge() {}\norigin().N":               "Norm Nudge",
		"fmt := origin()\nfmt.X":                            "Xpos",
		`import "math/b`:                                    "math/big math/bits",
		"import (\n\t\"fmt\" // c\n\tb \"tabw|\"\n)":        "text/tabwriter",
		`import "tropi`:                                     "tropical",
		`import "github.com/tropkernel/tropkernel/dis`:      "github.com/tropkernel/tropkernel/display",
		"import \"fmt\"\nfmt.Println(\"math/b":              "",
		"// poi":                                            "",
		"/* a\npoi":                                         "",
		"x := 1.":                                           "",
		"x := 1e":                                           "",
		"nosuch.":                                           "",
		"tropical.Solve(A, A).":                             "",
	} {
		_, got := complete(scope, code)
		assert.Equal(t, want, strings.Join(got, " "), code)
	}
	_, got := complete(scope, "origin().N")
	assert.Equal(t, []string{"Norm"}, got, "a sketch must leave no method behind")
}

func TestCompleteDescribesOffers(t *testing.T) {
	scope := newScope(t)
	for code, want := range map[string]Offer{
		"poi":        {"points", "variable", "map[string][]*Point"},
		"ori":        {"origin", "function", "func() Point"},
		"Poi":        {"Point", "type", "struct"},
		"lim":        {"limit", "constant", "untyped int"},
		"bi":         {"big", "module", `"math/big"`},
		"origin().X": {"Xpos", "property", "int"},
	} {
		_, offers := Complete(scope, code, len(code))
		assert.Equal(t, []Offer{want}, offers)
	}
}

func TestCompleteFileNames(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.Mkdir("data", 0o700))
	require.NoError(t, os.WriteFile(filepath.Join("data", "A.csv"), nil, 0o600))
	scope := newScope(t)
	for code, want := range map[string][]string{`f("`: {"", "data/"}, `f("da|")`: {"da", "data/"}, "f(`data/A": {"A", "A.csv"}} {
		replaced, got := complete(scope, code)
		assert.Equal(t, want, append([]string{replaced}, got...))
	}
}

func TestInspect(t *testing.T) {
	scope := newScope(t)
	for marked, want := range map[string][]string{
		"fmt.Println":                  {"func fmt.Println(a ...any) (n int, err error)", "Spaces are always added"},
		"fmt.Pri|ntln(1)":              {"func fmt.Println("},
		"fm|t.Println(1)":              {"package fmt", "formatted I/O", "Declares:"},
		"math.Sqrt":                    {"func math.Sqrt(x float64) float64", "square root"},
		"math.Pi":                      {"const math.Pi untyped float = 3.14159"},
		`import "so|rt"`:               {"Package sort"},
		"tropical.Solve(":              {"func tropical.Solve(A Matrix, B Matrix, opts ...Option)", "every solution"},
		"tropical.Solve(A, |)":         {"func tropical.Solve("},
		"tropical.Solve(A|, A)":        {"var A tropical.Matrix", "func tropical.Solve("},
		"tropical.Solve(A.T(), ":       {"func tropical.Solve("},
		"tropical.Solve(A, A)":         {"func tropical.Solve("},
		"fmt.Println(str.Repeat(\"(, ": {"func strings.Repeat("},
		"fmt.Println([]int{1, ":        {"func fmt.Println("},
		"slices.Max[[]int](":           {"func slices.Max[S ~[]E, E cmp.Ordered](x S) E", "maximal value"},
		"big.NewRat(1, 2).Inv":         {"func (z *big.Rat) Inv(x *Rat) *Rat", "1/x"},
		"A.Mul(A).Star(":               {"tropical.Matrix) Star("},
		"big.Rat":                      {"type big.Rat struct", "quotient", "Methods: Abs Add"},
		"rw.Read":                      {"Read(p []byte) (n int, err error)"},
		"sort.Interface.Len":           {"number of elements"},
		"origin().Lock":                {"func (m *sync.Mutex) Lock()", "locks m"},
		"sync.Pool{New|: nil}":         {"field New func() any", "optionally specifies"},
		"io.EOF":                       {"var io.EOF error", "no more input"},
		"origin":                       {"func origin() Point", "origin returns the centre."},
		"origin().Norm":                {"func (p *Point) Norm() int", "distance from the origin"},
		"origin().Xpos":                {"field Xpos int", "runs east"},
		"origin().label":               {"what it is called"},
		"stack.Top":                    {"Top() Point", "Top peeks."},
		"Point":                        {"type Point struct {", "A Point is a place.", "Methods: Lock Norm"},
		"limit":                        {"const limit untyped int = 3"},
		"max(1, ":                      {"func max(", "greatest"},
		"float64":                      {"type float64"},
		"nil":                          {"nil"},
		"func f(n int) { _ = n|; }":    {"var n int"},
		"// twice doubles.\nfunc twice(n int) int { return 2*n }\ntwice(": {"func twice(n int) int", "twice doubles."},
		"// twice doubles.\nfunc tw|ice(n int) int { return 2*n }":        {"func twice(n int) int", "twice doubles."},
		"// Flip flips.\nfunc (p Point) Fl|ip() {}":                       {"func (p Point) Flip()", "Flip flips."},
		"// Flip flips.\nfunc (p Point) Flip() {}\norigin().Flip":         {"func (p Point) Flip()", "Flip flips."},
		"// rate is per hour.\nvar rate = 2.5\nrate":                      {"var rate float64", "per hour"},
	} {
		code, offset := cursor(marked)
		text, found := Inspect(scope, code, offset, false)
		assert.True(t, found, marked)
		for _, part := range want {
			assert.Contains(t, text, part, marked)
		}
	}
	for _, code := range []string{"", "nosuch", "fmt.Nosuch", "A.nosuch", "1 + ", "// fmt", `"fmt`, "for", `import "nosuch`} {
		_, found := Inspect(scope, code, len(code), false)
		assert.False(t, found, code)
	}
	text, _ := Inspect(scope, "origin", 0, true)
	assert.Contains(t, text, "{ return Point{} }")
}

func TestCheck(t *testing.T) {
	for _, code := range []string{"", "// c", "x := 1", "x + nosuch\n", "func f() {\n}\nf()", "import \"fmt\"", "`a\nb`", "if x {\n} else {\n}"} {
		status, _ := Check(code)
		assert.Equal(t, Finished, status, code)
	}
	for code, want := range map[string]string{
		"func f() {": "\t", "func f() {\n\tif x {\n\t\ty++\n": "\t\t", "x := 1 +": "\t", "x :=": "\t", "f(1,": "\t", "f(1": "\t",
		"a.b().": "\t", "x := []int{\n1, // c": "\t", "import (": "\t", "import (\n\"fmt\"": "\t", "type T struct {\nX int": "\t",
		"s := `a": "", "f(`a\n": "", "/* c": "", "switch x {\ncase 1:": "\t", "if x {\n} else": "\t", "for {": "\t", "var": "\t",
		"func f(": "\t", "func f(a int,": "\t", "for i := 0; i < 3; i++ {": "\t", "x := 1\nfunc f() {\nreturn": "\t", "a, b = 1,": "\t",
	} {
		status, indent := Check(code)
		assert.Equal(t, []any{Unfinished, strings.ReplaceAll(want, "\t", "    ")}, []any{status, indent}, code)
	}
	for _, code := range []string{")", "x := )", "f(1]", `"abc`, "'a", "x := 1 2", "x := := {", "1 +* /", "func f() { x = = 1", "if x", ") `a", "x @", "}{"} {
		status, _ := Check(code)
		assert.Equal(t, Invalid, status, code)
	}
}

func FuzzEditor(f *testing.F) {
	for _, code := range []string{earlier, "func (p *Point) M[T any]() { p.", "type T struct{ *T }; T{}.T.", "import \"\xff", "x.(type).", "var a, b = b.c, a."} {
		for offset := 0; offset <= len(code); offset += 1 + len(code)/40 {
			f.Add(code, offset)
		}
	}
	scope := newScope(f)
	f.Fuzz(func(t *testing.T, code string, offset int) {
		offset = Clamp(code, offset)
		start, _ := Complete(scope, code, offset)
		assert.True(t, 0 <= start && start <= offset)
		text, found := Inspect(scope, code, offset, true)
		assert.Equal(t, found, text != "")
		status, indent := Check(code)
		assert.True(t, status == Unfinished || indent == "")
	})
}
