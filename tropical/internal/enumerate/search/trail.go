package search

import (
	"math/bits"

	"github.com/tropkernel/tropkernel/tropical/internal/arith/lanes"
	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/cone"
	"github.com/tropkernel/tropkernel/tropical/internal/parallel"
)

// isLargeAndSparse reports whether a step will change so little of a frame that copying it would be the main cost.
func isLargeAndSparse(s *cone.Shape) bool {
	entries := 0
	for j := range s.Cols {
		for w, left := range s.Left(j) {
			entries += bits.OnesCount64(left | s.Right(j)[w])
		}
	}
	return s.Rows >= 32 && s.Rows*s.Cols >= 1<<13 && entries <= s.Rows*s.Cols/8
}

// A trailTableau is a laneTableau with one frame, which it changes in place. It
// touches only the columns that reach a step's row, and keeps their old
// contents on a trail, from which it gets back to the walker's earlier frames.
type trailTableau[T lanes.Int] struct {
	*laneTableau[T]
	entries    []T
	rightSides [][]int32 // for each row, its columns there
	dead       []bool    // for each column: it can no longer be chosen, and is stale
	savedFor   []int     // the frame that last saved it
	trail      []savedColumn[T]
	touched    []int32
}

// A savedColumn is a live column as it was before a frame first changed it.
type savedColumn[T lanes.Int] struct {
	frame, col, savedFor int
	entries              []T
}

func newTrailTableau[T lanes.Int](base *laneTableau[T], rightSides [][]int32) *trailTableau[T] {
	c, cols := base.control, base.problem.System.Cols
	t := &trailTableau[T]{
		laneTableau: base, rightSides: rightSides, entries: parallel.Make[T](c, len(base.Start)),
		dead: parallel.Make[bool](c, cols), savedFor: parallel.Make[int](c, cols), touched: parallel.Make[int32](c, cols),
	}
	copy(t.entries, t.closed.entries)
	for _, col := range t.problem.movable {
		t.dead[col] = true
	}
	for _, offset := range t.closed.live {
		t.dead[int(offset)/t.Stride] = false
	}
	t.frames = []laneFrame[T]{{entries: t.entries}}
	return t
}

func (t *trailTableau[T]) column(col int) []T { return t.entries[col*t.Stride:][:t.Stride] }

// returnTo undoes what later frames changed.
func (t *trailTableau[T]) returnTo(frame int) {
	for len(t.trail) > 0 && t.trail[len(t.trail)-1].frame > frame {
		saved := &t.trail[len(t.trail)-1]
		copy(t.column(saved.col), saved.entries)
		t.dead[saved.col], t.savedFor[saved.col] = false, saved.savedFor
		t.trail = t.trail[:len(t.trail)-1]
	}
}

func (t *trailTableau[T]) Begin(root int32) bool {
	t.returnTo(0)
	return t.laneTableau.Begin(root)
}

func (t *trailTableau[T]) Raise(depth, frame int, step cone.Step) bool {
	t.returnTo(frame)
	return t.laneTableau.Raise(depth, 0, step)
}

func (t *trailTableau[T]) Update(depth, _, to int, step cone.Step) int64 {
	t.fix(depth, step.Row)
	touched, row := t.touched[:0], t.entries[step.Row:]
	for _, col := range t.problem.movable {
		if offset := col * int32(t.Stride); !t.dead[col] && row[offset] > lanes.Floor[T]() {
			t.save(int(col), to)
			t.dead[col], touched = true, append(touched, offset)
		}
	}
	pivot := t.pivot(t.entries, step)
	kept := t.kernels.Update(&t.Table, &t.entries[0], &t.entries[0], pivot, int(step.Row), &touched[0], len(touched), &touched[0])
	for _, offset := range touched[:kept] {
		t.dead[offset/int32(t.Stride)] = false
	}
	return int64(2*len(touched)*t.Stride + 8*len(t.problem.movable))
}

func (t *trailTableau[T]) save(col, frame int) {
	if t.savedFor[col] == frame {
		return
	}
	// Space from before is used again.
	var space []T
	if n := len(t.trail); n < cap(t.trail) {
		space = t.trail[:n+1][n].entries
	}
	if space == nil {
		space = parallel.Make[T](t.control, t.Stride)
	}
	copy(space, t.column(col))
	t.trail = append(t.trail, savedColumn[T]{frame, col, t.savedFor[col], space})
	t.savedFor[col] = frame
}

func (t *trailTableau[T]) isViable(row, col int32) bool {
	at := int(col)*t.Stride + int(row)
	return t.entries[at] == t.Start[at]
}

func (t *trailTableau[T]) Choose(depth int) int32 {
	for row := range t.violated.All {
		t.Counts[row] = T(len(t.Viable(t.touched[:0], 0, int32(row))))
	}
	return t.laneTableau.Choose(depth)
}

func (t *trailTableau[T]) Viable(columns []int32, _ int, row int32) []int32 {
	for _, col := range t.rightSides[row] {
		if t.isViable(row, col) {
			columns = append(columns, col)
		}
	}
	return columns
}

func (t *trailTableau[T]) CanServe(_ int, col int32) bool {
	for row := range t.violated.All {
		if t.problem.System.Right(int(col)).Has(row) && t.isViable(int32(row), col) {
			return true
		}
	}
	return false
}
