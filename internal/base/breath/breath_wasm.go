package breath

import "time"

const (
	workTime  = 80 * time.Millisecond
	pauseTime = 2 * time.Millisecond

	// Reading the clock is a call into JavaScript. While readings come closer
	// together than this, more and more calls go without one, up to maxStride.
	lookTime  = time.Millisecond
	maxStride = 64
)

// Only one goroutine runs at a time, so these need no lock.
var (
	lastLook, pauseEnd time.Time
	stride, skipped    int
)

// Take sleeps for a moment if the work has gone on for long enough. All its
// callers sleep until the same moment, so that for once none of them is busy.
func Take() {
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
