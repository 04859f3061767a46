package parallel

import "unsafe"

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
