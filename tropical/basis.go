package tropical

import (
	"hash/maphash"
	"slices"
)

// Spans reports whether every column of B is a combination of the columns of
// A. It decides by residuation, which unlike the formula of Lemma 2 is right
// for vectors with 𝟘 entries too.
func (a Matrix) Spans(b Matrix, opts ...Option) bool {
	a.require("span", b, a.rows == b.rows)
	test, generators := newColumnSet(a.Join(b), configure(opts)).newTest(), upTo(a.cols)
	for j := range b.cols {
		if !test.depends(a.cols+j, generators) {
			return false
		}
	}
	return true
}

// Basis returns the columns of A that are not combinations of the others, in
// their order, and of collinear ones the first. They span what A does, and no
// fewer vectors can.
func (a Matrix) Basis(opts ...Option) Matrix { return a.Cols(a.basisColumns(configure(opts))...) }

func (a Matrix) basisColumns(cfg *config) []int {
	return newColumnSet(a, cfg).extend(nil, a.distinctColumns(cfg))
}

// Canonical returns A with each column scaled so that its last entry other than
// 𝟘 is 𝟙, and the columns sorted, comparing from the last entry to the first.
// Two matrices span the same cone exactly when their bases have equal
// canonical forms.
func (a Matrix) Canonical(opts ...Option) Matrix { return a.canonical(configure(opts)) }

func (a Matrix) canonical(cfg *config) Matrix {
	a.requireFillable("a canonical form")
	columns := make([][]Scalar, a.cols)
	for j := range columns {
		cfg.poll()
		columns[j] = a.scaledColumn(j)
	}
	slices.SortFunc(columns, func(x, y []Scalar) int {
		cfg.poll()
		order := 0
		for i := len(x) - 1; i >= 0 && order == 0; i-- {
			order = x[i].Cmp(y[i])
		}
		return order
	})
	return a.field.fromColumns(a.rows, columns).labelled(a.rowLabels, nil)
}

// scaledColumn returns column j, scaled so that its last entry other than 𝟘 is 𝟙.
func (a Matrix) scaledColumn(j int) []Scalar {
	column, factor := make([]Scalar, a.rows), a.field.Zero()
	for i := a.rows - 1; i >= 0; i-- {
		x := a.at(i, j)
		if factor.IsZero() && !x.IsZero() {
			factor = x.Inv()
		}
		column[i] = x.Mul(factor)
	}
	return column
}

// distinctColumns lists the columns that are not collinear with an earlier one.
func (a Matrix) distinctColumns(cfg *config) []int {
	a = a.filled()
	hashes, seed := allocate[uint64](1, a.cols), maphash.MakeSeed()
	cfg.eachRow(a.cols, 128*a.rows, func(j int) {
		for _, x := range a.scaledColumn(j) {
			hashes[j] = 31*hashes[j] + maphash.Comparable(seed, x)
		}
	})
	var distinct []int
	seen := map[uint64][]int{}
	for j, key := range hashes {
		cfg.poll()
		collinear := func(k int) bool { return slices.Equal(a.scaledColumn(j), a.scaledColumn(k)) }
		if !slices.ContainsFunc(seen[key], collinear) {
			seen[key] = append(seen[key], j)
			distinct = append(distinct, j)
		}
	}
	return distinct
}

func upTo(n int) []int {
	indices := make([]int, n)
	for i := range indices {
		indices[i] = i
	}
	return indices
}
