package tropical

import (
	"fmt"
	"math/big"
	"unsafe"

	"github.com/tropkernel/tropkernel/internal/base/memory"
	"github.com/tropkernel/tropkernel/internal/base/unwind"
	"github.com/tropkernel/tropkernel/internal/base/wording"
)

const (
	// maxEntries keeps a slip such as Identity(1000000) from exhausting the memory.
	maxEntries = 1 << 27
	// smallAllocation is how many bytes are not worth asking the system about.
	smallAllocation = 32 << 20
)

func checkSize(rows, cols int) {
	if rows < 0 || cols < 0 {
		failf("a matrix cannot be %d×%d", rows, cols)
	}
	if max(rows, cols) > maxEntries || cols > 0 && rows > maxEntries/cols {
		failf("a %d×%d matrix is beyond the limit of %d entries", rows, cols, maxEntries)
	}
}

// room returns an empty slice that can hold a matrix, if the machine can.
func room[T any](rows, cols int) []T {
	checkSize(rows, cols)
	var entry T
	if bytes := int64(rows*cols) * int64(unsafe.Sizeof(entry)); bytes > smallAllocation && !new(memory.Budget).Take(bytes) {
		failf("a %d×%d matrix needs %s, more than half of the free memory", rows, cols, wording.Bytes(bytes))
	}
	return make([]T, 0, rows*cols)
}

// filled returns the entries of a matrix that are all x.
func filled[T any](rows, cols int, x T) []T {
	entries := room[T](rows, cols)[:rows*cols]
	for k := range entries {
		entries[k] = x
	}
	return entries
}

// Build returns the matrix whose entry (i, j) is entry(i, j), which it calls
// once for each, row after row. It panics on an entry of another semifield,
// and on more than 2²⁷ entries.
func (f Semifield) Build(rows, cols int, entry func(i, j int) Scalar) Matrix {
	if err := f.checkSign(1); err != nil {
		failf("%w", err)
	}
	// Entries are packed for as long as they are small integers.
	var values []int64
	var entries []Scalar
	if f.IsTimes() {
		entries = room[Scalar](rows, cols)
	} else {
		values = room[int64](rows, cols)
	}
	for i := range rows {
		for j := range cols {
			x := entry(i, j)
			if x.field != f {
				unwind.With(&EntryError{i, j, fmt.Errorf("%v is a %v scalar, in a %v matrix", x, x.field, f)})
			}
			if entries == nil {
				if value, ok := x.packOver(1); ok && x.den <= 1 {
					values = append(values, value)
					continue
				}
				entries = room[Scalar](rows, cols)[:len(values)]
				for k, value := range values {
					entries[k] = f.unpack(value, 1)
				}
			}
			entries = append(entries, x)
		}
	}
	if entries == nil {
		return f.fromPacked(rows, cols, values, 1)
	}
	return f.fromEntries(rows, cols, entries)
}

// fromEntries takes over entries, which lie row after row.
func (f Semifield) fromEntries(rows, cols int, entries []Scalar) Matrix {
	return Matrix{field: f, rows: rows, cols: cols, store: &scalars{cols, entries}}
}

// fromColumns returns the matrix of columns that each have the given length.
func (f Semifield) fromColumns(rows int, columns [][]Scalar) Matrix {
	return f.Build(rows, len(columns), func(i, j int) Scalar { return columns[j][i] })
}

// Zeros returns the matrix whose entries are all 𝟘.
func (f Semifield) Zeros(rows, cols int) Matrix {
	return f.Build(rows, cols, func(int, int) Scalar { return f.Zero() })
}

// Identity returns I, of order n: 𝟙 on the diagonal and 𝟘 elsewhere.
func (f Semifield) Identity(n int) Matrix {
	return f.Build(n, n, func(i, j int) Scalar {
		if i == j {
			return f.One()
		}
		return f.Zero()
	})
}

// Vector returns the column of the given entries.
func (f Semifield) Vector(entries ...Scalar) Matrix {
	return f.Build(len(entries), 1, func(i, _ int) Scalar { return entries[i] })
}

// FromInts returns the matrix with the given rows.
func (f Semifield) FromInts(rows [][]int) (Matrix, error) {
	return fromRows(f, rows, func(n int) (Scalar, error) { return f.fraction(int64(n), 1) })
}

// FromFloats returns the matrix with the given rows, each entry read as
// [Semifield.Float] does.
func (f Semifield) FromFloats(rows [][]float64) (Matrix, error) { return fromRows(f, rows, f.Float) }

// FromRats returns the matrix with the given rows, in which nil is 𝟘.
func (f Semifield) FromRats(rows [][]*big.Rat) (Matrix, error) { return fromRows(f, rows, f.Rat) }

// FromStrings returns the matrix with the given rows, each entry read as
// [Semifield.ParseScalar] does.
func (f Semifield) FromStrings(rows [][]string) (Matrix, error) {
	return fromRows(f, rows, f.ParseScalar)
}

// FromScalars returns the matrix with the given rows.
func (f Semifield) FromScalars(rows [][]Scalar) (Matrix, error) {
	return fromRows(f, rows, func(x Scalar) (Scalar, error) { return x, nil })
}

func fromRows[T any](f Semifield, rows [][]T, convert func(T) (Scalar, error)) (_ Matrix, err error) {
	defer catch(&err)
	if len(rows) == 0 {
		return Matrix{}, errorf("the matrix is empty: it has no rows")
	}
	cols := len(rows[0])
	for i, row := range rows {
		if len(row) != cols {
			return Matrix{}, &EntryError{i, min(len(row), cols),
				fmt.Errorf("the rows are ragged: this one has %s, and row 1 has %d", wording.Count(len(row), "entry", "entries"), cols)}
		}
	}
	return f.Build(len(rows), cols, func(i, j int) Scalar {
		x, err := convert(rows[i][j])
		if err != nil {
			unwind.With(&EntryError{i, j, err})
		}
		return x
	}), nil
}
