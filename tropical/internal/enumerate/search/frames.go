package search

import (
	"math"
	"math/bits"
	"slices"

	"github.com/tropkernel/tropkernel/tropical/internal/arith/lanes"
	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/cone"
	"github.com/tropkernel/tropkernel/tropical/internal/parallel"
)

type laneFrame[T lanes.Int] struct {
	entries []T
	live    []int32 // offsets of the columns that can still be chosen; the others are stale
}

// A laneTableau works on the tagged integers of package lanes.
type laneTableau[T lanes.Int] struct {
	lanes.Table[T]
	kernels lanes.Kernels[T]
	problem *Problem[int64]
	control *parallel.Control
	tagBits uint
	inverse uint64 // 2³²/Stride rounded up, which divides an offset exactly

	closed   *closedFrame[T]
	loosened []T      // scratch for a filter's pivots and bounds
	more     []uint64 // and for its sets

	violated cone.Set
	frames   []laneFrame[T]
	x        [][]T   // for each depth
	fixed    []int32 // the rows that are not open, by depth
	offsets  []int32
	weights  []T
	result   []int64
}

func (t *laneTableau[T]) Begin(root int32) bool {
	t.x[0] = t.closed.entries[int(root)*t.Stride:][:t.Stride]
	if t.problem.System.Forced == nil {
		copy(t.violated, t.problem.System.Left(int(root)))
		return t.violated.Meets(t.violated)
	}
	// Raising a column by itself changes nothing, and finds the violated rows.
	return t.kernels.Raise(&t.Table, &t.loosened[0], &t.x[0][0], &t.x[0][0], 0, &t.violated[0])
}

// pivot returns a step's column in a frame. For a filter it is a copy with a
// higher entry in the step's row, which asks that much less of the column.
func (t *laneTableau[T]) pivot(entries []T, step cone.Step) *T {
	at := int(step.Col) * t.Stride
	if t.problem.tolerance == 0 {
		return &entries[at]
	}
	copy(t.loosened, entries[at:])
	t.loosened[step.Row] += slack << (t.tagBits & 63)
	return &t.loosened[0]
}

func (t *laneTableau[T]) Reaches(depth int, row int32) bool {
	return t.x[depth][row] > lanes.Floor[T]()
}

func (t *laneTableau[T]) Raise(depth, frame int, step cone.Step) bool {
	if depth+1 == len(t.x) {
		t.x = append(t.x, parallel.Make[T](t.control, t.Stride))
	}
	pivot := t.pivot(t.frames[frame].entries, step)
	return t.kernels.Raise(&t.Table, &t.x[depth+1][0], &t.x[depth][0], pivot, int(step.Row), &t.violated[0])
}

func (t *laneTableau[T]) Update(depth, from, to int, step cone.Step) int64 {
	if to == len(t.frames) {
		t.frames = append(t.frames, laneFrame[T]{parallel.Make[T](t.control, len(t.Start)), parallel.Make[int32](t.control, len(t.frames[0].live))})
	}
	t.fix(depth, step.Row)
	src, dst := &t.frames[from], &t.frames[to]
	n := len(src.live)
	kept := dst.live[:n]
	pivot := t.pivot(src.entries, step)
	dst.live = kept[:t.kernels.Update(&t.Table, &dst.entries[0], &src.entries[0], pivot, int(step.Row), &src.live[0], n, &kept[0])]
	return int64(n * t.Stride)
}

// fix closes the row of the level at depth, and opens those of deeper ones.
func (t *laneTableau[T]) fix(depth int, row int32) {
	if len(t.fixed) != depth+1 || t.fixed[depth] != row {
		for _, row := range t.fixed[depth:] {
			t.Open[row] = -1
		}
		t.fixed, t.Open[row] = append(t.fixed[:depth], row), 0
	}
}

// Choose picks the violated row to branch on. Rows with the fewest viable columns
// come first, where all counts from fewChoices up are alike; then the row whose
// left side is greatest; then the fewest columns after all; then the lowest row.
//
// This runs at every node, and which row wins is unpredictable. So the four tests
// are packed into one 128-bit key, of which the least wins, with no branches:
//
//	high: min(count, fewChoices) in the top 3 bits, then 2⁶⁰ − the left side
//	low:  count in the top 32 bits, then the row
func (t *laneTableau[T]) Choose(depth int) int32 {
	if depth == 0 {
		for row := range t.violated.All {
			t.Counts[row] = T(t.closed.counts[row])
		}
	}
	x, counts, tagBits := t.x[depth], t.Counts, t.tagBits&63
	bestHigh, bestLow := uint64(math.MaxUint64), uint64(0)
	for w, word := range t.violated {
		for ; word != 0; word &= word - 1 {
			row := w<<6 + bits.TrailingZeros64(word)
			count := uint64(counts[row])
			high, low := min(count, fewChoices)<<61+uint64(1<<60-int64(x[row])>>tagBits), count<<32|uint64(row)
			// The subtraction borrows if this key is less. Then -less is all ones, and selects it.
			_, less := bits.Sub64(low, bestLow, 0)
			_, less = bits.Sub64(high, bestHigh, less)
			bestHigh ^= (bestHigh ^ high) & -less
			bestLow ^= (bestLow ^ low) & -less
		}
	}
	return int32(bestLow)
}

func (t *laneTableau[T]) Viable(columns []int32, frame int, row int32) []int32 {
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

func (t *laneTableau[T]) CanServe(frame int, col int32) bool {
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

func (t *laneTableau[T]) Weigh(depth int, support, rows []int32) bool {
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

func (t *laneTableau[T]) Attain(depth int, support []int32, sets []uint64) {
	if t.problem.tolerance != 0 {
		t.attainNearly(t.x[depth], len(support), sets)
		return
	}
	t.kernels.Attain(&t.Table, &t.x[depth][0], &t.offsets[0], &t.weights[0], len(support), &sets[0])
}

// attainNearly is Attain for a filter: a set has every row where the column is
// within the tolerance of the top, and none where it is five times as far.
//
// With a wider mask of tags the kernel tells which terms share a block of
// numbers with a given one. A block is at least twice the tolerance, so a near
// term is in that of top − tolerance or that of top + tolerance.
func (t *laneTableau[T]) attainNearly(top []T, size int, sets []uint64) {
	tolerance, tags := T(t.problem.tolerance<<(t.tagBits&63)), t.TagMask
	t.TagMask = 1<<bits.Len64(uint64(2*tolerance)) - 1
	bound, more := t.loosened[:len(top)], t.more[:size*t.problem.System.Words]
	for p, entry := range top {
		bound[p] = entry - tolerance
	}
	t.kernels.Attain(&t.Table, &bound[0], &t.offsets[0], &t.weights[0], size, &sets[0])
	for p, entry := range top {
		bound[p] = entry + tolerance
	}
	t.kernels.Attain(&t.Table, &bound[0], &t.offsets[0], &t.weights[0], size, &more[0])
	for k, rows := range more {
		sets[k] |= rows
	}
	t.TagMask = tags
}

func (t *laneTableau[T]) Values(size int) []int64 {
	result := t.result[:size]
	for k, weight := range t.weights[:len(result)] {
		result[k] = int64(weight) >> (t.tagBits & 63)
	}
	return result
}
