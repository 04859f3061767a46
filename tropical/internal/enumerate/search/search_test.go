package search

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/internal/dev/family"
	"github.com/tropkernel/tropkernel/tropical/internal/arith/lanes"
	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/cone"
	"github.com/tropkernel/tropkernel/tropical/internal/parallel"
)

func refined(c *parallel.Control, s family.System) *cone.System[int64] {
	source := func(a [][]int64) cone.Source[int64] {
		return func(p, j int) (int64, bool) { return a[p][j], a[p][j] != family.Zero }
	}
	return cone.Refine[int64](c, cone.Integers{}, len(s.A), s.Cols(), source(s.A), source(s.B))
}

// simplified learns from a plain search which columns vanish.
func simplified(t *testing.T, c *parallel.Control, s *cone.System[int64]) *cone.System[int64] {
	_, entry := Reach(s)
	p := OnIntegers(c, s, entry)
	vanishing := slices.Repeat([]bool{true}, s.Cols)
	for _, ray := range walkAll(t, c, p, p.Roots()).Rays {
		for pair := range slices.Chunk(ray, 2) {
			vanishing[pair[0]] = false
		}
	}
	plain := *s
	return cone.Simplify(c, &plain, vanishing)
}

// A transcript is what a search found, in the order of finding.
type transcript struct {
	Rays  [][]int64 // each as pairs of a column and its value
	Nodes int64
}

func (t *transcript) Add(support []int32, values []int64) {
	var ray []int64
	for _, j := range slices.Sorted(slices.Values(support)) {
		ray = append(ray, int64(j), values[slices.Index(support, j)])
	}
	t.Rays = append(t.Rays, ray)
}

func walkAll(t *testing.T, c *parallel.Control, p *Problem[int64], branches []cone.Branch) (found transcript) {
	s, tally := New(c, p, branches, 1), cone.Tally{Covered: make([]bool, p.System.Cols)}
	require.NoError(t, c.Do(1, parallel.Forever, func(int) { s.Work(0, &tally, &found) }))
	require.True(t, s.Done())
	found.Nodes, _ = s.Effort()
	return found
}

func everyVersion[T lanes.Int](c *parallel.Control, s *cone.System[int64]) (problems []*Problem[int64]) {
	if _, entry := Reach(s); !fits[T](newProblem(c, s), entry) {
		return nil
	}
	for _, kernels := range lanes.Available[T]() {
		problems = append(problems, onLanes(c, newProblem(c, s), kernels, false), onLanes(c, newProblem(c, s), kernels, true))
	}
	return problems
}

// Every width, instruction set and tableau must walk the same tree, or shards would differ between machines.
func TestEveryArithmeticWalksTheSameTree(t *testing.T) {
	for _, name := range family.Names {
		for seed, shape := range [][2]int{{2, 12}, {8, 9}, {16, 8}, {18, 9}, {34, 8}, {64, 7}, {66, 7}, {130, 6}} {
			t.Run(fmt.Sprint(name, shape), func(t *testing.T) {
				c := new(parallel.Control)
				s := refined(c, family.Must(name, shape[0], shape[1], uint64(seed)))
				if seed%2 == 1 {
					s = simplified(t, c, s)
				}
				// The estimates are off by as much as they may be.
				estimates := make([]int64, len(s.Entries))
				for k, entry := range s.Entries {
					estimates[k] = entry + int64(k%3-1)
				}
				exact := newProblem(c, s)
				exact.newTableau = exactTableaus(c, exact, estimates)
				want := walkAll(t, c, exact, exact.Roots())
				var shard []cone.Branch
				if seed == 1 {
					shard = exact.Shard(c, 1, 3, func() {})
				}
				for _, p := range slices.Concat(everyVersion[int16](c, s), everyVersion[int32](c, s), everyVersion[int64](c, s)) {
					require.Equal(t, want, walkAll(t, c, p, p.Roots()), p.Arithmetic)
					if seed == 1 {
						require.Equal(t, shard, p.Shard(c, 1, 3, func() {}), p.Arithmetic)
					}
				}
			})
		}
	}
}

// The estimates are coarse and noisy, so that ties and near misses abound and look alike.
func TestFilterFindsExactlyTheRays(t *testing.T) {
	for _, name := range family.Names {
		for seed := range 24 {
			shape := [][2]int{{4, 7}, {6, 6}, {8, 5}, {10, 6}}[seed%4]
			t.Run(fmt.Sprint(name, shape, seed), func(t *testing.T) {
				c, random := new(parallel.Control), rand.New(rand.NewPCG(uint64(seed), 1))
				s := refined(c, family.Must(name, shape[0], shape[1], uint64(seed)))
				estimates, coarseness := []int64(nil), []int64{1, 64, 1 << 14}[seed%3]
				for k := range s.Entries {
					s.Entries[k] = s.Entries[k]<<12 - random.Int64N(int64(1+seed/6%2))
				}
				if seed >= 12 {
					s = simplified(t, c, s)
				}
				for _, entry := range s.Entries {
					estimates = append(estimates, (entry-random.Int64N(coarseness))/coarseness)
				}
				integers, filtered := onLanes(c, newProblem(c, s), lanes.Best[int64](s.Rows), false), newProblem(c, s)
				require.True(t, onFilter(c, filtered, estimates))
				sorted := func(p *Problem[int64], branches []cone.Branch) [][]int64 {
					return slices.SortedFunc(slices.Values(walkAll(t, c, p, branches).Rays), slices.Compare)
				}
				require.Equal(t, sorted(integers, integers.Roots()), sorted(filtered, filtered.Roots()))
				shard := integers.Shard(c, 0, 2, func() {})
				require.Equal(t, shard, filtered.Shard(c, 0, 2, func() {}))
				require.Equal(t, sorted(integers, slices.Clone(shard)), sorted(filtered, shard))
			})
		}
	}
}

// Double description takes over from wherever the search was paused.
func TestPendingBranchesHoldTheRest(t *testing.T) {
	c := new(parallel.Control)
	s := refined(c, family.Must("tied", 12, 13, 1))
	_, entry := Reach(s)
	p := OnIntegers(c, s, entry)
	all := cone.Tally{Covered: make([]bool, s.Cols)}
	whole := New(c, p, p.Roots(), 1)
	require.NoError(t, c.Do(1, parallel.Forever, func(int) { whole.Work(0, &all, nil) }))

	// Each search is dropped at its first ray, and a new one gets what it left.
	tally := cone.Tally{Covered: make([]bool, s.Cols)}
	for branches := p.Roots(); len(branches) > 0; {
		part := New(c, p, branches, 3)
		require.NoError(t, c.Do(1, parallel.Forever, func(int) { part.Work(0, &tally, pauser{c}) }))
		branches = part.Pending()
	}
	require.Greater(t, all.Rays, int64(50))
	require.Equal(t, all, tally)
}

type pauser struct{ control *parallel.Control }

func (p pauser) Add([]int32, []int64) { p.control.Pause() }

func TestPruningKeepsCyclicConesNearTheirSize(t *testing.T) {
	c := new(parallel.Control)
	s := refined(c, family.Must("cyclic", 20, 20, 0))
	_, entry := Reach(s)
	p := OnIntegers(c, s, entry)
	require.Less(t, walkAll(t, c, p, p.Roots()).Nodes, int64(4*3245))
}
