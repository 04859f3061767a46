package tropical

import (
	"errors"

	"github.com/tropkernel/tropkernel/internal/base/unwind"
	"github.com/tropkernel/tropkernel/tropical/internal/arith/weight"
)

// weights are the operands of a graph algorithm, with the way back to scalars.
type weights[T any] struct {
	cfg      *config
	field    Semifield
	matrices []weight.Matrix[T]
	scalar   func(T) Scalar
}

type exactWeight = weight.Value[Scalar]

// onWeights runs an algorithm on machine integers if the matrices fit them and
// nothing overflows on the way, and otherwise on exact numbers. Its two
// functions run that one algorithm on each kind of weight.
func onWeights[R any](cfg *config, onInts func(weights[int64]) R, onExact func(weights[exactWeight]) R, matrices ...Matrix) (result R) {
	err := weight.ErrOverflow
	lists := make([]Matrix, len(matrices))
	for k, a := range matrices {
		lists[k] = a.listed()
	}
	if stores := pack(lists...); stores != nil {
		err = unwind.Try(func() { result = onInts(intWeights(cfg, matrices, stores)) })
	}
	if errors.Is(err, weight.ErrOverflow) {
		err = unwind.Try(func() { result = onExact(exactWeights(cfg, matrices)) })
	}
	// If the reason was cancellation, poll words it.
	cfg.poll()
	return must(result, err)
}

func intWeights(cfg *config, matrices []Matrix, stores []*packed) weights[int64] {
	w := weights[int64]{cfg: cfg, field: matrices[0].field}
	for k, a := range matrices {
		p := stores[k]
		w.matrices = append(w.matrices, weight.NewInts(cfg.ctx, a.layout(), p.values, packedZero, p.bound))
	}
	w.scalar = func(v int64) Scalar {
		if w.matrices[0].IsZero(v) {
			v = packedZero
		}
		return w.field.unpack(v, stores[0].den)
	}
	return w
}

func exactWeights(cfg *config, matrices []Matrix) weights[exactWeight] {
	w := weights[exactWeight]{cfg: cfg, field: matrices[0].field}
	e := newEstimator(matrices...)
	estimate := func(x Scalar) float64 { return e.of(&x) }
	field := &weight.Field[Scalar]{Context: cfg.ctx, Identity: w.field.One(), Estimate: estimate, Floor: e.floor}
	for _, a := range matrices {
		bounds := allocateMatrix[float64](a.listed().Dims())
		e.fillAbove(bounds, a.listed(), cfg)
		source := weight.Source[Scalar]{At: a.at}
		w.matrices = append(w.matrices, weight.NewExact(field, a.layout(), bounds.Values, source))
	}
	w.scalar = func(v exactWeight) Scalar {
		if field.IsZero(v) {
			return w.field.Zero()
		}
		return field.Number(v)
	}
	return w
}

// layout tells where the entries of a.listed() lie.
func (a Matrix) layout() weight.Layout {
	l := weight.Layout{Rows: a.rows, Cols: a.cols}
	if s, ok := a.store.(*sparse); ok {
		l.Start, l.Index = s.start, s.index
	}
	return l
}

// row returns the kth operand, a matrix of one row, as a slice.
func (w weights[T]) row(k int) []T {
	a := w.matrices[k]
	_, n := a.Dims()
	row := weight.Filled(n, a.Zero())
	for _, j := range a.Support(0) {
		row[j] = a.At(0, int(j))
	}
	return row
}

// roots returns the kth root of each value.
func (w weights[T]) roots(values []T, k int) []Scalar {
	roots := make([]Scalar, len(values))
	for i, v := range values {
		if roots[i] = w.scalar(v); k > 1 {
			w.cfg.poll()
			roots[i] = roots[i].Root(k)
		}
	}
	return roots
}

func (w weights[T]) vector(values []T) Matrix {
	return w.field.Build(len(values), 1, func(i, _ int) Scalar { return w.scalar(values[i]) })
}

func widen(indices []int32) []int {
	var wide []int
	for _, i := range indices {
		wide = append(wide, int(i))
	}
	return wide
}
