package tropical

import (
	"math"
	"slices"

	"github.com/tropkernel/tropkernel/tropical/internal/arith/dense"
)

// reach bounds the magnitude of every path that closing the square matrix p can
// meet, or returns MaxInt64.
func (p *packed) reach() int64 {
	if p.bound <= maxPacked/3 && !slices.Contains(p.values, packedZero) {
		// Every path has an arc to compete with, and an arc back that closes it into a cycle.
		return 3 * p.bound
	}
	// A path leaves each node once, but for the one where it starts.
	sum := p.bound
	for i := 0; i < p.cols && sum <= maxPacked; i++ {
		sum += largestMagnitude(p.row(i))
	}
	if sum > maxPacked {
		return math.MaxInt64
	}
	return sum
}

// closeInLanes returns the values of the Kleene star, or nil if there is none.
func closeInLanes[T dense.Lane](p *packed, cfg *config) []int64 {
	values, a := room[int64](p.cols, p.cols), toLanes[T](p, p.cols)
	if !closeWithIdentity(a, cfg) {
		return nil
	}
	return fromLanes(values, a.Values)
}

func closeWithIdentity[T dense.Lane](a dense.Matrix[T], cfg *config) bool {
	for i := range a.Rows {
		a.Row(i)[i] = max(a.Row(i)[i], 0)
	}
	return dense.Close(a, cfg.each)
}

// star returns that of a matrix with no cycle above 𝟙, given its entries and upper
// bounds for them. A star in floating point is the guess from which each row is
// then worked out exactly.
func (f filter[E]) star(arcs []E, upper dense.Matrix[float64]) Matrix {
	n := upper.Rows
	entries := allocate[E](n, n)
	// With lower bounds, rounding does not lift a cycle of weight 𝟙 above it. If
	// it ever did, the guess would be poor and the answer would take longer.
	columns := transposedBounds(upper)
	guess := f.lower(upper, upper)
	closeWithIdentity(guess, f.cfg)
	const batch = 32
	f.cfg.each((n+batch-1)/batch, int64(n)*int64(n)*int64(n+256), func(task int) {
		s := f.newPathSearch(arcs, columns)
		for i := task * batch; i < min(task*batch+batch, n); i++ {
			s.solve(entries[i*n:][:n], i, guess.Row(i))
		}
	})
	return f.matrix(n, n, entries)
}

// A pathSearch finds the best paths x from one node, which are a row of A*.
//
// It supposes that each xⱼ lies between low[j] and high[j], drops every arc k → j
// with high[k] + aₖⱼ < low[j], and finds the best paths exactly among the few
// arcs left. If those do lie between the bounds, no dropped arc can improve them,
// which proves them the best of all. If not, it widens the bounds and starts again.
type pathSearch[E comparable] struct {
	filter[E]
	arcs    []E
	columns dense.Matrix[float64] // upper bounds for the transpose of arcs

	low, high []float64
	heads     [][]int32 // of the arcs that are left
	from      []int32   // the last node but one on each path
	queue     []int32
	queued    []bool
}

func (f filter[E]) newPathSearch(arcs []E, columns dense.Matrix[float64]) *pathSearch[E] {
	n := columns.Rows
	return &pathSearch[E]{
		filter: f, arcs: arcs, columns: columns, low: make([]float64, n), high: paddedBounds(1, n).Values,
		heads: make([][]int32, n), from: make([]int32, n), queued: make([]bool, n),
	}
}

func (s *pathSearch[E]) solve(x []E, source int, guess []float64) {
	for j, estimate := range guess {
		// Wide enough for the rounding along most paths, and narrow enough to leave few arcs.
		s.low[j], s.high[j] = estimate, estimate
		if estimate > anyTerm {
			width := 0x1p-34*math.Abs(estimate) + 256*s.floor
			s.low[j], s.high[j] = estimate-width, estimate+width
		}
	}
	for proved := false; !proved; proved = s.widen(x) {
		s.keepArcs()
		s.follow(x, source)
	}
}

