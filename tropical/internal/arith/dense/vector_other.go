//go:build !amd64 || purego

package dense

func vectorKernels[T Lane]() []kernel[T] { return nil }

var firstReaching = portableReaching
