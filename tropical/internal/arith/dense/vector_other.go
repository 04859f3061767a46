//go:build !amd64 || purego

package dense

const hasVectors = false

func vectorKernels[T Lane]() []kernel[T] { return nil }

// Nothing calls these without hasVectors.
var (
	vectorReaching  func(a, b *float64, n int, bar float64) (skipped int, reaching uint)
	vectorRaise     func(label, weight *int64, from *int32, n int, shift, row int64) int
	vectorSkipBelow func(label, potential *int64, place *int32, n int, bar int64) int
	vectorSkipSums  func(a, b *int64, n int, bar int64) int
)
