package tropical

import "github.com/tropkernel/tropkernel/tropical/internal/arith/decimal"

// Measured data are decimals, and their sums and products soon pass 64 bits.
// The functions here spare them math/big. Each reports false where it cannot.

// toDecimal sets d to x, which is not 𝟘.
func (x Scalar) toDecimal(d *decimal.Number) bool {
	if x.den != 0 {
		return d.SetFraction(x.num, x.den)
	}
	w := splitWide(x.wide)
	return w.index == 1 && d.SetBytes(w.negative, w.num, w.den)
}

// fromDecimal returns d, which must be in the semifield and not be its 𝟘. It spoils d.
func (f Semifield) fromDecimal(d *decimal.Number) (Scalar, bool) {
	if num, den, ok := d.Fraction(); ok {
		return Scalar{num: num, den: den, field: f}, true
	}
	var room [160]byte
	b, numLength, ok := d.Append(room[:wideHeader])
	if !ok {
		return Scalar{}, false
	}
	putWideHeader(b, 1, numLength, d.Sign() < 0)
	return Scalar{wide: string(b), field: f}, true
}

// scaled returns digits × 10^exponent, which must be in the semifield and not be its 𝟘.
func (f Semifield) scaled(digits int64, exponent int) (Scalar, bool) {
	var d decimal.Number
	if !d.SetScaled(digits, exponent) {
		return Scalar{}, false
	}
	return f.fromDecimal(&d)
}

func (x Scalar) mulDecimal(y Scalar) (Scalar, bool) {
	var p, q decimal.Number
	if !x.toDecimal(&p) || !y.toDecimal(&q) {
		return Scalar{}, false
	}
	if times := x.field.IsTimes(); times && !p.Mul(&q) || !times && !p.Add(&q) {
		return Scalar{}, false
	}
	return x.field.fromDecimal(&p)
}

// compareDecimal is the numeric order.
func (x Scalar) compareDecimal(y Scalar) (int, bool) {
	var p, q decimal.Number
	if !x.toDecimal(&p) || !y.toDecimal(&q) {
		return 0, false
	}
	return p.Cmp(&q)
}
