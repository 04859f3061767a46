package tropical

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/tropkernel/tropkernel/internal/dev/testenv"
)

// drawRat draws a nonzero rational whose parts cluster at the edges of int64.
func drawRat(t *rapid.T) *big.Rat {
	part := func(label string) *big.Int {
		n := new(big.Int).Lsh(big.NewInt(1), uint(rapid.SampledFrom([]int{2, 2, 31, 32, 62, 63, 64, 90}).Draw(t, label)))
		return n.Add(n, big.NewInt(rapid.Int64Range(-3, 3).Draw(t, "offset")))
	}
	q := new(big.Rat).SetInt(part("numerator"))
	if rapid.Bool().Draw(t, "fraction") {
		q.Quo(q, new(big.Rat).SetInt(part("denominator")))
	}
	if rapid.Bool().Draw(t, "negative") {
		q.Neg(q)
	}
	return q
}

func drawScalar(t *rapid.T, f Semifield) Scalar {
	kind := rapid.IntRange(0, 7).Draw(t, "kind")
	if kind == 7 {
		return f.Zero()
	}
	q := drawRat(t)
	if f.IsTimes() {
		q.Abs(q)
	}
	return f.fromRat(q).Root(max(kind-3, 1))
}

func TestSemifieldLaws(t *testing.T) {
	for _, f := range allSemifields {
		testenv.Check(t, func(t *rapid.T) {
			x, y, z := drawScalar(t, f), drawScalar(t, f), drawScalar(t, f)
			require.Equal(t, x, x.Add(x))
			require.Equal(t, x, x.Add(f.Zero()))
			require.Equal(t, x, x.Mul(f.One()))
			require.Equal(t, f.Zero(), x.Mul(f.Zero()))
			require.Equal(t, x.Add(y), y.Add(x))
			require.Equal(t, x.Mul(y), y.Mul(x))
			require.Equal(t, x.Add(y).Add(z), x.Add(y.Add(z)))
			require.Equal(t, x.Mul(y).Mul(z), x.Mul(y.Mul(z)))
			require.Equal(t, x.Mul(y.Add(z)), x.Mul(y).Add(x.Mul(z)))
			require.Equal(t, x.Leq(y), x.Add(y) == y)
			require.Equal(t, x, f.MustParseScalar(x.String()))
			k := rapid.IntRange(1, 12).Draw(t, "k")
			require.Equal(t, x, x.Root(k).Pow(k))
			require.Equal(t, x, x.Pow(k).Root(k))
			require.Equal(t, x.Pow(k+1), x.Pow(k).Mul(x))
			require.Equal(t, x.Cmp(y), x.Root(k).Cmp(y.Root(k)))
			if !x.IsZero() {
				require.True(t, x.Mul(x.Inv()).IsOne())
				require.Equal(t, x.Inv().Pow(k), x.Pow(-k))
			}
		})
	}
}

func TestArithmeticAgreesWithBigRationals(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		p, q := drawRat(t), drawRat(t)
		for _, f := range allSemifields {
			want := new(big.Rat).Add(p, q)
			if f.IsTimes() {
				want.Mul(p.Abs(p), q.Abs(q))
			}
			x, y := must(f.Rat(p)), must(f.Rat(q))
			require.Equal(t, want.RatString(), x.Mul(y).String())
			require.Equal(t, f.fromRat(want), x.Mul(y))
			order := p.Cmp(q)
			if f.IsMin() {
				order = -order
			}
			require.Equal(t, order, x.Cmp(y))
		}
	})
}

func TestTheLeastInt64IsExact(t *testing.T) {
	half := MaxPlus.MustParseScalar("-4611686018427387904")
	least := half.Mul(half)
	require.Equal(t, MaxPlus.Int(math.MinInt64), least)
	require.Equal(t, "9223372036854775808", least.Inv().String())
	n, ok := least.Int64()
	require.True(t, ok)
	require.Equal(t, int64(math.MinInt64), n)
	require.False(t, MaxPlus.Vector(least).At(0, 0).IsZero())
}

func TestRootsHaveTheLeastIndex(t *testing.T) {
	for text, want := range map[string]string{
		"4^(1/2)": "2", "4^(1/4)": "2^(1/2)", "64^(1/12)": "2^(1/2)", "(8/27)^(1/6)": "(2/3)^(1/2)",
		"12^(1/2)": "12^(1/2)", "1e600^(1/300)": "100", "1^(1/7)": "1", "0^(1/2)": "0",
	} {
		require.Equal(t, want, MaxTimes.MustParseScalar(text).String(), text)
	}
	// Too close for float64 to order.
	require.Equal(t, -1, MaxTimes.MustParseScalar("2^(1/2)").Cmp(MaxTimes.MustParseScalar("1.41421356237309504881")))
	require.Equal(t, 1, MaxTimes.MustParseScalar("2^(1/2)").Cmp(MaxTimes.MustParseScalar("1.41421356237309504880")))
	require.InDelta(t, math.Sqrt2, MaxTimes.Int(2).Root(2).Float64(), 1e-15)
}
