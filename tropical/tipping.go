package tropical

// A Tipping is the range of one entry of a system over which a regular solution
// exists, with all other entries fixed. It is always an interval, in the
// semifield's order.
type Tipping struct {
	System   System
	InB      bool // the entry is of B, not of A
	Row, Col int  // from 0

	// Finite reports whether any value other than 𝟘 gives a regular solution. Those
	// values then run from Low to High, both included. An end that is nil is open.
	Finite    bool
	Low, High *TippingEnd

	// AtZero reports whether 𝟘 gives a regular solution.
	AtZero bool

	// Obstruction is set unless Finite is. It is a proof as in [Feasibility], for every value other than 𝟘.
	Obstruction []Obstacle
}

// A TippingEnd is the last value of an entry at which a system has a regular solution.
type TippingEnd struct {
	Value Scalar
	X     Matrix // a regular solution there

	// Obstruction is a proof as in [Feasibility], which holds at every value beyond this one other than 𝟘.
	Obstruction []Obstacle
}

// TippingPointA returns the values of aᵢⱼ for which the system has a regular
// solution. The ends are exact, and take a few mean-payoff games to find.
func (s System) TippingPointA(i, j int, opts ...Option) (*Tipping, error) {
	return s.tipping(false, i, j, opts)
}

// TippingPointB returns the values of bᵢⱼ for which the system has a regular
// solution: see [System.TippingPointA].
func (s System) TippingPointB(i, j int, opts ...Option) (*Tipping, error) {
	return s.tipping(true, i, j, opts)
}

func (s System) tipping(inB bool, i, j int, opts []Option) (_ *Tipping, err error) {
	defer catch(&err)
	must(0, s.Validate())
	f, cfg, rest := s.A.field, configure(opts), s
	if inB {
		rest.B = s.B.With(i, j, f.Zero())
	} else {
		rest.A = s.A.With(i, j, f.Zero())
	}
	t := &Tipping{System: s, InB: inB, Row: i, Col: j, Finite: true, AtZero: must(rest.SolveOne(opts...)).Regular}
	A, B := rest.mustCone()
	end := func(least threshold, value Scalar) *TippingEnd {
		if !least.x.given() {
			t.Finite, t.Obstruction = false, least.proof
		}
		if !t.Finite || least.proof == nil {
			return nil
		}
		return &TippingEnd{Value: value, X: s.point(least.x), Obstruction: least.proof}
	}

	// These are the rows of the cone with the entry on their lesser and their greater side.
	lesser, greater := i, i
	if s.Relation == Eq && inB {
		lesser += s.A.rows
	} else if s.Relation == Eq {
		greater += s.A.rows
	}
	onGreater := s.Relation == Eq || inB == (s.Relation == Leq)
	if onGreater && !t.AtZero {
		least := lowEnd(A, B, greater, j, cfg)
		t.Low = end(least, least.theta)
	}
	if t.Finite && (s.Relation == Eq || !onGreater) {
		if s.Relation == Eq {
			// At the highest value the entry's term attains the other side, and so satisfies this half.
			A = A.withoutRow(greater)
		}
		least := highEnd(A, B, lesser, j, cfg)
		t.High = end(least, least.theta.Inv())
	}
	if !t.Finite {
		t.Low, t.High = nil, nil
	}
	return t, nil
}

// lowEnd returns the least bᵢⱼ with a regular solution. A new unknown z ≤ θ ⊗ xⱼ takes the place of its term.
func lowEnd(A, B Matrix, i, j int, cfg *config) threshold {
	f, n := A.field, A.cols
	A, B = A.widened(n+1), B.Join(f.unitRow(A.rows, i).T())
	return leastTheta(A, B, f.unitRow(n+1, n), f.unitRow(n+1, j), cfg).without(n)
}

// highEnd returns the inverse of the greatest aᵢⱼ with a regular solution: the least θ with xⱼ ≤ θ ⊗ (Bx)ᵢ.
func highEnd(A, B Matrix, i, j int, cfg *config) threshold {
	least := leastTheta(A, B, A.field.unitRow(A.cols, j), B.Row(i).labelled(nil, nil), cfg)
	for k, o := range least.proof {
		if o.Row == A.rows {
			least.proof[k].Row = i
		}
	}
	return least
}

// unitRow returns a row of n entries that is 𝟙 in column j, and 𝟘 elsewhere.
func (f Semifield) unitRow(n, j int) Matrix { return must(f.FromTerms(1, n, []Term{{0, j, f.One()}})) }

// withoutRow returns a with row i all 𝟘.
func (a Matrix) withoutRow(i int) Matrix {
	rows := upTo(a.rows)
	rows[i] = a.rows
	return a.Stack(a.field.Zeros(1, a.cols)).Rows(rows...)
}