func (s *pathSearch[E]) keepArcs() {
	for k := range s.heads {
		s.heads[k] = s.heads[k][:0]
	}
	for j, low := range s.low {
		column, bar := paddedRow(s.columns, j), max(low, anyTerm)
		for k := dense.Next(s.high, column, 0, bar); k < len(s.high); k = dense.Next(s.high, column, k+1, bar) {
			if k != j {
				s.heads[k] = append(s.heads[k], int32(j))
			}
		}
	}
}

// follow is Bellman–Ford on the arcs that are left.
func (s *pathSearch[E]) follow(x []E, source int) {
	for j := range x {
		x[j] = s.zero
	}
	x[source], s.queue = s.one, append(s.queue[:0], int32(source))
	for next := 0; next < len(s.queue); next++ {
		s.cfg.poll()
		k := s.queue[next]
		s.queued[k] = false
		for _, j := range s.heads[k] {
			arc, reached := s.arcs[int(k)*len(x)+int(j)], x[j] != s.zero
			// No path improves on the source, and the same factors give the same product.
			old := s.from[j]
			if int(j) == source || reached && old != k && x[k] == x[old] && arc == s.arcs[int(old)*len(x)+int(j)] {
				continue
			}
			path := s.mul(x[k], arc)
			if reached && s.cmp(path, x[j]) <= 0 {
				continue
			}
			if x[j], s.from[j] = path, k; !s.queued[j] {
				s.queue, s.queued[j] = append(s.queue, j), true
			}
		}
	}
}

// widen makes the bounds hold for x, and reports whether they did already.
func (s *pathSearch[E]) widen(x []E) (held bool) {
	held = true
	for j := range x {
		high := s.bound(&x[j])
		if low := s.below(high); low < s.low[j] || high > s.high[j] {
			s.low[j], s.high[j], held = min(low, s.low[j]), max(high, s.high[j]), false
		}
	}
	return held
}

// cycleAboveOne finds a cycle of weight above 𝟙, if there is one.
func (a Matrix) cycleAboveOne(cfg *config) (Cycle, bool) {
	e := newEstimator(a)
	return a.bellmanFord(e, e.upperBounds(a, cfg), cfg)
}

// bellmanFord is cycleAboveOne, given upper bounds for the entries. Any cycle
// among the arcs that last improved each node is one.
func (a Matrix) bellmanFord(e *estimator, upper dense.Matrix[float64], cfg *config) (Cycle, bool) {
	one := a.field.One()
	best, next := slices.Repeat([]Scalar{one}, a.rows), slices.Repeat([]int{-1}, a.rows)
	high := slices.Repeat([]float64{e.above(&one)}, upper.Stride)
	for improved := true; improved; {
		improved = false
		for i := range a.rows {
			row := paddedRow(upper, i)
			rival := func(from int) int { return dense.Next(row, high, from, e.below(high[i])) }
			for j := rival(0); j < len(row); j = rival(j + 1) {
				cfg.poll()
				if walk := a.at(i, j).Mul(best[j]); !walk.Leq(best[i]) {
					best[i], high[i], next[i], improved = walk, e.above(&walk), j, true
				}
			}
		}
		if nodes := findLoop(next); nodes != nil {
			return a.cycleThrough(nodes), true
		}
	}
	return Cycle{}, false
}

// findLoop returns a cycle of the map i → next[i], in which −1 leads nowhere.
func findLoop(next []int) []int {
	reachedFrom := slices.Repeat([]int{-1}, len(next))
	for start := range next {
		i := start
		for ; i >= 0 && reachedFrom[i] < 0; i = next[i] {
			reachedFrom[i] = start
		}
		if i >= 0 && reachedFrom[i] == start {
			nodes := []int{i}
			for j := next[i]; j != i; j = next[j] {
				nodes = append(nodes, j)
			}
			return nodes
		}
	}
	return nil
}
