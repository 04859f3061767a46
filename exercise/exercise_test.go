package exercise_test

import (
	"context"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/tropkernel/tropkernel/exercise"
	"github.com/tropkernel/tropkernel/internal/dev/testenv"
	"github.com/tropkernel/tropkernel/tropical"
)

var (
	parse = tropical.MaxPlus.MustParse
	a, b  = parse("5 3 0; -3 . 2"), parse("-3 3 3; -2 -5 1")
)

func TestFeedback(t *testing.T) {
	type feedback map[string]string // by answer; "" for a right one
	graph := parse(". 2 -1; -3 . 1; -4 . .")
	minPlus := tropical.MinPlus.MustParse
	for _, c := range []struct {
		exercise.Exercise
		feedback
	}{
		{exercise.Value("value", parse("1; 1/2; .")), feedback{
			"1 0.5 -inf":  "",
			"(1, 1/2, 𝟘)": "",
			"1 1 .":       "entry 2 is wrong: 1 is too large",
			"1 . .":       "entry 2 is wrong: 𝟘 is too small",
			"1 2":         "the number of entries should be 3, not 2",
			"1 2; 3 4":    "your answer is 2×2, and should be 3×1",
			"none":        "there is an answer",
		}},
		{exercise.Product("product", parse("1 . 3; 0 2 -1"), parse("2 0; -1 4; . 1")), feedback{
			"3 4; 2 6": "",
			"3 1; 2 6": "entry (1, 2) is too small: one term of its sum is 3 ⊗ 1 = 4 > 1",
			"3 4; 3 6": "entry (2, 1) is too large: no term from row 2 of A and column 1 of B reaches 3",
		}},
		{exercise.Star("star", graph), feedback{
			"0 2 3; -3 0 1; -4 -2 0":  "",
			"0 2 -1; -3 0 1; -4 -2 0": "entry (1, 3) is too small: the path 1 → 2 → 3 has weight 3 > -1",
			"-1 2 3; -3 0 1; -4 -2 0": "entry (1, 1) is too small: the sum begins with I, which has 0 > -1",
			"0 2 3; -3 0 1; -4 0 0":   "entry (3, 2) is too large: no path from 3 to 2 reaches the weight 0",
		}},
		{exercise.Star("diverging star", parse(". 2; -1 .")), feedback{
			"None":      "",
			"0 2; -1 0": "the powers of A grow without bound: the cycle 1 → 2 → 1 has weight 1 > 0",
		}},
		{exercise.Cycle("cycle", parse("0 2 .; -2 . 1; -2 . .")), feedback{
			"1 2 3":    "",
			"3 1 2 3":  "",
			"2; 3; 1":  "",
			"1":        "the cycle 1 → 1 has weight 0, which does not exceed 0",
			"1 2":      "the cycle 1 → 2 → 1 has weight 0, which does not exceed 0",
			"1 3":      "there is no arc from 1 to 3: that entry is 𝟘",
			"0 1 2":    "0 is not a node: they are numbered from 1 to 3",
			"1 2; 2 3": "your answer is 2×2, and should be one list of nodes",
			"none":     "there is such a cycle, through node 1",
		}},
		{exercise.Cycle("no cycle", graph), feedback{"none": ""}},
		{exercise.Greatest("greatest", parse("2 0; 1 3"), parse("5; 4")), feedback{
			"3 1": "",
			"3 2": "your vector breaks row 2: 5 > 4",
			"3 0": "your vector is a solution, but not the greatest: entry 2 can rise above 0 and break no row",
		}},
		{exercise.Basis("basis", parse("0 2 .; 1 3 0; . 2 1")), feedback{
			". 5; 0 6; 1 .":       "",
			"0 1 .":               "column 2 of A is not in your span: (2, 3, 2)",
			"0 .; . 0; . 1":       "column 1 is not a combination of the columns of A",
			"0 2 .; 1 3 0; . 2 1": "column 2 is redundant: it equals 2 ⊗ column 1 ⊕ 1 ⊗ column 3",
		}},
		{exercise.Solution("solution", a, b), feedback{
			"0 7 0": "",
			"0 0 0": "your vector breaks row 1: 5 > 3",
			". 7 0": "your vector is a solution, but not a regular one: entry 1 is 𝟘",
			"none":  "there is a regular solution",
		}},
		{exercise.Solution("no solution", parse("1"), parse("0")), feedback{"none": "", "3": "your vector breaks row 1: 4 > 3"}},
		{exercise.Solution("min-plus", minPlus("0 ."), minPlus(". 1")), feedback{
			"1 0": "",
			"0 0": "your vector breaks row 1: 0 > 1 in the order of min-plus",
		}},
		{exercise.Refinement("refinement", a, b), feedback{
			"5 . . | . 3 3; . . 2 | -2 -5 .": "",
			"5 3 . | . 3 3; . . 2 | -2 -5 .": "entry (1, 2) of A becomes 𝟘: there a = 3 ≤ 3 = b",
			"5 . . | . . 3; . . 2 | -2 -5 .": "entry (1, 2) of B stays: there a = 3 ≤ 3 = b",
			"5 . . | . 3 3; . . 2 | -2 -5 1": "entry (2, 3) of B becomes 𝟘: there a = 2 > 1 = b",
			"5 0 . | . 3 3; . . 2 | -2 -5 .": "entry (1, 2) of A cannot become 0: an entry stays as it is or becomes 𝟘",
			"5 . .; . . 2":                   "your answer is 2×3, and should be 2×6: the refined A, and the refined B to its right",
		}},
		{exercise.Accepted("accepted", a, b), feedback{
			"2 2; 2 1": "",
			"2 1":      "the G (2, 2) is missing: no cycle of its H exceeds 𝟙",
			"none":     "the G (2, 1) is missing: no cycle of its H exceeds 𝟙",
			"2 1; 3 1": "the G (3, 1) is rejected: in its H, the cycle 1 → 3 → 1 has weight 6 > 0",
			"2 1; 2 1": "the G (2, 1) is listed twice",
			"1 1":      "(1, 1) is not a G: entry (1, 1) of the refined B is 𝟘",
			"2 1 1":    "each G should list one column for each of the rows 1, 2, and yours list 3",
		}},
		{exercise.Generators("generators", a, b), feedback{
			"0 4 . .; 2 6 0 7; . 0 . 0":       "",
			"0 4 . .; 2 6 0 6; . 0 . 0":       "column 4 breaks row 2: 2 > 1",
			"0 4 .; 2 6 0; . 0 .":             "this solution is not in your span: (𝟘, 7, 0)",
			"0 4 . . 1; 2 6 0 7 3; . 0 . 0 .": "column 5 is redundant: it equals 1 ⊗ column 1",
			"0 4 . . .; 2 6 . 0 7; . 0 . . 0": "column 3 is redundant: it is all 𝟘",
			"0 2 .; 4 6 0; . 0 .; . 7 0":      "your answer is 4×3, and should have 3 rows, with one vector in each column",
		}},
		{exercise.Missed("missed", a, b, parse("0 4 .; 2 6 0; . 0 .")), feedback{
			"0 7 0": "",
			"4 7 0": "your vector is a solution, but S has it: it equals 4 ⊗ column 1 ⊕ column 2 ⊕ 7 ⊗ column 3",
			"0 0 0": "your vector breaks row 1: 5 > 3",
			"none":  "there is a regular solution that S misses",
		}},
		{exercise.Missed("nothing missed", a, b, parse("0 4 . .; 2 6 0 7; . 0 . 0")), feedback{"none": ""}},
	} {
		for answer, want := range c.feedback {
			result := c.Check(answer)
			assert.Equal(t, want, result.Feedback, "%s: %s", result.Name, answer)
			assert.Equal(t, want == "", result.Correct, "%s: %s", result.Name, answer)
		}
	}
}

