//go:build unix

package console

import (
	"errors"
	"os"
	"syscall"
)

// readAvailable reads what is in a pipe now, and reports whether it has ended.
func readAvailable(pipe *os.File, buf []byte) (n int, ended bool) {
	conn, err := pipe.SyscallConn()
	if err != nil {
		return 0, true
	}
	// The ends of an os.Pipe do not block.
	closed := conn.Control(func(fd uintptr) { n, err = syscall.Read(int(fd), buf) })
	if errors.Is(err, syscall.EAGAIN) || errors.Is(err, syscall.EINTR) {
		return 0, false
	}
	return max(n, 0), closed != nil || n <= 0
}

// watch calls drain whenever the pipe may hold something, until it has ended.
func watch(pipe *os.File, drain func() (ended bool)) {
	if conn, err := pipe.SyscallConn(); err == nil {
		_ = conn.Read(func(uintptr) bool { return drain() }) // fails only when the pipe is closed
	}
}
