package weight

import (
	"context"
	"math"
)

// Number is an exact element of a [Group], with one representation for each value.
type Number[S any] interface {
	comparable
	Mul(S) S
	Div(S) S
	Pow(k int) S
	Cmp(S) int
}

// slack covers the relative error of an estimate, and the rounding of a few
// operations on it.
const slack = 0x1p-47

// Field is the [Group] of exact numbers S. Each value carries an interval
// around its image in the additive reals. Intervals that do not meet decide a
// comparison at the speed of floating point; those that do are decided exactly,
// so rounding affects time and never the answer.
type Field[S Number[S]] struct {
	Context  context.Context
	Identity S
	// Estimate approximates some fixed order-preserving homomorphism into the
	// additive reals, to within 2^-49·|estimate| + Floor. It returns -Inf for
	// 𝟘, and NaN, which decides nothing, if it cannot stay within ±2^900.
	Estimate func(S) float64
	Floor    float64
}

// Value is an element of a [Field]: exact·factor, multiplied out only when
// needed, since most labels are overwritten before anything reads them.
type Value[S any] struct {
	low, high float64
	exact     *S // nil for 𝟘
	factor    factor[S]
}

// factor is a power of an entry of a matrix, or 𝟙 if it has no source.
type factor[S any] struct {
	source      *Source[S]
	i, j, power int32
}

func (f factor[S]) base() S { return f.source.At(int(f.i), int(f.j)) }

// Value returns s as an element of the field.
func (f *Field[S]) Value(s S) Value[S] {
	estimate := f.Estimate(s)
	if math.IsInf(estimate, -1) {
		return f.Zero()
	}
	return f.around(estimate, &s)
}

func margin(estimate, floor float64) float64 { return slack*math.Abs(estimate) + 2*floor }

// Above returns an upper bound for the number that has the given estimate, as
// [Field.Estimate] defines one. The margin is four times the error, so a sum of
// two bounds is still a bound after it is rounded. −∞ stays as it is.
func Above(estimate, floor float64) float64 {
	if estimate < -math.MaxFloat64 {
		return estimate
	}
	return estimate + margin(estimate, floor)
}

// Below turns what [Above] returned into a lower bound of the same kind.
func Below(above, floor float64) float64 { return above - 2*margin(above, floor) }

func (f *Field[S]) around(estimate float64, s *S) Value[S] {
	radius := margin(estimate, f.Floor)
	return Value[S]{low: estimate - radius, high: estimate + radius, exact: s}
}

// Number returns the exact value of v, which is not 𝟘.
func (f *Field[S]) Number(v Value[S]) S {
	poll(f.Context)
	if v.factor.source == nil {
		return *v.exact
	}
	entry := v.factor.base()
	if v.factor.power > 1 {
		entry = entry.Pow(int(v.factor.power))
	}
	return (*v.exact).Mul(entry)
}

// settle multiplies v out in place.
func (f *Field[S]) settle(v *Value[S]) *S {
	if v.factor.source != nil {
		s := f.Number(*v)
		v.exact, v.factor = &s, factor[S]{}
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
