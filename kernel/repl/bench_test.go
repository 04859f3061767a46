package repl

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"github.com/traefik/yaegi/interp"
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

// BenchmarkInterpretation reports what the checks and the compiled runtime cost,
// as a ratio to the same code on yaegi alone.
func BenchmarkInterpretation(b *testing.B) {
	for _, program := range []struct{ name, code string }{
		{"arithmetic", `func work() int { s := 0; for i := 0; i < 300000; i++ { s += i % 7 * i }; return s }`},
		{"calls", `func fib(n int) int { if n < 2 { return n }; return fib(n-1) + fib(n-2) }; func work() int { return fib(22) }`},
		{"matrix", `func work() int {
			n, total := 50, 0
			a := make([][]int, n)
			for i := range a { a[i] = make([]int, n); for j := range a { a[i][j] = i * j % 13 } }
			for i := range a { for j := range a {
				best := 0
				for k := range a { if w := a[i][k] + a[k][j]; w > best { best = w } }
				total += best
			} }
			return total
		}`},
	} {
		b.Run(program.name, func(b *testing.B) {
			n, alone := newNotebook(b), interp.New(interp.Options{})
			n.run(program.code)
			_, err := alone.Eval(program.code)
			require.NoError(b, err)
			var ours, theirs time.Duration
			for b.Loop() {
				ours += timed(func() { n.run("work()") })
				theirs += timed(func() { _, err = alone.Eval("work()") })
				require.NoError(b, err)
			}
			b.ReportMetric(float64(ours)/float64(theirs), "ours/yaegi")
		})
	}
}
