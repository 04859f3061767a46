package tropical

import (
	"fmt"
	"slices"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical/internal/graph/game"
)

// A Status is the outcome of an optimisation.
type Status uint8

// The outcomes.
const (
	Optimal    Status = iota // a best value exists, and a solution attains it
	Unbounded                // the form rises without limit, or falls all the way to 𝟘
	Infeasible               // the system has no solution, not even one with 𝟘 entries
)

// String returns "optimal", "unbounded" or "infeasible".
func (s Status) String() string {
	if s > Infeasible {
		return fmt.Sprintf("Status(%d)", uint8(s))
	}
	return [...]string{"optimal", "unbounded", "infeasible"}[s]
}

// An Optimum is the best value of the form p₁x₁ ⊕ … ⊕ pₙxₙ over the solutions
// of a system. Best is meant in the semifield's order.
type Optimum struct {
	System   System
	Form     Matrix // p, as a row
	Maximize bool   // false for a minimum
	Status   Status

	// Value is the best value if Status is Optimal, and otherwise 𝟘.
	Value Scalar

	// X is a solution, unless Status is Infeasible. It attains Value, except for
	// an unbounded maximum. Where the optimal solutions have a greatest, X is that
	// one. Otherwise, if Status is Optimal, unknowns that could grow for ever are 𝟘,
	// or just large enough.
	X Matrix

	// Ray is set for an unbounded maximum: X ⊕ t⊗Ray is a solution for every t, and
	// the form is not 𝟘 at Ray.
	Ray Matrix
}

// Minimize finds the least value of the form p₁x₁ ⊕ … ⊕ pₙxₙ over the solutions
// of the system, those with 𝟘 entries included. It solves a few mean-payoff
// games, and never lists the solutions. The minimum is Unbounded if it is 𝟘,
// unless p itself is all 𝟘.
//
// p is a row or a column, in the order of [System.Unknowns]. If its entries have
// labels and the unknowns have names, they are matched by name instead, and an
// unknown that p leaves out has the coefficient 𝟘.
//
// Least is meant in the semifield's order. In min-plus and min-times that is
// the reverse of the numeric order, so there Minimize makes the number
// min(p₁ + x₁, …) as large as it can be, and [System.Maximize] makes it as small.
func (s System) Minimize(p Matrix, opts ...Option) (*Optimum, error) {
	return s.optimize(p, false, opts)
}

// Maximize finds the greatest value of the form p₁x₁ ⊕ … ⊕ pₙxₙ over the
// solutions of the system, in the semifield's order: see [System.Minimize].
func (s System) Maximize(p Matrix, opts ...Option) (*Optimum, error) {
	return s.optimize(p, true, opts)
}

func (s System) optimize(p Matrix, maximize bool, opts []Option) (_ *Optimum, err error) {
	defer catch(&err)
	cfg := configure(opts)
	A, B, err := s.Cone()
	if err != nil {
		return nil, err
	}
	f, n := A.field, s.A.cols
	if !s.IsAffine() {
		A, B = A.Join(f.Zeros(A.rows, 1)), B.Join(f.Zeros(B.rows, 1))
	}
	o := &Optimum{System: s, Form: s.form(p), Maximize: maximize, Value: f.Zero()}
	form := o.Form.Join(f.Zeros(1, 1))
	constant := f.Zeros(1, n).Join(f.Identity(1))

	// On the cone, with t for the constants' unknown, the maximum is the greatest
	// px with t ≤ 𝟙, and the minimum is the inverse of the greatest t with px ≤ 𝟙.
	limit, target := form, constant
	// A form that is all 𝟘 is best everywhere, and then the greatest solution is wanted.
	if maximize || form.IsZero() {
		limit, target = constant, form
	}
	x, ray := greatestWithin(A, B, limit.entries(), target, cfg)
	if ray.given() && maximize {
		x, o.Ray, o.Status = greatestBelow(A, B, slices.Repeat([]Scalar{f.One()}, n+1), cfg), s.unknownsOf(ray), Unbounded
	} else if ray.given() {
		x, o.Status = ray.Scale(ray.at(n, 0).Inv()), Unbounded
		// One more row, px ≤ 𝟘, leaves just the solutions at which the form is 𝟘.
		// They have a greatest unless the sum of the unknowns can grow for ever.
		sum := f.Vector(slices.Repeat([]Scalar{f.One()}, n+1)...).T()
		if greatest, _ := greatestWithin(A.Stack(form), B.Stack(f.Zeros(1, n+1)), constant.entries(), sum, cfg); greatest.given() {
			x = greatest
		}
	}
	if x.at(n, 0).IsZero() {
		o.Status, o.Ray = Infeasible, Matrix{}
		return o, nil
	}
	if o.X = s.point(x); o.Status == Optimal {
		o.Value = o.Form.mul(o.X, cfg).at(0, 0)
	}
	return o, nil
}

