package tropical_test

import (
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	families "github.com/tropkernel/tropkernel/internal/dev/family"
	"github.com/tropkernel/tropkernel/tropical"
)

// sparseSystem returns a system of a family, with each entry that power of the unit.
func sparseSystem(t testing.TB, kind string, n int, unit tropical.Scalar) tropical.System {
	s, err := families.NewSparse(kind, n, 1)
	require.NoError(t, err)
	powers := map[int64]tropical.Scalar{}
	side := func(entries []families.Term) tropical.Matrix {
		terms := make([]tropical.Term, len(entries))
		for k, e := range entries {
			if _, known := powers[e.Value]; !known {
				powers[e.Value] = unit.Pow(int(e.Value))
			}
			terms[k] = tropical.Term{Row: e.Row, Col: e.Col, Value: powers[e.Value]}
		}
		a, err := unit.Semifield().FromTerms(s.Rows, n, terms)
		require.NoError(t, err)
		return a
	}
	return tropical.System{A: side(s.A), B: side(s.B)}
}

// requireSparseProof is rulesOut, in time that grows with the entries other than 𝟘.
func requireSparseProof(t *testing.T, s tropical.System, proof []tropical.Obstacle) {
	require.NotEmpty(t, proof)
	place, inRow := map[int]int{}, map[int][]tropical.Term{}
	for p, o := range proof {
		place[o.Unknown] = p
	}
	for _, term := range s.B.Terms() {
		inRow[term.Row] = append(inRow[term.Row], term)
	}
	for p, o := range proof {
		for _, term := range inRow[o.Row] {
			q, listed := place[term.Col]
			order := term.Value.Mul(proof[q].Weight).Cmp(s.A.At(o.Row, o.Unknown).Mul(o.Weight))
			require.True(t, listed && (order < 0 || order == 0 && q < p))
		}
	}
}

func TestSparseFamiliesAreSolvedInEveryArithmetic(t *testing.T) {
	const n = 1500 // beyond the size at which the dense game finds the proofs
	for _, kind := range families.SparseKinds {
		var want tropical.Matrix
		for _, unit := range []tropical.Scalar{
			tropical.MaxPlus.Int(1), tropical.MinPlus.MustParseScalar("-0.1234567890123456789"),
			tropical.MaxPlus.Int(1e15),
		} {
			s := sparseSystem(t, kind, n, unit)
			one, err := s.SolveOne()
			require.NoError(t, err)
			if require.Equal(t, kind != "late", one.Regular, kind); !one.Regular {
				requireSparseProof(t, s, one.Obstruction)
				continue
			}
			require.True(t, one.X.IsRegular() && s.Holds(one.X), kind)
			if unit == tropical.MaxPlus.Int(1) {
				want = one.X
			}
			for j := range n {
				power, _ := want.At(j, 0).Int64()
				require.Equal(t, unit.Pow(int(power)), one.X.At(j, 0))
			}
		}
	}
}

// Rows that say nothing, x ≤ x, make a system dense and leave its solutions alone.
func TestSparseAndDenseSystemsHaveTheSameOptima(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	const n = 70
	for _, unit := range []tropical.Scalar{tropical.MinPlus.Int(-1), tropical.MaxTimes.MustParseScalar("2")} {
		f := unit.Semifield()
		for _, kind := range families.SparseKinds {
			s := sparseSystem(t, kind, n, unit)
			m, _ := s.A.Dims()
			pickOne := func(rows int) tropical.Matrix { return f.Zeros(rows, 1).With(random.IntN(rows), 0, unit) }
			s.C, s.D = pickOne(m), pickOne(m)
			idle, form := f.Random(m, n, 1, 1, 0), pickOne(n).Add(pickOne(n))
			full := tropical.System{
				A: s.A.Stack(idle), B: s.B.Stack(idle), C: s.C.Stack(f.Zeros(m, 1)), D: s.D.Stack(f.Zeros(m, 1)),
			}
			type method func(tropical.System, tropical.Matrix, ...tropical.Option) (*tropical.Optimum, error)
			for _, optimize := range []method{tropical.System.Minimize, tropical.System.Maximize} {
				got, err := optimize(s, form)
				require.NoError(t, err)
				want, err := optimize(full, form)
				require.NoError(t, err)
				require.Equal(t, want.Status, got.Status, kind)
				require.Equal(t, want.Value, got.Value, kind)
				require.True(t, got.Status == tropical.Infeasible || s.Holds(got.X), kind)
			}
		}
	}
}

func TestAHugeSparseSystemIsNeverFilledIn(t *testing.T) {
	const n = 20_000
	f := tropical.MaxPlus
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	s := sparseSystem(t, "lags", n, f.Int(1))
	m, _ := s.A.Dims()
	one, err := s.SolveOne()
	require.NoError(t, err)
	require.True(t, s.Holds(one.X))
	require.False(t, tropical.System{A: s.A, B: s.B, Relation: tropical.Eq}.Holds(one.X))

	// With x ≤ 𝟙 as one more row, the greatest solution is the one that SolveOne scales.
	all := f.Random(1, n, 0, 0, 0)
	capped := tropical.System{A: s.A.Stack(all), B: s.B.Stack(f.Zeros(1, n)), D: f.Zeros(m, 1).Stack(f.Identity(1))}
	best, err := capped.Maximize(all)
	require.NoError(t, err)
	require.True(t, best.X.Scale(best.X.At(n-1, 0).Inv()).Equal(one.X))
	least, err := capped.Minimize(all)
	require.NoError(t, err)
	require.Equal(t, tropical.Unbounded, least.Status)

	square := s.B.Conj().Mul(s.A)
	mean, err := tropical.MaxCycleMean(square)
	require.NoError(t, err)
	for gain, regular := range map[string]bool{"0": true, "1e-9": false} {
		lambda := mean.Mean.Div(f.MustParseScalar(gain))
		bounded, err := tropical.SolveOne(square, square.Pow(0).Scale(lambda))
		require.NoError(t, err)
		require.Equal(t, regular, bounded.Regular, "Ax ≤ λx is solvable from the greatest cycle mean on")
	}
	runtime.ReadMemStats(&after)
	assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(400<<20), "filled in, A alone takes 6 GB")

	for _, err := range []error{
		errorOf(square.Star()), errorOf(s.Solve()), errorOf(s.Explain()), errorOf(tropical.Subeigenvectors(square)),
		errorOf(tropical.Project(s.A, s.B)), errorOf(tropical.Inequalities(s.A)), errorOf(s.A.MarshalJSON()),
	} {
		assert.ErrorContains(t, err, "is beyond the limit of 134217728 entries")
	}
}

func BenchmarkSparse(b *testing.B) {
	for _, kind := range families.SparseKinds {
		s := sparseSystem(b, kind, 100_000, tropical.MaxPlus.Int(1))
		square := s.B.Conj().Mul(s.A)
		b.Run("SolveOne/"+kind, func(b *testing.B) {
			for b.Loop() {
				require.NoError(b, errorOf(s.SolveOne()))
			}
		})
		b.Run("MaxCycleMean/"+kind, func(b *testing.B) {
			for b.Loop() {
				require.NoError(b, errorOf(tropical.MaxCycleMean(square)))
			}
		})
	}
}
