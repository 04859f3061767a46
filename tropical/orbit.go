package tropical

import (
	"math"
	"slices"

	"github.com/tropkernel/tropkernel/internal/base/wording"
)

// An Orbit is the sequence x(0), x(1), … with x(k+1) = Ax(k). Every orbit
// settles: from some step on, it repeats itself with each entry growing at a steady rate,
//
//	xᵢ(k + Period) = rᵢ^Period ⊗ xᵢ(k)   for all k ≥ Transient.
//
// In max-plus, that adds Period·rᵢ. Transient and Period are the least for which this holds.
type Orbit struct {
	A     Matrix
	Start Matrix // x(0)

	Transient, Period int
	Settled           Matrix // x(Transient)

	// Rates is the vector r. If Start is regular, it is the cycle-time vector of A.
	// An entry that is 𝟘 in the end has the rate 𝟘.
	//
	// If Start has 𝟘's, an entry can follow a fast cycle at some steps and a slow
	// one at others. Then Rates has q columns, and column k mod q holds for step k.
	Rates Matrix
}

const (
	// longestPeriod bounds the time of a proof, which walks through one period.
	longestPeriod    = 10_000_000
	longestTransient = math.MaxInt/4 + 1
)

// Iterate returns the orbit of x(k+1) = Ax(k) from the vector start, for any
// square A. The transient and the period are proved for all later steps, not
// read off the first few. The search doubles its stride, so a transient of 10¹⁵
// steps is found at once. A period of more than ten million steps is an error.
func Iterate(A, start Matrix, opts ...Option) (_ *Orbit, err error) {
	defer catch(&err)
	A.requireSquare("an orbit")
	A.requireSameNodes()
	requireVector("A", A, "x(0)", start)
	cfg := configure(opts)
	w := &orbitSearch{strider: newStrider(A, cfg), arcs: A.Terms()}
	o := &Orbit{A: A, Start: start.labelled(eitherLabels(A.nodeLabels(), start.rowLabels), nil)}
	o.Period = w.period(start)
	o.Transient, o.Settled = w.transient(start, o.Period)
	o.Settled = o.Settled.labelled(o.Start.rowLabels, nil)
	o.Rates = w.rates(o).labelled(o.Start.rowLabels, nil)
	return o, nil
}

// At returns x(k), in about log k products. If it is cancelled it panics with the context's error.
func (o Orbit) At(k int, opts ...Option) Matrix {
	if k < 0 {
		failf("an orbit has no step %d; it starts at 0", k)
	}
	x := o.Start
	if k >= o.Transient {
		x, k = o.Settled, k-o.Transient
	}
	return newStrider(o.A, configure(opts)).advance(x, k).labelled(o.Start.rowLabels, nil)
}

type orbitSearch struct {
	*strider
	arcs []Term
}

// period returns the least period of the orbit of x. It looks ever further along
// the orbit, and at ever longer periods, until one is proved. The first is the
// least: once an orbit has settled, it has settled for all of its periods.
func (w *orbitSearch) period(x Matrix) int {
	candidates := onWeights(w.cfg, possiblePeriods[int64], possiblePeriods[exactWeight], w.squares[0])
	for k := 0; k < longestTransient; {
		stride := max(k, 1)
		if k > longestPeriod && !x.field.IsTimes() { // A long stride costs little there: the numbers stay short.
			stride *= min(255, longestTransient/k)
		}
		stride = min(stride, longestTransient-k)
		x, k = w.advance(x, stride), k+stride
		for _, p := range candidates {
			if p <= k && w.settled(x, p, nil) {
				return p
			}
		}
	}
	failf("the orbit is too long to follow: it has a period of more than %s steps, or a transient of more than %s",
		wording.Thousands(longestPeriod), wording.Thousands(longestTransient))
	return 0
}

