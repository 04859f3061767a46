package tropical

import "github.com/tropkernel/tropkernel/tropical/internal/graph/assignment"

// A Determinant is the tropical determinant, or permanent, of a matrix: the ⊕
// over all permutations σ of a₁σ₍₁₎ ⊗ … ⊗ aₙσ₍ₙ₎.
type Determinant struct {
	A     Matrix
	Value Scalar

	// Assignment is an optimal σ: row i takes column Assignment[i], both from 0.
	// It is nil if Value is 𝟘.
	Assignment []int

	// Singular reports that Value is 𝟘 or is attained twice. In the second case
	// Alternative is another optimal assignment.
	Singular    bool
	Alternative []int

	// U and V prove that no assignment is better: aᵢⱼ ≤ uᵢvⱼ everywhere, with
	// equality along Assignment. They are set unless Value is 𝟘.
	U, V Matrix

	// Crowded proves that Value is 𝟘: the entries other than 𝟘 of these rows lie
	// in fewer columns than there are rows.
	Crowded []int
}

// Det returns the tropical determinant of the square matrix A with its optimal
// assignment, by shortest augmenting paths. In min-plus that is the assignment
// of least total cost.
func Det(A Matrix, opts ...Option) (_ *Determinant, err error) {
	defer catch(&err)
	A.requireSquare("a determinant")
	cfg := configure(opts)
	d := onWeights(cfg, determinant[int64], determinant[exactWeight], A)
	d.A, d.Value = A, A.field.Zero()
	if d.Crowded != nil {
		return d, nil
	}
	d.Value, d.U, d.V = A.field.One(), d.U.labelled(A.rowLabels, nil), d.V.labelled(A.colLabels, nil)
	for i, j := range d.Assignment {
		cfg.poll()
		d.Value = d.Value.Mul(A.at(i, j))
	}
	return d, nil
}

func determinant[T any](w weights[T]) *Determinant {
	r := assignment.Solve(w.matrices[0])
	if r.Crowded != nil {
		return &Determinant{Singular: true, Crowded: widen(r.Crowded)}
	}
	return &Determinant{
		Assignment: widen(r.Column), Singular: r.Rival != nil, Alternative: widen(r.Rival),
		U: w.vector(r.RowDual), V: w.vector(r.ColDual),
	}
}
