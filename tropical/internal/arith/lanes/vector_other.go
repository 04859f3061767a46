//go:build !amd64 || purego

package lanes

func vectorKernels[T Int]() []Kernels[T] { return nil }
