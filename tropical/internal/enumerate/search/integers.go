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
	for k := range start {
		start[k] = lanes.Zero[T]()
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
	first := laneFrame[T]{entries: start, live: make([]int32, len(p.movable))}
	for k, j := range p.movable {
		first.live[k] = j * int32(stride)
	}

	p.Arithmetic = fmt.Sprintf("int%d/%s", lanes.Bits[T](), kernels.Name)
	p.newTableau = func(c *parallel.Control, violated cone.Set) tableau[int64] {
		most := min(s.Cols, s.Rows+1)
		t := &laneTableau[T]{
			Table:   lanes.Table[T]{Stride: stride, TagMask: 1<<tagBits - 1, Start: start, Open: parallel.Make[T](c, stride), Counts: parallel.Make[T](c, stride)},
			kernels: kernels, problem: p, control: c, tagBits: uint(tagBits), inverse: (1<<32 + uint64(stride) - 1) / uint64(stride),
			violated: violated, frames: []laneFrame[T]{first}, x: [][]T{nil}, fixed: parallel.Make[int32](c, s.Rows)[:0],
			offsets: parallel.Make[int32](c, most), weights: parallel.Make[T](c, most), result: parallel.Make[int64](c, most),
		}
		for row := range t.Open {
			t.Open[row] = -1
		}
		if sparse {
			return newTrailTableau(t, rightSides)
		}
		return t
	}
	return p
}
