// Package parallel controls a computation on several threads: when its workers
// pause, how it fails, and how much memory it may take.
package parallel

import (
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"github.com/tropkernel/tropkernel/internal/base/breath"
	"github.com/tropkernel/tropkernel/internal/base/memory"
	"github.com/tropkernel/tropkernel/internal/base/unwind"
)

var (
	// ErrMemory is the failure of a computation whose budget is spent.
	ErrMemory = errors.New("the memory limit was reached")
	// ErrAbandoned is the failure of a computation that nobody waits for any more.
	ErrAbandoned = errors.New("the computation was abandoned")
)

// A Control is shared by the workers of one computation, which proceeds in
// rounds. Between rounds no worker runs.
type Control struct {
	Budget memory.Budget

	deadline time.Time
	paused   atomic.Bool
	failure  atomic.Pointer[error]
	panicked atomic.Pointer[any]
	crew     sync.WaitGroup
}

// Pause ends the round early.
func (c *Control) Pause() { c.paused.Store(true) }

// Paused reports whether the round has ended. It is cheap enough for an inner loop.
func (c *Control) Paused() bool { return c.paused.Load() }

// Poll ends the round if its time is up, and reports whether it has ended.
func (c *Control) Poll() bool {
	breath.Take()
	if time.Until(c.deadline) <= 0 {
		c.Pause()
	}
	return c.Paused()
}

// Fail ends the computation. The first error is the one that counts.
func (c *Control) Fail(err error) {
	c.failure.CompareAndSwap(nil, &err)
	c.Pause()
}

// Err returns the error given to Fail, or nil.
func (c *Control) Err() error {
	if err := c.failure.Load(); err != nil {
		return *err
	}
	return nil
}

// Check does not return to a worker whose computation has failed. It is for
// steps that are too long to finish first.
func (c *Control) Check() {
	breath.Take()
	if err := c.failure.Load(); err != nil {
		unwind.With(*err)
	}
}

// Reserve takes bytes from the budget for a worker. If they are not there, it
// fails the computation and does not return.
func (c *Control) Reserve(bytes int64) {
	if !c.Budget.Take(bytes) {
		c.Fail(ErrMemory)
		c.Check()
	}
}

// Start begins a round of the given length, and returns at once.
func (c *Control) Start(workers int, length time.Duration, work func(worker int)) {
	c.begin(length)
	for worker := range workers {
		c.crew.Go(func() { c.guard(work, worker) })
	}
}

// Wait returns when every worker of the round has. A worker's panic comes out
// here, where the caller can recover from it.
func (c *Control) Wait() {
	c.crew.Wait()
	if cause := c.panicked.Swap(nil); cause != nil {
		panic(*cause)
	}
}

// Do runs a whole round, with the calling goroutine as worker 0.
func (c *Control) Do(workers int, length time.Duration, work func(worker int)) error {
	c.Start(workers-1, length, func(other int) { work(other + 1) })
	c.guard(work, 0)
	c.Wait()
	return c.Err()
}

// Each runs a round that calls task for every k below n.
func (c *Control) Each(workers, n int, task func(k int)) error {
	var next atomic.Int64
	return c.Do(max(min(workers, n), 1), Forever, func(int) {
		for k := next.Add(1) - 1; k < int64(n); k = next.Add(1) - 1 {
			c.Check()
			task(int(k))
		}
	})
}

// Forever is the length of a round that ends only with its work.
const Forever = 1 << 62 * time.Nanosecond

func (c *Control) begin(length time.Duration) {
	c.deadline = time.Now().Add(length)
	c.paused.Store(false)
	if c.Err() != nil {
		c.Pause()
	}
}

func (c *Control) guard(work func(int), worker int) {
	defer func() {
		if cause := recover(); cause != nil {
			c.panicked.CompareAndSwap(nil, &cause)
			c.Fail(ErrAbandoned)
		}
	}()
	if err := unwind.Try(func() { work(worker) }); err != nil {
		c.Fail(err)
	}
}
