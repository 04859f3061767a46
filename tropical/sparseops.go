package tropical

import "slices"

// The operations here take time in proportion to the entries other than 𝟘.

// transposed returns the transpose of the matrix of so many columns that s holds.
func (s *sparse) transposed(cols int) Matrix {
	rows := len(s.start) - 1
	rowOf := allocate[int32](1, len(s.index))
	for i := range rows {
		for k := s.start[i]; k < s.start[i+1]; k++ {
			rowOf[k] = int32(i)
		}
	}
	start, order := groupBy(cols, len(s.index), func(k int) int { return int(s.index[k]) })
	t := pattern{start, pick(rowOf, 1, len(rowOf), order)}
	return t.matrix(rows, pickColumns(s.values, order))
}

// A piece is a row of a sparse store, on its way into another matrix.
type piece struct {
	from      *sparse
	row       int
	column    int   // where its first column goes
	positions int32 // where the values of its store begin, among all those to choose from
}

// splice builds each row of a matrix out of so many pieces, from left to right.
func splice(rows, cols, pieces int, values Matrix, pieceOf func(i, k int) piece) Matrix {
	count := 0
	for i := range rows {
		for k := range pieces {
			part := pieceOf(i, k)
			count += len(part.from.columns(part.row))
		}
	}
	p, positions := newPattern(rows, count), room[int32](1, count)
	for i := range rows {
		for k := range pieces {
			part := pieceOf(i, k)
			for at := part.from.start[part.row]; at < part.from.start[part.row+1]; at++ {
				p.index = append(p.index, int32(part.column)+part.from.index[at])
				positions = append(positions, part.positions+at)
			}
		}
		p.endRow()
	}
	return p.matrix(cols, pickColumns(values, positions))
}

func (s *sparse) pickRows(indices []int, cols int) Matrix {
	return splice(len(indices), cols, 1, s.values, func(i, _ int) piece { return piece{from: s, row: indices[i]} })
}

func (a Matrix) joinSparse(b Matrix) Matrix {
	checkSize(1, a.cols+b.cols)
	left, right := a.sparse(), b.sparse()
	return splice(a.rows, a.cols+b.cols, 2, left.values.Join(right.values), func(i, k int) piece {
		if k == 0 {
			return piece{from: left, row: i}
		}
		return piece{right, i, a.cols, int32(len(left.index))}
	})
}

func (a Matrix) stackSparse(b Matrix) Matrix {
	checkSize(a.rows+b.rows, 1)
	top, bottom := a.sparse(), b.sparse()
	return splice(a.rows+b.rows, a.cols, 1, top.values.Join(bottom.values), func(i, _ int) piece {
		if i < a.rows {
			return piece{from: top, row: i}
		}
		return piece{bottom, i - a.rows, 0, int32(len(top.index))}
	})
}

// withTerms returns a matrix with a's shape and labels.
func (a Matrix) withTerms(terms []Term) Matrix {
	return must(a.field.FromTerms(a.rows, a.cols, terms)).labelled(a.rowLabels, a.colLabels)
}

// worthFilling reports whether a product is quicker with the 𝟘 entries of its
// factors filled in: a term in vector lanes costs a hundredth of an exact one.
func worthFilling(a, b Matrix) bool {
	density := func(a Matrix) float64 {
		return float64(a.listed().rows) * float64(a.listed().cols) / max(float64(a.rows)*float64(a.cols), 1)
	}
	const small = 1 << 12
	return min(a.rows, b.cols) > thin && max(a.rows, a.cols, b.cols) <= small && density(a)*density(b) > 0.002
}

// timesVector is the product on packed values: those in the pattern's places, and those of x.
func (p *pattern) timesVector(values, x []int64) []int64 {
	sums := filled[int64](len(p.start)-1, 1, packedZero)
	for i := range sums {
		for k := p.start[i]; k < p.start[i+1]; k++ {
			if v := x[p.index[k]]; v != packedZero {
				sums[i] = max(sums[i], values[k]+v)
			}
		}
	}
	return sums
}

// termByTerm is the product by its definition, without the terms that are 𝟘.
func (a Matrix) termByTerm(b Matrix, cfg *config) Matrix {
	zero := a.field.Zero()
	sums := filled(1, b.cols, zero)
	var touched []int32
	addRow := func(i int) {
		touched = touched[:0]
		for k, x := range a.inRow(i) {
			cfg.poll()
			for j, y := range b.inRow(k) {
				if term := x.Mul(y); sums[j].IsZero() {
					sums[j], touched = term, append(touched, int32(j))
				} else {
					sums[j] = sums[j].Add(term)
				}
			}
		}
	}
	if !a.isSparse() && !b.isSparse() || b.cols == 1 {
		return a.field.Build(a.rows, b.cols, func(i, j int) (sum Scalar) {
			if j == 0 {
				addRow(i)
			}
			sum, sums[j] = sums[j], zero
			return sum
		})
	}
	// Counting first keeps a product that fills in from exhausting the memory.
	count := a.entriesOfProduct(b, cfg)
	p, values := newPattern(a.rows, count), a.field.newCollector(1, count)
	for i := range a.rows {
		addRow(i)
		slices.Sort(touched)
		for _, j := range touched {
			values.add(sums[j])
			sums[j] = zero
		}
		p.index = append(p.index, touched...)
		p.endRow()
	}
	return p.matrix(b.cols, values.matrix(1, count))
}

// entriesOfProduct counts the entries of A ⊗ B other than 𝟘.
func (a Matrix) entriesOfProduct(b Matrix, cfg *config) (count int) {
	left, right, lastRow := a.sparse(), b.sparse(), filled[int32](1, b.cols, -1)
	for i := range a.rows {
		cfg.poll()
		for _, k := range left.columns(i) {
			for _, j := range right.columns(int(k)) {
				if lastRow[j] != int32(i) {
					lastRow[j] = int32(i)
					count++
				}
			}
		}
		if count > maxEntries {
			failf("the product of %s and %s is beyond the limit of %d entries other than 𝟘",
				a.describe(), b.describe(), maxEntries)
		}
	}
	return count
}
