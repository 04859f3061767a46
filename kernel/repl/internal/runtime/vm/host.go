//go:build !wasm

package vm

import "runtime"

const (
	// Calls move to a new goroutine each time they have nested this much more
	// deeply. No stack then comes near Go's fatal limit, or is slow to copy.
	callsPerStack = 1500
	// A direct call takes a twentieth of the stack. This divides MaxDepth, and
	// callsPerStack divides this.
	directCallsPerStack = 20 * callsPerStack

	// crowd is the most goroutines that may each take a whole time slice.
	crowd = 32
)

// breathe lets other goroutines run. Go would see to that after 10 ms, but the
// stop button must not wait for thousands of busy goroutines to have as much.
func (t *thread) breathe() {
	if t.task.machine.goroutines.Load() > crowd {
		runtime.Gosched()
	}
}
