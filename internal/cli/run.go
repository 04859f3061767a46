package cli

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/tropkernel/tropkernel/internal/base/atomicfile"
	"github.com/tropkernel/tropkernel/internal/notebook"
	"github.com/tropkernel/tropkernel/internal/notebook/export"
	"github.com/tropkernel/tropkernel/internal/notebook/runner"
)

type runFlags struct {
	output, html       string
	check, allowErrors bool
	parameters         []string
	timeout            timeLimit
}

func runCommand() *cobra.Command {
	var flags runFlags
	cmd := &cobra.Command{
		Use:   "run NOTEBOOK.ipynb",
		Short: "Run a notebook, with no Python and no Jupyter",
		Long: `Run executes a notebook's cells in order, in the notebook's folder and with your
rights. It prints their outputs as text, unless --output, --html or --check says
what to do with them.

It stops at the first cell that fails, unless that cell is tagged
"raises-exception". A cell tagged "skip-execution" is left as it is. The notebook
itself changes only if --output names it and every cell has run.`,
		Example: `  tropkernel run 01-example-1.ipynb --html example-1.html
  tropkernel run experiment.ipynb -p n=8 -p seed=3 --output n8.ipynb
  tropkernel run --check paper.ipynb`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return flags.run(cmd, args[0]) },
	}
	cmd.Flags().StringVarP(&flags.output, "output", "o", "", "save the notebook with its new outputs to `FILE` (- for standard output)")
	cmd.Flags().StringVar(&flags.html, "html", "", "save it to `FILE` as one page that works offline (- for standard output)")
	cmd.Flags().BoolVar(&flags.check, "check", false, "fail, with a diff, if any output differs from the saved one")
	cmd.Flags().StringArrayVarP(&flags.parameters, "parameter", "p", nil, "`NAME=VALUE` overrides a variable of the cell tagged \"parameters\"")
	cmd.Flags().Var(&flags.timeout, "timeout", "stop at a cell that takes longer than this: 30, 90s or 5m (default: no limit)")
	cmd.Flags().BoolVar(&flags.allowErrors, "allow-errors", false, "go on after a cell fails")
	return cmd
}

func (f runFlags) run(cmd *cobra.Command, path string) error {
	parameters, err := runner.ParseParameters(f.parameters)
	if err != nil {
		return usageError{err}
	}
	if err := f.checkDestinations(cmd, path); err != nil {
		return err
	}
	nb, err := notebook.ReadFile(path)
	if err != nil {
		return err
	}
	// A bufio.Writer remembers its first failure, so one check at the end covers every line.
	stdout := bufio.NewWriter(cmd.OutOrStdout())
	warn := func(message string) { fmt.Fprintf(cmd.ErrOrStderr(), "tropkernel: warning: %s\n", message) }
	opts := runner.Options{Parameters: parameters, Timeout: time.Duration(f.timeout), AllowErrors: f.allowErrors, Warn: warn}
	if f.output == "" && f.html == "" && !f.check {
		opts.AfterCell = func(_ int, cell notebook.Cell) { f.printOutputs(cell, stdout, cmd.ErrOrStderr()) }
	}

	ctx, stop := untilInterrupted(cmd.Context())
	defer stop()
	report, failure := runInFolder(ctx, filepath.Dir(path), nb, opts)
	if failure != nil {
		failure = fmt.Errorf("%s: %w", path, failure)
	}
	if report == nil || ctx.Err() != nil {
		return failure
	}
	// A failed run is saved too, to show where it failed, but never over the input.
	errs := []error{failure}
	if f.output != "" && (failure == nil || !sameFile(f.output, path)) {
		errs = append(errs, saveTo(f.output, stdout, report.Notebook.Bytes()))
	}
	if f.html != "" {
		title := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
		errs = append(errs, saveTo(f.html, stdout, export.HTML(report.Notebook, export.Options{Title: title, Dir: filepath.Dir(path), Warn: warn})))
	}
	if f.check {
		changes := report.Changes()
		for _, cell := range report.Restyled() {
			fmt.Fprintf(stdout, "%s\n  has the same text, but another release drew its HTML, LaTeX or picture differently\n", cell)
		}
		moved := report.Moved()
		for _, cell := range moved {
			fmt.Fprintf(stdout, "%s\n  was saved after its controls were moved, so its result is not compared\n", cell)
		}
		fmt.Fprint(stdout, strings.Join(changes, "\n"))
		switch {
		case len(changes) == 1:
			errs = append(errs, fmt.Errorf("%s: the output of 1 cell changed", path))
		case len(changes) > 1:
			errs = append(errs, fmt.Errorf("%s: the outputs of %d cells changed", path, len(changes)))
		case failure == nil && len(moved) > 0:
			fmt.Fprintf(stdout, "%s: every other output is reproduced\n", path)
		case failure == nil:
			fmt.Fprintf(stdout, "%s: every output is reproduced\n", path)
		}
	}
	if err := stdout.Flush(); err != nil && !errors.Is(errors.Join(errs...), err) {
		errs = append(errs, err)
	}
	return errors.Join(errs...)
}

