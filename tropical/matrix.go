package tropical

import (
	"fmt"
	"slices"
)

// A Matrix is an immutable matrix over a semifield. It may have no rows or no
// columns, and the zero value is the 0×0 matrix of max-plus. Compare matrices
// with [Matrix.Equal].
//
// Rows and columns may have labels. They follow the entries through every
// operation, appear in displays, and never affect a result.
type Matrix struct {
	field      Semifield
	rows, cols int
	store      store // nil only in the zero value

	rowLabels, colLabels []string // nil, or one for each; shared, so never changed
}

// Semifield returns the semifield of the entries.
func (a Matrix) Semifield() Semifield { return a.field }

// Dims returns the numbers of rows and columns.
func (a Matrix) Dims() (rows, cols int) { return a.rows, a.cols }

// At returns the entry in row i and column j, both counted from 0.
func (a Matrix) At(i, j int) Scalar {
	if uint(i) >= uint(a.rows) || uint(j) >= uint(a.cols) {
		failf("%s has no entry (%d, %d); indices start at 0", a.describe(), i, j)
	}
	return a.store.at(i, j)
}

func (a Matrix) at(i, j int) Scalar { return a.store.at(i, j) }

func (a Matrix) describe() string { return fmt.Sprintf("a %d×%d %v matrix", a.rows, a.cols, a.field) }

// With returns a copy of a that has x in row i and column j.
func (a Matrix) With(i, j int, x Scalar) Matrix {
	a.At(i, j)
	if a.isSparse() {
		others := slices.DeleteFunc(a.Terms(), func(t Term) bool { return t.Row == i && t.Col == j })
		return a.withTerms(append(others, Term{i, j, x}))
	}
	return a.mapEntries(func(r, c int) Scalar {
		if r == i && c == j {
			return x
		}
		return a.at(r, c)
	})
}

// mapEntries returns a matrix with a's shape and labels.
func (a Matrix) mapEntries(entry func(i, j int) Scalar) Matrix {
	a.requireFillable("this")
	return a.field.Build(a.rows, a.cols, entry).labelled(a.rowLabels, a.colLabels)
}

// entries returns a fresh copy of the entries, row after row.
func (a Matrix) entries() []Scalar {
	a.requireFillable("this")
	all := room[Scalar](a.rows, a.cols)
	for i := range a.rows {
		for j := range a.cols {
			all = append(all, a.at(i, j))
		}
	}
	return all
}

// rowEntries returns a fresh copy of each row.
func (a Matrix) rowEntries() [][]Scalar {
	all, rows := a.entries(), make([][]Scalar, a.rows)
	for i := range rows {
		rows[i] = all[i*a.cols : (i+1)*a.cols : (i+1)*a.cols]
	}
	return rows
}

// Labels returns the labels of the rows and of the columns, nil where there are none.
func (a Matrix) Labels() (rows, cols []string) {
	return slices.Clone(a.rowLabels), slices.Clone(a.colLabels)
}

// WithLabels returns a with the given labels, or none where the list is nil.
// The column labels of a system's A name its unknowns.
func (a Matrix) WithLabels(rows, cols []string) Matrix {
	if len(rows) != 0 && len(rows) != a.rows || len(cols) != 0 && len(cols) != a.cols {
		failf("cannot give %s %d row labels and %d column labels", a.describe(), len(rows), len(cols))
	}
	return a.labelled(append([]string(nil), rows...), append([]string(nil), cols...))
}

func (a Matrix) labelled(rows, cols []string) Matrix {
	a.rowLabels, a.colLabels = rows, cols
	return a
}

func eitherLabels(first, second []string) []string {
	if first != nil {
		return first
	}
	return second
}

// Row returns row i, as a matrix of one row.
func (a Matrix) Row(i int) Matrix { return a.Rows(i) }

// Col returns column j, as a vector.
func (a Matrix) Col(j int) Matrix { return a.Cols(j) }

// Rows returns the matrix of the listed rows, in that order.
func (a Matrix) Rows(indices ...int) Matrix {
	labels := a.pickLabels("row", indices, a.rows, a.rowLabels)
	if s, ok := a.store.(*sparse); ok {
		return s.pickRows(indices, a.cols).labelled(labels, a.colLabels)
	}
	if p, ok := a.store.(*packed); ok {
		values := room[int64](len(indices), a.cols)
		for _, i := range indices {
			values = append(values, p.row(i)...)
		}
		return a.field.fromPacked(len(indices), a.cols, values, p.den).labelled(labels, a.colLabels)
	}
	return a.field.Build(len(indices), a.cols, func(i, j int) Scalar { return a.at(indices[i], j) }).
		labelled(labels, a.colLabels)
}

// Cols returns the matrix of the listed columns, in that order.
func (a Matrix) Cols(indices ...int) Matrix {
	labels := a.pickLabels("column", indices, a.cols, a.colLabels)
	if a.isSparse() {
		return a.T().Rows(indices...).T()
	}
	return pickColumns(a, indices).labelled(a.rowLabels, labels)
}

func (a Matrix) pickLabels(kind string, indices []int, count int, labels []string) (picked []string) {
	for _, k := range indices {
		if k < 0 || k >= count {
			failf("%s has no %s %d; indices start at 0", a.describe(), kind, k)
		}
		if labels != nil {
			picked = append(picked, labels[k])
		}
	}
	return picked
}

