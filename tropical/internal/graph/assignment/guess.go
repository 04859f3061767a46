package assignment

import "github.com/tropkernel/tropkernel/tropical/internal/arith/weight"

// maxSweeps bounds the effort spent on a guess. A right one needs a second sweep
// only where rounding has put near ties in the wrong order.
const maxSweeps = 8

// guess solves a rounded copy of an exact matrix, and tries to prove the answer
// by finding exact duals for it. That takes about n exact operations where the
// search takes n², on numbers that can have thousands of digits.
func (s *search[T]) guess() bool {
	exact, ok := s.a.(interface {
		Rounded(terms int) weight.Matrix[int64]
	})
	if !ok {
		return false
	}
	n := len(s.label)
	rounded := newSearch(exact.Rounded(8 * (n + 1)))
	if !rounded.run() {
		s.Crowded = rounded.Crowded // rounding keeps the 𝟘 entries where they are
		return true
	}
	order := rounded.pathOrder()

	// The duals are the longest alternating paths, by Bellman–Ford. They settle
	// exactly when no cycle improves the assignment.
	s.row, s.Column, s.ColDual = rounded.row, rounded.Column, weight.Filled(n, s.a.One())
	clear(s.from)
	for range maxSweeps {
		settled := true
		for _, j := range order {
			if s.from[j] != none {
				s.from[j], settled = none, false
				s.scan(nil, j, s.ColDual)
			}
		}
		if settled {
			return true
		}
	}
	return false
}

// pathOrder lists the columns so that each comes after those on the longest
// alternating path to it.
func (s *search[T]) pathOrder() (order []int32) {
	open := make([]int32, len(s.label))
	for j := range open {
		open[j], s.label[j] = int32(j), s.a.One()
	}
	for len(open) > 0 {
		rest := len(open) - s.a.Leaders(open, s.label, s.ColDual)
		for _, j := range open[rest:] {
			s.scan(nil, j, s.label)
		}
		order, open = append(order, open[rest:]...), open[:rest]
	}
	return order
}
