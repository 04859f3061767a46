package sysfile

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/tropical"
)

// bestValue solves a problem, and returns its value or else its status.
func bestValue(text string) (string, error) {
	var o tropical.Objective
	s, err := ParseSystem(text, WithObjective(&o))
	if err != nil {
		return "", err
	}
	best, err := s.Optimize(o)
	if err != nil {
		return "", err
	}
	if best.Status != tropical.Optimal {
		return best.Status.String(), nil
	}
	return best.Value.String(), nil
}

func TestObjectivesAreRead(t *testing.T) {
	const tasks = "f1 = s1 + 4\nf2 = s2 + 3\ns2 >= f1 - 1\n"
	const pair = `"A": [[3, null]], "B": [[null, 0]]`
	for text, want := range map[string]string{
		"minimize: max(f1, f2) - min(s1, s2)\n" + tasks:                            "6",
		tasks + "Minimise : max(f1,\n  f2) - min(s1, s2) # the makespan":           "6",
		"minimize: f2 - s1\nsubject to:\n" + tasks:                                 "6",
		"minimize: f2 - s1; s.t. " + tasks:                                         "6",
		"maximize: min(s1, s2) - max(f1, f2)\n" + tasks:                            "-6",
		"semifield: min-plus\nminimize: max(f1, f2) - min(s1, s2)\n" + tasks:       "6",
		"maximize: f2 - s1\n" + tasks:                                              "unbounded",
		"minimize: max(f1, f2)\n" + tasks:                                          "unbounded",
		"minimize: max(f1, f2)\ns1 >= 1\n" + tasks:                                 "7",
		"minimize: x - y\nx + 1 <= y\ny <= x":                                      "infeasible",
		"maximize: max(x + 1, y)\nx <= 3, y <= 2":                                  "4",
		"minimize: min(x + 1, y)\nx >= 3, y >= 5":                                  "4",
		"maximize: min(x + 1, y)\nmin(x, y) <= 2, x <= 7, y <= 9":                  "3",
		"minimize: max(x - 1, 6 - x, y - 2, -y + 3)":                               "5/2",
		"minimize: max(x + 1, y) - max(x, y + 2)":                                  "-2",
		"semifield: max-times\nminimize: max(2*x/y, 3*y/x)":                        "6^(1/2)",
		"semifield: min-times\nminimize: max(2*x/y, 3*y/x)":                        "6^(1/2)",
		"minimize: x_2 - x_1\nA = [3 -inf]\nB = [-inf 0]":                          "3",
		"\"minimize: max(a, b) - a\",\nA\na,b\n3,-inf\nB\na,b\n-inf,0":             "3",
		",minimize: x2 - x1\nA\n3,-inf\nB\n-inf,0":                                 "3",
		`{"minimize": "x2 - x1", ` + pair + `}`:                                    "3",
		`{"maximize": "a - b", "names": ["a", "b"], ` + pair + `}`:                 "-3",
		`{"minimize": [null, 1], "c": [5], ` + pair + `}`:                          "6",
		`{"minimize": [null, 1], "c": [5], "semifield": "min-plus", ` + pair + `}`: "unbounded",
	} {
		got, err := bestValue(text)
		if assert.NoError(t, err, text) {
			assert.Equal(t, want, got, text)
		}
	}
}

func TestObjectivesAreRefusedWithTheReason(t *testing.T) {
	const pair = `"A": [[3, null]], "B": [[null, 0]]`
	for text, want := range map[string]string{
		"minimize: x + y\nx >= 1":                           `line 1, column 11: "x + y" is outside the objectives that can be solved: it puts two`,
		"minimize: 2*x - y\nx >= y":                         "but not multiplied or divided",
		"semifield: max-times\nminimize: x - y":             "but not added or negated",
		"maximize: max(x, y) - min(x, y)\nx <= y":           "one can maximize the min of any number of differences",
		"minimize: min(x, y)\nmax(x, y) >= 1":               "any one of its terms could decide it",
		"minimize: 3\nx <= y":                               "the objective has no unknown",
		"minimize:\n":                                       "expected a number",
		"minimize: the cost\nx <= y":                        "expected an operator",
		"minimize: x\nmaximize: y\nx <= y":                  "line 2: this is a second objective",
		"unknowns: x, y\nminimize: z\nx <= y":               `line 2, column 11: "z" is not among the declared`,
		"minimize: x3\nA = [3 1]\nB = [1 0]":                `"x3" is not an unknown of the system, which has "x1", "x2"`,
		`{"minimize": "x1 + x2", ` + pair + `}`:             `line 1: minimize: "x1 + x2" is outside`,
		`{"minimize": [1], ` + pair + `}`:                   "a coefficient for each unknown",
		`{"minimise": "x1", ` + pair + `}`:                  `did you mean "minimize"?`,
		`{"minimize": "x1", "maximize": "x1",` + pair + `}`: "second objective",
	} {
		_, err := bestValue(text)
		assert.ErrorContains(t, err, want, text)
	}
}