func TestFormsOfAnswer(t *testing.T) {
	vector, scalar := exercise.Value("v", parse("1; 2")), exercise.Value("s", parse("2"))
	one, two := tropical.MaxPlus.Int(1), tropical.MaxPlus.Int(2)
	for _, answer := range []any{
		"[1; 2]", parse("1 2"), []int{1, 2}, []float64{1, 2}, []tropical.Scalar{one, two},
		[][]int{{1}, {2}}, [][]float64{{1, 2}}, [][]tropical.Scalar{{one}, {two}},
	} {
		assert.True(t, vector.Check(answer).Correct, "%#v", answer)
	}
	for _, answer := range []any{2, 2.0, two, "4/2"} {
		assert.True(t, scalar.Check(answer).Correct, "%#v", answer)
	}
	for _, blank := range []any{nil, "", " \n"} {
		assert.Equal(t, exercise.Result{Name: "v"}, vector.Check(blank))
	}
	for cause, answer := range map[string]any{
		"row 1, column 2": "1 two", "min-plus": tropical.MinPlus.MustParse("1 2"), "type bool": true,
		"NaN": math.NaN(), "row 2": [][]int{{1, 2}, {3}},
	} {
		result := vector.Check(answer)
		assert.False(t, result.Correct)
		assert.Regexp(t, "^your answer cannot be read: .*"+cause, result.Feedback)
	}
}

