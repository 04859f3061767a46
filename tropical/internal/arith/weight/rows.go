package weight

import "slices"

// rows holds the entries of a matrix that are not 𝟘, row by row.
type rows[W int64 | float64] struct {
	cols   int
	index  [][]int32
	weight [][]W
}

// newRows keeps the entries other than zero. A row that has no zero is shared,
// not copied.
func newRows[W int64 | float64](m, n int, zero W, row func(i int) []W) rows[W] {
	r := rows[W]{cols: n, index: make([][]int32, m), weight: make([][]W, m)}
	every := count(n)
	// Rows are cut from shared blocks: many short ones would cost an allocation each.
	var index []int32
	var weight []W
	for i := range m {
		entries := row(i)
		if !slices.Contains(entries, zero) {
			r.index[i], r.weight[i] = every, entries
			continue
		}
		if len(index) < n {
			size := n * min(m-i, 8)
			index, weight = make([]int32, size), make([]W, size)
		}
		kept := 0
		for j, w := range entries {
			index[kept], weight[kept] = int32(j), w
			if w != zero {
				kept++
			}
		}
		r.index[i], r.weight[i] = index[:kept], weight[:kept]
		index, weight = index[kept:], weight[kept:]
	}
	return r
}

func count(n int) []int32 {
	s := make([]int32, n)
	for i := range s {
		s[i] = int32(i)
	}
	return s
}

// Dims implements [Matrix].
func (r rows[W]) Dims() (m, n int) { return len(r.index), r.cols }

// Support implements [Matrix].
func (r rows[W]) Support(i int) []int32 { return r.index[i] }

func (r rows[W]) at(i, j int) W {
	if len(r.index[i]) < r.cols {
		j, _ = slices.BinarySearch(r.index[i], int32(j))
	}
	return r.weight[i][j]
}

func (r rows[W]) transpose() rows[W] {
	m, n := r.Dims()
	size, full := make([]int, n), 0
	for _, index := range r.index {
		if len(index) == n {
			full++
			continue
		}
		for _, j := range index {
			size[j]++
		}
	}
	t := rows[W]{cols: m, index: make([][]int32, n), weight: make([][]W, n)}
	if full == m {
		every := count(m)
		for j := range n {
			column := make([]W, m)
			for i, row := range r.weight {
				column[i] = row[j]
			}
			t.index[j], t.weight[j] = every, column
		}
		return t
	}
	for j := range n {
		t.index[j], t.weight[j] = make([]int32, 0, size[j]+full), make([]W, 0, size[j]+full)
	}
	for i, index := range r.index {
		for k, j := range index {
			t.index[j], t.weight[j] = append(t.index[j], int32(i)), append(t.weight[j], r.weight[i][k])
		}
	}
	return t
}
