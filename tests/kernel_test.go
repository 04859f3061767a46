package tests

import "testing"

// TestKernel drives the installed kernel through jupyter_client.
func TestKernel(t *testing.T) {
	u := withKernel(t, "jupyter_client", "jupyter_kernel_test", "nbformat", "psutil")
	for _, name := range []string{"conformance", "protocol", "cells", "reports", "survival"} {
		t.Run(name, func(t *testing.T) { u.in(t).unittest("test_" + name) })
	}
}

// BenchmarkKernels prints the table in docs/protocol.md.
func BenchmarkKernels(b *testing.B) {
	withKernel(b, "jupyter_client", "ipykernel", "psutil").report("benchmark")
	b.SkipNow() // the table is the result; the time of the whole is not
}
