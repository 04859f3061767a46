package view_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/tropkernel/tropkernel/internal/dev/testenv"
	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/internal/render/view"
	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile"
)

func drawMatrix(t *rapid.T, f tropical.Semifield, rows, cols int) tropical.Matrix {
	entries := []string{".", ".", "0", "1", "-2", "3", "-1/3", "7/2"}
	if f.IsTimes() {
		entries = []string{".", ".", "1", "2", "1/2", "3", "3/4", "10"}
	}
	return f.Build(rows, cols, func(int, int) tropical.Scalar { return f.MustParseScalar(rapid.SampledFrom(entries).Draw(t, "entry")) })
}

func drawSystem(t *rapid.T) tropical.System {
	f := rapid.SampledFrom(semifields).Draw(t, "semifield")
	m, n := rapid.IntRange(1, 3).Draw(t, "rows"), rapid.IntRange(1, 4).Draw(t, "unknowns")
	s := tropical.System{A: drawMatrix(t, f, m, n), B: drawMatrix(t, f, m, n), Relation: tropical.Relation(rapid.IntRange(0, 2).Draw(t, "relation"))}
	if rapid.Bool().Draw(t, "c") {
		s.C = drawMatrix(t, f, m, 1)
	}
	if rapid.Bool().Draw(t, "d") {
		s.D = drawMatrix(t, f, m, 1)
	}
	return s
}

// evaluate reads an expression in ordinary notation as a person would, with
// ordinary arithmetic on floats.
func evaluate(t *rapid.T, text string, values map[string]float64) float64 {
	if name, terms, ok := strings.Cut(text, "("); ok && (name == "max" || name == "min") {
		var result float64
		for k, term := range strings.Split(strings.TrimSuffix(terms, ")"), ", ") {
			if x := evaluate(t, term, values); k == 0 || name == "max" == (x > result) {
				result = x
			}
		}
		return result
	}
	for operator, apply := range map[string]func(x, y float64) float64{
		" + ": func(x, y float64) float64 { return x + y },
		" − ": func(x, y float64) float64 { return x - y },
		"·":   func(x, y float64) float64 { return x * y },
	} {
		if left, right, ok := strings.Cut(text, operator); ok {
			return apply(evaluate(t, strings.Trim(left, "()"), values), evaluate(t, right, values))
		}
	}
	if x, named := values[text]; named {
		return x
	}
	if text == "+inf" {
		return tropical.MinPlus.Zero().Float64()
	}
	number, err := tropical.MaxPlus.ParseScalar(text)
	require.NoError(t, err)
	return number.Float64()
}

func bind(values map[string]float64, letter string, v tropical.Matrix) {
	n, _ := v.Dims()
	for j := range n {
		values[document.Indexed(letter, j+1).String()] = v.At(j, 0).Float64()
	}
}

func TestInequalitiesMeanWhatTheSystemDoes(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		s := drawSystem(t)
		m, n := s.A.Dims()
		x, values, holds := drawMatrix(t, s.A.Semifield(), n, 1), map[string]float64{}, true
		bind(values, "x", x)
		const rounding = 1e-9
		for i := range m {
			text := view.Inequality(s, i).String()
			for _, sign := range []string{" ≤ ", " ≥ ", " = "} {
				if left, right, ok := strings.Cut(text, sign); ok {
					l, r := evaluate(t, left, values), evaluate(t, right, values)
					holds = holds && (sign == " ≥ " || l <= r+rounding) && (sign == " ≤ " || r <= l+rounding)
				}
			}
		}
		require.Equal(t, s.Holds(x), holds)
	})
}

