package memory

import (
	"sync"
	"sync/atomic"
)

// smallBudget is granted without asking the system, which would take longer
// than solving a small problem.
const smallBudget = 4 << 20

// A Budget counts the bytes that a computation keeps. It is safe for concurrent
// use, once its fields are set.
type Budget struct {
	// Bytes is the limit. 0 stands for half of the memory that the process can
	// still get: the other half is for the garbage collector's slack, and for
	// whatever the caller does next.
	Bytes int64
	// Ceiling, unless it is 0, is the most that a Bytes of 0 can stand for.
	Ceiling int64

	used     atomic.Int64
	once     sync.Once
	fallback int64
}

// Limit returns the limit in force.
func (b *Budget) Limit() int64 {
	if b.Bytes > 0 {
		return b.Bytes
	}
	b.once.Do(func() {
		b.fallback = max(Available()/2, smallBudget)
		if b.Ceiling > 0 {
			b.fallback = min(b.fallback, b.Ceiling)
		}
	})
	return b.fallback
}

// Take reserves bytes if they are there, and reports whether they were.
func (b *Budget) Take(bytes int64) bool {
	used := b.used.Add(bytes)
	if b.Bytes == 0 && used <= smallBudget || used <= b.Limit() {
		return true
	}
	b.used.Add(-bytes)
	return false
}

// Release gives back bytes that were taken.
func (b *Budget) Release(bytes int64) { b.used.Add(-bytes) }
