package tropical

import (
	"slices"

	"github.com/tropkernel/tropkernel/tropical/internal/arith/dense"
)

// A columnSet tests columns of one matrix for dependence on others. The greatest
// multiple of x that stays below y meets it in the rows with the greatest xᵢyᵢ⁻¹,
// and y depends on a set of columns if their multiples meet it in every row.
type columnSet struct {
	cfg      *config
	a        Matrix
	words    int
	supports []uint64 // of each column, in so many words: the rows where it is not 𝟘

	filter  *estimator
	columns dense.Matrix[float64] // upper bounds for the transpose
	coarse  bool
}

func newColumnSet(a Matrix, cfg *config) *columnSet {
	a.requireFillable("a test of dependence")
	a = a.filled()
	set := &columnSet{cfg: cfg, a: a, words: (a.rows + 63) / 64, filter: newEstimator(a), coarse: isCoarse(a)}
	bounds := allocateMatrix[float64](a.rows, a.cols)
	set.filter.fillAbove(bounds, a, cfg)
	set.columns, set.supports = transposedBounds(bounds), allocate[uint64](a.cols, set.words)
	for j := range a.cols {
		for i, above := range set.columns.Row(j) {
			if above >= anyTerm {
				set.support(j)[i/64] |= 1 << (i % 64)
			}
		}
	}
	return set
}

func (set *columnSet) support(j int) []uint64 { return set.supports[j*set.words:][:set.words] }

// extend returns a basis of the span of some independent columns and some more.
func (set *columnSet) extend(independent, more []int) []int {
	// Within a batch the tests can run at once. The first batches are small, so
	// that a few generators soon dispose of many columns.
	kept, test := slices.Clone(independent), set.newTest()
	for len(more) > 0 {
		first, size := len(kept), min(len(more), 1+len(kept)/8)
		for _, j := range set.independent(more[:size], kept) {
			if !test.depends(j, kept[first:]) {
				kept = append(kept, j)
			}
		}
		more = more[size:]
	}
	// A later column can make an earlier one redundant, but only if it can have a
	// part in it. No two are collinear now, so the redundant ones can all go together.
	added := kept[len(independent):]
	doubtful := slices.DeleteFunc(slices.Clone(independent), func(j int) bool {
		own := set.support(j)
		return !slices.ContainsFunc(added, func(k int) bool { return mayHelp(set.support(k), own, own) })
	})
	redundant := map[int]bool{}
	for _, j := range append(doubtful, added...) {
		redundant[j] = true
	}
	for _, j := range set.independent(append(doubtful, added...), kept) {
		redundant[j] = false
	}
	return slices.DeleteFunc(kept, func(j int) bool { return redundant[j] })
}

// independent returns those of the columns that do not depend on the others listed.
func (set *columnSet) independent(columns, others []int) []int {
	const batch = 16
	kept := slices.Clone(columns)
	steps := int64(len(columns)) * int64(len(others)) * int64(32+set.a.rows)
	set.cfg.each((len(kept)+batch-1)/batch, steps, func(task int) {
		test := set.newTest()
		for k := task * batch; k < min(task*batch+batch, len(kept)); k++ {
			if test.depends(kept[k], others) {
				kept[k] = -1
			}
		}
	})
	return slices.DeleteFunc(kept, func(j int) bool { return j < 0 })
}

// A dependenceTest is the scratch space of one thread.
type dependenceTest struct {
	*columnSet
	inverse []float64 // upper bounds for the inverses of the column under test
	missing []uint64  // its rows that no multiple has met yet
	rows    []int
}

func (set *columnSet) newTest() *dependenceTest {
	inverse := paddedBounds(1, set.a.rows).Values
	return &dependenceTest{columnSet: set, inverse: inverse, missing: make([]uint64, set.words)}
}

// depends reports whether column j is a combination of the listed columns, itself aside.
func (t *dependenceTest) depends(j int, others []int) bool {
	own, count := t.support(j), 0
	copy(t.missing, own)
	for i, above := range t.columns.Row(j) {
		if t.inverse[i] = above; above >= anyTerm {
			t.inverse[i] = -t.filter.below(above)
			count++
		}
	}
	for _, k := range others {
		if count == 0 {
			break
		}
		if k == j || !mayHelp(t.support(k), own, t.missing) {
			continue
		}
		for _, i := range t.touching(k, j) {
			count -= int(t.missing[i/64] >> (i % 64) & 1)
			t.missing[i/64] &^= 1 << (i % 64)
		}
	}
	return count == 0
}

// mayHelp reports whether a support lies within own, and has a row that is still missing.
func mayHelp(support, own, missing []uint64) bool {
	var useful uint64
	for w, rows := range support {
		if rows&^own[w] != 0 {
			return false
		}
		useful |= rows & missing[w]
	}
	return useful != 0
}

// touching returns the rows where the greatest multiple of column k that stays below column j meets it.
func (t *dependenceTest) touching(k, j int) []int {
	t.cfg.poll()
	t.rows = t.filter.contenders(t.rows, paddedRow(t.columns, k), t.inverse, anyTerm, false)
	if t.coarse || len(t.rows) == 1 {
		return t.rows
	}
	greatest, rows := t.a.field.Zero(), t.rows[:0]
	for _, i := range t.rows {
		switch ratio := t.a.at(i, k).Div(t.a.at(i, j)); ratio.Cmp(greatest) {
		case 1:
			greatest, rows = ratio, append(rows[:0], i)
		case 0:
			rows = append(rows, i)
		}
	}
	return rows
}