func TestSolutionsMeanWhatTheGeneratorsDo(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		solution := must(drawSystem(t).Solve())
		f, values, rays := solution.S.Semifield(), map[string]float64{}, solution.S
		_, n := solution.System.A.Dims()
		x := f.Zeros(n, 1)
		_, some := rays.Dims()
		if solution.System.IsAffine() {
			_, some = solution.Points.Dims()
			u := drawMatrix(t, f, some, 1)
			if some == 1 {
				u = f.Identity(1)
			}
			bind(values, "u", u)
			x, rays = solution.Points.Mul(u), solution.Rays
		}
		_, count := rays.Dims()
		v := drawMatrix(t, f, count, 1)
		bind(values, "v", v)
		bind(values, "x", x.Add(rays.Mul(v)))

		defined := 0
		for line := range strings.SplitSeq(shown(t, solution, document.Plain), "\n") {
			if !strings.HasPrefix(line, "  x") {
				continue
			}
			sides := strings.Split(strings.TrimSpace(line), " = ")
			got := evaluate(t, sides[len(sides)-1], values)
			for _, unknown := range sides[:len(sides)-1] {
				defined++
				require.Equal(t, fmt.Sprintf("%.6f", values[unknown]+1e-9), fmt.Sprintf("%.6f", got+1e-9), line)
			}
		}
		require.Equal(t, n*min(some, 1), defined)
	})
}

func TestEveryDerivationCanBeShown(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		pruning := tropical.Pruning(rapid.IntRange(0, 3).Draw(t, "pruning"))
		d := must(drawSystem(t).Explain(tropical.WithPruning(pruning)))
		text := shown(t, d, document.Plain)
		require.Equal(t, pruning == tropical.AsPrinted, strings.HasPrefix(text, "As the paper prints it"))
		require.Equal(t, pruning != tropical.AsPrinted && d.Regular, strings.HasPrefix(text, "Regular solutions exist"))
		if len(d.Candidates) <= 100 {
			require.Equal(t, len(d.Candidates), strings.Count(text, "✓ accepted")+strings.Count(text, "✗ rejected"))
		}
	})
}

func TestParametersAvoidTheUnknownsNames(t *testing.T) {
	A := tropical.MaxPlus.MustParse("0 .").WithLabels(nil, []string{"v1", "u"})
	require.Contains(t, shown(t, must(tropical.Solve(A, tropical.MaxPlus.MustParse(". 1"))), document.Plain), "  v1 = t₂ + 1\n  u = max(t₁, t₂)")
}

func TestLaTeXReadsBack(t *testing.T) {
	labels := rapid.SampledFrom([]string{"x1", "x12", "a", "Den Haag", "λ", "a_b", "50%", "R&D", "$", "{x}", `a\b`, "Köln", "東京", "t^2", "a<b"})
	testenv.Check(t, func(t *rapid.T) {
		f := rapid.SampledFrom(semifields).Draw(t, "semifield")
		rows, cols := rapid.IntRange(1, 4).Draw(t, "rows"), rapid.SampledFrom([]int{1, 2, 3, 25}).Draw(t, "columns")
		m := drawMatrix(t, f, rows, cols).Scale(f.Int(2).Root(rapid.IntRange(1, 3).Draw(t, "root")))
		var rowLabels, colLabels []string
		if rapid.Bool().Draw(t, "row labels") {
			rowLabels = rapid.SliceOfNDistinct(labels, rows, rows, rapid.ID).Draw(t, "labels")
		}
		if cols < 25 && rapid.Bool().Draw(t, "column labels") {
			colLabels = rapid.SliceOfNDistinct(labels, cols, cols, rapid.ID).Draw(t, "labels")
		}
		source := shown(t, m.WithLabels(rowLabels, colLabels), document.LaTeX)
		back, err := sysfile.ParseMatrix(source)
		require.NoError(t, err, source)
		require.True(t, m.Equal(back), "%s\nread as\n%v", source, back)
		backRows, backCols := back.Labels()
		require.Equal(t, [][]string{rowLabels, colLabels}, [][]string{backRows, backCols}, source)
	})
}

func TestElidedLaTeXDoesNotReadBack(t *testing.T) {
	long := tropical.MaxPlus.MustParse(strings.Repeat("7", 300) + " 1")
	for _, m := range []tropical.Matrix{large(50, 2), large(2, 50), long, long.T(), long.Stack(large(1, 2)).T()} {
		source := shown(t, m, document.LaTeX)
		_, err := sysfile.ParseMatrix(source)
		require.Error(t, err, source)
	}
}
