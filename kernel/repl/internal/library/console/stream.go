package console

import (
	"errors"
	"fmt"
	"io"
	"math"
	"sync"
	"unicode/utf8"
)

// A stream is standard output or standard error.
type stream struct {
	console *Console
	name    string
	partial []byte // the start of a character whose end is not written yet
}

func (s *stream) Write(text []byte) (int, error) {
	s.console.edit(func(p *page) { s.write(p, text) })
	return len(text), nil
}

func (s *stream) write(p *page, text []byte) {
	if len(s.partial) > 0 {
		text = append(s.partial, text...)
	}
	whole := len(text)
	for i := whole - 1; i >= 0 && i > whole-utf8.UTFMax; i-- {
		if utf8.RuneStart(text[i]) {
			if !utf8.FullRune(text[i:]) {
				whole = i
			}
			break
		}
	}
	p.write(s.name, text[:whole])
	s.partial = append([]byte(nil), text[whole:]...)
}

func (s *stream) finish(p *page) {
	p.write(s.name, s.partial)
	s.partial = nil
}

// validText replaces each byte that is not UTF-8 with U+FFFD.
func validText(text []byte) string {
	if utf8.Valid(text) {
		return string(text)
	}
	return string([]rune(string(text)))
}

// fit returns the length of the most whole characters at the start of text that
// take at most room bytes as JSON, which is what the server counts, and that size.
func fit(text []byte, room int) (n, size int) {
	for n < len(text) {
		r, width := utf8.DecodeRune(text[n:])
		cost := width
		switch {
		case r == '\n' || r == '\t' || r == '\r' || r == '"' || r == '\\':
			cost = len(`\n`)
		case r < ' ' || r == '<' || r == '>' || r == '&' || r == utf8.RuneError:
			cost = len(`\u0000`)
		}
		if cost > room-size {
			break
		}
		n, size = n+width, size+cost
	}
	return n, size
}

func wireSize(text []byte) int {
	_, size := fit(text, math.MaxInt)
	return size
}

// endOfInput is the line that front ends send for Ctrl-D.
const endOfInput = "\x04"

var errNoCell = errors.New("no cell is running")

// An input is standard input.
type input struct {
	console *Console

	mu   sync.Mutex
	line []byte
	cell *attachment // the one that line was typed for
}

func (in *input) Read(buf []byte) (int, error) {
	if len(buf) == 0 {
		return 0, nil
	}
	in.mu.Lock()
	defer in.mu.Unlock()
	c := in.console
	c.mu.Lock()
	stale := in.cell != c.cell
	c.mu.Unlock()
	if stale || len(in.line) == 0 {
		if err := in.ask(); err != nil {
			return 0, err
		}
	}
	n := copy(buf, in.line)
	in.line = in.line[n:]
	return n, nil
}

func (in *input) ask() error {
	c := in.console
	c.talking.Lock()
	defer c.talking.Unlock()
	in.line, in.cell = nil, c.flush()
	if in.cell == nil {
		return fmt.Errorf("cannot read input: %w", errNoCell)
	}
	if err := in.cell.ctx.Err(); err != nil {
		return err
	}
	line, err := in.cell.frontend.Input(in.cell.ctx, "")
	switch {
	case err == nil && line != endOfInput:
		in.line = []byte(line + "\n")
		return nil
	case err == nil || errors.Is(err, io.EOF):
		return io.EOF
	case in.cell.ctx.Err() == nil && !in.cell.noticed:
		// Few programs check what Scan returns, and they would go on with zeros.
		in.cell.noticed = true
		c.edit(func(p *page) { p.notice("Cannot read input: " + err.Error()) })
	}
	return fmt.Errorf("cannot read input: %w", err)
}
