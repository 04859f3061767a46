package tropical

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"
)

// drawDecimal draws a positive decimal whose parts are often at the end of a
// word, or of the room that package decimal has.
func drawDecimal(random *rand.Rand) *big.Rat {
	power := func(base int64, choices ...int) *big.Int {
		exponent := choices[random.IntN(len(choices))] + random.IntN(3)
		return new(big.Int).Exp(big.NewInt(base), big.NewInt(int64(exponent)), nil)
	}
	num := power(2, 1, 1, 30, 56, 62, 127, 1022, 2046)
	num.Add(num, big.NewInt(random.Int64N(3)-1))
	num.Mul(num, power(5, 0, 0, 0, 26))
	den := power(2, 0, 0, 17, 62, 127, 1000)
	return new(big.Rat).SetFrac(num, den.Mul(den, power(5, 0, 0, 16, 26, 54, 440, 881)))
}

func TestDecimalsAgreeWithRationals(t *testing.T) {
	random, taken := rand.New(rand.NewPCG(1, 2)), map[bool]int{}
	for range 4000 {
		p, q := drawDecimal(random), drawDecimal(random)
		if random.IntN(8) == 0 {
			q.Set(p)
		}
		x, y := MaxTimes.fromRat(p), MaxTimes.fromRat(q)
		require.Equal(t, MaxTimes.fromRat(new(big.Rat).Mul(p, q)), x.Mul(y))
		require.Equal(t, MaxTimes.fromRat(new(big.Rat).Quo(p, q)), x.Div(y))
		_, ok := x.mulDecimal(y)
		taken[ok]++
		for _, r := range []*big.Rat{p, q} {
			if random.IntN(2) == 0 {
				r.Neg(r)
			}
		}
		x, y = MaxPlus.fromRat(p), MaxPlus.fromRat(q)
		require.Equal(t, MaxPlus.fromRat(new(big.Rat).Add(p, q)), x.Mul(y))
		require.Equal(t, MaxPlus.fromRat(new(big.Rat).Neg(p)), x.Inv())
		require.Equal(t, p.Cmp(q), x.Cmp(y))
	}
	require.Greater(t, taken[true], 2000)
	require.Positive(t, taken[false])
}

func TestAFloatIsTheDecimalThatItPrintsAs(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	floats := []float64{0.1, -0.5, 1e22, 1 << 53, 1 << 63, -1 << 63, math.MaxFloat64, math.SmallestNonzeroFloat64}
	for range 2000 {
		floats = append(floats, random.NormFloat64(), math.Ldexp(random.NormFloat64(), random.IntN(2000)-1000))
	}
	for _, x := range floats {
		want, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'g', -1, 64))
		require.Equal(t, MinPlus.fromRat(want), must(MinPlus.Float(x)))
		_, err := MaxTimes.Float(x)
		require.Equal(t, x < 0, err != nil)
	}
}
