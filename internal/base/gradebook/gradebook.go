// Package gradebook carries the verdicts of exercises to the grader that runs a
// notebook. Cells cannot import it, so nothing that they print or build can
// pass for a verdict.
//
// The listener is global because each notebook is graded in its own process.
package gradebook

import "sync/atomic"

// A Mark is the verdict of one check.
type Mark struct {
	Exercise string `json:"exercise"`
	Problem  string `json:"problem"` // a digest of the kind of exercise and its data
	Points   int    `json:"points"`
	Answered bool   `json:"answered"`
	Correct  bool   `json:"correct"`
}

var listener atomic.Pointer[func(Mark)]

// Listen has every later mark passed to receive, from the goroutine that made it.
func Listen(receive func(Mark)) { listener.Store(&receive) }

// Record passes a mark to the listener, if there is one.
func Record(mark Mark) {
	if receive := listener.Load(); receive != nil {
		(*receive)(mark)
	}
}
