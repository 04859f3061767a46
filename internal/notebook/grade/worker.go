package grade

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"time"

	"github.com/tropkernel/tropkernel/internal/base/gradebook"
	"github.com/tropkernel/tropkernel/internal/notebook"
	"github.com/tropkernel/tropkernel/internal/notebook/runner"
	"github.com/tropkernel/tropkernel/kernel/repl"
)

// studentVariable is the variable from which a notebook makes a student's own problems.
const studentVariable = "student"

// A request is what the grader sends to a worker.
type request struct {
	Path       []byte // of a submission; as a JSON string it would have to be UTF-8
	Content    []byte // of an assignment
	Assignment bool
	Student    *string // to put in an assignment
	Memory     int64
	Secret     string // marks the worker's own lines, since a cell can write to the same pipe
}

// An event is one report of a worker. Only one of its parts is set.
type event struct {
	CellIDs []string        `json:",omitempty"`
	Mark    *gradebook.Mark `json:",omitempty"`
	Student *string         `json:",omitempty"`
	Failure string          `json:",omitempty"`
	Status  string          `json:",omitempty"` // with Detail, the last event
	Detail  string          `json:",omitempty"`
}

// Work is the body of a worker process: it reads a request from stdin, runs the
// notebook and reports on stdout. The process must exit when it returns, since
// the notebook may still be running.
func Work(stdin io.Reader, stdout io.Writer) error {
	var req request
	if err := json.NewDecoder(stdin).Decode(&req); err != nil {
		return fmt.Errorf("this command is only for grade to start: %w", err)
	}
	var mu sync.Mutex
	send := func(e event) {
		text, _ := json.Marshal(e) // an event is plain data
		mu.Lock()
		defer mu.Unlock()
		fmt.Fprintf(stdout, "\n%s%s\n", req.Secret, text)
	}
	gradebook.Listen(func(mark gradebook.Mark) { send(event{Mark: &mark}) })

	end := make(chan event, 3)
	go func() { end <- runNotebook(req, send) }()
	go func() {
		awaitMemory(req.Memory)
		end <- event{Status: statusMemory, Detail: fmt.Sprintf("stopped at the memory limit of %d MiB", req.Memory>>20)}
	}()
	go func() {
		_, _ = io.Copy(io.Discard, stdin) // any end of the pipe means the same
		end <- event{Status: statusCrashed, Detail: "its standard input was closed"}
	}()
	send(<-end)
	return nil
}

// awaitMemory returns once the process holds more than limit bytes. Unlike a
// limit of the operating system, this works on every platform and lets the
// worker say why it stops.
func awaitMemory(limit int64) {
	// A little below the limit, garbage is collected and the session fails a cell
	// that allocates more, which spares the later ones.
	debug.SetMemoryLimit(limit / 8 * 7)
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	for range time.Tick(10 * time.Millisecond) {
		metrics.Read(samples)
		if samples[0].Value.Uint64()-samples[1].Value.Uint64() > uint64(limit) {
			return
		}
	}
}

func runNotebook(req request, send func(event)) event {
	nb, err := req.notebook()
	if err != nil {
		return event{Status: statusCorrupt, Detail: err.Error()}
	}
	var ids []string
	for _, cell := range nb.Cells {
		ids = append(ids, cell.ID)
	}
	send(event{CellIDs: ids})

	session, err := repl.New()
	if err != nil {
		return event{Status: statusCrashed, Detail: err.Error()}
	}
	ctx := context.Background()
	var student *string
	opts := runner.Options{AllowErrors: !req.Assignment, AfterCell: func(i int, cell notebook.Cell) {
		for _, output := range cell.Outputs {
			if output.Type == notebook.Error && !req.Assignment && !cell.HasTag(runner.TagRaises) {
				send(event{Failure: fmt.Sprintf("%s failed: %.120s", nb.Describe(i), output.Text)})
			}
		}
		if name, ok := runner.Text(ctx, session, studentVariable); ok && (student == nil || name != *student) {
			student = &name
			send(event{Student: student})
		}
	}}
	if req.Student != nil {
		opts.Parameters = []runner.Parameter{{Name: studentVariable, Value: *req.Student}}
	}
	switch _, err = runner.Run(ctx, session, nb, opts); {
	case err != nil:
		return event{Status: statusCorrupt, Detail: err.Error()}
	case req.Assignment && student != nil && nb.Tagged(runner.TagParameters) < 0,
		req.Student != nil && (student == nil || *student != *req.Student):
		return event{Status: statusCorrupt, Detail: `its variable "student" must be set in the cell tagged "parameters", and nowhere else`}
	}
	return event{Status: statusOK}
}

func (r request) notebook() (*notebook.Notebook, error) {
	if r.Assignment {
		return notebook.Parse(r.Content)
	}
	nb, err := notebook.ReadFile(string(r.Path))
	return nb, errors.Unwrap(err) // the row already names the file
}
