package input

import (
	"errors"
	"fmt"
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

// Reserve returns an empty list with room for so many items.
func Reserve[T any](in *Source, length int) []T {
	var item T
	in.Spend(length * int(unsafe.Sizeof(item)))
	return make([]T, 0, length)
}

// Append is append, for a list that grows with the input.
func Append[T any](in *Source, list []T, item T) []T {
	if len(list) == cap(list) {
		// The old list is not given back: its room is too small for any later one.
		list = append(Reserve[T](in, 2*len(list)+4), list...)
	}
	return append(list, item)
}

// An Entry is one entry of a matrix that is given as a list of them.
type Entry struct {
	Row, Col int32
	Value    tropical.Scalar
}

// FromEntries returns the matrix that is 𝟘 but for the entries, and takes room only for
// them if they are few. Several in one place are added by ⊕.
func (in *Source) FromEntries(rows, cols int, entries []Entry) (tropical.Matrix, error) {
	if err := CheckSparseSize(rows, cols); err != nil {
		return tropical.Matrix{}, err
	}
	bytes := len(entries) * int(unsafe.Sizeof(tropical.Term{}))
	in.Spend(bytes)
	defer in.budget.Release(int64(bytes))
	terms := make([]tropical.Term, len(entries))
	for k, e := range entries {
		terms[k] = tropical.Term{Row: int(e.Row), Col: int(e.Col), Value: e.Value}
	}
	m, err := in.Field().FromTerms(rows, cols, terms)
	if err != nil {
		return m, Unprefixed(err)
	}
	return m, nil
}
