package tropical

import (
	"encoding/json"
	"math"
	"math/big"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/tropkernel/tropkernel/internal/dev/testenv"
)

func requireCycleAboveOne(t require.TestingT, a Matrix, cycle Cycle) {
	weight := a.field.One()
	for k, i := range cycle.Nodes {
		weight = weight.Mul(a.At(i, cycle.Nodes[(k+1)%len(cycle.Nodes)]))
	}
	require.Equal(t, weight, cycle.Weight)
	require.False(t, weight.Leq(a.field.One()))
	require.Len(t, slices.Compact(slices.Sorted(slices.Values(cycle.Nodes))), len(cycle.Nodes))
}

// drawEdgyMatrix draws entries that straddle the limits of the packed store.
func drawEdgyMatrix(t *rapid.T, f Semifield, rows, cols int) Matrix {
	if rapid.Bool().Draw(t, "tied") {
		return drawTiedMatrix(t, f, rows, cols)
	}
	if f.IsTimes() {
		return f.Build(rows, cols, func(int, int) Scalar { return drawScalar(t, f) })
	}
	scale := rapid.SampledFrom([]int{maxPacked / 16, maxPacked / 3, maxPacked, math.MaxInt64}).Draw(t, "scale")
	small := drawTiedMatrix(t, f, rows, cols)
	return small.mapEntries(func(i, j int) Scalar { return small.at(i, j).Pow(scale) })
}

func TestMulIsItsDefinition(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		f, size := rapid.SampledFrom(allSemifields).Draw(t, "f"), rapid.IntRange(0, 4)
		m, k, n := size.Draw(t, "m"), size.Draw(t, "k"), size.Draw(t, "n")
		a, b := drawEdgyMatrix(t, f, m, k), drawEdgyMatrix(t, f, k, n)
		want := f.Build(m, n, func(i, j int) Scalar {
			sum := f.Zero()
			for l := range k {
				sum = sum.Add(a.At(i, l).Mul(b.At(l, j)))
			}
			return sum
		})
		requireSameMatrix(t, want, a.Mul(b))
		c := drawEdgyMatrix(t, f, n, 2)
		requireSameMatrix(t, a.Mul(b.Mul(c)), a.Mul(b).Mul(c))
	})
}

func TestStarAndTrAreTheirSeries(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		f, n := rapid.SampledFrom(allSemifields).Draw(t, "f"), rapid.IntRange(1, 5).Draw(t, "n")
		a := drawEdgyMatrix(t, f, n, n)
		if greatest := slices.MaxFunc(a.entries(), Scalar.Cmp); !greatest.IsZero() && rapid.Bool().Draw(t, "converges") {
			a = a.Scale(greatest.Inv())
		}
		series, tr, power := f.Zeros(n, n), f.Zero(), f.Identity(n)
		for k := range n {
			requireSameMatrix(t, power, a.Pow(k))
			series, power = series.Add(power), power.Mul(a)
			tr = tr.Add(power.Trace())
		}
		require.Equal(t, tr, a.Tr())
		star, err := a.Star()
		if !tr.Leq(f.One()) {
			var diverges *CycleError
			require.ErrorAs(t, err, &diverges)
			requireCycleAboveOne(t, a, diverges.Cycle)
			return
		}
		require.NoError(t, err)
		requireSameMatrix(t, series, star)
		generators, err := Subeigenvectors(a)
		require.NoError(t, err)
		requireSameMatrix(t, rowByRow(a, f.Identity(n), configure(nil)), generators.Canonical())
	})
}

func TestJoinAndStackKeepEveryEntry(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		f, size := rapid.SampledFrom(allSemifields).Draw(t, "f"), rapid.IntRange(0, 3)
		rows := size.Draw(t, "rows")
		a, b := drawEdgyMatrix(t, f, rows, size.Draw(t, "left")), drawEdgyMatrix(t, f, rows, size.Draw(t, "right"))
		joined, columns := a.Join(b), upTo(a.cols+b.cols)
		requireSameMatrix(t, a, joined.Cols(columns[:a.cols]...))
		requireSameMatrix(t, b, joined.Cols(columns[a.cols:]...))
		requireSameMatrix(t, joined.T(), a.T().Stack(b.T()))
	})
}

