// Package lanes holds the inner loops of the lazy search, in portable Go and in
// vector assembly that is chosen at run time. Every version gives the same
// results, bit for bit.
//
// The loops work on columns of tagged integers. The high bits of an entry are a
// max-plus value and its low bits are a tag, so that one maximum compares the
// values and breaks their tie. The lowest bit is set when the entry comes from
// the right side of its row. The other bits rank the right side's columns, and
// are all set when the entry exceeds its value by an infinitesimal. Anything
// at or below [Floor] is 𝟘.
package lanes

import "unsafe"

// Int is an integer that fills a vector lane.
type Int interface{ int16 | int32 | int64 }

// Bits returns the width of T.
func Bits[T Int]() int { return 8 * int(unsafe.Sizeof(T(0))) }

// Zero is how 𝟘 starts out: the least value that can be added to itself.
func Zero[T Int]() T { return -1 << (Bits[T]() - 2) }

// Floor divides finite entries from those that have drifted up from [Zero].
func Floor[T Int]() T { return Zero[T]() / 2 }

// A Table is what the loops share. A frame is a matrix laid out as Start is.
// The assembly checks no bounds: every column must have Stride entries, and
// every set of rows a bit for each of them.
type Table[T Int] struct {
	Stride  int   // entries in a column, a multiple of Kernels.Lanes
	TagMask int64 // the bits of a tag
	Start   []T   // the frame before any row is fixed, column after column
	Open    []T   // for each row, 0 once it is fixed and −1 until then
	Counts  []T   // for each open row, how many columns Update left viable
}

// Kernels is one version of the loops. A column is viable in a row when its
// entry there is from the right side and is as it was at the start. Columns are
// named by their offsets in a frame.
type Kernels[T Int] struct {
	Name  string
	Lanes int

	// Raise sets dst to x ⊕ w⊗pivot, where w = x[row] ⊗ pivot[row]⁻¹ is the
	// least weight that makes pivot attain the row. It sets violated to the
	// rows that only the left side attains, and reports whether there are any.
	Raise func(t *Table[T], dst, x, pivot *T, row int, violated *uint64) bool

	// Update applies Raise to the n > 0 listed columns of the frame src, whose
	// pivot is given, and writes them to dst, which may be src. It fills
	// t.Counts, lists in kept those that are still viable in an open row, and
	// returns their number. kept may be live.
	Update func(t *Table[T], dst, src, pivot *T, row int, live *int32, n int, kept *int32) int

	// Attain writes, for each of n > 0 columns of t.Start, the set of the rows
	// where its value times the column's weight equals the value of x. Each
	// set takes ⌈Stride/64⌉ words, and the weights have no tags.
	Attain func(t *Table[T], x *T, columns *int32, weights *T, n int, sets *uint64)
}

// Available returns the versions that this processor can run, from the
// portable one to the widest.
func Available[T Int]() []Kernels[T] {
	portable := Kernels[T]{Name: "go", Lanes: 1, Raise: raise[T], Update: update[T], Attain: attain[T]}
	return append([]Kernels[T]{portable}, vectorKernels[T]()...)
}

// Best returns the fastest version for columns of the given length.
func Best[T Int](rows int) Kernels[T] {
	all := Available[T]()
	best := len(all) - 1
	// A wider vector gains nothing on a column that fits a narrower one.
	for best > 1 && rows <= all[best-1].Lanes {
		best--
	}
	return all[best]
}
