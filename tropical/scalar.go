package tropical

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"

	"github.com/tropkernel/tropkernel/tropical/internal/arith/decimal"
)

// A Scalar is an exact element of a semifield: 𝟘, a rational number or, in the
// times semifields, a root q^(1/k) of one. Each value has one representation,
// so == compares scalars and they can be map keys. The zero value is the 𝟘 of
// max-plus.
//
// Arithmetic panics on operands of different semifields, and on a result of
// more than about 300,000 digits.
type Scalar struct {
	// A value that fits is num/den in lowest terms, with den > 0 and
	// num > MinInt64. Otherwise both are 0.
	num, den int64
	wide     string // any other value but 𝟘: see encodeWide
	field    Semifield
}

// small returns num/den, for den > 0 and num > MinInt64.
func (f Semifield) small(num, den int64) Scalar {
	if den != 1 {
		num, den = lowestTerms(num, den)
	}
	return Scalar{num: num, den: den, field: f}
}

func lowestTerms(num, den int64) (int64, int64) {
	if num, den, ok := decimal.Reduce(num, den); ok {
		return num, den
	}
	g := gcd(num, den)
	return num / g, den / g
}

// Semifield returns the semifield that x belongs to.
func (x Scalar) Semifield() Semifield { return x.field }

// IsZero reports whether x = 𝟘.
func (x Scalar) IsZero() bool { return x.den == 0 && x.wide == "" }

// IsOne reports whether x = 𝟙.
func (x Scalar) IsOne() bool { return x == x.field.One() }

func (x Scalar) mismatch(op string, y Scalar) {
	failf("cannot %s the %v scalar %v and the %v scalar %v", op, x.field, x, y.field, y)
}

// Add returns x ⊕ y.
func (x Scalar) Add(y Scalar) Scalar {
	if x.field != y.field {
		x.mismatch("add", y)
	}
	if x.Cmp(y) < 0 {
		return y
	}
	return x
}

// Mul returns x ⊗ y.
func (x Scalar) Mul(y Scalar) Scalar {
	if x.field != y.field {
		x.mismatch("multiply", y)
	}
	if x.den != 0 && y.den != 0 {
		if num, den, ok := x.mulSmall(y); ok {
			return x.field.small(num, den)
		}
	} else if x.IsZero() || y.IsZero() {
		return x.field.Zero()
	}
	return x.mulWide(y)
}

func (x Scalar) mulSmall(y Scalar) (num, den int64, ok bool) {
	times := x.field.IsTimes()
	if !times && x.den == y.den {
		num, ok = add64(x.num, y.num)
		return num, x.den, ok
	}
	if den, ok = mul64(x.den, y.den); !ok {
		return 0, 0, false
	}
	if times {
		num, ok = mul64(x.num, y.num)
		return num, den, ok
	}
	left, leftOK := mul64(x.num, y.den)
	right, rightOK := mul64(y.num, x.den)
	num, ok = add64(left, right)
	return num, den, ok && leftOK && rightOK
}

// Inv returns x⁻¹. It panics if x = 𝟘.
func (x Scalar) Inv() Scalar {
	times := x.field.IsTimes()
	switch {
	case x.IsZero():
		failf("𝟘 has no inverse")
	case x.den != 0 && times:
		return Scalar{num: x.den, den: x.num, field: x.field}
	case x.den != 0:
		return Scalar{num: -x.num, den: x.den, field: x.field}
	}
	return x.invWide()
}

// Div returns x ⊗ y⁻¹. It panics if y = 𝟘.
func (x Scalar) Div(y Scalar) Scalar { return x.Mul(y.Inv()) }

// Pow returns xᵏ, which in the plus semifields is the number k·x. For the
// rational power p/q use x.Pow(p).Root(q). It panics if x = 𝟘 and k < 0.
func (x Scalar) Pow(k int) Scalar {
	switch {
	case k == 0:
		return x.field.One()
	case k > 0 && x.IsZero():
		return x
	case k < 0:
		x = x.Inv()
	}
	exponent := big.NewInt(int64(k))
	exponent.Abs(exponent)
	q, index := x.Radical()
	if !x.field.IsTimes() {
		return x.field.fromRat(q.Mul(q, new(big.Rat).SetInt(exponent)))
	}
	shared := new(big.Int).GCD(nil, nil, exponent, big.NewInt(int64(index)))
	return x.field.fromRadical(powRat(q, exponent.Div(exponent, shared)), index/int(shared.Int64()))
}

