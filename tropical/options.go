package tropical

import (
	"context"
	"time"

	"github.com/tropkernel/tropkernel/internal/base/breath"
	"github.com/tropkernel/tropkernel/internal/base/unwind"
)

// An Option adjusts a computation. One that does not apply to the computation
// is ignored, and a later one replaces an earlier one of its kind.
type Option func(*config)

type config struct {
	ctx            context.Context
	progress       func(Progress) // nil for none
	threads        int            // 0 for every core
	memoryLimit    int64          // 0 for the computation's default
	shard, shards  int            // shard counts from 1
	candidateLimit int
	pruning        Pruning
}

// configure panics with a failure on a bad option.
func configure(opts []Option) *config {
	cfg := &config{ctx: context.Background(), shard: 1, shards: 1, candidateLimit: defaultCandidateLimit}
	for _, apply := range opts {
		if apply != nil {
			apply(cfg)
		}
	}
	return cfg
}

// stopped returns the error of a cancelled computation, or nil.
func (cfg *config) stopped() error {
	breath.Take()
	if cfg.ctx.Err() == nil {
		return nil
	}
	return errorf("stopped: %w", context.Cause(cfg.ctx))
}

// poll panics with a failure once the computation is cancelled.
func (cfg *config) poll() {
	if err := cfg.stopped(); err != nil {
		unwind.With(err)
	}
}

// WithContext stops the computation when ctx is done, with an error that wraps
// the context's. Given several contexts, it stops at the first to end. A
// notebook cell needs none: its stop button is always connected.
func WithContext(ctx context.Context) Option {
	return func(cfg *config) {
		earlier := cfg.ctx
		switch {
		case ctx == nil:
			failf("WithContext needs a context, not nil")
		case earlier.Done() == nil:
			cfg.ctx = ctx
		case earlier.Err() == nil:
			both, cancel := context.WithCancelCause(ctx)
			release := context.AfterFunc(earlier, func() { cancel(context.Cause(earlier)) })
			context.AfterFunc(both, func() { release() })
			cfg.ctx = both
		}
	}
}

// Progress tells how far a long search has come.
type Progress struct {
	Generators int64         // found so far
	Fraction   float64       // an estimate of the work done, from 0 to 1
	Elapsed    time.Duration // since the search began
	Done       bool          // this is the last report, whether or not the search succeeded
}

// WithProgress has a search call report a few times a second, one call at a
// time, once it has run for about a second. A shorter search never calls it.
func WithProgress(report func(Progress)) Option {
	return func(cfg *config) { cfg.progress = report }
}

// WithThreads sets how many threads a search or a large product uses. The default, 0, is one for
// each core. The result is the same for any number.
func WithThreads(n int) Option {
	return func(cfg *config) {
		if n < 0 {
			failf("the number of threads cannot be %d", n)
		}
		cfg.threads = n
	}
}

// WithMemoryLimit sets how many bytes a computation may keep before it ends
// with an error. 0 restores the default.
func WithMemoryLimit(bytes int64) Option {
	return func(cfg *config) {
		if bytes < 0 {
			failf("the memory limit cannot be %d", bytes)
		}
		cfg.memoryLimit = bytes
	}
}

// WithShard restricts counting or streaming to part k of n, with k from 1. The
// n parts are disjoint, and together they hold every generator.
func WithShard(k, n int) Option {
	return func(cfg *config) {
		if k < 1 || k > n {
			failf("there is no shard %d of %d: the first is 1 and the last is their number", k, n)
		}
		cfg.shard, cfg.shards = k, n
	}
}

const defaultCandidateLimit = 10_000

// WithCandidateLimit sets how many G's [Explain] keeps before it gives up. The
// default is 10,000.
func WithCandidateLimit(n int) Option {
	return func(cfg *config) {
		if n < 1 {
			failf("the limit on G's must be at least 1, not %d", n)
		}
		cfg.candidateLimit = n
	}
}

// A Pruning is a way to cut the tree of G's.
type Pruning uint8

const (
	// Criteria applies the two criteria of Algorithm 5.1, the first of them
	// corrected. It is the default.
	Criteria Pruning = iota
	// NoPruning visits every G, as Theorem 6 does.
	NoPruning
	// Closure applies the criteria, and also abandons a branch as soon as its
	// rows close a cycle above 𝟙. It reaches only accepted G's.
	Closure
	// AsPrinted follows the paper with both of its mistakes, in criterion 1 and
	// in the test of dependence. It can lose solutions, and is meant for teaching.
	AsPrinted
)

// String returns "criteria", "none", "closure" or "as-printed".
func (p Pruning) String() string {
	if p > AsPrinted {
		return "unknown"
	}
	return [...]string{"criteria", "none", "closure", "as-printed"}[p]
}

// WithPruning sets how [Explain] and [Candidates] cut the tree of G's.
func WithPruning(p Pruning) Option {
	return func(cfg *config) {
		if p > AsPrinted {
			failf("there is no pruning %d: use Criteria, NoPruning, Closure or AsPrinted", p)
		}
		cfg.pruning = p
	}
}
