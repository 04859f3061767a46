package tropical

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"github.com/tropkernel/tropkernel/internal/base/unwind"
	"github.com/tropkernel/tropkernel/internal/base/wording"
)

// A Term is an entry of a matrix with its place, counted from 0.
type Term struct {
	Row, Col int
	Value    Scalar
}

// FromTerms returns the matrix that has the given entries, in any order, and 𝟘
// elsewhere. Terms in one place are joined by ⊕.
//
// A matrix that is mostly 𝟘 takes room only for its other entries, so it can be
// far larger than [Semifield.Build] allows: a schedule of 100,000 tasks, say. What
// would have to fill such a matrix in, as [Matrix.Star] does, then fails and says so.
func (f Semifield) FromTerms(rows, cols int, terms []Term) (_ Matrix, err error) {
	defer catch(&err)
	if err := f.checkSign(1); err != nil {
		failf("%w", err)
	}
	if min(rows, cols) < 0 || max(rows, cols) > maxEntries {
		checkSize(rows, cols)
	}
	for _, t := range terms {
		switch {
		case uint(t.Row) >= uint(rows) || uint(t.Col) >= uint(cols):
			failf("a %d×%d matrix has no entry (%d, %d); indices start at 0", rows, cols, t.Row, t.Col)
		case t.Value.field != f:
			unwind.With(f.strangerAt(t.Row, t.Col, t.Value))
		}
	}
	start, order := groupBy(rows, len(terms), func(k int) int { return terms[k].Row })
	p, values := newPattern(rows, len(terms)), f.newCollector(1, len(terms))
	for i := range rows {
		row := order[start[i]:start[i+1]]
		slices.SortFunc(row, func(k, l int32) int { return cmp.Compare(terms[k].Col, terms[l].Col) })
		for len(row) > 0 {
			t := terms[row[0]]
			for row = row[1:]; len(row) > 0 && terms[row[0]].Col == t.Col; row = row[1:] {
				t.Value = t.Value.Add(terms[row[0]].Value)
			}
			if !t.Value.IsZero() {
				p.index = append(p.index, int32(t.Col))
				values.add(t.Value)
			}
		}
		p.endRow()
	}
	return p.matrix(cols, values.matrix(1, len(p.index))), nil
}

// Terms lists the entries other than 𝟘, row after row. For a matrix that is
// mostly 𝟘 that is far quicker than asking for each entry with [Matrix.At].
func (a Matrix) Terms() []Term {
	s := a.sparse()
	terms := room[Term](1, len(s.index))
	for i := range a.rows {
		for k := s.start[i]; k < s.start[i+1]; k++ {
			terms = append(terms, Term{i, int(s.index[k]), s.values.at(0, int(k))})
		}
	}
	return terms
}

// A pattern tells where the entries other than 𝟘 are. Those of row i are in the
// columns index[start[i]:start[i+1]], which increase.
type pattern struct{ start, index []int32 }

func newPattern(rows, entries int) pattern {
	return pattern{append(room[int32](1, rows+1), 0), room[int32](1, entries)}
}

func (p *pattern) endRow() { p.start = append(p.start, int32(len(p.index))) }

func (p *pattern) columns(i int) []int32 { return p.index[p.start[i]:p.start[i+1]] }

// sparse is the store that leaves out 𝟘.
type sparse struct {
	pattern
	values Matrix // one row, in the order of index
}

func (s *sparse) at(i, j int) Scalar {
	if k, found := slices.BinarySearch(s.columns(i), int32(j)); found {
		return s.values.at(0, int(s.start[i])+k)
	}
	return s.values.field.Zero()
}

// staysSparse reports whether so few entries are worth listing.
func staysSparse(rows, cols, entries int) bool {
	places := int64(rows) * int64(cols)
	return places > maxEntries || cols > 1 && places > 1<<14 && places > 8*int64(entries)
}

// matrix puts a row of values in the pattern's places, in the store that suits them.
func (p *pattern) matrix(cols int, values Matrix) Matrix {
	a := Matrix{field: values.field, rows: len(p.start) - 1, cols: cols, store: &sparse{*p, values}}
	if staysSparse(a.rows, cols, len(p.index)) {
		return a
	}
	return a.filled()
}

