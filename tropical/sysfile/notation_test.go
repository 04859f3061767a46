package sysfile

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/tropkernel/tropkernel/internal/dev/testenv"
	"github.com/tropkernel/tropkernel/tropical"
)

// flat writes a matrix on one line, as Parse reads it.
func flat(m tropical.Matrix) string {
	return strings.Join(strings.Fields(strings.ReplaceAll(m.String(), "\n", "; ")), " ")
}

// describe writes a system on one line: its semifield, unknowns, and [A c] and [B d].
func describe(s tropical.System) string {
	left, right := flat(s.A), flat(s.B)
	if _, cols := s.C.Dims(); cols > 0 {
		left += " | " + flat(s.C)
	}
	if _, cols := s.D.Dims(); cols > 0 {
		right += " | " + flat(s.D)
	}
	return fmt.Sprintf("%v %v [%s] %v [%s]", s.A.Semifield(), s.Unknowns(), left, s.Relation, right)
}

const simple = "max-plus [x y z] [2 -1 .] <= [. . 0]"

var notationCases = map[string]string{
	"max(x2 + 2, x3 + 3) <= x1 + 2\nx3 + 3 <= max(x1 + 1, x2)\nx1 + 3 <= max(x2 + 3, x3 + 1)": "max-plus [x1 x2 x3] [. 2 3; . . 3; 3 . .] <= [2 . .; 1 0 .; . 3 1]",

	"max(x + 2, y - 1) <= z":                                    simple,
	"z ≥ max{2 + x, −1 + y}":                                    simple,
	"MAX [x+2; y-1] =< z.":                                      simple,
	"{ max(x + 2, y - 1) ⩽ z }":                                 simple,
	"⎧ max(x + 2, y – 1) ≤ z,":                                  simple,
	"# title\n\nmax(x + 2,  // why\n  y - 1) <= z % so\n":       simple,
	"max(x + 3, y) - 1 /* both */ <= z":                         simple,
	"max(max(x, y - 3) + 2, x - 5, -inf) <= (z)":                simple,
	"max(x + 1 + 2/2, y - (3 - 2))\n  <= z":                     simple,
	"max(x + 2, y - 1) <=\n  z":                                 simple,
	"2⊗x ⊕ -1⊗y ⊕ ε⊗z ≤ z":                                      simple,
	"max（x ＋ 2， y － 1）\u00a0≤ z":                                simple,
	"```\nmax(x + 2, y - 1) <= z\n```":                          simple,
	`$$\max\left\{x + \frac{4}{2}, y - 1\right\} \leqslant z$$`: simple,

	"\\begin{align*}\n x_{1} &\\le \\alpha + 1 \\\\\n \\alpha &\\ge 2 + x_1\n\\end{align*}": "max-plus [x_1 α] [0 .; 2 .] <= [. 1; . 0]",
	"\\left\\{\\begin{array}{l} x \\le y \\\\ y \\le x + 1 \\end{array}\\right.":            "max-plus [x y] [0 .; . 0] <= [. 0; 1 .]",

	"x + 0.1 <= y + 1/3 - 2.5e-1":                  "max-plus [x y] [1/10 .] <= [. 1/12]",
	"x + 99999999999999999999 <= y + 1//2":         "max-plus [x y] [99999999999999999999 .] <= [. 1/2]",
	"max(x10, x2) <= x1":                           "max-plus [x1 x2 x10] [. 0 0] <= [0 . .]",
	"x₂ <= x_1; x1 <= x2 + 1":                      "max-plus [x_1 x₂] [. 0; 0 .] <= [0 .; . 1]",
	"x[2] <= x[1], x[1] <= x[2] + 1":               "max-plus [x[1] x[2]] [. 0; 0 .] <= [0 .; . 1]",
	`Zürich + 5 <= max("Den Haag", время, t')`:     "max-plus [Den Haag t' Zürich время] [. . 5 .] <= [0 0 . 0]",
	"maximum <= e + 1e1":                           "max-plus [e maximum] [. 0] <= [10 .]",
	"unknowns: t, s, r\ns <= t":                    "max-plus [t s r] [. 0 .] <= [0 . .]",
	"A = max(B, c)":                                "max-plus [A B c] [0 . .] = [. 0 0]",
	"A = 1\nB = 2":                                 "max-plus [A B] [0 .; . 0 | .; .] = [. .; . . | 1; 2]",
	"a <= b <= c + 1":                              "max-plus [a b c] [0 . .; . 0 .] <= [. 0 .; . . 1]",
	"x == y + 1":                                   "max-plus [x y] [0 .] = [. 1]",
	"x = y + 1\nx <= y":                            "max-plus [x y] [0 .; . 1; 0 .] <= [. 1; 0 .; . 0]",
	"0 <= x <= max(5, y)":                          "max-plus [x y] [. .; 0 . | 0; .] <= [0 .; . 0 | .; 5]",
	"max(x,1,2) <= y + min(3,4)":                   "max-plus [x y] [0 . | 2] <= [. 3 | .]",
	"x <= -∞":                                      "max-plus [x] [0] <= [.]",
	"min(x + 1, y) <= z":                           "min-plus [x y z] [. . 0] <= [1 0 .]",
	"min(x + 1, y, inf) >= z":                      "min-plus [x y z] [1 0 .] <= [. . 0]",
	"semifield: min-plus\nx <= 5":                  "min-plus [x] [. | 5] <= [0 | .]",
	"semifield: max-plus\nx <= min(y, z + 1) + 1":  "max-plus [x y z] [0 . .; 0 . .] <= [. 1 .; . . 2]",
	"# semifield: min-plus\nmax(x, y) <= min(z,y)": "min-plus [x y z] [. 0 0; . 0 0] <= [0 . .; . 0 .]",
	"semifield = max-times\nmax(2x, y/3) <= 0.5*z": "max-times [x y z] [2 1/3 .] <= [. . 1/2]",
	"semifield: min-times\n2 min(x, 3·y) <= 4":     "min-times [x y] [. . | 4] <= [2 6 | .]",
}

