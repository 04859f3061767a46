package tropical

import (
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/tropkernel/tropkernel/internal/dev/testenv"
)

// On a grid of vectors, the generators must span exactly those that satisfy
// the system as it is written.
func TestEveryKindOfSystemAgainstAGrid(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		f, m := rapid.SampledFrom(allSemifields).Draw(t, "f"), rapid.IntRange(1, 2).Draw(t, "m")
		s := System{A: drawTiedMatrix(t, f, m, 2), B: drawTiedMatrix(t, f, m, 2)}
		s.Relation = rapid.SampledFrom([]Relation{Leq, Geq, Eq}).Draw(t, "relation")
		c, d := f.Zeros(m, 1), f.Zeros(m, 1)
		if rapid.Bool().Draw(t, "has c") {
			c = drawTiedMatrix(t, f, m, 1)
			s.C = c
		}
		if rapid.Bool().Draw(t, "has d") {
			d = drawTiedMatrix(t, f, m, 1)
			s.D = d
		}
		solution, err := s.Solve()
		require.NoError(t, err)
		derivation, err := s.Explain()
		require.NoError(t, err)
		require.Equal(t, solution.Regular, derivation.Regular)
		if solution.Regular {
			requireSameMatrix(t, solution.S, derivation.S.Canonical())
			requireSameMatrix(t, solution.Rays.Canonical(), derivation.Rays.Canonical())
		}
		if s.IsAffine() {
			require.True(t, s.Holds(solution.Points))
			require.True(t, s.Holds(derivation.Points))
			require.Equal(t, solution.S.cols, solution.Points.cols+solution.Rays.cols)
		}

		grid := carryMatrix(MaxPlus.MustParse(". -4 -2 -1 0 1 3"), f).entries()
		for _, x1 := range grid {
			for _, x2 := range grid {
				x := f.Vector(x1, x2)
				left, right := s.A.Mul(x).Add(c), s.B.Mul(x).Add(d)
				holds := (s.Relation == Geq || left.Leq(right)) && (s.Relation == Leq || right.Leq(left))
				require.Equal(t, holds, s.Holds(x))
				if s.IsAffine() {
					x = f.Vector(x1, x2, f.One())
				}
				require.Equal(t, holds, solution.S.Spans(x))
			}
		}
	})
}

func TestValidateNamesWhatDoesNotFit(t *testing.T) {
	A := MaxPlus.Zeros(2, 3)
	for want, s := range map[string]System{
		"B is a 3×2 max-plus matrix: their shapes":     {A: A, B: A.T()},
		"B is a 2×3 min-plus matrix: their semifields": {A: A, B: MinPlus.Zeros(2, 3)},
		"no unknowns":                   {},
		"Relation(7) is not a relation": {A: A, B: A, Relation: 7},
		"d is a 1×2 max-plus matrix, and must be a 2×1 max-plus vector": {A: A, B: A, D: MaxPlus.Zeros(1, 2)},
	} {
		_, err := s.Solve()
		require.ErrorContains(t, err, want)
		_, err = s.Explain()
		require.ErrorContains(t, err, want)
	}
}
