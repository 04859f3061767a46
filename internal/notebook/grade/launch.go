package grade

import (
	"bufio"
	"bytes"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"time"

	"github.com/tropkernel/tropkernel/internal/base/gradebook"
)

// Bounds on what is kept of a worker's reports.
const (
	maxEventSize = 1 << 20
	maxProblems  = 100_000
	maxFailures  = 3
	maxStderr    = 4096
)

// An outcome is what a worker reported before it ended.
type outcome struct {
	status, detail string
	cellIDs        []string
	student        *string
	failures       []string                             // of the first cells that failed
	exercises      []string                             // in the order of their first checks
	marks          map[string]map[string]gradebook.Mark // the last, by exercise and problem
	problems       int
}

// launch runs one notebook in a new process and a new scratch folder. Its error
// is for a failure that is not the notebook's.
func launch(ctx context.Context, req request, opts Options) (*outcome, error) {
	scratch, err := os.MkdirTemp("", "tropkernel-grade-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(scratch) }() // a leftover in the temporary folder is no reason to lose the grades
	if opts.Data != "" {
		if err := os.CopyFS(scratch, os.DirFS(opts.Data)); err != nil {
			return nil, fmt.Errorf("cannot copy the data folder %s: %w", opts.Data, err)
		}
	}

	req.Secret, req.Memory = rand.Text(), opts.Memory
	limited, cancel := context.WithTimeout(ctx, opts.Timeout)
	defer cancel()
	cmd := exec.CommandContext(limited, opts.Worker[0], opts.Worker[1:]...)
	var stderr head
	events, eventsIn := io.Pipe()
	cmd.Dir, cmd.Stdout, cmd.Stderr = scratch, eventsIn, &stderr
	cmd.WaitDelay = time.Second // for a child of the notebook that keeps the pipes open
	stopChildren := ownGroup(cmd)
	// The worker exits when this pipe closes, so it cannot outlive the grader.
	stdin, err := cmd.StdinPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return nil, fmt.Errorf("cannot start a process for a notebook: %w", errors.Join(ctx.Err(), err))
	}
	go func() { _ = json.NewEncoder(stdin).Encode(req) }() // if the worker is gone, Wait tells
	go func() {
		err = cmd.Wait()
		stopChildren()
		_ = eventsIn.Close() // never fails
	}()
	result := readEvents(events, req.Secret)

	switch {
	case ctx.Err() != nil:
		return nil, fmt.Errorf("grading was interrupted: %w", ctx.Err())
	case result.status != "":
	case limited.Err() != nil:
		result.status, result.detail = statusTimeout, fmt.Sprintf("stopped at the time limit of %v", opts.Timeout)
	default:
		reason, _, _ := strings.Cut(strings.TrimSpace(string(stderr)), "\n")
		if reason == "" && err != nil {
			reason = err.Error()
		}
		result.status, result.detail = statusCrashed, strings.TrimSuffix("its process ended early: "+reason, ": ")
	}
	return result, nil
}

// readEvents reads to the end, and believes only lines that begin with the secret.
func readEvents(r io.Reader, secret string) *outcome {
	result := &outcome{marks: map[string]map[string]gradebook.Mark{}}
	lines := bufio.NewReaderSize(r, maxEventSize)
	for {
		line, err := lines.ReadSlice('\n')
		if err != nil && !errors.Is(err, bufio.ErrBufferFull) {
			return result
		}
		var e event
		if text, ok := bytes.CutPrefix(line, []byte(secret)); ok && json.Unmarshal(text, &e) == nil {
			result.apply(e)
		}
	}
}

func (o *outcome) apply(e event) {
	switch {
	case e.Status != "":
		o.status, o.detail = e.Status, e.Detail
	case e.CellIDs != nil:
		o.cellIDs = e.CellIDs
	case e.Student != nil:
		o.student = e.Student
	case e.Failure != "" && len(o.failures) < maxFailures:
		o.failures = append(o.failures, e.Failure)
	case e.Mark != nil:
		name := e.Mark.Exercise
		if _, known := o.marks[name][e.Mark.Problem]; !known {
			if o.problems++; o.problems > maxProblems {
				return
			}
		}
		if o.marks[name] == nil {
			o.marks[name], o.exercises = map[string]gradebook.Mark{}, append(o.exercises, name)
		}
		o.marks[name][e.Mark.Problem] = *e.Mark
	}
}

// A head keeps the start of what is written to it.
type head []byte

func (h *head) Write(p []byte) (int, error) {
	*h = append(*h, p[:min(len(p), maxStderr-len(*h))]...)
	return len(p), nil
}
