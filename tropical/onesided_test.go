package tropical_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/tropkernel/tropkernel/internal/dev/testenv"
	"github.com/tropkernel/tropkernel/tropical"
)

func TestOneSidedAgreesWithSolve(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		p := drawPalette(t)
		m, n := p.upTo(4), p.upTo(4)
		A := p.matrix(m, n)
		for _, b := range []tropical.Matrix{p.matrix(m, 1), A.Mul(p.matrix(n, 1))} {
			for _, solve := range []func(A, b tropical.Matrix, opts ...tropical.Option) (*tropical.OneSided, error){tropical.SolveLeq, tropical.SolveEq} {
				got, err := solve(A, b)
				require.NoError(t, err)
				want, err := tropical.System{A: A, B: p.Zeros(m, n), D: b, Relation: got.Relation}.Solve()
				require.NoError(t, err)
				points := columnCount(want.Points)
				require.Equal(t, points > 0, got.Solvable)
				require.Equal(t, points == 1 && columnCount(want.Rays) == 0, got.Unique)
				for j := 0; j < n && got.Solvable; j++ {
					free := slices.Contains(got.Free, j)
					require.Equal(t, !want.Rays.Row(j).IsZero(), free)
					greatest := want.Points.Row(j).Mul(p.Build(points, 1, func(int, int) tropical.Scalar { return p.One() }))
					require.True(t, free || greatest.Equal(got.X.Row(j)))
				}
				for i := range m {
					require.Equal(t, A.Row(i).Mul(got.X).At(0, 0) != b.At(i, 0), slices.Contains(got.Uncovered, i))
				}
			}
		}
	})
}

func TestFixedPointAgreesWithSolve(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		p := drawPalette(t)
		n := p.upTo(5)
		A, b := p.matrix(n, n), p.matrix(n, 1)
		// Dividing by an eigenvalue gives cycles of weight 𝟙, and so rays.
		spaces := requireSpectrum(t, A).Eigenspaces
		if value := spaces[p.random.IntN(len(spaces))].Value; !value.IsZero() && p.upTo(3) > 1 {
			A = A.Scale(value.Inv())
		}
		got, err := tropical.SolveFixedPoint(A, b)
		require.NoError(t, err)
		want, err := tropical.System{A: A, C: b, B: p.Identity(n), Relation: tropical.Eq}.Solve()
		require.NoError(t, err)
		if !got.Solvable {
			require.Zero(t, columnCount(want.Points))
			require.Contains(t, everyCycle(A), got.Cycle)
			require.False(t, got.Cycle.Weight.Leq(p.One()))
			require.False(t, p.Identity(n).Add(A).Pow(n).Mul(b).At(got.Cycle.Nodes[0], 0).IsZero())
			return
		}
		require.True(t, want.Points.Equal(got.X))
		assertSameCone(t, want.Rays, got.Rays)
	})
}
