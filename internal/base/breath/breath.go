//go:build !wasm

package breath

// Take does nothing here, where Go preempts a busy goroutine by itself.
func Take() {}
