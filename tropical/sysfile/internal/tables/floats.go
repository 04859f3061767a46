package tables

import (
	"cmp"
	"iter"
	"math"
	"strconv"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/lex"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
)

// floatDigits is how many digits a program prints so that any float64 reads back.
const floatDigits = 17

// FloatPrints looks at all the numbers of a matrix, by their lines. NumPy saves 0.1
// as 1.000000000000000056e-01, the digits of the nearest float64, and read exactly
// 0.1 + 0.2 is then no longer 0.3. If every long number is such a print, the result
// rewrites each as the shortest decimal of its float; otherwise it changes nothing.
func FloatPrints(in *input.Source, numbers iter.Seq2[int, string]) (shorten func(string) string) {
	unchanged := func(text string) string { return text }
	if in.Literal || in.HasExtension(".json", ".jsonl", ".ndjson") {
		return unchanged
	}
	line, example := 0, ""
	for at, text := range numbers {
		if len(text) <= floatDigits {
			continue
		}
		switch short, long := Shortest(text); {
		case long && short == "":
			return unchanged
		case long && example == "" &&
			strings.TrimRight(significant(short), "0") != strings.TrimRight(significant(text), "0"):
			line, example = at, text
		}
	}
	if example == "" {
		return unchanged
	}
	x, _ := strconv.ParseFloat(example, 64)
	in.Note(line, "the long numbers are prints of floating-point ones, so read %s as %v, and the others likewise; "+
		"to keep every digit use %s", example, x, input.FixLiteral)
	return func(text string) string {
		short, _ := Shortest(text)
		return cmp.Or(short, text)
	}
}

// Shortest reports whether text is a decimal of many digits. If they are those of a float64, it
// returns its shortest form.
func Shortest(text string) (short string, long bool) {
	if len(text) <= floatDigits || len(text) > 1000 || !strings.Contains(text, ".") ||
		strings.Trim(text, lex.Digits+".eE+-") != "" {
		return "", false
	}
	digits := significant(text)
	if len(digits) < floatDigits {
		return "", false
	}
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || significant(strconv.FormatFloat(x, 'e', len(digits)-1, 64)) != digits {
		return "", true
	}
	if magnitude := math.Abs(x); 1e-5 < magnitude && magnitude < 1e15 { // which ParseScalar reads quickly
		return strconv.FormatFloat(x, 'f', -1, 64), true
	}
	return strconv.FormatFloat(x, 'e', -1, 64), true
}

// significant returns the digits of a decimal from the first that is not 0.
func significant(text string) string {
	if at := strings.IndexAny(text, "eE"); at >= 0 {
		text = text[:at]
	}
	return strings.TrimLeft(strings.Replace(text, ".", "", 1), "+-0")
}