func drawMatrix(t *rapid.T, f tropical.Semifield, rows, cols int) tropical.Matrix {
	return f.Build(rows, cols, func(_, _ int) tropical.Scalar {
		if n := rapid.IntRange(0, 5).Draw(t, "entry"); n > 0 {
			return f.Int(n).Div(f.Int(3))
		}
		return f.Zero()
	})
}

func drawSystem(t *rapid.T) (A, B tropical.Matrix) {
	f := tropical.Semifield(rapid.IntRange(0, 3).Draw(t, "semifield"))
	rows, cols := rapid.IntRange(1, 3).Draw(t, "rows"), rapid.IntRange(1, 4).Draw(t, "cols")
	return drawMatrix(t, f, rows, cols), drawMatrix(t, f, rows, cols)
}

func TestGeneratorsJudgesByMeaning(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		A, B := drawSystem(t)
		f, problem := A.Semifield(), exercise.Generators("s", A, B)
		solution, err := tropical.Solve(A, B)
		require.NoError(t, err)
		n, k := solution.S.Dims()
		order := make([]int, k)
		for j := range order {
			order[j] = j
		}
		answer := f.Zeros(n, 0)
		for _, j := range rapid.Permutation(order).Draw(t, "order") {
			answer = answer.Join(solution.S.Col(j).Scale(f.Int(rapid.IntRange(1, 9).Draw(t, "scale")).Root(2)))
		}
		require.Empty(t, problem.Check(answer).Feedback)
		if k > 0 {
			require.Contains(t, problem.Check(answer.Cols(order[1:]...)).Feedback, "not in your span")
			require.Contains(t, problem.Check(answer.Join(answer.Mul(drawMatrix(t, f, k, 1)))).Feedback, "is redundant")
		}

		guess := drawMatrix(t, f, n, rapid.IntRange(1, 3).Draw(t, "columns"))
		_, columns := guess.Dims()
		right := columns == k && guess.Canonical().Equal(solution.S)
		require.Equal(t, right, problem.Check(guess).Correct)
	})
}

func TestMethodExercisesAgreeWithExplain(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		A, B := drawSystem(t)
		d, err := tropical.Explain(A, B, tropical.WithPruning(tropical.NoPruning))
		require.NoError(t, err)
		require.Empty(t, exercise.Refinement("r", A, B).Check(d.Refinement.A.Join(d.Refinement.B)).Feedback)
		require.Equal(t, !d.Regular, exercise.Solution("x", A, B).Check("none").Correct)
		if len(d.Rows) == 0 {
			return
		}
		var lines []string
		for _, c := range d.Candidates {
			if c.Accepted {
				line := ""
				for _, j := range c.Columns {
					line += fmt.Sprint(j+1, " ")
				}
				lines = append(lines, line)
			}
		}
		problem := exercise.Accepted("g", A, B)
		require.Equal(t, lines == nil, problem.Check("none").Correct)
		if lines != nil {
			require.Empty(t, problem.Check(strings.Join(lines, ";")).Feedback)
			require.False(t, problem.Check(strings.Join(lines[1:], ";")).Correct)
		}
	})
}

