package decimal

import (
	"cmp"
	"math/bits"
)

// A Fixed is an integer of 128 bits: a decimal times a power of 10 that is kept
// elsewhere. That holds floating-point data, whose 17 digits lie at varying
// places, and sums of them need no reducing. Its arithmetic wraps around.
type Fixed struct {
	High int64
	Low  uint64
}

// Add returns x + y.
func (x Fixed) Add(y Fixed) Fixed {
	low, carry := bits.Add64(x.Low, y.Low, 0)
	return Fixed{x.High + y.High + int64(carry), low}
}

// Neg returns −x.
func (x Fixed) Neg() Fixed { return Fixed{^x.High, ^x.Low}.Add(Fixed{Low: 1}) }

// Cmp returns the sign of x − y.
func (x Fixed) Cmp(y Fixed) int {
	if x.High != y.High {
		return cmp.Compare(x.High, y.High)
	}
	return cmp.Compare(x.Low, y.Low)
}

// Abs returns |x|.
func (x Fixed) Abs() Fixed {
	sign := x.High >> 63
	return Fixed{x.High ^ sign, x.Low ^ uint64(sign)}.Add(Fixed{Low: uint64(-sign)})
}

// BitLen returns the length of x ≥ 0.
func (x Fixed) BitLen() int {
	if x.High != 0 {
		return 64 + bits.Len64(uint64(x.High))
	}
	return bits.Len64(x.Low)
}

// Float64 returns x, to within 2⁻⁵¹ of its size.
func (x Fixed) Float64() float64 {
	m := x.Abs()
	magnitude := float64(m.High)*0x1p64 + float64(int64(m.Low>>32))*0x1p32 + float64(uint32(m.Low))
	return magnitude * float64(x.High>>63|1)
}

// Shift returns x × 10^places.
func (x Fixed) Shift(places int) Fixed {
	const most = 19 // 10¹⁹ fits a word
	for ; places > 0; places -= most {
		factor := wordPowers[min(places, most)] << min(places, most)
		high, low := bits.Mul64(x.Low, factor)
		x = Fixed{x.High*int64(factor) + int64(high), low}
	}
	return x
}

// Places returns how many digits x has after its point.
func (x *Number) Places() int { return max(x.twos, x.fives) }

// Fixed returns x × 10^places, if that is whole and fits. It spoils x.
func (x *Number) Fixed(places int) (Fixed, bool) {
	n := &x.numerator
	if places < x.Places() || !n.scale(places-x.twos, places-x.fives) || n.size > 2 || int64(n.word(1)) < 0 {
		return Fixed{}, false
	}
	fixed := Fixed{int64(n.word(1)), n.word(0)}
	if x.negative {
		fixed = fixed.Neg()
	}
	return fixed, true
}

// SetFixed sets x to value / 10^places.
func (x *Number) SetFixed(value Fixed, places int) {
	m, n := value.Abs(), &x.numerator
	n.size, n.words[0], n.words[1] = 2, m.Low, uint64(m.High)
	n.trim()
	x.negative, x.twos, x.fives = value.High < 0, places, places
	x.reduce()
}
