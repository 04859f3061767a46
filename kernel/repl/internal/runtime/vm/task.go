package vm

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

const (
	// patience is how long a stopped cell is waited for. After that it is left in
	// whatever library call it is stuck in, and ends when that returns.
	patience = 100 * time.Millisecond
	// unwinding is how long the goroutine that has failed a cell is waited for.
	unwinding = 3 * time.Second
	// linger is how long a finished cell waits for its goroutines, so that what
	// they print at once appears under it.
	linger = 20 * time.Millisecond
	// reprieve is how long a cell may go on after one of its goroutines has
	// panicked. It may well be waiting for that goroutine.
	reprieve = 1500 * time.Millisecond
)

// The causes for which a task is stopped, besides the error types here.
var (
	ErrInterrupted   = errors.New("interrupted")
	ErrStackOverflow = errors.New("stack overflow")
	ErrGoexit        = errors.New("runtime.Goexit ended the cell")
)

// An ExitError is a call that would have ended a compiled program.
type ExitError struct{ Call string }

func (e ExitError) Error() string { return e.Call + " ended the cell" }

// A GoroutineError is the panic of another goroutine of the cell.
type GoroutineError struct{ Message string }

func (e GoroutineError) Error() string { return e.Message + " (in a goroutine)" }

// Stopped is the error of a task that was stopped.
type Stopped struct {
	Cause error
	Trace []Site // where, innermost first

	by *thread // the one at fault, if any
}

func (s *Stopped) Error() string { return s.Cause.Error() }

func (p *Panic) Error() string { return fmt.Sprint("panic: ", p.Value) }

// A Machine runs the cells of one session.
type Machine struct {
	report     func(error)
	ctx        context.Context
	cancel     context.CancelCauseFunc
	background *Task
	memory     *gauge
	hotAfter   int64
	goroutines atomic.Int64

	mu    sync.Mutex
	alive map[*Task]bool // those that have a goroutine
}

// NewMachine returns a machine that passes to report each *Panic or *Stopped
// that no cell is there to fail with. It calls report on a goroutine of the task.
func NewMachine(report func(error)) *Machine {
	m := &Machine{report: report, hotAfter: hotAfter(), alive: map[*Task]bool{}}
	m.ctx, m.cancel = context.WithCancelCause(context.Background())
	m.memory = &gauge{machine: m}
	m.background = m.newTask()
	return m
}

// Close stops every goroutine that cells have started.
func (m *Machine) Close() {
	m.cancel(&Stopped{Cause: ErrInterrupted})
	for _, task := range m.tasks() {
		task.stop(&Stopped{Cause: ErrInterrupted})
	}
}

func (m *Machine) tasks() []*Task {
	m.mu.Lock()
	defer m.mu.Unlock()
	var tasks []*Task
	for task := range m.alive {
		tasks = append(tasks, task)
	}
	return tasks
}

