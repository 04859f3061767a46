package tropical

import (
	"github.com/tropkernel/tropkernel/tropical/internal/arith/dense"
)

const (
	// fewTerms is the size of a product that is over before a faster way is set up.
	fewTerms = 512
	// thin is the most rows or columns for which a product gains nothing from tiles.
	thin = 3
)

// Mul returns A ⊗ B. If it is cancelled it panics with the context's error.
func (a Matrix) Mul(b Matrix, opts ...Option) Matrix { return a.mul(b, configure(opts)) }

func (a Matrix) mul(b Matrix, cfg *config) Matrix {
	a.require("multiply", b, a.cols == b.rows)
	return a.product(b, cfg).labelled(a.rowLabels, b.colLabels)
}

// product chooses the arithmetic: machine integers where they are exact, and
// otherwise the filter. Where terms are few, each is simply worked out.
func (a Matrix) product(b Matrix, cfg *config) Matrix {
	if s, ok := a.store.(*sparse); ok && b.cols == 1 {
		if p := pack(s.values, b); p != nil {
			return a.field.fromPacked(a.rows, 1, s.timesVector(p[0].values, p[1].values), p[0].den)
		}
	}
	if (a.isSparse() || b.isSparse()) && !worthFilling(a, b) {
		return a.termByTerm(b, cfg)
	}
	checkSize(a.rows, b.cols)
	few, p := a.terms(b) <= fewTerms, pack(a, b)
	switch {
	case p != nil && (few || min(a.rows, b.cols) <= thin || p[0].bound+p[1].bound >= dense.Limit[int64]()):
		return a.field.fromPacked(a.rows, b.cols, plainProduct(p[0], p[1], a.rows, cfg), p[0].den)
	case p != nil:
		inLanes := narrowest(p[0].bound+p[1].bound,
			laneProduct[int16], laneProduct[int32], laneProduct[float64], laneProduct[int64])
		return a.field.fromPacked(a.rows, b.cols, inLanes(p[0], p[1], a.rows, cfg), p[0].den)
	case few:
		return a.termByTerm(b, cfg)
	}
	a, b = a.filled(), b.filled()
	e := newEstimator(a, b)
	if x, y, ok := fixBoth(a, b); ok {
		return e.onFixed(x, cfg).product(a, b, x.values, y.values)
	}
	return e.onScalars(a.field, cfg).product(a, b, a.flat(), b.flat())
}

// terms counts those of A ⊗ B, 𝟘 included.
func (a Matrix) terms(b Matrix) float64 { return float64(a.rows) * float64(a.cols) * float64(b.cols) }

func plainProduct(a, b *packed, rows int, cfg *config) []int64 {
	values := filled[int64](rows, b.cols, packedZero)
	cfg.eachRow(rows, 4*a.cols*b.cols, func(i int) {
		if b.cols == 1 {
			values[i] = dot(a.row(i), b.values)
			return
		}
		for k, weight := range a.row(i) {
			if weight != packedZero {
				relax(values[i*b.cols:], weight, b.row(k))
			}
		}
	})
	return values
}

// narrowest returns the instance of a function for the narrowest lanes in which
// integers up to reach are safe. Floats are quicker than integers of their width.
func narrowest[F any](reach int64, inInt16, inInt32, inFloat64, inInt64 F) F {
	switch {
	case reach < dense.Limit[int16]():
		return inInt16
	case reach < dense.Limit[int32]():
		return inInt32
	case reach < dense.Limit[float64]():
		return inFloat64
	}
	return inInt64
}

func laneProduct[T dense.Lane](a, b *packed, rows int, cfg *config) []int64 {
	values := room[int64](rows, b.cols)
	c := filledMatrix(rows, b.cols, dense.Zero[T]())
	dense.Product(c, toLanes[T](a, rows), toLanes[T](b, a.cols), cfg.each)
	return fromLanes(values, c.Values)
}

func toLanes[T dense.Lane](p *packed, rows int) dense.Matrix[T] {
	a := allocateMatrix[T](rows, p.cols)
	lanes, zero := a.Values[:len(p.values)], dense.Zero[T]()
	for k, v := range p.values {
		lane := T(v)
		if v == packedZero {
			lane = zero
		}
		lanes[k] = lane
	}
	return a
}

// fromLanes fills the room in values.
func fromLanes[T dense.Lane](values []int64, lanes []T) []int64 {
	values, floor := values[:len(lanes)], dense.Floor[T]()
	for k, lane := range lanes {
		v := int64(lane)
		if lane <= floor {
			v = packedZero
		}
		values[k] = v
	}
	return values
}
