package runner

import (
	"context"
	"errors"
	"strings"
	"sync"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/internal/base/version"
	"github.com/tropkernel/tropkernel/internal/notebook"
)

// progressID begins the id of the solver's progress display. Whether that
// appears depends on the machine's speed, so it is never recorded.
const progressID = "tropkernel-progress"

// A recorder collects the outputs of a whole run, since a cell can update a
// display of an earlier one.
type recorder struct {
	mu       sync.Mutex // a cell's goroutines can outlive it
	cells    map[int][]*notebook.Output
	displays map[string][]*notebook.Output
}

func newRecorder() *recorder {
	return &recorder{cells: map[int][]*notebook.Output{}, displays: map[string][]*notebook.Output{}}
}

func (r *recorder) begin(cell int) *cellRecorder { return &cellRecorder{recorder: r, cell: cell} }

func (r *recorder) of(cell int) []notebook.Output {
	r.mu.Lock()
	defer r.mu.Unlock()
	var outputs []notebook.Output
	for _, output := range r.cells[cell] {
		output.Metadata = version.Stamp(output.Data)
		outputs = append(outputs, *output)
	}
	return notebook.Coalesce(outputs)
}

func (r *recorder) store(nb *notebook.Notebook) {
	for i := range nb.Cells {
		if cell := &nb.Cells[i]; cell.Count != nil && !cell.HasTag(tagSkip) {
			cell.Outputs = r.of(i)
		}
	}
}

// A cellRecorder is the front end of one cell.
type cellRecorder struct {
	*recorder
	cell         int
	clearPending bool
}

func (c *cellRecorder) add(id string, output notebook.Output) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.clearPending {
		c.cells[c.cell], c.clearPending = nil, false
	}
	c.cells[c.cell] = append(c.cells[c.cell], &output)
	if id != "" {
		c.displays[id] = append(c.displays[id], &output)
	}
}

func (c *cellRecorder) Stream(name, text string) {
	c.add("", notebook.Output{Type: notebook.Stream, Name: name, Text: text})
}

func (c *cellRecorder) Display(id string, data display.Bundle) {
	if strings.HasPrefix(id, progressID) {
		return
	}
	c.Update(id, data)
	c.add(id, notebook.Output{Type: notebook.Display, Data: data})
}

func (c *cellRecorder) Update(id string, data display.Bundle) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, output := range c.displays[id] {
		output.Data = data
	}
}

func (c *cellRecorder) Clear(wait bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.clearPending = wait
	if !wait {
		c.cells[c.cell] = nil
	}
}

func (c *cellRecorder) Input(context.Context, string) (string, error) {
	return "", errors.New("a notebook that runs without Jupyter cannot ask for input")
}
