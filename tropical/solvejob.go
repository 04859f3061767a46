package tropical

import (
	"context"
	"errors"
	"fmt"
	"sort"
	"time"

	"github.com/tropkernel/tropkernel/internal/base/unwind"
	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/engine"
	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/search"
	"github.com/tropkernel/tropkernel/tropical/internal/parallel"
)

// A MemoryError reports that a search reached its memory limit. See [WithMemoryLimit].
type MemoryError struct {
	Limit    int64    // in bytes
	Progress Progress // how far the search had come

	keeping bool // part of S was taking up the memory
}

func (e *MemoryError) Error() string { return e.Unwrap().Error() }

// Unwrap returns the message, with what can be done about it.
func (e *MemoryError) Unwrap() error {
	done := "less than 1%"
	if percent := min(int(100*e.Progress.Fraction), 99); percent > 0 {
		done = fmt.Sprintf("roughly %d%%", percent)
	}
	text := fmt.Sprintf("tropical: the memory limit of %s was reached after %d generators, %s of the search",
		wording.Bytes(e.Limit), e.Progress.Generators, done)
	if !e.keeping {
		return &wording.Advice{
			Fact:      text + ": the search itself needs more. ",
			InGo:      "Raise the limit (WithMemoryLimit) or use fewer threads (WithThreads)",
			InCommand: "Raise the limit (--memory) or use fewer threads (--threads)",
		}
	}
	return &wording.Advice{
		Fact: text + ": S is incomplete and was dropped. ",
		InGo: "Count the generators (System.Count, solve --count), " +
			"stream them (System.Generators, solve --stream), or raise the limit (WithMemoryLimit)",
		InCommand: "Count the generators (solve --count), stream them (solve --stream), or raise the limit (--memory)",
	}
}

const (
	progressDelay    = time.Second
	progressInterval = 200 * time.Millisecond
)

// A job is one call of Solve, Count or Generators. Its methods panic with a failure.
type job struct {
	A, B    Matrix
	cfg     *config
	control parallel.Control
	threads int
	keeping bool
	result  engine.Result

	thorough bool     // the system is large enough to repay a look at it before the search
	greatest []Scalar // its greatest solution x ≤ 𝟙, once that is known

	release        func() bool // disconnects the context
	started, shown time.Time   // shown is zero until progress has been reported
}

func (s System) newJob(opts []Option) *job {
	j := &job{cfg: configure(opts), started: time.Now()}
	j.A, j.B = s.mustCone()
	j.A.requireFillable("finding every solution")
	j.thorough = j.A.cols > fewUnknowns || j.A.rows > fewRows
	j.cfg.poll()
	j.threads, j.control.Budget.Bytes = engine.Threads(j.cfg.threads), j.cfg.memoryLimit
	j.release = context.AfterFunc(j.cfg.ctx, func() { j.control.Fail(j.cfg.stopped()) })
	return j
}

func (j *job) close() {
	j.release()
	if !j.shown.IsZero() {
		j.cfg.progress(j.progress(true))
	}
}

func (j *job) progress(done bool) Progress {
	return Progress{Generators: j.result.Rays, Fraction: j.result.Fraction, Elapsed: time.Since(j.started), Done: done}
}

// observe is called between the engine's rounds.
func (j *job) observe(result engine.Result) {
	j.result = result
	if j.cfg.progress != nil && time.Since(j.started) >= progressDelay && time.Since(j.shown) >= progressInterval {
		j.shown = time.Now()
		j.cfg.progress(j.progress(false))
	}
}

// check turns an engine's error into a failure.
func (j *job) check(err error) {
	if errors.Is(err, parallel.ErrMemory) {
		err = &MemoryError{Limit: j.control.Budget.Limit(), Progress: j.progress(true), keeping: j.keeping && j.result.Rays > 0}
	}
	if err != nil {
		unwind.With(err)
	}
}

// runJob finds the rays, and sends them to the output unless it is nil.
func runJob[E any](j *job, p *search.Problem[E], output engine.Output[E]) {
	var err error
	j.result, err = engine.Run(&j.control, engine.Job[E]{
		Problem: p, Threads: j.threads, Shard: j.cfg.shard - 1, Shards: j.cfg.shards, Output: output, Progress: j.observe,
	})
	j.check(err)
}

// offer passes a generator to a loop's body, and reports whether to go on.
func (j *job) offer(yield func(Matrix) bool, x store) bool {
	if err := j.cfg.stopped(); err != nil {
		j.control.Fail(err)
	} else if !yield(j.matrix(1, x)) {
		j.control.Fail(parallel.ErrAbandoned)
	}
	j.observe(j.result)
	return j.control.Err() == nil
}

// matrix returns so many generators as the columns of a matrix.
func (j *job) matrix(count int, generators store) Matrix {
	return Matrix{field: j.A.field, rows: j.A.cols, cols: count, store: generators, rowLabels: j.A.colLabels}
}

// A solver is a job's system in the arithmetic that suits it.
type solver interface {
	count()
	collect() Matrix
	stream(yield func(Matrix) bool)
	write(deliver func(lines []byte))
}

func (j *job) prepare() (s solver) {
	if j.askGame(); j.greatest != nil && j.isOnlyRay() {
		return singleSolver{j}
	}
	j.check(j.control.Do(1, parallel.Forever, func(int) {
		if onIntegers := newIntegerSolver(j); onIntegers != nil {
			s = onIntegers
		} else if onLongs := newLongSolver(j); onLongs != nil {
			s = onLongs
		} else {
			s = newScalarSolver(j)
		}
	}))
	return s
}

// splitCanonical returns the points and rays of an affine system, as views of
// its canonical S. There the rays come first, and the points end in 𝟙.
func splitCanonical(S Matrix, unknowns []string) (points, rays Matrix) {
	last := S.rows - 1
	count := sort.Search(S.cols, func(j int) bool { return !S.at(last, j).IsZero() })
	points = Matrix{field: S.field, rows: last, cols: S.cols - count, store: laterColumns{S.store, count}, rowLabels: unknowns}
	rays = Matrix{field: S.field, rows: last, cols: count, store: laterColumns{S.store, 0}, rowLabels: unknowns}
	return points, rays
}

// laterColumns is a store without its first columns.
type laterColumns struct {
	all  store
	skip int
}

func (s laterColumns) at(i, j int) Scalar { return s.all.at(i, j+s.skip) }
