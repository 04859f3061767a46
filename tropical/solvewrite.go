package tropical

import (
	"context"
	"io"
	"slices"
	"strconv"
	"sync"

	"github.com/tropkernel/tropkernel/tropical/internal/engine"
	"github.com/tropkernel/tropkernel/tropical/internal/run"
)

// WriteGenerators writes what [System.Generators] would yield, each generator
// as a JSON array on a line of its own, and returns their count. The text is
// made on every core, so this is much faster than a loop that prints. It writes
// whole lines in large pieces, and w needs no buffer.
func (s System) WriteGenerators(w io.Writer, opts ...Option) (_ Count, err error) {
	defer catch(&err)
	j := s.newJob(opts)
	defer j.close()
	j.prepare().write(func(lines []byte) {
		if _, err := w.Write(lines); err != nil {
			j.control.Fail(err)
		}
	})
	return Count{Generators: j.result.Rays, Regular: j.result.Regular}, nil
}

// entriesPerBlock keeps the text of a block within a core's cache.
const entriesPerBlock = 1 << 15

// WriteColumns writes each column as a JSON array, such as [0, "1/3", null],
// with separator between them. The text is made on every core, and is quickest
// for a matrix as [Solve] returned it. w gets one large piece at a time, though
// not always from the caller's goroutine.
func (a Matrix) WriteColumns(w io.Writer, separator string, opts ...Option) (err error) {
	defer catch(&err)
	cfg := configure(opts)
	cfg.poll()
	var control run.Control
	defer context.AfterFunc(cfg.ctx, func() { control.Fail(cfg.stopped()) })()

	block := max(entriesPerBlock/max(a.rows, 1), 1)
	turns := turns{}
	turns.changed.L = &turns.mu
	return control.Do(min(engine.Threads(cfg.threads), 1+a.cols/block), run.Forever, func(int) {
		appendColumns := a.columnPrinter(separator)
		var text []byte
		for control.Err() == nil {
			turn := turns.take()
			if turn*block >= a.cols {
				return
			}
			turns.do(turn, func() {
				text = appendColumns(text[:0], turn*block, min((turn+1)*block, a.cols))
				if turn == 0 {
					text = text[len(separator):]
				}
			}, func() {
				if control.Err() != nil {
					return
				}
				if _, err := w.Write(text); err != nil {
					control.Fail(err)
				}
			})
		}
	})
}

// turns lets workers prepare pieces side by side and deliver them in order.
type turns struct {
	mu          sync.Mutex
	changed     sync.Cond
	taken, next int
	broken      bool
}

func (t *turns) take() int {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.taken++
	return t.taken - 1
}

// do passes the turn on even after a panic, but then nothing more is delivered.
func (t *turns) do(turn int, prepare, deliver func()) {
	finished := false
	defer func() {
		t.mu.Lock()
		defer t.mu.Unlock()
		t.next++
		t.broken = t.broken || !finished
		t.changed.Broadcast()
	}()
	prepare()
	t.mu.Lock()
	for t.next != turn && !t.broken {
		t.changed.Wait()
	}
	broken := t.broken
	t.mu.Unlock()
	if !broken {
		deliver()
	}
	finished = true
}

// columnPrinter returns one worker's function that appends the columns from
// first up to end, with the separator before each.
func (a Matrix) columnPrinter(separator string) func(text []byte, first, end int) []byte {
	all, skip := a.store, 0
	if view, ok := all.(laterColumns); ok {
		all, skip = view.all, view.skip
	}
	found, ok := all.(*records)
	if !ok {
		return func(text []byte, first, end int) []byte {
			for j := first; j < end; j++ {
				text = a.appendColumn(append(text, separator...), j)
			}
			return text
		}
	}
	printer := found.rays.NewPrinter(found.unit.appendJSON)
	var words []uint64
	return func(text []byte, first, end int) []byte {
		words = found.rays.Gather(words[:0], skip+first, skip+end)
		for record := range slices.Chunk(words, found.rays.Words) {
			text = printer.Append(append(text, separator...), record, a.rows)
		}
		return text
	}
}

func (a Matrix) appendColumn(text []byte, j int) []byte {
	text = append(text, '[')
	for i := range a.rows {
		if i > 0 {
			text = append(text, ", "...)
		}
		text = appendJSON(text, a.at(i, j))
	}
	return append(text, ']')
}

// appendJSON is [Scalar.MarshalJSON], without its allocations where they can be spared.
func appendJSON(text []byte, x Scalar) []byte {
	switch {
	case x.IsZero():
		return append(text, "null"...)
	case x.den == 1:
		return strconv.AppendInt(text, x.num, 10)
	case x.den > 1:
		text = strconv.AppendInt(append(text, '"'), x.num, 10)
		return append(strconv.AppendInt(append(text, '/'), x.den, 10), '"')
	}
	return append(text, must(x.MarshalJSON())...)
}
