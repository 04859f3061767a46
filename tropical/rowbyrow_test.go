package tropical

// rowByRow returns the canonical basis of the cone Ax ≤ Bx by the tropical
// double description method, in its plainest form. It shares no idea with the
// sparsification method, so each checks the other.
func rowByRow(A, B Matrix, cfg *config) Matrix {
	S := A.field.Identity(A.cols)
	for p := range A.rows {
		left, right := A.Row(p).mul(S, cfg).entries(), B.Row(p).mul(S, cfg).entries()
		generators := S.T().rowEntries()
		var inside, outside []int
		var next [][]Scalar
		for k, x := range generators {
			if left[k].Leq(right[k]) {
				inside, next = append(inside, k), append(next, x)
			} else {
				outside = append(outside, k)
			}
		}
		for _, in := range inside {
			for _, out := range outside {
				cfg.poll()
				// (ay)x ⊕ (bx)y lies on the boundary of the row's half-space.
				mixed := make([]Scalar, A.cols)
				for i := range mixed {
					mixed[i] = left[out].Mul(generators[in][i]).Add(right[in].Mul(generators[out][i]))
				}
				next = append(next, mixed)
			}
		}
		S = A.field.fromColumns(A.cols, next)
		S = S.Cols(S.basisColumns(cfg)...)
	}
	return S.canonical(cfg).labelled(A.colLabels, nil)
}
