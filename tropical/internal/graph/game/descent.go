package game

import (
	"container/heap"
	"math"
	"slices"

	"github.com/tropkernel/tropkernel/tropical/internal/arith/weight"
)

// isSparse reports whether a descent suits the system better than a game, each
// of whose rounds looks at every row and unknown.
func isSparse[T any](a, b weight.Matrix[T]) bool {
	m, n := a.Dims()
	return n >= 64 && int64(a.Size()+b.Size()) <= int64(m)*int64(n)/8
}

// A descent is strategy iteration for a sparse system, where a fall may have to
// run down a chain of 100,000 rows. Between evaluations it just lowers unknowns
// to the rows that they violate, as Bellman–Ford does, and each such step is also
// a switch of the strategy. Most systems are solved by those steps alone. The
// evaluations cut short the falls that go round a cycle again and again.
//
// Unknown j is node j, and row i is node n + i.
type descent[T any] struct {
	a, b, columns weight.Matrix[T] // columns is the transpose of b, made when first needed
	n             int32
	x, y          []T     // y = bx, in the rows that are not pending
	strategy      []int32 // the row that last lowered each unknown, or none
	response      []int32 // a column that attains each y[i], or none

	state          []nodeState
	queue          []int32 // has every pending node
	stack, scratch []int32
	work           int // in entries read, since the last evaluation
}

type nodeState uint8

const (
	pending nodeState = 1 << iota // it has fallen, and what rests on it has not heard
	queued
)

const (
	// sweepsPerOrder is how long one order is followed, over the work of finding it.
	sweepsPerOrder = 3
	// sweepsPerEvaluation is the work between evaluations, over the size of the system.
	sweepsPerEvaluation = 6
)

func newDescent[T any](a, b weight.Matrix[T], limit []T) *descent[T] {
	return &descent[T]{a: a, b: b, n: int32(len(limit)), x: limit}
}

// sweep lowers machine integers by plain sweeps over the rows, forwards and
// backwards, and reports whether that solves the system. They cost a tenth of any
// other step, and suffice where chains are short or written in order. So they go
// on for as long as the falls become fewer.
func (d *descent[T]) sweep() bool {
	a, isInts := any(d.a).(*weight.Ints)
	b, _ := any(d.b).(*weight.Ints)
	if !isInts || a.Start == nil || b.Start == nil {
		return false
	}
	const mostSweeps, few = 100, 64
	x, falls := slices.Clone(d.x), [2]int{math.MaxInt, math.MaxInt}
	for k := range mostSweeps {
		count := a.Sweep(b, any(x).([]int64), k%2 == 1)
		if count == 0 || count > few && count > falls[k%2]-falls[k%2]/8 {
			// Half a fall hides the order of a long chain from sortQueue, so it is kept only near its end.
			if count <= len(x)/16 {
				d.x = x
			}
			return count == 0
		}
		falls[k%2] = count
	}
	return false
}

// descend lowers x for a while, and reports whether it then solves the system.
func (d *descent[T]) descend() bool {
	if d.columns == nil {
		if d.sweep() {
			return true
		}
		m, n := d.a.Dims()
		d.columns, d.y, d.response = d.b.Transpose(), make([]T, m), make([]int32, m)
		d.strategy, d.state = weight.Filled[int32](n, none), make([]nodeState, n+m)
		d.queue, d.stack = make([]int32, 0, n+m), make([]int32, 0, n+m)
	}
	d.work, d.queue = 0, d.queue[:0]
	clear(d.state)
	for i := range d.y {
		d.respond(int32(i))
		if d.scratch = d.a.Reaching(d.scratch[:0], i, 1, d.x, d.y[i]); len(d.scratch) > 0 {
			d.wake(d.n + int32(i))
		}
	}
	for most := sweepsPerEvaluation * (len(d.state) + d.a.Size() + d.b.Size()); len(d.queue) > 0 && d.work < most; {
		before := d.work
		d.sortQueue()
		d.follow(d.work + sweepsPerOrder*(d.work-before))
	}
	return len(d.queue) == 0
}

func (d *descent[T]) respond(i int32) {
	y, j := d.b.Dot(int(i), 1, d.x)
	d.y[i], d.response[i] = y, int32(j)
}

func (d *descent[T]) wake(node int32) {
	if d.state[node]&queued == 0 {
		d.queue = append(d.queue, node)
	}
	d.state[node] = pending | queued
}