func (a Matrix) isSparse() bool {
	_, ok := a.store.(*sparse)
	return ok
}

// listed returns the entries that a's store holds: for a sparse one, those other than 𝟘.
func (a Matrix) listed() Matrix {
	if s, ok := a.store.(*sparse); ok {
		return s.values
	}
	return a
}

// sparse returns the entries of a as a sparse store, which may be its own.
func (a Matrix) sparse() *sparse {
	if s, ok := a.store.(*sparse); ok {
		return s
	}
	count := 0
	for i := range a.rows {
		count += a.countInRow(i, a.cols)
	}
	p, values := newPattern(a.rows, count), a.field.newCollector(1, count)
	for i := range a.rows {
		for j, x := range a.inRow(i) {
			p.index = append(p.index, int32(j))
			values.add(x)
		}
		p.endRow()
	}
	return &sparse{p, values.matrix(1, count)}
}

func (a Matrix) isFillable() bool { return int64(a.rows)*int64(a.cols) <= maxEntries }

// requireFillable panics on a sparse matrix that is too large for what needs every entry.
func (a Matrix) requireFillable(what string) {
	if s, ok := a.store.(*sparse); ok && !a.isFillable() {
		failf("%w", &wording.Advice{
			Fact: fmt.Sprintf("%s needs every entry of %s, which is beyond the limit of %d entries; "+
				"only the %d other than 𝟘 are stored. ", what, a.describe(), maxEntries, len(s.index)),
			InGo:      "Terms, Mul, Holds, SolveOne, Minimize, Maximize and MaxCycleMean work at this size",
			InCommand: `"tropkernel solve --one" works at this size`,
		})
	}
}

// filled returns a with every entry stored.
func (a Matrix) filled() Matrix {
	s, ok := a.store.(*sparse)
	if !ok {
		return a
	}
	a.requireFillable("this")
	if p, ok := s.values.store.(*packed); ok {
		a.store = &packed{p.field, a.cols, scatter(s, a.rows, a.cols, p.values, packedZero), p.den, p.bound}
	} else {
		a.store = &scalars{a.cols, scatter(s, a.rows, a.cols, s.values.flat(), a.field.Zero())}
	}
	return a
}

func scatter[T any](s *sparse, rows, cols int, values []T, zero T) []T {
	all := filled(rows, cols, zero)
	for i := range rows {
		for k := s.start[i]; k < s.start[i+1]; k++ {
			all[i*cols+int(s.index[k])] = values[k]
		}
	}
	return all
}

// inRow yields the entries of row i other than 𝟘, with their columns.
func (a Matrix) inRow(i int) iter.Seq2[int, Scalar] {
	return func(yield func(int, Scalar) bool) {
		s, isSparse := a.store.(*sparse)
		first, end := 0, a.cols
		if isSparse {
			first, end = int(s.start[i]), int(s.start[i+1])
		}
		for k := first; k < end; k++ {
			var j int
			var x Scalar
			if isSparse {
				j, x = int(s.index[k]), s.values.at(0, k)
			} else {
				j, x = k, a.at(i, k)
			}
			if !x.IsZero() && !yield(j, x) {
				return
			}
		}
	}
}

// byColumns returns what inRow is for the transpose. It copies only a sparse store.
func (a Matrix) byColumns() func(j int) iter.Seq2[int, Scalar] {
	if a.isSparse() {
		return a.T().inRow
	}
	return func(j int) iter.Seq2[int, Scalar] {
		return func(yield func(int, Scalar) bool) {
			for i := range a.rows {
				if x := a.at(i, j); !x.IsZero() && !yield(i, x) {
					return
				}
			}
		}
	}
}

// groupBy sorts the numbers below count by their keys, keeping their order
// otherwise. Those with the key i are order[start[i]:start[i+1]].
func groupBy(keys, count int, key func(k int) int) (start, order []int32) {
	start, order = allocate[int32](1, keys+2), allocate[int32](1, count)
	for k := range count {
		start[key(k)+2]++
	}
	for i := range keys {
		start[i+2] += start[i+1]
	}
	for k := range count {
		next := &start[key(k)+1]
		order[*next] = int32(k)
		*next++
	}
	return start[:keys+1], order
}
