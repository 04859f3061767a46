// Package engine runs the solvers for the extreme rays of a cone, and chooses
// between them as it goes.
//
// The lazy search always starts. While it finds rays at a fair rate nothing
// could be much faster, and it runs alone. When it does not, double description
// earns a share of the time, and if that finishes first it supplies the rays of
// the branches that the search has yet to walk.
package engine

import (
	"runtime"
	"time"

	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/cone"
	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/dd"
	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/search"
	"github.com/tropkernel/tropkernel/tropical/internal/parallel"
)

const (
	// The first round has one worker, so that a small system starts no threads.
	firstRound   = 100 * time.Microsecond
	longestRound = 50 * time.Millisecond

	// pairTime is about what double description spends on a pair.
	pairTime = 100 * time.Nanosecond
)

// An Output takes the rays. Its methods are called on the caller's goroutine.
type Output[E any] interface {
	// Sink returns where a worker puts its rays in the coming round.
	Sink(worker int) cone.Sink[E]
}

// A Stream is an Output that passes the rays on.
type Stream interface {
	// Swap is called between rounds, and takes what the sinks hold.
	Swap()
	// Drain passes that on, during the next round.
	Drain()
}

// A Job is what to compute.
type Job[E any] struct {
	Problem       *search.Problem[E]
	Threads       int       // at least 1
	Shard, Shards int       // Shard counts from 0, and Shards is at least 1
	Output        Output[E] // nil to count only
	// Progress, unless nil, is called often, on the caller's goroutine.
	Progress func(Result)
}

// A Result is how far a job has come.
type Result struct {
	Rays     int64
	Fraction float64 // a guess, until it is 1
	Nodes    int64   // of the lazy search
	Regular  bool    // every column is in the support of some ray; set at the end
	Finisher string  // "search" or "double description"; set at the end
}

// Threads returns how many workers to use when asked for n, where 0 is one for each core.
func Threads(n int) int {
	cores := runtime.GOMAXPROCS(0)
	if n == 0 {
		return cores
	}
	return min(n, max(cores, 256))
}

type runner[E any] struct {
	Job[E]
	control *parallel.Control
	search  *search.Search[E]
	rival   *dd.Method[E]
	stream  Stream // Output, if it is one
	tallies []cone.Tally
	sinks   []cone.Sink[E]
	result  Result
	work    int64         // of the search, as of result
	credit  time.Duration // that the rival has earned and not spent
}

// Run does a job. The result holds what was found even if there is an error.
// No worker outlives the call, however it ends.
func Run[E any](c *parallel.Control, job Job[E]) (Result, error) {
	r := &runner[E]{Job: job, control: c, tallies: make([]cone.Tally, job.Threads), sinks: make([]cone.Sink[E], job.Threads)}
	r.stream, _ = job.Output.(Stream)
	if err := c.Do(1, parallel.Forever, func(int) { r.plan() }); err != nil {
		return Result{}, err
	}
	defer r.rival.Release()

	r.result.Finisher = "search"
	for workers, length := 1, firstRound; !r.search.Done() && c.Err() == nil; length = min(4*length, longestRound) {
		before, workBefore := r.result, r.work
		took := r.round(workers, length, func(worker int) { r.search.Work(worker, &r.tallies[worker], r.sinks[worker]) })
		workers = job.Threads
		if share := rivalShare(r.work-workBefore, r.result.Rays-before.Rays); share > 0 && !r.search.Done() {
			r.credit += time.Duration(share * float64(min(took, 2*length)))
			if r.challenge() {
				r.finishByRival()
				break
			}
		}
	}
	if r.stream != nil && c.Err() == nil {
		r.stream.Drain()
	}
	if err := c.Err(); err != nil {
		return r.result, err
	}
	r.result.Fraction, r.result.Regular = 1, r.covered()
	return r.result, nil
}

// rivalShare returns the time that double description earns, as a share of the
// time in which the search did some work and found some rays.
func rivalShare(work, rays int64) float64 {
	const fair = 1 << 17 // entries updated for each ray: some tens of microseconds
	switch {
	case work <= fair*rays:
		return 0
	case work <= 16*fair*(rays+1):
		return 0.25
	}
	return 1
}

func (r *runner[E]) plan() {
	branches := r.Problem.Roots()
	if r.Shards > 1 {
		branches = r.Problem.Shard(r.control, r.Shard, r.Shards, r.report)
	}
	for k := range r.tallies {
		r.tallies[k].Covered = parallel.Make[bool](r.control, r.Problem.System.Cols)
	}
	r.search = search.New(r.control, r.Problem, branches, r.Threads)
	r.rival = dd.New(r.control, r.Problem.System, r.Threads)
}

// round runs one round while the previous one's rays are passed on, and returns how long it took.
func (r *runner[E]) round(workers int, length time.Duration, work func(worker int)) time.Duration {
	c, start := r.control, time.Now()
	for worker := range workers {
		if r.Output != nil {
			r.sinks[worker] = r.Output.Sink(worker)
		}
	}
	if r.stream == nil {
		_ = c.Do(workers, length, work) // the caller asks c for the error
	} else {
		r.overlap(workers, length, work)
		r.stream.Swap()
	}
	r.result.Rays = 0
	for k := range r.tallies {
		r.result.Rays += r.tallies[k].Rays
	}
	r.result.Nodes, r.work = r.search.Effort()
	if c.Err() == nil {
		r.result.Fraction = max(r.result.Fraction, r.search.Fraction())
		r.report()
	}
	return time.Since(start)
}

func (r *runner[E]) overlap(workers int, length time.Duration, work func(worker int)) {
	r.control.Start(workers, length, work)
	// Drain runs the caller's code, which may panic or end its goroutine.
	drained := false
	defer func() {
		if !drained {
			r.control.Fail(parallel.ErrAbandoned)
		}
		r.control.Wait()
	}()
	r.stream.Drain()
	drained = true
}

func (r *runner[E]) report() {
	if r.Progress != nil {
		r.Progress(r.result)
	}
}

// challenge lets double description spend its credit, and reports whether it
// has finished. It begins no row that it cannot pay for, so on a system where
// its sets explode it costs next to nothing.
func (r *runner[E]) challenge() bool {
	for r.credit > 0 && !r.rival.Done() && !r.rival.GaveUp() && r.control.Err() == nil {
		affordable := int64(r.credit/pairTime) * int64(r.Threads)
		if r.rival.PairsLeft() > affordable {
			break
		}
		if r.stream != nil {
			r.stream.Drain()
		}
		start := time.Now()
		r.rival.Advance(min(r.credit, longestRound), affordable)
		r.credit -= max(time.Since(start), time.Microsecond)
		r.report()
	}
	return r.rival.Done() && r.control.Err() == nil
}

func (r *runner[E]) finishByRival() {
	r.result.Finisher = "double description"
	work := r.rival.Report(r.search.Pending(), &r.tallies[0], func() cone.Sink[E] { return r.sinks[0] })
	for r.rival.Left() > 0 && r.control.Err() == nil {
		r.round(1, longestRound, work)
	}
}

func (r *runner[E]) covered() bool {
columns:
	for j := range r.Problem.System.Cols {
		for k := range r.tallies {
			if r.tallies[k].Covered[j] {
				continue columns
			}
		}
		return false
	}
	return true
}
