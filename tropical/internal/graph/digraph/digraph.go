// Package digraph finds the strongly connected components and the cycles of
// unweighted directed graphs.
package digraph

import (
	"slices"

	"github.com/tropkernel/tropkernel/internal/base/breath"
)

// Graph lists the heads of the arcs that leave a node.
type Graph func(node int) []int32

// Components returns the strongly connected components of the n nodes of g,
// each in increasing order. An arc never leads to a later component.
func Components(n int, g Graph) [][]int32 {
	// Tarjan's algorithm; order is 0 before a node's visit and done after its component's.
	done := int32(n + 1)
	order := make([]int32, n)
	var (
		components [][]int32
		stack      []int32
		clock      int32
		visit      func(v int32) int32
	)
	visit = func(v int32) int32 {
		breath.Take()
		clock++
		order[v] = clock
		low, start := clock, len(stack)
		stack = append(stack, v)
		for _, w := range g(int(v)) {
			if order[w] == 0 {
				low = min(low, visit(w))
			} else {
				low = min(low, order[w])
			}
		}
		if low == order[v] {
			component := slices.Clone(stack[start:])
			stack = stack[:start]
			for _, w := range component {
				order[w] = done
			}
			slices.Sort(component)
			components = append(components, component)
		}
		return low
	}
	for v := range int32(n) {
		if order[v] == 0 {
			visit(v)
		}
	}
	return components
}

// ShortestCycle returns the nodes of a cycle through start with the fewest
// arcs, from start on, or nil if there is none.
func ShortestCycle(g Graph, start int32) []int32 {
	if slices.Contains(g(int(start)), start) {
		return []int32{start}
	}
	parent := map[int32]int32{start: -1}
	for queue := []int32{start}; len(queue) > 0; queue = queue[1:] {
		v := queue[0]
		for _, w := range g(int(v)) {
			if w == start {
				var cycle []int32
				for ; v >= 0; v = parent[v] {
					cycle = append(cycle, v)
				}
				slices.Reverse(cycle)
				return cycle
			}
			if _, seen := parent[w]; !seen {
				parent[w] = v
				queue = append(queue, w)
			}
		}
	}
	return nil
}
