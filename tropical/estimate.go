package tropical

import (
	"encoding/binary"
	"math"

	"github.com/tropkernel/tropkernel/tropical/internal/arith/dense"
	"github.com/tropkernel/tropkernel/tropical/internal/arith/weight"
)

// An estimator is the floating-point filter under all arithmetic on numbers
// that machine integers cannot hold. It maps scalars to floats so that ⊗ becomes
// + and the semifield's order the numeric one: in the times semifields by the
// logarithm, and in the others by the number itself, scaled into range.
//
// An estimate is within 2⁻⁴⁹ of its own size, plus floor, of the true image:
// [weight.Above] and [weight.Below] turn that into bounds. Terms whose bounds do
// not meet are compared in floating point, and the others exactly. So rounding
// can cost time, and never changes an answer.
type estimator struct {
	times bool
	sign  float64
	shift int     // numbers are divided by 2^shift
	floor float64 // the absolute error
}

// newEstimator returns one that can take every entry of the matrices, and the
// product of millions of them.
func newEstimator(matrices ...Matrix) *estimator {
	f := matrices[0].field
	e := &estimator{times: f.IsTimes(), sign: 1, floor: 0x1p-1000}
	if f.IsMin() {
		e.sign = -1
	}
	if e.times {
		e.floor = 0x1p-44
		return e
	}
	const roomy = 800 // bits; leaves room below the field's limit for sums and powers
	for _, a := range matrices {
		switch a.listed().store.(type) {
		case *packed, *fixed:
			continue
		}
		entries := a.listed().flat()
		for k := range entries {
			if x := &entries[k]; len(x.wide) > roomy/8 {
				mantissa, exponent, _ := approximate(x)
				_, bits := math.Frexp(mantissa) // it holds up to 128 of the number's bits
				e.shift = max(e.shift, exponent+bits-roomy)
			}
		}
	}
	return e
}

func (e *estimator) of(x *Scalar) float64 {
	if x.den == 0 && x.wide == "" {
		return math.Inf(-1)
	}
	mantissa, exponent, index := approximate(x)
	if e.times {
		return e.sign * weight.Log(mantissa, exponent) / float64(index)
	}
	if exponent != e.shift {
		mantissa = math.Ldexp(mantissa, exponent-e.shift)
	}
	if math.Abs(mantissa) > 0x1p900 {
		return math.NaN()
	}
	return e.sign * mantissa
}

// approximate writes x, which is not 𝟘, as (mantissa·2^exponent)^(1/index), with
// a mantissa good to 50 bits. It reads only the leading words of a wide number.
func approximate(x *Scalar) (mantissa float64, exponent, index int) {
	if x.den != 0 {
		return float64(x.num) / float64(x.den), 0, 1
	}
	w := splitWide(x.wide)
	num, numExponent := leadingWords(w.num)
	den, denExponent := leadingWords(w.den)
	if w.negative {
		num = -num
	}
	return num / den, numExponent - denExponent, w.index
}

func leadingWords(magnitude string) (mantissa float64, exponent int) {
	word := func(end int) float64 { return float64(binary.LittleEndian.Uint64([]byte(magnitude[end-8 : end]))) }
	end := len(magnitude)
	if end == 8 {
		return word(end), 0
	}
	return word(end)*0x1p64 + word(end-8), 8 * (end - 16)
}

func (e *estimator) above(x *Scalar) float64 { return weight.Above(e.of(x), e.floor) }

// below turns what above returned into a lower bound.
func (e *estimator) below(above float64) float64 { return weight.Below(above, e.floor) }

// fillAbove writes an upper bound for each entry of a. Reading the usual stores
// in place is several times quicker than asking for each entry.
func (e *estimator) fillAbove(bounds dense.Matrix[float64], a Matrix, cfg *config) {
	var fill func(row []float64, first int)
	p, _ := a.store.(*packed)
	switch s, _ := a.store.(*fixed); {
	case p != nil && e.shift == 0:
		fill = func(row []float64, first int) {
			for j, v := range p.values[first:][:len(row)] {
				if row[j] = weight.Above(float64(v)/float64(p.den), e.floor); v == packedZero {
					row[j] = math.Inf(-1)
				}
			}
		}
	case s != nil && e.shift == 0:
		fill = boundsOf(s.values, e.onFixed(s, cfg).bound)
	default:
		fill = boundsOf(a.flat(), e.above)
	}
	cfg.eachRow(a.rows, 32*a.cols, func(i int) { fill(bounds.Row(i), i*a.cols) })
}

