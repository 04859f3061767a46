package tropical

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// A Semifield fixes the meaning of ⊕, ⊗, 𝟘 and 𝟙.
type Semifield uint8

// The four semifields.
const (
	MaxPlus  Semifield = iota // ⊕ is max, ⊗ is +, 𝟘 is −∞, 𝟙 is 0
	MinPlus                   // ⊕ is min, ⊗ is +, 𝟘 is +∞, 𝟙 is 0
	MaxTimes                  // ⊕ is max, ⊗ is ×, 𝟘 is 0, 𝟙 is 1
	MinTimes                  // ⊕ is min, ⊗ is ×, 𝟘 is +∞, 𝟙 is 1
)

var semifieldNames = [...]string{"max-plus", "min-plus", "max-times", "min-times"}

// String returns the name, such as "max-plus".
func (f Semifield) String() string {
	if f > MinTimes {
		return fmt.Sprintf("Semifield(%d)", uint8(f))
	}
	return semifieldNames[f]
}

// ParseSemifield returns the semifield with a name such as "max-plus". Case and
// the hyphen do not matter.
func ParseSemifield(name string) (Semifield, error) {
	plain := strings.NewReplacer("-", "", "_", "", " ", "")
	for f, known := range semifieldNames {
		if strings.EqualFold(plain.Replace(name), plain.Replace(known)) {
			return Semifield(f), nil
		}
	}
	return 0, fmt.Errorf("unknown semifield %s: use max-plus, min-plus, max-times or min-times", quote(name))
}

// IsMin reports whether ⊕ is min, so that the order is the reverse of the numeric one.
func (f Semifield) IsMin() bool { return f == MinPlus || f == MinTimes }

// IsTimes reports whether ⊗ is multiplication.
func (f Semifield) IsTimes() bool { return f == MaxTimes || f == MinTimes }

// Zero returns 𝟘, the least element, which is neutral for ⊕.
func (f Semifield) Zero() Scalar { return Scalar{field: f} }

// One returns 𝟙, which is neutral for ⊗.
func (f Semifield) One() Scalar {
	if f.IsTimes() {
		return Scalar{num: 1, den: 1, field: f}
	}
	return Scalar{den: 1, field: f}
}

// Int returns the scalar n. It panics if n is not in the semifield, as a
// negative number is not in max-times.
func (f Semifield) Int(n int) Scalar {
	x, err := f.fraction(int64(n), 1)
	if err != nil {
		failf("%w", err)
	}
	return x
}

// Float returns the decimal that x prints as, so that 0.1 is exactly 1/10. The
// semifield's own infinity is 𝟘.
func (f Semifield) Float(x float64) (Scalar, error) {
	if x == math.Trunc(x) && math.Abs(x) < 1<<53 {
		return f.fraction(int64(x), 1)
	}
	if !math.IsInf(x, 0) && (x > 0 || x < 0 && !f.IsTimes()) && f <= MinTimes {
		if scalar, ok := f.scaled(shortestDecimal(x)); ok {
			return scalar, nil
		}
	}
	return f.ParseScalar(strconv.FormatFloat(x, 'g', -1, 64))
}

// shortestDecimal returns the digits × 10^exponent that the finite x prints as.
func shortestDecimal(x float64) (digits int64, exponent int) {
	var room [32]byte
	mantissa, power, _ := bytes.Cut(strconv.AppendFloat(room[:0], math.Abs(x), 'e', -1, 64), []byte("e"))
	exponent, _ = strconv.Atoi(string(power))
	for _, c := range mantissa {
		if c != '.' {
			digits, exponent = 10*digits+int64(c-'0'), exponent-1
		}
	}
	if x < 0 {
		digits = -digits
	}
	return digits, exponent + 1
}

// Rat returns the scalar r, or 𝟘 if r is nil.
func (f Semifield) Rat(r *big.Rat) (Scalar, error) {
	if r == nil {
		return f.Zero(), nil
	}
	if r.Sign() == 0 {
		return f.fraction(0, 1)
	}
	if err := f.checkSign(r.Sign()); err != nil {
		return Scalar{}, err
	}
	if tooLarge(r) {
		return Scalar{}, errTooLarge
	}
	return f.fromRat(r), nil
}

// fraction returns the number num/den, den > 0, if the semifield has it.
func (f Semifield) fraction(num, den int64) (Scalar, error) {
	if num == 0 && f == MaxTimes {
		return f.Zero(), nil
	}
	if err := f.checkSign(int(max(-1, min(num, 1)))); err != nil {
		return Scalar{}, err
	}
	if num == math.MinInt64 {
		return f.fromRat(big.NewRat(num, den)), nil
	}
	return f.small(num, den), nil
}

func (f Semifield) checkSign(sign int) error {
	switch {
	case f > MinTimes:
		return fmt.Errorf("%v is not a semifield", f)
	case !f.IsTimes() || sign > 0:
		return nil
	case sign < 0:
		return fmt.Errorf("%v has no negative numbers", f)
	}
	return errors.New("min-times has no 0: its numbers are positive, and its 𝟘 is +inf")
}
