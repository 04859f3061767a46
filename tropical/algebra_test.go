package tropical_test

import (
	"context"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/tropical"
)

func errorOf[R any](_ R, err error) error { return err }

func TestAlgebraNamesTheFaultInItsInput(t *testing.T) {
	f := tropical.MaxPlus
	wide, square, vector := f.MustParse("1 2 3; 4 5 6"), f.Identity(2), f.MustParse("1; 2")
	xy, yx := square.WithLabels([]string{"x", "y"}, []string{"x", "y"}), square.WithLabels([]string{"y", "x"}, nil)
	for want, err := range map[string]error{
		"their shapes must be the same":                 errorOf(tropical.SolveOne(wide, square)),
		"the eigenproblem needs a square matrix":        errorOf(tropical.Eigen(wide)),
		"a cycle mean needs a square matrix":            errorOf(tropical.MaxCycleMean(wide)),
		"a determinant needs a square matrix":           errorOf(tropical.Det(wide)),
		"x = Ax ⊕ b needs a square matrix":              errorOf(tropical.SolveFixedPoint(wide, vector)),
		"b is a 1×2 max-plus matrix, and must be a 2×1": errorOf(tropical.SolveLeq(wide, vector.T())),
		"must be a 2×1 min-plus vector":                 errorOf(tropical.SolveEq(tropical.MinPlus.Identity(2), vector)),
		"an entry for each row of S":                    errorOf(tropical.Member(wide.T(), vector)),
		"the same semifield and number of rows":         errorOf(tropical.SolveSeparated(wide, wide.T())),
		"the same semifield and length":                 errorOf(tropical.Intersect(wide, wide.T())),
		"the same coordinates in different orders":      errorOf(tropical.CompareCones(xy, yx)),
		"x list the same coordinates":                   errorOf(tropical.Member(xy, yx.Col(0))),
		"b list the same coordinates":                   errorOf(tropical.SolveEq(xy, yx.Col(0))),
		"the same names in different orders":            errorOf(tropical.Eigen(xy.Rows(1, 0))),
		"S has no rows":                                 errorOf(tropical.Inequalities(tropical.Matrix{})),
		"row or column of 3 entries":                    errorOf(tropical.System{A: wide, B: wide}.Minimize(vector)),
		`is named "z", and the system has no`:           errorOf(tropical.System{A: xy, B: xy}.Maximize(vector.WithLabels([]string{"x", "z"}, nil))),
		`"x" occurs twice`:                              errorOf(tropical.System{A: xy, B: xy}.Maximize(xy.Col(0).Rows(0, 0))),
	} {
		assert.ErrorContains(t, err, want)
	}
}

func TestAlgebraOnEmptyMatrices(t *testing.T) {
	f := tropical.MinTimes
	assert.True(t, requireProved(t, tropical.System{A: f.Zeros(0, 2), B: f.Zeros(0, 2)}))
	assert.Empty(t, requireSpectrum(t, f.Zeros(0, 0)).Eigenspaces)
	assert.Equal(t, f.One(), requireDeterminant(t, f.Zeros(0, 0)).Value)

	c, err := tropical.CompareCones(f.Zeros(2, 0), f.Zeros(2, 1))
	require.NoError(t, err)
	assert.True(t, c.Equal)
	m, err := tropical.Member(f.Zeros(2, 0), f.Zeros(2, 1))
	require.NoError(t, err)
	assert.True(t, m.Member)
}

func TestAlgebraKeepsTheNamesOfUnknowns(t *testing.T) {
	names := []string{"bus", "tram"}
	A := tropical.MaxPlus.MustParse("0 -1; -2 0").WithLabels(nil, names)
	b := tropical.MaxPlus.MustParse("1; 2")
	s := tropical.System{A: A, B: A, D: b}
	one, _ := s.SolveOne()
	best, _ := s.Minimize(b)
	leq, _ := tropical.SolveLeq(A, b)
	fixed, _ := tropical.SolveFixedPoint(A, b)
	for _, x := range []tropical.Matrix{one.X, best.X, leq.X, fixed.X, requireSpectrum(t, A).Eigenspaces[0].Vectors} {
		rows, _ := x.Labels()
		assert.Equal(t, names, rows)
	}
}

// fuse is a context that ends after it has been consulted a number of times.
type fuse struct {
	context.Context
	cancel context.CancelFunc
	left   *atomic.Int64
}

func (f fuse) Err() error {
	if f.left.Add(-1) < 0 {
		f.cancel()
	}
	return f.Context.Err()
}

func TestAlgebraStopsHalfway(t *testing.T) {
	for _, field := range []tropical.Semifield{tropical.MaxPlus, tropical.MinTimes} {
		f := newFamily(30)
		s, b := f.planted(field, 1000, 1), f.uniform(field, 1000, 1, 1)
		for name, run := range map[string]func(tropical.Option) error{
			"SolveOne":     func(o tropical.Option) error { return errorOf(s.SolveOne(o)) },
			"Minimize":     func(o tropical.Option) error { return errorOf(s.Minimize(b, o)) },
			"Eigen":        func(o tropical.Option) error { return errorOf(tropical.Eigen(s.A, o)) },
			"Det":          func(o tropical.Option) error { return errorOf(tropical.Det(s.A, o)) },
			"SolveEq":      func(o tropical.Option) error { return errorOf(tropical.SolveEq(s.A, b, o)) },
			"FixedPoint":   func(o tropical.Option) error { return errorOf(tropical.SolveFixedPoint(s.A, b, o)) },
			"Project":      func(o tropical.Option) error { return errorOf(tropical.Project(s.A, s.B, o)) },
			"CompareCones": func(o tropical.Option) error { return errorOf(tropical.CompareCones(s.A, s.B, o)) },
		} {
			ctx, cancel := context.WithCancel(t.Context())
			left := new(atomic.Int64)
			left.Store(20)
			assert.ErrorIs(t, run(tropical.WithContext(fuse{ctx, cancel, left})), context.Canceled, "%s in %v", name, field)
			cancel()
		}
	}
}

// These would run for ever, so they can only end by being stopped.
func TestConeSearchesStop(t *testing.T) {
	s := newFamily(60).free(tropical.MaxPlus, 1000, 1)
	some := []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15} // with all rows Ax = By has few solutions
	flatA, flatB := s.A.Rows(some...), s.B.Rows(some...)
	for name, run := range map[string]func(tropical.Option) error{
		"Intersect":    func(o tropical.Option) error { return errorOf(tropical.Intersect(s.A, s.B, o)) },
		"Inequalities": func(o tropical.Option) error { return errorOf(tropical.Inequalities(s.A, o)) },
		"Separated":    func(o tropical.Option) error { return errorOf(tropical.SolveSeparated(flatA, flatB, o)) },
	} {
		ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
		assert.ErrorIs(t, run(tropical.WithContext(ctx)), context.DeadlineExceeded, name)
		cancel()
	}
}

func TestInequalitiesKeepToTheMemoryLimit(t *testing.T) {
	S := newFamily(16).uniform(tropical.MaxPlus, 1000, 6, 1)
	_, err := tropical.Inequalities(S, tropical.WithMemoryLimit(8<<20), tropical.WithThreads(1))
	assert.ErrorContains(t, err, "the inequalities of the cone need more than the memory limit")
}
