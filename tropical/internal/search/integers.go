package search

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/tropkernel/tropkernel/tropical/internal/cone"
	"github.com/tropkernel/tropkernel/tropical/internal/lanes"
	"github.com/tropkernel/tropkernel/tropical/internal/run"
)

// Reach returns a bound on |x_j − x_k| in any extreme ray, and a bound on the
// entries of M. A longest path is simple, so it passes through fewer than n
// rows, each once, and a row adds no more than the spread of its entries. Both
// bounds saturate at 2⁶².
func Reach(s *cone.System[int64]) (ray, entry int64) {
	spreads := make([]int64, s.Rows)
	for j := range s.Cols {
		for p := range spreads {
			if s.Has(p, j) {
				spreads[p] = max(spreads[p], -s.At(p, j))
			}
		}
	}
	slices.Sort(spreads)
	slices.Reverse(spreads)
	const most = 1 << 62
	for _, spread := range spreads[:min(s.Rows, s.Cols-1)] {
		ray += min(spread, most-ray)
	}
	if s.Rows == 0 {
		return 0, 0
	}
	return ray, ray + min(spreads[0], most-ray)
}

// OnIntegers prepares s for the narrowest integers that cannot overflow, or
// returns nil if 64 bits are too few. It must be called by a worker.
func OnIntegers(c *run.Control, s *cone.System[int64]) *Problem[int64] {
	p := newProblem(c, s)
	switch {
	case fits[int16](p):
		return onLanes(c, p, lanes.Best[int16](s.Rows))
	case fits[int32](p):
		return onLanes(c, p, lanes.Best[int32](s.Rows))
	case fits[int64](p):
		return onLanes(c, p, lanes.Best[int64](s.Rows))
	}
	return nil
}

// tagBits is enough for the side, and for each rank as well as strictness.
func (p *Problem[E]) tagBits() int {
	widest := int32(0)
	for _, width := range p.widths {
		widest = max(widest, width)
	}
	return 1 + bits.Len32(uint32(widest+1))
}

// fits reports whether T is wide enough. 𝟘 is stored as a very low number,
// which is the closure of a finite system and so drifts no further than a true
// entry can reach. Floor lies halfway, and must be out of the reach of both.
func fits[T lanes.Int](p *Problem[int64]) bool {
	_, entry := Reach(p.System)
	return entry+1 < -int64(lanes.Floor[T]())>>p.tagBits()
}

func onLanes[T lanes.Int](c *run.Control, p *Problem[int64], kernels lanes.Kernels[T]) *Problem[int64] {
	s, tagBits := p.System, p.tagBits()
	stride := (max(s.Rows, 1) + kernels.Lanes - 1) / kernels.Lanes * kernels.Lanes
	if int64(stride)*int64(s.Cols) > math.MaxInt32 {
		c.Reserve(1 << 62)
	}
	start := run.Make[T](c, stride*s.Cols)
	for k := range start {
		start[k] = lanes.Zero[T]()
	}
	ranks := slices.Clone(p.widths) // an earlier column ranks higher
	for j := range s.Cols {
		for row := range s.Left(j).All {
			start[j*stride+row] = T(s.At(row, j) << tagBits)
		}
		for row := range s.Right(j).All {
			start[j*stride+row] = T(s.At(row, j)<<tagBits | int64(ranks[row])<<1 | 1)
			ranks[row]--
		}
	}
	first := laneFrame[T]{entries: start, live: make([]int32, len(p.movable))}
	for k, j := range p.movable {
		first.live[k] = j * int32(stride)
	}

	p.Arithmetic = fmt.Sprintf("int%d/%s", lanes.Bits[T](), kernels.Name)
	p.newTableau = func(c *run.Control, violated cone.Set) tableau[int64] {
		most := min(s.Cols, s.Rows+1)
		t := &laneTableau[T]{
			Table:   lanes.Table[T]{Stride: stride, TagMask: 1<<tagBits - 1, Start: start, Open: run.Make[T](c, stride), Counts: run.Make[T](c, stride)},
			kernels: kernels, problem: p, control: c, tagBits: uint(tagBits), inverse: (1<<32 + uint64(stride) - 1) / uint64(stride),
			violated: violated, frames: []laneFrame[T]{first}, x: [][]T{nil}, fixed: run.Make[int32](c, s.Rows)[:0],
			offsets: run.Make[int32](c, most), weights: run.Make[T](c, most), result: run.Make[int64](c, most),
		}
		for row := range t.Open {
			t.Open[row] = -1
		}
		return t
	}
	return p
}

type laneFrame[T lanes.Int] struct {
	entries []T
	live    []int32 // offsets of the columns that can still be chosen; the others are stale
}

// A laneTableau works on the tagged integers of package lanes.
type laneTableau[T lanes.Int] struct {
	lanes.Table[T]
	kernels lanes.Kernels[T]
	problem *Problem[int64]
	control *run.Control
	tagBits uint
	inverse uint64 // 2³²/Stride rounded up, which divides an offset exactly

	violated cone.Set
	frames   []laneFrame[T]
	x        [][]T   // for each depth
	fixed    []int32 // the rows that are not open, by depth
	offsets  []int32
	weights  []T
	result   []int64
}