func TestNoAnswerPanics(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		A, B := drawSystem(t)
		f := A.Semifield()
		_, n := A.Dims()
		square := drawMatrix(t, f, n, n)
		answer := drawMatrix(t, f, rapid.SampledFrom([]int{0, 1, n, n}).Draw(t, "m"), rapid.SampledFrom([]int{0, 1, n, n, 2 * n}).Draw(t, "n"))
		for _, problem := range []exercise.Exercise{
			exercise.Value("e", A), exercise.Product("e", A, square), exercise.Star("e", square), exercise.Cycle("e", square),
			exercise.Greatest("e", square.Add(f.Identity(n)), square.Col(0)), exercise.Basis("e", A), exercise.Solution("e", A, B),
			exercise.Refinement("e", A, B), exercise.Generators("e", A, B), exercise.Missed("e", A, B, square), exercise.Accepted("e", a, b),
		} {
			for _, form := range []any{answer, answer.String() + " "} {
				result := problem.Check(form)
				require.Equal(t, result.Answered && !result.Correct, result.Feedback != "")
			}
		}
	})
}

func TestSenselessProblemsPanic(t *testing.T) {
	wide := tropical.MaxPlus.Build(14, 3, func(_, _ int) tropical.Scalar { return tropical.MaxPlus.One() })
	for message, pose := range map[string]func(){
		`exercise "": an exercise needs a name`:                                func() { exercise.Basis("", a) },
		`exercise "e": its matrix is empty`:                                    func() { exercise.Basis("e", tropical.Matrix{}) },
		`exercise "e": A is 2×3 but B is 3×2`:                                  func() { exercise.Generators("e", a, b.T()) },
		`exercise "e": A is 2×3, and must be square`:                           func() { exercise.Star("e", a) },
		`exercise "e": A is 2×3 and B is 2×3, so they have no product`:         func() { exercise.Product("e", a, b) },
		`exercise "e": it mixes max-plus and min-plus`:                         func() { exercise.Solution("e", a, tropical.MinPlus.Zeros(2, 3)) },
		`exercise "e": a column of A is all 𝟘, so no solution is the greatest`: func() { exercise.Greatest("e", parse("1 ."), parse("1")) },
		`exercise "e": every row always holds, so there is no G to choose`:     func() { exercise.Accepted("e", a, a) },
		`exercise "e": it has more than 10000 G's`:                             func() { exercise.Accepted("e", parse(strings.Repeat("1 . .;", 14)), wide) },
		`exercise "e": the points must be from 0 to 1000000, not -1`:           func() { exercise.Basis("e", a).Worth(-1) },
		`exercise "": it was never posed`:                                      func() { exercise.Exercise{}.Check("1") },
	} {
		assert.PanicsWithError(t, message, pose)
	}
}

func TestCancelledCheckGivesNoVerdict(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	defer func() {
		err, _ := recover().(error)
		assert.ErrorIs(t, err, context.Canceled)
	}()
	exercise.Generators("e", a, b).Check("none", tropical.WithContext(ctx))
}

func TestOptionsCannotMakeAProblemEasier(t *testing.T) {
	problem, partial := exercise.Generators("e", a, b), "0 4 .; 2 6 0; . 0 ."
	assert.Contains(t, problem.Check(partial, tropical.WithPruning(tropical.AsPrinted)).Feedback, "not in your span")
	assert.Panics(t, func() { problem.Check(partial, tropical.WithShard(1, 2)) })
}

func TestDisplays(t *testing.T) {
	problem := exercise.Value("<b>$x$", parse("12345"))
	for mime, content := range problem.Render() {
		assert.NotContains(t, content, "12345", "%s gives the answer away", mime)
	}
	for _, bundle := range []map[string]string{problem.Render(), problem.Check("<i>").Render()} {
		assert.Contains(t, bundle["text/html"], "&lt;b&gt;")
		assert.NotContains(t, bundle["text/html"], "<i>&")
		assert.Contains(t, bundle["text/plain"], "<b>$x$")
		assert.NotEmpty(t, bundle["text/latex"])
	}
}
