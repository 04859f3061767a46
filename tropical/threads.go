package tropical

import (
	"github.com/tropkernel/tropkernel/internal/base/unwind"
	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/engine"
	"github.com/tropkernel/tropkernel/tropical/internal/parallel"
)

// stepsPerThread is the work that repays starting a thread. A step is a cycle
// or two of the processor.
const stepsPerThread = 1 << 18

// each calls task for every k below n, on as many threads as so many steps
// deserve. It panics with a task's failure, and once the computation is cancelled.
func (cfg *config) each(n int, steps int64, task func(k int)) {
	polled := func(k int) {
		cfg.poll()
		task(k)
	}
	if steps < 2*stepsPerThread {
		for k := range n {
			polled(k)
		}
		return
	}
	threads := min(int64(engine.Threads(cfg.threads)), steps/stepsPerThread)
	if err := new(parallel.Control).Each(int(threads), n, polled); err != nil {
		unwind.With(err)
	}
}

// eachRow is each for tasks of equal size, which may be too small to hand out singly.
func (cfg *config) eachRow(rows, stepsPerRow int, task func(i int)) {
	batch := 1 + stepsPerThread/8/max(stepsPerRow, 1)
	cfg.each((rows+batch-1)/batch, int64(rows)*int64(stepsPerRow), func(k int) {
		for i := k * batch; i < min(k*batch+batch, rows); i++ {
			task(i)
		}
	})
}
