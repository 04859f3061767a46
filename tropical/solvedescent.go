package tropical

import (
	"container/heap"
	"iter"
	"slices"
)

// extremeBelow turns a solution x of Ax ≤ Bx into a column of S, in polynomial
// time. It returns nil if x is all 𝟘.
//
// An extreme ray is a least solution among those that agree in one entry. So the
// last entry of x stays put, and all others fall at one speed. When a row is
// about to break, the unknown that holds up its right side stops too. Those that
// never stop end as 𝟘. For x₃ ≤ max(x₁ + 1, x₂ + 4) and x = (0, 0, 0), x₂ stops at
// −4, and the ray is (𝟘, −4, 0).
func extremeBelow(A, B Matrix, x []Scalar, cfg *config) []Scalar {
	root := len(x) - 1
	for root >= 0 && x[root].IsZero() {
		root--
	}
	if root < 0 {
		return nil
	}
	zero := A.field.Zero()
	d := &descent{
		A: A, B: B, columnsA: A.byColumns(), columnsB: B.byColumns(), cfg: cfg, start: x, fall: A.field.One(),
		stopped: slices.Repeat([]Scalar{zero}, len(x)), firm: make([]bool, len(x)),
		rows: slices.Repeat([]fallingRow{{left: zero, right: zero, top: zero, due: zero}}, A.rows),
	}
	d.stop(root)
	d.firm[root] = true
	for len(d.events) > 0 {
		d.fall = d.events[0].due
		var held []int
		for len(d.events) > 0 && d.events[0].due == d.fall {
			if row := &d.rows[heap.Pop(&d.events).(fallEvent).row]; row.due == d.fall {
				held = append(held, row.leader)
				d.stop(row.leader)
			}
		}
		d.releaseNeedless(held)
	}
	scale := x[root].Inv()
	for j, value := range d.stopped {
		d.stopped[j] = value.Mul(scale)
	}
	return d.stopped
}

type columnTerms = func(j int) iter.Seq2[int, Scalar]

// A descent is the state of extremeBelow. A falling unknown j stands at start[j] ⊗ fall.
type descent struct {
	A, B               Matrix
	columnsA, columnsB columnTerms
	cfg                *config

	start   []Scalar
	fall    Scalar
	stopped []Scalar // where each unknown has stopped, or 𝟘
	firm    []bool   // it is known that it can fall no further
	rows    []fallingRow
	events  fallEvents
}

type fallingRow struct {
	left, right Scalar // the two sides, on the stopped unknowns alone
	top         Scalar // the greatest falling term of the right side, at the start; 𝟘 if not known
	leader      int    // its unknown
	due         Scalar // the fall at which the row would break, or 𝟘 if it never will
}

func (d *descent) stop(j int) {
	d.cfg.poll()
	d.stopped[j] = d.start[j].Mul(d.fall)
	for i, b := range d.columnsB(j) {
		row := &d.rows[i]
		if row.right = row.right.Add(b.Mul(d.stopped[j])); row.left.Leq(row.right) {
			row.due = d.A.field.Zero()
		}
	}
	for i, a := range d.columnsA(j) {
		if term := a.Mul(d.stopped[j]); !term.Leq(d.rows[i].left) {
			d.rows[i].left = term
			d.schedule(i)
		}
	}
}

// schedule works out when row i is due.
func (d *descent) schedule(i int) {
	row := &d.rows[i]
	if row.due = d.A.field.Zero(); row.left.Leq(row.right) {
		return
	}
	if row.top.IsZero() || !d.stopped[row.leader].IsZero() {
		d.cfg.poll()
		row.top = d.A.field.Zero()
		for j, b := range d.B.inRow(i) {
			if !d.stopped[j].IsZero() {
				continue
			}
			if term := b.Mul(d.start[j]); !term.Leq(row.top) {
				row.top, row.leader = term, j
			}
		}
	}
	row.due = row.left.Div(row.top)
	heap.Push(&d.events, fallEvent{row.due, i})
}

// releaseNeedless lets fall again as many as can of the unknowns that stopped at
// one moment. With ties, a later one may do an earlier one's work as well.
func (d *descent) releaseNeedless(held []int) {
	var released []int
	for _, j := range held {
		if d.stopped[j].IsZero() {
			continue
		}
		if len(held) > 1 {
			released = append(released, d.release(j)...)
		}
		d.firm[j] = !d.stopped[j].IsZero()
	}
	changed := map[int]bool{}
	for _, j := range released {
		for _, columns := range []columnTerms{d.columnsA, d.columnsB} {
			for i := range columns(j) {
				if !changed[i] {
					changed[i] = true
					d.recompute(i)
				}
			}
		}
	}
}

func (d *descent) recompute(i int) {
	d.cfg.poll()
	d.rows[i] = fallingRow{left: d.stoppedSide(d.A, i), right: d.stoppedSide(d.B, i), top: d.A.field.Zero()}
	d.schedule(i)
}

func (d *descent) stoppedSide(side Matrix, i int) Scalar {
	sum := side.field.Zero()
	for j, entry := range side.inRow(i) {
		sum = sum.Add(entry.Mul(d.stopped[j]))
	}
	return sum
}

// release lets an unknown fall, with all that must then follow it, and returns
// them. If a firm one would have to follow, it changes nothing and returns nil.
func (d *descent) release(first int) []int {
	falling := []int{first}
	d.stopped[first] = d.A.field.Zero()
	for next := 0; next < len(falling); next++ {
		d.cfg.poll()
		value := d.start[falling[next]].Mul(d.fall)
		for i, b := range d.columnsB(falling[next]) {
			level := d.rows[i].left
			if b.Mul(value) != level || d.holdsUp(i, level) {
				continue
			}
			for j, a := range d.A.inRow(i) {
				if a.Mul(d.stopped[j]) != level {
					continue
				}
				if d.firm[j] {
					for _, k := range falling {
						d.stopped[k] = d.start[k].Mul(d.fall)
					}
					return nil
				}
				falling, d.stopped[j] = append(falling, j), d.A.field.Zero()
			}
		}
	}
	return falling
}

// holdsUp reports whether the right side of row i will stay at a level, or above, for a while.
func (d *descent) holdsUp(i int, level Scalar) bool {
	for j, b := range d.B.inRow(i) {
		if d.stopped[j].IsZero() && !b.Mul(d.start[j]).Mul(d.fall).Leq(level) || level.Leq(b.Mul(d.stopped[j])) {
			return true
		}
	}
	return false
}

type fallEvent struct {
	due Scalar
	row int
}

// fallEvents is a heap with the earliest event, the least fall, first.
type fallEvents []fallEvent

func (h fallEvents) Len() int           { return len(h) }
func (h fallEvents) Less(i, j int) bool { return h[i].due.Cmp(h[j].due) > 0 }
func (h fallEvents) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *fallEvents) Push(x any)        { *h = append(*h, x.(fallEvent)) }
func (h *fallEvents) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
