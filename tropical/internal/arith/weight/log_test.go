package weight

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

// The series is at its worst at the ends of each part of the table.
func TestLogKeepsItsErrorBound(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for k := range len(logTable) + 1 {
		end := 1 + float64(k)/float64(len(logTable))
		for _, x := range []float64{end, math.Nextafter(end, 0), end + random.Float64()} {
			for _, exponent := range []int{0, -1, random.IntN(2000) - 1000} {
				want := math.Log(math.Ldexp(x, exponent))
				require.InDelta(t, want, Log(x, exponent), 0x1p-51*math.Abs(want)+0x1p-48)
				require.Equal(t, Log(x, exponent), Log(math.Ldexp(x, exponent), 0))
			}
		}
	}
}
