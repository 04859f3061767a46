package repl

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

// interrupt runs a cell, and presses stop once it has printed something.
func (n *notebook) interrupt(code string) {
	n.t.Helper()
	ctx, cancel := context.WithCancel(n.t.Context())
	defer cancel()
	n.onStream = cancel
	defer func() { n.onStream = nil }()
	_, failure := n.try(ctx, code)
	require.NotNil(n.t, failure, code)
	require.Equal(n.t, "Interrupted", failure.Name, failure.Message)
}

// endlessSystem defines big. No search gets through big(1) ⊗ x ≤ big(2) ⊗ x.
const endlessSystem = `import "math/rand"
	func big(seed int64) tropical.Matrix {
		r := rand.New(rand.NewSource(seed))
		return tropical.MaxPlus.Build(30, 80, func(i, j int) tropical.Scalar { return tropical.MaxPlus.Int(r.Intn(1000)) })
	}
`

func TestLongSearchShowsItsProgress(t *testing.T) {
	n := newNotebook(t)
	n.run(endlessSystem)
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	n.onDisplay = cancel
	_, failure := n.try(ctx, "tropical.System{A: big(1), B: big(2)}.Count()")
	require.NotNil(t, failure)
	shown := n.shown
	n.awaitIdle()
	n.run("") // On a busy machine the last update comes late.
	shown = append(shown, n.shown...)
	require.GreaterOrEqual(t, len(shown), 2)
	assert.Regexp(t, `^display tropkernel-progress-\w+: .+`, shown[0])
	assert.Regexp(t, `^update tropkernel-progress-\w+: $`, shown[len(shown)-1])
}

func TestInterruptStopsTheWork(t *testing.T) { inEachMode(t, interruptStopsTheWork) }

func interruptStopsTheWork(t *testing.T) {
	for name, work := range map[string]string{
		"loop":       `for {}`,
		"goto":       `again: goto again`,
		"range":      `for range 1 << 62 {}`,
		"iterator":   `for range func(yield func() bool) { for yield() {} } {}`,
		"recursion":  `var f func(int); f = func(n int) { if n > 0 { f(n-1); f(n-1) } }; f(60)`,
		"spawning":   `for { go func() { for {} }() }`,
		"heap":       `heap.Init(Endless{})`,
		"recover":    `for { func() { defer func() { recover() }(); for {} }() }`,
		"defer":      `defer func() { for {} }(); for {}`,
		"receive":    `<-make(chan int)`,
		"send":       `make(chan int) <- 1`,
		"select":     `select {}`,
		"channel":    `for range make(chan int) {}`,
		"sleep":      `time.Sleep(time.Hour)`,
		"mutex":      `var m sync.Mutex; m.Lock(); m.Lock()`,
		"wait group": `var g sync.WaitGroup; g.Go(func() { for {} }); g.Wait()`,
		"condition":  `c := sync.NewCond(new(sync.Mutex)); c.L.Lock(); defer c.L.Unlock(); c.Wait()`,
		"callback":   `sort.Slice([]int{1, 2}, func(i, j int) bool { for {} })`,
		"stringer":   `_ = fmt.Sprint([]Spin{0})`,
		"solve":      `tropical.System{A: big(1), B: big(2)}.Count()`,
		"generators": `for range (tropical.System{A: big(1), B: big(2)}).Generators() {}`,
		"power":      `for square := big(1).T().Mul(big(2)); ; { square.Pow(1 << 40) }`,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			n := newNotebook(t)
			n.run(endlessSystem + `import ("container/heap"; "sort"; "sync"; "time")
				type Endless struct{ heap.Interface }
				func (Endless) Len() int { return 1 << 60 }
				func (Endless) Less(i, j int) bool { return false }
				type Spin int
				func (Spin) String() string { for {} }
				x := 1
				next := func() int { return x + 1 }`)
			n.interrupt("fmt.Println()\nfunc() { " + work + " }()\nx = 100")
			n.awaitIdle()
			assert.Equal(t, "2", n.run("next()"))
		})
	}
}

func TestInterruptSparesGoroutinesOfOtherCells(t *testing.T) {
	n := newNotebook(t)
	n.run(`numbers, ended := make(chan int), make(chan bool)
		go func() { for i := 1; ; i++ { numbers <- i } }()`)
	n.interrupt(`go func() { defer close(ended); fmt.Println(); for {} }(); select {}`)
	assert.Equal(t, "3", n.run("<-ended; <-numbers + <-numbers"))
}

func TestInterruptReleasesLocks(t *testing.T) { inEachMode(t, interruptReleasesLocks) }

func interruptReleasesLocks(t *testing.T) {
	n := newNotebook(t)
	n.run(`import "sync"; var mu sync.Mutex`)
	n.interrupt(`mu.Lock(); defer mu.Unlock(); fmt.Println(); for {}`)
	n.run(`mu.Lock()`)
	n.interrupt(`fmt.Println(); mu.Lock()`)
	n.run(`mu.Unlock(); mu.Lock()`)
}

func TestCallThatOutlastsAnInterruptChangesNothing(t *testing.T) {
	inEachMode(t, callThatOutlastsAnInterruptChangesNothing)
}

func callThatOutlastsAnInterruptChangesNothing(t *testing.T) {
	n := newNotebook(t)
	n.run(`import "io"; r, w := io.Pipe(); count, ended := 0, make(chan bool)`)
	n.interrupt(`defer close(ended); fmt.Println(); count, _ = r.Read(make([]byte, 4))`)
	assert.Equal(t, "0", n.run(`go w.Write([]byte("late")); <-ended; count`))
}

func TestCloseStopsGoroutines(t *testing.T) {
	n := newNotebook(t)
	n.run(`go func() { for {} }()`)
	assert.Equal(t, 1, n.machine.Goroutines())
	require.NoError(t, n.Close())
	n.awaitIdle()
}

