package tropical

import (
	"math"
	"math/big"

	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/cone"
)

// powerSystem is packedSystem for the times semifields, where the entries are
// only now and then powers of one number, such as 2 or 10.
func powerSystem(j *job) (*cone.System[int64], unit) {
	const mostDistinct = 1 << 14
	u, exponents := j.A.field.One(), map[Scalar]int64{}
	for _, a := range []Matrix{j.A, j.B} {
		fits := a.all(func(row, col int) bool {
			x := a.at(row, col)
			if _, seen := exponents[x]; seen || x.IsZero() {
				return true
			}
			j.control.Check()
			exponents[x], u = 0, commonBase(u, x)
			return !u.IsZero() && len(exponents) <= mostDistinct
		})
		if !fits {
			return nil, unit{}
		}
	}
	if u.IsOne() {
		u = u.field.Int(2)
	}
	if u.Cmp(u.field.One()) < 0 {
		u = u.Inv()
	}
	base, _ := u.Rat()
	for x := range exponents {
		j.control.Check()
		q, _ := x.Rat()
		exponents[x] = int64(math.Round(heightOf(q) / heightOf(base)))
		if x.Cmp(x.field.One()) < 0 {
			exponents[x] *= -1
		}
		if u.Pow(int(exponents[x])) != x {
			return nil, unit{}
		}
	}
	source := func(a Matrix) cone.Source[int64] {
		return func(row, col int) (int64, bool) {
			exponent, ok := exponents[a.at(row, col)]
			return exponent, ok
		}
	}
	return cone.Refine[int64](&j.control, cone.Integers{}, j.A.rows, j.A.cols, source(j.A), source(j.B)), unit{u}
}

// heightOf returns the logarithm of q's numerator times its denominator. A power of q multiplies it.
func heightOf(q *big.Rat) float64 {
	return log2(new(big.Rat).SetInt(new(big.Int).Mul(q.Num(), q.Denom())))
}

// commonBase returns a rational of which x and y are both powers, or 𝟘 if it
// finds none. It is Euclid's algorithm on their unknown exponents.
func commonBase(x, y Scalar) Scalar {
	const largest = 1 << 14 // bits; beyond that a step is slow, and a power can pass the limit on sizes
	height := func(x Scalar) float64 {
		if q, ok := x.Rat(); ok {
			return heightOf(q)
		}
		return math.Inf(1)
	}
	high, low := height(x), height(y)
	if high < low {
		x, y, high, low = y, x, low, high
	}
	for one := x.field.One(); high <= largest; {
		if y == one {
			return x
		}
		if x.Cmp(one) != y.Cmp(one) {
			y = y.Inv()
		}
		rest := x.Div(y.Pow(int(math.Round(high / low))))
		x, y, high, low = y, rest, low, height(rest)
		if low > 0.75*high { // between powers of one number it would have halved
			break
		}
	}
	return x.field.Zero()
}
