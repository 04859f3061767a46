package search

import (
	"slices"

	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/cone"
)

// settledColumns marks the columns that stand on the right only of rows whose
// left side can never rise, because no column on it is ever chosen. They are
// the rule in cyclic cones, covering problems and Ax ≤ By. It returns nil if
// there are none.
func settledColumns(s *cone.Shape, movable []int32) []bool {
	rising := make(cone.Set, s.Words)
	for _, j := range movable {
		for w, rows := range s.Left(int(j)) {
			rising[w] |= rows
		}
	}
	var settled []bool
	for _, j := range movable {
		if !s.Right(int(j)).Meets(rising) {
			if settled == nil {
				settled = make([]bool, s.Cols)
			}
			settled[j] = true
		}
	}
	return settled
}

// wasteful reports whether the node just updated can be cut. In an extreme ray
// every column but the root is the only one to attain the right side of some
// tight row. For a settled column that row's left side is known already, and
// its right side can only rise: so either the row is like that now, or it is
// violated and the column is still viable in it.
func (w *walker[E]) wasteful(frame, size int) bool {
	if w.retracing() {
		return false
	}
	size = w.includeForced(w.depth+1, size)
	s, support := w.problem.System, w.support[:size]
	w.tableau.Weigh(w.depth+1, support, w.rows[:size])
	w.tableau.Attain(w.depth+1, support, w.attained)
	if w.filter != nil && w.filter.mayHideViolation() {
		return false
	}

	needy := w.scratch[:0]
	for _, j := range support[1:] {
		if w.problem.settled[j] {
			needy = append(needy, j)
		}
	}
	w.scratch = needy
	for word := 0; word < s.Words && len(needy) > 0; word++ {
		var tight, once, twice uint64
		for k, j := range support {
			rows := w.attained[k*s.Words+word]
			right := rows & s.Right(int(j))[word]
			tight |= rows & s.Left(int(j))[word]
			twice |= once & right
			once |= right
		}
		if w.filter != nil {
			twice = 0 // of two that are near the top, either may be alone there
		}
		needy = slices.DeleteFunc(needy, func(j int32) bool {
			return w.attained[int(w.position[j])*s.Words+word]&s.Right(int(j))[word]&tight&^twice != 0
		})
	}
	for _, j := range needy {
		if !w.tableau.CanServe(frame, j) {
			return true
		}
	}
	return false
}
