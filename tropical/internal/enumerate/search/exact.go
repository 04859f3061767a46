package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/cone"
	"github.com/tropkernel/tropkernel/tropical/internal/parallel"
)

// OnEstimates prepares s for the exact arithmetic of its group, which is slow, and
// so is asked only about comparisons that an estimate cannot settle. estimates
// lies as s.Entries does. It must be within 1 of some map that keeps the order
// and turns ⊗ into +, and no larger than 2⁴⁰. A worker must call OnEstimates.
func OnEstimates[E any](c *parallel.Control, s *cone.System[E], estimates []int64) *Problem[E] {
	p := newProblem(c, s)
	if !tiesAreRare(p, estimates) || !onFilter(c, p, estimates) {
		p.Arithmetic, p.newTableau = "exact", exactTableaus(c, p, estimates)
	}
	return p
}

func exactTableaus[E any](c *parallel.Control, p *Problem[E], estimates []int64) tableauMaker[E] {
	s := p.System
	start := parallel.Make[cell](c, len(s.Entries))
	ranks := slices.Clone(p.widths)
	var largest int64
	for j := range s.Cols {
		for row := range s.Rows {
			k := j*s.Rows + row
			switch {
			case s.Left(j).Has(row):
				start[k] = cell{estimates[k], int32(k), 0}
			case s.Right(j).Has(row):
				start[k] = cell{estimates[k], int32(k), ranks[row]<<1 | 1}
				ranks[row]--
			default:
				start[k] = cell{estimate: noEstimate}
				continue
			}
			largest = max(largest, s.Group.Size(s.Entries[k]))
		}
	}
	// An entry of M is a simple path, and a comparison involves three of them.
	path := int64(min(s.Rows, s.Cols)) + 1
	return func(c *parallel.Control, violated cone.Set) tableau[E] {
		t := &exactTableau[E]{
			problem: p, control: c, violated: violated, tolerance: 8 * path, termSize: 32 + 2*largest,
			start: start, frames: []exactFrame{{cells: start}}, x: [][]cell{nil}, marks: []int{0},
			open: slices.Repeat([]bool{true}, s.Rows), counts: parallel.Make[int32](c, s.Rows),
		}
		if s.Forced != nil {
			t.closeForced()
		}
		t.frames[0].live, t.firstCounts = p.firstChoices(func(row, col int) bool {
			return t.isViable(0, int32(row), int32(col))
		})
		return t
	}
}

// A cell is an entry of M, tagged as in package lanes.
type cell struct {
	estimate int64
	term     int32 // its exact value: an entry of the system or, past those, one of the tableau's terms
	tag      int32
}

const (
	noEstimate = math.MinInt64 // 𝟘
	strictTag  = math.MaxInt32 - 1
)

// A term is a ⊗ b, or a ⊗ b⁻¹, worked out when first needed.
type term[E any] struct {
	a, b          int32
	divide, known bool
	value         E
}

type exactFrame struct {
	cells []cell
	live  []int32
}

// An exactTableau takes the same decisions as a laneTableau, in any group.
type exactTableau[E any] struct {
	problem   *Problem[E]
	control   *parallel.Control
	tolerance int64 // estimates that differ by more are in the true order
	termSize  int64

	start       []cell  // M before any row is fixed
	firstCounts []int32 // counts, in frame 0

	violated cone.Set
	frames   []exactFrame
	x        [][]cell
	terms    []term[E]
	marks    []int // for each depth, the terms that it needs
	fixed    []int32
	open     []bool
	counts   []int32
	weights  []cell
	result   []E
}

func (t *exactTableau[E]) newTerm(a, b int32, divide bool) int32 {
	if len(t.terms) == cap(t.terms) {
		more := len(t.terms)/2 + 16
		if len(t.problem.System.Entries)+len(t.terms)+more > math.MaxInt32 {
			t.control.Reserve(1 << 62)
		}
		t.control.Reserve(int64(more) * t.termSize)
		t.terms = append(make([]term[E], 0, len(t.terms)+more), t.terms...)
	}
	t.terms = t.terms[:len(t.terms)+1]
	last := &t.terms[len(t.terms)-1]
	last.a, last.b, last.divide, last.known = a, b, divide, false
	return int32(len(t.problem.System.Entries) + len(t.terms) - 1)
}

