package parametric

import (
	"slices"
	"sync"

	"github.com/tropkernel/tropkernel/tropical/internal/arith/weight"
)

// A Side is one side of a system, in two blocks so that neither need be copied. Top
// may lack the last columns, which are then 𝟘.
type Side[T any] struct{ Top, Bottom weight.Matrix[T] }

// stacked shows a side as one matrix, with each entry raised to a power and
// then, in the rows from first on, divided by divisor.
type stacked[T any] struct {
	weight.Group[T]
	Side[T]
	m, n         int // the size of Top
	cols         int
	index, first int
	divisor      T
	columns      func() *columns[T]
}

func stack[T any](side Side[T]) stacked[T] {
	s := stacked[T]{Group: side.Top, Side: side, index: 1}
	s.m, s.n = side.Top.Dims()
	s.first, s.cols = s.Dims()
	s.columns = sync.OnceValue(func() *columns[T] {
		return &columns[T]{top: side.Top.Transpose(), bottom: side.Bottom.Transpose(), supports: make([][]int32, s.cols)}
	})
	return s
}

func (s *stacked[T]) Dims() (rows, cols int) {
	rows, cols = s.Bottom.Dims()
	return s.m + rows, cols
}

func (s *stacked[T]) Size() int { return s.Top.Size() + s.Bottom.Size() }

// block returns the block that has row i, the row's number there, and the block's width.
func (s *stacked[T]) block(i int) (_ weight.Matrix[T], row, width int) {
	if i < s.m {
		return s.Top, i, s.n
	}
	return s.Bottom, i - s.m, s.cols
}

func (s *stacked[T]) divided(i, power int, v T) T {
	if i < s.first || s.IsZero(v) {
		return v
	}
	return s.Div(v, s.Pow(s.divisor, power))
}

func (s *stacked[T]) Support(i int) []int32 {
	block, row, _ := s.block(i)
	return block.Support(row)
}

func (s *stacked[T]) At(i, j int) T {
	block, row, _ := s.block(i)
	return s.divided(i, 1, s.Pow(block.At(row, j), s.index))
}

func (s *stacked[T]) Dot(i, power int, x []T) (T, int) {
	block, row, width := s.block(i)
	v, j := block.Dot(row, power*s.index, x[:width])
	return s.divided(i, power, v), j
}

func (s *stacked[T]) Reaching(dst []int32, i, power int, x []T, bar T) []int32 {
	if i >= s.first && !s.IsZero(bar) {
		bar = s.Mul(bar, s.Pow(s.divisor, power))
	}
	block, row, width := s.block(i)
	return block.Reaching(dst, row, power*s.index, x[:width], bar)
}

func (s *stacked[T]) Relax(dst []int32, i, power int, shift T, label []T, from []int32, mark int32) []int32 {
	block, row, width := s.block(i)
	return block.Relax(dst, row, power*s.index, s.divided(i, power, shift), label[:width], from[:width], mark)
}

func (s *stacked[T]) Lower(dst []int32, i int, bar T, x []T) []int32 {
	if s.index == 1 && i < s.first || s.IsZero(bar) {
		block, row, width := s.block(i)
		return block.Lower(dst, row, bar, x[:width])
	}
	reached := s.Reaching(dst, i, 1, x, bar)
	lowered := reached[:len(dst)]
	for _, j := range reached[len(dst):] {
		if v := s.Div(bar, s.At(i, int(j))); s.Cmp(v, x[j]) < 0 {
			x[j], lowered = v, append(lowered, j)
		}
	}
	return lowered
}

// Transpose takes no account of the divisor: a game transposes only its right side, which has none.
func (s *stacked[T]) Transpose() weight.Matrix[T] {
	c := *s.columns()
	c.index = s.index
	return &c
}

// columns is the transpose of a side. It has only the two methods that a game
// asks of one: Matrix is nil, so any other would fail at once.
type columns[T any] struct {
	weight.Matrix[T]
	top, bottom weight.Matrix[T]
	index       int
	supports    [][]int32 // those that have been asked for
}

func (c *columns[T]) Support(j int) []int32 {
	if n, m := c.top.Dims(); c.supports[j] == nil {
		if j < n {
			c.supports[j] = slices.Clip(c.top.Support(j))
		}
		for _, i := range c.bottom.Support(j) {
			c.supports[j] = append(c.supports[j], int32(m)+i)
		}
	}
	return c.supports[j]
}

func (c *columns[T]) Relax(dst []int32, j, power int, shift T, label []T, from []int32, mark int32) []int32 {
	n, m := c.top.Dims()
	if j < n {
		dst = c.top.Relax(dst, j, power*c.index, shift, label[:m], from[:m], mark)
	}
	old := len(dst)
	dst = c.bottom.Relax(dst, j, power*c.index, shift, label[m:], from[m:], mark)
	for k := range dst[old:] {
		dst[old+k] += int32(m)
	}
	return dst
}
