package weight

import (
	"slices"

	"github.com/tropkernel/tropkernel/tropical/internal/arith/dense"
)

// A Layout tells where a list of entries lies in a matrix. Those of row i are
// numbered from Start[i] up to Start[i+1], and Index has their columns, which
// increase along a row. If Start is nil the list has every entry, row after row.
type Layout struct {
	Rows, Cols   int
	Start, Index []int32
}

// rows holds the entries of a matrix that are not 𝟘. If that is all of them,
// Start is nil and Index has the columns of one row.
type rows[W int64 | float64] struct {
	Layout
	weight []W
}

// newRows keeps the entries other than zero, of which a list with a Start has
// none. Where it can, it shares the list.
func newRows[W int64 | float64](l Layout, entries []W, zero W) rows[W] {
	if l.Start != nil {
		return rows[W]{l, entries}
	}
	size := 0
	for _, w := range entries {
		if w != zero {
			size++
		}
	}
	if size == len(entries) {
		l.Index = count(l.Cols)
		return rows[W]{l, entries}
	}
	index, weight, kept := make([]int32, size+1), make([]W, size+1), int32(0)
	l.Start, l.Index = make([]int32, l.Rows+1), index[:size]
	for i := range l.Rows {
		for j, w := range entries[i*l.Cols:][:l.Cols] {
			index[kept], weight[kept] = int32(j), w
			if w != zero {
				kept++
			}
		}
		l.Start[i+1] = kept
	}
	return rows[W]{l, weight[:size]}
}

func count(n int) []int32 {
	s := make([]int32, n)
	for i := range s {
		s[i] = int32(i)
	}
	return s
}

// Dims implements [Matrix].
func (r *rows[W]) Dims() (m, n int) { return r.Rows, r.Cols }

// Size implements [Matrix].
func (r *rows[W]) Size() int { return len(r.weight) }

// Support implements [Matrix].
func (r *rows[W]) Support(i int) []int32 {
	index, _ := r.entries(i)
	return index
}

func (r *rows[W]) entries(i int) (index []int32, weight []W) {
	if r.Start == nil {
		return r.Index, r.weight[i*r.Cols:][:r.Cols]
	}
	first, end := r.Start[i], r.Start[i+1]
	return r.Index[first:end], r.weight[first:end]
}

func (r *rows[W]) at(i, j int) W {
	index, weight := r.entries(i)
	if len(index) < r.Cols {
		j, _ = slices.BinarySearch(index, int32(j))
	}
	return weight[j]
}

func (r *rows[W]) transpose() rows[W] {
	m, n := r.Dims()
	t := rows[W]{Layout{Rows: n, Cols: m}, make([]W, len(r.weight))}
	if r.Start == nil {
		t.Index = count(m)
		dense.Transpose(t.weight, m, r.weight, n, m, n)
		return t
	}
	// next[j+1] is where the next entry of column j goes, and ends as the start of column j+1.
	next := make([]int32, n+2)
	for _, j := range r.Index {
		next[j+2]++
	}
	for j := range n {
		next[j+2] += next[j+1]
	}
	t.Start, t.Index = next[:n+1], make([]int32, len(r.Index))
	for i := range m {
		index, weight := r.entries(i)
		for k, j := range index {
			at := next[j+1]
			t.Index[at], t.weight[at], next[j+1] = int32(i), weight[k], at+1
		}
	}
	return t
}
