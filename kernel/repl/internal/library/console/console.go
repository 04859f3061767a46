// Package console is a session's standard input, output and error, and its way
// to the display. A [Console] is attached to a front end for the length of each
// cell. It keeps text and displays in order, sends them in batches, and caps
// what one cell can show, so that neither the browser nor jupyter_server's rate
// limits (1000 messages and 1 MB of text a second, over 3 seconds) give way.
//
// Nothing here touches the process's own standard files, so any number of
// consoles can live side by side.
package console

import (
	"context"
	"errors"
	"io"
	"log"
	"strings"
	"sync"
	"time"

	"github.com/tropkernel/tropkernel/display"
)

// A Frontend shows one cell's output and supplies its input. A Console calls it
// from one goroutine at a time.
type Frontend interface {
	Stream(name, text string)
	Display(id string, data display.Bundle)
	Update(id string, data display.Bundle)
	Clear(wait bool)
	Input(ctx context.Context, prompt string) (string, error)
}

// The pause after a batch is the longest of these three.
const (
	minPause        = 50 * time.Millisecond
	pausePerMessage = 4 * time.Millisecond
	pausePerByte    = 2 * time.Microsecond
)

// A Console is safe for use by many goroutines. Writing to it never waits for
// the front end.
type Console struct {
	stdout, stderr stream
	stdin          input
	logger         *log.Logger
	files          files

	// talking is held around every call of the front end, and taken before mu.
	talking sync.Mutex

	mu        sync.Mutex
	cell      *attachment // nil between cells
	page      *page
	timer     *time.Timer // not nil while a batch is due
	nextBatch time.Time
}

type attachment struct {
	frontend Frontend
	ctx      context.Context
	noticed  bool // the user has been told that input is not available
}

// New returns a console that is not attached.
func New() *Console {
	c := &Console{page: new(page)}
	c.stdout = stream{console: c, name: "stdout"}
	c.stderr = stream{console: c, name: "stderr"}
	c.stdin.console = c
	c.logger = log.New(&c.stderr, "", log.LstdFlags)
	return c
}

// Stdout returns the session's standard output.
func (c *Console) Stdout() io.Writer { return &c.stdout }

// Stderr returns the session's standard error.
func (c *Console) Stderr() io.Writer { return &c.stderr }

// Note gives the user a piece of advice, in one line. Notes improve from release
// to release, so checking a notebook against its saved outputs ignores them.
func (c *Console) Note(text string) {
	line := "note: " + strings.ReplaceAll(text, "\n", " ") + "\n"
	c.edit(func(p *page) {
		if p.midLine && p.stream == c.stderr.name {
			line = "\n" + line
		}
		p.write(c.stderr.name, []byte(line))
	})
}

// Stdin returns the session's standard input, which asks the front end for a
// line whenever it has none left.
func (c *Console) Stdin() io.Reader { return &c.stdin }

// Logger returns the session's counterpart of [log.Default].
func (c *Console) Logger() *log.Logger { return c.logger }

// Attach sends output to frontend, starting with any that was written since the
// last cell. Cancelling ctx ends a wait for input. The function returned sends
// all that is left, after which frontend is never called again.
func (c *Console) Attach(ctx context.Context, frontend Frontend) (detach func()) {
	ctx, cancel := context.WithCancel(ctx)
	c.edit(func(p *page) {
		p.finish()
		c.cell = &attachment{frontend: frontend, ctx: ctx}
		c.nextBatch = time.Time{}
	})
	return func() {
		cancel()
		c.talking.Lock()
		defer c.talking.Unlock()
		var rest []message
		c.edit(func(p *page) { rest, c.cell = c.lastBatch(p), nil })
		send(frontend, rest)
	}
}

// Mute discards all output until the function returned is called. It is for use
// between cells, and keeps what was already waiting for the next one.
func (c *Console) Mute() (restore func()) {
	var kept *page
	c.edit(func(p *page) { kept, c.page = p, new(page) })
	return func() { c.edit(func(*page) { c.page = kept }) }
}

// Remark writes a line of the kernel's own to standard output. It starts on a
// new line, and is shown even after the cap is reached.
func (c *Console) Remark(text string) {
	c.edit(func(p *page) { p.line(c.stdout.name, text) })
}

// Display shows data. A non-empty id lets Update replace it.
func (c *Console) Display(id string, data display.Bundle) {
	c.edit(func(p *page) { p.display(id, data) })
}

// Update replaces the displays that have the id. Of several updates in quick
// succession only the last is sent.
func (c *Console) Update(id string, data display.Bundle) {
	c.edit(func(p *page) { p.update(id, data) })
}

// Clear removes the cell's output, at once or when new output arrives. What is
// removed no longer counts towards the cap.
func (c *Console) Clear(wait bool) {
	c.edit(func(p *page) { p.clear(wait) })
}

// Close releases the files that [Console.Bind] made.
func (c *Console) Close() error {
	c.mu.Lock()
	pipes := c.files.pipes
	c.files.pipes = nil
	c.mu.Unlock()
	if pipes == nil {
		return nil
	}
	return errors.Join(closeIfOpen(c.files.stdin), closePipes(pipes))
}

// Reset undoes what cells have assigned to the standard files and set in package log.
func (c *Console) Reset() {
	c.logger.SetOutput(&c.stderr)
	c.logger.SetPrefix("")
	c.logger.SetFlags(log.LstdFlags)
	c.mu.Lock()
	defer c.mu.Unlock()
	c.files.resetVariables()
}

// edit changes the page, after what was written to the standard files before,
// and sees to it that the change is sent.
func (c *Console) edit(change func(*page)) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, p := range c.files.pipes {
		p.drain(c.page)
	}
	change(c.page)
	if c.cell != nil && c.timer == nil && len(c.page.unsent) > 0 {
		c.timer = time.AfterFunc(max(minPause, time.Until(c.nextBatch)), c.Flush)
	}
}

// Flush sends the waiting output now, if a front end is attached.
func (c *Console) Flush() {
	c.talking.Lock()
	defer c.talking.Unlock()
	c.flush()
}

// flush needs c.talking. It returns the attachment, if any.
func (c *Console) flush() *attachment {
	var cell *attachment
	var batch []message
	c.edit(func(*page) {
		if cell = c.cell; cell != nil {
			batch = c.takeBatch()
		}
	})
	if cell != nil {
		send(cell.frontend, batch)
	}
	return cell
}

// lastBatch ends the page, and takes all that is left of it. It needs c.mu.
func (c *Console) lastBatch(p *page) []message {
	c.stdout.finish(p)
	c.stderr.finish(p)
	p.finish()
	return c.takeBatch()
}

// takeBatch needs c.mu.
func (c *Console) takeBatch() []message {
	if c.timer != nil {
		c.timer.Stop()
		c.timer = nil
	}
	batch := c.page.take()
	bytes := 0
	for _, m := range batch {
		bytes += wireSize(m.text)
	}
	c.nextBatch = time.Now().Add(max(time.Duration(len(batch))*pausePerMessage, time.Duration(bytes)*pausePerByte))
	return batch
}

func send(frontend Frontend, batch []message) {
	for _, m := range batch {
		switch m.kind {
		case textMessage:
			frontend.Stream(m.name, validText(m.text))
		case displayMessage:
			frontend.Display(m.name, m.data)
		case updateMessage:
			frontend.Update(m.name, m.data)
		case clearMessage:
			frontend.Clear(m.wait)
		}
	}
}
