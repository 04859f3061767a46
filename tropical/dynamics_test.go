package tropical_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/tropkernel/tropkernel/internal/dev/testenv"
	"github.com/tropkernel/tropkernel/tropical"
)

func TestResidualsAreTheGreatestSolutions(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		p := drawPalette(t)
		m, n, k := p.upTo(4), p.upTo(4), p.upTo(4)
		A, B := p.matrix(m, n), p.matrix(m, k)
		X, err := tropical.LeftResidual(A, B)
		Y, errRight := tropical.RightResidual(B.T(), A.T())
		if !A.T().IsRowRegular() {
			require.ErrorContains(t, err, "no top element")
			require.ErrorContains(t, errRight, "no top element")
			return
		}
		require.NoError(t, err)
		require.NoError(t, errRight)
		require.True(t, A.Mul(X).Leq(B))
		require.True(t, Y.Equal(X.T()))
		for j := range n {
			for l := range k {
				// Nothing greater would do, as some term meets its bound, which may be 𝟘.
				tight := false
				for i := range m {
					tight = tight || !A.At(i, j).IsZero() && A.At(i, j).Mul(X.At(j, l)) == B.At(i, l)
				}
				require.True(t, tight, "entry %d, %d", j, l)
			}
		}
	})
}

func TestKleenePlusIsTheSumOfThePowers(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		p := drawPalette(t)
		n := p.upTo(5)
		A := p.matrix(n, n)
		if radius := requireSpectrum(t, A).Radius; p.upTo(3) > 1 && !radius.IsZero() {
			A = A.Scale(radius.Inv())
		}
		sum := A
		for range n - 1 {
			sum = A.Add(sum.Mul(A))
		}
		plus, err := A.KleenePlus()
		if sum.Trace().Leq(p.One()) {
			require.NoError(t, err)
			require.True(t, sum.Equal(plus))
		} else {
			require.ErrorAs(t, err, new(*tropical.CycleError))
		}
	})
}

// thinned returns a matrix with many 𝟘's, which is often reducible or periodic.
func (p palette) thinned(rows, cols int) tropical.Matrix {
	full, oneIn := p.matrix(rows, cols), p.upTo(3)
	return p.Build(rows, cols, func(i, j int) tropical.Scalar {
		if p.upTo(oneIn) > 1 {
			return p.Zero()
		}
		return full.At(i, j)
	})
}

func TestCycleTimeAgreesWithEveryCycle(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		p := drawPalette(t)
		n := p.upTo(5)
		A := p.thinned(n, n)
		got, err := tropical.CycleTime(A)
		require.NoError(t, err)
		paths, cycles := p.Identity(n).Add(A).Pow(n), everyCycle(A)
		var critical []int
		for i := range n {
			want, own := p.Zero(), p.Zero()
			for _, c := range cycles {
				if mean := c.Weight.Root(len(c.Nodes)); !paths.At(i, c.Nodes[0]).IsZero() {
					if want = want.Add(mean); slices.Contains(c.Nodes, i) {
						own = own.Add(mean)
					}
				}
			}
			require.Equal(t, want, got.Vector.At(i, 0))
			if c := got.Cycles[i]; !want.IsZero() {
				require.Contains(t, cycles, c)
				require.Equal(t, want, c.Weight.Root(len(c.Nodes)))
				require.False(t, paths.At(i, c.Nodes[0]).IsZero())
				if own == want {
					critical = append(critical, i)
				}
			}
		}
		require.Equal(t, critical, got.Critical)
	})
}

func TestCycleRatioAgreesWithEveryCycle(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		p := drawPalette(t)
		n := p.upTo(4)
		A, most := p.matrix(n, n), p.upTo(5)
		tokens := tropical.MaxPlus.Build(n, n, func(int, int) tropical.Scalar {
			return tropical.MaxPlus.Int(p.upTo(most) - 1)
		})
		on := func(i, j int) int { count, _ := tokens.At(i, j).Int64(); return int(count) }
		want, deadlock, cycles := p.Zero(), false, everyCycle(A)
		for _, c := range cycles {
			count := 0
			for k, i := range c.Nodes {
				count += on(i, c.Nodes[(k+1)%len(c.Nodes)])
			}
			if count > 0 {
				want = want.Add(c.Weight.Root(count))
			} else if !c.Weight.Leq(p.One()) {
				deadlock = true
			}
		}
		got, err := tropical.MaxCycleRatio(A, tokens)
		if deadlock {
			require.ErrorContains(t, err, "deadlock")
			return
		}
		require.NoError(t, err)
		require.Equal(t, want, got.Ratio)
		if want.IsZero() {
			return
		}
		require.Contains(t, cycles, got.Cycle)
		require.Equal(t, got.Cycle.Weight, want.Pow(got.Count))
		require.True(t, got.X.IsRegular())
		for _, arc := range A.Terms() {
			bound := want.Pow(on(arc.Row, arc.Col)).Mul(got.X.At(arc.Row, 0))
			require.True(t, arc.Value.Mul(got.X.At(arc.Col, 0)).Leq(bound))
		}
	})
}

