// Package weight is the arithmetic under the graph algorithms: games, cycle
// means and assignments. They are written once, against [Matrix], and spend
// their time in its row operations, which come in two tuned forms: [Ints] on
// machine integers, and [Exact] on numbers of any size and kind.
//
// The notation is multiplicative and the order is the semifield's, with 𝟘 least.
//
// An operation that overflows or is cancelled calls unwind.With, so the
// algorithms carry no error paths of their own.
package weight

import (
	"context"
	"errors"

	"github.com/tropkernel/tropkernel/internal/base/breath"
	"github.com/tropkernel/tropkernel/internal/base/unwind"
)

// Group is a linearly ordered commutative group with a least element 𝟘 added.
type Group[T any] interface {
	Zero() T
	One() T
	IsZero(a T) bool
	// Mul, Div and Pow take no 𝟘.
	Mul(a, b T) T
	Div(a, b T) T
	Pow(a T, k int) T
	Cmp(a, b T) int
	// Leaders moves the i with the greatest label[i]/potential[i] to the end of
	// open, which is not empty, and returns how many they are.
	Leaders(open []int32, label, potential []T) int
}

// Matrix is a read-only matrix over a [Group]. The row operations raise each
// entry to a positive power first, which lets a caller divide by a k-th root
// without leaving the group.
type Matrix[T any] interface {
	Group[T]
	Dims() (rows, cols int)
	// Size counts the entries that are not 𝟘.
	Size() int
	// Support lists, in order, the columns where row i is not 𝟘. It is shared.
	Support(i int) []int32
	// At returns an entry that is not 𝟘.
	At(i, j int) T
	Transpose() Matrix[T]
	// Dot returns the greatest a[i][j]^power·x[j] and its first j, or 𝟘 and -1.
	Dot(i, power int, x []T) (T, int)
	// Reaching appends to dst each j with a[i][j]^power·x[j] ≥ bar, where x[j] is not 𝟘.
	Reaching(dst []int32, i, power int, x []T, bar T) []int32
	// Lower lowers each x[j] to bar/a[i][j] where that is strictly less, and appends j to dst.
	Lower(dst []int32, i int, bar T, x []T) []int32
	// Relax raises each label[j] to a[i][j]^power·shift where that is strictly
	// greater, and then sets from[j] to mark. It appends to dst each j that it
	// raised from 𝟘.
	Relax(dst []int32, i, power int, shift T, label []T, from []int32, mark int32) []int32
}

// ErrOverflow reports that a computation on [Ints] must be redone on [Exact].
var ErrOverflow = errors.New("weights overflow machine integers")

func poll(ctx context.Context) {
	breath.Take()
	if err := ctx.Err(); err != nil {
		unwind.With(err)
	}
}

// Filled returns n copies of v.
func Filled[T any](n int, v T) []T {
	s := make([]T, n)
	for i := range s {
		s[i] = v
	}
	return s
}
