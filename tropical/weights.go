package tropical

import (
	"encoding/binary"
	"errors"
	"math"

	"github.com/tropkernel/tropkernel/tropical/internal/weight"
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
// functions are the two instances of one generic function.
func onWeights[R any](cfg *config, onInts func(weights[int64]) R, onExact func(weights[exactWeight]) R, matrices ...Matrix) (result R) {
	err := weight.ErrOverflow
	if stores := pack(matrices...); stores != nil {
		err = weight.Guard(func() { result = onInts(intWeights(cfg, matrices, stores)) })
	}
	if errors.Is(err, weight.ErrOverflow) {
		err = weight.Guard(func() { result = onExact(exactWeights(cfg, matrices)) })
	}
	// Cancellation is the only other reason to stop, and poll reports it.
	cfg.poll()
	return must(result, err)
}

func intWeights(cfg *config, matrices []Matrix, stores []*packed) weights[int64] {
	w := weights[int64]{cfg: cfg, field: matrices[0].field}
	for k, a := range matrices {
		w.matrices = append(w.matrices, weight.NewInts(cfg.ctx, a.rows, a.cols, stores[k].values, packedZero, stores[k].bound))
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
	entries := make([][]Scalar, len(matrices))
	for k, a := range matrices {
		if s, ok := a.store.(*scalars); ok {
			entries[k] = s.entries
		} else {
			entries[k] = a.entries()
		}
	}
	field := &weight.Field[Scalar]{Context: cfg.ctx, Identity: w.field.One(), Estimate: estimateLog, Floor: 0x1p-44}
	if !w.field.IsTimes() {
		field.Estimate, field.Floor = scaledEstimate(entries), 0x1p-1000
	}
	for k, a := range matrices {
		w.matrices = append(w.matrices, weight.NewExact(field, a.rows, a.cols, entries[k]))
	}
	w.scalar = func(v exactWeight) Scalar {
		if field.IsZero(v) {
			return w.field.Zero()
		}
		return field.Number(v)
	}
	return w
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

func (w weights[T]) vector(values []T) Matrix { return w.field.Vector(w.roots(values, 1)...) }

func widen(indices []int32) []int {
	var wide []int
	for _, i := range indices {
		wide = append(wide, int(i))
	}
	return wide
}

// estimateLog is the estimate of a [weight.Field] in the times semifields.
func estimateLog(x Scalar) float64 {
	if x.IsZero() {
		return math.Inf(-1)
	}
	mantissa, exponent, index := x.approximate()
	return (math.Log(mantissa) + float64(exponent)*math.Ln2) / float64(index) * x.field.direction()
}

// scaledEstimate returns the estimate of a [weight.Field] in the plus
// semifields: the number itself, scaled to bring the given entries into range.
func scaledEstimate(entries [][]Scalar) func(Scalar) float64 {
	const roomy = 800 // bits; leaves room below the field's limit for sums and powers
	shift := 0
	for _, list := range entries {
		for _, x := range list {
			if len(x.wide) > roomy/8 {
				_, exponent, _ := x.approximate()
				shift = max(shift, exponent-roomy)
			}
		}
	}
	return func(x Scalar) float64 {
		if x.IsZero() {
			return math.Inf(-1)
		}
		estimate, exponent, _ := x.approximate()
		if exponent != shift {
			estimate = math.Ldexp(estimate, exponent-shift)
		}
		if math.Abs(estimate) > 0x1p900 {
			return math.NaN()
		}
		return estimate * x.field.direction()
	}
}

// direction is 1 if the semifield's order is the numeric one, and −1 otherwise.
func (f Semifield) direction() float64 {
	if f.IsMin() {
		return -1
	}
	return 1
}

// approximate writes x, which is not 𝟘, as (mantissa·2^exponent)^(1/index), with
// a mantissa good to 51 bits. It reads only the leading bytes of a wide number.
func (x Scalar) approximate() (mantissa float64, exponent, index int) {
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
