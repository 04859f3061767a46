package rays

import (
	"math/bits"
	"slices"
	"strings"
)

// A Printer is one worker's means of writing records as JSON arrays.
type Printer struct {
	format Format
	value  func(text []byte, value int64) []byte
	// Rays share few values, so their text is kept, in a slot given by the value's low bits.
	cache   []slot
	nulls   string
	entries []Entry
	_       [64]byte // keeps the printers on different cache lines
}

type slot struct {
	value int64
	text  [slotText]byte // with the comma after it
	size  uint8          // 0 for none
}

const (
	slotText = 23
	null     = "null, "
	stride   = 64 // bytes of a run of nulls that are copied without looking
)

// NewPrinter returns a printer that writes each value other than 𝟘 with the given function.
func (f *Format) NewPrinter(value func(text []byte, value int64) []byte) *Printer {
	return &Printer{
		format: *f, value: value, cache: make([]slot, 1<<min(bits.Len64(2*uint64(f.reach)), 13)),
		nulls: strings.Repeat(null, f.Cols+stride), entries: make([]Entry, 0, f.Words*f.perWord+8),
	}
}

// Append appends a record.
func (p *Printer) Append(text []byte, record []uint64) []byte {
	return p.AppendHead(text, record, p.format.Cols)
}

// AppendHead appends a record's entries before the column end, which is at least 1.
func (p *Printer) AppendHead(text []byte, record []uint64, end int) []byte {
	entries := p.format.Unpack(p.entries, record)
	room := end*len(null) + len(entries)*slotText + stride + 1
	text = slices.Grow(text, room)
	at, col := len(text)+1, 0
	text = text[:cap(text)]
	text[at-1] = '['
	for k := len(entries) - 1; k >= 0 && entries[k].Col < end; k-- {
		entry := entries[k]
		at = p.putNulls(text, at, entry.Col-col)
		col = entry.Col + 1
		s := &p.cache[int(entry.Value)&(len(p.cache)-1)]
		if s.value == entry.Value && s.size != 0 {
			*(*[slotText]byte)(text[at:]) = s.text
			at += int(s.size)
			continue
		}
		text = append(p.value(text[:at], entry.Value), ", "...)
		if size := len(text) - at; size <= slotText {
			s.value, s.size = entry.Value, uint8(copy(s.text[:], text[at:]))
		}
		at = len(text)
		text = slices.Grow(text, room)
		text = text[:cap(text)]
	}
	at = p.putNulls(text, at, end-col)
	text[at-2] = ']'
	return text[:at-1]
}

var someNulls = [stride]byte([]byte(strings.Repeat(null, stride)))

func (p *Printer) putNulls(text []byte, at, count int) int {
	size := count * len(null)
	*(*[stride]byte)(text[at:]) = someNulls
	if size > stride {
		copy(text[at:], p.nulls[:size])
	}
	return at + size
}
