package tropical

import (
	"math"
	"slices"
	"strconv"

	"github.com/tropkernel/tropkernel/tropical/internal/arith/weight"
	"github.com/tropkernel/tropkernel/tropical/internal/graph/parametric"
)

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

// A threshold is the least θ at which a system has a regular solution.
type threshold struct {
	theta Scalar
	x     Matrix     // a solution at theta; not given if no θ has one
	proof []Obstacle // holds for every θ that is too small; nil if none is
}

// leastTheta returns the least θ for which Ax ≤ Bx and Cx ≤ θ ⊗ Dx have a regular
// solution. C has one row, or as many as D, and the two may have more columns than
// A and B. In the proof the rows of D follow those of B.
func leastTheta(A, B, C, D Matrix, cfg *config) threshold {
	f, m, n := A.field, A.rows, C.cols
	solve := func(first int, C, D Matrix) threshold {
		spread := f.Int(2).magnitude().Mul(f.One().Add(A.magnitude()).Add(C.magnitude())).
			Mul(f.One().Add(B.magnitude()).Add(D.magnitude()))
		return onWeights(cfg, thresholdFrom[int64](first), thresholdFrom[exactWeight](first),
			A, C, B, D, f.Vector(spread))
	}
	if C.rows == D.rows {
		return solve(m, C, D)
	}
	// Repeating C's row would fill a matrix that may be huge. Say Cx ≤ z ≤ θ ⊗ Dx, with a new unknown z.
	z := f.unitRow(n+1, n)
	least := solve(m+1, C.widened(n+1).Stack(z.Rows(make([]int, D.rows)...)), z.Stack(D.widened(n+1)))
	if k := slices.IndexFunc(least.proof, func(o Obstacle) bool { return o.Unknown == n }); k >= 0 {
		// What z holds down is held down by the row that holds z.
		row := least.proof[k].Row - 1
		for k, o := range least.proof {
			if o.Row == m {
				least.proof[k].Row = row
			}
		}
	}
	return least.without(n)
}

// without removes the last unknown, n, which was only a means.
func (t threshold) without(n int) threshold {
	if t.x.given() {
		t.x = t.x.Rows(upTo(n)...)
	}
	t.proof = slices.DeleteFunc(t.proof, func(o Obstacle) bool { return o.Unknown == n })
	return t
}

// thresholdFrom is leastTheta on weights, with θ in the rows from first on.
func thresholdFrom[T any](first int) func(weights[T]) threshold {
	return func(w weights[T]) threshold {
		m := w.matrices
		p := parametric.Problem[T]{
			A: parametric.Side[T]{Top: m[0], Bottom: m[1]}, B: parametric.Side[T]{Top: m[2], Bottom: m[3]},
			First: first, Spread: w.row(4)[0],
		}
		switch p := any(&p).(type) {
		case *parametric.Problem[int64]:
			p.Position = func(v int64) float64 { return float64(v) }
			p.Between = func(low, high float64) int64 {
				return int64(max(-1<<58, min(math.Round((low+high)/2), 1<<58)))
			}
		case *parametric.Problem[exactWeight]:
			field := any(m[0]).(*weight.Exact[Scalar]).Field
			p.Position = func(v exactWeight) float64 { return field.Number(v).position() }
			p.Between = func(low, high float64) exactWeight { return field.Value(w.field.between(low, high)) }
		}
		r := parametric.Least(p)
		roots := func(values ...T) []Scalar { return w.roots(values, r.Theta.Index) }
		t := threshold{theta: roots(r.Theta.Weight)[0]}
		if r.X != nil {
			t.x = w.field.Vector(roots(r.X...)...)
		}
		for _, step := range r.Proof {
			t.proof = append(t.proof, Obstacle{Unknown: step.Unknown, Row: step.Row, Weight: roots(step.Weight)[0]})
		}
		return t
	}
}

// position maps x to max-plus, roughly.
func (x Scalar) position() float64 {
	at := x.Float64()
	if q, k := x.Radical(); x.field.IsTimes() {
		at = log2(q) / float64(k)
	}
	if x.field.IsMin() {
		return -at
	}
	return at
}

// between returns a scalar of few digits whose position is near the middle of two, or else 𝟙.
func (f Semifield) between(low, high float64) Scalar {
	middle := (low + high) / 2
	number := middle
	if f.IsMin() {
		number = -number
	}
	if f.IsTimes() {
		number = math.Exp2(number)
	}
	for digits := range 17 {
		x, err := f.ParseScalar(strconv.FormatFloat(number, 'e', digits, 64))
		if err == nil && !x.IsZero() && math.Abs(x.position()-middle) < (high-low)/8 {
			return x
		}
	}
	return f.One()
}