func boundsOf[E any](entries []E, above func(*E) float64) func(row []float64, first int) {
	return func(row []float64, first int) {
		for j := range row {
			row[j] = above(&entries[first+j])
		}
	}
}

// paddedBounds returns a matrix of −∞, with its rows padded for [dense.Next].
func paddedBounds(rows, cols int) dense.Matrix[float64] {
	bounds := filledMatrix(rows, (cols+dense.Group-1)/dense.Group*dense.Group, math.Inf(-1))
	bounds.Cols = cols
	return bounds
}

func paddedRow(a dense.Matrix[float64], i int) []float64 { return a.Values[i*a.Stride:][:a.Stride] }

// upperBounds returns a padded matrix of upper bounds for the entries of a.
func (e *estimator) upperBounds(a Matrix, cfg *config) dense.Matrix[float64] {
	bounds := paddedBounds(a.rows, a.cols)
	e.fillAbove(bounds, a, cfg)
	return bounds
}

// lowerBounds turns a matrix of upper bounds into a new one of lower bounds.
func (e *estimator) lowerBounds(upper dense.Matrix[float64]) dense.Matrix[float64] {
	lower := upper
	lower.Values = allocate[float64](upper.Rows, upper.Stride)
	return e.lower(lower, upper)
}

// lower is lowerBounds into dst, which may be upper.
func (e *estimator) lower(dst, upper dense.Matrix[float64]) dense.Matrix[float64] {
	for k, above := range upper.Values {
		dst.Values[k] = e.below(above)
	}
	return dst
}

func transposedBounds(a dense.Matrix[float64]) dense.Matrix[float64] {
	t := paddedBounds(a.Cols, a.Rows)
	dense.Transpose(t.Values, t.Stride, a.Values, a.Stride, a.Rows, a.Cols)
	return t
}

// anyTerm is the bar that every term but 𝟘 reaches.
const anyTerm = -math.MaxFloat64

// contenders lists in dst the k at which xₖyₖ may be greatest, given padded
// upper bounds for x and y. The greatest is known to reach bar; the closer that
// is, the less time this takes. If bar is the greatest lower bound and contenders
// are known to tie, the first is enough.
func (e *estimator) contenders(dst []int, x, y []float64, bar float64, firstOnly bool) []int {
	dst = dst[:0]
	for k := dense.Next(x, y, 0, bar); k < len(x); k = dense.Next(x, y, k+1, bar) {
		dst, bar = append(dst, k), max(bar, e.below(x[k])+e.below(y[k]))
		if firstOnly {
			break
		}
	}
	kept := dst[:0]
	for _, k := range dst {
		if x[k]+y[k] >= bar {
			kept = append(kept, k)
		}
	}
	return kept
}

// isCoarse reports whether two unequal products or quotients of two entries always
// differ by far more than their bounds do. Then contenders are all exact ties.
func isCoarse(matrices ...Matrix) bool {
	if stores := pack(matrices...); stores != nil {
		// They differ by at least 1, and the bounds by less than 2⁻⁴⁴ of the largest.
		for _, p := range stores {
			if p.bound > 1<<40 {
				return false
			}
		}
		return true
	}
	if !matrices[0].field.IsTimes() {
		return false
	}
	// Cleared of fractions they are whole numbers up to (num·den)² ≤ 2³⁶, so their
	// logarithms differ by 2⁻³⁷, and the bounds by less than 2⁻³⁹.
	const most = 1 << 18
	num, den := int64(1), int64(1)
	for _, a := range matrices {
		for _, x := range a.flat() {
			if num, den = max(num, x.num), max(den, x.den); x.wide != "" || max(num, den) > most || num*den > most {
				return false
			}
		}
	}
	return true
}