// sortQueue adds the nodes that a fall is sure to reach, and puts each after
// those that lead to it, but for cycles. One sweep then takes a fall down a chain
// of any length. This is the order of Goldberg and Radzik, by depth-first search.
func (d *descent[T]) sortQueue() {
	stack, order := d.stack[:0], d.queue[:0]
	for _, node := range d.queue {
		if d.state[node] &^= queued; d.state[node] == pending {
			stack = append(stack, node)
		}
	}
	for len(stack) > 0 {
		node := stack[len(stack)-1]
		if node < 0 || d.state[node]&queued != 0 {
			if stack = stack[:len(stack)-1]; node < 0 {
				order = append(order, ^node)
			}
			continue
		}
		d.state[node] |= queued
		stack[len(stack)-1] = ^node // to be listed when all that it leads to has been
		if i := int(node - d.n); i >= 0 {
			stack = d.a.Reaching(stack, i, 1, d.x, d.y[i])
			d.work += 1 + len(d.a.Support(i))
			continue
		}
		rows := d.columns.Support(int(node))
		for _, i := range rows {
			stack = append(stack, d.n+i)
		}
		d.work += 1 + len(rows)
	}
	slices.Reverse(order)
	d.stack, d.queue = stack, order
}

// follow passes on the falls, in the order of the queue, until the work reaches most.
func (d *descent[T]) follow(most int) {
	for len(d.queue) > 0 && d.work < most {
		sweep := d.queue
		d.queue = d.stack[:0]
		for _, node := range sweep {
			state := d.state[node]
			d.state[node] = 0
			if state&pending != 0 {
				d.passOn(node)
			}
		}
		d.stack = sweep
	}
}

func (d *descent[T]) passOn(node int32) {
	if i := node - d.n; i >= 0 {
		d.respond(i)
		d.scratch = d.a.Lower(d.scratch[:0], int(i), d.y[i], d.x)
		for _, j := range d.scratch {
			d.strategy[j] = i
			d.wake(j)
		}
		d.work += len(d.a.Support(int(i))) + len(d.b.Support(int(i)))
		return
	}
	rows := d.columns.Support(int(node))
	for _, i := range rows {
		if d.response[i] == node {
			d.wake(d.n + i)
		}
	}
	d.work += 1 + len(rows)
}

// evaluate lowers x to the value of the strategy, by Dijkstra's algorithm with the
// old values as potential. It returns the old x, and the unknowns that became 𝟘.
func (d *descent[T]) evaluate() (oldX []T, trapped []int32) {
	b := d.b
	for i := range int32(len(d.y)) {
		d.respond(i)
	}
	oldX, oldY, held := slices.Clone(d.x), slices.Clone(d.y), newBuckets(len(d.y), len(d.x))
	held.fill(d.strategy)
	for j, i := range d.strategy {
		if i != none {
			d.x[j] = b.Zero()
		}
	}
	open := &rowHeap[T]{group: b}
	offer := func(i int32) {
		if held.first[i] != none && d.response[i] != none {
			heap.Push(open, keyedRow[T]{b.Div(d.y[i], oldY[i]), i})
		}
	}
	for i := range int32(len(d.y)) {
		d.respond(i)
		offer(i)
	}
	for open.Len() > 0 {
		i := heap.Pop(open).(keyedRow[T]).row
		j := held.first[i]
		for held.first[i] = none; j != none; j = held.next[j] {
			d.x[j] = b.Div(d.y[i], d.a.At(int(i), int(j)))
			d.scratch = d.columns.Relax(d.scratch[:0], int(j), 1, d.x[j], d.y, d.response, j)
			for _, row := range d.columns.Support(int(j)) {
				if d.response[row] == j {
					offer(row)
				}
			}
		}
	}
	for j, old := range oldX {
		if b.IsZero(d.x[j]) && !b.IsZero(old) {
			trapped = append(trapped, int32(j))
		}
	}
	return oldX, trapped
}

type keyedRow[T any] struct {
	key T
	row int32
}

// A rowHeap has the greatest key on top.
type rowHeap[T any] struct {
	group weight.Group[T]
	rows  []keyedRow[T]
}

func (h *rowHeap[T]) Len() int           { return len(h.rows) }
func (h *rowHeap[T]) Less(k, l int) bool { return h.group.Cmp(h.rows[k].key, h.rows[l].key) > 0 }
func (h *rowHeap[T]) Swap(k, l int)      { h.rows[k], h.rows[l] = h.rows[l], h.rows[k] }
func (h *rowHeap[T]) Push(row any)       { h.rows = append(h.rows, row.(keyedRow[T])) }

func (h *rowHeap[T]) Pop() any {
	last := h.rows[len(h.rows)-1]
	h.rows = h.rows[:len(h.rows)-1]
	return last
}
