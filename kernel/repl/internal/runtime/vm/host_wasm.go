package vm

import (
	"runtime"

	"github.com/tropkernel/tropkernel/internal/base/breath"
)

// A browser's stack overflows after some hundreds of calls on yaegi, and each
// goroutine starts at the bottom of it.
const (
	callsPerStack       = 100
	directCallsPerStack = 4 * callsPerStack
)

// breathe lets the page and other goroutines run, since nothing preempts one here.
func (t *thread) breathe() {
	breath.Take()
	if t.task.machine.goroutines.Load() > 1 {
		runtime.Gosched()
	}
}
