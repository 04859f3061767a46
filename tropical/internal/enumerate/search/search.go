// Package search finds the extreme rays of Ax ≤ Bx by lazy sparsification.
//
// An extreme ray is a least solution among those with xᵢ = 𝟙, for some root i.
// From x = eᵢ the search takes a row that x violates, and branches on the
// column q that is first to attain the row's right side. That choice is a set
// of constraints x_q ≥ w⊗x, and x rises to their least solution. When no row is
// violated x is a leaf, and is reported if it is extreme and i is its lowest
// root. So every ray comes out once, and nothing is kept but the stack.
//
// With D the closure of the constraints so far, a tableau needs only
// M = (A ⊕ B)D. Column i of M tells which rows x violates; a fixed row of M
// gives x_q; and q closes no cycle in row p as long as M_pq has not changed.
//
// Rows with a single column on the right leave nothing to choose. They are fixed
// once, before the first root, and all roots start from that closure.
//
// The tree depends only on the system: not on the width of the integers, the
// vector instructions or the number of threads. Shards rely on that. A Boolean
// system has a smaller tree, and a filter walks one of its own below the branches
// that it is given.
package search

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/cone"
	"github.com/tropkernel/tropkernel/tropical/internal/parallel"
)

// A Problem is a system made ready for the search, in some arithmetic.
type Problem[E any] struct {
	System *cone.System[E]
	// Arithmetic names it, as in "int32/avx2".
	Arithmetic string

	newTableau tableauMaker[E]
	// newPlanner, unless nil, replaces it in planning shards, where every machine must see the same tree.
	newPlanner tableauMaker[E]
	tolerance  int64   // 0 unless the entries are a filter's estimates; then terms this close may be in either order
	movable    []int32 // the columns that are on some right side
	widths     []int32 // for each row, the columns on its right side
	settled    []bool  // for each column, see settledColumns; nil if none is
}

// A tableauMaker returns a tableau that reports its violated rows in the given set.
type tableauMaker[E any] func(c *parallel.Control, violated cone.Set) tableau[E]

func newProblem[E any](c *parallel.Control, s *cone.System[E]) *Problem[E] {
	p := &Problem[E]{System: s, widths: parallel.Make[int32](c, s.Rows)}
	for j := range s.Cols {
		if s.Right(j).Meets(s.Right(j)) {
			p.movable = append(p.movable, int32(j))
		}
		for row := range s.Right(j).All {
			p.widths[row]++
		}
	}
	p.settled = settledColumns(&s.Shape, p.movable)
	return p
}

// firstChoices returns the columns that can be chosen once the forced rows are
// fixed, and how many each other row has. unchanged tells whether an entry of M
// is then still as it started.
func (p *Problem[E]) firstChoices(unchanged func(row, col int) bool) (live, counts []int32) {
	s := p.System
	if s.Forced == nil {
		return p.movable, p.widths
	}
	counts = make([]int32, s.Rows)
	for _, j := range p.movable {
		somewhere := false
		for row := range s.Right(int(j)).All {
			if p.widths[row] > 1 && unchanged(row, int(j)) {
				counts[row]++
				somewhere = true
			}
		}
		if somewhere {
			live = append(live, j)
		}
	}
	return live, counts
}

// Roots returns the branches that make up the whole search.
func (p *Problem[E]) Roots() []cone.Branch {
	roots := make([]cone.Branch, p.System.Cols)
	for i := range roots {
		roots[i] = cone.Branch{Root: int32(i), Share: 1 / float64(len(roots))}
	}
	return roots
}

// A Search walks a list of branches, a round at a time. A worker that runs out
// of them takes over the shallowest untried choices of another.
type Search[E any] struct {
	problem *Problem[E]
	control *parallel.Control
	walkers []*walker[E]
	total   float64 // the shares of the branches at the start

	hungry atomic.Bool // some worker waits for a branch
	mu     sync.Mutex
	wake   sync.Cond
	queue  []cone.Branch
	busy   int // walkers that are inside a branch, running or not
}