func (n *notebook) awaitIdle() {
	require.Eventually(n.t, func() bool { return n.machine.Goroutines() == 0 }, time.Minute, time.Millisecond)
}

// limitMemory makes the next failures quick. The test must not be parallel.
func limitMemory(t *testing.T) { limitMemoryTo(t, 96<<20) }

func limitMemoryTo(t *testing.T, bytes int64) {
	vm.MemoryLimit() // The machine's share is fixed when first asked for, and must not be this limit.
	debug.FreeOSMemory()
	old := debug.SetMemoryLimit(bytes)
	t.Cleanup(func() { debug.SetMemoryLimit(old) })
}

func TestEndlessGrowthIsAnError(t *testing.T) { inEachMode(t, endlessGrowthIsAnError) }

func endlessGrowthIsAnError(t *testing.T) {
	limitMemory(t)
	for code, name := range map[string]string{
		`func() { s := []int{1}; for { s = append(s, s...) } }()`:                            "OutOfMemory",
		`func() { s := "a"; for { s += s } }()`:                                              "OutOfMemory",
		`func() { var all [][]int; for { all = append(all, make([]int, 1000)) } }()`:         "OutOfMemory",
		`func fork() { go fork(); go fork() }; fork(); select {}`:                            "OutOfMemory",
		`type T int; func (t T) String() string { return fmt.Sprint(t) }; fmt.Println(T(1))`: "StackOverflow",
		`var f func(); f = func() { defer func() { recover() }(); f() }; f()`:                "StackOverflow",
	} {
		n := newNotebook(t)
		n.run("x := 7")
		_, failure := n.try(t.Context(), code)
		require.NotNil(t, failure, code)
		assert.Contains(t, []string{name, "OutOfMemory"}, failure.Name, code)
		n.awaitIdle()
		assert.Equal(t, "7", n.run("x"))
	}
}

func TestDeepRecursionWithAnEnd(t *testing.T) { inEachMode(t, deepRecursionWithAnEnd) }

func deepRecursionWithAnEnd(t *testing.T) {
	n := newNotebook(t)
	n.run(`func sum(n int, fail bool) int { if n > 0 { return n + sum(n-1, fail) }; if fail { panic("at the bottom") }; return 0 }`)
	assert.Equal(t, "12502500", n.run("sum(5000, false)"))
	assert.Equal(t, "at the bottom", n.run("func() (r any) { defer func() { r = recover() }(); return sum(5000, true) }()"))
}

func TestEndlessRecursionTakesLittleMemory(t *testing.T) {
	for _, code := range []string{
		`func f(n int) int { return f(n+1) + 1 }; f(0)`,
		`var f func(int) int; f = func(n int) int { return f(n+1) + 1 }; f(0)`,
		`type T struct{}; func (t T) f() { any(t).(interface{ f() }).f() }; T{}.f()`,
	} {
		// Were memory short at this limit, the error would come at a lesser depth.
		debug.FreeOSMemory()
		var before runtime.MemStats
		runtime.ReadMemStats(&before)
		limitMemoryTo(t, int64(before.HeapAlloc+before.StackInuse)+200<<20)
		_, failure := newNotebook(t).try(t.Context(), code)
		require.NotNil(t, failure, code)
		assert.Contains(t, failure.Message, "stack overflow: calls are nested 120000 deep", code)
	}
}

// Allocations tell, without a clock, whether a loop has left yaegi and its calls are direct.
func TestHotCodeNeedsNoReflection(t *testing.T) {
	n := newNotebook(t)
	n.run(`import ("math"; "strings")
		type Shape interface{ Area() float64 }
		type Square struct{ side float64 }
		func (s Square) Area() float64 { return math.Pow(s.side, 2) }
		func depth(n int) int { if n == 0 { return 0 }; return 1 + depth(n-1) }
		var shape Shape = Square{2}
		twice, seen, x := func(n int) int { return 2 * n }, map[int]int{}, tropical.MaxPlus.Int(1)`)
	const turns = 20000
	for _, body := range []string{
		`depth(3)`, `twice(i)`, `shape.Area()`, `seen[i%8]++`, `x = x.Add(x.Mul(x.Inv()))`, `strings.HasPrefix("ab"[i%2:], "b")`,
	} {
		loop := fmt.Sprintf("for i := range %d { %s }", turns, body)
		assert.Less(t, testing.AllocsPerRun(1, func() { n.run(loop) }), float64(turns), body)
	}
}

func TestTracebackShowsOnlyTheUsersLines(t *testing.T) {
	inEachMode(t, tracebackShowsOnlyTheUsersLines)
}

func tracebackShowsOnlyTheUsersLines(t *testing.T) {
	n := newNotebook(t)
	n.run("import \"slices\"\ntype Row []int\nfunc (r Row) Head() int {\n\treturn r[0]\n}")
	_, failure := n.try(t.Context(), "rows := []Row{{1}, {}}\nslices.IndexFunc(rows, func(r Row) bool {\n\treturn r.Head() > 1\n})")
	require.NotNil(t, failure)
	assert.Equal(t, `In [2], line 2
    slices.IndexFunc(rows, func(r Row) bool {
In [2], line 3, in func
    return r.Head() > 1
In [1], line 4, in Row.Head
    return r[0]
Panic: runtime error: index out of range [0] with length 0`, strings.Join(failure.Traceback, "\n"))

	_, failure = n.try(t.Context(), "if true {\n\t_ = \"𝟘\" + 1\n}")
	require.NotNil(t, failure)
	assert.Equal(t, []string{"In [3], line 2, column 6", `    _ = "𝟘" + 1`, "        ^"}, failure.Traceback[:3])
}
