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
	"regexp"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/internal/base/atomicfile"
	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/internal/render/view"
	"github.com/tropkernel/tropkernel/tropical"
)

// An answerFormat is a value of --format.
type answerFormat string

const (
	asText  answerFormat = "text"
	asJSON  answerFormat = "json"
	asCSV   answerFormat = "csv"
	asLaTeX answerFormat = "latex"
	asHTML  answerFormat = "html"
)

var formatsByExtension = map[string]answerFormat{".txt": asText, ".json": asJSON, ".csv": asCSV, ".tex": asLaTeX, ".html": asHTML, ".htm": asHTML}

// An answer is the flags that say how and where to write a result, and what it may cost.
type answer struct {
	formats []answerFormat
	format  *parsedFlag[answerFormat]
	memory  *parsedFlag[int64]
	output  string
}

func (a *answer) addFlags(command *cobra.Command, memoryHelp string, formats ...answerFormat) {
	known := map[string]answerFormat{}
	for _, format := range formats {
		known[string(format)] = format
	}
	a.formats, a.format, a.memory = formats, newFlag("FORMAT", oneOf(known, orList(formats))), newFlag("SIZE", parseBytes)
	flags := command.Flags()
	flags.SortFlags = false
	flags.Var(a.format, "format", orList(formats))
	flags.StringVarP(&a.output, "output", "o", "", "write to `FILE`, which is replaced only once the answer is complete")
	flags.Var(a.memory, "memory", memoryHelp)
}

func (a *answer) toFile() bool { return a.output != "" && a.output != "-" }

// choose returns the format, and refuses an output that would be unusable or destroy an input.
func (a *answer) choose(cmd *cobra.Command, inputs []string) (answerFormat, error) {
	if target, err := os.Stat(a.output); err == nil && target.Mode().IsRegular() {
		for _, name := range inputs {
			if input, err := os.Stat(name); err == nil && os.SameFile(input, target) {
				return "", usagef("--output would replace the input, %s", name)
			}
		}
	}
	extension := strings.ToLower(filepath.Ext(a.output))
	byName, named := formatsByExtension[extension]
	switch {
	case a.format.given:
		return a.format.value, nil
	case named && slices.Contains(a.formats, byName):
		return byName, nil
	case named || slices.Contains([]string{".xlsx", ".tsv", ".pdf"}, extension):
		return "", usagef("%s cannot write %s files: use --format with %s", cmd.Name(), extension, orList(a.formats))
	case !a.toFile() && isTerminal(cmd.OutOrStdout()):
		return asText, nil
	}
	return asJSON, nil
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// A computation works out an answer and writes it to w, which has no buffer.
type computation func(w io.Writer, opts []tropical.Option) error

var errInterrupted = errors.New("interrupted: the answer is incomplete")

// deliver runs compute with a progress bar, until it ends or the user stops it.
func (a *answer) deliver(cmd *cobra.Command, showProgress bool, compute computation) error {
	ctx, restore := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
	defer restore()
	// Caught, a closed pipe is an error of Write, and the bar can be cleared away.
	closedPipe := make(chan os.Signal, 1)
	signal.Notify(closedPipe, syscall.SIGPIPE)
	defer signal.Stop(closedPipe)

	opts := []tropical.Option{tropical.WithContext(ctx), tropical.WithMemoryLimit(a.memory.value)}
	if showProgress && isTerminal(cmd.ErrOrStderr()) {
		bar := newProgressBar(cmd.ErrOrStderr())
		defer bar.close()
		opts = append(opts, tropical.WithProgress(bar.show))
	}
	done := make(chan error, 1)
	go func() {
		done <- a.write(cmd.OutOrStdout(), func(w io.Writer) (err error) {
			defer catchRefusal(&err)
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
		if a.toFile() {
			grace = 2 * time.Second
		}
		select {
		case err = <-done:
		case <-time.After(grace):
			err = ctx.Err()
		}
	}
	switch {
	case err != nil && ctx.Err() != nil && a.toFile():
		return fmt.Errorf("interrupted: %s was not written", a.output)
	case err != nil && ctx.Err() != nil:
		return errInterrupted
	case !a.toFile() && isClosedPipe(err): // the reader has all it wants, as head does
		return nil
	}
	return err
}

// catchRefusal turns into an error the panic by which tropical's arithmetic
// refuses a matrix that is too large. A bug still panics.
func catchRefusal(err *error) {
	switch r := recover().(type) {
	case nil:
	case runtime.Error:
		panic(r)
	case error:
		*err = r
	default:
		panic(r)
	}
}

func isClosedPipe(err error) bool {
	const windowsBrokenPipe, windowsPipeClosing = syscall.Errno(109), syscall.Errno(232)
	return errors.Is(err, syscall.EPIPE) || filepath.Separator == '\\' && (errors.Is(err, windowsBrokenPipe) || errors.Is(err, windowsPipeClosing))
}

// write opens the output before the work starts, so that a bad path costs no waiting.
func (a *answer) write(stdout io.Writer, fill func(io.Writer) error) error {
	if !a.toFile() {
		return fill(stdout)
	}
	var failure error
	err := atomicfile.Write(a.output, 0o666, func(w io.Writer) error {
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

// buffered passes write a buffer over w. Its errors show when it is flushed.
func buffered(w io.Writer, write func(*bufio.Writer) error) error {
	buffer := bufio.NewWriterSize(w, 1<<16)
	if err := write(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

// writeView writes all of a value of package tropical as text, LaTeX or a web page.
func writeView(w io.Writer, value any, format answerFormat, title string) error {
	page, _ := view.Of(value) // every result of tropical has a view
	return writeDocument(w, page, format, title)
}

func writeDocument(w io.Writer, page document.Document, format answerFormat, title string) error {
	switch format {
	case asLaTeX:
		return page.Write(w, document.LaTeX)
	case asText:
		return page.Write(w, document.Plain)
	}
	// The body may be far larger than memory, so it is written into a gap in the page.
	const gap = "<!-- -->"
	top, bottom, _ := strings.Cut(display.Page(title, display.HTML(gap)), gap)
	return buffered(w, func(out *bufio.Writer) error {
		fmt.Fprint(out, top)
		if err := page.Write(out, document.HTML); err != nil {
			return err
		}
		fmt.Fprint(out, bottom)
		return nil
	})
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

// inCommandTerms rewrites a library's advice for someone who has flags, not options.
func inCommandTerms(message string) string {
	message = regexp.MustCompile(` \(in Go, sysfile\.\w+\)`).ReplaceAllString(message, "")
	return strings.NewReplacer("tropical: ", "", "WithMemoryLimit", "--memory", "WithThreads", "--threads", "WithCandidateLimit", "--max-candidates",
		"System.Count, ", "", "System.Generators, ", "", "Solve finds", `"tropkernel solve" finds`).Replace(message)
}

// withCommandTerms applies inCommandTerms to the failures of a command.
func withCommandTerms(run func(*cobra.Command, []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		err := run(cmd, args)
		if err == nil || errors.As(err, new(usageError)) {
			return err
		}
		return errors.New(inCommandTerms(err.Error()))
	}
}
