package tropical

import (
	"math"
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
	system = simplified(j, system)
	problem := search.OnEstimates(&j.control, system, estimates(&j.control, newEstimator(j.A, j.B), system.Entries))
	return &exactSolver[Scalar]{j, problem, func(x Scalar) Scalar { return x }}
}

// estimates returns the entries as max-plus integers of at most 2⁴⁰, each within 1 of its true value.
func estimates(c *parallel.Control, e *estimator, entries []Scalar) []int64 {
	images := parallel.Make[float64](c, len(entries))
	unit := 4 * e.floor
	for k := range entries {
		c.Check()
		if x := &entries[k]; !x.IsZero() {
			images[k] = e.of(x)
			unit = max(unit, math.Abs(images[k])*0x1p-40)
		}
	}
	result := parallel.Make[int64](c, len(entries))
	for k, image := range images {
		result[k] = int64(math.Round(image / unit))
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
