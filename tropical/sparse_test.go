package tropical

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// asSparse returns a in a sparse store, whatever its size.
func asSparse(a Matrix) Matrix {
	a.store = a.sparse()
	return a
}

func TestASparseStoreChangesNoResult(t *testing.T) {
	forEachKind(t, 6, func(t *testing.T, kind numberKind, random *rand.Rand) {
		m, n := 1+random.IntN(6), 1+random.IntN(6)
		a, b, x := kind.matrix(random, m, n), kind.matrix(random, m, n), kind.draw(random)
		a = a.WithLabels(suffixed(nil, m, "r"), suffixed(nil, n, "c"))
		i, j := random.IntN(m), random.IntN(n)
		results := func(a, b Matrix) ([]Matrix, []bool) {
			return []Matrix{
					a, a.T(), a.Conj(), a, a.Add(b), a.Scale(x), a.Scale(a.field.Zero()),
					a.Mul(b.T()), a.Mul(b.Row(0).T()),
					a.Join(b), a.Stack(b), a.Rows(i, 0, i), a.Cols(j, 0, j),
					a.Rows(), a.With(i, j, x), a.With(i, j, a.field.Zero()),
					a.Basis(), a.field.Vector(a.magnitude().Add(a.field.One())),
					a.withTerms(slices.Concat(a.Terms(), b.Terms())),
				}, []bool{
					a.Leq(b), a.Leq(a.Add(b)), a.Equal(b), a.Equal(a.filled()), a.IsZero(),
					a.IsRegular(), a.IsRowRegular(),
					a.IsRowMonomial(),
				}
		}
		want, wantFacts := results(a, b)
		requireSameMatrix(t, a.Add(b), want[len(want)-1])
		for _, pair := range [][2]Matrix{{asSparse(a), b}, {a, asSparse(b)}, {asSparse(a), asSparse(b)}} {
			got, facts := results(pair[0], pair[1])
			require.Equal(t, wantFacts, facts)
			for k := range want {
				require.Equal(t, want[k].String(), got[k].String(), "result %d", k)
				require.Equal(t, [][]string{want[k].rowLabels, want[k].colLabels},
					[][]string{got[k].rowLabels, got[k].colLabels})
			}
		}
	})
}

func TestFromTermsRefusesWhatIsNoMatrix(t *testing.T) {
	one := MaxPlus.One()
	for want, terms := range map[string][]Term{
		"a 2×3 matrix has no entry (2, 0)":        {{2, 0, one}},
		"a 2×3 matrix has no entry (0, -1)":       {{0, -1, one}},
		"row 1, column 2: 0 is a min-plus scalar": {{0, 1, MinPlus.One()}},
	} {
		_, err := MaxPlus.FromTerms(2, 3, terms)
		assert.ErrorContains(t, err, want)
	}
	_, err := MaxPlus.FromTerms(-1, 3, nil)
	assert.ErrorContains(t, err, "cannot be -1×3")
	_, err = MaxPlus.FromTerms(1<<30, 1, nil)
	assert.ErrorContains(t, err, "beyond the limit")
}
