package tropical

// Optima are the best of a system's regular solutions, by an [Objective].
type Optima struct {
	System System

	// Objective has its columns in the order of the unknowns, and then one for the
	// constants if it or the system has any.
	Objective Objective

	// Status is Infeasible if the system has no regular solution, and Unbounded if
	// every value can be bettered.
	Status Status

	// Value is the best value if Status is Optimal, and otherwise 𝟘.
	Value Scalar

	// X is a regular solution that attains Value. If Status is Unbounded, it is one
	// that is better than an optimum could be with entries of this size.
	X Matrix

	// Obstruction is a proof as in [Feasibility]. If Status is Optimal it shows that
	// nothing is better: it is a proof for [System.Within] at every better bound.
	// If Status is Infeasible it is a proof for the system itself.
	Obstruction []Obstacle

	// Solution has every optimal solution, with their limits that have 𝟘 entries. It
	// is nil unless Status is Optimal, and [System.OptimizeOne] leaves it nil.
	Solution *Solution
}

// Optimize finds the best value of the objective over the regular solutions, and
// every solution that attains it. The value is exact, roots included. The
// solutions come from [System.Solve], and can be as many as it finds.
//
// The zero System, System{}, stands for no constraints.
func (s System) Optimize(o Objective, opts ...Option) (*Optima, error) {
	best, err := s.OptimizeOne(o, opts...)
	if err != nil || best.Status != Optimal {
		return best, err
	}
	optimal, err := s.Within(o, best.Value)
	if err == nil {
		best.Solution, err = optimal.Solve(opts...)
	}
	if err != nil {
		return nil, err
	}
	return best, nil
}

// OptimizeOne finds the best value of the objective over the regular solutions,
// and one that attains it. It solves a few mean-payoff games, so like
// [System.SolveOne] it suits systems far too large for [System.Optimize].
func (s System) OptimizeOne(o Objective, opts ...Option) (_ *Optima, err error) {
	defer catch(&err)
	s = s.orFree(o)
	p := s.program(o)
	best := &Optima{System: s, Objective: p.objective, Value: s.A.field.Zero()}
	if found := must(s.SolveOne(opts...)); !found.Regular {
		best.Status, best.Obstruction = Infeasible, found.Obstruction
		return best, nil
	}
	A, B := s.mustCone()
	least := leastTheta(A, B, p.C, p.D, configure(opts))
	best.X = p.system.point(least.x)
	if best.Obstruction = least.proof; least.proof == nil {
		best.Status = Unbounded
	} else if best.Value = least.theta; o.Maximize {
		best.Value = least.theta.Inv()
	}
	return best, nil
}
