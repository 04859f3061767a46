package tropical_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/tropkernel/tropkernel/internal/dev/testenv"
	"github.com/tropkernel/tropkernel/tropical"
)

// everyCycle lists the simple cycles of A.
func everyCycle(A tropical.Matrix) (cycles []tropical.Cycle) {
	n, _ := A.Dims()
	var extend func(path []int, weight tropical.Scalar)
	extend = func(path []int, weight tropical.Scalar) {
		for j := path[0]; j < n; j++ {
			switch w := weight.Mul(A.At(path[len(path)-1], j)); {
			case w.IsZero():
			case j == path[0]:
				cycles = append(cycles, tropical.Cycle{Nodes: slices.Clone(path), Weight: w})
			case !slices.Contains(path, j):
				extend(append(path, j), w)
			}
		}
	}
	for i := range n {
		extend([]int{i}, A.Semifield().One())
	}
	return cycles
}

// An eigenvalue is 𝟘 or a cycle mean, and for each of those Ax = λx is a
// two-sided system that Solve can answer in full.
func TestEigenAgreesWithBruteForce(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		p := drawPalette(t)
		n := p.upTo(4)
		A := p.matrix(n, n)
		cycles, radius := everyCycle(A), p.Zero()
		candidates := map[tropical.Scalar]bool{p.Zero(): true}
		for _, c := range cycles {
			mean := c.Weight.Root(len(c.Nodes))
			candidates[mean], radius = true, radius.Add(mean)
		}
		s, err := tropical.Eigen(A)
		require.NoError(t, err)
		require.Equal(t, radius, s.Radius)
		require.Equal(t, radius, s.Eigenspaces[0].Value)

		found := 0
		for value := range candidates {
			want, err := tropical.System{A: A, B: p.Identity(n).Scale(value), Relation: tropical.Eq}.Solve()
			require.NoError(t, err)
			k := slices.IndexFunc(s.Eigenspaces, func(e tropical.Eigenspace) bool { return e.Value == value })
			require.Equal(t, columnCount(want.S) > 0, k >= 0, "is %v an eigenvalue?", value)
			if k >= 0 {
				found++
				assertSameCone(t, want.S, s.Eigenspaces[k].Vectors)
				for _, c := range s.Eigenspaces[k].Cycles {
					require.Contains(t, cycles, c)
				}
			}
		}
		require.Len(t, s.Eigenspaces, found)

		var critical []int
		var arcs [][2]int
		for _, c := range cycles {
			if c.Weight.Root(len(c.Nodes)) == radius {
				critical = append(critical, c.Nodes...)
				for k, i := range c.Nodes {
					if arc := [2]int{i, c.Nodes[(k+1)%len(c.Nodes)]}; !slices.Contains(arcs, arc) {
						arcs = append(arcs, arc)
					}
				}
			}
		}
		require.ElementsMatch(t, arcs, s.Eigenspaces[0].Arcs)
		require.ElementsMatch(t, slices.Compact(slices.Sorted(slices.Values(critical))), slices.Concat(s.Eigenspaces[0].Critical...))
	})
}

func requireSpectrum(t require.TestingT, A tropical.Matrix) *tropical.Spectrum {
	s, err := tropical.Eigen(A)
	require.NoError(t, err)
	for _, e := range s.Eigenspaces {
		require.True(t, A.Mul(e.Vectors).Equal(e.Vectors.Scale(e.Value)), "not eigenvectors for %v", e.Value)
		for k, c := range e.Cycles {
			require.Equal(t, e.Value, c.Weight.Root(len(c.Nodes)))
			require.Subset(t, e.Critical[k], c.Nodes)
			require.True(t, e.Vectors.At(e.Critical[k][0], k).IsOne())
		}
	}
	return s
}

func TestEigenOfLargerReducibleMatrices(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		p := drawPalette(t)
		n, block := p.upTo(16), p.upTo(8)
		full := p.matrix(n, n)
		A := p.Build(n, n, func(i, j int) tropical.Scalar {
			if i/block > j/block {
				return p.Zero()
			}
			return full.At(i, j)
		})
		radius, power := p.Zero(), A
		for k := 1; k <= n; k++ {
			radius, power = radius.Add(power.Trace().Root(k)), power.Mul(A)
		}
		require.Equal(t, radius, requireSpectrum(t, A).Radius)
		best, err := tropical.MaxCycleMean(A)
		require.NoError(t, err)
		require.Equal(t, radius, best.Mean)
		require.Equal(t, radius.Pow(max(len(best.Cycle.Nodes), 1)), best.Cycle.Weight)
	})
}
