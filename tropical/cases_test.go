package tropical

import (
	"encoding/json"
	"math/big"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

var allSemifields = []Semifield{MaxPlus, MinPlus, MaxTimes, MinTimes}

// A storedScalar is a max-plus value in a case file.
type storedScalar struct{ Scalar }

func (s *storedScalar) UnmarshalJSON(text []byte) (err error) {
	if string(text) != "null" {
		s.Scalar, err = MaxPlus.ParseScalar(strings.Trim(string(text), `"`))
	}
	return err
}

type storedMatrix [][]storedScalar

// in carries the matrix over to a semifield. An empty one gets cols columns.
func (m storedMatrix) in(f Semifield, cols int) Matrix {
	if len(m) > 0 {
		cols = len(m[0])
	}
	return f.Build(len(m), cols, func(i, j int) Scalar { return carryScalar(m[i][j].Scalar, f) })
}

// carryScalar is the isomorphism from max-plus to f: x ↦ ±x or x ↦ 2^(±x).
func carryScalar(x Scalar, f Semifield) Scalar {
	q, ok := x.Rat()
	if !ok {
		return f.Zero()
	}
	if f.IsMin() {
		q.Neg(q)
	}
	if !f.IsTimes() {
		return f.fromRat(q)
	}
	return f.Int(2).Pow(int(q.Num().Int64())).Root(int(q.Denom().Int64()))
}

func carryMatrix(a Matrix, f Semifield) Matrix {
	return f.Build(a.rows, a.cols, func(i, j int) Scalar { return carryScalar(a.at(i, j), f) })
}

type storedCase struct {
	Name       string
	A, B       storedMatrix
	Regular    bool
	Generators storedMatrix
	RefinedA   storedMatrix `json:"refined A"`
	RefinedB   storedMatrix `json:"refined B"`
	Candidates []struct {
		Columns  []int
		H, F     storedMatrix
		Trace    storedScalar `json:"trace of H^n"`
		Accepted bool
		Star     storedMatrix `json:"H*"`
	}
}

// carriesTo reports whether the case has an image in f: 2^x must fit in memory.
func (c storedCase) carriesTo(f Semifield) bool {
	sum := c.A.in(MaxPlus, 0).Add(c.B.in(MaxPlus, 0))
	return !f.IsTimes() || sum.all(func(i, j int) bool {
		q, ok := sum.at(i, j).Rat()
		return !ok || q.Abs(q).Cmp(big.NewRat(10_000, 1)) < 0
	})
}

// eachStoredCase runs test on each case of a file, in each semifield.
func eachStoredCase(t *testing.T, file string, test func(t *testing.T, c storedCase, A, B, S Matrix)) {
	text, err := os.ReadFile("testdata/" + file)
	require.NoError(t, err)
	var cases []storedCase
	require.NoError(t, json.Unmarshal(text, &cases))
	require.NotEmpty(t, cases)
	for _, c := range cases {
		for _, f := range allSemifields {
			if c.carriesTo(f) {
				t.Run(c.Name+"/"+f.String(), func(t *testing.T) {
					A := c.A.in(f, 0)
					test(t, c, A, c.B.in(f, 0), c.Generators.in(f, A.cols).T())
				})
			}
		}
	}
}

func requireSameMatrix(t require.TestingT, want, got Matrix) {
	require.True(t, want.Equal(got), "want\n%v\ngot\n%v", want, got)
}

// drawTiedMatrix draws a matrix of few distinct values, so that ties are common.
func drawTiedMatrix(t *rapid.T, f Semifield, rows, cols int) Matrix {
	zeros, den := rapid.IntRange(0, 5).Draw(t, "zeros"), int64(rapid.SampledFrom([]int{1, 1, 1, 2}).Draw(t, "den"))
	return f.Build(rows, cols, func(int, int) Scalar {
		pick := rapid.IntRange(-3, 3+zeros).Draw(t, "entry")
		if pick > 3 {
			return f.Zero()
		}
		return carryScalar(MaxPlus.small(int64(pick), den), f)
	})
}

// drawInequality draws a small system, most often with a regular solution.
func drawInequality(t *rapid.T) (A, B Matrix) {
	f := rapid.SampledFrom(allSemifields).Draw(t, "semifield")
	m, n := 5-rapid.IntRange(1, 4).Draw(t, "m"), 6-rapid.IntRange(1, 5).Draw(t, "n")
	A, B = drawTiedMatrix(t, f, m, n), drawTiedMatrix(t, f, m, n)
	if rapid.IntRange(0, 3).Draw(t, "unplanted") == 3 {
		return A, B
	}
	x := f.Build(n, 1, func(int, int) Scalar { return carryScalar(MaxPlus.Int(rapid.IntRange(-2, 2).Draw(t, "x")), f) })
	left, right := A.Mul(x), B.Mul(x)
	side := func(satisfied, violated Matrix) Matrix {
		return f.Build(m, n, func(i, j int) Scalar {
			if left.at(i, 0).Leq(right.at(i, 0)) {
				return satisfied.at(i, j)
			}
			return violated.at(i, j)
		})
	}
	return side(A, B), side(B, A)
}
