package search

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/tropkernel/tropkernel/tropical/internal/arith/lanes"
	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/cone"
	"github.com/tropkernel/tropkernel/tropical/internal/parallel"
)

// Reach returns a bound on |x_j − x_k| in any extreme ray, and a bound on the
// entries of M. A longest path is simple, so it passes through fewer than n
// rows, each once, and a row adds no more than the spread of its entries. Both
// bounds saturate at 2⁶².
func Reach(s *cone.System[int64]) (ray, entry int64) {
	spreads := make([]int64, s.Rows)
	for j := range s.Cols {
		for p := range spreads {
			spreads[p] = max(spreads[p], -s.At(p, j))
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
// returns nil if 64 bits are too few. entry is the bound that [Reach] gives. It
// must be called by a worker.
func OnIntegers(c *parallel.Control, s *cone.System[int64], entry int64) *Problem[int64] {
	if entry == 0 && 2*len(s.Forced) < s.Rows {
		return onSets(c, s)
	}
	p, sparse := newProblem(c, s), isLargeAndSparse(&s.Shape)
	switch {
	case fits[int16](p, entry):
		return onLanes(c, p, lanes.Best[int16](s.Rows), sparse)
	case fits[int32](p, entry):
		return onLanes(c, p, lanes.Best[int32](s.Rows), sparse)
	case fits[int64](p, entry):
		return onLanes(c, p, lanes.Best[int64](s.Rows), sparse)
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
func fits[T lanes.Int](p *Problem[int64], entry int64) bool {
	return entry+1 < -int64(lanes.Floor[T]())>>p.tagBits()
}

func onLanes[T lanes.Int](c *parallel.Control, p *Problem[int64], kernels lanes.Kernels[T], sparse bool) *Problem[int64] {
	s, tagBits := p.System, p.tagBits()
	stride := (max(s.Rows, 1) + kernels.Lanes - 1) / kernels.Lanes * kernels.Lanes
	if int64(stride)*int64(s.Cols) > math.MaxInt32 {
		c.Reserve(1 << 62)
	}
	start := parallel.Make[T](c, stride*s.Cols)
	zero := lanes.Zero[T]()
	if p.tolerance != 0 {
		zero += slack << tagBits // or 𝟘 ⊗ 𝟘, loosened, would overflow
	}
	for k := range start {
		start[k] = zero
	}
	var rightSides [][]int32
	if sparse {
		rightSides = make([][]int32, s.Rows)
	}
	ranks := slices.Clone(p.widths) // an earlier column ranks higher
	for j := range s.Cols {
		c.Check()
		for row := range s.Left(j).All {
			start[j*stride+row] = T(s.At(row, j) << tagBits)
		}
		for row := range s.Right(j).All {
			start[j*stride+row] = T(s.At(row, j)<<tagBits | int64(ranks[row])<<1 | 1)
			if ranks[row]--; sparse {
				rightSides[row] = append(rightSides[row], int32(j))
			}
		}
	}

	p.Arithmetic = fmt.Sprintf("int%d/%s", lanes.Bits[T](), kernels.Name)
	var closed *closedFrame[T]
	newLanes := func(c *parallel.Control) *laneTableau[T] {
		most := min(s.Cols, s.Rows+1)
		t := &laneTableau[T]{
			Table: lanes.Table[T]{
				Stride: stride, TagMask: 1<<tagBits - 1, Start: start,
				Open: parallel.Make[T](c, stride), Counts: parallel.Make[T](c, stride),
			},
			kernels: kernels, problem: p, control: c, closed: closed,
			tagBits: uint(tagBits), inverse: (1<<32 + uint64(stride) - 1) / uint64(stride),
			x: [][]T{nil}, fixed: parallel.Make[int32](c, s.Rows)[:0],
			offsets: parallel.Make[int32](c, most), weights: parallel.Make[T](c, most),
			result: parallel.Make[int64](c, most),
		}
		if p.tolerance != 0 || s.Forced != nil {
			t.loosened, t.more = parallel.Make[T](c, stride), parallel.Make[uint64](c, most*s.Words)
		}
		for row := range t.Open {
			t.Open[row] = -1
		}
		for _, step := range s.Forced {
			t.Open[step.Row] = 0
		}
		return t
	}
	entries := start
	if s.Forced != nil {
		entries = newLanes(c).closeForced()
	}
	live, counts := p.firstChoices(func(row, col int) bool { return entries[col*stride+row] == start[col*stride+row] })
	closed = &closedFrame[T]{laneFrame[T]{entries, make([]int32, len(live))}, counts}
	for k, j := range live {
		closed.live[k] = j * int32(stride)
	}
	p.newTableau = func(c *parallel.Control, violated cone.Set) tableau[int64] {
		t := newLanes(c)
		t.violated, t.frames = violated, []laneFrame[T]{closed.laneFrame}
		if sparse {
			return newTrailTableau(t, rightSides)
		}
		return t
	}
	return p
}

// A closedFrame is frame 0, in which only the forced rows are fixed. All walkers share it.
type closedFrame[T lanes.Int] struct {
	laneFrame[T]
	counts []int32 // of the viable columns in each open row
}

// closeForced returns M with every forced row fixed. No column is left stale, since each will be a root.
func (t *laneTableau[T]) closeForced() []T {
	s := t.problem.System
	entries, touched := parallel.Make[T](t.control, len(t.Start)), make([]int32, 0, s.Cols)
	copy(entries, t.Start)
	for _, step := range s.Forced {
		t.control.Check()
		touched = touched[:0]
		for offset := 0; offset < len(entries); offset += t.Stride {
			if entries[offset+int(step.Row)] > lanes.Floor[T]() {
				touched = append(touched, int32(offset))
			}
		}
		first, pivot := &entries[0], t.pivot(entries, step)
		t.kernels.Update(&t.Table, first, first, pivot, int(step.Row), &touched[0], len(touched), &touched[0])
	}
	return entries
}
