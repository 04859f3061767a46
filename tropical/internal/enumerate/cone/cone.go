// Package cone is what the solvers share: a refined system, the sets of rows
// that describe a vector in it, and the test of whether the vector is extreme.
package cone

import (
	"cmp"
	"math/bits"

	"github.com/tropkernel/tropkernel/tropical/internal/parallel"
)

// A Group is the arithmetic of a semifield's elements other than 𝟘.
type Group[E any] interface {
	One() E
	Mul(x, y E) E
	Div(x, y E) E
	Cmp(x, y E) int
	// Size returns about how many bytes x takes, with what it points to.
	Size(x E) int64
}

// Integers is max-plus on machine integers. Its user must rule out overflow.
type Integers struct{}

// One returns 0.
func (Integers) One() int64 { return 0 }

// Mul returns x + y.
func (Integers) Mul(x, y int64) int64 { return x + y }

// Div returns x − y.
func (Integers) Div(x, y int64) int64 { return x - y }

// Cmp is the numeric order.
func (Integers) Cmp(x, y int64) int { return cmp.Compare(x, y) }

// Size returns 8.
func (Integers) Size(int64) int64 { return 8 }

// A Set of rows has a bit for each.
type Set []uint64

// Has reports whether row p is in the set.
func (s Set) Has(p int) bool { return s[p>>6]>>(p&63)&1 != 0 }

// Add puts row p in the set.
func (s Set) Add(p int) { s[p>>6] |= 1 << (p & 63) }

// Remove takes row p out of the set.
func (s Set) Remove(p int) { s[p>>6] &^= 1 << (p & 63) }

// Meets reports whether the sets have a row in common.
func (s Set) Meets(t Set) bool {
	for w, word := range s {
		if word&t[w] != 0 {
			return true
		}
	}
	return false
}

// All yields the rows in rising order.
func (s Set) All(yield func(p int) bool) {
	for w, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(w<<6 + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}

// A Shape says on which side of its row each entry of a refined system stands.
type Shape struct {
	Rows, Cols  int
	Words       int      // in a Set of rows; at least 1
	left, right []uint64 // a Set for each column

	// Forced lists the rows with one column on the right, no two with the same,
	// if [Simplify] has made sure that they close no cycle above 𝟙.
	Forced []Step
}

// Left returns the rows that have column j on their left side.
func (s *Shape) Left(j int) Set { return s.left[j*s.Words : (j+1)*s.Words] }

// Right returns the rows that have column j on their right side.
func (s *Shape) Right(j int) Set { return s.right[j*s.Words : (j+1)*s.Words] }

// Either returns word w of the rows that have column j on either side.
func (s *Shape) Either(j, w int) uint64 { return s.left[j*s.Words+w] | s.right[j*s.Words+w] }

// A System is Ax ≤ Bx after refinement: no entry is on both sides, and every
// row has a left side. The greatest entry of each row is 𝟙.
type System[E any] struct {
	Shape
	Group   Group[E]
	Entries []E // of A ⊕ B, column after column; the zero value where there is none
}

// At returns the entry in row p and column j.
func (s *System[E]) At(p, j int) E { return s.Entries[j*s.Rows+p] }

// A Source returns an entry of a matrix, or false for 𝟘.
type Source[E any] func(p, j int) (E, bool)

// Refine returns the system Ax ≤ Bx. It must be called by a worker.
func Refine[E any](c *parallel.Control, group Group[E], rows, cols int, A, B Source[E]) *System[E] {
	greater := func(p, j int) (entry E, left, present bool) {
		a, inA := A(p, j)
		b, inB := B(p, j)
		if inA && (!inB || group.Cmp(a, b) > 0) {
			return a, true, true
		}
		return b, false, inB
	}
	kept := make([]int, 0, rows)
	for p := range rows {
		for j := range cols {
			c.Check()
			if _, left, _ := greater(p, j); left {
				kept = append(kept, p)
				break
			}
		}
	}
	s := &System[E]{Group: group, Shape: Shape{Rows: len(kept), Cols: cols, Words: max(1, (len(kept)+63)/64)}}
	s.left, s.right = parallel.Make[uint64](c, cols*s.Words), parallel.Make[uint64](c, cols*s.Words)
	s.Entries = parallel.Make[E](c, cols*s.Rows)
	var places []int // of a row's entries
	for p, source := range kept {
		var top E
		places = places[:0]
		for j := range cols {
			c.Check()
			entry, left, present := greater(source, j)
			if !present {
				continue
			}
			side := s.right
			if left {
				side = s.left
			}
			Set(side[j*s.Words:]).Add(p)
			if len(places) == 0 || group.Cmp(entry, top) > 0 {
				top = entry
			}
			s.Entries[j*s.Rows+p], places = entry, append(places, j*s.Rows+p)
		}
		for _, place := range places {
			c.Check()
			s.Entries[place] = group.Div(s.Entries[place], top)
		}
	}
	return s
}

// A Sink takes the extreme rays that one worker finds. It may pause the round.
type Sink[E any] interface {
	// Add takes a ray, in any scaling: the columns where it is not 𝟘, in any
	// order, and its values there. It must not keep or change the slices.
	Add(support []int32, values []E)
}

// A Tally counts the rays that one worker finds, and notes where they are not 𝟘.
type Tally struct {
	Rays    int64
	Covered []bool
	_       [96]byte // keeps the workers' tallies on different cache lines
}

// Add counts a ray.
func (t *Tally) Add(support []int32) {
	t.Rays++
	for _, j := range support {
		t.Covered[j] = true
	}
}

// A Step says that Col is the first column to attain the right side of Row.
type Step struct{ Row, Col int32 }

// A Branch is a subtree of the lazy search. It holds the extreme rays whose
// lowest root is Root and for which every step is true.
type Branch struct {
	Root  int32
	Steps []Step
	Share float64 // of the whole search, as far as can be guessed
}