func TestAMatrixBeyondTheFreeMemoryIsRefused(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(512 << 20))
	require.PanicsWithError(t, "tropical: a 8192×8192 matrix needs 512 MiB, more than half of the free memory", func() {
		MaxPlus.Zeros(8192, 1).Mul(MaxPlus.Zeros(1, 8192))
	})
}

func TestSpansIsResiduation(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		f := rapid.SampledFrom(allSemifields).Draw(t, "f")
		a := drawEdgyMatrix(t, f, 3, rapid.IntRange(0, 6).Draw(t, "cols"))
		require.True(t, a.Spans(a.Mul(drawTiedMatrix(t, f, a.cols, 2))))

		b, projection := drawTiedMatrix(t, f, 3, 1), f.Zeros(3, 1)
		for j := range a.cols {
			var ratios []Scalar
			for i := range 3 {
				if !a.At(i, j).IsZero() {
					ratios = append(ratios, b.At(i, 0).Div(a.At(i, j)))
				}
			}
			if ratios != nil {
				projection = projection.Add(a.Col(j).Scale(slices.MinFunc(ratios, Scalar.Cmp)))
			}
		}
		require.Equal(t, projection.Equal(b), a.Spans(b))

		basis := a.Basis()
		require.True(t, basis.Spans(a))
		padded := a.Mul(drawTiedMatrix(t, f, a.cols, 3)).Join(a)
		requireSameMatrix(t, basis.Canonical(), padded.Basis().Canonical())
	})
}

func TestSomeSolutionsSolve(t *testing.T) {
	found := 0
	testenv.Check(t, func(t *rapid.T) {
		A, B := drawInequality(t)
		if S, err := SomeSolutions(A, B); err == nil {
			found++
			require.True(t, A.Mul(S).Leq(B.Mul(S)))
			require.True(t, S.IsRowRegular())
		}
	})
	require.Positive(t, found)
}

func TestAMatrixWithNoColumnsIsANormalValue(t *testing.T) {
	A := MaxPlus.MustParse("1 1")
	S := rowByRow(A, MaxPlus.MustParse("0 0"), configure(nil))
	requireSameMatrix(t, MaxPlus.Zeros(2, 0), S)
	require.True(t, A.Mul(S).Leq(A.Mul(S.Add(S))))
	requireSameMatrix(t, MaxPlus.Zeros(2, 2), S.Mul(S.Conj()))
	requireSameMatrix(t, S, S.Basis().Canonical().T().T())
	require.Equal(t, "(2×0)", S.String())
	var none Matrix
	requireSameMatrix(t, none, none.Mul(none).Pow(3).Add(must(none.Star())))
	require.True(t, none.Tr().IsZero())
}

func TestMisuseNamesBothOperands(t *testing.T) {
	wide, other := MaxPlus.Zeros(2, 3), MinPlus.Zeros(2, 3)
	for want, misuse := range map[string]func(){
		"cannot multiply a 2×3 max-plus matrix and a 2×3 max-plus matrix: their shapes do not fit": func() { wide.Mul(wide) },
		"cannot add a 2×3 max-plus matrix and a 2×3 min-plus matrix: their semifields differ":      func() { wide.Add(other) },
		"cannot compare a 2×3 max-plus matrix and a 3×2 max-plus matrix: their shapes do not fit":  func() { wide.Leq(wide.T()) },
		"a trace needs a square matrix, not a 2×3 max-plus matrix":                                 func() { wide.Trace() },
		"a 2×3 max-plus matrix has no entry (2, 0); indices start at 0":                            func() { wide.At(2, 0) },
		"a 2×3 max-plus matrix has no column 3; indices start at 0":                                func() { wide.Col(3) },
		"a 1000000×1000000 matrix is beyond the limit of 134217728 entries":                        func() { MaxPlus.Identity(1e6) },
		"cannot multiply the max-plus scalar 1 and the min-plus scalar 2":                          func() { MaxPlus.Int(1).Mul(MinPlus.Int(2)) },
		"the number would have more than 315,000 digits":                                           func() { MaxTimes.Int(2).Pow(1e12) },
	} {
		require.PanicsWithError(t, "tropical: "+want, misuse)
	}
}