// Join returns the columns of a followed by those of b. A 0×0 matrix joins with
// anything, so a loop can collect columns in a variable declared as var S Matrix.
func (a Matrix) Join(b Matrix) Matrix {
	if other, ok := besideEmpty(a, b); ok {
		return other
	}
	a.require("join", b, a.rows == b.rows)
	rows, cols := eitherLabels(a.rowLabels, b.rowLabels), concatLabels(a.colLabels, b.colLabels, a.cols+b.cols)
	if a.isSparse() || b.isSparse() {
		return a.joinSparse(b).labelled(rows, cols)
	}
	return a.interleave(b, a.rows, a.rows, a.cols+b.cols).labelled(rows, cols)
}

// Stack returns the rows of a followed by those of b. A 0×0 matrix stacks with anything.
func (a Matrix) Stack(b Matrix) Matrix {
	if other, ok := besideEmpty(a, b); ok {
		return other
	}
	a.require("stack", b, a.cols == b.cols)
	rows, cols := concatLabels(a.rowLabels, b.rowLabels, a.rows+b.rows), eitherLabels(a.colLabels, b.colLabels)
	if a.isSparse() || b.isSparse() {
		return a.stackSparse(b).labelled(rows, cols)
	}
	return a.interleave(b, 1, a.rows+b.rows, a.cols).labelled(rows, cols)
}

// besideEmpty returns the other operand, if one is 0×0.
func besideEmpty(a, b Matrix) (other Matrix, ok bool) {
	if b.rows == 0 && b.cols == 0 {
		return a, true
	}
	return b, a.rows == 0 && a.cols == 0
}

// interleave cuts the entries of a and of b into so many equal pieces, and
// fills a matrix with a piece of each in turn.
func (a Matrix) interleave(b Matrix, pieces, rows, cols int) Matrix {
	if p := pack(a, b); p != nil {
		values := alternate(room[int64](rows, cols), p[0].values, p[1].values, pieces)
		return a.field.fromPacked(rows, cols, values, p[0].den)
	}
	return a.field.fromEntries(rows, cols, alternate(room[Scalar](rows, cols), a.flat(), b.flat(), pieces))
}

func alternate[T any](result, first, second []T, pieces int) []T {
	for k := range pieces {
		for _, source := range [][]T{first, second} {
			size := len(source) / pieces
			result = append(result, source[k*size:(k+1)*size]...)
		}
	}
	return result
}

func concatLabels(first, second []string, count int) []string {
	if len(first)+len(second) != count {
		return nil
	}
	return slices.Concat(first, second)
}

// require panics unless a and b share a semifield and their shapes fit.
func (a Matrix) require(op string, b Matrix, shapesFit bool) {
	if a.field != b.field {
		failf("cannot %s %s and %s: their semifields differ", op, a.describe(), b.describe())
	}
	if !shapesFit {
		failf("cannot %s %s and %s: their shapes do not fit", op, a.describe(), b.describe())
	}
}

func (a Matrix) requireSquare(what string) {
	if a.rows != a.cols {
		failf("%s needs a square matrix, not %s", what, a.describe())
	}
}

func (a Matrix) sameShape(b Matrix) bool { return a.rows == b.rows && a.cols == b.cols }

func (a Matrix) all(holds func(i, j int) bool) bool {
	a.requireFillable("this")
	for i := range a.rows {
		for j := range a.cols {
			if !holds(i, j) {
				return false
			}
		}
	}
	return true
}

// Equal reports whether a and b have the same semifield, shape and entries.
func (a Matrix) Equal(b Matrix) bool {
	if a.field != b.field || !a.sameShape(b) {
		return false
	}
	if a.isSparse() || b.isSparse() {
		return a.Leq(b) && b.Leq(a)
	}
	if x, y, ok := packedAlike(a, b); ok {
		return slices.Equal(x.values, y.values)
	}
	return a.all(func(i, j int) bool { return a.at(i, j) == b.at(i, j) })
}

// packedAlike returns the stores of a and b, if they are packed over one denominator.
func packedAlike(a, b Matrix) (x, y *packed, ok bool) {
	x, _ = a.store.(*packed)
	y, _ = b.store.(*packed)
	return x, y, x != nil && y != nil && x.den == y.den
}

// Leq reports whether A ≤ B in every entry, in the semifield's order.
func (a Matrix) Leq(b Matrix) bool {
	a.require("compare", b, a.sameShape(b))
	if x, y, ok := packedAlike(a, b); ok {
		return slices.EqualFunc(x.values, y.values, func(v, w int64) bool { return v <= w })
	}
	for i := range a.rows {
		for j, x := range a.inRow(i) {
			if !x.Leq(b.at(i, j)) {
				return false
			}
		}
	}
	return true
}

// IsZero reports whether every entry is 𝟘.
func (a Matrix) IsZero() bool { return a.everyRow(1, 0) }

// IsRegular reports whether no entry is 𝟘.
func (a Matrix) IsRegular() bool { return a.everyRow(a.cols, a.cols) }

// IsRowRegular reports whether every row has an entry other than 𝟘.
func (a Matrix) IsRowRegular() bool { return a.everyRow(1, 1) }

// IsRowMonomial reports whether a is strictly row-monomial: every row has
// exactly one entry other than 𝟘.
func (a Matrix) IsRowMonomial() bool { return a.everyRow(2, 1) }

// everyRow reports whether countInRow gives want for each row.
func (a Matrix) everyRow(most, want int) bool {
	for i := range a.rows {
		if a.countInRow(i, most) != want {
			return false
		}
	}
	return true
}

// countInRow counts the entries of row i other than 𝟘, up to most.
func (a Matrix) countInRow(i, most int) int {
	if s, ok := a.store.(*sparse); ok {
		return min(len(s.columns(i)), most)
	}
	count := 0
	for j := 0; j < a.cols && count < most; j++ {
		if !a.at(i, j).IsZero() {
			count++
		}
	}
	return count
}
