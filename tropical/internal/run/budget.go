package run

import (
	"errors"
	"sync"
	"sync/atomic"
	"unsafe"

	"github.com/tropkernel/tropkernel/internal/memory"
)

var (
	// ErrMemory is the failure of a computation whose budget is spent.
	ErrMemory = errors.New("the memory limit was reached")
	// ErrAbandoned is the failure of a computation that nobody waits for any more.
	ErrAbandoned = errors.New("the computation was abandoned")
)

// smallBudget is granted without asking the system, which would take longer
// than solving a small problem.
const smallBudget = 4 << 20

// A Budget counts the bytes that a computation keeps.
type Budget struct {
	// Bytes is the limit, and must be set before the first Take. 0 stands for
	// half of the memory that the process can still get: the other half is for
	// the garbage collector's slack, and for whatever the caller does next.
	Bytes int64

	used     atomic.Int64
	once     sync.Once
	fallback int64
}

// Limit returns the limit in force.
func (b *Budget) Limit() int64 {
	if b.Bytes > 0 {
		return b.Bytes
	}
	b.once.Do(func() { b.fallback = max(memory.Available()/2, smallBudget) })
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

// cacheLine is generous: processors fetch lines in pairs.
const cacheLine = 128

// Make is make for a worker: the budget pays for the slice, and it shares no
// cache line with another, so that workers do not slow each other down.
func Make[T any](c *Control, n int) []T {
	size := max(int(unsafe.Sizeof(*new(T))), 1)
	bytes := (int64(n)*int64(size) + cacheLine) &^ (cacheLine - 1)
	c.Reserve(bytes)
	return make([]T, n, bytes/int64(size))
}
