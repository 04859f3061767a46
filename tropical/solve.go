package tropical

// A Solution is the whole solution set of a system.
type Solution struct {
	System System

	// S has the extreme rays of the cone as its columns, in the form that
	// [Matrix.Canonical] gives. The solutions are Sv. It has no columns when
	// only the 𝟘 vector is one. For an affine system it belongs to
	// [System.Cone], and so has one row more than there are unknowns.
	S Matrix

	// Regular reports whether some solution has no 𝟘 entry.
	Regular bool

	// Points and Rays are set for an affine system. Its solutions are
	// Points⊗u ⊕ Rays⊗v, where the greatest entry of u is 𝟙.
	Points, Rays Matrix
}

// Solve returns every solution of Ax ≤ Bx, those with 𝟘 entries included.
func Solve(A, B Matrix, opts ...Option) (*Solution, error) {
	return System{A: A, B: B}.Solve(opts...)
}

// Solve returns every solution of the system, those with 𝟘 entries included.
func (s System) Solve(opts ...Option) (_ *Solution, err error) {
	defer catch(&err)
	A, B, err := s.Cone()
	if err != nil {
		return nil, err
	}
	S := rowByRow(A, B, configure(opts))
	points, rays := s.pointsAndRays(S)
	return &Solution{System: s, S: S, Regular: S.IsRowRegular(), Points: points, Rays: rays}, nil
}
