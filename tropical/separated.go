package tropical

import "github.com/tropkernel/tropkernel/internal/base/memory"

// A Separated is the whole solution set of Ax = By, the equation with separated
// unknowns.
type Separated struct {
	A, B Matrix

	// The solutions are x = Xv and y = Yv, with the same v. X stacked on Y is the
	// canonical basis of the cone of pairs.
	X, Y Matrix

	// Regular reports whether some solution has no 𝟘 in x or in y.
	Regular bool
}

// SolveSeparated returns every solution of Ax = By. A and B have the same
// number of rows, and any numbers of columns.
func SolveSeparated(A, B Matrix, opts ...Option) (_ *Separated, err error) {
	defer catch(&err)
	if A.field != B.field || A.rows != B.rows {
		return nil, errorf("A is %s and B is %s: Ax = By needs the same semifield and number of rows", A.describe(), B.describe())
	}
	requireSameSpace("A", A, "B", B)
	left, right := A.Join(A.field.Zeros(B.rows, B.cols)), A.field.Zeros(A.rows, A.cols).Join(B)
	pairs := must(System{A: left.labelled(nil, nil), B: right.labelled(nil, nil), Relation: Eq}.Solve(opts...))
	cfg, S := configure(opts), pairs.S
	reserveEntries(&memory.Budget{Bytes: cfg.memoryLimit}, int64(S.rows)*int64(S.cols), "the solutions of Ax = By")
	return &Separated{
		A: A, B: B, Regular: pairs.Regular,
		X: cfg.build(S.field, A.cols, S.cols, S.at).labelled(A.colLabels, nil),
		Y: cfg.build(S.field, B.cols, S.cols, func(i, j int) Scalar { return S.at(A.cols+i, j) }).labelled(B.colLabels, nil),
	}, nil
}
