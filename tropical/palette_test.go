package tropical_test

import (
	"math/rand/v2"

	"pgregory.net/rapid"

	"github.com/tropkernel/tropkernel/tropical"
)

// A palette draws entries as small powers of one or two units, so that ties are
// common whatever the size of the numbers. The units sit on each side of every
// change of arithmetic: machine integers, overflow halfway, estimates that
// cannot tell values apart, and estimates out of range.
type palette struct {
	tropical.Semifield
	units  []tropical.Scalar
	spread int
	zeros  float64
	random *rand.Rand
}

func drawPalette(t *rapid.T) palette {
	f := rapid.SampledFrom([]tropical.Semifield{tropical.MaxPlus, tropical.MinPlus, tropical.MaxTimes, tropical.MinTimes}).Draw(t, "semifield")
	choices := [][]string{{"1"}, {"1"}, {"1/3", "0.5"}, {"1e17"}, {"1e16", "1"}, {"1e30", "1"}, {"1e400", "1e-400"}}
	if f.IsTimes() {
		choices = [][]string{{"2"}, {"2", "3"}, {"2^(1/2)", "3/2"}, {"1.00000000000000000001"}, {"1e40", "1.000000000000001"}}
	}
	p := palette{
		Semifield: f,
		spread:    rapid.SampledFrom([]int{1, 3, 9}).Draw(t, "spread"),
		zeros:     rapid.SampledFrom([]float64{0.3, 0, 0.6, 0.8}).Draw(t, "zeros"),
		random:    rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0)),
	}
	for _, unit := range rapid.SampledFrom(choices).Draw(t, "units") {
		p.units = append(p.units, f.MustParseScalar(unit))
	}
	return p
}

// upTo draws a size from 1 to n.
func (p palette) upTo(n int) int { return 1 + p.random.IntN(n) }

func (p palette) regular() tropical.Scalar {
	x := p.One()
	for _, unit := range p.units {
		x = x.Mul(unit.Pow(p.random.IntN(2*p.spread+1) - p.spread))
	}
	return x
}

func (p palette) matrix(rows, cols int) tropical.Matrix {
	return p.Build(rows, cols, func(int, int) tropical.Scalar {
		if p.random.Float64() < p.zeros {
			return p.Zero()
		}
		return p.regular()
	})
}

// system draws any relation, with or without constants.
func (p palette) system(m, n int) tropical.System {
	s := tropical.System{A: p.matrix(m, n), B: p.matrix(m, n), Relation: tropical.Relation(p.random.IntN(4) % 3)}
	if p.random.IntN(3) > 0 {
		s.C, s.D = p.matrix(m, 1), p.matrix(m, 1)
	}
	return s
}

// planted draws the two sides of a system that has a regular solution.
func (p palette) planted(m, n int) (A, B tropical.Matrix) {
	return plantSolution(p.matrix(m, n), p.matrix(m, n), p.Build(n, 1, func(int, int) tropical.Scalar { return p.regular() }))
}

// plantSolution swaps the sides of each row that x violates.
func plantSolution(A, B, x tropical.Matrix) (left, right tropical.Matrix) {
	m, n := A.Dims()
	ax, bx := A.Mul(x), B.Mul(x)
	side := func(kept, swapped tropical.Matrix) tropical.Matrix {
		return A.Semifield().Build(m, n, func(i, j int) tropical.Scalar {
			if ax.At(i, 0).Leq(bx.At(i, 0)) {
				return kept.At(i, j)
			}
			return swapped.At(i, j)
		})
	}
	return side(A, B), side(B, A)
}

func columnCount(a tropical.Matrix) int {
	_, cols := a.Dims()
	return cols
}

func assertSameCone(t *rapid.T, want, got tropical.Matrix) {
	t.Helper()
	if !want.Basis().Canonical().Equal(got.Canonical()) {
		t.Fatalf("want the basis\n%v\ngot\n%v", want.Basis().Canonical(), got.Canonical())
	}
}
