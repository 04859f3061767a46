package tropical

import "math"

// A store holds the entries of a matrix and never changes.
type store interface {
	at(i, j int) Scalar
}

// scalars is the store for any entries, row after row.
type scalars struct {
	cols    int
	entries []Scalar
}

func (s *scalars) at(i, j int) Scalar { return s.entries[i*s.cols+j] }

const (
	// packedZero is 𝟘 in a packed store.
	packedZero = math.MinInt64
	// maxPacked bounds the other values, so that a sum of two cannot overflow.
	maxPacked = 1 << 61
)

// packed is the store for the plus semifields when machine integers suffice:
// the entries times den, row after row. Min-plus entries are negated, so code
// that works on packed values knows only max-plus.
type packed struct {
	field  Semifield
	cols   int
	values []int64
	den    int64
	bound  int64 // the largest magnitude among the values, 𝟘 aside
}

func (p *packed) at(i, j int) Scalar { return p.field.unpack(p.values[i*p.cols+j], p.den) }

func (p *packed) row(i int) []int64 { return p.values[i*p.cols : (i+1)*p.cols] }

// unpack returns the scalar that a packed value stands for.
func (f Semifield) unpack(value, den int64) Scalar {
	if value == packedZero {
		return f.Zero()
	}
	if f == MinPlus {
		value = -value
	}
	return f.small(value, den)
}

// packOver returns x as a packed value, given a multiple of its denominator.
func (x Scalar) packOver(den int64) (int64, bool) {
	if x.den == 0 {
		return packedZero, x.wide == ""
	}
	value, ok := x.num, true
	if x.den != den {
		value, ok = mul64(value, den/x.den)
	}
	if x.field == MinPlus {
		value = -value
	}
	return value, ok && abs64(value) <= maxPacked
}

// fromPacked takes over values, which are in the form that packed describes
// but may exceed maxPacked.
func (f Semifield) fromPacked(rows, cols int, values []int64, den int64) Matrix {
	p := &packed{field: f, cols: cols, values: values, den: den}
	for _, v := range values {
		if v != packedZero {
			p.bound = max(p.bound, abs64(v))
		}
	}
	return Matrix{field: f, rows: rows, cols: cols, store: p}
}

// pack returns matrices of one semifield as packed stores with a common
// denominator and no value above maxPacked, or nil if there are none such. The
// stores may be the matrices' own, and must not be changed.
func pack(matrices ...Matrix) []*packed {
	if matrices[0].field.IsTimes() {
		return nil
	}
	den := int64(1)
	for _, a := range matrices {
		if den = a.commonDenominator(den); den == 0 {
			return nil
		}
	}
	stores := make([]*packed, len(matrices))
	for k, a := range matrices {
		if p, ok := a.store.(*packed); ok && p.den == den && p.bound <= maxPacked {
			stores[k] = p
			continue
		}
		values := room[int64](a.rows, a.cols)
		for i := range a.rows {
			for j := range a.cols {
				value, ok := a.at(i, j).packOver(den)
				if !ok {
					return nil
				}
				values = append(values, value)
			}
		}
		stores[k] = a.field.fromPacked(a.rows, a.cols, values, den).store.(*packed)
	}
	return stores
}

// commonDenominator returns a multiple of den and of every entry's
// denominator, or 0 if none fits.
func (a Matrix) commonDenominator(den int64) int64 {
	if p, ok := a.store.(*packed); ok {
		return lcm(den, p.den)
	}
	for i := range a.rows {
		for j := range a.cols {
			if x := a.at(i, j); x.wide != "" {
				return 0
			} else if x.den > 1 {
				if den = lcm(den, x.den); den == 0 {
					return 0
				}
			}
		}
	}
	return den
}

// lcm returns 0 on overflow.
func lcm(a, b int64) int64 {
	if multiple, ok := mul64(a, b/gcd(a, b)); ok {
		return multiple
	}
	return 0
}

// relax sets dst to dst ⊕ weight⊗src, on packed values. The weight is not 𝟘.
func relax(dst []int64, weight int64, src []int64) {
	dst = dst[:len(src)]
	for j, v := range src {
		if v != packedZero {
			dst[j] = max(dst[j], weight+v)
		}
	}
}

// relaxScalars is relax for any scalars.
func relaxScalars(dst []Scalar, weight Scalar, src []Scalar) {
	for j, x := range src {
		if !x.IsZero() {
			dst[j] = dst[j].Add(weight.Mul(x))
		}
	}
}
