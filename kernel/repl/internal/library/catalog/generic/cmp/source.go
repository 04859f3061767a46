// Package cmp stands in for the standard package cmp in cells.
package cmp

import "cmp"

// Compare orders x and y, with NaN before every number.
func Compare[T cmp.Ordered](x, y T) int {
	if Less(x, y) {
		return -1
	}
	if Less(y, x) {
		return 1
	}
	return 0
}

// Less reports whether x comes before y, with NaN before every number.
func Less[T cmp.Ordered](x, y T) bool {
	if sameX, sameY := x, y; x != sameX {
		return y == sameY
	}
	return x < y
}

// Or returns its first argument that is not zero, if any.
func Or[T comparable](vals ...T) T {
	var none T
	for i := range vals {
		if vals[i] != none {
			return vals[i]
		}
	}
	return none
}
