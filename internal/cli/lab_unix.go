//go:build unix

package cli

import (
	"fmt"
	"os"
	"syscall"
)

// becomeProgram replaces this process, so that the program gets the terminal
// and every signal, and cannot be left behind.
func becomeProgram(argv []string) error {
	return fmt.Errorf("cannot start %s: %w", argv[0], syscall.Exec(argv[0], argv, os.Environ()))
}
