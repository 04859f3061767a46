package console

import (
	"os"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"
)

var peekNamedPipe = windows.NewLazySystemDLL("kernel32.dll").NewProc("PeekNamedPipe")

// readAvailable reads what is in a pipe now, and reports whether it has ended.
func readAvailable(pipe *os.File, buf []byte) (n int, ended bool) {
	var available uint32
	if ok, _, _ := peekNamedPipe.Call(pipe.Fd(), 0, 0, 0, uintptr(unsafe.Pointer(&available)), 0); ok == 0 {
		return 0, true
	}
	if available == 0 {
		return 0, false
	}
	n, err := pipe.Read(buf[:min(int(available), len(buf))])
	return n, err != nil
}

// watch calls drain until the pipe has ended. Windows cannot wait on an
// anonymous pipe without reading it.
func watch(_ *os.File, drain func() (ended bool)) {
	for !drain() {
		time.Sleep(10 * time.Millisecond)
	}
}
