package breath

import (
	"runtime"
	"time"
)

// MaxDepth is how deeply a recursion that cannot call [Take], such as that of
// package fmt, may nest when it makes several calls at each level.
const MaxDepth = 250

const (
	workTime  = 80 * time.Millisecond
	pauseTime = 2 * time.Millisecond

	// Reading the clock is a call into JavaScript. While readings come closer
	// together than this, more and more calls go without one, up to maxStride.
	lookTime  = time.Millisecond
	maxStride = 16

	// The browser's own stack holds a few thousand calls, and a switch of
	// goroutines empties it. So there is one after this many calls of Take.
	callsPerSwitch = 256
)

// Only one goroutine runs at a time, so these need no lock.
var (
	lastLook, pauseEnd time.Time
	stride, skipped    int
	calls              uint
)

// Take sleeps for a moment if the work has gone on for long enough. All its
// callers sleep until the same moment, so that for once none of them is busy.
func Take() {
	if calls++; calls%callsPerSwitch == 0 {
		runtime.Gosched()
	}
	if skipped++; skipped >= stride {
		look()
	}
}

func look() {
	now := time.Now()
	if now.Sub(pauseEnd) > workTime {
		pauseEnd = now.Add(pauseTime)
	}
	pausing := now.Before(pauseEnd)
	if pausing || now.Sub(lastLook) > lookTime {
		stride = 0
	} else {
		stride = min(2*stride+1, maxStride)
	}
	lastLook, skipped = now, 0
	if pausing {
		time.Sleep(pauseEnd.Sub(now))
	}
}
