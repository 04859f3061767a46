package tropical

import (
	"math"

	"github.com/tropkernel/tropkernel/tropical/internal/arith/decimal"
)

// fixed is [packed] with 128 bits, for decimals: the entries times 10^places,
// row after row, negated in min-plus.
type fixed struct {
	field  Semifield
	cols   int
	values []decimal.Fixed
	places int
	bits   int // the length of the largest magnitude among the values, 𝟘 aside
}

const (
	// maxFixedBits leaves room for the sum of two values.
	maxFixedBits = 125
	// maxPlaces keeps every value well within the range of floating point.
	maxPlaces = 250
	// fewEntries is the most for which a matrix is not worth converting.
	fewEntries = 256
)

// fixedZero is 𝟘 in a fixed store. It is its own negative.
var fixedZero = decimal.Fixed{High: math.MinInt64}

func (s *fixed) at(i, j int) Scalar {
	v := s.values[i*s.cols+j]
	if v == fixedZero {
		return s.field.Zero()
	}
	if s.field == MinPlus {
		v = v.Neg()
	}
	var d decimal.Number
	d.SetFixed(v, s.places)
	x, _ := s.field.fromDecimal(&d) // maxPlaces sees to it that it fits
	return x
}

// like returns a matrix of other values, with the semifield and the places of s.
func (s *fixed) like(rows, cols int, values []decimal.Fixed) Matrix {
	var union decimal.Fixed
	for _, v := range values {
		if v != fixedZero {
			v = v.Abs()
			union.High, union.Low = union.High|v.High, union.Low|v.Low
		}
	}
	other := &fixed{s.field, cols, values, s.places, union.BitLen()}
	return Matrix{field: s.field, rows: rows, cols: cols, store: other}
}

// fixed returns the entries of a, which is not sparse, or nil if they do not fit.
func (a Matrix) fixed() *fixed {
	if s, ok := a.store.(*fixed); ok || a.field.IsTimes() {
		return s
	}
	s, entries := &fixed{field: a.field}, a.flat()
	var d decimal.Number
	for _, x := range entries {
		if !x.IsZero() {
			if !x.toDecimal(&d) || d.Places() > maxPlaces {
				return nil
			}
			s.places = max(s.places, d.Places())
		}
	}
	values := filled(a.rows, a.cols, fixedZero)
	for k, x := range entries {
		if x.IsZero() {
			continue
		}
		x.toDecimal(&d)
		v, fits := d.Fixed(s.places)
		if !fits {
			return nil
		}
		if values[k] = v; a.field == MinPlus {
			values[k] = v.Neg()
		}
	}
	return s.like(a.rows, a.cols, values).store.(*fixed)
}

// fixBoth is [pack] for two fixed stores.
func fixBoth(a, b Matrix) (x, y *fixed, ok bool) {
	if x = a.fixed(); x == nil {
		return nil, nil, false
	}
	if y = b.fixed(); y == nil {
		return nil, nil, false
	}
	places := max(x.places, y.places)
	x, y = x.withPlaces(a.rows, places), y.withPlaces(b.rows, places)
	return x, y, x != nil && y != nil
}

// withPlaces returns nil if a value might then be longer than maxFixedBits.
func (s *fixed) withPlaces(rows, places int) *fixed {
	more := places - s.places
	bits := s.bits + (10*more+2)/3 // 10 < 2^(10/3)
	if bits > maxFixedBits {
		return nil
	}
	if more == 0 {
		return s
	}
	values := allocate[decimal.Fixed](rows, s.cols)
	for k, v := range s.values {
		if values[k] = v; v != fixedZero {
			values[k] = v.Shift(more)
		}
	}
	return &fixed{s.field, s.cols, values, places, bits}
}
