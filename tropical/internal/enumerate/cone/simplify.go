package cone

import (
	"slices"

	"github.com/tropkernel/tropkernel/tropical/internal/graph/digraph"
	"github.com/tropkernel/tropkernel/tropical/internal/parallel"
)

// Simplify returns a system with the same solutions that is quicker to solve,
// and has its Forced rows listed. vanishing must mark exactly the columns that
// are 𝟘 in every solution. A worker must call it.
//
// Those columns leave their rows, and stand together in one last row that has no
// right side. Rows whose right side is then the same single column become one:
// x₁ + 2 ≤ x₃ and x₂ ≤ x₃ + 1 give max(x₁ + 2, x₂ − 1) ≤ x₃.
func Simplify[E any](c *parallel.Control, s *System[E], vanishing []bool) *System[E] {
	sole := s.soleColumns(vanishing)
	var groups [][]int // the rows of s that make up each new row
	groupOf := make([]int, s.Cols)
	for p, q := range sole {
		if q >= 0 && groupOf[q] > 0 {
			groups[groupOf[q]-1] = append(groups[groupOf[q]-1], p)
			continue
		}
		if groups = append(groups, []int{p}); q >= 0 {
			groupOf[q] = len(groups)
		}
	}
	if len(groups) < s.Rows || slices.Contains(vanishing, true) {
		s = s.merged(c, groups, sole, vanishing)
		sole = s.soleColumns(vanishing)
	}
	s.Forced = s.forcedSteps(sole)
	return s
}

// soleColumns returns for each row the one column on its right side, or a negative number.
func (s *Shape) soleColumns(ignored []bool) []int32 {
	const none, several = -1, -2
	sole := slices.Repeat([]int32{none}, s.Rows)
	for j := range s.Cols {
		if ignored[j] {
			continue
		}
		for p := range s.Right(j).All {
			if sole[p] == none {
				sole[p] = int32(j)
			} else {
				sole[p] = several
			}
		}
	}
	return sole
}

func (s *System[E]) merged(c *parallel.Control, groups [][]int, sole []int32, vanishing []bool) *System[E] {
	group := s.Group
	left := func(row, j int) (entry E, present bool) {
		if row == len(groups) || vanishing[j] {
			return group.One(), row == len(groups) && vanishing[j]
		}
		first := groups[row][0]
		for _, p := range groups[row] {
			if !s.Left(j).Has(p) {
				continue
			}
			term := s.At(p, j)
			if p != first { // scaled so that the right sides agree
				term = group.Mul(group.Div(term, s.At(p, int(sole[p]))), s.At(first, int(sole[p])))
			}
			if !present || group.Cmp(term, entry) > 0 {
				entry, present = term, true
			}
		}
		return entry, present
	}
	right := func(row, j int) (entry E, present bool) {
		if row == len(groups) || vanishing[j] || !s.Right(j).Has(groups[row][0]) {
			return entry, false
		}
		return s.At(groups[row][0], j), true
	}
	return Refine(c, group, len(groups)+1, s.Cols, left, right)
}

// forcedSteps lists the rows that have a sole column, those that depend on others
// first. Closing them in that order changes few columns at each step.
func (s *Shape) forcedSteps(sole []int32) (steps []Step) {
	rowOf, forced := slices.Repeat([]int32{-1}, s.Cols), make(Set, s.Words)
	for p, q := range sole {
		if q >= 0 {
			rowOf[q] = int32(p)
			forced.Add(p)
		}
	}
	if !forced.Meets(forced) {
		return nil
	}
	raised := func(j int) (columns []int32) {
		for p := range s.Left(j).All {
			if forced.Has(p) {
				columns = append(columns, sole[p])
			}
		}
		return columns
	}
	for _, component := range digraph.Components(s.Cols, raised) {
		for _, q := range slices.Backward(component) {
			if rowOf[q] >= 0 {
				steps = append(steps, Step{Row: rowOf[q], Col: q})
			}
		}
	}
	return steps
}