func (t *exactTableau[E]) value(index int32) E {
	s := t.problem.System
	if int(index) < len(s.Entries) {
		return s.Entries[index]
	}
	term := &t.terms[int(index)-len(s.Entries)]
	if !term.known {
		t.control.Check()
		if a, b := t.value(term.a), t.value(term.b); term.divide {
			term.value = s.Group.Div(a, b)
		} else {
			term.value = s.Group.Mul(a, b)
		}
		term.known = true
	}
	return term.value
}

// compare returns the order of a ⊗ b and c, of which only c may be 𝟘.
func (t *exactTableau[E]) compare(a, b, c cell) int {
	if c.estimate == noEstimate {
		return 1
	}
	if gap := a.estimate + b.estimate - c.estimate; gap > t.tolerance || gap < -t.tolerance {
		return cmp.Compare(gap, 0)
	}
	t.control.Check()
	group := t.problem.System.Group
	return group.Cmp(group.Mul(t.value(a.term), t.value(b.term)), t.value(c.term))
}

func (t *exactTableau[E]) column(frame int, j int32) []cell {
	rows := t.problem.System.Rows
	return t.frames[frame].cells[int(j)*rows:][:rows]
}

func (t *exactTableau[E]) startColumn(j int32) []cell {
	rows := t.problem.System.Rows
	return t.start[int(j)*rows:][:rows]
}

// closeForced fixes the forced rows in frame 0. Its terms are kept for all roots.
func (t *exactTableau[E]) closeForced() {
	t.frames[0].cells = parallel.Make[cell](t.control, len(t.start))
	copy(t.frames[0].cells, t.start)
	for _, step := range t.problem.System.Forced {
		t.open[step.Row] = false
		for j := range int32(t.problem.System.Cols) {
			t.control.Check()
			if column := t.column(0, j); column[step.Row].estimate != noEstimate {
				t.raiseColumn(column, column, t.column(0, step.Col), step.Row)
			}
		}
	}
	t.marks[0] = len(t.terms)
}

// raiseColumn is the Raise of package lanes. dst may be src.
func (t *exactTableau[E]) raiseColumn(dst, src, pivot []cell, row int32) {
	entry, own := src[row], pivot[row]
	copy(dst, src)
	if entry.estimate == noEstimate || entry == own {
		return
	}
	weight := cell{estimate: entry.estimate - own.estimate, term: t.newTerm(entry.term, own.term, true)}
	if entry.tag > own.tag {
		weight.tag = strictTag
	}
	for p, by := range pivot {
		old := &dst[p]
		if by.estimate == noEstimate || by.estimate+weight.estimate+t.tolerance < old.estimate {
			continue
		}
		order := 0 // in the row itself, by the choice of the weight
		if p != int(row) {
			order = t.compare(by, weight, *old)
		}
		switch tag := by.tag | weight.tag; {
		case order > 0:
			*old = cell{by.estimate + weight.estimate, t.newTerm(by.term, weight.term, false), tag}
		case order == 0:
			old.tag = max(old.tag, tag)
		}
	}
}

func (t *exactTableau[E]) Begin(root int32) bool {
	t.x[0], t.terms = t.column(0, root), t.terms[:t.marks[0]]
	return t.findViolated(t.x[0])
}

func (t *exactTableau[E]) Reaches(depth int, row int32) bool {
	return t.x[depth][row].estimate != noEstimate
}

func (t *exactTableau[E]) Raise(depth, frame int, step cone.Step) bool {
	if depth+1 == len(t.x) {
		t.x, t.marks = append(t.x, parallel.Make[cell](t.control, t.problem.System.Rows)), append(t.marks, 0)
	}
	t.terms = t.terms[:t.marks[depth]]
	t.raiseColumn(t.x[depth+1], t.x[depth], t.column(frame, step.Col), step.Row)
	return t.findViolated(t.x[depth+1])
}

func (t *exactTableau[E]) findViolated(x []cell) bool {
	clear(t.violated)
	for p, entry := range x {
		if entry.estimate != noEstimate && entry.tag&1 == 0 {
			t.violated.Add(p)
		}
	}
	return t.violated.Meets(t.violated)
}

