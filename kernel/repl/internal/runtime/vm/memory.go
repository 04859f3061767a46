package vm

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"sync/atomic"
	"time"

	"github.com/tropkernel/tropkernel/internal/base/memory"
	"github.com/tropkernel/tropkernel/internal/base/wording"
)

const (
	// TinyAllocation is the most that may be allocated without a call of Reserve.
	TinyAllocation = 1 << 10
	// smallAllocation is the most that is allocated without asking for room at once.
	smallAllocation = 1 << 20
	ballastSize     = 16 << 20
	// watchInterval is how often the memory in use is read while cells run.
	watchInterval = 50 * time.Millisecond
)

// A MemoryError stops a task before the process runs out of memory, which no Go
// program survives.
type MemoryError struct {
	Wanted, Used, Limit float64
	Goroutines          int64 // if it is their number that is too great
}

func (e MemoryError) Error() string {
	if e.Goroutines > 0 {
		return fmt.Sprintf("out of memory: %d goroutines are running, and the session may take %s",
			e.Goroutines, wording.Bytes(e.Limit))
	}
	if e.Wanted == 0 {
		return fmt.Sprintf("out of memory: %s in use, of the %s that the session may take", wording.Bytes(e.Used), wording.Bytes(e.Limit))
	}
	return fmt.Sprintf("out of memory: %s wanted, with %s left to the session", wording.Bytes(e.Wanted), wording.Bytes(max(e.Limit-e.Used, 0)))
}

// machineShare is three quarters of what the process could get when first asked.
var machineShare = sync.OnceValue(func() float64 { return 0.75 * (float64(memory.Available()) + inUse()) })

// MemoryLimit returns how many bytes the process may hold before cells are stopped.
func MemoryLimit() float64 { return min(machineShare(), float64(debug.SetMemoryLimit(-1))) }

// inUse returns the bytes in objects and stacks, garbage included.
func inUse() float64 {
	samples := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}, {Name: "/memory/classes/heap/stacks:bytes"}}
	metrics.Read(samples)
	return float64(samples[0].Value.Uint64() + samples[1].Value.Uint64())
}

// A gauge watches the memory in use, for growth that comes in small steps.
type gauge struct {
	machine *Machine
	timer   *time.Timer // guarded by the machine's lock
	armed   bool
	// yaegi allocates at every call, and with a small heap the collector would
	// run all the time. So a long run holds this, which it never touches.
	ballast []byte
	// tolerated is the use at which tasks were last stopped. Variables may still
	// hold that much, and later cells must be able to run, if only to free it.
	tolerated atomic.Int64
}

// reserve returns an error unless there is room for so many more bytes.
func (g *gauge) reserve(bytes float64) error {
	limit := MemoryLimit()
	if bytes > limit {
		return MemoryError{Wanted: bytes, Used: inUse(), Limit: limit}
	}
	ceiling := max(limit, float64(g.tolerated.Load())+limit/32)
	if used := inUse(); used+bytes <= ceiling {
		if used < limit {
			g.tolerated.Store(0)
		}
		return nil
	}
	runtime.GC()
	// Without some slack the collector would be run at every step.
	if used := inUse(); used+bytes > ceiling-limit/64 {
		g.tolerated.Store(int64(used))
		return MemoryError{Wanted: bytes, Used: used, Limit: limit}
	}
	return nil
}

// watch starts or stops the watch. The caller holds the machine's lock.
func (g *gauge) watch(on bool) {
	switch {
	case on == g.armed:
	case !on:
		g.timer.Stop()
		g.ballast = nil
	case g.timer == nil:
		g.timer = time.AfterFunc(watchInterval, g.look)
	default:
		g.timer.Reset(watchInterval)
	}
	g.armed = on
}

// look stops the running cell if memory is short, or failing that all goroutines.
func (g *gauge) look() {
	m := g.machine
	if err := g.reserve(0); err != nil {
		tasks := m.tasks()
		for _, task := range tasks {
			if task.running.Load() && !task.stopped.Load() {
				tasks = []*Task{task}
			}
		}
		for _, task := range tasks {
			if !task.running.Load() && !task.stopped.Load() {
				m.report(&Stopped{Cause: err})
			}
			task.stop(&Stopped{Cause: err})
		}
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if g.armed {
		if g.ballast == nil {
			g.ballast = make([]byte, int(min(ballastSize, MemoryLimit()/16)))
		}
		g.timer.Reset(watchInterval)
	}
}
