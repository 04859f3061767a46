package run

import "golang.org/x/sys/unix"

// availableMemory takes half of the machine's: macOS compresses and swaps
// rather than keep memory free, so its count of free pages says little.
func availableMemory() int64 {
	total, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return assumedMemory
	}
	return int64(total / 2)
}
