// Package spectral finds the cycle means, critical cycles and longest paths of
// a square matrix, read as a graph with an arc i → j of weight a[i][j].
//
// A mean is kept as a weight and a length, and vectors that belong to it are
// raised to that length, so no root is ever taken here.
package spectral

import (
	"slices"

	"github.com/tropkernel/tropkernel/tropical/internal/arith/weight"
	"github.com/tropkernel/tropkernel/tropical/internal/graph/digraph"
)

// Mean is Weight^(1/Length).
type Mean[T any] struct {
	Weight T
	Length int
}

func compare[T any](g weight.Group[T], p, q Mean[T]) int {
	if p.Length == q.Length {
		return g.Cmp(p.Weight, q.Weight)
	}
	return g.Cmp(g.Pow(p.Weight, q.Length), g.Pow(q.Weight, p.Length))
}

// Class is a strongly connected component.
type Class[T any] struct {
	Nodes []int32
	// Mean is the greatest mean of its cycles; of Length 0 if it has none.
	Mean Mean[T]
	// Critical are the components of the graph that the cycles of that mean form.
	Critical []Critical
	// Spectral says that Mean is an eigenvalue: no class that leads here has a greater one.
	Spectral bool
}

// Critical is a strongly connected component of a critical graph.
type Critical struct {
	Nodes []int32
	Heads [][]int32 // of the critical arcs that leave each of the nodes
	Cycle []int32   // a shortest one through Nodes[0]
}

// Graph is a matrix with its classes analysed.
type Graph[T any] struct {
	// Classes are ordered so that no arc leads to a later one.
	Classes []Class[T]

	a, columns weight.Matrix[T]
	classOf    []int32
	potential  []T // an eigenvector of each class's block, to its Mean.Length
}

// Analyse splits the square matrix a into classes and finds their cycle means.
func Analyse[T any](a weight.Matrix[T]) *Graph[T] {
	n, _ := a.Dims()
	g := &Graph[T]{a: a, columns: a.Transpose(), classOf: make([]int32, n), potential: make([]T, n)}
	h := newHoward(a, g.columns)
	tight := make([][]int32, n)
	for c, nodes := range digraph.Components(n, a.Support) {
		mean, cyclic := h.solve(nodes)
		for _, i := range nodes {
			g.classOf[i], g.potential[i] = int32(c), h.value[i]
			if cyclic {
				tight[i] = a.Reaching(nil, int(i), mean.Length, h.value, a.Mul(h.value[i], mean.Weight))
			}
		}
		for _, i := range nodes {
			h.value[i] = a.Zero()
		}
		g.Classes = append(g.Classes, Class[T]{Nodes: nodes, Mean: mean})
	}
	g.findCritical(tight)
	g.findSpectral()
	return g
}

// findCritical keeps the arcs that lie on a cycle of tight arcs.
func (g *Graph[T]) findCritical(tight [][]int32) {
	arcs := func(i int) []int32 { return tight[i] }
	components := digraph.Components(len(tight), arcs)
	slices.SortFunc(components, func(p, q []int32) int { return int(p[0] - q[0]) })
	for _, nodes := range components {
		heads := make([][]int32, len(nodes))
		for k, i := range nodes {
			tight[i] = slices.DeleteFunc(tight[i], func(j int32) bool {
				_, inside := slices.BinarySearch(nodes, j)
				return !inside
			})
			heads[k] = tight[i]
		}
		if cycle := digraph.ShortestCycle(arcs, nodes[0]); cycle != nil {
			class := &g.Classes[g.classOf[nodes[0]]]
			class.Critical = append(class.Critical, Critical{Nodes: nodes, Heads: heads, Cycle: cycle})
		}
	}
}

func (g *Graph[T]) findSpectral() {
	// Ranking the means first leaves only small integers to carry along the arcs.
	var cyclic []int
	for c, class := range g.Classes {
		if class.Mean.Length > 0 {
			cyclic = append(cyclic, c)
		}
	}
	byMean := func(c, d int) int { return compare(g.a, g.Classes[c].Mean, g.Classes[d].Mean) }
	slices.SortFunc(cyclic, byMean)
	rank := make([]int, len(g.Classes))
	for k, c := range cyclic {
		if rank[c] = k + 1; k > 0 && byMean(cyclic[k-1], c) == 0 {
			rank[c] = rank[cyclic[k-1]]
		}
	}
	upstream := make([]int, len(g.Classes))
	for c := len(g.Classes) - 1; c >= 0; c-- {
		g.Classes[c].Spectral = rank[c] > 0 && rank[c] >= upstream[c]
		top := max(rank[c], upstream[c])
		for _, i := range g.Classes[c].Nodes {
			for _, j := range g.a.Support(int(i)) {
				upstream[g.classOf[j]] = max(upstream[g.classOf[j]], top)
			}
		}
	}
}

// Eigenvector returns the eigenvector that is 𝟙 at the critical node of a
// spectral class, raised to the Length of that class's Mean.
func (g *Graph[T]) Eigenvector(node int32) []T {
	x := weight.Filled(len(g.classOf), g.a.Zero())
	x[node] = g.a.One()
	g.Close(x, g.Classes[g.classOf[node]].Mean)
	return x
}

// Close replaces x by (a/mean)*x, both raised to mean.Length. If that diverges,
// it returns a class of greater mean with a path to the support of x.
func (g *Graph[T]) Close(x []T, mean Mean[T]) *Class[T] {
	a := g.a
	from := make([]int32, len(x))
	var open, raised []int32
	for c := range g.Classes {
		class := &g.Classes[c]
		open = open[:0]
		for _, i := range class.Nodes {
			if !a.IsZero(x[i]) {
				open = append(open, i)
			}
		}
		if len(open) == 0 {
			continue
		}
		if class.Mean.Length > 0 && compare(a, class.Mean, mean) > 0 {
			return class
		}
		// Dijkstra's algorithm applies, since the class's own eigenvector is a
		// potential for any greater mean too, once the two have the same power.
		key, potential := x, g.potential
		rescale := len(class.Nodes) > 1 && class.Mean.Length != mean.Length
		if rescale {
			key, potential = make([]T, len(x)), make([]T, len(x))
			for _, i := range class.Nodes {
				potential[i] = a.Pow(g.potential[i], mean.Length)
			}
		}
		for len(open) > 0 {
			for k := 0; rescale && k < len(open); k++ {
				if i := open[k]; from[i] != keyed {
					key[i], from[i] = a.Pow(x[i], class.Mean.Length), keyed
				}
			}
			rest := len(open) - a.Leaders(open, key, potential)
			raised = raised[:0]
			for _, j := range open[rest:] {
				raised = g.columns.Relax(raised, int(j), mean.Length, a.Div(x[j], mean.Weight), x, from, j)
			}
			open = open[:rest]
			for _, i := range raised {
				if g.classOf[i] == int32(c) {
					open = append(open, i)
				}
			}
		}
	}
	return nil
}

// keyed marks a node whose key is up to date; Relax overwrites the mark.
const keyed = -1
