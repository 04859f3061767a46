// Package memory tells how much more memory the process can get. Go cannot
// recover from running out, so whatever allocates by a user's number asks first.
package memory

import (
	"math"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// assumed stands in where the system does not tell.
const assumed = 4 << 30

// Available returns the bytes that the machine, the resource limits, the
// control groups and GOMEMLIMIT all still allow. It reads several files, and
// when the heap is large beside that room it first collects the garbage.
func Available() int64 {
	room, live := estimate()
	// An earlier result may still lie in the heap, dead but not yet collected.
	if live > room/4 {
		runtime.GC()
		room, _ = estimate()
	}
	return max(room, 0)
}

func estimate() (room, live int64) {
	samples := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}, {Name: "/memory/classes/heap/free:bytes"}}
	metrics.Read(samples)
	live, reusable := int64(samples[0].Value.Uint64()), int64(samples[1].Value.Uint64())
	return min(available()+reusable, debug.SetMemoryLimit(-1)-live, math.MaxInt-live), live
}
