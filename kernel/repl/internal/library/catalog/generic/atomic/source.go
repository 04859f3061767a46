// Package atomic stands in for the generic part of the standard package sync/atomic in cells.
package atomic

import "sync"

// A Pointer is a *T that goroutines can share.
type Pointer[T any] struct {
	mu     sync.Mutex
	target *T
}

// Load returns the pointer.
func (x *Pointer[T]) Load() *T {
	x.mu.Lock()
	defer x.mu.Unlock()
	return x.target
}

// Store sets the pointer.
func (x *Pointer[T]) Store(val *T) { x.Swap(val) }

// Swap sets the pointer and returns what it was.
func (x *Pointer[T]) Swap(val *T) *T {
	x.mu.Lock()
	defer x.mu.Unlock()
	old := x.target
	x.target = val
	return old
}

// CompareAndSwap sets the pointer if it is old, and reports whether it was.
func (x *Pointer[T]) CompareAndSwap(old, val *T) bool {
	x.mu.Lock()
	defer x.mu.Unlock()
	if x.target != old {
		return false
	}
	x.target = val
	return true
}
