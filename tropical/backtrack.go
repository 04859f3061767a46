package tropical

import (
	"fmt"
	"slices"
	"unsafe"

	"github.com/tropkernel/tropkernel/internal/base/memory"
	"github.com/tropkernel/tropkernel/internal/base/wording"
)

// A Choice is a node of the backtracking tree of Algorithm 5.1: it fixes the
// entry of B̂ in row Row and column Col. One of Next, Candidate and Cycle tells
// what came of it.
type Choice struct {
	Row, Col int
	Cuts     []Cut // what the criteria then removed from later rows

	Next      []Choice // the choices for the next row
	Candidate int      // in the last row, the index of the G that it completes; otherwise −1
	Cycle     Cycle    // under [Closure] pruning, the cycle above 𝟙 that ended the branch
}

// A Cut is one use of a criterion. Fixing b_pq says that x_q ≥ r_j x_j for every
// j, where r_j = b_pq⁻¹(a_pj ⊕ b_pj), so in a later row i the term b_iq x_q is at
// least b_iq r_j x_j.
type Cut struct {
	// Criterion is 1 if b_iq r_j ≥ a_ij for every j, so that row i holds through
	// column q alone. It is 2 if b_iq r_j ≥ b_ij for each j in Removed.
	Criterion int
	Row       int    // i
	Removed   []int  // the columns j whose b_ij leave B (criterion 1) or stop being choices (criterion 2)
	Bounds    Matrix // one row: b_iq r_j for each j
}

// A path is the state of the rows on one branch of the tree. Its slices are
// indexed like tree.rows.
type path struct {
	columns []int  // the entry that G keeps in each row fixed so far
	alone   []bool // criterion 1 removed the row's other entries from B
}

// A tree enumerates the G's of a refined inequality.
type tree struct {
	Refinement
	cfg           *config
	rows, blocked []int
	keepNodes     bool
	budget        memory.Budget // charged by estimate
	entryBytes    int64

	path
	open    [][]bool // the entries of each row that are still choices
	leaves  int
	nodes   int64
	visit   func(path) bool
	stopped bool
}

// defaultTreeMemory is far more than any derivation that a person could read.
const defaultTreeMemory = 1 << 30

func newTree(r Refinement, cfg *config) *tree {
	t := &tree{Refinement: r, cfg: cfg, budget: memory.Budget{Bytes: cfg.memoryLimit, Ceiling: defaultTreeMemory}, entryBytes: 8}
	if s, ok := r.Sum.store.(*scalars); ok {
		for _, x := range s.entries {
			t.entryBytes = max(t.entryBytes, int64(unsafe.Sizeof(x))+2*int64(len(x.wide)))
		}
	}
	t.rows, t.blocked = r.classifyRows()
	t.path = path{make([]int, len(t.rows)), make([]bool, len(t.rows))}
	for _, i := range t.rows {
		open := make([]bool, r.B.cols)
		for j := range open {
			open[j] = !r.B.at(i, j).IsZero()
		}
		t.open = append(t.open, open)
	}
	return t
}

// hold accounts for memory, or with a negative number gives it back.
func (t *tree) hold(bytes int64) {
	if !t.budget.Take(bytes) {
		failf("%w", &wording.Advice{
			Fact: fmt.Sprintf("the derivation would need more than its memory limit of %s, with %d G's found so far: ",
				wording.Bytes(t.budget.Limit()), t.leaves),
			InGo:      "Solve finds the same solutions without keeping them, and WithMemoryLimit raises the limit",
			InCommand: `"tropkernel solve" finds the same solutions without keeping them, and --memory raises the limit`,
		})
	}
}

// matrixBytes estimates the size of so many entries that are like those of Â ⊕ B̂.
func (t *tree) matrixBytes(entries int) int64 {
	const header = int64(unsafe.Sizeof(Matrix{}) + unsafe.Sizeof(packed{}))
	return header + t.entryBytes*int64(entries)
}

// walk calls visit at each complete G until it returns false, and returns the
// choices for the first row if the tree keeps its nodes.
func (t *tree) walk(visit func(path) bool) []Choice {
	t.visit = visit
	switch {
	case len(t.blocked) > 0:
		return nil
	case len(t.rows) == 0:
		t.reachLeaf()
		return nil
	}
	return t.descend(0, t.firstClosure())
}

// firstClosure returns the Kleene star of no rows, if the pruning uses one.
func (t *tree) firstClosure() Matrix {
	if t.cfg.pruning != Closure {
		return Matrix{}
	}
	return t.B.field.Identity(t.B.cols)
}

func (t *tree) reachLeaf() (index int) {
	t.stopped = !t.visit(path{slices.Clone(t.columns), slices.Clone(t.alone)})
	t.leaves++
	return t.leaves - 1
}

// descend tries each choice for row k. Under Closure pruning, closure is the
// Kleene star of the rows before k.
func (t *tree) descend(k int, closure Matrix) (choices []Choice) {
	for q, open := range t.open[k] {
		if !open || t.stopped {
			continue
		}
		t.cfg.poll()
		t.nodes++
		t.columns[k] = q
		choice := t.choose(k, closure)
		if t.keepNodes {
			t.hold(int64(unsafe.Sizeof(choice)) + int64(len(choice.Cuts))*t.matrixBytes(2*t.B.cols))
			choices = append(choices, choice)
		}
	}
	return choices
}

