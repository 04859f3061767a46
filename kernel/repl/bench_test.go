package repl

import (
	"testing"
	"time"
)

func BenchmarkFirstCell(b *testing.B) {
	for b.Loop() {
		newNotebook(b).run("1 + 1")
	}
}

func BenchmarkTrivialCell(b *testing.B) {
	n := newNotebook(b)
	for b.Loop() {
		n.run("1 + 1")
	}
}

func BenchmarkShortLoop(b *testing.B) {
	n := newNotebook(b)
	for b.Loop() {
		n.run("sum := 0\nfor i := range 5 { sum += i }\nsum")
	}
}

// BenchmarkLateCell compares a session's first cells with those after the
// 2,000th, running them in turn so that both meet the same machine.
func BenchmarkLateCell(b *testing.B) {
	old, young := newNotebook(b), newNotebook(b)
	for old.count < 2000 {
		old.run(typicalCell(old.count))
	}
	var late, early time.Duration
	for b.Loop() {
		if young.count == 20 {
			young = newNotebook(b)
		}
		early += timed(func() { young.run(typicalCell(young.count)) })
		late += timed(func() { old.run(typicalCell(old.count)) })
	}
	b.ReportMetric(float64(late)/float64(early), "late/early")
}

func timed(f func()) time.Duration {
	start := time.Now()
	f()
	return time.Since(start)
}