// form returns p as a row, in the order of the system's unknowns.
func (s System) form(p Matrix) Matrix {
	if p.cols == 1 && (p.rows != 1 || p.colLabels == nil) {
		p = p.T()
	}
	unknowns := s.Unknowns()
	byName := unknowns != nil && p.colLabels != nil && !slices.Equal(unknowns, p.colLabels)
	if p.field != s.A.field || p.rows != 1 || p.cols != s.A.cols && !byName {
		failf("the form must be a %v row or column of %s, one for each unknown, not %s",
			s.A.field, wording.Count(s.A.cols, "entry", "entries"), p.describe())
	}
	if !byName {
		return p.labelled(nil, eitherLabels(unknowns, p.colLabels))
	}
	entries := slices.Repeat([]Scalar{p.field.Zero()}, len(unknowns))
	places, seen := make(map[string][]int, len(unknowns)), map[string]bool{}
	for j, name := range unknowns {
		places[name] = append(places[name], j)
	}
	for k, name := range p.colLabels {
		switch {
		case places[name] == nil:
			failf("entry %d of the form is named %s, and the system has no such unknown", k+1, quote(name))
		case seen[name] || len(places[name]) > 1:
			failf("the form cannot be matched to the unknowns by name, as %s occurs twice", quote(name))
		}
		entries[places[name][0]], seen[name] = p.at(0, k), true
	}
	return p.field.Vector(entries...).T().labelled(nil, unknowns)
}

// greatestBelow returns the greatest x ≤ caps with Ax ≤ Bx.
func greatestBelow(A, B Matrix, caps []Scalar, cfg *config) Matrix {
	return onWeights(cfg, greatest[int64], greatest[exactWeight], A, B, A.field.Vector(caps...).T())
}

func greatest[T any](w weights[T]) Matrix {
	return w.vector(game.Greatest(w.matrices[0], w.matrices[1], w.row(2)))
}

// greatestWithin maximises target⊗x over the x with Ax ≤ Bx and limit⊗x ≤ 𝟙. It
// returns either the best x, or a ray: a solution with limit⊗x = 𝟘 ≠ target⊗x.
func greatestWithin(A, B Matrix, limit []Scalar, target Matrix, cfg *config) (x, ray Matrix) {
	f := A.field
	caps := make([]Scalar, A.cols)
	for j := range caps {
		if caps[j] = f.Zero(); limit[j].IsZero() {
			caps[j] = f.One()
		}
	}
	free := greatestBelow(A, B, caps, cfg)
	if !target.mul(free, cfg).IsZero() {
		return Matrix{}, free
	}

	// Adding enough of free mends any row whose right side it reaches, and harms
	// no other. The rest of the rows bound every unknown where free is 𝟘.
	reach := B.mul(free, cfg)
	binding := slices.DeleteFunc(upTo(A.rows), func(i int) bool { return !reach.at(i, 0).IsZero() })
	if len(binding) == A.rows {
		return greatestBounded(A, B, limit, free, cfg), Matrix{}
	}
	x = greatestBounded(A.Rows(binding...), B.Rows(binding...), limit, free, cfg)
	left, right, enough := A.mul(x, cfg), B.mul(x, cfg), f.Zero()
	for i := range A.rows {
		if !left.at(i, 0).Leq(right.at(i, 0)) {
			enough = enough.Add(left.at(i, 0).Div(reach.at(i, 0)))
		}
	}
	return x.Add(free.Scale(enough)), Matrix{}
}

// greatestBounded returns the greatest solution with limit⊗x ≤ 𝟙 that is 𝟘
// wherever free is not, given that there is one. Unknowns with no limit get a
// ceiling, which rises until none touches it: by convexity it then cuts off nothing.
func greatestBounded(A, B Matrix, limit []Scalar, free Matrix, cfg *config) Matrix {
	f := A.field
	caps := make([]Scalar, A.cols)
	var unlimited []int
	for j := range caps {
		switch caps[j] = f.Zero(); {
		case !limit[j].IsZero():
			caps[j] = limit[j].Inv()
		case free.at(j, 0).IsZero():
			unlimited = append(unlimited, j)
		}
	}
	ceiling := f.Int(2).magnitude().Add(A.magnitude()).Add(B.magnitude()).Add(f.Vector(limit...).magnitude())
	// A long chain of rows can need a ceiling as many times higher, which costs
	// nothing while it stays a machine integer.
	rise := 4
	if size, ok := ceiling.Int64(); ok && !f.IsTimes() && abs64(size) < 1<<56/int64(A.cols) {
		rise = 2*A.cols + 2
	}
	for ; ; rise = 4 {
		ceiling = ceiling.Pow(rise)
		for _, j := range unlimited {
			caps[j] = ceiling
		}
		x := greatestBelow(A, B, caps, cfg)
		if !slices.ContainsFunc(unlimited, func(j int) bool { return x.at(j, 0) == ceiling }) {
			return x
		}
	}
}

// magnitude returns x ⊕ x⁻¹, and 𝟘 for 𝟘.
func (x Scalar) magnitude() Scalar {
	if x.IsZero() {
		return x
	}
	return x.Add(x.Inv())
}

// magnitude returns the greatest magnitude of an entry.
func (a Matrix) magnitude() Scalar {
	a = a.listed()
	if p, ok := a.store.(*packed); ok {
		return a.field.unpack(p.bound, p.den)
	}
	greatest, least := a.field.Zero(), a.field.Zero()
	for i := range a.rows {
		for j := range a.cols {
			switch x := a.at(i, j); {
			case x.IsZero():
			case least.IsZero():
				greatest, least = x, x
			case x.Cmp(greatest) > 0:
				greatest = x
			case x.Cmp(least) < 0:
				least = x
			}
		}
	}
	return greatest.magnitude().Add(least.magnitude())
}
