package tropical_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/tropkernel/tropkernel/internal/dev/testenv"
	"github.com/tropkernel/tropkernel/tropical"
)

// requireDeterminant checks the proof that comes with the determinant.
func requireDeterminant(t require.TestingT, A tropical.Matrix) *tropical.Determinant {
	d, err := tropical.Det(A)
	require.NoError(t, err)
	n, _ := A.Dims()
	if d.Value.IsZero() {
		used := 0
		for j, rows := 0, A.Rows(d.Crowded...); j < n; j++ {
			if !rows.Col(j).IsZero() {
				used++
			}
		}
		require.Less(t, used, len(slices.Compact(d.Crowded)))
		return d
	}
	require.True(t, A.Leq(d.U.Mul(d.V.T())))
	optimal := [][]int{d.Assignment}
	if d.Singular {
		require.NotEqual(t, d.Assignment, d.Alternative)
		optimal = append(optimal, d.Alternative)
	}
	for _, sigma := range optimal {
		require.Len(t, slices.Compact(slices.Sorted(slices.Values(sigma))), n)
		for i, j := range sigma {
			require.Equal(t, A.At(i, j), d.U.At(i, 0).Mul(d.V.At(j, 0)))
		}
	}
	return d
}

func TestDetAgreesWithEveryPermutation(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		p := drawPalette(t)
		n := p.upTo(5)
		A := p.matrix(n, n)
		best, attained := p.Zero(), map[tropical.Scalar]int{}
		var assign func(taken []int, weight tropical.Scalar)
		assign = func(taken []int, weight tropical.Scalar) {
			if len(taken) == n {
				best = best.Add(weight)
				attained[weight]++
			}
			for j := range n {
				if !slices.Contains(taken, j) {
					assign(append(taken, j), weight.Mul(A.At(len(taken), j)))
				}
			}
		}
		assign(nil, p.One())
		d := requireDeterminant(t, A)
		require.Equal(t, best, d.Value)
		require.Equal(t, best.IsZero() || attained[best] > 1, d.Singular)
	})
}

func TestDetProvesLargerMatrices(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		p := drawPalette(t)
		n := p.upTo(20)
		requireDeterminant(t, p.matrix(n, n))
	})
}
