package weight

import (
	"context"
	"math"
)

// Number is an exact element of a [Group].
type Number[S any] interface {
	Mul(S) S
	Div(S) S
	Pow(k int) S
	Cmp(S) int
}

// Precision is the relative error allowed to a [Field]'s estimates.
const Precision = 0x1p-49

// slack covers Precision and the rounding of a few operations on estimates.
const slack = 4 * Precision

// Field is the [Group] of exact numbers S. Each value carries an interval
// around its image in the additive reals. Intervals that do not meet decide a
// comparison at the speed of floating point; those that do are decided exactly,
// so rounding affects time and never the answer.
type Field[S Number[S]] struct {
	Context  context.Context
	Identity S
	// Estimate approximates some fixed order-preserving homomorphism into the
	// additive reals, to within Precision·|estimate| + Floor. It returns -Inf for
	// 𝟘, and NaN, which decides nothing, if it cannot stay within ±2^900.
	Estimate func(S) float64
	Floor    float64
}

// Value is an element of a [Field]: exact·factor^power, multiplied out only
// when needed, since most labels are overwritten before anything reads them.
type Value[S any] struct {
	low, high float64
	exact     *S // nil for 𝟘
	factor    *S
	power     int
}

// Value returns s as an element of the field.
func (f *Field[S]) Value(s S) Value[S] {
	estimate := f.Estimate(s)
	if math.IsInf(estimate, -1) {
		return f.Zero()
	}
	return f.around(estimate, &s)
}

func (f *Field[S]) around(estimate float64, s *S) Value[S] {
	margin := slack*math.Abs(estimate) + 2*f.Floor
	return Value[S]{low: estimate - margin, high: estimate + margin, exact: s}
}

// Number returns the exact value of v, which is not 𝟘.
func (f *Field[S]) Number(v Value[S]) S {
	poll(f.Context)
	switch {
	case v.factor == nil:
		return *v.exact
	case v.power == 1:
		return (*v.exact).Mul(*v.factor)
	}
	return (*v.exact).Mul((*v.factor).Pow(v.power))
}

// settle multiplies v out in place.
func (f *Field[S]) settle(v *Value[S]) *S {
	if v.factor != nil {
		s := f.Number(*v)
		v.exact, v.factor = &s, nil
	}
	return v.exact
}

// Zero implements [Group].
func (*Field[S]) Zero() Value[S] { return Value[S]{low: math.Inf(-1), high: math.Inf(-1)} }

// One implements [Group].
func (f *Field[S]) One() Value[S] { return f.around(0, &f.Identity) }

// IsZero implements [Group].
func (*Field[S]) IsZero(v Value[S]) bool { return v.exact == nil }

// Mul implements [Group].
func (f *Field[S]) Mul(v, w Value[S]) Value[S] { return f.Value(f.Number(v).Mul(f.Number(w))) }

// Div implements [Group].
func (f *Field[S]) Div(v, w Value[S]) Value[S] { return f.Value(f.Number(v).Div(f.Number(w))) }

// Pow implements [Group].
func (f *Field[S]) Pow(v Value[S], k int) Value[S] {
	if k == 1 {
		return v
	}
	return f.Value(f.Number(v).Pow(k))
}

// Cmp implements [Group].
func (f *Field[S]) Cmp(v, w Value[S]) int {
	switch {
	case v.exact == nil && w.exact == nil:
		return 0
	case v.exact == nil || v.high < w.low:
		return -1
	case w.exact == nil || w.high < v.low:
		return 1
	}
	return f.Number(v).Cmp(f.Number(w))
}

// Leaders implements [Group].
func (f *Field[S]) Leaders(open []int32, label, potential []Value[S]) int {
	floor := math.Inf(-1)
	for _, i := range open {
		if low := label[i].low - potential[i].high; low > floor {
			floor = low
		}
	}
	end := len(open)
	var best S
	for k := end - 1; k >= 0; k-- {
		i := open[k]
		if label[i].high-potential[i].low < floor {
			continue
		}
		poll(f.Context)
		key, order := (*f.settle(&label[i])).Div(*f.settle(&potential[i])), 1
		if end < len(open) {
			order = key.Cmp(best)
		}
		if order > 0 {
			best, end = key, len(open)
		}
		if order >= 0 {
			end--
			open[k], open[end] = open[end], i
		}
	}
	return len(open) - end
}

