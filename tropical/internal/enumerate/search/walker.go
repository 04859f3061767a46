package search

import (
	"sync/atomic"

	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/cone"
	"github.com/tropkernel/tropkernel/tropical/internal/parallel"
)

// A tableau does a walker's arithmetic. It keeps the root's column of M for
// each depth, and the other columns in numbered frames, of which frame 0 is the
// start and never changes. Most nodes are leaves, and need only the root's column.
type tableau[E any] interface {
	// Begin makes depth 0 the least vector that is 𝟙 at root and obeys the forced
	// rows. Like Raise, it fills the walker's set of violated rows, and reports
	// whether there are any.
	Begin(root int32) bool
	// Raise computes the root's column at depth+1, after a step from frame.
	Raise(depth, frame int, step cone.Step) bool
	// Update computes the frame after that step, and returns the work it took.
	Update(depth, from, to int, step cone.Step) int64
	// Choose returns the violated row to branch on in the latest frame. Rows
	// with fewer than fewChoices viable columns come first, by that number.
	// Then comes the row whose left side is greatest, since raising x far
	// satisfies other rows too and is seldom undone; then the one with the
	// fewest viable columns; then the first.
	Choose(depth int) int32
	// Viable appends the columns that are viable in an open row.
	Viable(columns []int32, frame int, row int32) []int32
	// CanServe reports whether a column is viable in some violated row.
	CanServe(frame int, col int32) bool
	// Reaches reports whether x has a term other than 𝟘 in a row.
	Reaches(depth int, row int32) bool
	// Weigh computes x on its support, whose first column is the root and
	// whose others were chosen in the given rows. It reports whether x is free
	// of infinitesimals.
	Weigh(depth int, support, rows []int32) bool
	// Attain writes, for each column just weighed, the rows where it attains the maximum.
	Attain(depth int, support []int32, sets []uint64)
	// Values returns what was just weighed.
	Values(size int) []E
}

const fewChoices = 3

// nodeWork is what a node costs besides its update, in entries updated.
const nodeWork = 256

// A level is a node on the walker's path that has children.
type level struct {
	row     int32
	choices []int32
	next    int     // choices[next-1] is being walked
	frame   int     // where the node's columns are
	size    int     // of the node's support
	share   float64 // of each child
}

// A walker is one worker's depth-first search.
type walker[E any] struct {
	_       [64]byte // keeps the walkers on different cache lines
	problem *Problem[E]
	control *parallel.Control
	tableau tableau[E]
	filter  *filter[E] // tableau, if it is one
	tangent *cone.Tangent
	tally   *cone.Tally
	sink    cone.Sink[E]

	branch cone.Branch
	levels []level
	depth  int // of the last level in use; −1 outside a branch

	support  []int32 // of x: the root, then the columns chosen
	rows     []int32 // in which each was first chosen
	position []int32 // of each column in support, if it is there
	violated cone.Set
	attained []uint64
	scratch  []int32

	nodes, work, nextPoll int64
	counted               bool // in Search.busy
	keepParent            bool // the last level will be walked again
	_                     [64]byte
}

func newWalker[E any](c *parallel.Control, p *Problem[E], newTableau tableauMaker[E]) *walker[E] {
	s := p.System
	most := min(s.Cols, s.Rows+1)
	w := &walker[E]{
		problem: p, control: c, tangent: cone.NewTangent(&s.Shape), depth: -1,
		support: parallel.Make[int32](c, most), rows: parallel.Make[int32](c, most), position: parallel.Make[int32](c, s.Cols),
		violated: parallel.Make[uint64](c, s.Words), attained: parallel.Make[uint64](c, most*s.Words),
	}
	w.tableau = newTableau(c, w.violated)
	w.filter, _ = w.tableau.(*filter[E])
	return w
}

// begin enters a branch at its root. walk then retraces its steps, as levels of one choice.
func (w *walker[E]) begin(branch cone.Branch) {
	w.branch, w.depth = branch, -1
	w.support[0], w.position[branch.Root] = branch.Root, 0
	w.nodes++
	w.work += nodeWork
	if w.tableau.Begin(branch.Root) || len(branch.Steps) > 0 || !w.leaf(0, 1) {
		w.push(0, 1, branch.Share)
	}
}

// walk visits nodes until the branch is done or something else needs attention.
func (w *walker[E]) walk(c *parallel.Control, hungry *atomic.Bool) {
	for w.depth >= 0 {
		l := &w.levels[w.depth]
		if l.next == len(l.choices) {
			w.depth--
			continue
		}
		w.visit(l)
		if w.work >= w.nextPoll || c.Paused() || hungry.Load() {
			return
		}
	}
}

