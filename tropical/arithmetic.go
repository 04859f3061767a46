package tropical

import (
	"github.com/tropkernel/tropkernel/tropical/internal/arith/decimal"
	"github.com/tropkernel/tropkernel/tropical/internal/arith/dense"
)

// Add returns A ⊕ B.
func (a Matrix) Add(b Matrix) Matrix {
	a.require("add", b, a.sameShape(b))
	a = a.labelled(eitherLabels(a.rowLabels, b.rowLabels), eitherLabels(a.colLabels, b.colLabels))
	if a.isSparse() && b.isSparse() {
		return a.withTerms(append(a.Terms(), b.Terms()...))
	}
	if p := pack(a, b); p != nil {
		values, right := allocate[int64](a.rows, a.cols), p[1].values
		for k, v := range p[0].values {
			values[k] = max(v, right[k])
		}
		return a.field.fromPacked(a.rows, a.cols, values, p[0].den).labelled(a.rowLabels, a.colLabels)
	}
	if x, y, ok := fixBoth(a.filled(), b.filled()); ok {
		values := allocate[decimal.Fixed](a.rows, a.cols)
		for k, v := range x.values {
			if values[k] = v; v.Cmp(y.values[k]) < 0 {
				values[k] = y.values[k]
			}
		}
		return x.like(a.rows, a.cols, values).labelled(a.rowLabels, a.colLabels)
	}
	return a.mapEntries(func(i, j int) Scalar { return a.at(i, j).Add(b.at(i, j)) })
}

// Scale returns x ⊗ A.
func (a Matrix) Scale(x Scalar) Matrix {
	if x.field != a.field {
		failf("cannot scale %s by the %v scalar %v", a.describe(), x.field, x)
	}
	if s, ok := a.store.(*sparse); ok {
		if x.IsZero() {
			return a.withTerms(nil)
		}
		a.store = &sparse{s.pattern, s.values.Scale(x)}
		return a
	}
	if p := pack(a, a.field.Vector(x)); p != nil && !x.IsZero() {
		values := filled[int64](a.rows, a.cols, packedZero)
		relax(values, p[1].values[0], p[0].values)
		return a.field.fromPacked(a.rows, a.cols, values, p[0].den).labelled(a.rowLabels, a.colLabels)
	}
	return a.mapEntries(func(i, j int) Scalar { return x.Mul(a.at(i, j)) })
}

// Pow returns Aᵏ, for a square A and k ≥ 0. If it is cancelled it panics with
// the context's error.
func (a Matrix) Pow(k int, opts ...Option) Matrix { return a.pow(k, configure(opts)) }

func (a Matrix) pow(k int, cfg *config) Matrix {
	a.requireSquare("a power")
	switch {
	case k < 0:
		failf("a matrix has no power %d; Conj gives A⁻", k)
	case k == 0:
		return a.identity()
	case k == 1:
		return a
	}
	half := a.pow(k/2, cfg)
	if k%2 == 0 {
		return half.mul(half, cfg)
	}
	return half.mul(half, cfg).mul(a, cfg)
}

// identity returns I with the order and labels of the square matrix a.
func (a Matrix) identity() Matrix { return a.field.identity(a.rows).labelled(a.rowLabels, a.colLabels) }

// T returns the transpose.
func (a Matrix) T() Matrix {
	var t Matrix
	switch s := a.store.(type) {
	case *sparse:
		t = s.transposed(a.cols)
	case *packed:
		t = a.field.fromPacked(a.cols, a.rows, transposed(s.values, a.rows, a.cols), s.den)
	case *fixed:
		t = s.like(a.cols, a.rows, transposed(s.values, a.rows, a.cols))
	case *scalars:
		t = a.field.fromEntries(a.cols, a.rows, transposed(s.entries, a.rows, a.cols))
	default:
		t = a.field.Build(a.cols, a.rows, func(i, j int) Scalar { return a.at(j, i) })
	}
	return t.labelled(a.colLabels, a.rowLabels)
}

func transposed[T any](entries []T, rows, cols int) []T {
	t := allocate[T](cols, rows)
	dense.Transpose(t, rows, entries, cols, rows, cols)
	return t
}

// Conj returns the conjugate A⁻: the transpose, with each entry other than 𝟘 inverted.
func (a Matrix) Conj() Matrix {
	// The transpose is new, so nothing else sees it change.
	t := a.T()
	switch s := t.listed().store.(type) {
	case *packed:
		rescale(s.values, s.values, -1)
	case *fixed:
		for k, v := range s.values {
			s.values[k] = v.Neg()
		}
	case *scalars:
		for k, x := range s.entries {
			if !x.IsZero() {
				s.entries[k] = x.Inv()
			}
		}
	}
	return t
}

// Trace returns tr A = a₁₁ ⊕ … ⊕ aₙₙ.
func (a Matrix) Trace() Scalar {
	a.requireSquare("a trace")
	sum := a.field.Zero()
	for i := range a.rows {
		sum = sum.Add(a.at(i, i))
	}
	return sum
}

// Tr returns Tr A = tr A ⊕ … ⊕ tr Aⁿ, the greatest weight of a closed walk of
// at most n arcs. If it is cancelled it panics with the context's error.
func (a Matrix) Tr(opts ...Option) Scalar {
	a.requireSquare("Tr")
	cfg := configure(opts)
	return a.identity().Add(a).pow(max(a.rows-1, 0), cfg).mul(a, cfg).Trace()
}
