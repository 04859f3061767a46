//go:build !purego

package dense

import "golang.org/x/sys/cpu"

func vectorKernels[T Lane]() []kernel[T] {
	if !cpu.X86.HasAVX2 {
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

var firstReaching = portableReaching

func init() {
	if cpu.X86.HasAVX2 {
		firstReaching = vectorReaching
	}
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
