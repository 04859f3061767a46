//go:build !purego

package lanes

import "golang.org/x/sys/cpu"

// table gives the assembly the offsets of the fields, which are the same for every width.
type table Table[int32] //nolint:unused // used through go_asm.h

func vectorKernels[T Int]() []Kernels[T] {
	var versions []Kernels[T]
	switch list := any(&versions).(type) {
	case *[]Kernels[int16]:
		*list = []Kernels[int16]{
			{"avx2", 16, raise16AVX2, update16AVX2, attain16AVX2},
			{"avx512", 32, raise16AVX512, update16AVX512, attain16AVX512},
		}
	case *[]Kernels[int32]:
		*list = []Kernels[int32]{
			{"avx2", 8, raise32AVX2, update32AVX2, attain32AVX2},
			{"avx512", 16, raise32AVX512, update32AVX512, attain32AVX512},
		}
	case *[]Kernels[int64]:
		*list = []Kernels[int64]{
			{"avx2", 4, raise64AVX2, update64AVX2, attain64AVX2},
			{"avx512", 8, raise64AVX512, update64AVX512, attain64AVX512},
		}
	}
	switch {
	case !cpu.X86.HasAVX2:
		return nil
	case !cpu.X86.HasAVX512F || !cpu.X86.HasAVX512BW:
		return versions[:1]
	}
	return versions
}

//go:noescape
func raise16AVX2(t *Table[int16], dst, x, pivot *int16, row int, violated *uint64) bool

//go:noescape
func update16AVX2(t *Table[int16], dst, src, pivot *int16, row int, live *int32, n int, kept *int32) int

//go:noescape
func attain16AVX2(t *Table[int16], x *int16, columns *int32, weights *int16, n int, sets *uint64)

//go:noescape
func raise32AVX2(t *Table[int32], dst, x, pivot *int32, row int, violated *uint64) bool

//go:noescape
func update32AVX2(t *Table[int32], dst, src, pivot *int32, row int, live *int32, n int, kept *int32) int

//go:noescape
func attain32AVX2(t *Table[int32], x *int32, columns *int32, weights *int32, n int, sets *uint64)

//go:noescape
func raise64AVX2(t *Table[int64], dst, x, pivot *int64, row int, violated *uint64) bool

//go:noescape
func update64AVX2(t *Table[int64], dst, src, pivot *int64, row int, live *int32, n int, kept *int32) int

//go:noescape
func attain64AVX2(t *Table[int64], x *int64, columns *int32, weights *int64, n int, sets *uint64)

//go:noescape
func raise16AVX512(t *Table[int16], dst, x, pivot *int16, row int, violated *uint64) bool

//go:noescape
func update16AVX512(t *Table[int16], dst, src, pivot *int16, row int, live *int32, n int, kept *int32) int

//go:noescape
func attain16AVX512(t *Table[int16], x *int16, columns *int32, weights *int16, n int, sets *uint64)

//go:noescape
func raise32AVX512(t *Table[int32], dst, x, pivot *int32, row int, violated *uint64) bool

//go:noescape
func update32AVX512(t *Table[int32], dst, src, pivot *int32, row int, live *int32, n int, kept *int32) int

//go:noescape
func attain32AVX512(t *Table[int32], x *int32, columns *int32, weights *int32, n int, sets *uint64)

//go:noescape
func raise64AVX512(t *Table[int64], dst, x, pivot *int64, row int, violated *uint64) bool

//go:noescape
func update64AVX512(t *Table[int64], dst, src, pivot *int64, row int, live *int32, n int, kept *int32) int

//go:noescape
func attain64AVX512(t *Table[int64], x *int64, columns *int32, weights *int64, n int, sets *uint64)