func (t *laneTableau[T]) start(root int32) bool {
	t.x[0] = t.Start[int(root)*t.Stride:][:t.Stride]
	copy(t.violated, t.problem.System.Left(int(root)))
	return t.violated.Meets(t.violated)
}

func (t *laneTableau[T]) raise(depth, frame int, step cone.Step) bool {
	if depth+1 == len(t.x) {
		t.x = append(t.x, run.Make[T](t.control, t.Stride))
	}
	pivot := &t.frames[frame].entries[int(step.Col)*t.Stride]
	return t.kernels.Raise(&t.Table, &t.x[depth+1][0], &t.x[depth][0], pivot, int(step.Row), &t.violated[0])
}

func (t *laneTableau[T]) update(depth, from, to int, step cone.Step) int64 {
	if to == len(t.frames) {
		t.frames = append(t.frames, laneFrame[T]{run.Make[T](t.control, len(t.Start)), run.Make[int32](t.control, len(t.frames[0].live))})
	}
	if len(t.fixed) != depth+1 || t.fixed[depth] != step.Row {
		for _, row := range t.fixed[depth:] {
			t.Open[row] = -1
		}
		t.fixed, t.Open[step.Row] = append(t.fixed[:depth], step.Row), 0
	}
	src, dst := &t.frames[from], &t.frames[to]
	n := len(src.live)
	kept := dst.live[:n]
	pivot := &src.entries[int(step.Col)*t.Stride]
	dst.live = kept[:t.kernels.Update(&t.Table, &dst.entries[0], &src.entries[0], pivot, int(step.Row), &src.live[0], n, &kept[0])]
	return int64(n * t.Stride)
}

func (t *laneTableau[T]) choose(depth int) int32 {
	if depth == 0 {
		for row := range t.violated.All {
			t.Counts[row] = T(t.problem.widths[row])
		}
	}
	// The order of rows is that of a 128-bit key, which needs no branches to compare.
	x, counts, tagBits := t.x[depth], t.Counts, t.tagBits&63
	bestHigh, bestLow := uint64(math.MaxUint64), uint64(0)
	for w, word := range t.violated {
		for ; word != 0; word &= word - 1 {
			row := w<<6 + bits.TrailingZeros64(word)
			count := uint64(counts[row])
			high, low := min(count, fewChoices)<<61+uint64(1<<60-int64(x[row])>>tagBits), count<<32|uint64(row)
			_, less := bits.Sub64(low, bestLow, 0)
			_, less = bits.Sub64(high, bestHigh, less)
			bestHigh ^= (bestHigh ^ high) & -less
			bestLow ^= (bestLow ^ low) & -less
		}
	}
	return int32(bestLow)
}

func (t *laneTableau[T]) viable(columns []int32, frame int, row int32) []int32 {
	f := &t.frames[frame]
	entries, start := f.entries[row:], t.Start[row:]
	columns, count := columns[:len(f.live)], 0
	for _, offset := range f.live {
		columns[count] = int32(uint64(offset) * t.inverse >> 32)
		entry := entries[offset]
		viable := int(entry & 1)
		if entry != start[offset] {
			viable = 0
		}
		count += viable
	}
	return columns[:count]
}

func (t *laneTableau[T]) canServe(frame int, col int32) bool {
	f, offset := &t.frames[frame], col*int32(t.Stride)
	if !slices.Contains(f.live, offset) {
		return false
	}
	entries, start := f.entries[offset:], t.Start[offset:]
	for row := range t.violated.All {
		if entries[row]&1 != 0 && entries[row] == start[row] {
			return true
		}
	}
	return false
}

func (t *laneTableau[T]) weigh(depth int, support, rows []int32) bool {
	x, start, tags, stride := t.x[depth], t.Start, T(t.TagMask), int32(t.Stride)
	offsets, weights, rows := t.offsets[:len(support)], t.weights[:len(support)], rows[:len(support)]
	offsets[0] = support[0] * stride
	var changed T
	for k := 1; k < len(support); k++ {
		offset := support[k] * stride
		// A fixed row keeps its column's tag, unless that column is strict.
		weight := x[rows[k]] - start[offset+rows[k]]
		offsets[k], weights[k] = offset, weight&^tags
		changed |= weight
	}
	return changed&tags == 0
}

func (t *laneTableau[T]) attain(depth int, support []int32, sets []uint64) {
	t.kernels.Attain(&t.Table, &t.x[depth][0], &t.offsets[0], &t.weights[0], len(support), &sets[0])
}

func (t *laneTableau[T]) values(size int) []int64 {
	result := t.result[:size]
	for k, weight := range t.weights[:len(result)] {
		result[k] = int64(weight) >> (t.tagBits & 63)
	}
	return result
}