// repeatsAt reports whether each entry gains as much over the second period from step k as over the first.
func repeatsAt(at func(int) tropical.Matrix, k, period int) bool {
	x, y, z := at(k), at(k+period), at(k+2*period)
	n, _ := x.Dims()
	for i := range n {
		a, b, c := x.At(i, 0), y.At(i, 0), z.At(i, 0)
		if a.IsZero() != b.IsZero() || b.IsZero() != c.IsZero() || a.Mul(c) != b.Mul(b) {
			return false
		}
	}
	return true
}

// requireOrbit holds an orbit to the definition, from just before its transient ends to some periods after.
func requireOrbit(t require.TestingT, A, start tropical.Matrix) *tropical.Orbit {
	o, err := tropical.Iterate(A, start)
	require.NoError(t, err)
	from := max(o.Transient-1, 0)
	states := []tropical.Matrix{A.Pow(from).Mul(start)}
	at := func(k int) tropical.Matrix {
		for len(states) <= k-from {
			states = append(states, A.Mul(states[len(states)-1]))
		}
		return states[k-from]
	}
	n, phases := o.Rates.Dims()
	end := o.Transient + 2*o.Period + 30
	for k := o.Transient; k < end; k++ {
		for i := range n {
			require.Equal(t, at(k).At(i, 0).Mul(o.Rates.At(i, k%phases).Pow(o.Period)), at(k+o.Period).At(i, 0))
		}
	}
	require.True(t, o.Settled.Equal(at(o.Transient)))
	require.True(t, o.At(from).Equal(at(from)) && o.At(end).Equal(at(end)))
	require.True(t, o.Transient == 0 || !repeatsAt(at, from, o.Period), "it settles sooner")
	for shorter := 1; shorter < o.Period; shorter++ {
		repeats := true
		for k := o.Transient; k < end; k++ {
			repeats = repeats && repeatsAt(at, k, shorter)
		}
		require.False(t, repeats, "it has the period %d", shorter)
	}
	return o
}

// The entries are small powers of one number, so that ties abound and the orbits of the times semifields stay short.
func TestOrbitAgreesWithStepping(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		p := drawPalette(t)
		n, spread, unit := p.upTo(6), p.upTo(12), p.MustParseScalar("3/2")
		entries := func(cols, oneIn int) tropical.Matrix {
			return p.Build(n, cols, func(int, int) tropical.Scalar {
				if p.upTo(oneIn) > 1 {
					return p.Zero()
				}
				return unit.Pow(p.upTo(spread) - 3)
			})
		}
		A, start := entries(n, p.upTo(4)), entries(1, p.upTo(2))
		o := requireOrbit(t, A, start)
		if start.IsRegular() {
			times, err := tropical.CycleTime(A)
			require.NoError(t, err)
			require.True(t, times.Vector.Equal(o.Rates))
		}
	})
}

func TestOrbitsThatMisleadAGuess(t *testing.T) {
	for name, c := range map[string]struct {
		A, start, rates   string
		transient, period int
	}{
		"a slow rise":   {"0 -1000000000000000; 0 -1", "-2000000000000000; 0", "0; 0", 1000000000000000, 1},
		"a late winner": {"1 0; . 1000001/1000000", "0; -1000000", "1000001/1000000; 1000001/1000000", 1000001000001, 1},
		"a period that ends": {
			". 0 0; 0 . .; . . 1/1000000", "0; 5; -1000", "1/1000000; 1/1000000; 1/1000000", 1005000001, 1},
		"a period that shows late": {"0 0 .; . . 1; . 1 .", "1000000; 0; 5", "1; 1; 1", 999996, 2},
		"a fast and a slow phase": {
			". 0 . 0 .; . . 1 . .; . 1 . . .; . . . . 2; . . . 2 .", ".; 0; .; .; 0", "2 1; 1 .; . 1; . 2; 2 .", 1, 2},
		"an end in 𝟘": {". 1; . .", "0; 0", ".; .", 2, 1},
	} {
		t.Run(name, func(t *testing.T) {
			m := tropical.MaxPlus.MustParse
			o := requireOrbit(t, m(c.A), m(c.start))
			assert.Equal(t, [2]int{c.transient, c.period}, [2]int{o.Transient, o.Period})
			assert.Equal(t, m(c.rates).String(), o.Rates.String())
		})
	}
}

// rotations returns the permutation matrix with cycles of the given lengths, and a vector that marks a node of each.
func rotations(lengths ...int) (A, marks tropical.Matrix) {
	f, n := tropical.MaxPlus, 0
	var arcs []tropical.Term
	var entries []tropical.Scalar
	for _, length := range lengths {
		for k := range length {
			arcs = append(arcs, tropical.Term{Row: n + k, Col: n + (k+1)%length, Value: f.One()})
			entries = append(entries, f.Int(min(k, 1)))
		}
		n += length
	}
	A, _ = f.FromTerms(n, n, arcs)
	return A, f.Vector(entries...)
}

