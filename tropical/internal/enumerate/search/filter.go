package search

import (
	"math/bits"
	"slices"

	"github.com/tropkernel/tropkernel/tropical/internal/arith/lanes"
	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/cone"
	"github.com/tropkernel/tropkernel/tropical/internal/parallel"
)

// A filter walks the tree on rounded entries, in vector lanes, and yet finds
// exactly the true rays. Three facts make that so.
//
//   - Every constraint is loosened by more than its rounding error. So a cycle
//     looks lighter than it is, and no viable column is ever ruled out.
//   - Any row may be branched on, violated or not: each ray still lies below
//     exactly one choice. So a row that only looks violated does no harm.
//   - At a leaf the rounded x is within a known distance of the true one. A term
//     that is not near the top of its row is truly below it, and the few that are
//     near are compared exactly.
//
// It cannot tell a tie from a near miss on the way down, and walks both. So
// where ties are the rule, an exactTableau is faster.
type filter[E any] struct {
	tableau[int64]
	system   *cone.System[E]
	control  *parallel.Control
	violated cone.Set

	fixed  []cone.Set // for each depth, the rows that have their column
	chosen []int32    // for each of those rows, that column

	// These describe the latest leaf.
	depth    int
	support  []int32
	sets     []uint64
	position []int32  // of each column in support
	crowded  cone.Set // the rows with several terms near the top
	weighed  bool     // values is set
	values   []E
	hops     []int32 // from the root to each column of the support, or −1
	queue    []int32
	queued   []bool
	terms    []E
	top      []E
	seen     cone.Set
}

// slack loosens each constraint. An arc is a quotient of two estimates and so is
// off by at most 2, and the comparison that closes a cycle by 2 more.
const slack = 5

// onFilter makes p walk on its estimates, and reports whether they fit the lanes.
func onFilter[E any](c *parallel.Control, p *Problem[E], estimates []int64) bool {
	s := p.System
	rough := newProblem(c, &cone.System[int64]{Shape: s.Shape, Group: cone.Integers{}, Entries: estimates})
	// A term of x ends a simple path, each of whose arcs is off by up to slack + 2. Two are compared.
	rough.tolerance = 2 * (slack + 3) * int64(min(s.Rows, s.Cols)+2)
	if _, entry := Reach(rough.System); !fits[int64](rough, entry+4*rough.tolerance) {
		return false
	}
	onLanes(c, rough, lanes.Best[int64](s.Rows), isLargeAndSparse(&s.Shape))
	p.Arithmetic = "filtered " + rough.Arithmetic
	p.newPlanner = func(c *parallel.Control, violated cone.Set) tableau[E] {
		return exactTableaus(c, p, estimates)(c, violated)
	}
	p.newTableau = func(c *parallel.Control, violated cone.Set) tableau[E] {
		most := min(s.Cols, s.Rows+1)
		f := &filter[E]{
			tableau: rough.newTableau(c, violated), system: s, control: c, violated: violated,
			fixed: []cone.Set{parallel.Make[uint64](c, s.Words)}, chosen: parallel.Make[int32](c, s.Rows),
			position: parallel.Make[int32](c, s.Cols), crowded: parallel.Make[uint64](c, s.Words),
			values: parallel.Make[E](c, most), hops: parallel.Make[int32](c, most),
			queued: parallel.Make[bool](c, most), top: parallel.Make[E](c, s.Rows), seen: parallel.Make[uint64](c, s.Words),
		}
		for _, step := range s.Forced {
			f.fixed[0].Add(int(step.Row))
			f.chosen[step.Row] = step.Col
		}
		return f
	}
	return true
}

// tiesAreRare guesses whether a filter will do well: when most estimates differ
// from one another, or when there is hardly a row to branch on.
func tiesAreRare[E any](p *Problem[E], estimates []int64) bool {
	const fewRows, sample = 4, 1 << 12
	if p.System.Rows-len(p.System.Forced) <= fewRows && p.System.Forced != nil {
		return true
	}
	var some []int64
	for _, estimate := range estimates {
		if estimate != 0 && len(some) < sample {
			some = append(some, estimate)
		}
	}
	slices.Sort(some)
	// An equation has each entry twice.
	return 3*len(slices.Compact(some)) > len(some)
}

func (f *filter[E]) Raise(depth, frame int, step cone.Step) bool {
	if depth+1 == len(f.fixed) {
		f.fixed = append(f.fixed, parallel.Make[uint64](f.control, f.system.Words))
	}
	next := f.fixed[depth+1]
	copy(next, f.fixed[depth])
	next.Add(int(step.Row))
	f.chosen[step.Row] = step.Col
	return f.tableau.Raise(depth, frame, step)
}

// Weigh leaves infinitesimals to settle: the tags of rounded entries say nothing of them.
func (f *filter[E]) Weigh(depth int, support, rows []int32) bool {
	f.tableau.Weigh(depth, support, rows)
	return true
}

