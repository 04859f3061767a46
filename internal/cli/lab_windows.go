package cli

import (
	"fmt"
	"os"
	"os/exec"
	"os/signal"
)

// becomeProgram runs a program on this console until it ends. Ctrl-C reaches
// both processes, and is the program's to answer.
func becomeProgram(argv []string) error {
	signal.Notify(make(chan os.Signal, 1), os.Interrupt)
	program := exec.Command(argv[0], argv[1:]...)
	program.Stdin, program.Stdout, program.Stderr = os.Stdin, os.Stdout, os.Stderr
	if err := program.Run(); err != nil {
		return fmt.Errorf("%s: %w", argv[0], err)
	}
	return nil
}
