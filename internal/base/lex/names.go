package lex

import (
	"cmp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// NameKey is the same for the ways to write one subscript: x1, x_1, x₁ and 𝑥1.
func NameKey(name string) string {
	if IsASCII(name) && !strings.Contains(name, "_") {
		return name
	}
	key := make([]byte, 0, 32)
	for _, r := range Plain(name) {
		if isSubscript(r) {
			r += '0' - '₀'
		}
		if n := len(key); '0' <= r && r <= '9' && n > 1 && key[n-1] == '_' && (key[n-2] < '0' || key[n-2] > '9') {
			key = key[:n-1]
		}
		key = utf8.AppendRune(key, r)
	}
	return string(key)
}

// Plain takes the style off the letters that PDFs and Word use for mathematics:
// 𝑥 and 𝐱 become x, and every epsilon becomes ε.
func Plain(text string) string {
	if IsASCII(text) {
		return text
	}
	return strings.Map(plain, text)
}

func plain(r rune) rune {
	switch {
	case '𝐀' <= r && r <= '𝒛', '𝖠' <= r && r <= '𝟋', '𝟢' <= r && r <= '𝟿', r == 'ℎ', '！' <= r && r <= '～':
		// Script, Fraktur and double-struck letters are not here: they are symbols of their own.
		r = firstRune(norm.NFKC.String(string(r)))
	case r == 'ϵ', r == 'ɛ':
		r = 'ε'
	}
	return r
}

// CompareNames orders names as people do: x2 before x10, and a before B.
func CompareNames(a, b string) int {
	x, y := strings.ToLower(a), strings.ToLower(b)
	for x != "" && y != "" {
		restX, restY := afterDigits(x), afterDigits(y)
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

func afterDigits(text string) string {
	for text != "" && IsDigit(text[0]) {
		text = text[1:]
	}
	return text
}

// Digits are the decimal digits.
const Digits = "0123456789"

// IsASCII reports whether text is all ASCII.
func IsASCII(text string) bool {
	var bits byte
	for ; len(text) >= 8 && bits < utf8.RuneSelf; text = text[8:] { // a whole file may pass through here
		bits = text[0] | text[1] | text[2] | text[3] | text[4] | text[5] | text[6] | text[7]
	}
	for i := range min(len(text), 8) {
		bits |= text[i]
	}
	return bits < utf8.RuneSelf
}

// IsLetter reports whether b is a letter of ASCII.
func IsLetter(b byte) bool { return 'a' <= b|0x20 && b|0x20 <= 'z' }

// IsDigit reports whether b is a decimal digit.
func IsDigit(b byte) bool { return '0' <= b && b <= '9' }

// Closer returns the bracket that closes an opening one.
func Closer(opening string) string { return closers[opening] }

var closers = map[string]string{"(": ")", "[": "]", "{": "}"}