func TestNotation(t *testing.T) {
	for text, want := range notationCases {
		s, err := ParseSystem(text)
		require.NoError(t, err, text)
		require.Equal(t, want, describe(s), text)
	}
}

func TestNotationLabelsRows(t *testing.T) {
	s, err := ParseSystem("transfer: x + 1 <= y\ny <= z <= x + 9")
	require.NoError(t, err)
	rows, _ := s.A.Labels()
	require.Equal(t, []string{"transfer", "2.1", "2.2"}, rows)
}

func TestNotationOptions(t *testing.T) {
	s, err := ParseSystem("x + 1 <= y", WithSemifield(tropical.MinPlus))
	require.NoError(t, err)
	require.Equal(t, "min-plus [x y] [. 0] <= [1 .]", describe(s))

	s, err = ParseSystem("max(x + 2,5; y) <= z", WithDecimal(','))
	require.NoError(t, err)
	require.Equal(t, "max-plus [x y z] [5/2 0 .] <= [. . 0]", describe(s))

	_, err = ParseSystem("semifield: min-plus\nx <= y", WithSemifield(tropical.MaxPlus))
	require.EqualError(t, err, "line 1: the semifield here is min-plus, but max-plus was asked for")
	_, err = ParseSystem("x <= y", WithRelation(tropical.Eq))
	require.ErrorContains(t, err, "states its own relations")
}

// Each text has ‸ where the error must point.
var badNotation = map[string]string{
	"x <= y\nmax(x, ‸2*y) <= z":                    `"2*y" is not tropically linear in max-plus`,
	"‸2x <= y":                                     "semifield: max-times",
	"größe <= ‸x + y":                              "at most one unknown",
	"‸x * y <= z":                                  "at most one unknown",
	"‸x - y <= 3":                                  `add "y" to the other side`,
	"x <= max(‸3 - y, z)":                          "cannot be subtracted",
	"‸-x <= y":                                     "cannot be negated",
	"x‸^2 <= y":                                    "a power",
	"‸x/2 <= y":                                    "not tropically linear",
	"‸sin(x) <= y":                                 "only functions are max and min",
	"‸max(x, y) + max(x, z) <= y":                  "at most one unknown",
	"max(x, y) <= ‸min(z, w)":                      "max and min are mixed",
	"semifield: max-plus\n‸min(x, y) <= z":         "greater side",
	"semifield: max-plus\nz = ‸min(x, y)":          "greater side",
	"semifield: max-plus\nz <= max(z, ‸min(x, y))": "greater side",
	"semifield: min-plus\nz <= ‸max(x, y)":         "smaller side",
	"semifield: min-plus\nx ‸⊕ y <= z":             "semifield's order",
	"semifield: max-times\n‸x + 1 <= z":            "nothing can be added",
	"semifield: max-times\n‸-2*x <= z":             "negative",
	"semifield: max-times\n‸1/x <= z":              "divisor",
	"x <= ‸inf":                                    "this infinity is not in max-plus",
	"x <= y + ‸NaN":                                "NaN",
	"x <= y + ‸1e999999999":                        "exponent",
	"x <= y + ‸1/0":                                "divides by zero",
	"x ‸< y":                                       "strict",
	"x ‸!= y":                                      "not a relation",
	"max‸(x, y <= z":                               "never closed",
	"x <= max‸(x, y\ny <= z":                       "never closed",
	"max(x, y‸] <= z":                              "cannot close",
	"x <= y‸)":                                     "closes nothing",
	"max(‸) <= z":                                  "expected a number",
	"x ‸<=\ny <= z":                                "expected a number",
	"x <= y ‸+\ny <= z":                            "expected a number",
	"x <= y\n‸max(x, y)":                           "no relation",
	"‸x + 2":                                       "no relation",
	"x <= y ‸z":                                    "expected an operator",
	"x <= y + 5‸%":                                 "unexpected character",
	"max(x + 2‸,5, y) <= z":                        "decimal mark",
	"x <= y + 2‸,5":                                "decimal point",
	"‸1 <= 2":                                      "no unknowns",
	"unknowns: a, b\na <= ‸c":                      "not among the declared",
	"unknowns: a, ‸a\na <= a":                      "declared twice",
	strings.Repeat("(", 100) + "‸((x <= y":         "limit of 100",
	"x <= y + ‸" + strings.Repeat("1e5000*", 9) + "1": "limit of 65536 bits",
}

