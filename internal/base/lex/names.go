package lex

import (
	"cmp"
	"strings"
	"unicode/utf8"
)

// NameKey is the same for the ways to write one subscript: x1, x_1 and x₁.
func NameKey(name string) string {
	if IsASCII(name) && !strings.Contains(name, "_") {
		return name
	}
	key := make([]rune, 0, len(name))
	for _, r := range name {
		if isSubscript(r) {
			r += '0' - '₀'
		}
		if n := len(key); '0' <= r && r <= '9' && n > 1 && key[n-1] == '_' && (key[n-2] < '0' || key[n-2] > '9') {
			key = key[:n-1]
		}
		key = append(key, r)
	}
	return string(key)
}

// CompareNames orders names as people do: x2 before x10, and a before B.
func CompareNames(a, b string) int {
	x, y := strings.ToLower(a), strings.ToLower(b)
	for x != "" && y != "" {
		restX, restY := strings.TrimLeft(x, Digits), strings.TrimLeft(y, Digits)
		var order int
		if len(restX) < len(x) && len(restY) < len(y) {
			m, n := strings.TrimLeft(x[:len(x)-len(restX)], "0"), strings.TrimLeft(y[:len(y)-len(restY)], "0")
			order, x, y = cmp.Or(cmp.Compare(len(m), len(n)), cmp.Compare(m, n)), restX, restY
		} else {
			order, x, y = cmp.Compare(x[0], y[0]), x[1:], y[1:]
		}
		if order != 0 {
			return order
		}
	}
	return cmp.Or(cmp.Compare(len(x), len(y)), cmp.Compare(a, b))
}

// Digits are the decimal digits.
const Digits = "0123456789"

// IsASCII reports whether text is all ASCII.
func IsASCII(text string) bool {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// IsLetter reports whether b is a letter of ASCII.
func IsLetter(b byte) bool { return 'a' <= b|0x20 && b|0x20 <= 'z' }

// IsDigit reports whether b is a decimal digit.
func IsDigit(b byte) bool { return '0' <= b && b <= '9' }

// Closer returns the bracket that closes an opening one.
func Closer(opening string) string { return closers[opening] }

var closers = map[string]string{"(": ")", "[": "]", "{": "}"}
