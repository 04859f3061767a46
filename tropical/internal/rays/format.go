// Package rays keeps extreme rays compactly, and sorts them into canonical order.
package rays

import (
	"math/bits"
	"slices"
)

// A Format packs a ray of integers into a record of a few words. A ray of m
// rows has at most m+1 entries other than 𝟘, and only those are kept: each as a
// field of its column and its value, from the last column to the first, scaled
// so that the first value is 0. Comparing records word by word is then the
// canonical order.
type Format struct {
	Cols  int
	Words int // in a record

	reach                int64
	valueBits, fieldBits uint
	perWord              int
}

// NewFormat returns the format for rays of a system whose values differ by at
// most reach, or nil if a field would not fit a word.
func NewFormat(rows, cols int, reach int64) *Format {
	f := &Format{Cols: cols, reach: reach, valueBits: uint(bits.Len64(2 * uint64(reach)))}
	if f.fieldBits = f.valueBits + uint(bits.Len(uint(cols))); f.fieldBits > 63 {
		return nil
	}
	f.perWord = 64 / int(f.fieldBits)
	f.Words = (min(cols, rows+1) + f.perWord - 1) / f.perWord
	return f
}

// An Entry of a ray is one that is not 𝟘.
type Entry struct {
	Col   int
	Value int64
}

// Unpack appends the entries of a record, from the last column to the first.
func (f *Format) Unpack(entries []Entry, record []uint64) []Entry {
	for _, word := range record {
		for range f.perWord {
			field := word >> ((64 - f.fieldBits) & 63)
			if field == 0 {
				return entries
			}
			entries = append(entries, f.entry(field))
			word <<= f.fieldBits & 63
		}
	}
	return entries
}

func (f *Format) entry(field uint64) Entry {
	return Entry{int(field>>(f.valueBits&63)) - 1, int64(field&(1<<(f.valueBits&63)-1)) - f.reach}
}

// At returns a record's value in a column, or false for 𝟘.
func (f *Format) At(record []uint64, col int) (int64, bool) {
	// Find the last word that starts at or after the column.
	low, high := 0, len(record)
	for high-low > 1 {
		if middle := (low + high) / 2; f.entry(record[middle]>>(64-f.fieldBits)).Col >= col {
			low = middle
		} else {
			high = middle
		}
	}
	word := record[low]
	for range f.perWord {
		if entry := f.entry(word >> (64 - f.fieldBits)); entry.Col <= col {
			return entry.Value, entry.Col == col
		}
		word <<= f.fieldBits
	}
	return 0, false
}

// A Packer is one worker's means of making records.
type Packer struct {
	Format
	fields []uint64
}

// NewPacker returns a Packer for the format.
func (f *Format) NewPacker() Packer {
	const padding = 16 // fills a cache line
	return Packer{*f, make([]uint64, f.Words*f.perWord, f.Words*f.perWord+padding)}
}

// Pack writes a ray, given as a [cone.Sink] gets it, to a record.
func (p *Packer) Pack(record []uint64, support []int32, values []int64) {
	fields, values := p.fields, values[:len(support)]
	valueBits, fieldBits := p.valueBits&63, p.fieldBits&63
	if p.Cols <= 64 {
		// A column's place is the number of later ones, which needs no sorting.
		var set uint64
		for _, j := range support {
			set |= 1 << (j & 63)
		}
		for k, j := range support {
			fields[bits.OnesCount64(set>>(j&63))-1] = uint64(j+1)<<valueBits + uint64(values[k]+p.reach)
		}
	} else {
		for k, j := range support {
			fields[k] = ^(uint64(j+1)<<valueBits + uint64(values[k]+p.reach))
		}
		slices.Sort(fields[:len(support)])
		for k := range support {
			fields[k] = ^fields[k]
		}
	}
	scale := uint64(p.entry(fields[0]).Value)
	clear(record)
	word, room := 0, uint(64)
	for _, field := range fields[:len(support)] {
		if room < fieldBits {
			word, room = word+1, 64
		}
		room -= fieldBits
		record[word] |= (field - scale) << (room & 63)
	}
}
