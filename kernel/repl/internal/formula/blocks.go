package formula

import (
	"slices"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical"
)

// A selection is the rows and columns, from 0, that subscripts pick.
type selection struct {
	rows, cols []int
	single     bool // each subscript is one number, so the part is an entry
}

func (e *evaluator) selection(m tropical.Matrix, n *node) selection {
	subscripts, matrix := n.operands[1:], e.source(n.operands[0])
	s := selection{rows: []int{0}, cols: []int{0}}
	switch {
	case len(subscripts) == 2:
		s.rows = e.indices(subscripts[0], rows(m), "row", matrix)
		s.cols = e.indices(subscripts[1], cols(m), "column", matrix)
	case cols(m) == 1:
		s.rows = e.indices(subscripts[0], rows(m), "row", matrix)
	case rows(m) == 1:
		s.cols = e.indices(subscripts[0], cols(m), "column", matrix)
	default:
		e.fail("%q is ambiguous: write %s[%s, :] for the row, or %[2]s[:, %[3]s] for the column",
			e.source(n), matrix, e.source(subscripts[0]))
	}
	s.single = !slices.ContainsFunc(subscripts, func(n *node) bool { return n.kind == span || n.kind == grid })
	e.at = n
	return s
}

// indices returns what one subscript picks of a matrix's count rows or columns.
func (e *evaluator) indices(n *node, count int, noun, matrix string) (picked []int) {
	defer func(outer int) { e.extent = outer }(e.extent)
	index := func(n *node) int {
		e.extent = count
		k := e.whole(n, "a subscript")
		if k < 1 || k > count {
			e.fail("%s has no %s %d: it has %s, counted from 1", matrix, noun, k, wording.Count(count, noun, noun+"s"))
		}
		return k - 1
	}
	from, to := 0, count-1
	switch {
	case n.kind == grid:
		for _, r := range n.operands {
			for _, entry := range r.operands {
				picked = append(picked, index(entry))
			}
		}
		return picked
	case n.kind != span:
		return []int{index(n)}
	case n.operands != nil:
		if from, to = index(n.operands[0]), index(n.operands[1]); from > to {
			e.at = n
			e.fail("the range %s runs backwards", e.source(n))
		}
	}
	for k := from; k <= to; k++ {
		picked = append(picked, k)
	}
	return picked
}

func (e *evaluator) part(m tropical.Matrix, n *node) value {
	s := e.selection(m, n)
	if s.single {
		return scalarValue(m.At(s.rows[0], s.cols[0]))
	}
	return matrixValue(m.Rows(s.rows...).Cols(s.cols...))
}

// replacePart returns the matrix of the part n, with v in that part. A number goes in each of its entries.
func (e *evaluator) replacePart(n *node, v value) tropical.Matrix {
	m := e.matrix(e.eval(n.operands[0]))
	e.at = n
	s := e.selection(m, n)
	block, ok := e.fit(v, len(s.rows), len(s.cols))
	if !ok && v.form != scalar {
		e.fail("%s is %d×%d, and its new value is %v", e.source(n), len(s.rows), len(s.cols), v)
	}
	places := func(picked []int, count int) []int {
		place := slices.Repeat([]int{-1}, count)
		for k, index := range picked {
			place[index] = k
		}
		return place
	}
	row, col := places(s.rows, rows(m)), places(s.cols, cols(m))
	return e.field.Build(rows(m), cols(m), func(i, j int) tropical.Scalar {
		switch {
		case row[i] < 0 || col[j] < 0:
			return m.At(i, j)
		case !ok:
			return v.x
		}
		return block.At(row[i], col[j])
	}).WithLabels(m.Labels())
}

// grid returns the matrix between square brackets, whose entries may be blocks.
func (e *evaluator) grid(n *node) tropical.Matrix {
	blocks, plain := make([][]value, len(n.operands)), true
	for i, r := range n.operands {
		for _, entry := range r.operands {
			v := e.eval(entry)
			blocks[i], plain = append(blocks[i], v), plain && v.form == scalar
		}
	}
	if len(blocks) == 0 {
		return e.field.Zeros(0, 0)
	}
	if !plain {
		return e.assemble(n, blocks)
	}
	for i, r := range blocks {
		if e.at = n.operands[i]; len(r) != len(blocks[0]) {
			e.fail("row %d has %s, but row 1 has %d", i+1, wording.Count(len(r), "entry", "entries"), len(blocks[0]))
		}
	}
	return e.field.Build(len(blocks), len(blocks[0]), func(i, j int) tropical.Scalar { return blocks[i][j].x })
}

// assemble joins blocks. An I or a 𝟘 is as tall as its row and as wide as its column: in
// [A I; . B], I has the order of A's rows, and the dot B's rows and A's columns.
func (e *evaluator) assemble(n *node, blocks [][]value) (whole tropical.Matrix) {
	heights, widths := blockSizes(blocks)
	for i, r := range blocks {
		var band tropical.Matrix
		for j, v := range r {
			e.at = n.operands[i].operands[j]
			block := v.m
			switch {
			case v.form == identity && heights[i] == 0:
				e.matrix(v) // fails, for want of an order
			case v.form == identity:
				block, _ = e.fit(v, heights[i], heights[i])
			case v.isZero():
				block, _ = e.fit(v, max(heights[i], 1), max(widths[j], 1))
			case v.form == scalar:
				block = e.matrix(v)
			}
			if !isNothing(band) && !isNothing(block) && rows(block) != rows(band) {
				e.fail("%s has %s, but what stands before it has %d; for a product within brackets, write ⊗ or *",
					e.source(e.at), wording.Count(rows(block), "row", "rows"), rows(band))
			}
			band = glue(band, block, tropical.Matrix.Join)
		}
		if e.at = n.operands[i]; !isNothing(whole) && !isNothing(band) && cols(band) != cols(whole) {
			e.fail("this row of blocks has %s, but what stands above it has %d",
				wording.Count(cols(band), "column", "columns"), cols(whole))
		}
		whole = glue(whole, band, tropical.Matrix.Stack)
	}
	return whole
}

func isNothing(m tropical.Matrix) bool { return rows(m) == 0 && cols(m) == 0 }

func glue(a, b tropical.Matrix, how func(a, b tropical.Matrix) tropical.Matrix) tropical.Matrix {
	switch {
	case isNothing(a):
		return b
	case isNothing(b):
		return a
	}
	return how(a, b)
}

// blockSizes returns the height of each row of blocks and the width of each column, or 0 if nothing tells it.
func blockSizes(blocks [][]value) (heights, widths map[int]int) {
	heights, widths = map[int]int{}, map[int]int{}
	each := func(visit func(i, j int, v value)) {
		for i, r := range blocks {
			for j, v := range r {
				visit(i, j, v)
			}
		}
	}
	each(func(i, j int, v value) {
		if v.form == matrix {
			heights[i], widths[j] = max(heights[i], rows(v.m)), max(widths[j], cols(v.m))
		} else if v.form == scalar && !v.isZero() {
			heights[i], widths[j] = max(heights[i], 1), max(widths[j], 1)
		}
	})
	for range 2 { // an I that learns its order may tell another
		each(func(i, j int, v value) {
			if v.form == identity && heights[i] == 0 {
				heights[i] = widths[j]
			} else if v.form == identity && widths[j] == 0 {
				widths[j] = heights[i]
			}
		})
	}
	return heights, widths
}
