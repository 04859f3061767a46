package rays

import (
	"slices"
	"strings"
)

// A Printer is one worker's means of writing records as JSON arrays.
type Printer struct {
	format Format
	value  func(text []byte, value int64) []byte
	// Rays share few values, so their text is kept, in a slot given by the value's low bits.
	cache []slot
	nulls string
	room  int      // enough for a record whose values all fit their slots
	_     [64]byte // keeps the printers on different cache lines
}

type slot struct {
	key  uint64         // the value as a field holds it, plus 1
	text [slotText]byte // with the comma after it
	size uint64
}

const (
	slotText = 16
	null     = "null, "
	stride   = 64 // bytes of a run of nulls that are copied without looking
)

var someNulls = [stride]byte([]byte(strings.Repeat(null, stride)))

// NewPrinter returns a printer that writes each value other than 𝟘 with the given function.
func (f *Format) NewPrinter(value func(text []byte, value int64) []byte) *Printer {
	return &Printer{
		format: *f, value: value, cache: make([]slot, 1<<min(f.valueBits, 13)),
		nulls: strings.Repeat(null, f.Cols), room: f.Cols*len(null) + f.Words*f.perWord*slotText + stride + 1,
	}
}

// Append appends a record's entries before the column end, which is at least 1.
func (p *Printer) Append(text []byte, record []uint64, end int) []byte {
	at := len(text) + 1
	text = slices.Grow(text, p.room)
	text = text[:cap(text)]
	text[at-1] = '['
	fieldBits, valueBits, cache := p.format.fieldBits&63, p.format.valueBits&63, p.cache
	slack := uint(64-p.format.perWord*int(fieldBits)) & 63
	next := 0 // the first column that has not been written
	for w := len(record) - 1; w >= 0; w-- {
		for word := record[w] >> slack; word != 0; word >>= fieldBits {
			field := word & (1<<fieldBits - 1)
			col := int(field>>valueBits) - 1
			if uint(col) >= uint(end) {
				continue
			}
			at = p.putNulls(text, at, col-next)
			next = col + 1
			key := field&(1<<valueBits-1) + 1
			if s := &cache[int(key)&(len(cache)-1)]; s.key == key {
				*(*[slotText]byte)(text[at:]) = s.text
				at += int(s.size)
			} else {
				text, at = p.putValue(text[:at], s, key)
			}
		}
	}
	at = p.putNulls(text, at, end-next)
	text[at-2] = ']'
	return text[:at-1]
}

// putValue appends a value that is not in its slot. It returns the text with room to go on, and its length.
func (p *Printer) putValue(text []byte, s *slot, key uint64) ([]byte, int) {
	start := len(text)
	text = append(p.value(text, int64(key-1)-p.format.reach), ", "...)
	if len(text)-start <= slotText {
		s.key, s.size = key, uint64(copy(s.text[:], text[start:]))
	}
	roomy := slices.Grow(text, p.room)
	return roomy[:cap(roomy)], len(text)
}

func (p *Printer) putNulls(text []byte, at, count int) int {
	size := count * len(null)
	*(*[stride]byte)(text[at:]) = someNulls
	if size > stride {
		copy(text[at:], p.nulls[:size])
	}
	return at + size
}
