package game

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/tropical/internal/arith/weight"
)

const (
	zero    = math.MinInt64
	largest = 20
)

// lowerUntilStable is value iteration. An unknown that falls further than any
// path could take it will never stop.
func lowerUntilStable(a, b []int64, x []int64) []int64 {
	n := len(x)
	for changed := true; changed; {
		changed = false
		for row := 0; row < len(a); row += n {
			right := int64(zero)
			for k, w := range b[row : row+n] {
				if w != zero && x[k] != zero {
					right = max(right, w+x[k])
				}
			}
			for j, w := range a[row : row+n] {
				if w != zero && x[j] != zero && w+x[j] > right {
					if x[j], changed = right-w, true; right < -2*largest*int64(n+1) {
						x[j] = zero
					}
				}
			}
		}
	}
	return x
}

// The systems are chains with onlookers, on which rows fall asleep and wake again.
func TestGreatestAgreesWithValueIteration(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	slept, mixed := 0, 0
	for range 400 {
		n := 5 + random.IntN(30)
		m := n + random.IntN(n)
		a, b := weight.Filled[int64](m*n, zero), weight.Filled[int64](m*n, zero)
		for i := range m {
			a[i*n+i%n] = 0
			if i < n {
				b[i*n+(i+1)%n] = random.Int64N(2)
			}
			for k := range n {
				if i >= n && random.IntN(2) == 0 || random.IntN(8*n) == 0 {
					b[i*n+k] = 5 - random.Int64N(largest)
				}
			}
		}
		b[(n-1)*n] = -random.Int64N(largest)
		limit, finite := make([]int64, n), random.IntN(4) > 0

		shape := weight.Layout{Rows: m, Cols: n}
		A := weight.NewInts(t.Context(), shape, a, zero, largest)
		B := weight.NewInts(t.Context(), shape, b, zero, largest)
		start := slices.Clone(limit)
		if j := random.IntN(n); !finite {
			limit[j], start[j] = zero, A.Zero()
		}
		g := newGame[int64](A, B, start)
		for g.improve() {
			g.evaluate()
			slept += len(g.asleep)
		}
		for j, v := range g.x {
			if A.IsZero(v) {
				g.x[j] = zero
			}
		}
		require.Equal(t, lowerUntilStable(a, b, limit), g.x)
		if slices.Min(g.x) == zero && slices.Max(g.x) != zero {
			mixed++
		}
	}
	require.Positive(t, slept)
	require.Positive(t, mixed)
}
