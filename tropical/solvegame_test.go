package tropical

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/internal/dev/family"
)

// requireThoroughRoutes treats a system of any size as a large one: the game is
// asked, forced rows are closed, and a stream starts with the early generator.
func requireThoroughRoutes(t require.TestingT, s System, want Matrix, threads, shards int) {
	with := func(do func(j *job), opts ...Option) {
		j := s.newJob(append(opts, WithThreads(threads)))
		defer j.close()
		j.thorough = true
		do(j)
	}
	with(func(j *job) { requireSameMatrix(t, want, j.prepare().collect()) })
	with(func(j *job) {
		j.askGame()
		requireSameMatrix(t, want, newScalarSolver(j).collect())
	})
	for _, shards := range slices.Compact([]int{1, shards}) {
		var columns [][]Scalar
		for k := range shards {
			with(func(j *job) {
				j.stream(func(x Matrix) bool {
					columns = append(columns, x.entries())
					return true
				})
			}, WithShard(k+1, shards))
		}
		requireSameMatrix(t, want, sortedColumns(want.T(), columns))
	}
	var wanted, written bytes.Buffer
	require.NoError(t, want.WriteColumns(&wanted, "\n"))
	with(func(j *job) { j.write(func(lines []byte) { written.Write(lines) }) })
	lines := func(text *bytes.Buffer) []string {
		return slices.Sorted(strings.SplitSeq(strings.TrimSpace(text.String()), "\n"))
	}
	require.Equal(t, lines(&wanted), lines(&written))
}

// asMeasured turns integers into 17-digit floats. Equal integers stay equal or, with
// jitter, differ in their last digit; equal sums come out equal only to rounding.
func asMeasured(s System, f Semifield, jitter *rand.Rand) System {
	return mapSystem(s, f, func(x Scalar) Scalar {
		value := float64(x.num) / 333
		if f.IsMin() {
			value = -value
		}
		if f.IsTimes() {
			value = math.Exp(value)
		}
		if jitter != nil {
			value = math.Nextafter(value+1, float64(jitter.IntN(3)-1)*1e9)
		}
		return must(f.Float(value))
	})
}

func TestSolveMeasuredFamilies(t *testing.T) {
	for _, name := range family.Names {
		for k, f := range allSemifields {
			t.Run(name+"/"+f.String(), func(t *testing.T) {
				s := familySystem(name, 6, 5, uint64(k))
				requireEveryRoute(t, asMeasured(s, f, nil), 2, 2)
				requireEveryRoute(t, asMeasured(s, f, rand.New(rand.NewPCG(1, uint64(k)))), 2, 2)
			})
		}
	}
}

func TestSolveBooleanSystems(t *testing.T) {
	for seed := range uint64(120) {
		name, f := []string{"boolean", "balance", "sparse", "banded"}[seed%4], allSemifields[seed/4%4]
		s := familySystem(name, 4+2*int(seed%7), 5+int(seed%3), seed)
		requireEveryRoute(t, mapSystem(s, f, func(Scalar) Scalar { return f.One() }), 2, 1+int(seed%3))
	}
}

func TestEarlyGeneratorIsAColumnOfS(t *testing.T) {
	for _, name := range family.Names {
		for seed := range uint64(40) {
			s := familySystem(name, 8+4*int(seed%5), 7+int(seed%4), seed)
			if seed%2 == 1 { // ties everywhere
				s = mapSystem(s, MaxPlus, func(x Scalar) Scalar { return MaxPlus.small(x.num%2, 1) })
			}
			j := s.newJob(nil)
			j.thorough = true
			x, S := j.earlyGenerator(), must(s.Solve()).S
			j.close()
			found := slices.ContainsFunc(S.T().rowEntries(), func(y []Scalar) bool { return slices.Equal(x, y) })
			require.True(t, found || x == nil && S.cols == 0, "%s, seed %d: %v", name, seed, x)
		}
	}
}

// Each of these took the plain search minutes or more. Nodes are counted, not seconds.
func TestSearchStaysNearTheSizeOfTheAnswer(t *testing.T) {
	for _, c := range []struct {
		name        string
		m, n        int
		rays, nodes int64
	}{
		{"ladder", 60, 60, 0, 60}, {"unplanted", 400, 60, 0, 60}, {"schedule", 299, 300, 300, 300},
		{"eigen", 80, 80, 80, 80}, {"eigen", 160, 80, 1, 0},
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			j := familySystem(c.name, c.m, c.n, 1).newJob([]Option{WithThreads(1)})
			defer j.close()
			j.prepare().count()
			require.Equal(t, c.rays, j.result.Rays)
			require.LessOrEqual(t, j.result.Nodes, c.nodes)
		})
	}
}

func TestStreamStartsBeforeTheSearch(t *testing.T) {
	for _, name := range []string{"boolean", "choices", "balance"} {
		s, found := familySystem(name, 400, 200, 1), 0
		for x, err := range s.Generators() {
			require.NoError(t, err)
			require.True(t, s.Holds(x) && !x.IsZero())
			found++
			break
		}
		require.Equal(t, 1, found)
	}
}
