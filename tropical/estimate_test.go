package tropical

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/tropkernel/tropkernel/internal/dev/testenv"
)

// Exactness rests on this bound: an estimate that broke it could decide a
// comparison wrongly.
func TestEstimatesKeepTheirErrorBound(t *testing.T) {
	magnitude := rapid.Custom(func(t *rapid.T) *big.Int {
		n := new(big.Int).SetBytes(rapid.SliceOfN(rapid.Byte(), 1, 20).Draw(t, "bytes"))
		return n.Lsh(n, rapid.UintRange(0, 700).Draw(t, "shift")).Add(n, big.NewInt(1))
	})
	testenv.Check(t, func(t *rapid.T) {
		f := rapid.SampledFrom([]Semifield{MaxPlus, MinPlus, MaxTimes, MinTimes}).Draw(t, "semifield")
		q := new(big.Rat).SetFrac(magnitude.Draw(t, "numerator"), magnitude.Draw(t, "denominator"))
		x := must(f.Rat(q))
		want, _ := q.Float64()
		if f.IsTimes() {
			want = math.Log(want)
		}
		if rapid.Bool().Draw(t, "inverse") {
			x, want = x.Inv(), -want
		}
		index := rapid.IntRange(1, 5).Draw(t, "index")
		x, want = x.Root(index), want/float64(index)
		e := newEstimator(f.Vector(x))
		require.InDelta(t, e.sign*math.Ldexp(want, -e.shift), e.of(&x), 0x1p-49*math.Abs(e.of(&x))+e.floor)
		if s := f.Vector(x).fixed(); s != nil {
			require.InDelta(t, e.above(&x), e.onFixed(s, nil).bound(&s.values[0]), 0x1p-49*math.Abs(want)+e.floor)
		}
	})
}