// Attain writes the rows where each column is near the top.
func (f *filter[E]) Attain(depth int, support []int32, sets []uint64) {
	f.tableau.Attain(depth, support, sets)
	f.depth, f.support, f.sets, f.weighed = depth, support, sets, false
}

func (f *filter[E]) Values(size int) []E {
	if !f.weighed {
		f.weighExactly()
	}
	return f.values[:size]
}

func (f *filter[E]) rowsOf(k int) cone.Set { return f.sets[k*f.system.Words:][:f.system.Words] }

// settle makes the sets of the last Attain exact, and reports whether x is a
// solution that belongs to this branch. If x turns out to violate some rows, it
// puts them in the walker's set, and the walk must go deeper.
func (f *filter[E]) settle() bool {
	s, ties := f.system, 0
	var thrice uint64
	for w := range s.Words {
		var once, twice uint64
		for k, j := range f.support {
			rows := f.sets[k*s.Words+w] & s.Either(int(j), w)
			f.sets[k*s.Words+w] = rows
			thrice |= twice & rows
			twice |= once & rows
			once |= rows
		}
		f.crowded[w] = twice
		ties += bits.OnesCount64(twice)
	}
	// Each column but the root is held up by a tie in a row of its own. If nothing
	// else is near, those ties are exact by construction. A tie within a right
	// side may be the wrong way round, but then x is not extreme anyway.
	if thrice == 0 && ties == len(f.support)-1 {
		return true
	}
	if !f.weighExactly() {
		return false
	}
	f.keepGreatest()

	clear(f.seen)
	inBranch := true
	for k, j := range f.support {
		for w, rows := range f.rowsOf(k) {
			f.violated[w] |= rows & s.Left(int(j))[w]
			right := rows & s.Right(int(j))[w]
			f.seen[w] |= right
			for right &= f.crowded[w] & f.fixed[f.depth][w]; right != 0; right &= right - 1 {
				inBranch = inBranch && f.chosen[w<<6+bits.TrailingZeros64(right)] <= j
			}
		}
	}
	for w, held := range f.seen {
		f.violated[w] &^= held
	}
	return inBranch && !f.violated.Meets(f.violated)
}

// weighExactly computes x by Bellman–Ford on the terms near the top of the fixed
// rows. It reports false if they close a cycle above 𝟙, which empties the branch.
func (f *filter[E]) weighExactly() bool {
	s, group := f.system, f.system.Group
	for k, j := range f.support {
		f.position[j], f.hops[k], f.queued[k] = int32(k), -1, false
	}
	f.values[0], f.hops[0], f.queue, f.weighed = group.One(), 0, append(f.queue[:0], 0), true
	for next := 0; next < len(f.queue); next++ {
		f.control.Check()
		k := f.queue[next]
		j := int(f.support[k])
		f.queued[k] = false
		for w, rows := range f.rowsOf(int(k)) {
			for rows &= f.crowded[w] & f.fixed[f.depth][w]; rows != 0; rows &= rows - 1 {
				p := w<<6 + bits.TrailingZeros64(rows)
				to := f.position[f.chosen[p]]
				if to == k {
					continue
				}
				value := group.Mul(f.values[k], group.Div(s.At(p, j), s.At(p, int(f.chosen[p]))))
				if f.hops[to] >= 0 && group.Cmp(value, f.values[to]) <= 0 {
					continue
				}
				if f.values[to], f.hops[to] = value, f.hops[k]+1; to == 0 || int(f.hops[to]) >= len(f.support) {
					return false
				}
				if !f.queued[to] {
					f.queue, f.queued[to] = append(f.queue, to), true
				}
			}
		}
	}
	return true
}

// keepGreatest drops from each crowded row the columns whose exact term is below the top.
func (f *filter[E]) keepGreatest() {
	s, group := f.system, f.system.Group
	eachTerm := func(visit func(k, p int)) {
		for k := range f.support {
			f.control.Check()
			for w, rows := range f.rowsOf(k) {
				for rows &= f.crowded[w]; rows != 0; rows &= rows - 1 {
					visit(k, w<<6+bits.TrailingZeros64(rows))
				}
			}
		}
	}
	clear(f.seen)
	f.terms = f.terms[:0]
	eachTerm(func(k, p int) {
		term := group.Mul(f.values[k], s.At(p, int(f.support[k])))
		if f.terms = append(f.terms, term); !f.seen.Has(p) || group.Cmp(term, f.top[p]) > 0 {
			f.top[p] = term
			f.seen.Add(p)
		}
	})
	terms := f.terms
	eachTerm(func(k, p int) {
		if group.Cmp(terms[0], f.top[p]) < 0 {
			f.rowsOf(k).Remove(p)
		}
		terms = terms[1:]
	})
}

// mayHideViolation reports whether, by the last Attain, a row that seems to hold is too close to tell.
func (f *filter[E]) mayHideViolation() bool {
	for k, j := range f.support {
		for w, rows := range f.rowsOf(k) {
			if rows&f.system.Left(int(j))[w]&^f.violated[w]&^f.fixed[f.depth][w] != 0 {
				return true
			}
		}
	}
	return false
}