func (t *exactTableau[E]) Update(depth, from, to int, step cone.Step) int64 {
	if to == len(t.frames) {
		first := t.frames[0]
		t.frames = append(t.frames, exactFrame{parallel.Make[cell](t.control, len(first.cells)), parallel.Make[int32](t.control, len(first.live))})
	}
	for _, row := range t.fixed[depth:] {
		t.open[row] = true
	}
	t.fixed, t.open[step.Row] = append(t.fixed[:depth], step.Row), false

	clear(t.counts)
	live, kept, pivot := t.frames[from].live, t.frames[to].live[:0], t.column(from, step.Col)
	for _, j := range live {
		t.control.Check()
		column, start, somewhere := t.column(to, j), t.startColumn(j), false
		t.raiseColumn(column, t.column(from, j), pivot, step.Row)
		for p, entry := range column {
			if entry == start[p] && entry.tag&1 != 0 && t.open[p] {
				t.counts[p]++
				somewhere = true
			}
		}
		if somewhere {
			kept = append(kept, j)
		}
	}
	t.frames[to].live, t.marks[depth+1] = kept, len(t.terms)
	return int64(len(live) * len(pivot))
}

func (t *exactTableau[E]) Choose(depth int) int32 {
	counts, x, best := t.counts, t.x[depth], -1
	if depth == 0 {
		counts = t.firstCounts
	}
	before := func(p, q int) bool {
		if order := cmp.Compare(min(counts[p], fewChoices), min(counts[q], fewChoices)); order != 0 {
			return order < 0
		}
		gap := x[q].estimate - x[p].estimate
		if gap <= t.tolerance && gap >= -t.tolerance {
			gap = int64(t.problem.System.Group.Cmp(t.value(x[q].term), t.value(x[p].term)))
		}
		return gap < 0 || gap == 0 && counts[p] < counts[q]
	}
	for row := range t.violated.All {
		if best < 0 || before(row, best) {
			best = row
		}
	}
	return int32(best)
}

func (t *exactTableau[E]) isViable(frame int, row, col int32) bool {
	entry := t.column(frame, col)[row]
	return entry.tag&1 != 0 && entry == t.startColumn(col)[row]
}

func (t *exactTableau[E]) Viable(columns []int32, frame int, row int32) []int32 {
	for _, j := range t.frames[frame].live {
		if t.isViable(frame, row, j) {
			columns = append(columns, j)
		}
	}
	return columns
}

func (t *exactTableau[E]) CanServe(frame int, col int32) bool {
	if !slices.Contains(t.frames[frame].live, col) {
		return false
	}
	for row := range t.violated.All {
		if t.isViable(frame, int32(row), col) {
			return true
		}
	}
	return false
}

func (t *exactTableau[E]) Weigh(depth int, support, rows []int32) bool {
	// The root's weight is 𝟙, a term that is known from the start.
	t.weights = append(t.weights[:0], cell{term: t.newTerm(0, 0, true)})
	one := &t.terms[len(t.terms)-1]
	one.value, one.known = t.problem.System.Group.One(), true
	finite := true
	for k := 1; k < len(support); k++ {
		entry, own := t.x[depth][rows[k]], t.startColumn(support[k])[rows[k]]
		t.weights = append(t.weights, cell{estimate: entry.estimate - own.estimate, term: t.newTerm(entry.term, own.term, true)})
		finite = finite && entry.tag == own.tag
	}
	return finite
}

func (t *exactTableau[E]) Attain(depth int, support []int32, sets []uint64) {
	s := t.problem.System
	clear(sets[:len(support)*s.Words])
	start := t.start
	near := func(k, p int, top cell) bool {
		entry := start[int(support[k])*s.Rows+p]
		return entry.estimate != noEstimate && entry.estimate+t.weights[k].estimate+t.tolerance >= top.estimate
	}
	for p, top := range t.x[depth] {
		rivals := 0
		for k := range support {
			if near(k, p, top) {
				rivals++
			}
		}
		for k, j := range support {
			// Some column attains the maximum, so one without a rival needs no proof.
			if near(k, p, top) && (rivals == 1 || t.compare(start[int(j)*s.Rows+p], t.weights[k], top) == 0) {
				cone.Set(sets[k*s.Words:]).Add(p)
			}
		}
	}
}

func (t *exactTableau[E]) Values(int) []E {
	t.result = t.result[:0]
	for _, weight := range t.weights {
		t.result = append(t.result, t.value(weight.term))
	}
	return t.result
}
