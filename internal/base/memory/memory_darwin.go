package memory

import "golang.org/x/sys/unix"

// available takes half of the machine's: macOS compresses and swaps
// rather than keep memory free, so its count of free pages says little.
func available() int64 {
	total, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return assumed
	}
	return int64(total / 2)
}