// transient returns the first step from which the orbit of x has the period p, and the vector at that step.
func (w *orbitSearch) transient(x Matrix, p int) (int, Matrix) {
	if w.settled(x, p, nil) {
		return 0, x
	}
	// x is always the vector at step k, where the orbit has not settled. The
	// stride doubles until it overshoots, and then halves.
	k, overshot := 0, false
	for stride := 1; stride > 0; {
		if ahead := w.advance(x, stride); w.settled(ahead, p, nil) {
			overshot = true
		} else {
			x, k = ahead, k+stride
		}
		if overshot {
			stride /= 2
		} else {
			stride *= 2
		}
	}
	return k + 1, w.advance(x, 1)
}

// settled decides whether the orbit of x has the period p from x on, for ever.
// If visit is not nil, it is given the gain of each entry per period, at each step of one period.
//
// Let g be the gain over the first period, Aᵖx = g·x entry by entry, and follow
// the vectors gᵐ·x for all m ≥ 0 at once. In max-plus each entry is a line in m,
// with the slope gᵢ, and a step takes maxima of such lines. A maximum is again a
// line exactly when a steepest line is on top already at m = 0. If that is so at
// every step, and the slopes come back to g, then Aᵖ takes gᵐ·x to gᵐ⁺¹·x for
// every m. Otherwise some line overtakes another, however late that may be.
func (w *orbitSearch) settled(x Matrix, p int, visit func(gain []Scalar)) bool {
	once := w.advance(x, p)
	first := gains(x, once)
	if first == nil || !slices.Equal(first, gains(once, w.advance(once, p))) {
		return false
	}
	zero, n := x.field.Zero(), x.rows
	value, gain := x.entries(), slices.Clone(first)
	nextValue, nextGain, steepest := make([]Scalar, n), make([]Scalar, n), make([]Scalar, n)
	for range p {
		if visit != nil {
			visit(gain)
		}
		for i := range n {
			nextValue[i], nextGain[i], steepest[i] = zero, zero, zero
		}
		for k, arc := range w.arcs {
			if k%64 == 0 {
				w.cfg.poll()
			}
			i, term, slope := arc.Row, arc.Value.Mul(value[arc.Col]), gain[arc.Col]
			steepest[i] = steepest[i].Add(slope)
			if order := term.Cmp(nextValue[i]); order > 0 || order == 0 && !slope.Leq(nextGain[i]) {
				nextValue[i], nextGain[i] = term, slope
			}
		}
		if !slices.Equal(nextGain, steepest) {
			return false
		}
		value, nextValue, gain, nextGain = nextValue, value, nextGain, gain
	}
	return slices.Equal(gain, first)
}

// gains returns y/x entry by entry, with 𝟘 where both are 𝟘. It returns nil if only one of them is.
func gains(x, y Matrix) []Scalar {
	quotients := y.entries()
	for i, from := range x.entries() {
		if from.IsZero() != quotients[i].IsZero() {
			return nil
		}
		if !from.IsZero() {
			quotients[i] = quotients[i].Div(from)
		}
	}
	return quotients
}

// rates returns the Rates of an orbit whose other fields are set.
func (w *orbitSearch) rates(o *Orbit) Matrix {
	f, n := o.A.field, o.A.rows
	// fits reports whether q columns are enough, and fills them. An entry that is 𝟘 at some step suits any rate.
	var columns [][]Scalar
	fits := func(q int) bool {
		checkSize(n, q)
		columns = slices.Collect(slices.Chunk(filled(q, n, f.Zero()), max(n, 1)))
		k, agree := o.Transient, true
		w.settled(o.Settled, o.Period, func(gain []Scalar) {
			for i, g := range gain {
				if known := &columns[k%q][i]; known.IsZero() {
					*known = g
				} else if !g.IsZero() && g != *known {
					agree = false
				}
			}
			k++
		})
		return agree
	}
	q := 1
	for o.Period%q != 0 || !fits(q) {
		q++
	}
	return f.Build(n, q, func(i, k int) Scalar {
		w.cfg.poll()
		return columns[k][i].Root(o.Period)
	})
}