// Root returns x^(1/k), which in the plus semifields is the number x/k. It
// panics unless k ≥ 1.
func (x Scalar) Root(k int) Scalar {
	if k < 1 {
		failf("the index of a root must be at least 1, not %d", k)
	}
	if x.IsZero() || x.IsOne() {
		return x
	}
	q, index := x.Radical()
	if !x.field.IsTimes() {
		return x.field.fromRat(q.Quo(q, big.NewRat(int64(k), 1)))
	}
	return x.field.fromRadical(q, rootIndex(index, k))
}

// Cmp returns −1, 0 or +1 as x is less than, equal to or greater than y in the
// semifield's order, in which 𝟘 is least.
func (x Scalar) Cmp(y Scalar) int {
	if x.field != y.field {
		x.mismatch("compare", y)
	}
	var numeric int
	switch {
	case x.den == y.den && x.den != 0:
		numeric = cmp.Compare(x.num, y.num)
	case x.den != 0 && y.den != 0:
		numeric = compareProducts(x.num, y.den, y.num, x.den)
	case x == y:
		return 0
	case x.IsZero():
		return -1
	case y.IsZero():
		return 1
	default:
		numeric = x.compareWide(y)
	}
	if x.field.IsMin() {
		return -numeric
	}
	return numeric
}

// Leq reports whether x ≤ y in the semifield's order, that is x ⊕ y = y.
func (x Scalar) Leq(y Scalar) bool { return x.Cmp(y) <= 0 }

// Equal reports whether x and y are the same element of the same semifield.
func (x Scalar) Equal(y Scalar) bool { return x == y }

// Int64 returns x and true if x is an integer that fits, and is not 𝟘.
func (x Scalar) Int64() (int64, bool) {
	if x.den == 1 {
		return x.num, true
	}
	if x.wide != "" {
		if q, ok := x.Rat(); ok && q.IsInt() && q.Num().IsInt64() {
			return q.Num().Int64(), true
		}
	}
	return 0, false
}

// Rat returns x and true if x is rational, and is not 𝟘.
func (x Scalar) Rat() (*big.Rat, bool) {
	if q, k := x.Radical(); k == 1 {
		return q, true
	}
	return nil, false
}

// Radical returns the q and the least k for which x is the number q^(1/k).
// For a rational x, k is 1. For 𝟘 it returns nil and 0.
func (x Scalar) Radical() (q *big.Rat, k int) {
	switch {
	case x.den != 0:
		return big.NewRat(x.num, x.den), 1
	case x.wide == "":
		return nil, 0
	}
	return decodeWide(x.wide)
}

// Float64 returns an approximation of x. 𝟘 gives −Inf, +Inf or 0.
func (x Scalar) Float64() float64 {
	q, k := x.Radical()
	switch {
	case k == 1:
		f, _ := q.Float64()
		return f
	case k > 1:
		return math.Exp2(log2(q) / float64(k))
	case x.field == MaxTimes:
		return 0
	case x.field == MaxPlus:
		return math.Inf(-1)
	}
	return math.Inf(1)
}

// The helpers below never take or return MinInt64, which has no negative.

func abs64(a int64) int64 { return max(a, -a) }

func add64(a, b int64) (int64, bool) {
	sum := a + b
	return sum, (sum > a) == (b > 0) && sum != math.MinInt64
}

func mul64(a, b int64) (int64, bool) {
	high, low := bits.Mul64(uint64(abs64(a)), uint64(abs64(b)))
	return a * b, high == 0 && low <= math.MaxInt64
}

func gcd(a, b int64) int64 {
	a = abs64(a)
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// compareProducts compares a·b with c·d, for positive b and d.
func compareProducts(a, b, c, d int64) int {
	if (a < 0) != (c < 0) {
		return cmp.Compare(a, c)
	}
	leftHigh, leftLow := bits.Mul64(uint64(abs64(a)), uint64(b))
	rightHigh, rightLow := bits.Mul64(uint64(abs64(c)), uint64(d))
	order := cmp.Or(cmp.Compare(leftHigh, rightHigh), cmp.Compare(leftLow, rightLow))
	if a < 0 {
		return -order
	}
	return order
}
