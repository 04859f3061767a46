package tropical

import (
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Limits on a number's text, so that reading takes time in proportion to its length.
const (
	maxNumberLength = 100_000
	maxExponent     = 5_000
)

// String returns x exactly, in a form that ParseScalar reads: "-3", "1/10" or
// "2^(1/3)". 𝟘 is the number it stands for: "-inf", "+inf" or "0".
func (x Scalar) String() string {
	if x.den == 1 {
		return strconv.FormatInt(x.num, 10)
	}
	var room [80]byte
	if text, ok := x.appendFraction(room[:0]); ok {
		return string(text)
	}
	q, k := x.Radical()
	switch {
	case k == 1:
		return q.RatString()
	case k > 1 && q.IsInt():
		return fmt.Sprintf("%s^(1/%d)", q.RatString(), k)
	case k > 1:
		return fmt.Sprintf("(%s)^(1/%d)", q.RatString(), k)
	case x.field == MaxTimes:
		return "0"
	case x.field == MaxPlus:
		return "-inf"
	}
	return "+inf"
}

// MarshalJSON writes an integer as a number, 𝟘 as null, and any other value as
// the string that String returns.
func (x Scalar) MarshalJSON() ([]byte, error) {
	if x.IsZero() {
		return []byte("null"), nil
	}
	text := x.String()
	if strings.Contains(text, "/") {
		text = `"` + text + `"`
	}
	return []byte(text), nil
}

// ParseScalar reads one scalar exactly: an integer, a decimal such as 0.1 or
// 2.5e-3, a fraction such as 1/3 or, in a times semifield, a root such as
// 2^(1/3). 𝟘 is ".", "·", "ε", "𝟘" or the semifield's own infinity (inf,
// infinity, oo or ∞, with its sign, in any case), and 𝟙 is "𝟙". A minus may be
// the Unicode one. A number has at most 100,000 characters and an exponent of
// at most 5,000.
func (f Semifield) ParseScalar(text string) (Scalar, error) {
	x, err := f.parseScalar(strings.TrimSpace(text))
	if err != nil {
		return Scalar{}, fmt.Errorf("cannot read %s: %w", quote(text), err)
	}
	return x, nil
}

// MustParseScalar is ParseScalar for text that is known to be right. It panics on an error.
func (f Semifield) MustParseScalar(text string) Scalar {
	x, err := f.ParseScalar(text)
	if err != nil {
		failf("%w", err)
	}
	return x
}

var errNotANumber = errors.New("it is not a number, a fraction such as 1/3, or . for 𝟘")

func (f Semifield) parseScalar(text string) (_ Scalar, err error) {
	if num, den, ok := parseShortDecimal(text); ok {
		return f.fraction(num, den)
	}
	if digits, exponent, ok := parseFloatPrint(text); ok && (digits > 0 || digits < 0 && !f.IsTimes()) {
		if x, ok := f.scaled(digits, exponent); ok {
			return x, nil
		}
	}
	if len(text) > maxNumberLength {
		return Scalar{}, fmt.Errorf("a number has at most %d characters", maxNumberLength)
	}
	text = strings.ReplaceAll(text, "−", "-")
	switch text {
	case "":
		return Scalar{}, errors.New("the entry is empty; write . for 𝟘")
	case ".", "·", "ε", "ϵ", "𝟘":
		return f.Zero(), nil
	case "𝟙":
		return f.One(), nil
	}
	magnitude, negative := cutSign(text)
	switch strings.ToLower(magnitude) {
	case "inf", "infinity", "oo", "∞":
		return f.infinity(negative)
	case "nan":
		return Scalar{}, errors.New("NaN is not a number; write . for 𝟘")
	}
	if base, index, ok := strings.Cut(text, "^(1/"); ok {
		defer catch(&err)
		return f.parseRoot(base, index)
	}
	return f.parseFraction(text)
}

func (f Semifield) infinity(negative bool) (Scalar, error) {
	if f == MaxTimes || negative != (f == MaxPlus) {
		return Scalar{}, fmt.Errorf("this infinity is not in %v, whose 𝟘 is %v", f, f.Zero())
	}
	return f.Zero(), nil
}

func (f Semifield) parseRoot(base, index string) (Scalar, error) {
	if !f.IsTimes() {
		return Scalar{}, fmt.Errorf("%v holds rational numbers, not roots", f)
	}
	index, closed := strings.CutSuffix(index, ")")
	k, err := strconv.Atoi(index)
	if !closed || err != nil || k < 1 || k > maxRootIndex {
		return Scalar{}, fmt.Errorf("a root is written q^(1/k), with k from 1 to %d", maxRootIndex)
	}
	if strings.HasPrefix(base, "(") && strings.HasSuffix(base, ")") {
		base = base[1 : len(base)-1]
	} else if strings.Contains(base, "/") {
		return Scalar{}, errors.New("the root of a fraction needs brackets, as in (2/3)^(1/2)")
	}
	x, err := f.parseFraction(base)
	if err != nil {
		return Scalar{}, err
	}
	return x.Root(k), nil
}

func (f Semifield) parseFraction(text string) (Scalar, error) {
	top, bottom, divided := strings.Cut(text, "/")
	q, err := parseDecimal(top)
	if err != nil {
		return Scalar{}, err
	}
	if divided {
		divisor, err := parseDecimal(bottom)
		if err != nil {
			return Scalar{}, err
		}
		if divisor.Sign() == 0 {
			return Scalar{}, errors.New("it divides by zero")
		}
		q.Quo(q, divisor)
	}
	return f.Rat(q)
}

// parseShortDecimal reads the usual entry, up to 18 digits with or without a
// point, and allocates nothing.
func parseShortDecimal(text string) (num, den int64, ok bool) {
	text, negative := cutSign(text)
	whole, fraction, _ := strings.Cut(text, ".")
	if digits := len(whole) + len(fraction); digits == 0 || digits > 18 || !allDigits(whole) || !allDigits(fraction) {
		return 0, 0, false
	}
	den = 1
	for i := range len(whole) {
		num = num*10 + int64(whole[i]-'0')
	}
	for i := range len(fraction) {
		num, den = num*10+int64(fraction[i]-'0'), den*10
	}
	if negative {
		num = -num
	}
	return num, den, true
}

// parseFloatPrint reads what programs print of a float, such as 0.012345678901234567
// or 1.5e-05: up to 18 digits from the first that is not 0, and a small exponent.
func parseFloatPrint(text string) (digits int64, exponent int, ok bool) {
	text, negative := cutSign(text)
	if at := strings.IndexAny(text, "eE"); at >= 0 {
		small, err := strconv.ParseInt(text[at+1:], 10, 8)
		if err != nil {
			return 0, 0, false
		}
		text, exponent = text[:at], int(small)
	}
	whole, fraction, _ := strings.Cut(text, ".")
	fraction = strings.TrimRight(fraction, "0")
	if len(text) > 40 || !allDigits(whole) || !allDigits(fraction) {
		return 0, 0, false
	}
	for _, part := range [...]string{whole, fraction} {
		for i := range len(part) {
			if digits >= 1e17 {
				return 0, 0, false
			}
			digits = digits*10 + int64(part[i]-'0')
		}
	}
	if negative {
		digits = -digits
	}
	return digits, exponent - len(fraction), true
}

// parseDecimal checks the syntax itself: big.Rat would also take hexadecimal,
// underscores, and exponents that exhaust the memory.
func parseDecimal(text string) (*big.Rat, error) {
	magnitude, _ := cutSign(text)
	mantissa, exponent, scaled := strings.Cut(strings.ToLower(magnitude), "e")
	whole, fraction, _ := strings.Cut(mantissa, ".")
	exponent, _ = cutSign(exponent)
	if whole+fraction == "" || !allDigits(whole+fraction+exponent) || scaled && exponent == "" {
		return nil, errNotANumber
	}
	if size, err := strconv.Atoi(exponent); scaled && (err != nil || size > maxExponent) {
		return nil, fmt.Errorf("its exponent is beyond the limit of ±%d", maxExponent)
	}
	q, ok := new(big.Rat).SetString(text)
	if !ok {
		return nil, errNotANumber
	}
	return q, nil
}

func cutSign(text string) (magnitude string, negative bool) {
	if text != "" && (text[0] == '-' || text[0] == '+') {
		return text[1:], text[0] == '-'
	}
	return text, false
}

func allDigits(text string) bool {
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return false
		}
	}
	return true
}

// quote shortens a user's text for an error message.
func quote(text string) string {
	const most = 40
	if utf8.RuneCountInString(text) > most {
		return fmt.Sprintf("%.*q…", most, text)
	}
	return strconv.Quote(text)
}
