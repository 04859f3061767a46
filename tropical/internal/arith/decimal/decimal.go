// Package decimal adds and multiplies the fractions that measured data consist
// of: those whose denominator has no prime factor but 2 and 5.
//
// A general fraction needs a greatest common divisor after every operation,
// which costs some twenty times the operation itself. A decimal only sheds its
// factors 2 and 5: 0.25 × 0.4 is 1/2² × 2/5 = 2/(2²·5), and so 1/(2·5).
//
// Nothing here allocates. An operation reports false if a number is not a
// decimal or is too long, and the caller then turns to math/big.
package decimal

import "math/bits"

// A Number is ±numerator / (2^twos · 5^fives), in lowest terms. After an
// operation that reports false it holds nothing of use.
type Number struct {
	negative    bool
	twos, fives int
	numerator   natural
}

// SetFraction sets x to num/den, which is in lowest terms with den > 0.
func (x *Number) SetFraction(num, den int64) (ok bool) {
	x.negative = num < 0
	x.numerator.setWord(uint64(max(num, -num)))
	x.twos, x.fives, ok = factorWord(uint64(den))
	return ok
}

// SetScaled sets x to digits × 10^exponent.
func (x *Number) SetScaled(digits int64, exponent int) bool {
	x.SetFraction(digits, 1)
	if exponent >= 0 {
		return x.numerator.scale(exponent, exponent)
	}
	x.twos, x.fives = -exponent, -exponent
	x.reduce()
	return true
}

// SetBytes sets x to a fraction in lowest terms, given as [Number.Append] writes it.
func (x *Number) SetBytes(negative bool, num, den string) (ok bool) {
	// The numerator's words serve to take the denominator apart first.
	if !x.numerator.setBytes(den) {
		return false
	}
	x.negative = negative
	x.twos, x.fives, ok = x.numerator.factor()
	return ok && x.numerator.setBytes(num)
}

// Sign returns −1, 0 or +1.
func (x *Number) Sign() int {
	switch {
	case x.numerator.size == 0:
		return 0
	case x.negative:
		return -1
	}
	return 1
}

// Fraction returns x as num/den, if both are below 2⁶³.
func (x *Number) Fraction() (num, den int64, ok bool) {
	if x.numerator.size > 1 || x.fives > wordFives || bits.Len64(wordPowers[x.fives])+x.twos > 63 {
		return 0, 0, false
	}
	if x.numerator.size == 1 {
		num = int64(x.numerator.words[0])
	}
	return int64(x.Sign()) * num, int64(wordPowers[x.fives] << x.twos), num >= 0
}

// Append writes the magnitude of the numerator, which takes numLength bytes,
// and then the denominator. Each is a whole number of 8-byte words, with the
// lowest byte first. It spoils x.
func (x *Number) Append(b []byte) (_ []byte, numLength int, ok bool) {
	b, numLength = x.numerator.append(b), 8*x.numerator.size
	if !x.numerator.setPower(x.twos, x.fives) {
		return nil, 0, false
	}
	return x.numerator.append(b), numLength, true
}

// Mul sets x to x × y.
func (x *Number) Mul(y *Number) bool {
	if !x.numerator.mul(&y.numerator) {
		return false
	}
	x.negative, x.twos, x.fives = x.negative != y.negative, x.twos+y.twos, x.fives+y.fives
	x.reduce()
	return true
}

// Add sets x to x + y. It spoils y.
func (x *Number) Add(y *Number) bool {
	if !x.align(y) {
		return false
	}
	switch {
	case x.negative == y.negative:
		if !x.numerator.add(&y.numerator) {
			return false
		}
	case x.numerator.cmp(&y.numerator) >= 0:
		x.numerator.setDifference(&x.numerator, &y.numerator)
	default:
		x.negative = y.negative
		x.numerator.setDifference(&y.numerator, &x.numerator)
	}
	x.reduce()
	return true
}

// Cmp returns the sign of x − y. It spoils both.
func (x *Number) Cmp(y *Number) (sign int, ok bool) {
	if left, right := x.Sign(), y.Sign(); left != right {
		return max(-1, min(left-right, 1)), true
	}
	ok = x.align(y)
	return x.Sign() * x.numerator.cmp(&y.numerator), ok
}

// align brings the numerators of x and y over their common denominator, which x then holds.
func (x *Number) align(y *Number) bool {
	twos, fives := max(x.twos, y.twos), max(x.fives, y.fives)
	ok := x.numerator.scale(twos-x.twos, fives-x.fives) && y.numerator.scale(twos-y.twos, fives-y.fives)
	x.twos, x.fives = twos, fives
	return ok
}

// reduce restores lowest terms.
func (x *Number) reduce() {
	n := &x.numerator
	if n.size == 0 {
		x.twos, x.fives = 0, 0
		return
	}
	shared := min(x.twos, n.trailingZeros())
	n.shiftRight(shared)
	x.twos -= shared
	for x.fives > 0 && n.divideByFive() {
		x.fives--
	}
}

// Reduce returns num/den in lowest terms, if den > 0 is the denominator of a decimal.
func Reduce(num, den int64) (reducedNum, reducedDen int64, ok bool) {
	twos, fives, ok := factorWord(uint64(den))
	if !ok {
		return num, den, false
	}
	shared := min(twos, bits.TrailingZeros64(uint64(num)))
	for num, den = num>>shared, den>>shared; fives > 0 && num%5 == 0; fives-- {
		num, den = num/5, den/5
	}
	return num, den, true
}
