package tropical

import (
	"math"
	"math/big"
	"unsafe"

	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/cone"
	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/engine"
	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/rays"
	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/search"
	"github.com/tropkernel/tropkernel/tropical/internal/parallel"
)

// An exactSolver serves any system. It compares estimates where they differ
// by more than their error, and exact numbers of type E where they do not.
type exactSolver[E any] struct {
	*job
	problem *search.Problem[E]
	scalar  func(E) Scalar
}

// scalarGroup is the arithmetic of a semifield, for the engines.
type scalarGroup struct{ field Semifield }

func (g scalarGroup) One() Scalar          { return g.field.One() }
func (scalarGroup) Mul(x, y Scalar) Scalar { return x.Mul(y) }
func (scalarGroup) Div(x, y Scalar) Scalar { return x.Div(y) }
func (scalarGroup) Cmp(x, y Scalar) int    { return x.Cmp(y) }
func (scalarGroup) Size(x Scalar) int64    { return int64(unsafe.Sizeof(x)) + int64(len(x.wide))*9/8 }

func newScalarSolver(j *job) *exactSolver[Scalar] {
	source := func(a Matrix) cone.Source[Scalar] {
		return func(row, col int) (Scalar, bool) {
			x := a.at(row, col)
			return x, !x.IsZero()
		}
	}
	system := cone.Refine[Scalar](&j.control, scalarGroup{j.A.field}, j.A.rows, j.A.cols, source(j.A), source(j.B))
	return &exactSolver[Scalar]{j, search.OnExact(&j.control, system, estimates(&j.control, system)), func(x Scalar) Scalar { return x }}
}

// estimates returns the entries as max-plus numbers, scaled by a power of two
// to at most 2⁴⁰ and rounded. Floating point is good to 2⁻⁵⁰ of the largest, so
// each is within 1 of its true value.
func estimates(c *parallel.Control, s *cone.System[Scalar]) []int64 {
	fractions, exponents := make([]float64, len(s.Entries)), make([]int, len(s.Entries))
	largest := math.MinInt
	for k, x := range s.Entries {
		c.Check()
		if x.IsZero() || x.IsOne() {
			continue
		}
		q, index := x.Radical()
		if x.field.IsTimes() {
			// A logarithm near 0 is only as good as one near 1.
			fractions[k], exponents[k] = math.Frexp(log2(q) / float64(index))
			largest = max(largest, 1)
		} else {
			mantissa := new(big.Float)
			exponents[k] = new(big.Float).SetPrec(64).SetRat(q).MantExp(mantissa)
			fractions[k], _ = mantissa.Float64()
		}
		if largest = max(largest, exponents[k]); x.field.IsMin() {
			fractions[k] = -fractions[k]
		}
	}
	result := parallel.Make[int64](c, len(s.Entries))
	for k, fraction := range fractions {
		if fraction != 0 {
			result[k] = int64(math.Round(math.Ldexp(fraction, exponents[k]-largest+40)))
		}
	}
	return result
}

func (s *exactSolver[E]) count() { runJob(s.job, s.problem, nil) }

func (s *exactSolver[E]) collect() Matrix {
	found := rays.NewList(&s.control, s.problem.System.Group, s.threads)
	runJob(s.job, s.problem, found)
	sorted, err := found.Sorted()
	s.check(err)
	return s.matrix(len(sorted), s.columns(sorted...))
}

func (s *exactSolver[E]) stream(yield func(Matrix) bool) {
	encode := func(batch []rays.Ray[E], support []int32, values []E) ([]rays.Ray[E], int64) {
		ray, bytes := rays.NewRay(s.problem.System.Group, support, values)
		return append(batch, ray), bytes
	}
	newEncoder := func() engine.Encoder[E, rays.Ray[E]] { return encode }
	runJob(s.job, s.problem, engine.NewRelay(&s.control, s.threads, newEncoder, func(batch []rays.Ray[E]) {
		for _, ray := range batch {
			if !s.offer(yield, s.columns(ray)) {
				return
			}
		}
	}))
}

func (s *exactSolver[E]) write(deliver func(lines []byte)) {
	encode := func(batch []byte, support []int32, values []E) ([]byte, int64) {
		ray, _ := rays.NewRay(s.problem.System.Group, support, values)
		longer := append(s.matrix(1, s.columns(ray)).appendColumn(batch, 0), '\n')
		return longer, int64(len(longer) - len(batch))
	}
	newEncoder := func() engine.Encoder[E, byte] { return encode }
	runJob(s.job, s.problem, engine.NewRelay(&s.control, s.threads, newEncoder, deliver))
}

func (s *exactSolver[E]) columns(columns ...rays.Ray[E]) store {
	return &sparseColumns[E]{s.A.field, s.scalar, columns}
}

// sparseColumns is the store of an S that an exactSolver found.
type sparseColumns[E any] struct {
	field   Semifield
	scalar  func(E) Scalar
	columns []rays.Ray[E]
}

func (s *sparseColumns[E]) at(i, j int) Scalar {
	if x, ok := s.columns[j].At(i); ok {
		return s.scalar(x)
	}
	return s.field.Zero()
}