// count records that a task has gained or lost a thread. Only its first and its
// last take the lock, for which a stopped task's thousands would otherwise queue.
func (m *Machine) count(task *Task, change int64) {
	m.goroutines.Add(change)
	if now := task.goroutines.Add(change); now != 0 && now != change {
		return
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.alive[task] = true; task.goroutines.Load() == 0 {
		delete(m.alive, task)
		if why := task.why(); why != nil && (errors.Is(why.Cause, ErrStackOverflow) || errors.As(why.Cause, new(MemoryError))) {
			go debug.FreeOSMemory()
		}
	}
	m.memory.watch(len(m.alive) > 0)
}

// A Task is the run of one cell, with every goroutine that descends from it.
// Those outlive the cell, unless it is stopped.
type Task struct {
	machine *Machine
	ctx     context.Context
	cancel  context.CancelCauseFunc
	stopped atomic.Bool
	running atomic.Bool             // the cell has not ended
	crash   atomic.Pointer[Stopped] // the first panic of one of its other goroutines

	goroutines, unstarted atomic.Int64
}

func (m *Machine) newTask() *Task {
	task := &Task{machine: m}
	task.ctx, task.cancel = context.WithCancelCause(context.Background())
	return task
}

func (task *Task) stop(why *Stopped) {
	task.stopped.Store(true)
	task.cancel(why)
}

// why returns the first reason for which the task was stopped, or nil.
func (task *Task) why() *Stopped {
	if !task.stopped.Load() {
		return nil
	}
	<-task.ctx.Done()
	var stopped *Stopped
	errors.As(context.Cause(task.ctx), &stopped)
	return stopped
}

// runsDeferred reports whether an ending goroutine runs its deferred calls. As
// in Go, os.Exit does not.
func (task *Task) runsDeferred() bool {
	why := task.why()
	return why == nil || !errors.As(why.Cause, new(ExitError))
}

// explain returns why the task was stopped, and where t was unless another thread is at fault.
func (task *Task) explain(t *thread) *Stopped {
	why := *task.why()
	if why.Trace != nil {
		return &why
	}
	if why.by != nil {
		t = why.by
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	why.Trace = slices.Clone(t.trace)
	return &why
}

func (task *Task) newThread() *thread { return &thread{task: task, ended: make(chan struct{})} }

// start runs f on a new goroutine as the thread t, and then done.
func (task *Task) start(t *thread, f, done func()) {
	m := task.machine
	m.count(task, +1)
	if m.ctx.Err() != nil {
		task.stop(&Stopped{Cause: ErrInterrupted})
	}
	task.unstarted.Add(1)
	go func() {
		task.unstarted.Add(-1)
		defer close(t.ended)
		defer done()
		defer m.count(task, -1)
		defer t.adopt()()
		t.poll()
		f()
	}()
}

// Go runs f as a goroutine of the task. The result is closed when it has ended.
func (task *Task) Go(f func()) <-chan struct{} {
	t := task.newThread()
	task.start(t, func() {
		if failure := catch(f); failure != nil {
			// The value may be one that cannot be printed, which only report finds out.
			unprinted := &Stopped{Cause: GoroutineError{"panic"}, Trace: failure.Trace}
			task.crash.CompareAndSwap(nil, unprinted)
			task.machine.report(failure)
			why := &Stopped{Cause: GoroutineError{fmt.Sprint(failure.Value)}, Trace: failure.Trace}
			task.crash.CompareAndSwap(unprinted, why)
			time.AfterFunc(reprieve, func() {
				if task.running.Load() {
					task.stop(why)
				}
			})
		}
	}, func() {
		if why := task.why(); why != nil && why.by == t && !task.running.Load() {
			task.machine.report(task.explain(t))
		}
	})
	return t.ended
}

// Run runs f as a new task, until it ends or ctx does. If f panics, the error is
// what describe makes of that, on the task's goroutine; otherwise any error is
// a *Stopped. f reports whether it has a result: that is not to be trusted, and so
// is an error, if a goroutine of the task has panicked.
func (m *Machine) Run(ctx context.Context, f func() (hasResult bool), describe func(*Panic) error) error {
	if ctx.Err() != nil {
		return &Stopped{Cause: ErrInterrupted}
	}
	task := m.newTask()
	task.running.Store(true)
	defer task.running.Store(false)

	t := task.newThread()
	var err error = &Stopped{Cause: ErrGoexit}
	hasResult := false
	task.start(t, func() {
		if failure := catch(func() { hasResult = f() }); failure != nil {
			err = describe(failure)
		} else {
			err = nil
		}
	}, func() {})

	select {
	case <-t.ended:
		if task.await(linger); task.why() == nil {
			if crash := task.crash.Load(); crash != nil && hasResult {
				return crash
			}
			return err
		}
	case <-task.ctx.Done():
	case <-ctx.Done():
		task.stop(&Stopped{Cause: ErrInterrupted})
	}
	if by := task.why().by; by != nil { // It is leaving its calls, and its trace will say where it failed.
		select {
		case <-by.ended:
		case <-ctx.Done():
		case <-time.After(unwinding):
		}
	}
	task.await(patience)
	return task.explain(t)
}

// await waits, for no longer than limit, until the task has no goroutine left.
func (task *Task) await(limit time.Duration) {
	for giveUp := time.Now().Add(limit); task.goroutines.Load() > 0 && time.Now().Before(giveUp); {
		time.Sleep(time.Millisecond)
	}
}

// Goroutines returns how many goroutines the cells have, a running cell's own included.
func (m *Machine) Goroutines() int { return int(m.goroutines.Load()) }
