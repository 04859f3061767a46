package weight

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// Full rows are read in stretches, with vector instructions between them.
func TestFullRowsAreReadAsByPlainLoops(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 2000 {
		n, power, most := 1+random.IntN(90), 1+random.IntN(2), []int64{2, 1000, intLimit / 4}[random.IntN(3)]
		pick := func() int64 { return random.Int64N(2*most+1) - most }
		row, x, zeros := make([]int64, n), make([]int64, n), random.IntN(n+1)
		for j := range n {
			row[j], x[j] = pick(), pick()
		}
		if random.IntN(3) == 0 {
			slices.Sort(row)
			slices.Sort(x)
		}
		for _, j := range random.Perm(n)[:zeros] {
			x[j] = intZero
		}

		bar, best, at := []int64{intZero, pick(), most}[random.IntN(3)], int64(intZero), -1
		var reaching []int32
		for j := range n {
			if x[j] == intZero {
				continue
			}
			term := row[j]*int64(power) + x[j]
			if term > best {
				best, at = term, j
			}
			if term >= bar {
				reaching = append(reaching, int32(j))
			}
		}

		a := NewInts(t.Context(), Layout{Rows: 1, Cols: n}, row, intZero, most)
		value, place := a.Dot(0, power, x)
		require.Equal(t, best, value)
		require.Equal(t, at, place)
		require.Equal(t, reaching, a.Reaching(nil, 0, power, x, bar))
	}
}
