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
	return Matrix{field: f, rows: rows, cols: cols, store: &packed{f, cols, values, den, largestMagnitude(values)}}
}

// largestMagnitude passes over packedZero, which is its own negative.
func largestMagnitude(values []int64) (largest int64) {
	for _, v := range values {
		if v = abs64(v); v > largest {
			largest = v
		}
	}
	return largest
}

// A collector gathers the entries of a matrix, row after row. It packs them for
// as long as they fit, over a denominator that grows as they come.
type collector struct {
	field      Semifield
	rows, cols int // it has room for so many
	values     []int64
	den        int64
	entries    []Scalar // nil while they are packed
}

func (f Semifield) newCollector(rows, cols int) collector {
	if f.IsTimes() {
		return collector{field: f, entries: room[Scalar](rows, cols)}
	}
	return collector{field: f, rows: rows, cols: cols, values: room[int64](rows, cols), den: 1}
}

func (c *collector) add(x Scalar) {
	if c.entries == nil {
		if c.admit(x.den) {
			if value, ok := x.packOver(c.den); ok {
				c.values = append(c.values, value)
				return
			}
		}
		c.entries = room[Scalar](c.rows, c.cols)
		for _, value := range c.values {
			c.entries = append(c.entries, c.field.unpack(value, c.den))
		}
		c.values = nil
	}
	c.entries = append(c.entries, x)
}

// admit makes the denominator a multiple of den, if the values so far allow.
func (c *collector) admit(den int64) bool {
	if den <= 1 || c.den%den == 0 {
		return true
	}
	multiple := lcm(c.den, den)
	if multiple == 0 || largestMagnitude(c.values) > maxPacked/(multiple/c.den) {
		return false
	}
	rescale(c.values, c.values, multiple/c.den)
	c.den = multiple
	return true
}

func rescale(dst, src []int64, factor int64) {
	for k, v := range src {
		if v != packedZero {
			v *= factor
		}
		dst[k] = v
	}
}

func (c *collector) matrix(rows, cols int) Matrix {
	if c.entries == nil {
		return c.field.fromPacked(rows, cols, c.values, c.den)
	}
	a := c.field.fromEntries(rows, cols, c.entries)
	if min(rows, cols) > 1 && rows*cols > fewEntries {
		if s := a.fixed(); s != nil {
			a.store = s
		}
	}
	return a
}

// pack returns matrices of one semifield as packed stores with a common
// denominator and no value above maxPacked, or nil if there are none such. The
// stores may be the matrices' own, and must not be changed.
func pack(matrices ...Matrix) []*packed {
	if matrices[0].field.IsTimes() {
		return nil
	}
	stores, den := make([]*packed, len(matrices)), int64(1)
	for k, a := range matrices {
		if stores[k] = a.filled().packed(); stores[k] == nil {
			return nil
		}
		if den = lcm(den, stores[k].den); den == 0 {
			return nil
		}
	}
	for k, p := range stores {
		factor := den / p.den
		if p.bound > maxPacked/factor {
			return nil
		}
		if factor > 1 {
			stores[k] = &packed{p.field, p.cols, allocate[int64](matrices[k].Dims()), den, p.bound * factor}
			rescale(stores[k].values, p.values, factor)
		}
	}
	return stores
}

// packed returns the entries of a, which is of a plus semifield, or nil if they do not fit.
func (a Matrix) packed() *packed {
	if p, ok := a.store.(*packed); ok {
		return p
	}
	if s, ok := a.store.(*fixed); ok && s.bits > 63 {
		return nil
	}
	// Most matrices that do not fit show it at once, so no room is set aside.
	den, largest := int64(1), 0.0
	if !a.all(func(i, j int) bool {
		x := a.at(i, j)
		if x.den > 1 && den%x.den != 0 {
			den = lcm(den, x.den)
		}
		largest = max(largest, math.Abs(float64(x.num)/float64(max(x.den, 1))))
		return x.wide == "" && den != 0 && largest*float64(den) <= maxPacked
	}) {
		return nil
	}
	p, _ := a.mapEntries(a.at).store.(*packed)
	return p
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

// dot returns the ⊕ of xₖ⊗yₖ, on packed values.
func dot(x, y []int64) int64 {
	sum, y := int64(packedZero), y[:len(x)]
	for k, v := range x {
		if v != packedZero && y[k] != packedZero {
			sum = max(sum, v+y[k])
		}
	}
	return sum
}

// flat returns the entries, row after row. They may be the store's own, and must not be changed.
func (a Matrix) flat() []Scalar {
	if s, ok := a.store.(*scalars); ok {
		return s.entries
	}
	return a.entries()
}

// pickColumns returns the listed columns of a, which is not sparse, without labels.
func pickColumns[I int | int32](a Matrix, indices []I) Matrix {
	if p, ok := a.store.(*packed); ok {
		return a.field.fromPacked(a.rows, len(indices), pick(p.values, a.rows, a.cols, indices), p.den)
	}
	if s, ok := a.store.(*fixed); ok {
		return s.like(a.rows, len(indices), pick(s.values, a.rows, a.cols, indices))
	}
	return a.field.Build(a.rows, len(indices), func(i, j int) Scalar { return a.at(i, int(indices[j])) })
}

func pick[T any, I int | int32](all []T, rows, cols int, indices []I) []T {
	picked := room[T](rows, len(indices))
	for i := range rows {
		for _, j := range indices {
			picked = append(picked, all[i*cols+int(j)])
		}
	}
	return picked
}
