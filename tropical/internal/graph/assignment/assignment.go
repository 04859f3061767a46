// Package assignment finds a permutation of greatest weight in a square matrix,
// by shortest augmenting paths, in O(n³) steps at worst.
package assignment

import (
	"slices"

	"github.com/tropkernel/tropkernel/tropical/internal/arith/weight"
	"github.com/tropkernel/tropkernel/tropical/internal/graph/digraph"
)

const none = -1

// Result is an optimal assignment, or the reason why each has weight 𝟘.
type Result[T any] struct {
	// Column is the column of each row; nil if Crowded is not.
	Column []int32
	// Rival is another optimal assignment, if there is one.
	Rival []int32
	// RowDual[i]·ColDual[j] ≥ a[i][j], with equality along Column.
	RowDual, ColDual []T
	// Crowded are rows whose entries lie in fewer columns than they number.
	Crowded []int32
}

type search[T any] struct {
	Result[T]
	a     weight.Matrix[T]
	row   []int32 // of each column
	label []T     // label[j]/ColDual[j] is the best alternating path to column j
	from  []int32
	open  []int32 // room for the columns that a search has reached

	full  fullRows[T] // nil unless it is the quicker way
	place []int32     // of each column among the open ones, or none
}

// fullRows are the operations that are quicker on a matrix with few 𝟘 entries.
type fullRows[T any] interface {
	FullRow(i int) []T
	PlacedLeaders(open, place []int32, label, potential []T) int
}

// Solve returns the optimal assignment of the square matrix a.
func Solve[T any](a weight.Matrix[T]) Result[T] {
	s := newSearch(a)
	if !s.guess() {
		s.run()
	}
	if s.Crowded != nil {
		return Result[T]{Crowded: s.Crowded}
	}
	s.Rival = s.rival()
	return s.Result
}

func newSearch[T any](a weight.Matrix[T]) *search[T] {
	n, _ := a.Dims()
	s := &search[T]{a: a, Result: Result[T]{RowDual: make([]T, n)}, label: make([]T, n), from: make([]int32, n)}
	s.open = make([]int32, n)
	if n >= 32 && a.Size()/n >= n/4 {
		s.full, _ = a.(fullRows[T])
		s.place = make([]int32, n)
	}
	return s
}

// run assigns every row, or sets Crowded and returns false.
func (s *search[T]) run() bool {
	a, n := s.a, len(s.label)
	s.row, s.Column, s.ColDual = weight.Filled[int32](n, none), weight.Filled[int32](n, none), weight.Filled(n, a.Zero())
	// Starting from the column maxima takes any scaling of the columns out of the search.
	for i := range n {
		a.Relax(nil, i, 1, a.One(), s.ColDual, s.from, int32(i))
	}
	for i := range int32(n) {
		if s.Crowded = s.augment(i); s.Crowded != nil {
			slices.Sort(s.Crowded)
			return false
		}
	}
	return true
}

// augment assigns the row start, or returns the rows that it reached in vain.
func (s *search[T]) augment(start int32) (crowded []int32) {
	var scanned []int32
	for open, rest := s.begin(start); len(open) > 0; {
		rest = len(open) - s.leaders(open, rest)
		if k := slices.IndexFunc(open[rest:], func(j int32) bool { return s.row[j] == none }); k >= 0 {
			s.finish(start, open[rest+k], scanned)
			return nil
		}
		first := len(scanned)
		scanned, open = append(scanned, open[rest:]...), open[:rest]
		for _, j := range scanned[first:] {
			open = s.scan(open, j, s.label)
		}
	}
	for _, j := range scanned {
		crowded = append(crowded, s.row[j])
	}
	return append(crowded, start)
}

// begin labels the columns from the row start, and returns those that it reaches,
// and how many of them have their places.
func (s *search[T]) begin(start int32) (open []int32, placed int) {
	a := s.a
	if s.full != nil && s.full.FullRow(int(start)) != nil {
		copy(s.label, s.full.FullRow(int(start)))
		fill(s.from, start)
		copy(s.place, a.Support(int(start)))
		return s.open, copy(s.open, s.place)
	}
	fill(s.label, a.Zero())
	fill(s.place, none)
	return a.Relax(s.open[:0], int(start), 1, a.One(), s.label, s.from, start), 0
}

// fill doubles what it has filled, since copying is quicker than a loop.
func fill[T any](s []T, v T) {
	for done := copy(s, []T{v}); done < len(s); {
		done += copy(s[done:], s[:done])
	}
}

// leaders is [weight.Group.Leaders] on the open columns, of which so many were open last time.
func (s *search[T]) leaders(open []int32, old int) int {
	if s.full == nil {
		return s.a.Leaders(open, s.label, s.ColDual)
	}
	for k := old; k < len(open); k++ {
		s.place[open[k]] = int32(k)
	}
	return s.full.PlacedLeaders(open, s.place, s.label, s.ColDual)
}

// scan extends the paths to column j through the row that has it.
func (s *search[T]) scan(open []int32, j int32, label []T) []int32 {
	i := int(s.row[j])
	return s.a.Relax(open, i, 1, s.a.Div(label[j], s.a.At(i, int(j))), label, s.from, int32(i))
}

// finish makes the path to the free column tight, and flips it.
func (s *search[T]) finish(start, free int32, scanned []int32) {
	a := s.a
	length := a.Div(s.label[free], s.ColDual[free])
	for _, j := range scanned {
		s.ColDual[j] = a.Div(s.label[j], length)
	}
	for j := free; ; {
		i := s.from[j]
		s.row[j], s.Column[i], j = i, j, s.Column[i]
		if i == start {
			return
		}
	}
}

// rival sets RowDual, and looks for a cycle of tight entries to turn the assignment along.
func (s *search[T]) rival() []int32 {
	a, n := s.a, len(s.Column)
	inverse := make([]T, n)
	for j, v := range s.ColDual {
		inverse[j] = a.Div(a.One(), v)
	}
	moves := make([][]int32, n) // from a column to the others that its row could take
	for i, j := range s.Column {
		s.RowDual[i] = a.Mul(a.At(i, int(j)), inverse[j])
		moves[j] = slices.DeleteFunc(a.Reaching(nil, i, 1, inverse, s.RowDual[i]), func(k int32) bool { return k == j })
	}
	graph := func(j int) []int32 { return moves[j] }
	for _, component := range digraph.Components(n, graph) {
		if len(component) > 1 {
			rival, cycle := slices.Clone(s.Column), digraph.ShortestCycle(graph, component[0])
			for k, j := range cycle {
				rival[s.row[j]] = cycle[(k+1)%len(cycle)]
			}
			return rival
		}
	}
	return nil
}
