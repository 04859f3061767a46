package tropical

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestPrintsOfFloatsAreReadExactly(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		x := random.NormFloat64() * math.Pow(10, float64(random.IntN(80)-40))
		text := fmt.Sprintf([]string{"%v", "%.17e", "%.18e", "%.20f", "%.3E"}[random.IntN(5)], x)
		for _, f := range []Semifield{MaxPlus, MinPlus, MaxTimes, MinTimes} {
			want, wantErr := f.parseFraction(text)
			got, err := f.parseScalar(text)
			require.Equal(t, wantErr, err, text)
			require.Equal(t, want, got, text)
		}
	}
}
