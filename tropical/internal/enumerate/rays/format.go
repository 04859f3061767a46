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

// split returns the column and the value of a field. An empty one has column −1.
func (f *Format) split(field uint64) (col int, value int64) {
	return int(field>>(f.valueBits&63)) - 1, int64(field&(1<<(f.valueBits&63)-1)) - f.reach
}

// At returns a record's value in a column, or false for 𝟘.
func (f *Format) At(record []uint64, col int) (int64, bool) {
	// Fields fall along a record, so the one to find is the last that is at least this. The
	// comparisons are unpredictable, and are written so that they compile to no branches.
	least, top := uint64(col+1)<<(f.valueBits&63), (64-f.fieldBits)&63
	for len(record) > 1 {
		half, skip := len(record)/2, 0
		if record[half]>>top >= least {
			skip = half
		}
		record = record[skip:][:len(record)-half]
	}
	word, found := record[0], uint64(0)
	for range f.perWord {
		if field := word >> top; field >= least {
			found = field
		}
		word <<= f.fieldBits & 63
	}
	j, value := f.split(found)
	return value, j == col
}

// A Packer is one worker's means of making records.
type Packer struct {
	Format
	places []place  // of each field
	fields []uint64 // scratch
}

type place struct{ word, shift uint32 }

// NewPacker returns a Packer for the format.
func (f *Format) NewPacker() Packer {
	const padding = 16 // fills a cache line
	p := Packer{*f, make([]place, f.Words*f.perWord), make([]uint64, f.Words*f.perWord+padding)}
	for k := range p.places {
		p.places[k] = place{uint32(k / f.perWord), uint32(64 - uint(k%f.perWord+1)*f.fieldBits)}
	}
	return p
}

// Pack writes a ray, given as a [cone.Sink] gets it, to a record of zeros.
func (p *Packer) Pack(record []uint64, support []int32, values []int64) {
	places, values, valueBits := p.places, values[:len(support)], p.valueBits&63
	var set, last uint64
	for k, j := range support {
		set |= 1 << (j & 63)
		last = max(last, uint64(j)<<32|uint64(k))
	}
	base := 1<<valueBits + p.reach - values[uint32(last)]
	if p.Cols <= 64 {
		// A column's place is the number of later ones, which needs no sorting.
		for k, j := range support {
			at := places[bits.OnesCount64(set>>(j&63))-1]
			record[at.word] |= uint64(int64(j)<<valueBits+values[k]+base) << (at.shift & 63)
		}
		return
	}
	fields := p.fields[:len(support)]
	for k, j := range support {
		fields[k] = uint64(int64(j)<<valueBits + values[k] + base)
	}
	slices.Sort(fields)
	for k, field := range fields {
		at := places[len(fields)-1-k]
		record[at.word] |= field << (at.shift & 63)
	}
}
