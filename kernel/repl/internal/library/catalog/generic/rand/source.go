// Package rand stands in for the generic part of the standard package math/rand/v2 in cells.
package rand

import "math/rand/v2"

type integer interface {
	~int | ~uint | ~uintptr | ~int8 | ~uint8 | ~int16 | ~uint16 | ~int32 | ~uint32 | ~int64 | ~uint64
}

// N returns a random integer from 0 up to, but not including, n.
func N[Int integer](n Int) Int {
	if n > 0 {
		return Int(rand.Uint64N(uint64(n)))
	}
	panic("invalid argument to N")
}
