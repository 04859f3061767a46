package cone

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

// rootByDefinition closes each node in turn under the arcs.
func rootByDefinition(s *Shape) int32 {
	reachedBy := make([]int, s.Cols)
	for start := range s.Cols {
		reached := map[int]bool{start: true}
		for size := 0; size < len(reached); {
			size = len(reached)
		arcs:
			for p := range s.Rows {
				for j := range s.Cols {
					if s.Right(j).Has(p) && !reached[j] {
						continue arcs
					}
				}
				for j := range s.Cols {
					if s.Left(j).Has(p) {
						reached[j] = true
					}
				}
			}
		}
		for j := range reached {
			reachedBy[j]++
		}
	}
	for j, count := range reachedBy {
		if count == s.Cols {
			return int32(j)
		}
	}
	return -1
}

func TestRootAgreesWithTheDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, size := range []struct{ nodes, arcs, rows, trials int }{
		{2, 2, 2, 20}, {5, 8, 8, 1500}, {8, 20, 150, 500}, {16, 66, 70, 60}, {64, 64, 64, 2}, {66, 200, 200, 4},
	} {
		extreme := 0
		for range size.trials {
			words := (size.rows + 63) / 64
			s := &Shape{Rows: size.rows, Cols: size.nodes, Words: words, left: make([]uint64, size.nodes*words), right: make([]uint64, size.nodes*words)}
			for arc, p := range random.Perm(size.rows)[:size.arcs] {
				nodes := random.Perm(size.nodes)
				if arc < size.nodes-1 && arc != nodes[1] { // most nodes have a way out
					nodes[0] = arc
				}
				s.Right(nodes[0]).Add(p)
				s.Left(nodes[1]).Add(p)
				for _, j := range nodes[2:min(len(nodes), 2+random.IntN(3))] {
					if !s.Left(j).Has(p) && arc >= size.nodes {
						s.Right(j).Add(p)
					}
				}
			}
			support, attained := make([]int32, size.nodes), make([]uint64, size.nodes*words)
			for k, j := range random.Perm(size.nodes) {
				support[k] = int32(j)
			}
			for k := range attained {
				attained[k] = ^uint64(0)
			}
			want := rootByDefinition(s)
			require.Equal(t, want, NewTangent(s).Root(support, attained), size)
			if want >= 0 {
				extreme++
			}
		}
		if size.trials >= 60 {
			require.True(t, 0 < extreme && extreme < size.trials, "%v: %d extreme", size, extreme)
		}
	}
}
