package cone

import "slices"

// A hypergraph is a tangent hypergraph of any size, as adjacency lists.
type hypergraph struct {
	nodes []node
	arcs  []arc
	visit int // numbers the calls of closure
	queue []int
}

type node struct {
	tailOf, headOf []int
	good           bool // known to reach the candidate root
	visit          int  // the last closure that reached it
}

type arc struct {
	tails, heads   []int
	visit, waiting int // how many tails that closure has yet to reach
}

func (h *hypergraph) reset(nodes, arcs int) {
	h.nodes, h.arcs = slices.Grow(h.nodes[:0], nodes)[:nodes], slices.Grow(h.arcs[:0], arcs)[:arcs]
	for k, old := range h.nodes {
		h.nodes[k] = node{tailOf: old.tailOf[:0], headOf: old.headOf[:0]}
	}
	for a, old := range h.arcs {
		h.arcs[a] = arc{tails: old.tails[:0], heads: old.heads[:0]}
	}
}

func (h *hypergraph) join(k, a int, asHead bool) {
	n, e := &h.nodes[k], &h.arcs[a]
	if asHead {
		n.headOf, e.heads = append(n.headOf, a), append(e.heads, k)
	} else {
		n.tailOf, e.tails = append(n.tailOf, a), append(e.tails, k)
	}
}

// lowestRoot moves a candidate down until every node reaches it.
func (h *hypergraph) lowestRoot(support []int32) int32 {
	root := 0
	h.markGood(root)
	for k := range h.nodes {
		if h.nodes[k].good {
			continue
		}
		if !h.closure(k, true) {
			reached := slices.Clone(h.queue)
			h.closure(root, false)
			// What was reached last lies deepest, and is the likeliest root.
			slices.Reverse(reached)
			common := slices.IndexFunc(reached, func(r int) bool { return h.nodes[r].visit == h.visit })
			if common < 0 {
				return -1
			}
			root = reached[common]
			h.markGood(root)
		}
		h.markGood(k)
	}
	h.closure(root, false)
	lowest := support[root]
	for _, k := range h.queue {
		lowest = min(lowest, support[k])
	}
	return lowest
}

// markGood marks start and whatever reaches it along arcs of one tail.
func (h *hypergraph) markGood(start int) {
	h.nodes[start].good = true
	h.queue = append(h.queue[:0], start)
	for next := 0; next < len(h.queue); next++ {
		for _, a := range h.nodes[h.queue[next]].headOf {
			if tails := h.arcs[a].tails; len(tails) == 1 && !h.nodes[tails[0]].good {
				h.nodes[tails[0]].good = true
				h.queue = append(h.queue, tails[0])
			}
		}
	}
}

// closure leaves in h.queue the nodes that start reaches. If asked to, it stops
// at a good one and returns true.
func (h *hypergraph) closure(start int, untilGood bool) bool {
	h.visit++
	h.nodes[start].visit = h.visit
	h.queue = append(h.queue[:0], start)
	for next := 0; next < len(h.queue); next++ {
		for _, a := range h.nodes[h.queue[next]].tailOf {
			e := &h.arcs[a]
			if e.visit != h.visit {
				e.visit, e.waiting = h.visit, len(e.tails)
			}
			if e.waiting--; e.waiting > 0 {
				continue
			}
			for _, k := range e.heads {
				if untilGood && h.nodes[k].good {
					return true
				}
				if h.nodes[k].visit != h.visit {
					h.nodes[k].visit = h.visit
					h.queue = append(h.queue, k)
				}
			}
		}
	}
	return false
}
