// Package runner executes notebooks with no Jupyter, by nbclient's rules, and
// compares the outputs with those that were saved.
package runner

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/internal/notebook"
	"github.com/tropkernel/tropkernel/kernel/repl"
)

// The cell tags that change how a notebook runs. They are those of nbclient,
// papermill and nbval.
const (
	TagRaises       = "raises-exception"
	tagSkip         = "skip-execution"
	TagParameters   = "parameters"
	tagInjected     = "injected-parameters"
	tagIgnoreOutput = "nbval-ignore-output"
)

// A Session evaluates cells. *repl.Session is one.
type Session interface {
	Execute(ctx context.Context, code string, count int, fe repl.Frontend) (display.Bundle, error)
	Evaluate(ctx context.Context, expr string) (display.Bundle, error)
}

// Options adjust a run. The zero value runs as nbclient does by default.
type Options struct {
	Parameters  []Parameter
	Timeout     time.Duration // for each cell; none if 0
	AllowErrors bool
	Warn        func(message string)
	AfterCell   func(index int, cell notebook.Cell)
}

// A Report is the outcome of a run.
type Report struct {
	Notebook *notebook.Notebook // with the new outputs
	saved    *notebook.Notebook // the same cells with the old outputs
	ran      []int              // the indices of the cells that were executed
}

// Run executes a copy of the notebook. It stops at the first cell that fails
// unexpectedly, times out or is cancelled, and then returns the report so far
// with an error that names the cell. The cells after that one have no outputs.
// The report is nil only if nothing could be run.
func Run(ctx context.Context, session Session, saved *notebook.Notebook, opts Options) (*Report, error) {
	if language := saved.Language(); language != "" && language != "go" {
		return nil, fmt.Errorf("the notebook's language is %q, and tropkernel runs only Go", language)
	}
	if opts.Warn == nil {
		opts.Warn = func(string) {}
	}
	saved = saved.Clone()
	injected := placeParameters(saved, opts)
	nb := saved.Clone()
	report := &Report{Notebook: nb, saved: saved}
	var pending []int
	for i := range nb.Cells {
		cell := &nb.Cells[i]
		if cell.Type != notebook.Code || cell.HasTag(tagSkip) {
			continue
		}
		cell.Outputs, cell.Count = nil, nil
		pending = append(pending, i)
	}

	outputs := newRecorder()
	defer outputs.store(nb)
	count := 0
	for _, i := range pending {
		cell := &nb.Cells[i]
		if ctx.Err() != nil {
			return report, fmt.Errorf("interrupted before %s: %w", nb.Describe(i), ctx.Err())
		}
		if i == injected {
			source, err := assignments(ctx, session, opts)
			if err != nil {
				return nil, err
			}
			cell.Source = source
		}
		report.ran = append(report.ran, i)
		if strings.TrimSpace(cell.Source) == "" {
			continue
		}
		count++
		cell.Count = new(count)
		err := execute(ctx, session, cell, outputs.begin(i), opts)
		if opts.AfterCell != nil {
			cell.Outputs = outputs.of(i)
			opts.AfterCell(i, *cell)
		}
		if err != nil {
			return report, fmt.Errorf("%s %w", nb.Describe(i), err)
		}
	}
	return report, nil
}

// execute runs one cell. Its error, a predicate of the cell, ends the run.
func execute(ctx context.Context, session Session, cell *notebook.Cell, out *cellRecorder, opts Options) error {
	limited := ctx
	if opts.Timeout > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, opts.Timeout)
		defer cancel()
	}
	result, err := session.Execute(limited, cell.Source, *cell.Count, out)
	if err == nil {
		if result != nil {
			out.add("", notebook.Output{Type: notebook.Result, Data: result, Count: cell.Count})
		}
		if limited.Err() == nil {
			return nil
		}
		// The cell caught its interruption, so its output may be incomplete.
		err = limited.Err()
	}
	failure, ok := errors.AsType[*repl.Error](err)
	if !ok {
		failure = &repl.Error{Name: "Error", Message: err.Error(), Traceback: []string{err.Error()}}
	}
	switch {
	case ctx.Err() != nil:
		err = fmt.Errorf("was interrupted: %w", ctx.Err())
	case limited.Err() != nil:
		err = fmt.Errorf("timed out after %v", opts.Timeout)
		message := "the cell " + err.Error()
		failure = &repl.Error{Name: "Timeout", Message: message, Traceback: []string{"Timeout: " + message}}
	case opts.AllowErrors || cell.HasTag(TagRaises):
		err = nil
	default:
		err = fmt.Errorf("failed:\n%s", strings.Join(failure.Traceback, "\n"))
	}
	out.add("", notebook.Output{Type: notebook.Error, Name: failure.Name, Text: failure.Message, Traceback: failure.Traceback})
	return err
}
