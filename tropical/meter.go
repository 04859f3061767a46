package tropical

import (
	"context"
	"sync"
	"sync/atomic"
	"time"
)

// A meter reports the progress of a computation that has no rounds to report
// between. It stands in for the computation's context: every long loop asks that
// whether to stop, and a report that is due goes out then.
type meter struct {
	context.Context
	report func(Progress)
	timer  *time.Timer
	due    atomic.Bool

	mu       sync.Mutex
	started  time.Time
	fraction float64
	shown    bool
}

// metered returns cfg with a meter, which its caller must stop or finish.
func (cfg config) metered() (*config, *meter) {
	m := &meter{Context: cfg.ctx, report: cfg.progress, started: time.Now()}
	if m.report != nil {
		m.timer = time.AfterFunc(progressDelay, func() { m.due.Store(true) })
		cfg.ctx = m
	}
	return &cfg, m
}

func (m *meter) Err() error {
	if m.due.Load() && m.due.Swap(false) {
		m.send(false)
		m.timer.Reset(progressInterval)
	}
	return m.Context.Err()
}

func (m *meter) send(done bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.shown = true
	m.report(Progress{Fraction: m.fraction, Elapsed: time.Since(m.started), Done: done})
}

// reach notes how much of the work is done.
func (m *meter) reach(fraction float64) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.fraction = fraction
}

// stop ends the reports, and tells whether there were any.
func (m *meter) stop() bool {
	if m.timer != nil {
		m.timer.Stop()
	}
	return m.shown
}

// finish is stop, with the last report.
func (m *meter) finish() {
	if m.stop() {
		m.send(true)
	}
}
