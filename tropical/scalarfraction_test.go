package tropical

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestAppendFractionWritesWhatBigDoes(t *testing.T) {
	var parts []*big.Int
	for _, power := range [][2]int64{{2, 1}, {2, 63}, {2, 64}, {10, 19}, {10, 20}, {10, 38}, {2, 127}, {2, 128}} {
		for step := range int64(3) {
			n := new(big.Int).Exp(big.NewInt(power[0]), big.NewInt(power[1]), nil)
			parts = append(parts, n.Add(n, big.NewInt(step-1)))
		}
	}
	for k, num := range parts {
		for _, den := range parts {
			q := new(big.Rat).SetFrac(num, den)
			if k%2 == 1 {
				q.Neg(q)
			}
			text, ok := MaxPlus.fromRat(q).appendFraction(nil)
			require.True(t, ok || max(q.Num().BitLen(), q.Denom().BitLen()) > 127)
			require.True(t, ok && string(text) == q.RatString() || !ok && text == nil, "%s for %v", text, q)
		}
	}
}
