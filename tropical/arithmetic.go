package tropical

// Add returns A ⊕ B.
func (a Matrix) Add(b Matrix) Matrix {
	a.require("add", b, a.sameShape(b))
	return a.field.Build(a.rows, a.cols, func(i, j int) Scalar { return a.at(i, j).Add(b.at(i, j)) }).
		labelled(eitherLabels(a.rowLabels, b.rowLabels), eitherLabels(a.colLabels, b.colLabels))
}

// Scale returns x ⊗ A.
func (a Matrix) Scale(x Scalar) Matrix {
	if x.field != a.field {
		failf("cannot scale %s by the %v scalar %v", a.describe(), x.field, x)
	}
	return a.mapEntries(func(i, j int) Scalar { return x.Mul(a.at(i, j)) })
}

// Mul returns A ⊗ B. If it is cancelled it panics with the context's error.
func (a Matrix) Mul(b Matrix, opts ...Option) Matrix { return a.mul(b, configure(opts)) }

func (a Matrix) mul(b Matrix, cfg *config) Matrix {
	a.require("multiply", b, a.cols == b.rows)
	if p := pack(a, b); p != nil {
		values := filled[int64](a.rows, b.cols, packedZero)
		for i := range a.rows {
			cfg.poll()
			for k, weight := range p[0].row(i) {
				if weight != packedZero {
					relax(values[i*b.cols:], weight, p[1].row(k))
				}
			}
		}
		return a.field.fromPacked(a.rows, b.cols, values, p[0].den).labelled(a.rowLabels, b.colLabels)
	}
	entries := filled(a.rows, b.cols, a.field.Zero())
	right := b.rowEntries()
	for i := range a.rows {
		for k, row := range right {
			if weight := a.at(i, k); !weight.IsZero() {
				cfg.poll()
				relaxScalars(entries[i*b.cols:], weight, row)
			}
		}
	}
	return a.field.fromEntries(a.rows, b.cols, entries).labelled(a.rowLabels, b.colLabels)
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
func (a Matrix) identity() Matrix { return a.field.Identity(a.rows).labelled(a.rowLabels, a.colLabels) }

// T returns the transpose.
func (a Matrix) T() Matrix {
	return a.field.Build(a.cols, a.rows, func(i, j int) Scalar { return a.at(j, i) }).
		labelled(a.colLabels, a.rowLabels)
}

// Conj returns the conjugate A⁻: the transpose, with each entry other than 𝟘 inverted.
func (a Matrix) Conj() Matrix {
	return a.field.Build(a.cols, a.rows, func(i, j int) Scalar {
		if x := a.at(j, i); !x.IsZero() {
			return x.Inv()
		}
		return a.field.Zero()
	}).labelled(a.colLabels, a.rowLabels)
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
