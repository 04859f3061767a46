package tropical_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/tropkernel/tropkernel/internal/dev/testenv"
	"github.com/tropkernel/tropkernel/tropical"
)

// The best value is at an extreme point, unless a ray carries the form upwards.
func TestOptimaAgreeWithPointsAndRays(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		p := drawPalette(t)
		m, n := p.upTo(4), p.upTo(4)
		s, form := p.system(m, n), p.matrix(1, n)
		affine := s
		if !s.IsAffine() {
			affine.C = p.Zeros(m, 1)
		}
		all, err := affine.Solve()
		require.NoError(t, err)
		lowest, err := s.Minimize(form.T())
		require.NoError(t, err)
		highest, err := s.Maximize(form)
		require.NoError(t, err)

		var values []tropical.Scalar
		for j := range columnCount(all.Points) {
			values = append(values, form.Mul(all.Points.Col(j)).At(0, 0))
		}
		if values == nil {
			require.Equal(t, tropical.Infeasible, lowest.Status)
			require.Equal(t, tropical.Infeasible, highest.Status)
			return
		}
		requireAttained := func(o *tropical.Optimum, status tropical.Status, value tropical.Scalar) {
			require.Equal(t, status, o.Status)
			require.Equal(t, value, o.Value)
			require.Equal(t, value, form.Mul(o.X).At(0, 0))
			require.True(t, s.Holds(o.X))
		}
		// Where the optimal solutions have a greatest, it is the ⊕ of the optimal points.
		for j, value := range values {
			if columnCount(all.Rays) == 0 && value == lowest.Value {
				require.True(t, all.Points.Col(j).Leq(lowest.X))
			}
		}
		if least := slices.MinFunc(values, tropical.Scalar.Cmp); least.IsZero() && !form.IsZero() {
			requireAttained(lowest, tropical.Unbounded, least)
		} else {
			requireAttained(lowest, tropical.Optimal, least)
		}
		if form.Mul(all.Rays).IsZero() {
			requireAttained(highest, tropical.Optimal, slices.MaxFunc(values, tropical.Scalar.Cmp))
			return
		}
		require.Equal(t, tropical.Unbounded, highest.Status)
		require.True(t, s.Holds(highest.X) && all.Rays.Spans(highest.Ray))
		require.False(t, form.Mul(highest.Ray).IsZero())
	})
}

// Here x₁ ≤ 1 + x₂ ≤ … ≤ 100 lies far above the first ceiling that the search tries.
func TestMaximumAtTheEndOfALongChain(t *testing.T) {
	const n = 100
	f := tropical.MaxPlus
	next := f.Zeros(n, 1).Join(f.Identity(n).Scale(f.Int(1)))
	columns := make([]int, n)
	for j := range columns {
		columns[j] = j
	}
	s := tropical.System{A: f.Identity(n), B: next.Cols(columns...), D: next.Col(n)}
	best, err := s.Maximize(f.Identity(n).Row(0))
	require.NoError(t, err)
	require.Equal(t, f.Int(n), best.Value)
}

func TestALabelledFormIsMatchedByName(t *testing.T) {
	f := tropical.MaxPlus
	s := tropical.System{A: f.Identity(3).WithLabels(nil, []string{"a", "b", "c"}), B: f.Zeros(3, 3), D: f.MustParse("10; 20; 30")}
	for want, form := range map[int]tropical.Matrix{
		21: f.MustParse("1").WithLabels(nil, []string{"b"}),
		22: f.MustParse("2").WithLabels([]string{"b"}, nil),
		35: f.MustParse("0; 25").WithLabels([]string{"c", "a"}, nil),
		60: f.MustParse("30 0 1").WithLabels(nil, []string{"c", "b", "a"}),
	} {
		best, err := s.Maximize(form)
		require.NoError(t, err)
		require.Equal(t, f.Int(want), best.Value)
	}
}

func TestAMinimumOfZeroIsAtTheGreatestSolution(t *testing.T) {
	f := tropical.MaxPlus
	s := tropical.System{A: f.Identity(2), B: f.Zeros(2, 2), D: f.MustParse("5; -7")}
	for form, want := range map[string]string{". .": "5; -7", ". 1": "5; .", "1 .": ".; -7"} {
		best, err := s.Minimize(f.MustParse(form))
		require.NoError(t, err)
		require.Equal(t, f.MustParse(want).String(), best.X.String(), form)
	}
}
