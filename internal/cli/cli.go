// Package cli is the tropkernel command line: it reads flags and files, and hands
// the work to the packages below it.
package cli

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/tropkernel/tropkernel/internal/base/version"
)

// The exit statuses.
const (
	exitAnswer  = 0
	exitFailure = 1
	exitUsage   = 2
)

// usageError is a mistake in the command line itself, as opposed to a failure
// of the work that it asked for.
type usageError struct{ error }

func usagef(format string, args ...any) error {
	return usageError{fmt.Errorf(format, args...)}
}

func commands() []*cobra.Command {
	return []*cobra.Command{
		labCommand(),
		siteCommand(),
		installCommand(),
		uninstallCommand(),
		kernelCommand(),
		runCommand(),
		solveCommand(),
		explainCommand(),
		gradeCommand(),
		gradeWorkerCommand(),
	}
}

// Run carries out one command line and returns its exit status.
func Run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	// Cobra's own errors (flags, argument counts) all come before a command starts.
	started := false
	root := &cobra.Command{
		Use:   "tropkernel",
		Short: "A Jupyter kernel for Go, and an exact solver of tropical systems A⊗x ≤ B⊗x",
		Example: `  tropkernel lab
  tropkernel solve problem.json`,
		Version:           version.Number,
		SilenceErrors:     true,
		SilenceUsage:      true,
		CompletionOptions: cobra.CompletionOptions{DisableDefaultCmd: true},
		RunE:              func(*cobra.Command, []string) error { return usagef("name a command") },
	}
	for _, command := range commands() {
		work := command.RunE
		command.RunE = func(cmd *cobra.Command, args []string) error {
			started = true
			return work(cmd, args)
		}
		root.AddCommand(command)
	}
	root.SetArgs(append([]string{}, args...))
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)

	cmd, err := root.ExecuteC()
	if err == nil {
		return exitAnswer
	}
	fmt.Fprintf(stderr, "tropkernel: %v\n", err)
	if !started || errors.As(err, new(usageError)) {
		fmt.Fprintf(stderr, "Run '%s --help' for usage.\n", cmd.CommandPath())
		return exitUsage
	}
	return exitFailure
}