func TestNotationErrors(t *testing.T) {
	for text, want := range badNotation {
		before, after, _ := strings.Cut(text, "‸")
		lines := strings.Split(before, "\n")
		_, err := ParseSystem(before + after)
		var placed *Error
		require.ErrorAs(t, err, &placed, text)
		require.ErrorContains(t, err, want, text)
		require.Equal(t, [2]int{len(lines), len([]rune(lines[len(lines)-1])) + 1}, [2]int{placed.Line, placed.Column}, "%s: %v", text, err)
	}
	for _, text := range []string{"", " \n", "# nothing"} {
		_, err := ParseSystem(text)
		require.ErrorContains(t, err, "empty")
	}
}

func TestForms(t *testing.T) {
	p, err := ParseForm("\nmin(y + 1, x, inf) + 2 # cost\n")
	require.NoError(t, err)
	require.Equal(t, tropical.MinPlus, p.Semifield())
	require.Equal(t, "2 3 [] [x y]", labelled(p))
	for text, want := range map[string]string{"max(x, 3)": "constant", "-inf": "constant", "x <= y": `column 3: unexpected "<="`, "x + y": "one unknown", "": "empty", "# c": "expected"} {
		_, err := ParseForm(text)
		require.ErrorContains(t, err, want, text)
	}
}

// drawSide returns a random nested expression, and its value at x by ordinary arithmetic.
func drawSide(t *rapid.T, op string, times bool, x []int, depth int) (string, int) {
	k := rapid.IntRange(1, 3).Draw(t, "k")
	switch choice := rapid.IntRange(0, min(depth, 1)*4+1).Draw(t, "shape"); {
	case choice == 0:
		return fmt.Sprint(k), k
	case choice == 1:
		return fmt.Sprintf("x%d", k), x[k-1]
	case choice <= 3:
		a, u := drawSide(t, op, times, x, depth-1)
		b, v := drawSide(t, op, times, x, depth-1)
		return fmt.Sprintf("%s(%s, %s)", op, a, b), map[string]int{"max": max(u, v), "min": min(u, v)}[op]
	}
	a, u := drawSide(t, op, times, x, depth-1)
	if times {
		return fmt.Sprintf("%d * %s", k, a), k * u
	}
	return fmt.Sprintf("%s - %d", a, k), u - k
}

func TestNotationMeansWhatOrdinaryArithmeticDoes(t *testing.T) {
	for _, field := range semifields {
		testenv.Check(t, func(t *rapid.T) {
			op, dual := "max", "min"
			if field.IsMin() {
				op, dual = dual, op
			}
			x := rapid.SliceOfN(rapid.IntRange(1, 4), 3, 3).Draw(t, "x")
			text, holds := "unknowns: x1 x2 x3\n", true
			for range rapid.IntRange(1, 2).Draw(t, "rows") {
				left, u := drawSide(t, op, field.IsTimes(), x, 3)
				right, v := drawSide(t, op, field.IsTimes(), x, 3)
				relation := rapid.SampledFrom([]string{"<=", ">=", "="}).Draw(t, "relation")
				if relation == map[string]string{"max": "<=", "min": ">="}[op] && rapid.Bool().Draw(t, "split") {
					other, w := drawSide(t, op, field.IsTimes(), x, 2)
					right, v = fmt.Sprintf("%s(%s, %s)", dual, right, other), map[string]int{"max": max(v, w), "min": min(v, w)}[dual]
				}
				text += left + relation + right + "\n"
				holds = holds && map[string]bool{"<=": u <= v, ">=": u >= v, "=": u == v}[relation]
			}
			s, err := ParseSystem(text, WithSemifield(field))
			require.NoError(t, err, text)
			require.Equal(t, holds, s.Holds(field.Vector(field.Int(x[0]), field.Int(x[1]), field.Int(x[2]))), text)
		})
	}
}

var semifields = []tropical.Semifield{tropical.MaxPlus, tropical.MinPlus, tropical.MaxTimes, tropical.MinTimes}
