package vm

import (
	"runtime"
	"time"
)

// A browser's stack overflows after some hundreds of calls on yaegi, and each
// goroutine starts at the bottom of it.
const (
	callsPerStack       = 100
	directCallsPerStack = 4 * callsPerStack

	workTime  = 50 * time.Millisecond
	pauseTime = 2 * time.Millisecond
)

// pauseEnd is the end of the latest pause. Only one goroutine runs at a time.
var pauseEnd time.Time

// breathe lets others run, since nothing preempts a goroutine here. The browser
// gets its turn, and can tell of the stop button, only when every goroutine
// waits. So from time to time all the busy ones sleep until the same moment.
func (t *thread) breathe() {
	now := time.Now()
	if now.Sub(pauseEnd) > workTime {
		pauseEnd = now.Add(pauseTime)
	}
	if now.Before(pauseEnd) {
		time.Sleep(pauseEnd.Sub(now))
	} else if t.task.machine.goroutines.Load() > 1 {
		runtime.Gosched()
	}
}
