// Package wording writes counts and sizes the same way in every message and display.
package wording

import (
	"fmt"
	"strconv"
)

// A Noun is a singular and its plural.
type Noun [2]string

// Count returns n with the noun, as in "1 row" and "1,200 rows".
func (noun Noun) Count(n int) string { return Count(n, noun[0], noun[1]) }

// Count returns n with the singular or the plural, as in "1 row" and "1,200 rows".
func Count[N int | int64](n N, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return Thousands(n) + " " + many
}

// Thousands returns a count with commas between its thousands.
func Thousands[N int | int64](n N) string {
	digits := strconv.FormatInt(int64(n), 10)
	for i := len(digits) - 3; i > 0 && digits[i-1] != '-'; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// Bytes returns a size to four digits, in powers of 1024, as in "1.5 GiB".
// A float64 serves for a size that was asked for and fits no integer.
func Bytes[N int | int64 | float64](n N) string {
	size, units := float64(n), []string{"bytes", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"}
	for size >= 1024 && len(units) > 1 {
		size, units = size/1024, units[1:]
	}
	return fmt.Sprintf("%.4g %s", size, units[0])
}
