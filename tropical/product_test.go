package tropical

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/tropical/internal/arith/dense"
)

// A numberKind draws entries of at most 𝟙, which tie or nearly tie often.
type numberKind struct {
	field Semifield
	name  string
	draw  func(random *rand.Rand) Scalar
}

// numberKinds has a kind for each arithmetic, and for each way to mislead the filter.
func numberKinds() (kinds []numberKind) {
	add := func(f Semifield, units ...string) {
		kinds = append(kinds, numberKind{f, fmt.Sprint(f, units), func(random *rand.Rand) Scalar {
			x := f.One()
			for _, unit := range units {
				x = x.Div(f.MustParseScalar(unit).magnitude().Pow(random.IntN(4)))
			}
			return x
		}})
	}
	for _, units := range [][]string{
		{"1"}, {"1/3", "0.01"}, {"1e6", "1"}, {"1e12", "1"}, {"1e16", "1"}, {"5e17", "1"}, {"1e30", "1"},
		{"0.1", "1e-15"}, {"0.12345678901234567", "1e-19"}, {"1e30", "1/7"}, {"1e400", "1", "1e-400"},
		{"7e35", "1"}, {"1e37", "1"}, {"1e-249", "1e-230"},
	} {
		add(allSemifields[len(kinds)%2], units...)
	}
	for _, units := range [][]string{
		{"2"}, {"2", "3"}, {"7", "9/8"}, {"2^(1/2)", "3/2"}, {"1.00000000000000000001"}, {"1.25", "1.00000000000003"},
		{"1e40", "1.000000000000001"},
	} {
		add(allSemifields[2+len(kinds)%2], units...)
	}
	for _, f := range allSemifields {
		kinds = append(kinds, numberKind{f, fmt.Sprint(f, " floats"), func(random *rand.Rand) Scalar {
			return must(f.Float(random.Float64())).magnitude().Inv()
		}})
	}
	return kinds
}

func (k numberKind) matrix(random *rand.Rand, rows, cols int) Matrix {
	zeros := []float64{0, 0.3, 0.85}[random.IntN(3)]
	return k.field.Build(rows, cols, func(int, int) Scalar {
		if random.Float64() < zeros {
			return k.field.Zero()
		}
		return k.draw(random)
	})
}

// shifted returns D⁻AD for a diagonal D. Its cycles weigh what A's do, and its terms cancel.
func (k numberKind) shifted(random *rand.Rand, a Matrix) Matrix {
	d := k.field.Build(a.rows, 1, func(int, int) Scalar { return k.draw(random) })
	return a.mapEntries(func(i, j int) Scalar { return a.at(i, j).Mul(d.at(j, 0)).Div(d.at(i, 0)) })
}

func forEachKind(t *testing.T, trials int, check func(t *testing.T, kind numberKind, random *rand.Rand)) {
	for seed, kind := range numberKinds() {
		t.Run(kind.name, func(t *testing.T) {
			random := rand.New(rand.NewPCG(uint64(seed), 1))
			for range trials {
				check(t, kind, random)
			}
		})
	}
}

func productByDefinition(a, b Matrix) Matrix {
	return a.field.Build(a.rows, b.cols, func(i, j int) Scalar {
		sum := a.field.Zero()
		for k := range a.cols {
			sum = sum.Add(a.at(i, k).Mul(b.at(k, j)))
		}
		return sum
	})
}

// starByDefinition is Floyd–Warshall on scalars.
func starByDefinition(a Matrix) (star Matrix, exists bool) {
	d := a.identity().Add(a).rowEntries()
	for k := range d {
		if !d[k][k].IsOne() {
			return Matrix{}, false
		}
		for i := range d {
			for j := range d {
				d[i][j] = d[i][j].Add(d[i][k].Mul(d[k][j]))
			}
		}
	}
	return must(a.field.FromScalars(d)), true
}

