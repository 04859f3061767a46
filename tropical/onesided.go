package tropical

import (
	"slices"

	"github.com/tropkernel/tropkernel/tropical/internal/graph/spectral"
)

// A OneSided is the solution of Ax ≤ b or of Ax = b.
type OneSided struct {
	A, B     Matrix   // B is the vector b
	Relation Relation // Leq or Eq

	// Solvable is always true for ≤. For = it reports whether X is a solution;
	// if X is not, nothing is, and AX is the closest that Ax comes to b from below.
	Solvable bool

	// X is the greatest solution of Ax ≤ b: the solutions are the x ≤ X. The
	// exception is the Free unknowns, which have no greatest value, and are 𝟙 in X.
	X Matrix

	// Free lists the unknowns whose column of A is all 𝟘. They can be anything.
	Free []int

	// Covers lists, for each unknown j, the rows where aᵢⱼXⱼ = bᵢ ≠ 𝟘. An x ≤ X
	// solves Ax = b exactly when the unknowns with xⱼ = Xⱼ cover every row with bᵢ ≠ 𝟘.
	Covers [][]int

	// Uncovered lists the rows where AX falls short of b.
	Uncovered []int

	// Unique reports that X is the only solution.
	Unique bool
}

// SolveLeq solves Ax ≤ b by residuation: xⱼ can be at most the least bᵢaᵢⱼ⁻¹.
func SolveLeq(A, b Matrix, opts ...Option) (*OneSided, error) { return solveOneSided(A, b, Leq, opts) }

// SolveEq solves Ax = b. There is a solution exactly when the greatest solution
// of Ax ≤ b is one.
func SolveEq(A, b Matrix, opts ...Option) (*OneSided, error) { return solveOneSided(A, b, Eq, opts) }

func solveOneSided(A, b Matrix, relation Relation, opts []Option) (_ *OneSided, err error) {
	defer catch(&err)
	requireVector("A", A, "b", b)
	return residuate(A, b, relation, configure(opts)), nil
}

// requireVector panics unless v is a vector with an entry for each row of a.
func requireVector(aName string, a Matrix, vName string, v Matrix) {
	if v.field != a.field || v.rows != a.rows || v.cols != 1 {
		failf("%s is %s, and must be a %d×1 %v vector, with an entry for each row of %s", vName, v.describe(), a.rows, a.field, aName)
	}
	requireSameSpace(aName, a, vName, v)
}

func residuate(A, b Matrix, relation Relation, cfg *config) *OneSided {
	r := &OneSided{A: A, B: b, Relation: relation, Covers: make([][]int, A.cols)}
	bounds, x, covering := b.entries(), make([]Scalar, A.cols), make([]int, A.rows)
	inColumn := A.byColumns()
	for j := range x {
		cfg.poll()
		var rows []int
		x[j] = A.field.One()
		for i, a := range inColumn(j) {
			switch ratio := bounds[i].Div(a); {
			case rows == nil || !x[j].Leq(ratio):
				x[j], rows = ratio, append(rows[:0], i)
			case ratio == x[j]:
				rows = append(rows, i)
			}
		}
		if rows == nil {
			r.Free = append(r.Free, j)
		} else if !x[j].IsZero() {
			r.Covers[j] = rows
		}
		for _, i := range r.Covers[j] {
			covering[i]++
		}
	}
	for i, count := range covering {
		if count == 0 && !bounds[i].IsZero() {
			r.Uncovered = append(r.Uncovered, i)
		}
	}
	r.X = A.field.Vector(x...).labelled(A.colLabels, nil)
	r.Solvable = relation == Leq || r.Uncovered == nil
	r.Unique = r.Solvable
	for j, rows := range r.Covers {
		needed := relation == Eq && slices.ContainsFunc(rows, func(i int) bool { return covering[i] == 1 })
		r.Unique = r.Unique && (needed || x[j].IsZero())
	}
	return r
}

// A FixedPoint is the solution of x = Ax ⊕ b.
type FixedPoint struct {
	A, B     Matrix // B is the vector b
	Solvable bool

	// X is the least solution, b ⊕ Ab ⊕ A²b ⊕ …, which is A*b if A* exists.
	X Matrix

	// Rays is a basis of the solutions of Ax = x. The solutions are X ⊕ Rays⊗v,
	// so X is the only one if Rays has no columns.
	Rays Matrix

	// Cycle is set if there is no solution. Its weight exceeds 𝟙, and a path leads
	// from it to an i with bᵢ ≠ 𝟘.
	Cycle Cycle
}

// SolveFixedPoint returns every solution of Bellman's equation x = Ax ⊕ b. A
// cycle above 𝟙 rules them out only if it leads to an entry of b other than 𝟘.
func SolveFixedPoint(A, b Matrix, opts ...Option) (_ *FixedPoint, err error) {
	defer catch(&err)
	A.requireSquare("x = Ax ⊕ b")
	A.requireSameNodes()
	requireVector("A", A, "b", b)
	p := onWeights(configure(opts), fixedPoint[int64], fixedPoint[exactWeight], A, b.T())
	p.A, p.B = A, b
	if p.Solvable {
		p.X, p.Rays = p.X.labelled(A.nodeLabels(), nil), p.Rays.labelled(A.nodeLabels(), nil)
	}
	return p, nil
}

func fixedPoint[T any](w weights[T]) *FixedPoint {
	a, x := w.matrices[0], w.row(1)
	g := spectral.Analyse(a)
	if class := g.Close(x, spectral.Mean[T]{Weight: a.One(), Length: 1}); class != nil {
		return &FixedPoint{Cycle: w.cycle(class.Critical[0].Cycle)}
	}
	var rays [][]Scalar
	for _, class := range g.Classes {
		if class.Spectral && a.Cmp(class.Mean.Weight, a.One()) == 0 {
			for _, critical := range class.Critical {
				checkSize(len(x), len(rays)+1)
				rays = append(rays, w.roots(g.Eigenvector(critical.Nodes[0]), class.Mean.Length))
			}
		}
	}
	return &FixedPoint{Solvable: true, X: w.vector(x), Rays: w.field.fromColumns(len(x), rays)}
}
