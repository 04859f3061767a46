package rays

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/tropical/internal/parallel"
)

func TestStoreSortsAndReadsBack(t *testing.T) {
	const zero = math.MinInt64
	random := rand.New(rand.NewPCG(1, 2))
	for _, c := range []struct {
		rows, cols, count int
		reach             int64
	}{{0, 1, 1, 0}, {3, 5, 0, 9}, {20, 16, 9000, 1}, {4, 64, 3000, 1000}, {9, 130, 3000, 2}, {5, 6, 500, 1<<59 - 1}} {
		store := NewStore(new(parallel.Control), NewFormat(c.rows, c.cols, c.reach), 3)
		var want [][]int64 // from the last entry to the first
		for k := range c.count {
			var support []int32
			var values []int64
			dense := slices.Repeat([]int64{zero}, c.cols)
			for _, j := range random.Perm(c.cols)[:1+random.IntN(min(c.cols, c.rows+1))] {
				value := []int64{0, c.reach, random.Int64N(c.reach + 1)}[random.IntN(3)]
				support, values, dense[c.cols-1-j] = append(support, int32(j)), append(values, value), value
			}
			store.Sink(k%3).Add(support, values)
			scale := dense[c.cols-1-int(slices.Max(support))]
			for _, j := range support {
				dense[c.cols-1-int(j)] -= scale
			}
			want = append(want, dense)
		}
		slices.SortFunc(want, slices.Compare)
		require.NoError(t, store.Sort())
		require.Equal(t, c.count, store.Len())
		for k, dense := range want {
			got := slices.Repeat([]int64{zero}, c.cols)
			for j := range c.cols {
				if value, ok := store.At(store.Record(k), j); ok {
					got[c.cols-1-j] = value
				}
			}
			require.True(t, slices.Equal(dense, got), "%v, ray %d: want %v, got %v", c, k, dense, got)
		}
	}
}
