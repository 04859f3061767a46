package kernel

import (
	"os"
	"strconv"

	"golang.org/x/sys/windows"
)

// watchLauncher waits on the two handles that Jupyter lets a kernel inherit: its
// own process, whose end stops the server, and the event that stands in for SIGINT.
func (s *server) watchLauncher() {
	go func() {
		for s.awaitHandle("JPY_INTERRUPT_EVENT") {
			s.Interrupt()
		}
	}()
	if s.awaitHandle("JPY_PARENT_PID") {
		s.log.printf("exiting: the parent process has gone")
		s.stop()
	}
}

// awaitHandle reports whether the handle in an environment variable was
// signalled before the server stopped.
func (s *server) awaitHandle(variable string) bool {
	handle, err := strconv.ParseUint(os.Getenv(variable), 10, 64)
	if err != nil || handle == 0 {
		return false
	}
	const milliseconds = 500
	for s.ctx.Err() == nil {
		event, err := windows.WaitForSingleObject(windows.Handle(handle), milliseconds)
		if err != nil {
			s.log.printf("cannot watch %s: %v", variable, err)
			return false
		}
		if event == windows.WAIT_OBJECT_0 {
			return true
		}
	}
	return false
}
