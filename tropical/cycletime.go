package tropical

import (
	"math"
	"slices"

	"github.com/tropkernel/tropkernel/tropical/internal/graph/spectral"
)

// CycleTimes tells how fast each entry of x(k+1) = Ax(k) grows in the long run.
type CycleTimes struct {
	A Matrix

	// Vector is χ, the limit of x(k)^(1/k) from any regular x(0); in max-plus that
	// is x(k)/k. χᵢ is the greatest mean of a cycle that a path from i reaches, or
	// 𝟘 if none does.
	Vector Matrix

	// Cycles has such a cycle for each i. It has no nodes where χᵢ = 𝟘.
	Cycles []Cycle

	// Critical lists the nodes i that lie on a cycle whose mean is χᵢ. They set
	// the pace, and the others keep to it.
	Critical []int
}

// CycleTime returns the cycle-time vector of the square matrix A, reducible or
// not. For [2 1; 𝟘 0] in max-plus it is (2, 0).
func CycleTime(A Matrix, opts ...Option) (_ *CycleTimes, err error) {
	defer catch(&err)
	A.requireSquare("a cycle time")
	A.requireSameNodes()
	c := onWeights(configure(opts), cycleTimes[int64], cycleTimes[exactWeight], A)
	c.A, c.Vector = A, c.Vector.labelled(A.nodeLabels(), nil)
	return c, nil
}

func cycleTimes[T any](w weights[T]) *CycleTimes {
	a := w.matrices[0]
	n, _ := a.Dims()
	c, chi := &CycleTimes{Cycles: make([]Cycle, n)}, filled(n, 1, w.field.Zero())
	// Arcs lead only to earlier classes, whose cycle times are known.
	for _, class := range spectral.Analyse(a).Classes {
		pace, cycle := w.field.Zero(), Cycle{Weight: w.field.Zero()}
		for _, i := range class.Nodes {
			w.cfg.poll()
			for _, j := range a.Support(int(i)) {
				if !chi[j].Leq(pace) {
					pace, cycle = chi[j], c.Cycles[j]
				}
			}
		}
		if class.Mean.Length > 0 {
			if own := w.mean(class.Mean); pace.Leq(own) {
				pace, cycle = own, w.cycle(class.Critical[0].Cycle)
				for _, critical := range class.Critical {
					c.Critical = append(c.Critical, widen(critical.Nodes)...)
				}
			}
		}
		for _, i := range class.Nodes {
			chi[i], c.Cycles[i] = pace, cycle
		}
	}
	slices.Sort(c.Critical)
	c.Vector = w.field.Vector(chi...)
	return c
}

// A CycleRatio is the greatest ratio of time to tokens over the cycles of a digraph.
type CycleRatio struct {
	Times, Tokens Matrix

	// Ratio is the weight of Cycle to the power 1/Count, which in max-plus is
	// their quotient. It is 𝟘, and Cycle has no nodes, if no cycle holds a token.
	Ratio Scalar
	Cycle Cycle
	Count int // the tokens on Cycle

	// X proves that no cycle has a greater ratio λ: aᵢⱼxⱼ ≤ λᵗxᵢ for each arc
	// i → j, where t counts its tokens. So x(k) = λᵏX is a periodic schedule. It is
	// the least such vector with no entry below 𝟙, and is set unless Ratio is 𝟘.
	X Matrix
}

// MaxCycleRatio returns the greatest ratio of a cycle's time to its tokens, in the
// semifield's order. It is the cycle time of the event graph in which
// xᵢ(k) ≥ aᵢⱼxⱼ(k − t), where aᵢⱼ and t are the entries (i, j) of times and of tokens.
//
// The entries of tokens are read as ordinary whole numbers, whatever its
// semifield, and only where times has an arc. A cycle with no token has no ratio.
// It is passed over if its weight is at most 𝟙, and otherwise it is a deadlock,
// which is an error.
func MaxCycleRatio(times, tokens Matrix, opts ...Option) (_ *CycleRatio, err error) {
	defer catch(&err)
	times.requireSquare("a cycle ratio")
	times.requireSameNodes()
	if !times.sameShape(tokens) {
		failf("the times are %s and the tokens %s: their shapes must be the same", times.describe(), tokens.describe())
	}
	if reordered(times.rowLabels, tokens.rowLabels) || reordered(times.colLabels, tokens.colLabels) {
		failf("the times and the tokens list the same names in different orders: reorder them with Rows or Cols")
	}
	cfg, f := configure(opts), times.field
	arcs, counts := times.Terms(), times.Terms()
	for k, arc := range arcs {
		counts[k].Value = MaxPlus.Int(tokensOn(tokens, arc.Row, arc.Col))
	}
	critical := func(a Matrix) *CycleMean { return onWeights(cfg, cycleMean[int64], cycleMean[exactWeight], a) }

	// This is Newton's method. Charge each arc the present ratio for each of its
	// tokens: a cycle that is still above 𝟙 has a greater ratio.
	r := &CycleRatio{Times: times, Tokens: tokens, Ratio: f.Zero(), Cycle: Cycle{Weight: f.Zero()}}
	next := critical(must(MaxPlus.FromTerms(times.rows, times.cols, counts)))
	if next.Mean.Leq(MaxPlus.One()) {
		if next = critical(times); next.Mean.Leq(f.One()) {
			return r, nil
		}
	}
	var charged Matrix
	for improves := true; improves; improves = !next.Mean.Leq(f.One()) {
		r.Cycle, r.Count = times.cycleThrough(next.Cycle.Nodes), 0
		for k, i := range r.Cycle.Nodes {
			r.Count += tokensOn(tokens, i, r.Cycle.Nodes[(k+1)%len(r.Cycle.Nodes)])
		}
		if r.Count == 0 {
			failf("there is no cycle ratio: the cycle %v exceeds 𝟙 and holds no token, so it is a deadlock", r.Cycle)
		}
		r.Ratio = r.Cycle.Weight.Root(r.Count)
		charged = chargeTokens(times, arcs, counts, r.Ratio, cfg)
		next = critical(charged)
	}
	ones := f.Vector(filled(times.rows, 1, f.One())...)
	r.X = must(SolveFixedPoint(charged, ones, opts...)).X
	return r, nil
}

func tokensOn(tokens Matrix, i, j int) int {
	x := tokens.at(i, j)
	if x == MaxTimes.Zero() {
		return 0
	}
	count, whole := x.Int64()
	if !whole || count < 0 || count > math.MaxInt32 {
		failf("the arc %d → %d has %v tokens, and needs a whole number of them, from 0 to %d", i+1, j+1, x, math.MaxInt32)
	}
	return int(count)
}

// chargeTokens divides the time of each arc by ratio to the power of its count.
func chargeTokens(times Matrix, arcs, counts []Term, ratio Scalar, cfg *config) Matrix {
	charged, charges := slices.Clone(arcs), map[int64]Scalar{}
	for k := range charged {
		cfg.poll()
		count, _ := counts[k].Value.Int64()
		if _, known := charges[count]; !known {
			charges[count] = ratio.Pow(-int(count))
		}
		charged[k].Value = charged[k].Value.Mul(charges[count])
	}
	return times.withTerms(charged)
}
