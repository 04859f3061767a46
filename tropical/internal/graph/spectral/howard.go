package spectral

import "github.com/tropkernel/tropkernel/tropical/internal/arith/weight"

// howard is policy iteration for the greatest cycle mean of one class at a
// time. A policy gives each node one arc, and all its paths end in one cycle.
type howard[T any] struct {
	a, columns weight.Matrix[T]
	policy     []int32
	value      []T // 𝟘 outside the current class
	mark       []int32
	children   [][]int32
}

func newHoward[T any](a, columns weight.Matrix[T]) *howard[T] {
	n, _ := a.Dims()
	return &howard[T]{
		a: a, columns: columns, policy: make([]int32, n), value: weight.Filled(n, a.Zero()),
		mark: make([]int32, n), children: make([][]int32, n),
	}
}

// solve returns the greatest cycle mean among the strongly connected nodes,
// and leaves in h.value an eigenvector of their block, to the power of the
// mean's length. It returns false for a single node with no loop.
func (h *howard[T]) solve(nodes []int32) (Mean[T], bool) {
	a := h.a
	for _, i := range nodes {
		h.value[i] = a.One()
	}
	for _, i := range nodes {
		_, j := a.Dot(int(i), 1, h.value)
		if j < 0 {
			return Mean[T]{}, false
		}
		h.policy[i] = int32(j)
	}
	var mean Mean[T]
	var root int32
	var sweep []int32
	if n := len(h.value); len(nodes) > 64 && a.Size()/n < n/8 {
		sweep = h.postorder(nodes)
	}
	for {
		// A cycle that strict improvements closed has a greater mean, so the root
		// moves only when the mean rises; otherwise the values do.
		for _, start := range h.cycles(nodes) {
			if m := h.mean(start); mean.Length == 0 || compare(a, m, mean) > 0 {
				mean, root = m, start
			}
		}
		if !h.improve(h.evaluate(nodes, root, mean), mean) {
			return mean, true
		}
		// In a long, sparse graph a gain must also travel along arcs outside the
		// policy. Without this sweep it takes a round for every few of them.
		h.improve(sweep, mean)
	}
}

// postorder lists the nodes so that each comes after those that it has an arc to,
// but for a few arcs that close cycles.
func (h *howard[T]) postorder(nodes []int32) []int32 {
	const unseen = -3
	for _, i := range nodes {
		h.mark[i] = unseen
	}
	// The mark of a node on the path counts the arcs that it has tried.
	order, path := make([]int32, 0, len(nodes)), []int32{nodes[0]}
	for h.mark[nodes[0]] = 0; len(path) > 0; {
		i := path[len(path)-1]
		heads := h.a.Support(int(i))
		if int(h.mark[i]) == len(heads) {
			order, path = append(order, i), path[:len(path)-1]
			continue
		}
		j := heads[h.mark[i]]
		if h.mark[i]++; h.mark[j] == unseen {
			path, h.mark[j] = append(path, j), 0
		}
	}
	return order
}

// cycles returns one node of each cycle of the policy.
func (h *howard[T]) cycles(nodes []int32) (starts []int32) {
	for _, i := range nodes {
		h.mark[i] = -1
	}
	for _, walk := range nodes {
		i := walk
		for ; h.mark[i] < 0; i = h.policy[i] {
			h.mark[i] = walk
		}
		if h.mark[i] == walk {
			starts = append(starts, i)
		}
	}
	return starts
}

func (h *howard[T]) mean(start int32) Mean[T] {
	m := Mean[T]{Weight: h.a.One()}
	for i := start; m.Length == 0 || i != start; i = h.policy[i] {
		m.Weight = h.a.Mul(m.Weight, h.a.At(int(i), int(h.policy[i])))
		m.Length++
	}
	return m
}

// evaluate computes the value of each node's path to root, redirecting those
// whose path ends elsewhere. It returns the nodes, each after its successor.
func (h *howard[T]) evaluate(nodes []int32, root int32, mean Mean[T]) []int32 {
	a := h.a
	const waiting = -2
	for _, i := range nodes {
		h.children[i], h.mark[i] = h.children[i][:0], waiting
	}
	for _, i := range nodes {
		h.children[h.policy[i]] = append(h.children[h.policy[i]], i)
	}
	order := append(make([]int32, 0, len(nodes)), root)
	h.value[root], h.mark[root] = a.One(), 0
	attach := func(candidates []int32, j int32) {
		for _, i := range candidates {
			if h.mark[i] == waiting {
				h.policy[i], h.mark[i] = j, 0
				h.value[i] = a.Div(a.Mul(a.Pow(a.At(int(i), int(j)), mean.Length), h.value[j]), mean.Weight)
				order = append(order, i)
			}
		}
	}
	// Arcs of the policy come first; others are looked for only when those run out.
	for followed, searched := 0, 0; len(order) < len(nodes); {
		if followed < len(order) {
			attach(h.children[order[followed]], order[followed])
			followed++
		} else {
			attach(h.columns.Support(int(order[searched])), order[searched])
			searched++
		}
	}
	return order
}

// improve moves each node to its best arc, and reports whether any gained.
// A gain is visible to the later nodes at once, which crosses a chain in one pass.
func (h *howard[T]) improve(order []int32, mean Mean[T]) (improved bool) {
	a := h.a
	for _, i := range order {
		best, j := a.Dot(int(i), mean.Length, h.value)
		if v := a.Div(best, mean.Weight); a.Cmp(v, h.value[i]) > 0 {
			h.policy[i], h.value[i], improved = int32(j), v, true
		}
	}
	return improved
}
