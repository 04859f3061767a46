//go:build unix

package kernel

import (
	"errors"
	"os"
	"strconv"
	"syscall"
	"time"
)

// watchLauncher stops the server when the process named by JPY_PARENT_PID dies.
// Jupyter leaves the variable out for a kernel that is meant to outlive it.
func (s *server) watchLauncher() {
	launcher, err := strconv.Atoi(os.Getenv("JPY_PARENT_PID"))
	if err != nil || launcher <= 1 {
		return
	}
	// With a wrapper script in between, the parent is not the launcher, and the
	// death of either leaves a kernel that nobody manages.
	parent := os.Getppid()
	tick := time.NewTicker(500 * time.Millisecond)
	defer tick.Stop()
	for os.Getppid() == parent && !errors.Is(syscall.Kill(launcher, 0), syscall.ESRCH) {
		select {
		case <-s.ctx.Done():
			return
		case <-tick.C:
		}
	}
	s.log.printf("exiting: the parent process has gone (JPY_PARENT_PID=%d)", launcher)
	s.stop()
}
