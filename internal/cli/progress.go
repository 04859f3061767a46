package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"
	"unicode/utf8"

	"golang.org/x/term"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/tropical"
)

// A progressBar keeps one line of a terminal up to date, and leaves nothing behind.
// It uses only carriage returns, which every console understands.
type progressBar struct {
	mu     sync.Mutex
	to     io.Writer
	shown  int // the width of what is on the line
	closed bool
}

func newProgressBar(terminal io.Writer) *progressBar { return &progressBar{to: terminal} }

func (b *progressBar) show(p tropical.Progress) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if p.Done || b.closed {
		b.draw("")
	} else {
		b.draw(progressLine(p, b.width()))
	}
}

// close clears the line for good: after an interrupt a late report may still come.
func (b *progressBar) close() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.closed = true
	b.draw("")
}

func (b *progressBar) draw(line string) {
	width := utf8.RuneCountInString(line)
	switch {
	case width > 0:
		fmt.Fprint(b.to, "\r", line, strings.Repeat(" ", max(0, b.shown-width)))
	case b.shown > 0:
		fmt.Fprint(b.to, "\r", strings.Repeat(" ", b.shown), "\r")
	}
	b.shown = width
}

func (b *progressBar) width() int {
	if file, ok := b.to.(*os.File); ok {
		if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
			return width
		}
	}
	return 80
}

// progressLine stays narrower than the terminal, since a line that wraps cannot be redrawn.
func progressLine(p tropical.Progress, width int) string {
	percent := min(document.Bar{Fraction: p.Fraction}.Percent(), 99)
	text := fmt.Sprintf("%2d%%  %s generators so far  %v", percent, wording.Thousands(p.Generators), p.Elapsed.Round(time.Second))
	if p.Generators == 0 { // explain and solve --one count none
		text = fmt.Sprintf("%2d%%  %v", percent, p.Elapsed.Round(time.Second))
	}
	cells := min(30, width-len(text)-4)
	if cells < 5 {
		return text[:min(len(text), width-1)]
	}
	filled := cells * percent / 100
	return "[" + strings.Repeat("#", filled) + strings.Repeat("-", cells-filled) + "] " + text
}
