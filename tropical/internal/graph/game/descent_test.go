package game

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/tropical/internal/arith/weight"
)

// With weights of very different sizes, falls go round cycles for so long that only evaluations end them.
func TestADescentEndsWhereTheGameDoes(t *testing.T) {
	random, evaluations, mixed := rand.New(rand.NewPCG(3, 3)), 0, 0
	for range 1500 {
		m, n := 1+random.IntN(30), 1+random.IntN(20)
		side := func(terms int) weight.Matrix[int64] {
			entries := weight.Filled[int64](m*n, zero)
			for i := range m {
				for range min(random.IntN(40), 1+random.IntN(terms)) {
					entries[i*n+random.IntN(n)] = random.Int64N(5) - 2 - 1e6*(random.Int64N(4)/3)
				}
			}
			return weight.NewInts(t.Context(), weight.Layout{Rows: m, Cols: n}, entries, zero, 2e6)
		}
		a, b, limit := side(2), side(3), make([]int64, n)
		limit[random.IntN(n)] = []int64{0, -5, a.Zero()}[random.IntN(3)]
		g, d := newGame(a, b, limit), newDescent(a, b, slices.Clone(limit))
		for g.improve() {
			g.evaluate()
		}
		for !d.descend() {
			d.evaluate()
			evaluations++
		}
		require.Equal(t, g.x, d.x)
		if slices.Min(g.x) == a.Zero() && slices.Max(g.x) != a.Zero() {
			mixed++
		}
	}
	require.Greater(t, evaluations, 300)
	require.Greater(t, mixed, 300)
}
