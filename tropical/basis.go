package tropical

import (
	"cmp"
	"hash/maphash"
	"slices"
)

// Spans reports whether every column of B is a combination of the columns of
// A. It decides by residuation, which unlike the formula of Lemma 2 is right
// for vectors with 𝟘 entries too.
func (a Matrix) Spans(b Matrix, opts ...Option) bool {
	a.require("span", b, a.rows == b.rows)
	set := newColumnSet(a.Join(b), configure(opts))
	generators := upTo(a.cols)
	for j := range b.cols {
		if !set.depends(a.cols+j, generators) {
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

// extend returns a basis of the span of some independent columns and some more.
func (set *columnSet) extend(independent, more []int) []int {
	kept := slices.Clone(independent)
	for _, j := range more {
		if !set.depends(j, kept) {
			kept = append(kept, j)
		}
	}
	added := slices.Clone(kept[len(independent):])
	// A later column can make an earlier one redundant. One that was independent
	// needs a new test only if an added column can have a part in it.
	for k := len(kept) - 1; k >= 0; k-- {
		touches := func(later int) bool { return set.mayTouch(later, kept[k]) }
		if (k >= len(independent) || slices.ContainsFunc(added, touches)) && set.depends(kept[k], kept) {
			kept = slices.Delete(kept, k, k+1)
		}
	}
	return kept
}

// Canonical returns A with each column scaled so that its last entry other than
// 𝟘 is 𝟙, and the columns sorted, comparing from the last entry to the first.
// Two matrices span the same cone exactly when their bases have equal
// canonical forms.
func (a Matrix) Canonical(opts ...Option) Matrix { return a.canonical(configure(opts)) }

func (a Matrix) canonical(cfg *config) Matrix {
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
	var distinct []int
	var hash maphash.Hash
	seen := map[uint64][]int{}
	for j := range a.cols {
		cfg.poll()
		column := a.scaledColumn(j)
		hash.Reset()
		for _, x := range column {
			maphash.WriteComparable(&hash, x)
		}
		key := hash.Sum64()
		if !slices.ContainsFunc(seen[key], func(k int) bool { return slices.Equal(column, a.scaledColumn(k)) }) {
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

// A columnSet tests columns of one matrix for dependence on others.
type columnSet struct {
	cfg      *config
	supports [][]int  // of each column: the rows where it is not 𝟘
	masks    []uint64 // the supports folded into a word, to reject most pairs at once
	covered  []bool

	// touching returns the rows where the greatest multiple of column k that
	// stays below column j meets it; none if that multiple is 𝟘.
	touching func(k, j int) []int
}

func newColumnSet(a Matrix, cfg *config) *columnSet {
	set := &columnSet{cfg: cfg, supports: make([][]int, a.cols), masks: make([]uint64, a.cols), covered: make([]bool, a.rows)}
	for j := range a.cols {
		cfg.poll()
		for i := range a.rows {
			if !a.at(i, j).IsZero() {
				set.supports[j] = append(set.supports[j], i)
				set.masks[j] |= 1 << (i % 64)
			}
		}
	}
	transposed, rows := a.T(), make([]int, 0, a.rows)
	if p := pack(transposed); p != nil {
		set.touching = func(k, j int) []int {
			x, y := p[0].row(k), p[0].row(j)
			return leastRatios(rows, set.supports[k], cmp.Compare[int64], func(i int) (int64, bool) {
				return y[i] - x[i], y[i] != packedZero
			})
		}
		return set
	}
	columns := transposed.rowEntries()
	set.touching = func(k, j int) []int {
		x, y := columns[k], columns[j]
		return leastRatios(rows, set.supports[k], Scalar.Cmp, func(i int) (Scalar, bool) {
			return y[i].Div(x[i]), !y[i].IsZero()
		})
	}
	return set
}

// leastRatios collects in rows the members of support with the least ratio, or
// returns nil if some ratio is 𝟘.
func leastRatios[T any](rows, support []int, compare func(T, T) int, ratio func(i int) (r T, nonzero bool)) []int {
	var least T
	for _, i := range support {
		r, nonzero := ratio(i)
		if !nonzero {
			return nil
		}
		if len(rows) == 0 {
			least = r
		}
		switch order := compare(r, least); {
		case order < 0:
			least, rows = r, append(rows[:0], i)
		case order == 0:
			rows = append(rows, i)
		}
	}
	return rows
}

// mayTouch is false only if column k has an entry where column j has 𝟘.
func (set *columnSet) mayTouch(k, j int) bool { return set.masks[k]&^set.masks[j] == 0 }

// depends reports whether column j is a combination of the listed columns, itself aside.
func (set *columnSet) depends(j int, others []int) bool {
	clear(set.covered)
	missing := len(set.supports[j])
	for _, k := range others {
		if missing == 0 {
			break
		}
		if k == j || !set.mayTouch(k, j) {
			continue
		}
		set.cfg.poll()
		for _, i := range set.touching(k, j) {
			if !set.covered[i] {
				set.covered[i] = true
				missing--
			}
		}
	}
	return missing == 0
}
