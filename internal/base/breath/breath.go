//go:build !wasm

package breath

// MaxDepth sets no bound here, where a stack grows as it needs to.
const MaxDepth = 1 << 20

// Take does nothing here, where Go preempts a busy goroutine by itself.
func Take() {}