// visit goes to the next child of the last level, and pushes it unless it is a leaf or is cut.
func (w *walker[E]) visit(l *level) {
	step := cone.Step{Row: l.row, Col: l.choices[l.next]}
	l.next++
	w.nodes++
	w.work += nodeWork

	size := w.include(l.size, step)
	if !w.tableau.Raise(w.depth, l.frame, step) && !w.retracing() && w.leaf(w.depth+1, size) {
		return
	}
	// The last child may overwrite its parent, so a chain of forced rows needs one frame.
	frame := l.frame
	if frame == 0 || l.next < len(l.choices) || w.keepParent {
		frame++
	}
	w.work += w.tableau.Update(w.depth, l.frame, frame, step)
	if w.problem.settled == nil || !w.wasteful(frame, size) {
		w.push(frame, size, l.share)
	}
}

// retracing reports whether the child being visited lies above the end of the branch's steps.
func (w *walker[E]) retracing() bool { return w.depth+1 < len(w.branch.Steps) }

// include adds a step's column to a support of the given size, and returns the new size.
func (w *walker[E]) include(size int, step cone.Step) int {
	if at := int(w.position[step.Col]); at < size && w.support[at] == step.Col {
		return size
	}
	w.support[size], w.rows[size], w.position[step.Col] = step.Col, step.Row, int32(size)
	return size + 1
}

// includeForced adds the columns that forced rows have raised above 𝟘.
func (w *walker[E]) includeForced(depth, size int) int {
	forced := w.problem.System.Forced
	for _, step := range forced {
		if w.tableau.Reaches(depth, step.Row) {
			size = w.include(size, step)
		}
	}
	w.work += int64(len(forced) * size)
	return size
}

func (w *walker[E]) push(frame, size int, share float64) {
	w.depth++
	if w.depth == len(w.levels) {
		w.levels = append(w.levels, level{choices: parallel.Make[int32](w.control, len(w.problem.movable))})
	}
	l := &w.levels[w.depth]
	l.next, l.frame, l.size = 0, frame, size
	if w.depth < len(w.branch.Steps) {
		step := w.branch.Steps[w.depth]
		l.row, l.choices, l.share = step.Row, append(l.choices[:0], step.Col), share
		return
	}
	l.row = w.tableau.Choose(w.depth)
	l.choices = w.tableau.Viable(l.choices[:0], frame, l.row)
	l.share = share / float64(max(len(l.choices), 1))
}

// leaf reports x if it is a ray of this branch. It returns false if a filter
// finds that x violates some rows after all, so that the node is no leaf.
func (w *walker[E]) leaf(depth, size int) bool {
	if w.problem.System.Forced != nil {
		size = w.includeForced(depth, size)
	}
	support, rows := w.support[:size], w.rows[:size]
	if !w.tableau.Weigh(depth, support, rows) {
		return true
	}
	w.tableau.Attain(depth, support, w.attained)
	if w.filter != nil && !w.filter.settle() {
		return !w.violated.Meets(w.violated)
	}
	if w.tangent.Root(support, w.attained) == support[0] {
		if w.tally.Add(support); w.sink != nil {
			w.sink.Add(support, w.tableau.Values(size))
		}
	}
	return true
}

// giveAway removes half of the shallowest untried choices, but never the walker's last.
func (w *walker[E]) giveAway() []cone.Branch {
	for depth := range w.depth + 1 {
		l := &w.levels[depth]
		untried := len(l.choices) - l.next
		if depth < w.depth {
			untried++
		}
		if keep := len(l.choices) - untried/2; keep < len(l.choices) {
			branches := w.appendBranches(nil, depth, l.choices[keep:])
			l.choices = l.choices[:keep]
			return branches
		}
	}
	return nil
}

// appendBranches appends the branches for some choices of the level at depth.
func (w *walker[E]) appendBranches(branches []cone.Branch, depth int, choices []int32) []cone.Branch {
	for _, col := range choices {
		steps := make([]cone.Step, 0, depth+1)
		for _, l := range w.levels[:depth] {
			steps = append(steps, cone.Step{Row: l.row, Col: l.choices[l.next-1]})
		}
		steps = append(steps, cone.Step{Row: w.levels[depth].row, Col: col})
		// A branch that is still being retraced stands for all of its steps.
		if len(steps) < len(w.branch.Steps) {
			steps = w.branch.Steps
		}
		branches = append(branches, cone.Branch{Root: w.branch.Root, Steps: steps, Share: w.levels[depth].share})
	}
	return branches
}