func TestOrbitsOfManyCycles(t *testing.T) {
	o, err := tropical.Iterate(rotations(4, 3, 5, 7, 6, 11))
	require.NoError(t, err)
	assert.Equal(t, [2]int{0, 4620}, [2]int{o.Transient, o.Period})

	// The powers of this matrix have a period of 223,092,870.
	A, _ := rotations(2, 3, 5, 7, 11, 13, 17, 19, 23)
	level := tropical.MaxPlus.Build(100, 1, func(int, int) tropical.Scalar { return tropical.MaxPlus.One() })
	assert.Equal(t, 2, requireOrbit(t, A, level.With(0, 0, tropical.MaxPlus.Int(1))).Period)
	_, err = tropical.Iterate(rotations(53, 59, 61, 67))
	assert.ErrorContains(t, err, "a period of more than 10,000,000 steps")
}

func TestOrbitsOfSparseMatrices(t *testing.T) {
	const n = 150
	random := rand.New(rand.NewPCG(1, 2))
	for _, f := range []tropical.Semifield{tropical.MaxPlus, tropical.MinPlus, tropical.MaxTimes} {
		arcs := make([]tropical.Term, 2*n)
		for k := range arcs {
			arcs[k] = tropical.Term{Row: k % n, Col: random.IntN(n), Value: f.Int(1 + random.IntN(3))}
		}
		A, err := f.FromTerms(n, n, arcs)
		require.NoError(t, err)
		requireOrbit(t, A, f.Build(n, 1, func(i, _ int) tropical.Scalar { return A.At(i%7, arcs[i%5].Col) }))
	}
}

func TestDynamicsNamesTheFaultInItsInput(t *testing.T) {
	m := tropical.MaxPlus.MustParse
	wide, square := m("1 2 3; 4 5 6"), m("1 2; 3 4")
	for want, err := range map[string]error{
		"the same semifield and number of rows":    errorOf(tropical.LeftResidual(wide.T(), square)),
		"the same semifield and number of columns": errorOf(tropical.RightResidual(wide, square)),
		"column 2 of the divisor is all 𝟘":         errorOf(tropical.LeftResidual(m("1 .; 2 ."), square)),
		"nothing bounds column 1 of the result":    errorOf(tropical.RightResidual(square, m(". .; 2 ."))),
		"A⁺ needs a square matrix":                 errorOf(wide.KleenePlus()),
		"a cycle time needs a square matrix":       errorOf(tropical.CycleTime(wide)),
		"their shapes must be the same":            errorOf(tropical.MaxCycleRatio(square, wide)),
		"the arc 1 → 2 has 1/2 tokens":             errorOf(tropical.MaxCycleRatio(square, m("1 1/2; 1 1"))),
		"the arc 2 → 1 has -inf tokens":            errorOf(tropical.MaxCycleRatio(square, m("1 1; . 1"))),
		"1 → 2 → 1 of weight 5 exceeds 𝟙":          errorOf(tropical.MaxCycleRatio(square, m("1 0; 0 1"))),
		"x(0) is a 2×2 max-plus matrix":            errorOf(tropical.Iterate(square, square)),
		"a transient of more than":                 errorOf(tropical.Iterate(m("0 0; . 1"), m("1e30; 0"))),
	} {
		assert.ErrorContains(t, err, want)
	}
	empty := tropical.MinTimes.Zeros(0, 0)
	assert.Equal(t, 1, requireOrbit(t, empty, tropical.MinTimes.Zeros(0, 1)).Period)
	assert.NoError(t, errorOf(tropical.CycleTime(empty)))
	assert.NoError(t, errorOf(tropical.MaxCycleRatio(empty, empty)))
	assert.NoError(t, errorOf(tropical.LeftResidual(empty, empty)))
}

func TestDynamicsStopsHalfway(t *testing.T) {
	A, marks := rotations(2, 3, 5, 7, 11, 13)
	for name, run := range map[string]func(tropical.Option) error{
		"Iterate":       func(o tropical.Option) error { return errorOf(tropical.Iterate(A, marks, o)) },
		"CycleTime":     func(o tropical.Option) error { return errorOf(tropical.CycleTime(A, o)) },
		"MaxCycleRatio": func(o tropical.Option) error { return errorOf(tropical.MaxCycleRatio(A, A, o)) },
		"LeftResidual":  func(o tropical.Option) error { return errorOf(tropical.LeftResidual(A, A, o)) },
	} {
		ctx, cancel := context.WithCancel(t.Context())
		left := new(atomic.Int64)
		left.Store(20)
		assert.ErrorIs(t, run(tropical.WithContext(fuse{ctx, cancel, left})), context.Canceled, name)
		cancel()
	}
}
