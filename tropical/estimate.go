package tropical

import (
	"encoding/binary"
	"math"
)

// An estimator maps scalars to floats, for a weight.Field, so that ⊗ becomes +
// and the semifield's order the numeric one. In the times semifields it takes
// the logarithm, and in the others the number itself, scaled into range.
type estimator struct {
	times bool
	sign  float64
	shift int     // numbers are divided by 2^shift
	floor float64 // the absolute error
}

func newEstimator(matrices []Matrix) *estimator {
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
		s, ok := a.store.(*scalars)
		for k := 0; ok && k < len(s.entries); k++ {
			if x := &s.entries[k]; len(x.wide) > roomy/8 {
				_, exponent, _ := approximate(x)
				e.shift = max(e.shift, exponent-roomy)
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
		return e.sign * (math.Log(mantissa) + float64(exponent)*math.Ln2) / float64(index)
	}
	if exponent != e.shift {
		mantissa = math.Ldexp(mantissa, exponent-e.shift)
	}
	if math.Abs(mantissa) > 0x1p900 {
		return math.NaN()
	}
	return e.sign * mantissa
}

// row estimates row i of a. Reading the usual stores in place is several times
// quicker than asking for each entry.
func (e *estimator) row(a Matrix, i int, row []float64) {
	if s, ok := a.store.(*scalars); ok {
		for j := range row {
			row[j] = e.of(&s.entries[i*a.cols+j])
		}
	} else if p, ok := a.store.(*packed); ok && e.shift == 0 {
		for j, v := range p.row(i) {
			if row[j] = float64(v) / float64(p.den); v == packedZero {
				row[j] = math.Inf(-1)
			}
		}
	} else {
		for j := range row {
			x := a.at(i, j)
			row[j] = e.of(&x)
		}
	}
}

// approximate writes x, which is not 𝟘, as (mantissa·2^exponent)^(1/index), with
// a mantissa good to 51 bits. It reads only the leading bytes of a wide number.
func approximate(x *Scalar) (mantissa float64, exponent, index int) {
	if x.den != 0 {
		return float64(x.num) / float64(x.den), 0, 1
	}
	header := []byte(x.wide[:wideHeader])
	split := wideHeader + int(binary.BigEndian.Uint32(header[4:]))
	num, numExponent := leadingBytes(x.wide[wideHeader:split])
	den, denExponent := leadingBytes(x.wide[split:])
	sign := float64(header[wideHeader-1]) - 1
	return sign * num / den, numExponent - denExponent, int(binary.BigEndian.Uint32(header))
}

func leadingBytes(magnitude string) (mantissa float64, exponent int) {
	used := min(len(magnitude), 8)
	var top uint64
	for i := range used {
		top = top<<8 | uint64(magnitude[i])
	}
	return float64(top), 8 * (len(magnitude) - used)
}