// New returns a search of the branches, which it takes over, for up to so many workers.
func New[E any](c *parallel.Control, p *Problem[E], branches []cone.Branch, workers int) *Search[E] {
	slices.Reverse(branches)
	s := &Search[E]{problem: p, control: c, queue: branches, walkers: make([]*walker[E], workers)}
	s.wake.L = &s.mu
	for _, branch := range branches {
		s.total += branch.Share
	}
	return s
}

// Work is one worker's part in a round. Rays go to the tally, and to the sink
// unless it is nil.
func (s *Search[E]) Work(worker int, tally *cone.Tally, sink cone.Sink[E]) {
	// Whatever makes this worker leave, a panic included, also frees those that wait.
	defer func() {
		s.control.Pause()
		s.mu.Lock()
		s.wake.Broadcast()
		s.mu.Unlock()
	}()
	if s.walkers[worker] == nil {
		s.walkers[worker] = newWalker(s.control, s.problem, s.problem.newTableau)
	}
	w := s.walkers[worker]
	w.tally, w.sink = tally, sink
	for !s.control.Paused() {
		if w.depth < 0 {
			branch, ok := s.next(w)
			if !ok {
				return
			}
			w.begin(branch)
		}
		w.walk(s.control, &s.hungry)
		if w.work >= w.nextPoll {
			w.nextPoll = w.work + pollInterval
			s.control.Poll()
		}
		if s.hungry.Load() {
			s.share(w)
		}
	}
}

// pollInterval is the work between looks at the clock.
const pollInterval = 256 * nodeWork

// next waits for a branch. It returns false when the round or the search is over.
func (s *Search[E]) next(w *walker[E]) (cone.Branch, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if w.counted {
		w.counted = false
		s.busy--
	}
	for len(s.queue) == 0 {
		if s.busy == 0 || s.control.Paused() {
			return cone.Branch{}, false
		}
		s.hungry.Store(true)
		s.wake.Wait()
	}
	branch := s.queue[len(s.queue)-1]
	s.queue = s.queue[:len(s.queue)-1]
	w.counted = true
	s.busy++
	return branch, true
}

func (s *Search[E]) share(w *walker[E]) {
	branches := w.giveAway()
	if len(branches) == 0 {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.queue = append(s.queue, branches...)
	s.hungry.Store(false)
	s.wake.Broadcast()
}

// The methods below are for use between rounds.

func (s *Search[E]) started(yield func(*walker[E]) bool) {
	for _, w := range s.walkers {
		if w != nil && !yield(w) {
			return
		}
	}
}

// Done reports whether every branch has been walked.
func (s *Search[E]) Done() bool {
	for w := range s.started {
		if w.depth >= 0 {
			return false
		}
	}
	return len(s.queue) == 0
}

// Pending returns the branches that have yet to be walked.
func (s *Search[E]) Pending() []cone.Branch {
	pending := slices.Clone(s.queue)
	for w := range s.started {
		for depth, l := range w.levels[:w.depth+1] {
			pending = w.appendBranches(pending, depth, l.choices[l.next:])
		}
	}
	return pending
}

// Fraction guesses how much of the search is done, as if siblings were of one size.
func (s *Search[E]) Fraction() float64 {
	left := 0.0
	for _, branch := range s.queue {
		left += branch.Share
	}
	for w := range s.started {
		for _, l := range w.levels[:w.depth+1] {
			left += l.share * float64(len(l.choices)-l.next)
		}
	}
	if left <= 0 {
		return 1
	}
	return max(1-left/s.total, 0)
}

// Effort returns the nodes visited so far, and the work, in entries updated.
func (s *Search[E]) Effort() (nodes, work int64) {
	for w := range s.started {
		nodes, work = nodes+w.nodes, work+w.work
	}
	return nodes, work
}
