package console

import (
	"bytes"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/tropkernel/tropkernel/display"
)

// What one cell can show at a time.
const (
	maxText         = 1 << 20  // bytes of text, as JSON
	maxDisplayBytes = 32 << 20 // bytes of displays
	maxBlocks       = 1000     // displays, and runs of text on one stream
	tailSize        = 2 << 10  // bytes shown of the end of text that was cut
)

type messageKind int

const (
	textMessage messageKind = iota
	displayMessage
	updateMessage
	clearMessage
)

type message struct {
	kind messageKind
	name string // of the stream, or the id of the display
	text []byte
	data display.Bundle
	wait bool
}

// A page is the output of one cell. What it finally shows depends only on what
// was written, never on when the batches were taken.
type page struct {
	unsent  []message
	updates map[string]int // id → its update's place in unsent
	usage
}

// usage is what a page has shown, or cut, since it was last cleared.
type usage struct {
	text, displayBytes, blocks int
	stream                     string // of the last block, if that is text
	midLine                    bool
	clearNext                  bool

	full                 bool
	cutText, cutDisplays int
	tail                 []byte
	tailStream           string
}

func (p *page) take() []message {
	batch := p.unsent
	p.unsent, p.updates = nil, nil
	return batch
}

// write takes text that does not end inside a character.
func (p *page) write(stream string, text []byte) {
	if len(text) == 0 {
		return
	}
	p.clearIfDue()
	if stream != p.stream {
		p.startBlock()
	}
	if !p.full {
		n, size := fit(text, maxText-p.text)
		p.text += size
		p.append(stream, text[:n])
		if text = text[n:]; len(text) == 0 {
			return
		}
		p.overflow(fmt.Sprintf("%d MB of text", maxText>>20))
	}
	p.cutText += len(text)
	p.tailStream = stream
	p.tail = append(p.tail, text[max(0, len(text)-tailSize):]...)
	if len(p.tail) > 4*tailSize {
		p.tail = p.tail[:copy(p.tail, p.tail[len(p.tail)-tailSize:])]
	}
}

func (p *page) append(stream string, text []byte) {
	if len(text) == 0 {
		return
	}
	p.stream, p.midLine = stream, text[len(text)-1] != '\n'
	if last := len(p.unsent) - 1; last >= 0 && p.unsent[last].kind == textMessage && p.unsent[last].name == stream {
		p.unsent[last].text = append(p.unsent[last].text, text...)
		return
	}
	p.unsent = append(p.unsent, message{kind: textMessage, name: stream, text: slices.Clone(text)})
}

func (p *page) display(id string, data display.Bundle) {
	p.clearIfDue()
	p.startBlock()
	for _, form := range data {
		p.displayBytes += len(form)
	}
	if p.displayBytes > maxDisplayBytes {
		p.overflow(fmt.Sprintf("%d MB of displays", maxDisplayBytes>>20))
	}
	if p.full {
		p.cutDisplays++
		return
	}
	p.stream, p.midLine = "", false
	delete(p.updates, id) // a later update must come after this display
	p.unsent = append(p.unsent, message{kind: displayMessage, name: id, data: data})
}

func (p *page) update(id string, data display.Bundle) {
	if at, ok := p.updates[id]; ok {
		p.unsent[at].data = data
		return
	}
	if len(p.updates) >= maxBlocks {
		return // more ids than a cell can have shown
	}
	if p.updates == nil {
		p.updates = map[string]int{}
	}
	p.updates[id] = len(p.unsent)
	p.unsent = append(p.unsent, message{kind: updateMessage, name: id, data: data})
}

func (p *page) clear(wait bool) {
	if wait {
		p.clearNext = true
		return
	}
	p.erase(false)
}

func (p *page) clearIfDue() {
	if p.clearNext {
		p.erase(true)
	}
}

// erase drops what would only be sent to be cleared. Updates stay, since they
// may be for the displays of other cells.
func (p *page) erase(wait bool) {
	for _, m := range p.take() {
		if m.kind == updateMessage {
			p.update(m.name, m.data)
		}
	}
	p.unsent = append(p.unsent, message{kind: clearMessage, wait: wait})
	p.usage = usage{}
}

func (p *page) startBlock() {
	if p.blocks++; p.blocks > maxBlocks {
		p.overflow(fmt.Sprintf("%d separate outputs", maxBlocks))
	}
}

func (p *page) overflow(limit string) {
	if !p.full {
		p.full = true
		p.notice("Output truncated: a cell shows at most " + limit + ". The cell runs on; write long output to a file.")
	}
}

func (p *page) notice(text string) { p.line("stderr", text) }

func (p *page) line(stream, text string) {
	if p.midLine {
		text = "\n" + text
	}
	p.append(stream, []byte(text+"\n"))
}

// finish says what was cut, shows its last lines, where a result is likely to
// be, and starts a new page.
func (p *page) finish() {
	if p.cutDisplays > 0 {
		p.notice(fmt.Sprintf("Displays not shown: %d.", p.cutDisplays))
	}
	if p.cutText > 0 {
		tail := p.tail[max(0, len(p.tail)-tailSize):]
		if len(tail) < p.cutText {
			tail = tail[bytes.IndexByte(tail[:len(tail)-1], '\n')+1:]
			for len(tail) > 0 && !utf8.RuneStart(tail[0]) {
				tail = tail[1:]
			}
		}
		p.notice(fmt.Sprintf("Bytes of text not shown: %d. The text ends:", p.cutText-len(tail)))
		p.append(p.tailStream, tail)
	}
	p.usage = usage{}
}