func TestAnObjectiveIsNeverLeftOut(t *testing.T) {
	for _, text := range []string{"minimize: x\nx >= 1", "maximize: x1\nA = [1]\nB = [2]", `{"minimize": "x1", "A": [[1]], "B": [[2]]}`} {
		_, err := ParseSystem(text)
		assert.ErrorContains(t, err, "this objective would be left out", text)
	}
	_, err := DecodePair(strings.NewReader("minimize: x1\n1,2\n"), strings.NewReader("3,4\n"))
	assert.ErrorContains(t, err, "this objective would be left out")
	_, err = ParseForm("minimize: x\ny")
	assert.ErrorContains(t, err, "sysfile.ParseObjective")
	_, err = ParseObjective("minimize: x\nx >= 1")
	assert.ErrorContains(t, err, "has constraints too")
}

func TestAWorkbookCanHaveAnObjective(t *testing.T) {
	A, B := testSheet{"A", "A1", [][]any{{3, "-inf"}}}, testSheet{"B", "A1", [][]any{{"-inf", 0}}}
	for _, sheets := range [][]testSheet{
		{{"A", "A1", [][]any{{"minimize: x2 - x1"}, A.rows[0]}}, B},
		{A, B, {"Goal", "B2", [][]any{{"minimize: x2 - x1"}}}},
		{A, B, {"Goal", "A1", [][]any{{"minimize:", "x2 - x1"}}}},
	} {
		got, err := bestValue(workbookOf(t, nil, sheets...))
		assert.NoError(t, err, "%v", sheets)
		assert.Equal(t, "3", got)
	}
}

func TestARowCanStillBeNamedMinimize(t *testing.T) {
	o := tropical.Objective{Maximize: true}
	s, err := ParseSystem("minimize: x <= y", WithObjective(&o))
	require.NoError(t, err)
	rows, _ := s.A.Labels()
	assert.Equal(t, []string{"minimize"}, rows)
	assert.Zero(t, o)
}

func TestAnUnknownOfTheObjectiveAloneIsNoted(t *testing.T) {
	var o tropical.Objective
	var notes []string
	s, err := ParseSystem("minimize: z - f\nz >= x", WithObjective(&o),
		WithNotes(func(note string) { notes = append(notes, note) }))
	require.NoError(t, err)
	assert.Equal(t, []string{"f", "x", "z"}, s.Unknowns())
	assert.Equal(t, []string{`line 1: "f" is in the objective, but in no constraint`}, notes)
}

// randomObjective returns an expression in x1, x2 and x3, with its value at x in ordinary arithmetic.
func randomObjective(random *rand.Rand, depth int, times bool, x []int64) (string, *big.Rat) {
	kind := random.IntN(4)
	if depth == 0 || random.IntN(4) == 0 {
		if j := random.IntN(3); kind > 0 {
			return fmt.Sprintf("x%d", j+1), big.NewRat(x[j], 1)
		}
		c := 1 + random.Int64N(5)
		return fmt.Sprint(c), big.NewRat(c, 1)
	}
	left, a := randomObjective(random, depth-1, times, x)
	right, b := randomObjective(random, depth-1, times, x)
	switch both := []*big.Rat{a, b}; {
	case kind == 0:
		return "max(" + left + ", " + right + ")", slices.MaxFunc(both, (*big.Rat).Cmp)
	case kind == 1:
		return "min(" + left + ", " + right + ")", slices.MinFunc(both, (*big.Rat).Cmp)
	case kind == 2 && times:
		return "(" + left + " * " + right + ")", a.Mul(a, b)
	case times:
		return "(" + left + " / " + right + ")", a.Quo(a, b)
	case kind == 2:
		return "(" + left + " + " + right + ")", a.Add(a, b)
	}
	return "(" + left + " - " + right + ")", a.Sub(a, b)
}

// With every unknown fixed, the optimum is the value of the expression, and the bound on it has the right direction.
func TestAnObjectiveMeansWhatItSays(t *testing.T) {
	random, accepted := rand.New(rand.NewPCG(5, 5)), 0
	for range 3000 {
		f := tropical.Semifield(random.IntN(4))
		x := []int64{1 + random.Int64N(6), 1 + random.Int64N(6), 1 + random.Int64N(6)}
		expression, want := randomObjective(random, 3, f.IsTimes(), x)
		sense := []string{"minimize", "maximize"}[random.IntN(2)]
		text := fmt.Sprintf("%s: %s\nx1 = %d, x2 = %d, x3 = %d", sense, expression, x[0], x[1], x[2])
		var o tropical.Objective
		s, err := ParseSystem(text, WithObjective(&o), WithSemifield(f))
		if err != nil {
			require.Regexp(t, "is outside the objectives|has no unknown", err.Error(), text)
			continue
		}
		accepted++
		best, err := s.OptimizeOne(o)
		require.NoError(t, err, text)
		got, _ := best.Value.Rat()
		require.Equal(t, want.RatString(), got.RatString(), "%v: %s", f, text)
		require.Equal(t, sense == "maximize" != f.IsMin(), o.Maximize)
	}
	assert.Greater(t, accepted, 800)
}
