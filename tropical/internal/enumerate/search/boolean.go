package search

import (
	"math/bits"

	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/cone"
	"github.com/tropkernel/tropkernel/tropical/internal/parallel"
)

// onSets prepares a system whose entries are all 𝟙, such as x₁ ≤ max(x₂, x₃).
// Its extreme rays are 𝟙 on a set of columns and 𝟘 elsewhere.
func onSets(c *parallel.Control, s *cone.System[int64]) *Problem[int64] {
	plain := *s
	plain.Forced = nil // a forced row is one cheap step here
	p, words := newProblem(c, &plain), (s.Cols+63)/64
	p.Arithmetic, p.settled = "boolean", nil
	left, right := parallel.Make[uint64](c, s.Rows*words), parallel.Make[uint64](c, s.Rows*words)
	for j := range s.Cols {
		for row := range s.Left(j).All {
			cone.Set(left[row*words:]).Add(j)
		}
		for row := range s.Right(j).All {
			cone.Set(right[row*words:]).Add(j)
		}
	}
	p.newTableau = func(c *parallel.Control, violated cone.Set) tableau[int64] {
		t := &setTableau{
			shape: &plain.Shape, control: c, words: words, left: left, right: right, violated: violated,
			ones: parallel.Make[int64](c, s.Cols),
		}
		t.states = append(t.states, t.newState())
		return t
	}
	return p
}

// A setTableau is the tableau of a Boolean system. To choose a column is to bar
// the earlier ones of its row, and a row whose right side is all barred bars its
// left side. What is not barred is then a solution, so no branch is a dead end.
type setTableau struct {
	shape       *cone.Shape
	control     *parallel.Control
	words       int      // in a set of columns
	left, right []uint64 // for each row, the columns on that side
	violated    cone.Set
	ones        []int64

	states  []setState // for each depth
	latest  *setState  // the one whose barred columns were last worked out
	root    int
	pending []int // barred columns whose rows have yet to be looked at
}

type setState struct {
	support, barred    cone.Set // of columns
	asked, held, twice cone.Set // the rows that the support meets on the left, on the right, and twice there
	cut                bool     // no ray lies below
}

func (t *setTableau) newState() setState {
	all := parallel.Make[uint64](t.control, 2*t.words+3*t.shape.Words)
	take := func(words int) (set cone.Set) {
		set, all = all[:words], all[words:]
		return set
	}
	rows := t.shape.Words
	return setState{
		support: take(t.words), barred: take(t.words),
		asked: take(rows), held: take(rows), twice: take(rows),
	}
}

func (t *setTableau) side(sides []uint64, row int) cone.Set { return sides[row*t.words:][:t.words] }

func (t *setTableau) Begin(root int32) bool {
	s := &t.states[0]
	for _, set := range []cone.Set{s.support, s.barred, s.asked, s.held, s.twice} {
		clear(set)
	}
	t.root, t.latest = int(root), s
	return t.add(s, s, int(root))
}

// add makes s the state from, with one more column.
func (t *setTableau) add(s, from *setState, col int) bool {
	for w := range s.support {
		s.support[w], s.barred[w] = from.support[w], from.barred[w]
	}
	s.support.Add(col)
	left, right := t.shape.Left(col), t.shape.Right(col)
	var violated uint64
	for w := range left {
		s.twice[w] = from.twice[w] | from.held[w]&right[w]
		s.asked[w], s.held[w] = from.asked[w]|left[w], from.held[w]|right[w]
		t.violated[w] = s.asked[w] &^ s.held[w]
		violated |= t.violated[w]
	}
	s.cut = false
	return violated != 0
}

func (t *setTableau) Raise(depth, _ int, step cone.Step) bool {
	if depth+1 == len(t.states) {
		t.states = append(t.states, t.newState())
	}
	return t.add(&t.states[depth+1], &t.states[depth], int(step.Col))
}

func (t *setTableau) Update(depth, _, _ int, step cone.Step) int64 {
	s := &t.states[depth+1]
	t.latest, t.pending = s, t.pending[:0]
	alive, several := true, false
	for col := range t.side(t.right, int(step.Row)).All {
		if several = several || col != int(step.Col); col < int(step.Col) {
			alive = alive && t.bar(s, col)
		}
	}
	s.cut = !alive || several && (!t.spread(s) || !t.keepNeeded(s))
	return int64(t.shape.Rows)
}

// bar keeps a column out of the support, and reports false if it is there already.
func (t *setTableau) bar(s *setState, col int) bool {
	if !s.barred.Has(col) {
		s.barred.Add(col)
		t.pending = append(t.pending, col)
	}
	return !s.support.Has(col)
}

// spread bars the left side of each row whose right side is all barred.
func (t *setTableau) spread(s *setState) bool {
	for len(t.pending) > 0 {
		barred := t.pending[len(t.pending)-1]
		t.pending = t.pending[:len(t.pending)-1]
		for row := range t.shape.Right(barred).All {
			if t.free(s, t.right, row) > 0 {
				continue
			}
			for col := range t.side(t.left, row).All {
				if !t.bar(s, col) {
					return false
				}
			}
		}
	}
	return true
}

// free counts the columns on one side of a row that are not barred.
func (t *setTableau) free(s *setState, sides []uint64, row int) (count int) {
	for w, columns := range t.side(sides, row) {
		count += bits.OnesCount64(columns &^ s.barred[w])
	}
	return count
}

// keepNeeded reports whether every column of the support but the root can still
// be the only one to hold up some row, as it is in a ray. If there is just one
// such row, the rest of its right side is barred.
func (t *setTableau) keepNeeded(s *setState) bool {
	for col := range s.support.All {
		count, last := 0, 0
		for w, rows := range t.shape.Right(col) {
			for rows &^= s.twice[w]; rows != 0 && count < 2; rows &= rows - 1 {
				if row := w<<6 + bits.TrailingZeros64(rows); t.free(s, t.left, row) > 0 {
					count, last = count+1, row
				}
			}
		}
		if col == t.root || count > 1 {
			continue
		}
		if count == 0 {
			return false
		}
		for rival := range t.side(t.right, last).All {
			if rival != col {
				t.bar(s, rival)
			}
		}
		if !t.spread(s) {
			return false
		}
	}
	return true
}

// Choose takes the first violated row with the fewest columns to choose from.
func (t *setTableau) Choose(depth int) int32 {
	best, fewest := 0, t.shape.Cols+1
	for row := range t.violated.All {
		if count := t.free(&t.states[depth], t.right, row); count < fewest {
			if best, fewest = row, count; count <= 1 {
				break
			}
		}
	}
	return int32(best)
}

func (t *setTableau) Viable(columns []int32, _ int, row int32) []int32 {
	for col := range t.side(t.right, int(row)).All {
		if !t.latest.cut && !t.latest.barred.Has(col) {
			columns = append(columns, int32(col))
		}
	}
	return columns
}

// CanServe and Reaches are asked only of systems with settled columns and forced rows.
func (t *setTableau) CanServe(int, int32) bool { return true }
func (t *setTableau) Reaches(int, int32) bool  { return false }

func (t *setTableau) Weigh(int, []int32, []int32) bool { return true }

// Attain is simple: every term of the support is 𝟙, and attains its row.
func (t *setTableau) Attain(_ int, support []int32, sets []uint64) {
	for k := range len(support) * t.shape.Words {
		sets[k] = ^uint64(0)
	}
}

func (t *setTableau) Values(size int) []int64 { return t.ones[:size] }
