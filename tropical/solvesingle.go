package tropical

import (
	"slices"

	"github.com/tropkernel/tropkernel/tropical/internal/graph/digraph"
)

// isOnlyRay reports whether every solution is provably a multiple of the
// greatest one, g. That is the rule for Ax = x and for overdetermined equations,
// where the search would find g once from every root.
//
// Scale a solution y so that y ≤ g, with equality somewhere. If y is lower in all
// the unknowns that attain the right side of a row that is tight at g, it is lower
// in those that attain the left side too. If such steps lead from every unknown
// to all the others, y is lower nowhere.
func (j *job) isOnlyRay() bool {
	g := j.greatest
	x := j.A.field.Vector(g...)
	left, right := j.A.mul(x, j.cfg), j.B.mul(x, j.cfg)
	attaining := func(side Matrix, i int) (columns []int32) {
		for k, entry := range side.inRow(i) {
			if entry.Mul(g[k]) == right.at(i, 0) {
				columns = append(columns, int32(k))
			}
		}
		return columns
	}
	var (
		heads   = make([][]int32, j.A.rows) // of each tight row, the unknowns that attain its left side
		waiting = make([]int, j.A.rows)     // and how many attain its right side
		holds   = make([][]int, len(g))     // the rows whose right side each unknown attains
		follow  = make([][]int32, len(g))   // the steps from one unknown alone
	)
	for i := range j.A.rows {
		if j.cfg.poll(); left.at(i, 0) != right.at(i, 0) || left.at(i, 0).IsZero() {
			continue
		}
		tails := attaining(j.B, i)
		heads[i], waiting[i] = attaining(j.A, i), len(tails)
		for _, k := range tails {
			if holds[k] = append(holds[k], i); len(tails) == 1 {
				follow[k] = append(follow[k], heads[i]...)
			}
		}
	}
	hub, ok := commonEnd(follow, g)
	if !ok {
		return false
	}
	lower := make([]bool, len(g))
	lower[hub] = true
	for queue := []int32{hub}; len(queue) > 0; queue = queue[1:] {
		for _, i := range holds[queue[0]] {
			if waiting[i]--; waiting[i] > 0 {
				continue
			}
			for _, k := range heads[i] {
				if !lower[k] {
					lower[k], queue = true, append(queue, k)
				}
			}
		}
	}
	for k, x := range g {
		if !lower[k] && !x.IsZero() {
			return false
		}
	}
	return true
}

// commonEnd returns a node to which there is a path from every node where g is not 𝟘.
func commonEnd(follow [][]int32, g []Scalar) (end int32, ok bool) {
	leads := make([]bool, len(g))
	// No arc leads to a later component, so the first has to be the end.
	for _, nodes := range digraph.Components(len(g), func(k int) []int32 { return follow[k] }) {
		if g[nodes[0]].IsZero() {
			continue
		}
		if !ok {
			end, ok = nodes[0], true
		} else if !slices.ContainsFunc(nodes, func(k int32) bool {
			return slices.ContainsFunc(follow[k], func(next int32) bool { return leads[next] })
		}) {
			return 0, false
		}
		for _, k := range nodes {
			leads[k] = true
		}
	}
	return end, ok
}

// A singleSolver serves a system whose S is its greatest solution. That belongs to the first shard.
type singleSolver struct{ *job }

func (s singleSolver) count() {
	if s.result.Fraction = 1; s.cfg.shard == 1 {
		s.result.Rays, s.result.Regular = 1, !slices.ContainsFunc(s.greatest, Scalar.IsZero)
	}
}

func (s singleSolver) collect() Matrix {
	s.count()
	return s.matrix(1, &scalars{1, s.greatest}).canonical(s.cfg).labelled(s.A.colLabels, nil)
}

func (s singleSolver) stream(yield func(Matrix) bool) {
	if x := s.collect(); s.result.Rays > 0 {
		yield(x)
	}
}

func (s singleSolver) write(deliver func(lines []byte)) {
	if x := s.collect(); s.result.Rays > 0 {
		deliver(append(x.appendColumn(nil, 0), '\n'))
		s.check(s.control.Err())
	}
}