func requireStar(t *testing.T, a Matrix) {
	want, exists := starByDefinition(a)
	got, err := a.Star()
	if !exists {
		var diverges *CycleError
		require.ErrorAs(t, err, &diverges)
		requireCycleAboveOne(t, a, diverges.Cycle)
		return
	}
	require.NoError(t, err)
	requireSameMatrix(t, want, got)
}

func TestFastProductsAreTheDefinition(t *testing.T) {
	forEachKind(t, 5, func(t *testing.T, kind numberKind, random *rand.Rand) {
		m, k, n := 1+random.IntN(12), 10+random.IntN(30), 1+random.IntN(12)
		a, b := kind.matrix(random, m, k), kind.matrix(random, n, k)
		for _, b := range []Matrix{b.T(), b.Conj()} {
			requireSameMatrix(t, productByDefinition(a, b), a.Mul(b))
		}
	})
}

func TestEveryStoreKeepsItsEntries(t *testing.T) {
	forEachKind(t, 2, func(t *testing.T, kind numberKind, random *rand.Rand) {
		const n = 17 // just enough for the 128-bit store
		a, b := kind.matrix(random, n, n), kind.matrix(random, n, n).Conj()
		entries := make([]Scalar, n*n)
		for k := range entries {
			entries[k] = kind.draw(random).Div(kind.draw(random))
		}
		c := kind.field.Build(n, n, func(i, j int) Scalar { return entries[i*n+j] })
		require.Equal(t, entries, c.entries())
		sum, transpose, conjugate, columns := a.Add(b).Add(c), a.T(), c.Conj(), a.Cols(3, 1)
		require.True(t, a.all(func(i, j int) bool {
			return sum.at(i, j) == a.at(i, j).Add(b.at(i, j)).Add(c.at(i, j)) && transpose.at(j, i) == a.at(i, j) &&
				conjugate.at(j, i) == c.at(i, j).Inv() && columns.at(i, 1) == a.at(i, 1)
		}))
	})
}

func TestFastStarsAreTheDefinition(t *testing.T) {
	forEachKind(t, 3, func(t *testing.T, kind numberKind, random *rand.Rand) {
		n := 2 + random.IntN(18)
		a := kind.matrix(random, n, n)
		requireStar(t, a)
		requireStar(t, kind.shifted(random, a))
		// One arc that may close a cycle only just above 𝟙.
		requireStar(t, a.With(random.IntN(n), random.IntN(n), kind.draw(random).Div(kind.draw(random))))
	})
}

// A wrong guess may cost time, and nothing else.
func TestARowOfAStarDoesNotDependOnItsGuess(t *testing.T) {
	forEachKind(t, 2, func(t *testing.T, kind numberKind, random *rand.Rand) {
		const n = 9
		a := kind.shifted(random, kind.matrix(random, n, n))
		want, _ := starByDefinition(a)
		e, cfg := newEstimator(a), configure(nil)
		s, x := e.onScalars(a.field, cfg).newPathSearch(a.flat(),
			transposedBounds(e.upperBounds(a, cfg))), make([]Scalar, n)
		wrong := e.upperBounds(kind.matrix(random, n, n), cfg)
		for i := range n {
			s.solve(x, i, wrong.Row(i))
			require.Equal(t, want.Row(i).entries(), x)
		}
	})
}

