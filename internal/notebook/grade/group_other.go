//go:build !unix

package grade

import "os/exec"

// ownGroup does nothing where there are no process groups.
func ownGroup(*exec.Cmd) (stop func()) { return func() {} }
