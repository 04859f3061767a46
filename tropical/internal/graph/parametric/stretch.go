package parametric

import (
	"slices"

	"github.com/tropkernel/tropkernel/tropical/internal/arith/weight"
	"github.com/tropkernel/tropkernel/tropical/internal/graph/digraph"
	"github.com/tropkernel/tropkernel/tropical/internal/graph/game"
)

const none = -1

// A trap is the graph of a proof. Its nodes are rows: row i leads through each
// unknown k on its right side to the row h that holds k down, with the weight
// b[i][k]/a[h][k], times θ if i has it. The graph is strongly connected, and its
// cycles without θ weigh less than 𝟙.
type trap[T any] struct {
	*search[T]
	rows   []int32
	holder []int32   // the row of each unknown, or none
	held   [][]int32 // the unknowns of each row

	theta    Root[T] // at which the best cycle so far weighs 𝟙
	policy   []int32 // the unknown that each row leads through
	level    []T     // of each row: the weight of its path to the best cycle, raised to theta's index
	y        []T     // of each unknown: its row's level over its entry there; 𝟘 outside the proof
	mark     []int32
	children [][]int32
}

// stretch returns the least θ at which a proof fails, and the proof reweighted to
// hold for everything below that. It returns no proof if that one never fails.
//
// The θ is the inverse of a greatest cycle ratio, which policy iteration finds.
func (s *search[T]) stretch(proof []game.Step[T]) (Root[T], []game.Step[T]) {
	m, n := s.a.Dims()
	t := &trap[T]{
		search: s, holder: weight.Filled[int32](n, none), held: make([][]int32, m),
		policy: make([]int32, m), level: make([]T, m), y: weight.Filled(n, s.a.Zero()),
		mark: make([]int32, m), children: make([][]int32, m),
	}
	for _, step := range proof {
		if t.held[step.Row] == nil {
			t.rows = append(t.rows, int32(step.Row))
		}
		t.holder[step.Unknown], t.y[step.Unknown] = int32(step.Row), step.Weight
		t.held[step.Row] = append(t.held[step.Row], int32(step.Unknown))
	}
	root := slices.Max(t.rows)
	if int(root) < s.First || len(s.b.Support(int(root))) == 0 {
		return Root[T]{}, nil
	}
	t.start(root)
	for improved := true; improved; {
		for _, i := range t.cycles() {
			if theta := t.balance(i); theta.Index > 0 && (t.theta.Index == 0 || less(s.a, theta, t.theta)) {
				t.theta, root = theta, i
			}
		}
		improved = t.improve(t.evaluate(root))
	}
	return t.theta, t.proof()
}

func less[T any](g weight.Group[T], p, q Root[T]) bool {
	return g.Cmp(g.Pow(p.Weight, q.Index), g.Pow(q.Weight, p.Index)) < 0
}

func (t *trap[T]) next(i int32) int32 { return t.holder[t.policy[i]] }

// start follows the proof's heaviest arcs, but sees that some cycle passes through root, which has θ.
func (t *trap[T]) start(root int32) {
	for _, i := range t.rows {
		_, k := t.b.Dot(int(i), 1, t.y)
		t.policy[i] = int32(k)
	}
	t.attach(root, func(int32) {})
}

// cycles returns one row of each cycle of the policy.
func (t *trap[T]) cycles() (starts []int32) {
	for _, i := range t.rows {
		t.mark[i] = none
	}
	for _, walk := range t.rows {
		i := walk
		for ; t.mark[i] == none; i = t.next(i) {
			t.mark[i] = walk
		}
		if t.mark[i] == walk {
			starts = append(starts, i)
		}
	}
	return starts
}

// balance returns the θ at which the policy's cycle through start weighs 𝟙. Its index is 0 if θ is not on it.
func (t *trap[T]) balance(start int32) Root[T] {
	a, theta := t.a, Root[T]{Weight: t.a.One()}
	for i, begun := start, false; !begun || i != start; i, begun = t.next(i), true {
		k := int(t.policy[i])
		theta.Weight = a.Mul(theta.Weight, a.Div(a.At(int(t.next(i)), k), t.b.At(int(i), k)))
		if int(i) >= t.First {
			theta.Index++
		}
	}
	return theta
}

// attach makes every row's path lead to root, and visits each row after the one it leads to.
func (t *trap[T]) attach(root int32, visit func(i int32)) (order []int32) {
	const waiting = -2
	for _, i := range t.rows {
		t.children[i], t.mark[i] = t.children[i][:0], waiting
	}
	for _, i := range t.rows {
		t.children[t.next(i)] = append(t.children[t.next(i)], i)
	}
	take := func(i, through int32) {
		if t.mark[i] == waiting {
			t.policy[i], t.mark[i], order = through, 0, append(order, i)
			visit(i)
		}
	}
	take(root, t.policy[root])
	// Arcs of the policy come first; others are looked for only when those run out.
	for followed, searched := 0, 0; len(order) < len(t.rows); {
		if followed < len(order) {
			for _, i := range t.children[order[followed]] {
				take(i, t.policy[i])
			}
			followed++
			continue
		}
		for _, k := range t.held[order[searched]] {
			for _, i := range t.b.columns().Support(int(k)) {
				take(i, k)
			}
		}
		searched++
	}
	return order
}

// evaluate computes the levels of the policy, and returns the rows, each after the one it leads to.
func (t *trap[T]) evaluate(root int32) []int32 {
	return t.attach(root, func(i int32) {
		if k := int(t.policy[i]); i == root {
			t.setLevel(i, t.a.One())
		} else {
			t.setLevel(i, t.withTheta(i, t.a.Mul(t.a.Pow(t.b.At(int(i), k), t.theta.Index), t.y[k])))
		}
	})
}

func (t *trap[T]) withTheta(i int32, v T) T {
	if int(i) < t.First {
		return v
	}
	return t.a.Mul(v, t.theta.Weight)
}

func (t *trap[T]) setLevel(i int32, level T) {
	t.level[i] = level
	for _, j := range t.held[i] {
		t.y[j] = t.a.Div(level, t.a.Pow(t.a.At(int(i), int(j)), t.theta.Index))
	}
}

// improve moves each row to its best arc, and reports whether any gained. A cycle
// that the gains close weighs more than 𝟙, so it has θ and balances at a lower one.
func (t *trap[T]) improve(order []int32) (improved bool) {
	for _, i := range order {
		best, k := t.b.Dot(int(i), t.theta.Index, t.y)
		if best = t.withTheta(i, best); t.a.Cmp(best, t.level[i]) > 0 {
			t.policy[i], improved = int32(k), true
			t.setLevel(i, best)
		}
	}
	return improved
}

// proof lists the unknowns so that each tie leads to an earlier one. The rows
// with θ need no order, as their ties break when θ falls.
func (t *trap[T]) proof() (steps []game.Step[T]) {
	ties := make([][]int32, len(t.held))
	for _, i := range t.rows {
		if int(i) < t.First {
			ties[i] = t.b.Reaching(nil, int(i), t.theta.Index, t.y, t.level[i])
			for place, k := range ties[i] {
				ties[i][place] = t.holder[k]
			}
		}
	}
	for _, single := range digraph.Components(len(ties), func(i int) []int32 { return ties[i] }) {
		for _, j := range t.held[single[0]] {
			steps = append(steps, game.Step[T]{Unknown: int(j), Row: int(single[0]), Weight: t.y[j]})
		}
	}
	return steps
}
