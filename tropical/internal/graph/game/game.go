// Package game finds the greatest solution of Ax ≤ Bx below a given vector, by
// strategy iteration on the system's mean-payoff game.
//
// Each unknown either stays at its cap or is held down by one row i, as
// x[j] = (Bx)[i]/a[i][j]; that choice is the strategy. An unknown switches only
// to a row that it strictly violates, so every cycle of a strategy weighs less
// than 𝟙. Its value is then a longest path to the capped unknowns, which
// Dijkstra's algorithm finds with the previous x as potential. Unknowns with no
// such path are 𝟘 in every solution. No strategy comes twice, and none of this
// depends on the size of the entries.
package game

import (
	"slices"

	"github.com/tropkernel/tropkernel/tropical/internal/arith/weight"
)

const (
	none = -1
	// patience is how many changes a row that holds no unknown follows at once.
	patience = 3
	// fewSwitches is the most in a round that counts as a link of a chain.
	fewSwitches = 8
)

// Greatest returns the greatest x ≤ limit with ax ≤ bx.
func Greatest[T any](a, b weight.Matrix[T], limit []T) []T {
	if isSparse(a, b) {
		d := newDescent(a, b, slices.Clone(limit))
		for !d.descend() {
			d.evaluate()
		}
		return d.x
	}
	g := newGame(a, b, limit)
	for g.improve() {
		g.evaluate()
	}
	return g.x
}

// Regular returns the greatest solution x ≤ 𝟙 of ax ≤ bx if it has no 𝟘, and
// otherwise the proof that no solution is regular.
func Regular[T any](a, b weight.Matrix[T]) ([]T, []Step[T]) {
	m, n := a.Dims()
	x, steps := RegularBelow(a, b, weight.Filled(n, a.One()))
	// Saved notebooks show the proofs that a game finds, so it has the last word where it can afford to.
	if steps != nil && isSparse(a, b) && int64(m)*int64(n) <= 1<<22 {
		return regular(a, b, weight.Filled(n, a.One()), false)
	}
	return x, steps
}

// RegularBelow is [Regular] for the solutions x ≤ limit, which has no 𝟘.
func RegularBelow[T any](a, b weight.Matrix[T], limit []T) ([]T, []Step[T]) {
	return regular(a, b, limit, isSparse(a, b))
}

func regular[T any](a, b weight.Matrix[T], limit []T, byDescent bool) ([]T, []Step[T]) {
	m, _ := a.Dims()
	for i := range m {
		if len(b.Support(i)) == 0 && len(a.Support(i)) > 0 {
			return nil, []Step[T]{{Unknown: int(a.Support(i)[0]), Row: i, Weight: a.One()}}
		}
	}
	if byDescent {
		d := newDescent(a, b, slices.Clone(limit))
		for !d.descend() {
			if oldX, trapped := d.evaluate(); len(trapped) > 0 {
				return nil, proof(a, b, d.strategy, oldX, trapped)
			}
		}
		return d.x, nil
	}
	g := newGame(a, b, limit)
	for g.improve() {
		if trapped := g.evaluate(); len(trapped) > 0 {
			return nil, proof(a, b, g.strategy, g.oldX, trapped)
		}
	}
	return g.x, nil
}

type game[T any] struct {
	a, b     weight.Matrix[T]
	columns  weight.Matrix[T] // of b, built when first needed
	x, y     []T              // y = bx
	inverse  []T              // of x, where that is not 𝟘
	oldX     []T              // before the last evaluation, where that touched it
	oldY     []T
	strategy []int32 // the row that holds each unknown down, or none
	response []int32 // a column that attains each y[i], or none

	violated []int32 // scratch: a row that each unknown violates
	switched []int32 // the unknowns whose strategy has just changed
	lowered  []int32 // the rows whose y has just fallen

	held, leaning    buckets // the inverses of strategy and response
	unknowns, rows   []int32 // what the current evaluation must redo
	unsettled, stale []bool  // the same, as sets
	open, scratch    []int32

	// A row that holds no unknown can keep an old y, which is too high and so only
	// hides violations. One that keeps changing to no effect is left asleep, so that
	// a fall can run down a long chain without waking every onlooker at each link.
	misses []int   // how often each row has changed since it held an unknown
	asleep []int32 // they have no response
	work   int     // rows computed since the last waking
}

func newGame[T any](a, b weight.Matrix[T], limit []T) *game[T] {
	m, n := a.Dims()
	g := &game[T]{
		a: a, b: b,
		x: slices.Clone(limit), y: make([]T, m), inverse: make([]T, n),
		oldX: make([]T, n), oldY: make([]T, m),
		strategy: weight.Filled[int32](n, none), response: make([]int32, m),
		violated: weight.Filled[int32](n, none),
		held:     newBuckets(m, n), leaning: newBuckets(n, m),
		unsettled: make([]bool, n), stale: make([]bool, m), misses: make([]int, m),
	}
	for j, v := range limit {
		g.inverse[j] = v
		if !a.IsZero(v) {
			g.inverse[j] = a.Div(a.One(), v)
		}
	}
	for i := range m {
		g.respond(int32(i))
		g.lowered = append(g.lowered, int32(i))
	}
	return g
}

func (g *game[T]) respond(i int32) {
	y, j := g.b.Dot(int(i), 1, g.x)
	g.y[i], g.response[i] = y, int32(j)
}

// improve switches unknowns to rows that they violate, and reports whether there
// was any. Sleeping rows wake when that would at most double the work so far.
func (g *game[T]) improve() bool {
	if g.work < len(g.asleep) && g.switchUnknowns() {
		return true
	}
	for _, i := range g.asleep {
		old := g.y[i]
		if g.respond(i); g.b.Cmp(g.y[i], old) < 0 {
			g.lowered = append(g.lowered, i)
		}
	}
	g.asleep, g.work = g.asleep[:0], 0
	return g.switchUnknowns()
}

