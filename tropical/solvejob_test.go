package tropical

import (
	"context"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/cone"
	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/search"
	"github.com/tropkernel/tropkernel/tropical/internal/parallel"
)

// endless has more generators than could ever be listed, in both kinds of arithmetic.
var (
	endless      = familySystem("dense", 30, 100, 1)
	endlessExact = mapSystem(endless, MaxTimes, func(x Scalar) Scalar { return MaxTimes.small(x.num+1, 1) })
)

func requireNoWorkers(t *testing.T, before int) {
	for deadline := time.Now().Add(time.Minute); runtime.NumGoroutine() > before; time.Sleep(time.Millisecond) {
		require.True(t, time.Now().Before(deadline), "a worker is still running")
	}
}

func TestCancellingStopsEveryKindOfSearch(t *testing.T) {
	before := runtime.NumGoroutine()
	for _, s := range []System{endless, endlessExact} {
		for name, search := range map[string]func(Option) error{
			"solve": func(stop Option) error {
				solution, err := s.Solve(stop)
				require.Nil(t, solution)
				return err
			},
			"count": func(stop Option) error { _, err := s.Count(stop); return err },
			"shard": func(stop Option) error { _, err := s.Count(stop, WithShard(2, 100_000)); return err },
			"range": func(stop Option) (last error) {
				for _, err := range s.Generators(stop) {
					require.NoError(t, last)
					last = err
				}
				return last
			},
		} {
			ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
			require.ErrorIs(t, search(WithContext(ctx)), context.DeadlineExceeded, name)
			cancel()
		}
	}
	requireNoWorkers(t, before)
}

func TestLeavingTheLoopStopsTheSearch(t *testing.T) {
	before := runtime.NumGoroutine()
	for _, s := range []System{endless, endlessExact} {
		seen := 0
		for x, err := range s.Generators(WithThreads(3)) {
			require.NoError(t, err)
			require.True(t, s.Holds(x))
			if seen++; seen == 3 {
				break
			}
		}
		require.PanicsWithError(t, "tropical: 𝟘 has no inverse", func() {
			for range s.Generators() {
				MaxPlus.Zero().Inv()
			}
		})
	}
	requireNoWorkers(t, before)
}

func TestMemoryLimitEndsSolveWithoutAPartialS(t *testing.T) {
	for _, s := range []System{endless, endlessExact} {
		solution, err := s.Solve(WithMemoryLimit(16<<20), WithThreads(2))
		require.Nil(t, solution)
		var memory *MemoryError
		require.ErrorAs(t, err, &memory)
		require.EqualValues(t, 16<<20, memory.Limit)
		require.Positive(t, memory.Progress.Generators)
		require.Regexp(t, `limit of 16 MiB was reached after \d+ generators.*--count.*--stream`, err.Error())
	}
	_, err := endless.Count(WithMemoryLimit(60_000))
	require.ErrorContains(t, err, "the search itself needs more")
}

func TestCountAndStreamNeedNoRoomForS(t *testing.T) {
	s, small := familySystem("dense", 6, 28, 1), []Option{WithMemoryLimit(128 << 10), WithThreads(2)}
	_, err := s.Solve(small...)
	require.ErrorAs(t, err, new(*MemoryError))
	requireSameMatrix(t, must(s.Solve()).S, streamed(t, s, 1, small...))
}

func TestProgressBeginsAfterASecondAndEndsWithDone(t *testing.T) {
	must(familySystem("dense", 3, 3, 1).Solve(WithProgress(func(Progress) { t.Error("progress of a short search") })))

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var reports []Progress
	_, err := endless.Count(WithContext(ctx), WithThreads(1), WithProgress(func(p Progress) {
		reports = append(reports, p)
		cancel()
	}))
	require.ErrorIs(t, err, context.Canceled)
	first, last := reports[0], reports[len(reports)-1]
	assert.GreaterOrEqual(t, first.Elapsed, time.Second)
	assert.Positive(t, first.Generators)
	assert.GreaterOrEqual(t, last.Generators, first.Generators)
	assert.Less(t, last.Fraction, 1.0)
	assert.Equal(t, []bool{false, true}, []bool{first.Done, last.Done})
}

