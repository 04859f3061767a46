package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/tropkernel/tropkernel/internal/base/atomicfile"
	"github.com/tropkernel/tropkernel/internal/base/unwind"
	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/internal/cli/answer"
	"github.com/tropkernel/tropkernel/tropical"
)

var formatsByExtension = map[string]answer.Format{".txt": answer.Text, ".json": answer.JSON, ".csv": answer.CSV, ".tex": answer.LaTeX, ".html": answer.HTML, ".htm": answer.HTML}

// An output is the flags that say how and where to write a result, and what it may cost.
type output struct {
	formats []answer.Format
	format  *parsedFlag[answer.Format]
	memory  *parsedFlag[int64]
	path    string
}

func (o *output) addFlags(command *cobra.Command, memoryHelp string, formats ...answer.Format) {
	known := map[string]answer.Format{}
	for _, format := range formats {
		known[string(format)] = format
	}
	o.formats, o.format, o.memory = formats, newFlag("FORMAT", oneOf(known, orList(formats))), newFlag("SIZE", parseSize(1))
	flags := command.Flags()
	flags.SortFlags = false
	flags.Var(o.format, "format", orList(formats))
	flags.StringVarP(&o.path, "output", "o", "", "write to `FILE`, which is replaced only once the answer is complete")
	flags.Var(o.memory, "memory", memoryHelp)
}

func (o *output) toFile() bool { return o.path != "" && o.path != "-" }

// choose returns the format, and refuses an output that would be unusable or destroy an input.
func (o *output) choose(cmd *cobra.Command, inputs []string) (answer.Format, error) {
	if target, err := os.Stat(o.path); err == nil && target.Mode().IsRegular() {
		for _, name := range inputs {
			if input, err := os.Stat(name); err == nil && os.SameFile(input, target) {
				return "", usagef("--output would replace the input, %s", name)
			}
		}
	}
	extension := strings.ToLower(filepath.Ext(o.path))
	byName, named := formatsByExtension[extension]
	switch {
	case o.format.given:
		return o.format.value, nil
	case named && slices.Contains(o.formats, byName):
		return byName, nil
	case named || slices.Contains([]string{".xlsx", ".tsv", ".pdf"}, extension):
		return "", usagef("%s cannot write %s files: use --format with %s", cmd.Name(), extension, orList(o.formats))
	case !o.toFile() && isTerminal(cmd.OutOrStdout()):
		return answer.Text, nil
	}
	return answer.JSON, nil
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// A computation works out an answer and writes it to w, which has no buffer.
type computation func(w io.Writer, opts []tropical.Option) error

var errInterrupted = errors.New("interrupted: the answer is incomplete")

// deliver runs compute with a progress bar, until it ends or the user stops it.
func (o *output) deliver(cmd *cobra.Command, showProgress bool, compute computation) error {
	ctx, restore := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
	defer restore()
	// Caught, a closed pipe is an error of Write, and the bar can be cleared away.
	closedPipe := make(chan os.Signal, 1)
	signal.Notify(closedPipe, syscall.SIGPIPE)
	defer signal.Stop(closedPipe)

	opts := []tropical.Option{tropical.WithContext(ctx), tropical.WithMemoryLimit(o.memory.value)}
	if showProgress && isTerminal(cmd.ErrOrStderr()) {
		bar := newProgressBar(cmd.ErrOrStderr())
		defer bar.close()
		opts = append(opts, tropical.WithProgress(bar.show))
	}
	done := make(chan error, 1)
	go func() {
		done <- o.write(cmd.OutOrStdout(), func(w io.Writer) (err error) {
			defer unwind.Catch(&err) // the arithmetic refuses a matrix that is too large
			return compute(stoppable{ctx, w}, opts)
		})
	}()

	var err error
	select {
	case err = <-done:
	case <-ctx.Done():
		// The work stops at once, unless it is stuck writing to a pipe that nobody reads.
		// A temporary file deserves longer to be removed.
		grace := 100 * time.Millisecond
		if o.toFile() {
			grace = 2 * time.Second
		}
		select {
		case err = <-done:
		case <-time.After(grace):
			err = ctx.Err()
		}
	}
	switch {
	case err != nil && ctx.Err() != nil && o.toFile():
		return fmt.Errorf("interrupted: %s was not written", o.path)
	case err != nil && ctx.Err() != nil:
		return errInterrupted
	case !o.toFile() && isClosedPipe(err): // the reader has all it wants, as head does
		return nil
	}
	return err
}

func isClosedPipe(err error) bool {
	const windowsBrokenPipe, windowsPipeClosing = syscall.Errno(109), syscall.Errno(232)
	return errors.Is(err, syscall.EPIPE) || filepath.Separator == '\\' && (errors.Is(err, windowsBrokenPipe) || errors.Is(err, windowsPipeClosing))
}

// write opens the output before the work starts, so that a bad path costs no waiting.
func (o *output) write(stdout io.Writer, fill func(io.Writer) error) error {
	if !o.toFile() {
		return fill(stdout)
	}
	var failure error
	err := atomicfile.Write(o.path, 0o666, func(w io.Writer) error {
		failure = fill(w)
		return failure
	})
	if _, ofWriting := errors.AsType[*os.PathError](failure); failure != nil && !ofWriting {
		return failure
	}
	return err
}

// stoppable ends a long output when its context does.
type stoppable struct {
	ctx context.Context
	io.Writer
}

func (s stoppable) Write(p []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	return s.Writer.Write(p)
}

// pageTitle names the inputs, without the folders, which are nobody else's business.
func pageTitle(what string, inputs []string) string {
	var names []string
	for _, path := range inputs {
		if path != "-" {
			names = append(names, filepath.Base(path))
		}
	}
	if names == nil {
		return what
	}
	return what + " of " + strings.Join(names, " and ")
}

// withCommandAdvice gives the failures of a command their remedies in flags, not in Go's options.
func withCommandAdvice(run func(*cobra.Command, []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		err := run(cmd, args)
		if err == nil || errors.As(err, new(usageError)) {
			return err
		}
		message := wording.WithoutAsides(err.Error())
		if advice, ok := errors.AsType[*wording.Advice](err); ok {
			message = advice.Fact + advice.InCommand
		}
		return errors.New(strings.ReplaceAll(message, "tropical: ", "")) // the command gives its own name instead
	}
}