func TestParseNamesThePlaceAndTheCause(t *testing.T) {
	for _, c := range []struct {
		f          Semifield
		text, want string
	}{
		{MaxPlus, " \n ", "the matrix is empty"},
		{MaxPlus, "1 2 3; 4 5", "row 2, column 3: the rows are ragged: this one has 2 entries, and row 1 has 3"},
		{MaxPlus, "1 2; 3 x", `row 2, column 2: cannot read "x": it is not a number`},
		{MaxPlus, "1 0x10", `row 1, column 2: cannot read "0x10"`},
		{MaxPlus, "1_000", `row 1, column 1: cannot read "1_000"`},
		{MaxPlus, "1,,2", "row 1, column 2: cannot read \"\": the entry is empty"},
		{MaxPlus, "1,5 2,5", "row 1, column 2: the row has both commas and spaces"},
		{MaxPlus, "1 NaN", "row 1, column 2: cannot read \"NaN\": NaN is not a number"},
		{MaxPlus, "1 inf", "row 1, column 2: cannot read \"inf\": this infinity is not in max-plus, whose 𝟘 is -inf"},
		{MinPlus, "-inf", "not in min-plus, whose 𝟘 is +inf"},
		{MaxTimes, "inf", "not in max-times, whose 𝟘 is 0"},
		{MaxTimes, "1; -2", "row 2, column 1: cannot read \"-2\": max-times has no negative numbers"},
		{MinTimes, "0", "min-times has no 0"},
		{MaxPlus, "1e999999999", "row 1, column 1: cannot read \"1e999999999\": its exponent is beyond the limit"},
		{MaxPlus, "1/0", "divides by zero"},
		{MaxPlus, "2^(1/2)", "not roots"},
		{MaxTimes, "1/2^(1/2)", "needs brackets"},
	} {
		_, err := c.f.Parse(c.text)
		require.ErrorContains(t, err, c.want)
	}
	_, err := MaxPlus.FromFloats([][]float64{{0, math.NaN()}})
	var entry *EntryError
	require.ErrorAs(t, err, &entry)
	require.Equal(t, [2]int{0, 1}, [2]int{entry.Row, entry.Col})
}

func TestEverySpellingGivesTheSameMatrix(t *testing.T) {
	want := MaxPlus.MustParse("1/10 .; -3 1000")
	for _, text := range []string{
		"[0.1, -Inf; −3, 1e3]", "\r\n .1\t𝟘\r\n\r\n-3.0 +1000\r\n", "1e-1 ε;-6/2 1000.;", "0.10,·,\n-3,1E+3", "0.1 −∞; -3 1000",
	} {
		requireSameMatrix(t, want, MaxPlus.MustParse(text))
	}
	requireSameMatrix(t, want, must(MaxPlus.FromFloats([][]float64{{0.1, math.Inf(-1)}, {-3, 1000}})))
	requireSameMatrix(t, want, must(MaxPlus.FromRats([][]*big.Rat{{big.NewRat(1, 10), nil}, {big.NewRat(-3, 1), big.NewRat(1000, 1)}})))
	require.JSONEq(t, `[["1/10", null], [-3, 1000]]`, string(must(json.Marshal(want))))
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"0 2 3; . -1 3", "[1/3, 2e5]", "(2/3)^(1/2) 𝟘", "1e999999999", "9223372036854775808"} {
		f.Add(seed, uint8(0))
		f.Add(seed, uint8(2))
	}
	f.Fuzz(func(t *testing.T, text string, field uint8) {
		semifield := Semifield(field % 4)
		if a, err := semifield.Parse(text); err == nil {
			requireSameMatrix(t, a, semifield.MustParse(a.String()))
		}
	})
}

func TestLabelsFollowTheEntries(t *testing.T) {
	a := MaxPlus.MustParse("1 2; 3 4").WithLabels([]string{"p", "q"}, []string{"x", "y"})
	rows, cols := a.Conj().Mul(a.Cols(1)).Labels()
	require.Equal(t, []string{"x", "y"}, rows)
	require.Equal(t, []string{"y"}, cols)
	_, err := Explain(a, a.Cols(1, 0))
	require.ErrorContains(t, err, `column 1 is named "x" in A and "y" in B`)
}