func TestSolveRefusesAShard(t *testing.T) {
	_, err := endless.Solve(WithShard(1, 2))
	require.ErrorContains(t, err, "only part of S")
}

func TestShardsAreBalanced(t *testing.T) {
	for _, s := range []System{familySystem("dense", 7, 28, 3), familySystem("sparse", 16, 18, 3), familySystem("cyclic", 30, 30, 0)} {
		const shards = 4
		total := must(s.Count()).Generators
		for k := 1; k <= shards; k++ {
			assert.InEpsilon(t, total/shards, must(s.Count(WithShard(k, shards))).Generators, 0.15)
		}
	}
}

// Machines may differ in their threads and in which engine finishes, and must still agree on a shard.
func TestAShardIsTheSameByEveryRoute(t *testing.T) {
	for _, s := range []System{familySystem("signed", 12, 12, 0), familySystem("tied", 12, 12, 1), familySystem("equation", 10, 9, 1)} {
		want := byDoubleDescription(s, func(c *parallel.Control, p *search.Problem[Scalar]) []cone.Branch { return p.Shard(c, 1, 3, func() {}) })
		require.Positive(t, want.cols)
		for _, threads := range []int{1, 4} {
			var columns [][]Scalar
			for x, err := range s.Generators(WithShard(2, 3), WithThreads(threads)) {
				require.NoError(t, err)
				columns = append(columns, x.entries())
			}
			requireSameMatrix(t, want, MaxPlus.fromColumns(want.rows, columns).Canonical())
		}
	}
}

// thrashing puts more unknowns after those of a system. The first can only be 𝟘,
// which the search finds out anew for each of 2⁴⁰ choices.
func thrashing(dense System) System {
	const pairs = 40
	var left, right [][]int
	add := func(a int, b ...int) { left, right = append(left, []int{a}), append(right, b) }
	for k := range pairs {
		add(0, 5+2*k, 6+2*k)
	}
	add(0, 1, 2, 3, 4)
	add(1, 2, 3, 4)
	add(2, 1, 3, 4)
	add(3, 1, 2, 4)
	add(4, 1, 2, 3)
	side := func(rows [][]int, value int, rest Matrix) Matrix {
		return MaxPlus.Build(rest.rows+len(rows), rest.cols+5+2*pairs, func(i, j int) Scalar {
			if i < rest.rows && j < rest.cols {
				return rest.at(i, j)
			} else if i >= rest.rows && slices.Contains(rows[i-rest.rows], j-rest.cols) {
				return MaxPlus.Int(value)
			}
			return MaxPlus.Zero()
		})
	}
	return System{A: side(left, 1, dense.A), B: side(right, 0, dense.B)}
}

func TestDoubleDescriptionFinishesWhatTheSearchCannot(t *testing.T) {
	dense := familySystem("dense", 8, 9, 1)
	s := thrashing(dense)
	// The game would see through this system at once.
	unasked := func(threads int) *job {
		j := s.newJob([]Option{WithThreads(threads)})
		t.Cleanup(j.close)
		j.thorough = false
		return j
	}
	j := unasked(0)
	j.prepare().count()
	require.Equal(t, "double description", j.result.Finisher)
	require.Equal(t, must(dense.Count()).Generators+80, j.result.Rays)

	want := byDoubleDescription(s, allBranches)
	for _, threads := range []int{1, 3} {
		requireSameMatrix(t, want, unasked(threads).prepare().collect())
		var columns [][]Scalar
		unasked(threads).stream(func(x Matrix) bool {
			columns = append(columns, x.entries())
			return true
		})
		requireSameMatrix(t, want, sortedColumns(s.A, columns))
	}
	requireSameMatrix(t, want, must(s.Solve()).S)
}
