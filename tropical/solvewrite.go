package tropical

import (
	"bytes"
	"context"
	"io"
	"slices"
	"strconv"
	"sync"

	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/engine"
	"github.com/tropkernel/tropkernel/tropical/internal/parallel"
)

// WriteGenerators writes what [System.Generators] would yield, each generator
// as a JSON array on a line of its own, and returns their count. The text is
// made on every core, so this is much faster than a loop that prints. It writes
// whole lines in large pieces, and w needs no buffer.
func (s System) WriteGenerators(w io.Writer, opts ...Option) (_ Count, err error) {
	defer catch(&err)
	j := s.newJob(opts)
	defer j.close()
	j.write(func(lines []byte) {
		if _, err := w.Write(lines); err != nil {
			j.control.Fail(err)
		}
	})
	return Count{Generators: j.result.Rays, Regular: j.result.Regular}, nil
}

const (
	// entriesPerBlock keeps the text of a block within a core's cache.
	entriesPerBlock = 1 << 15
	// blocksPerWorker is how far the printing may run ahead of the writing.
	blocksPerWorker = 8
)

// WriteColumns writes each column as a JSON array, such as [0, "1/3", null],
// with separator between them. The text is made on every core, and is quickest
// for a matrix as [Solve] returned it. w gets one large piece at a time, though
// not always from the caller's goroutine.
func (a Matrix) WriteColumns(w io.Writer, separator string, opts ...Option) (err error) {
	defer catch(&err)
	cfg := configure(opts)
	cfg.poll()
	var control parallel.Control
	defer context.AfterFunc(cfg.ctx, func() { control.Fail(cfg.stopped()) })()

	block := max(entriesPerBlock/max(a.rows, 1), 1)
	workers := min(engine.Threads(cfg.threads), 1+a.cols/block)
	order := newSequencer(blocksPerWorker * workers)
	deliver := func(text []byte) {
		if control.Err() != nil {
			return
		}
		if _, err := w.Write(text); err != nil {
			control.Fail(err)
		}
	}
	return control.Do(workers, parallel.Forever, func(int) {
		// A worker leaves only when no piece is left to take, or by a panic; either way none may wait for it.
		defer order.close()
		appendColumns := a.columnPrinter(separator)
		for control.Err() == nil {
			turn, text, ok := order.take()
			if !ok || turn*block >= a.cols {
				return
			}
			text = appendColumns(text, turn*block, min((turn+1)*block, a.cols))
			if turn == 0 {
				text = text[len(separator):]
			}
			order.put(turn, text, deliver)
		}
	})
}

// A sequencer lets workers prepare pieces side by side, and delivers them in
// order. A worker whose piece must wait goes on to another: sleeping until its
// turn would cost as much as the piece.
type sequencer struct {
	mu          sync.Mutex
	room        sync.Cond
	pieces      [][]byte // by turn, in a ring
	ready       []bool
	taken, next int
	delivering  bool
	closed      bool
}

func newSequencer(window int) *sequencer {
	s := &sequencer{pieces: make([][]byte, window), ready: make([]bool, window)}
	s.room.L = &s.mu
	return s
}

// take returns the next turn and an empty buffer for its piece, unless the sequencer is closed.
func (s *sequencer) take() (turn int, buffer []byte, ok bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for s.taken-s.next == len(s.pieces) && !s.closed {
		s.room.Wait()
	}
	if s.closed {
		return 0, nil, false
	}
	s.taken++
	return s.taken - 1, s.pieces[(s.taken-1)%len(s.pieces)][:0], true
}

// put hands in a piece and, unless another worker is at it, delivers all that are due.
func (s *sequencer) put(turn int, piece []byte, deliver func([]byte)) {
	s.mu.Lock()
	s.pieces[turn%len(s.pieces)], s.ready[turn%len(s.pieces)] = piece, true
	for !s.delivering && s.ready[s.next%len(s.pieces)] {
		due := s.next % len(s.pieces)
		s.delivering = true
		s.mu.Unlock()
		deliver(s.pieces[due])
		s.mu.Lock()
		s.delivering, s.ready[due] = false, false
		s.next++
		s.room.Broadcast()
	}
	s.mu.Unlock()
}

// close ends the taking of turns. Pieces already taken are still delivered.
func (s *sequencer) close() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.closed = true
	s.room.Broadcast()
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
	}
	if quoted, ok := x.appendFraction(append(text, '"')); ok && bytes.IndexByte(quoted[len(text):], '/') >= 0 {
		return append(quoted, '"')
	}
	return append(text, must(x.MarshalJSON())...)
}
