package vm

import (
	"context"
	"runtime"
	"runtime/pprof"
	"sync"
	"sync/atomic"
	"time"
	"unsafe"
)

// The deferred calls of a stopped goroutine may go on until they have used both
// of these. The steps let short ones finish however busy the machine is.
const (
	graceTime  = 50 * time.Millisecond
	graceSteps = 1000
)

const (
	// goroutineSize is about what a goroutine takes once it has run for a while.
	goroutineSize = 16 << 10
	// maxUnstarted is how many of a task's goroutines may be waiting for their first turn.
	maxUnstarted = 256
)

// A thread is a goroutine of a cell. A goroutine that the library starts on its
// behalf shares it, so the fields are safe for concurrent use.
type thread struct {
	task     *Task
	label    unsafe.Pointer
	ended    chan struct{}
	depth    atomic.Int32
	handover atomic.Pointer[Panic]     // for the deferred function about to be entered
	deadline atomic.Pointer[time.Time] // set when it begins to stop
	steps    atomic.Int64              // taken since then
	spare    atomic.Pointer[stack]

	mu    sync.Mutex
	trace []Site // of the frames that it has left since it began to stop
}

// Library code calls back into cells, through fmt or sort say, with no way to
// pass a thread along. So each thread is found by its goroutine's profiler
// label, which is the only goroutine-local storage that Go has. The runtime
// promises to keep this function (go.dev/issue/67401).
//
//go:linkname profilerLabel runtime/pprof.runtime_getProfLabel
func profilerLabel() unsafe.Pointer

var (
	threads sync.Map // by label
	// recent spares most callbacks the search of threads.
	recent [64]atomic.Pointer[thread]
)

func recentFor(label unsafe.Pointer) *atomic.Pointer[thread] {
	return &recent[hashOf(label)%uint8(len(recent))]
}

// current returns the calling goroutine's thread, or nil if it is no cell's.
func current() *thread {
	label := profilerLabel()
	if t := recentFor(label).Load(); t != nil && t.label == label {
		return t
	}
	t, _ := threads.Load(label)
	found, _ := t.(*thread)
	return found
}

// adopt makes t the calling goroutine's thread until release is called.
func (t *thread) adopt() (release func()) {
	pprof.SetGoroutineLabels(pprof.WithLabels(context.Background(), pprof.Labels("tropkernel", "cell")))
	t.label = profilerLabel()
	threads.Store(t.label, t)
	recentFor(t.label).CompareAndSwap(nil, t)
	return func() {
		recentFor(t.label).CompareAndSwap(t, nil)
		threads.Delete(t.label)
	}
}

// poll ends the goroutine if its task has been stopped.
func (t *thread) poll() {
	if t.task.stopped.Load() && (t.deadline.Load() == nil || t.overdue()) {
		t.exit()
	}
}

// overdue counts a step of a stopping thread, and reports whether its grace is over.
func (t *thread) overdue() bool {
	deadline := t.deadline.Load()
	return deadline != nil && t.steps.Add(1) > graceSteps && time.Now().After(*deadline)
}

// exit ends the goroutine in a way that recover cannot prevent.
func (t *thread) exit() {
	deadline := time.Now().Add(graceTime)
	t.deadline.CompareAndSwap(nil, &deadline)
	runtime.Goexit()
}

// fail stops the whole task for a cause that would end a compiled program.
func (t *thread) fail(cause error) {
	t.task.stop(&Stopped{Cause: cause, by: t})
	t.exit()
}

// admitGoroutine waits or fails, so that the thread may start one more. Left to
// the watch on memory, a loop that starts goroutines could outrun it: they take
// their memory only once they run, and the watch must queue behind them all.
func (t *thread) admitGoroutine() {
	if t.task.unstarted.Load() > maxUnstarted {
		runtime.Gosched()
		t.poll()
	}
	if n := t.task.machine.goroutines.Load(); n > maxUnstarted && float64(n)*goroutineSize > MemoryLimit() {
		t.fail(MemoryError{Goroutines: n, Limit: MemoryLimit()})
	}
	Reserve(1, goroutineSize)
}

// note adds a frame that is being left to the thread's trace.
func (t *thread) note(f *Frame) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.trace = f.extend(t.trace)
}

// These functions are for the library as cells see it. They act on the calling
// goroutine, and do what they can if it is no cell's.

// Context returns a context that is done when the caller's task is stopped.
func Context() context.Context {
	if t := current(); t != nil {
		return t.task.ctx
	}
	return context.Background()
}

// Fail stops the caller's task, as a fatal error stops a program. It does not return.
func Fail(cause error) {
	if t := current(); t != nil {
		t.fail(cause)
	}
	runtime.Goexit()
}

// unasked is the sum of the small allocations since room was last asked for.
var unasked atomic.Int64

// Reserve fails the caller's task unless there is room for count values of the
// size. Small amounts are added up, and asked for together.
func Reserve(count int, size uintptr) {
	bytes := float64(count) * float64(size)
	if bytes <= TinyAllocation || bytes <= smallAllocation && unasked.Add(int64(bytes)) < 4*smallAllocation {
		return
	}
	unasked.Store(0)
	if t := current(); t != nil {
		if err := t.task.machine.memory.reserve(bytes); err != nil {
			t.fail(err)
		}
	}
}

// Spawner returns a function that, from any goroutine and at any later time,
// runs its argument as a goroutine of the caller's task. Its result is closed
// when that has ended.
func Spawner() func(func()) <-chan struct{} {
	t := current()
	t.admitGoroutine()
	return t.task.Go
}
