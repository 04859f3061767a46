package run

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// assumedMemory stands in where the system does not tell.
const assumedMemory = 4 << 30

// defaultLimit is half of what the process can still get. The other half is
// for the garbage collector's slack and for whatever the caller does next.
func defaultLimit() int64 {
	samples := []metrics.Sample{
		{Name: "/memory/classes/heap/objects:bytes"},
		{Name: "/memory/classes/heap/free:bytes"},
	}
	metrics.Read(samples)
	// An earlier result may still lie in the heap, dead but not yet collected.
	if int64(samples[0].Value.Uint64()) > availableMemory()/4 {
		runtime.GC()
		metrics.Read(samples)
	}
	live, reusable := int64(samples[0].Value.Uint64()), int64(samples[1].Value.Uint64())
	addressable := int64(min(uint64(^uintptr(0)>>1), 1<<62))
	return min(availableMemory()+reusable, debug.SetMemoryLimit(-1)-live, addressable) / 2
}
