package dense

import "slices"

const (
	// A tile has so many rows, of two vectors each.
	tileRows, tileBytes = 4, 64
	// depth is how many terms a tile takes in at once. So many rows of a tile's
	// width fill half of the fastest cache.
	depth = 256
	// taskRows is how many rows of a product make one task.
	taskRows = 64
)

func tileWidth[T Lane]() int { return tileBytes / sizeOf[T]() }

// A step is one column of the left factor, within the rows of one tile.
type step[T Lane] struct {
	offset int64 // in bytes, of the row of the strip that it multiplies
	weight [tileRows]T
}

// A kernel raises the tile at c, whose rows are stride bytes apart, by n > 0
// steps. A strip is the part of the right factor above the tile, with its rows
// one after another.
type kernel[T Lane] func(c *T, stride int, steps *step[T], n int, strip *T)

// Product sets c to c ⊕ a⊗b. No entry may be below [Zero], and [Limit] must be
// above the sum of the magnitudes of any two that are not 𝟘.
func Product[T Lane](c, a, b Matrix[T], each Each) { fastest[T]().product(c, a, b, each) }

// product lets c be a or b if the other is closed: it reads copies, and taking
// in a term twice then changes nothing.
func (t kernel[T]) product(c, a, b Matrix[T], each Each) {
	width := tileWidth[T]()
	strips := make([]T, min(a.Cols, depth)*((b.Cols+width-1)/width*width))
	for first := 0; first < a.Cols; first += depth {
		terms := span{first, min(depth, a.Cols-first)}
		cutStrips(strips, b.block(terms, span{0, b.Cols}))
		each((a.Rows+taskRows-1)/taskRows, int64(a.Rows)*int64(terms.count)*int64(b.Cols/width+1), func(task int) {
			rows := span{task * taskRows, min(taskRows, a.Rows-task*taskRows)}
			t.raise(c.block(rows, span{0, c.Cols}), listSteps(a.block(rows, terms)), strips, terms.count)
		})
	}
}

// cutStrips copies b into strips. What lies past its last column is never used.
func cutStrips[T Lane](strips []T, b Matrix[T]) {
	width := tileWidth[T]()
	for k := range b.Rows {
		row := b.Row(k)
		for j := 0; j < len(row); j += width {
			copy(strips[j*b.Rows+k*width:][:width], row[j:])
		}
	}
}

// listSteps returns the steps for each row of tiles. It leaves out those that
// are all 𝟘, so a sparse or triangular factor costs less.
func listSteps[T Lane](a Matrix[T]) [][]step[T] {
	lists := make([][]step[T], (a.Rows+tileRows-1)/tileRows)
	free, floor := make([]step[T], len(lists)*a.Cols), Floor[T]()
	for k := range lists {
		// Past the last row, that row serves again, and the result is dropped.
		row := func(r int) []T { return a.Row(min(k*tileRows+r, a.Rows-1)) }
		r0, r1, r2, r3, n := row(0), row(1), row(2), row(3), 0
		for j := range r0 {
			s := &free[n]
			s.offset = int64(j) * tileBytes
			s.weight[0], s.weight[1], s.weight[2], s.weight[3] = r0[j], r1[j], r2[j], r3[j]
			if r0[j] > floor || r1[j] > floor || r2[j] > floor || r3[j] > floor {
				n++
			}
		}
		lists[k], free = free[:n], free[n:]
	}
	return lists
}

// raise runs the kernel on every tile of c. A tile that c does not fill goes through a copy.
func (t kernel[T]) raise(c Matrix[T], lists [][]step[T], strips []T, terms int) {
	width := tileWidth[T]()
	edge := Matrix[T]{tileRows, width, width, make([]T, tileRows*width)}
	for j := 0; j < c.Cols; j += width {
		strip := &strips[j*terms]
		for k, steps := range lists {
			i := k * tileRows
			switch {
			case len(steps) == 0:
			case i+tileRows <= c.Rows && j+width <= c.Cols:
				t(&c.Values[i*c.Stride+j], c.Stride*sizeOf[T](), &steps[0], len(steps), strip)
			default:
				part := c.block(span{i, min(tileRows, c.Rows-i)}, span{j, min(width, c.Cols-j)})
				for r := range part.Rows {
					copy(edge.Row(r), part.Row(r))
				}
				t(&edge.Values[0], tileBytes, &steps[0], len(steps), strip)
				for r := range part.Rows {
					copy(part.Row(r), edge.Row(r))
				}
			}
		}
	}
}

// kernels returns the versions that this processor can run, from the portable one to the fastest.
func kernels[T Lane]() []kernel[T] {
	return slices.Insert(vectorKernels[T](), 0, kernel[T](portableTile[T]))
}

func fastest[T Lane]() kernel[T] {
	all := kernels[T]()
	return all[len(all)-1]
}
