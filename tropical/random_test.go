package tropical_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/tropical"
)

// Papers cite seeds, so the output of these two examples may never change.
func ExampleSemifield_Random() {
	fmt.Println(tropical.MaxPlus.Random(2, 4, -9, 9, 1))
	// Output:
	// -7  -9  8   9
	//  0  -5  6  -7
}

func ExampleSemifield_RandomSystem() {
	system := tropical.MaxPlus.RandomSystem(3, 3, 0, 99, 7)
	fmt.Println(system.A.Join(system.B))
	// Output:
	// 34  38  14  84  88  46
	// 21  68  78  38  91   1
	// 58  27  12  50  17  99
}

func TestRandomSystemsAreSolvable(t *testing.T) {
	for _, f := range []tropical.Semifield{tropical.MaxPlus, tropical.MinPlus, tropical.MaxTimes, tropical.MinTimes} {
		for seed := range 20 {
			solution, err := f.RandomSystem(12, 3, 1, 50, seed).Solve()
			require.NoError(t, err)
			require.True(t, solution.Regular, "%v, seed %d", f, seed)
		}
	}
}

func TestRandomCoversItsRangeAndNoMore(t *testing.T) {
	f := tropical.MaxPlus
	row, counts := f.Random(1, 5000, -2, 2, 3), map[string]int{}
	for j := range 5000 {
		counts[row.At(0, j).String()]++
	}
	require.Len(t, counts, 5)
	for _, value := range []string{"-2", "-1", "0", "1", "2"} {
		require.InDelta(t, 1000, counts[value], 120, value)
	}
	require.True(t, f.Random(1, 2, 4, 4, 1).Equal(f.MustParse("4 4")))
	require.True(t, f.Random(3, 3, math.MinInt, math.MaxInt, 1).IsRegular())
	require.PanicsWithError(t, "tropical: there are no numbers from 3 to 1: give the lower end first", func() { f.Random(1, 1, 3, 1, 1) })
	require.PanicsWithError(t, "tropical: random entries of max-times must be positive, so they cannot start at 0",
		func() { tropical.MaxTimes.Random(1, 1, 0, 1, 1) })
}