func TestProductsAndStarsAtTheEdgeOfEachLaneWidth(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	const n = 35
	draw := func(choices ...Scalar) Matrix {
		return MaxPlus.Build(n, n, func(int, int) Scalar { return choices[random.IntN(len(choices))] })
	}
	zero, number := MaxPlus.Zero(), func(v int64) Scalar { return MaxPlus.small(v, 1) }
	for _, limit := range []int64{dense.Limit[int16](), dense.Limit[int32](),
		dense.Limit[float64](), dense.Limit[int64]()} {
		for _, edge := range []int64{limit - 2, limit - 1, limit, limit + 2, 2 * limit} {
			low, high := number(-edge/2), number(edge-edge/2)
			for _, a := range []Matrix{draw(low), draw(high, number(edge/2-1)),
				draw(low, high, zero, zero, zero, zero, zero)} {
				b := a.Conj().With(0, 0, zero)
				requireSameMatrix(t, productByDefinition(a, a), a.Mul(a))
				requireSameMatrix(t, productByDefinition(a, b), a.Mul(b))
			}
			requireStar(t, draw(number(-edge/3), number(1-edge/3)))
			requireStar(t, draw(number(-edge/3), number(edge/3)))
			for _, arc := range []int64{edge / n, -edge / n, edge / (n - 1), -edge / (n - 1)} {
				requireStar(t, MaxPlus.Build(n, n, func(i, j int) Scalar {
					if j == i+1 {
						return number(arc)
					}
					return zero
				}))
			}
		}
	}
}

func TestThreadsChangeNoResultAndStopWhenCancelled(t *testing.T) {
	kinds := numberKinds()
	for _, kind := range []numberKind{kinds[3], kinds[len(kinds)-3]} {
		random := rand.New(rand.NewPCG(1, 2))
		a := kind.field.Build(200, 200, func(int, int) Scalar { return kind.draw(random) })
		requireSameMatrix(t, a.Mul(a, WithThreads(1)), a.Mul(a, WithThreads(4)))
		requireSameMatrix(t, must(a.Star(WithThreads(1))), must(a.Star(WithThreads(4))))
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		_, err := a.Star(WithThreads(4), WithContext(ctx))
		require.ErrorIs(t, err, context.Canceled)
	}
}

func TestBasisKeepsTheColumnsThatNoOthersCombineTo(t *testing.T) {
	forEachKind(t, 3, func(t *testing.T, kind numberKind, random *rand.Rand) {
		a := kind.matrix(random, 1+random.IntN(20), 5)
		a = a.Mul(kind.matrix(random, 5, 4)).Join(a)
		distinct := a.distinctColumns(configure(nil))
		want := slices.DeleteFunc(slices.Clone(distinct), func(j int) bool {
			others := slices.DeleteFunc(slices.Clone(distinct), func(k int) bool { return k == j })
			return must(SolveEq(a.Cols(others...), a.Col(j))).Solvable
		})
		requireSameMatrix(t, a.Cols(want...), a.Basis())
	})
}

func BenchmarkArithmetic(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	inputs := []struct {
		name  string
		field Semifield
		n     int
		draw  func() float64
	}{
		{"int16", MinPlus, 768, func() float64 { return float64(1 + random.IntN(1000)) }},
		{"int32", MinPlus, 768, func() float64 { return float64(1 + random.IntN(1e6)) }},
		{"int53", MinPlus, 768, func() float64 { return float64(1 + random.Int64N(1e12)) }},
		{"prices", MinPlus, 400, func() float64 { return float64(1+random.IntN(1e5)) / 100 }},
		{"floats", MinPlus, 400, random.Float64},
		{"times", MaxTimes, 400, random.Float64},
		{"tied-times", MinTimes, 400, func() float64 { return float64(1 + random.IntN(3)) }},
	}
	for _, input := range inputs {
		build := func() Matrix {
			f := input.field
			return f.Build(input.n, input.n, func(int, int) Scalar { return must(f.Float(input.draw())) })
		}
		x, y, one := build(), build(), WithThreads(1)
		for _, op := range []struct {
			name string
			run  func() Matrix
		}{
			{"Mul", func() Matrix { return x.Mul(y, one) }}, {"Star", func() Matrix { return must(x.Star(one)) }},
			{"Add", func() Matrix { return x.Add(y) }}, {"T", x.T}, {"Conj", x.Conj},
			{"Basis", func() Matrix { return x.Basis(one) }}, {"Build", build},
		} {
			b.Run(op.name+"/"+input.name, func(b *testing.B) {
				for b.Loop() {
					op.run()
				}
			})
		}
	}
}
