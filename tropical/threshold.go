package tropical

import (
	"math"
	"slices"
	"strconv"

	"github.com/tropkernel/tropkernel/internal/base/unwind"
	"github.com/tropkernel/tropkernel/tropical/internal/arith/weight"
	"github.com/tropkernel/tropkernel/tropical/internal/graph/parametric"
)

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
		return onWeights(cfg,
			func(w weights[int64]) threshold { return w.least(integerProblem(w.matrices, first)) },
			func(w weights[exactWeight]) threshold { return w.least(exactProblem(w, first)) },
			A, C, B, D, f.Vector(spread))
	}
	if C.rows == D.rows {
		return solve(m, C, D)
	}
	// Repeating C's row would fill a matrix that may be huge. Say Cx ≤ z ≤ θ ⊗ Dx, with a new unknown z.
	// Games start with every unknown at 𝟙, so z is scaled to satisfy its first row there.
	z := f.unitRow(n+1, n).Scale(f.One().Add(C.magnitude()))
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

// least is the least θ of the problem, in scalars.
func (w weights[T]) least(p parametric.Problem[T]) threshold {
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

// problemOf takes A, C, B, D and the spread, and puts θ in the rows from first on.
func problemOf[T any](m []weight.Matrix[T], first int) parametric.Problem[T] {
	return parametric.Problem[T]{
		A: parametric.Side[T]{Top: m[0], Bottom: m[1]}, B: parametric.Side[T]{Top: m[2], Bottom: m[3]},
		First: first, Spread: m[4].At(0, 0),
	}
}

func integerProblem(matrices []weight.Matrix[int64], first int) parametric.Problem[int64] {
	p := problemOf(matrices, first)
	p.Position = func(v int64) float64 { return float64(v) }
	p.Near = func(position, _ float64) int64 { return int64(max(-1<<58, min(math.Round(position), 1<<58))) }
	return p
}

// exactProblem has a guess from a rounded copy, whose games cost a tenth of exact
// ones. A good guess leaves two exact games: one for the proof, and one for the solution.
func exactProblem(w weights[exactWeight], first int) parametric.Problem[exactWeight] {
	var matrices []*weight.Exact[Scalar]
	for _, a := range w.matrices {
		matrices = append(matrices, a.(*weight.Exact[Scalar]))
	}
	p, field := problemOf(w.matrices, first), matrices[0].Field
	p.Position = func(v exactWeight) float64 { return field.Number(v).position() }
	p.Near = func(position, within float64) exactWeight { return field.Value(w.field.near(position, within)) }

	// This keeps 30 bits of each entry, and leaves as many for paths and roots.
	rounded := integerProblem(weight.RoundedAlike(1<<28, matrices...), first)
	var r parametric.Result[int64]
	if rounded.Spread > 0 && unwind.Try(func() { r = parametric.Least(rounded) }) == nil && r.X != nil && r.Proof != nil {
		const margin = 64 // in the rounded copy's units: above its usual error
		unit := p.Position(p.Spread) / float64(rounded.Spread)
		theta := float64(r.Theta.Weight) / float64(r.Theta.Index)
		p.Guess = parametric.Root[exactWeight]{Weight: p.Near((theta-margin)*unit, margin/2*unit), Index: 1}
	}
	return p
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

// near returns a scalar of few digits within the given distance of a position, or else 𝟙.
func (f Semifield) near(position, within float64) Scalar {
	number := position
	if f.IsMin() {
		number = -number
	}
	if f.IsTimes() {
		number = math.Exp2(number)
	}
	for digits := range 17 {
		x, err := f.ParseScalar(strconv.FormatFloat(number, 'e', digits, 64))
		if err == nil && !x.IsZero() && math.Abs(x.position()-position) < within {
			return x
		}
	}
	return f.One()
}
