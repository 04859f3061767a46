package tropical

import (
	"slices"

	"github.com/tropkernel/tropkernel/tropical/internal/graph/spectral"
)

// A Spectrum is the whole solution of the eigenproblem Ax = λx.
type Spectrum struct {
	A Matrix

	// Radius is the maximum cycle mean of A, in the semifield's order. It is the
	// greatest eigenvalue, and 𝟘 if A has no cycle.
	Radius Scalar

	// Eigenspaces has one entry for each eigenvalue, from the greatest down.
	Eigenspaces []Eigenspace

	// Classes are the strongly connected components of A's digraph, by their
	// lowest node. A is irreducible if there is just one, and then it has one eigenvalue.
	Classes [][]int
}

// An Eigenspace is an eigenvalue with all its eigenvectors.
type Eigenspace struct {
	Value Scalar

	// Vectors is a basis: every eigenvector is Vectors⊗v, and no column is a
	// combination of the others. Column k belongs to Critical[k], and is 𝟙 at its
	// lowest node. For the eigenvalue 𝟘 they are the unit vectors of A's all-𝟘 columns.
	Vectors Matrix

	// Critical lists the nodes of each strongly connected component of the
	// critical graph, which is made of the cycles whose mean is Value. Cycles that
	// a cycle of greater mean leads to are left out, as they give no eigenvector.
	// It is nil for the eigenvalue 𝟘.
	Critical [][]int

	// Cycles has one critical cycle of each component: a shortest through its lowest node.
	Cycles []Cycle

	// Arcs lists every arc (i, j) of the critical graph, component by component.
	// The critical cycles, which can be exponentially many, are the cycles of these arcs.
	Arcs [][2]int
}

// Eigen returns every eigenvalue of the square matrix A, reducible or not, each
// with its critical cycles and a basis of its eigenvectors. Cycle means come
// from Howard's policy iteration.
func Eigen(A Matrix, opts ...Option) (_ *Spectrum, err error) {
	defer catch(&err)
	A.requireSquare("the eigenproblem")
	A.requireSameNodes()
	s := onWeights(configure(opts), spectrum[int64], spectrum[exactWeight], A)
	s.A = A
	inColumn := A.byColumns()
	empty := slices.DeleteFunc(upTo(A.cols), func(j int) bool {
		for range inColumn(j) {
			return true
		}
		return false
	})
	if len(empty) > 0 {
		units := A.field.identity(A.rows).Cols(empty...)
		s.Eigenspaces = append(s.Eigenspaces, Eigenspace{Value: A.field.Zero(), Vectors: units})
	}
	for k := range s.Eigenspaces {
		space := &s.Eigenspaces[k]
		space.Vectors = space.Vectors.labelled(A.nodeLabels(), nil)
	}
	return s, nil
}

// MaxCycleMean returns the greatest mean weight of a cycle of the square matrix
// A, in the semifield's order, with a cycle that has it. That is the spectral
// radius, without the work that [Eigen] spends on eigenvectors. If A has no cycle,
// Mean is 𝟘.
func MaxCycleMean(A Matrix, opts ...Option) (_ *CycleMean, err error) {
	defer catch(&err)
	A.requireSquare("a cycle mean")
	A.requireSameNodes()
	best := onWeights(configure(opts), cycleMean[int64], cycleMean[exactWeight], A)
	best.A = A
	return best, nil
}

// A CycleMean is the maximum cycle mean of a matrix.
type CycleMean struct {
	A     Matrix
	Mean  Scalar
	Cycle Cycle // a critical cycle; it has no nodes if Mean is 𝟘
}

func cycleMean[T any](w weights[T]) *CycleMean {
	best := &CycleMean{Mean: w.field.Zero(), Cycle: Cycle{Weight: w.field.Zero()}}
	for _, class := range spectral.Analyse(w.matrices[0]).Classes {
		if !class.Spectral {
			continue
		}
		if mean := w.mean(class.Mean); !mean.Leq(best.Mean) {
			best.Mean, best.Cycle = mean, w.cycle(class.Critical[0].Cycle)
		}
	}
	return best
}

func spectrum[T any](w weights[T]) *Spectrum {
	g := spectral.Analyse(w.matrices[0])
	n, _ := w.matrices[0].Dims()
	s := &Spectrum{Radius: w.field.Zero()}
	type source struct {
		spectral.Critical
		length int
	}
	sources, vectors := map[Scalar][]source{}, 0
	for _, class := range g.Classes {
		s.Classes = append(s.Classes, widen(class.Nodes))
		if !class.Spectral {
			continue
		}
		value := w.mean(class.Mean)
		s.Radius = s.Radius.Add(value)
		for _, critical := range class.Critical {
			sources[value] = append(sources[value], source{critical, class.Mean.Length})
		}
		vectors += len(class.Critical)
	}
	checkSize(n, vectors)
	slices.SortFunc(s.Classes, slices.Compare)

	for value, list := range sources {
		slices.SortFunc(list, func(p, q source) int { return slices.Compare(p.Nodes, q.Nodes) })
		space := Eigenspace{Value: value}
		var columns [][]Scalar
		for _, src := range list {
			space.Critical, space.Cycles = append(space.Critical, widen(src.Nodes)), append(space.Cycles, w.cycle(src.Cycle))
			for k, heads := range src.Heads {
				for _, j := range heads {
					space.Arcs = append(space.Arcs, [2]int{int(src.Nodes[k]), int(j)})
				}
			}
			columns = append(columns, w.roots(g.Eigenvector(src.Nodes[0]), src.length))
		}
		space.Vectors = w.field.fromColumns(n, columns)
		s.Eigenspaces = append(s.Eigenspaces, space)
	}
	slices.SortFunc(s.Eigenspaces, func(p, q Eigenspace) int { return q.Value.Cmp(p.Value) })
	return s
}

func (w weights[T]) mean(m spectral.Mean[T]) Scalar { return w.scalar(m.Weight).Root(m.Length) }

// cycle weighs a cycle of the first operand that starts at its lowest node.
func (w weights[T]) cycle(nodes []int32) Cycle {
	c := Cycle{Nodes: widen(nodes), Weight: w.field.One()}
	for k, i := range c.Nodes {
		c.Weight = c.Weight.Mul(w.scalar(w.matrices[0].At(i, c.Nodes[(k+1)%len(nodes)])))
	}
	return c
}

// requireSameNodes panics on a square matrix whose row i and column i are
// labelled as different nodes of one digraph.
func (a Matrix) requireSameNodes() {
	if reordered(a.rowLabels, a.colLabels) {
		failf("the rows and the columns of A list the same names in different orders: reorder them with Rows or Cols")
	}
}

// nodeLabels names the nodes of a square matrix's digraph.
func (a Matrix) nodeLabels() []string { return eitherLabels(a.colLabels, a.rowLabels) }