// switchUnknowns gives each unknown the row that it violates most. Only a row
// whose right side fell can be newly violated.
func (g *game[T]) switchUnknowns() bool {
	a := g.a
	for _, i := range g.lowered {
		if !a.IsZero(g.y[i]) {
			g.scratch = a.Relax(g.scratch[:0], int(i), 1, a.Div(a.One(), g.y[i]), g.inverse, g.violated, i)
		}
	}
	for _, i := range g.lowered {
		if a.IsZero(g.y[i]) {
			for _, j := range a.Support(int(i)) {
				g.violated[j] = i
			}
		}
	}
	g.lowered, g.switched = g.lowered[:0], g.switched[:0]
	for j, i := range g.violated {
		if i == none {
			continue
		}
		g.violated[j] = none
		if !a.IsZero(g.x[j]) {
			g.strategy[j] = i
			g.switched = append(g.switched, int32(j))
		}
	}
	return len(g.switched) > 0
}

// evaluate lowers x to the value of the strategy, and returns the unknowns
// that this made 𝟘.
func (g *game[T]) evaluate() (trapped []int32) {
	b := g.b
	g.unsettle()
	for _, j := range g.switched {
		if !g.stale[g.strategy[j]] {
			g.settle(j)
		}
	}
	g.restartRows()
	for len(g.open) > 0 {
		rest := len(g.open) - b.Leaders(g.open, g.y, g.oldY)
		leaders := slices.Clone(g.open[rest:])
		g.open = g.open[:rest]
		for _, i := range leaders {
			for j := g.held.first[i]; j != none; j = g.held.next[j] {
				if g.unsettled[j] {
					g.settle(j)
					g.spread(j)
				}
			}
		}
	}
	g.collectLowered()
	for _, j := range g.unknowns {
		if b.IsZero(g.x[j]) {
			trapped = append(trapped, j)
			g.unsettled[j] = false
		}
	}
	return trapped
}

// unsettle clears all that rests on a switched unknown. The rest keeps its
// value, so a change that stays local costs little.
func (g *game[T]) unsettle() {
	g.held.fill(g.strategy)
	g.leaning.fill(g.response)
	g.unknowns, g.rows = append(g.unknowns[:0], g.switched...), g.rows[:0]
	for _, j := range g.switched {
		g.unsettled[j] = true
	}
	zero, local := g.b.Zero(), len(g.switched) <= fewSwitches
	for k := 0; k < len(g.unknowns); k++ {
		j := g.unknowns[k]
		g.oldX[j], g.x[j] = g.x[j], zero
		for i := g.leaning.first[j]; i != none; i = g.leaning.next[i] {
			if g.misses[i]++; g.held.first[i] != none {
				g.misses[i] = 0
			} else if g.misses[i] > patience && local {
				g.asleep, g.response[i] = append(g.asleep, i), none
				continue
			}
			g.rows, g.stale[i] = append(g.rows, i), true
			g.oldY[i], g.y[i], g.response[i] = g.y[i], zero, none
			for h := g.held.first[i]; h != none; h = g.held.next[h] {
				if !g.unsettled[h] {
					g.unknowns, g.unsettled[h] = append(g.unknowns, h), true
				}
			}
		}
	}
}

// settle gives unknown j its value, once its row has one.
func (g *game[T]) settle(j int32) {
	g.unsettled[j] = false
	if i := g.strategy[j]; !g.a.IsZero(g.y[i]) {
		g.x[j] = g.a.Div(g.y[i], g.a.At(int(i), int(j)))
		g.inverse[j] = g.a.Div(g.a.One(), g.x[j])
	}
}

// restartRows computes the stale rows from the settled unknowns, by rows or by
// columns, whichever is less work.
func (g *game[T]) restartRows() {
	m, n := g.b.Dims()
	settled := 0
	for _, waiting := range g.unsettled {
		if !waiting {
			settled++
		}
	}
	g.open = g.open[:0]
	if settled*m < len(g.rows)*n {
		for j, waiting := range g.unsettled {
			if !waiting && !g.b.IsZero(g.x[j]) {
				g.spread(int32(j))
			}
		}
		return
	}
	for _, i := range g.rows {
		if g.respond(i); g.response[i] != none && g.held.first[i] != none {
			g.open = append(g.open, i)
		}
	}
}

// spread offers the settled unknown j to every row. A row that holds no
// unknown leads nowhere, and need not wait its turn in the search.
func (g *game[T]) spread(j int32) {
	if g.columns == nil {
		g.columns = g.b.Transpose()
	}
	g.scratch = g.columns.Relax(g.scratch[:0], int(j), 1, g.x[j], g.y, g.response, j)
	for _, i := range g.scratch {
		if g.held.first[i] != none {
			g.open = append(g.open, i)
		}
	}
}

func (g *game[T]) collectLowered() {
	g.work += len(g.rows)
	for _, i := range g.rows {
		g.stale[i] = false
		if g.b.Cmp(g.y[i], g.oldY[i]) < 0 {
			g.lowered = append(g.lowered, i)
		}
	}
}

// buckets lists the members that map to each key, as linked lists.
type buckets struct{ first, next []int32 }

func newBuckets(keys, members int) buckets {
	return buckets{make([]int32, keys), make([]int32, members)}
}

func (b buckets) fill(keyOf []int32) {
	for k := range b.first {
		b.first[k] = none
	}
	for member, key := range keyOf {
		if key != none {
			b.next[member], b.first[key] = b.first[key], int32(member)
		}
	}
}