// choose explores all that lies below the entry that row k has just been given.
func (t *tree) choose(k int, closure Matrix) Choice {
	f := t.fix(k, closure)
	switch {
	case f.abandoned:
	case k == len(t.rows)-1:
		f.Candidate = t.reachLeaf()
	default:
		f.Next = t.descend(k+1, f.closure)
	}
	t.release(f)
	return f.Choice
}

// A fixing is what follows at once from the choice in one row.
type fixing struct {
	Choice
	abandoned bool   // Closure pruning ends the branch here
	closure   Matrix // under Closure pruning, the Kleene star of the rows up to this one
	edits     []edit
}

// fix narrows the later rows, given the entry that row k keeps. It is the one
// step of Algorithm 5.1, for Explain and for a Worksheet; release takes it back.
func (t *tree) fix(k int, closure Matrix) fixing {
	q, ratios := t.columns[k], t.ratios(k)
	f := fixing{Choice: Choice{Row: t.rows[k], Col: q, Candidate: -1}}
	if t.cfg.pruning == Closure {
		reach := closure.field.fromEntries(1, len(ratios), ratios).mul(closure, t.cfg)
		if f.abandoned = !reach.at(0, q).IsOne(); f.abandoned {
			if t.keepNodes {
				f.Cycle, _ = t.partialH(k).cycleAboveOne(t.cfg)
			}
			return f
		}
		t.hold(t.matrixBytes(closure.rows * closure.cols))
		f.closure = closure.Add(closure.Col(q).mul(reach, t.cfg))
	}
	for later := k + 1; later < len(t.rows) && t.cfg.pruning != NoPruning; later++ {
		if e, changed := t.applyCriteria(later, q, ratios); changed {
			f.edits = append(f.edits, e)
			if t.keepNodes {
				f.Cuts = append(f.Cuts, t.describe(e, q, ratios))
			}
		}
	}
	return f
}

func (t *tree) release(f fixing) {
	for _, e := range f.edits {
		t.undo(e)
	}
	if f.closure.given() {
		t.hold(-t.matrixBytes(f.closure.rows * f.closure.cols))
	}
}

// sumEntry returns a_ij ⊕ b_ij for the kth row, once it is fixed, on a branch.
func (t *tree) sumEntry(p path, k, j int) Scalar {
	if p.alone[k] && j != p.columns[k] {
		return t.A.at(t.rows[k], j)
	}
	return t.Sum.at(t.rows[k], j)
}

// ratios returns the r_j of a fixed row.
func (t *tree) ratios(k int) []Scalar {
	inverse := t.B.at(t.rows[k], t.columns[k]).Inv()
	ratios := make([]Scalar, t.B.cols)
	for j := range ratios {
		ratios[j] = inverse.Mul(t.sumEntry(t.path, k, j))
	}
	return ratios
}

// partialH returns the H of the rows up to and including the kth.
func (t *tree) partialH(last int) Matrix {
	f, n := t.B.field, t.B.cols
	entries := filled(n, n, f.Zero())
	for k := range last + 1 {
		relaxScalars(entries[t.columns[k]*n:], f.One(), t.ratios(k))
	}
	return f.fromEntries(n, n, entries)
}

// An edit is what a criterion did to one row, kept so that it can be undone.
type edit struct {
	criterion, k int
	closed       []int
	madeAlone    bool
}

// applyCriteria narrows the kth row, given that x_q ≥ ratios[j]·x_j. It needs q
// to be still a choice there: two tied entries must not each remove the other.
func (t *tree) applyCriteria(k, q int, ratios []Scalar) (e edit, changed bool) {
	if !t.open[k][q] || t.alone[k] {
		return edit{}, false
	}
	i := t.rows[k]
	weight := t.B.at(i, q)
	e = edit{criterion: 1, k: k}
	for j, r := range ratios {
		if !t.A.at(i, j).Leq(weight.Mul(r)) {
			e.criterion = 2
			break
		}
	}
	for j, open := range t.open[k] {
		if open && j != q && (e.criterion == 1 || t.B.at(i, j).Leq(weight.Mul(ratios[j]))) {
			t.open[k][j] = false
			e.closed = append(e.closed, j)
		}
	}
	// Criterion 1 shows that the row holds through q, not that b_iq x_q is its
	// largest term. The paper leaves the other terms in H, which demands that.
	e.madeAlone = e.criterion == 1 && t.cfg.pruning != AsPrinted && t.B.countInRow(i, 2) > 1
	t.alone[k] = e.madeAlone
	return e, e.madeAlone || len(e.closed) > 0
}

func (t *tree) undo(e edit) {
	for _, j := range e.closed {
		t.open[e.k][j] = true
	}
	if e.madeAlone {
		t.alone[e.k] = false
	}
}

func (t *tree) describe(e edit, q int, ratios []Scalar) Cut {
	i := t.rows[e.k]
	weight := t.B.at(i, q)
	bounds := t.B.field.Build(1, len(ratios), func(_, j int) Scalar { return weight.Mul(ratios[j]) })
	removed := e.closed
	if e.madeAlone {
		// Entries that had only stopped being choices now leave B as well.
		removed = slices.DeleteFunc(upTo(len(ratios)), func(j int) bool { return j == q || t.B.at(i, j).IsZero() })
	}
	return Cut{Criterion: e.criterion, Row: i, Removed: removed, Bounds: bounds.labelled(nil, t.B.colLabels)}
}
