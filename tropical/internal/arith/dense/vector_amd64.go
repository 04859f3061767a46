//go:build !purego

package dense

import "golang.org/x/sys/cpu"

var hasVectors = cpu.X86.HasAVX2

func vectorKernels[T Lane]() []kernel[T] {
	if !hasVectors {
		return nil
	}
	var tile kernel[T]
	switch t := any(&tile).(type) {
	case *kernel[int16]:
		*t = tileInt16
	case *kernel[int32]:
		*t = tileInt32
	case *kernel[int64]:
		*t = tileInt64
	case *kernel[float64]:
		*t = tileFloat64
	}
	return []kernel[T]{tile}
}

//go:noescape
func tileInt16(c *int16, stride int, steps *step[int16], n int, strip *int16)

//go:noescape
func tileInt32(c *int32, stride int, steps *step[int32], n int, strip *int32)

//go:noescape
func tileInt64(c *int64, stride int, steps *step[int64], n int, strip *int64)

//go:noescape
func tileFloat64(c *float64, stride int, steps *step[float64], n int, strip *float64)

//go:noescape
func vectorReaching(a, b *float64, n int, bar float64) (skipped int, reaching uint)

//go:noescape
func vectorRaise(label, weight *int64, from *int32, n int, shift, row int64) int

//go:noescape
func vectorSkipBelow(label, potential *int64, place *int32, n int, bar int64) int

//go:noescape
func vectorSkipSums(a, b *int64, n int, bar int64) int