// checkDestinations refuses, before a long run, what could not or must not be written after it.
func (f runFlags) checkDestinations(cmd *cobra.Command, path string) error {
	for _, name := range []string{"output", "html"} {
		if flag := cmd.Flag(name); flag.Changed && flag.Value.String() == "" {
			return usagef("--%s needs a file name", name)
		}
	}
	switch {
	case f.html != "" && sameFile(f.html, path):
		return usagef("--html would overwrite the notebook %s", path)
	case f.html != "" && f.output != "" && sameFile(f.html, f.output):
		return usagef("--output and --html both name %s", f.html)
	case f.check && (f.output == "-" || f.html == "-"):
		return usagef("--check needs standard output for its report")
	}
	return errors.Join(checkDestination(f.output), checkDestination(f.html))
}

func (f runFlags) printOutputs(cell notebook.Cell, stdout *bufio.Writer, stderr io.Writer) {
	for _, output := range cell.Outputs {
		w := io.Writer(stdout)
		if output.Type == notebook.Error || output.Name == "stderr" {
			w = stderr
		}
		// An error that ends the run is reported once, at the end.
		if output.Type != notebook.Error || f.allowErrors || cell.HasTag(runner.TagRaises) {
			fmt.Fprintln(w, strings.TrimSuffix(output.PlainText(), "\n"))
			_ = stdout.Flush() // keeps the two streams in order; a failure is reported at the end
		}
	}
}

// runInFolder runs a notebook where Jupyter would, and comes back even if a cell moved elsewhere.
func runInFolder(ctx context.Context, dir string, nb *notebook.Notebook, opts runner.Options) (*runner.Report, error) {
	home, err := os.Getwd()
	if err == nil {
		err = os.Chdir(dir)
	}
	if err != nil {
		return nil, err
	}
	report, failure := runner.RunFresh(ctx, nb, opts)
	if err := os.Chdir(home); err != nil {
		return nil, err
	}
	return report, failure
}

// untilInterrupted returns a context that Ctrl-C cancels. A second Ctrl-C ends the process.
func untilInterrupted(parent context.Context) (context.Context, context.CancelFunc) {
	ctx, stop := signal.NotifyContext(parent, os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	return ctx, stop
}

func checkDestination(path string) error {
	if path == "" || path == "-" {
		return nil
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return fmt.Errorf("cannot write %s: it is a folder", path)
	}
	if info, err := os.Stat(filepath.Dir(path)); err != nil || !info.IsDir() {
		return fmt.Errorf("cannot write %s: there is no folder %s", path, filepath.Dir(path))
	}
	return nil
}

func saveTo(path string, stdout io.Writer, content []byte) error {
	if path == "-" {
		_, err := stdout.Write(content)
		return err
	}
	return atomicfile.WriteBytes(path, 0o666, content)
}

// sameFile reports whether two paths name one file, which need not exist yet.
func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil && errB == nil {
		return os.SameFile(infoA, infoB)
	}
	absA, errA := filepath.Abs(a)
	absB, errB := filepath.Abs(b)
	return errA == nil && errB == nil && absA == absB
}

// A timeLimit is a flag that takes seconds, as Jupyter's tools do, or a Go duration. As there, -1 and 0 mean none.
type timeLimit time.Duration

func (l *timeLimit) Set(text string) error {
	if text == "-1" {
		text = "0"
	}
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	d, err := time.ParseDuration(text)
	if err != nil || d < 0 {
		return errors.New("it should be a number of seconds, or a time such as 90s or 5m")
	}
	*l = timeLimit(d)
	return nil
}

func (l *timeLimit) String() string {
	if *l == 0 {
		return ""
	}
	return time.Duration(*l).String()
}

func (l *timeLimit) Type() string { return "TIME" }
