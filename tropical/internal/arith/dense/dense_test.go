package dense

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

const none = math.MinInt64

func inOrder(n int, _ int64, task func(int)) {
	for k := range n {
		task(k)
	}
}

// draw returns entries that are often at the ends of the range ±most, and often 𝟘.
func draw(random *rand.Rand, size int, most int64) []int64 {
	values, zeros := make([]int64, size), []float64{0, 0.3, 0.95}[random.IntN(3)]
	for k := range values {
		values[k] = []int64{most, -most, random.Int64N(2*most+1) - most}[random.IntN(3)]
		if random.Float64() < zeros {
			values[k] = none
		}
	}
	return values
}

func inLanes[T Lane](rows, cols int, values []int64) Matrix[T] {
	a := Matrix[T]{rows, cols, cols, make([]T, len(values))}
	for k, v := range values {
		if a.Values[k] = T(v); v == none {
			a.Values[k] = Zero[T]()
		}
	}
	return a
}

func outOfLanes[T Lane](a Matrix[T]) []int64 {
	values := make([]int64, len(a.Values))
	for k, v := range a.Values {
		if values[k] = int64(v); v <= Floor[T]() {
			values[k] = none
		}
	}
	return values
}

func raise(sum *int64, x, y int64) {
	if x != none && y != none {
		*sum = max(*sum, x+y)
	}
}

func checkProduct[T Lane](t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	sizes := []int{1, 3, 4, 5, 8, 31, 32, 33, taskRows + 3}
	for trial := range 60 {
		m, k, n := sizes[random.IntN(len(sizes))], sizes[random.IntN(len(sizes))], sizes[random.IntN(len(sizes))]
		if trial%10 == 0 {
			k += depth
		}
		share := 1 + random.Int64N(Limit[T]()-2)
		a, b, want := draw(random, m*k, share), draw(random, k*n, Limit[T]()-1-share), slices.Repeat([]int64{none}, m*n)
		start := slices.Clone(want)
		for at := range m * k * n {
			i, l, j := at/(k*n), at/n%k, at%n
			raise(&want[i*n+j], a[i*k+l], b[l*n+j])
		}
		for _, version := range kernels[T]() {
			c := inLanes[T](m, n, start)
			version.product(c, inLanes[T](m, k, a), inLanes[T](k, n, b), inOrder)
			require.Equal(t, want, outOfLanes(c))
		}
	}
}

func checkClose[T Lane](t *testing.T) {
	random, outcomes := rand.New(rand.NewPCG(3, 4)), map[bool]int{}
	for trial := range 40 {
		n := 1 + random.IntN(80)
		most := (Limit[T]() - 1) / int64(n+1)
		a := draw(random, n*n, most)
		// Arcs forward may be positive. An arc back closes a positive cycle only now and then.
		for k, v := range a {
			if i, j := k/n, k%n; i == j {
				a[k] = 0
			} else if v != none && trial%2 == 0 {
				a[k] = -max(v, -v)
			} else if i > j && random.IntN(n*n) > 1 {
				a[k] = none
			}
		}
		want, exists := slices.Clone(a), true
		for k := 0; k < n && exists; k++ {
			exists = want[k*n+k] == 0
			for at := 0; at < n*n && exists; at++ {
				raise(&want[at], want[at/n*n+k], want[k*n+at%n])
			}
		}
		outcomes[exists]++
		for _, version := range kernels[T]() {
			got := inLanes[T](n, n, a)
			if require.Equal(t, exists, version.close(got, inOrder)); exists {
				require.Equal(t, want, outOfLanes(got))
			}
		}
	}
	require.Len(t, outcomes, 2)
}

func TestEveryKernelMultipliesUpToItsLimit(t *testing.T) {
	t.Run("int16", checkProduct[int16])
	t.Run("int32", checkProduct[int32])
	t.Run("int64", checkProduct[int64])
	t.Run("float64", checkProduct[float64])
}

func TestEveryKernelClosesUpToItsLimit(t *testing.T) {
	t.Run("int16", checkClose[int16])
	t.Run("int32", checkClose[int32])
	t.Run("int64", checkClose[int64])
	t.Run("float64", checkClose[float64])
}

func TestNextFindsEveryTermThatReachesTheBar(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 300 {
		n := Group * (1 + random.IntN(5))
		a, b := inLanes[float64](1, n, draw(random, n, 9)).Values, inLanes[float64](1, n, draw(random, n, 9)).Values
		bar := float64(random.IntN(24) - 4)
		var want, got []int
		for k := range a {
			if a[k]+b[k] >= bar {
				want = append(want, k)
			}
		}
		for k := Next(a, b, 0, bar); k < n; k = Next(a, b, k+1, bar) {
			got = append(got, k)
		}
		require.Equal(t, want, got)
		if hasVectors {
			wantSkipped, wantBits := portableReaching(&a[0], &b[0], n, bar)
			skipped, bits := vectorReaching(&a[0], &b[0], n, bar)
			require.Equal(t, [2]int{wantSkipped, int(wantBits)}, [2]int{skipped, int(bits)})
		}
	}
}

func TestTheStepsOfASearchAreThePlainLoops(t *testing.T) {
	if !hasVectors {
		t.Skip("this processor runs only the plain loops")
	}
	random := rand.New(rand.NewPCG(7, 8))
	for range 500 {
		n, most := 1+random.IntN(50), []int64{3, 1 << 59}[random.IntN(2)]
		label, weight, from, place := make([]int64, n), make([]int64, n), make([]int32, n), make([]int32, n)
		pick := func() int64 { return random.Int64N(2*most+1) - most }
		for j := range n {
			label[j], weight[j], place[j] = pick(), pick(), random.Int32N(4)-2
		}
		bar, first := most+pick()/2, 0
		for first < n && (place[first] < 0 || label[first]-weight[first] < bar) {
			first++
		}
		require.Equal(t, first/searchGroup*searchGroup, SkipBelow(label, weight, place, bar))

		for first = 0; first < n && label[first]+weight[first] < bar; {
			first++
		}
		require.Equal(t, first/searchGroup*searchGroup, SkipSums(label, weight, bar))

		zero, shift := min(random.IntN(2*n), n), pick()
		if zero < n {
			label[zero] = Zero[int64]()
		}
		done, wantLabel, wantFrom := zero/searchGroup*searchGroup, slices.Clone(label), slices.Clone(from)
		for j := range done {
			if weight[j]+shift > label[j] {
				wantLabel[j], wantFrom[j] = weight[j]+shift, 7
			}
		}
		require.Equal(t, done, Raise(label, weight, shift, from, 7))
		require.Equal(t, wantLabel, label)
		require.Equal(t, wantFrom, from)
	}
}
