//go:build unix

package grade

import (
	"os/exec"
	"syscall"
)

// ownGroup gives a command a process group, and returns a function that ends
// whatever is left in it.
func ownGroup(cmd *exec.Cmd) (stop func()) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	return func() { _ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) } // the group is usually empty
}
