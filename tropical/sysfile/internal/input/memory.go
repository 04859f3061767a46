package input

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"unsafe"

	"github.com/tropkernel/tropkernel/internal/base/memory"
	"github.com/tropkernel/tropkernel/internal/base/unwind"
	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical"
)

// ErrMemory is the cause when an input is within the limits on size, but not within this machine's memory.
var ErrMemory = errors.New("the input is too large for the memory")

// OutOfMemory is the refusal of whatever a budget did not grant.
func OutOfMemory(budget *memory.Budget) error {
	return fmt.Errorf("%w: reading it would pass the limit of %s, half of what is free",
		ErrMemory, wording.Bytes(budget.Limit()))
}

// Spend is called before memory is taken in proportion to the input. If there
// is not that much, it abandons the reading by [unwind.With].
func (in *Source) Spend(bytes int) {
	if !in.budget.Take(int64(bytes)) {
		unwind.With(OutOfMemory(&in.budget))
	}
}

// Append is append, for a list that grows with the input.
func Append[T any](in *Source, list []T, item T) []T {
	if len(list) == cap(list) {
		// The old list is not given back: its room is too small for any later one.
		length := 2*len(list) + 4
		in.Spend(length * int(unsafe.Sizeof(item)))
		list = append(make([]T, 0, length), list...)
	}
	return append(list, item)
}

// An Entry is one entry of a matrix that is given as a list of them.
type Entry struct {
	Row, Col int32
	Value    tropical.Scalar
}

// Compare orders entries row after row.
func (e Entry) Compare(other Entry) int {
	return cmp.Or(cmp.Compare(e.Row, other.Row), cmp.Compare(e.Col, other.Col))
}

// FromEntries returns the matrix that is 𝟘 but for the entries, which it sorts. Several in one place are added by ⊕.
func (in *Source) FromEntries(rows, cols int, entries []Entry) (tropical.Matrix, error) {
	if err := CheckSize(rows, cols); err != nil {
		return tropical.Matrix{}, err
	}
	slices.SortFunc(entries, Entry.Compare)
	field := in.Field()
	return field.Build(rows, cols, func(i, j int) tropical.Scalar {
		x := field.Zero()
		for ; len(entries) > 0 && int(entries[0].Row) == i && int(entries[0].Col) == j; entries = entries[1:] {
			x = x.Add(entries[0].Value)
		}
		return x
	}), nil
}
