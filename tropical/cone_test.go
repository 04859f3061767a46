package tropical_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/tropkernel/tropkernel/internal/dev/testenv"
	"github.com/tropkernel/tropkernel/tropical"
)

// cone draws a cone that is known both by its inequalities and by its generators.
func (p palette) cone(t *rapid.T, n int) *tropical.Solution {
	A, B := p.planted(p.upTo(3), n)
	solution, err := tropical.Solve(A, B)
	require.NoError(t, err)
	return solution
}

func TestMembershipAndProjection(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		p := drawPalette(t)
		n := p.upTo(4)
		cone := p.cone(t, n)
		S := cone.S.Join(p.Zeros(n, 1))
		inside := S.Mul(p.matrix(columnCount(S), 1))
		for _, x := range []tropical.Matrix{inside, inside.Add(p.matrix(n, 1))} {
			m, err := tropical.Member(S, x)
			require.NoError(t, err)
			require.Equal(t, cone.System.Holds(x), m.Member)
			require.Equal(t, m.Member, m.Projection.Equal(x))
			require.Equal(t, m.Member, len(m.Uncovered) == 0)
			require.True(t, S.Mul(m.Coefficients).Equal(m.Projection))
			require.True(t, inside.Leq(m.Projection) && m.Projection.Leq(x))

			projected, err := tropical.Project(S, x.Join(inside))
			require.NoError(t, err)
			require.True(t, projected.Equal(m.Projection.Join(inside)))
		}
	})
}

func TestCompareAndIntersectAgreeWithTheInequalities(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		p := drawPalette(t)
		n := p.upTo(4)
		first, second := p.cone(t, n), p.cone(t, n)
		c, err := tropical.CompareCones(first.S, second.S)
		require.NoError(t, err)
		require.Equal(t, second.System.Holds(first.S), c.Subset)
		require.Equal(t, first.System.Holds(second.S), c.Superset)
		require.Equal(t, first.S.Equal(second.S), c.Equal)
		if !c.Subset {
			require.True(t, first.System.Holds(c.OnlyInS.X) && !second.System.Holds(c.OnlyInS.X) && !c.OnlyInS.Member)
		}
		if !c.Superset {
			require.True(t, second.System.Holds(c.OnlyInT.X) && !first.System.Holds(c.OnlyInT.X))
		}

		want, err := tropical.Solve(first.System.A.Stack(second.System.A), first.System.B.Stack(second.System.B))
		require.NoError(t, err)
		got, err := tropical.Intersect(first.S, second.S)
		require.NoError(t, err)
		require.True(t, want.S.Equal(got))
	})
}

// With few generators Intersect solves Su = Tv; repeating them sends it through the inequalities.
func TestBothRoutesOfIntersectAgree(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		p := drawPalette(t)
		S := p.matrix(4, 2)
		T := S.Mul(p.matrix(2, 1)).Join(p.matrix(4, 1))
		few, err := tropical.Intersect(S, T)
		require.NoError(t, err)
		many, err := tropical.Intersect(S.Join(S), T)
		require.NoError(t, err)
		require.True(t, few.Equal(many))
	})
}

func TestInequalitiesGiveTheConeBackAndNoneIsRedundant(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		p := drawPalette(t)
		S := p.matrix(p.upTo(4), p.upTo(4)-1)
		system, err := tropical.Inequalities(S)
		require.NoError(t, err)
		back, err := system.Solve()
		require.NoError(t, err)
		assertSameCone(t, S, back.S)

		m, _ := system.A.Dims()
		rows := p.random.Perm(m)
		for k := range min(m, 2) {
			others := slices.Concat(rows[:k], rows[k+1:])
			wider, err := tropical.Solve(system.A.Rows(others...), system.B.Rows(others...))
			require.NoError(t, err)
			require.False(t, system.Holds(wider.S), "row %d is redundant", rows[k])
		}
	})
}

func TestSeparatedHoldsEveryPair(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		p := drawPalette(t)
		m, n := p.upTo(3), p.upTo(3)
		A, x := p.matrix(m, n), p.matrix(n, 1)
		// B's last column is Ax, so (x, y) is a solution with y the last unit vector.
		B, y := p.matrix(m, 1).Join(A.Mul(x)), p.Identity(2).Col(1)
		s, err := tropical.SolveSeparated(A, B)
		require.NoError(t, err)
		pairs := s.X.Stack(s.Y)
		require.True(t, A.Mul(s.X).Equal(B.Mul(s.Y)))
		require.True(t, pairs.Spans(x.Stack(y)))
		require.Equal(t, pairs.IsRowRegular(), s.Regular)
	})
}