// Exact is a [Matrix] over a [Field]. It stores only the estimates, and looks
// up an exact entry when they do not decide.
type Exact[S Number[S]] struct {
	*Field[S]
	rows[float64]
	entries          []S
	rowStep, colStep int
}

// NewExact returns the m×n matrix with the given entries, row by row.
func NewExact[S Number[S]](f *Field[S], m, n int, entries []S) *Exact[S] {
	estimates := newRows(m, n, math.Inf(-1), func(i int) []float64 {
		poll(f.Context)
		row := make([]float64, n)
		for j := range row {
			row[j] = f.Estimate(entries[i*n+j])
		}
		return row
	})
	return &Exact[S]{Field: f, rows: estimates, entries: entries, rowStep: n, colStep: 1}
}

func (a *Exact[S]) entry(i, j int) *S { return &a.entries[i*a.rowStep+j*a.colStep] }

// At implements [Matrix].
func (a *Exact[S]) At(i, j int) Value[S] { return a.around(a.at(i, j), a.entry(i, j)) }

// Transpose implements [Matrix].
func (a *Exact[S]) Transpose() Matrix[Value[S]] {
	return &Exact[S]{Field: a.Field, rows: a.transpose(), entries: a.entries, rowStep: a.colStep, colStep: a.rowStep}
}

// bounds returns the interval of an entry to the power p, given its estimate.
func bounds(estimate, p, floor float64) (low, high float64) {
	margin := slack*math.Abs(estimate) + 2*floor
	return (estimate - margin) * p, (estimate + margin) * p
}

// term returns a[i][j]^power·x exactly.
func (a *Exact[S]) term(i int, j int32, power int, x *Value[S]) S {
	return a.Number(Value[S]{exact: a.settle(x), factor: a.entry(i, int(j)), power: power})
}

// Dot implements [Matrix].
func (a *Exact[S]) Dot(i, power int, x []Value[S]) (Value[S], int) {
	poll(a.Context)
	index, estimates, p, floor := a.index[i], a.weight[i], float64(power), a.Floor
	reached := math.Inf(-1)
	for k, j := range index {
		if low, _ := bounds(estimates[k], p, floor); low+x[j].low > reached {
			reached = low + x[j].low
		}
	}
	var best S
	at := -1
	for k, j := range index {
		if _, high := bounds(estimates[k], p, floor); high+x[j].high < reached || x[j].exact == nil {
			continue
		}
		if v := a.term(i, j, power, &x[j]); at < 0 || v.Cmp(best) > 0 {
			best, at = v, int(j)
		}
	}
	if at < 0 {
		return a.Zero(), -1
	}
	return a.Value(best), at
}

// Ties implements [Matrix].
func (a *Exact[S]) Ties(dst []int32, i, power int, x []Value[S], target Value[S]) []int32 {
	want, estimates := a.Number(target), a.weight[i]
	for k, j := range a.index[i] {
		low, high := bounds(estimates[k], float64(power), a.Floor)
		if high+x[j].high < target.low || low+x[j].low > target.high || x[j].exact == nil {
			continue
		}
		if a.term(i, j, power, &x[j]).Cmp(want) == 0 {
			dst = append(dst, j)
		}
	}
	return dst
}

// Relax implements [Matrix].
func (a *Exact[S]) Relax(dst []int32, i, power int, shift Value[S], label []Value[S], from []int32) []int32 {
	poll(a.Context)
	a.settle(&shift)
	estimates, p, floor := a.weight[i], float64(power), a.Floor
	for k, j := range a.index[i] {
		low, high := bounds(estimates[k], p, floor)
		low, high = low+shift.low, high+shift.high
		old := &label[j]
		switch {
		case high < old.low:
			continue
		case old.exact == nil:
			dst = append(dst, j)
		case low > old.high:
		case a.term(i, j, power, &shift).Cmp(*a.settle(old)) <= 0:
			continue
		}
		*old = Value[S]{low: low, high: high, exact: shift.exact, factor: a.entry(i, int(j)), power: power}
		from[j] = int32(i)
	}
	return dst
}
