package family

import (
	"fmt"
	"slices"
)

// A rowMaker fills in row i of a system. Both sides come to it as 𝟘.
type rowMaker func(i int, a, b []int64)

func fromRows(name string, m, n int, fill rowMaker) System {
	s := System{Name: fmt.Sprintf("%s %d×%d", name, m, n)}
	for i := range m {
		a, b := slices.Repeat([]int64{Zero}, n), slices.Repeat([]int64{Zero}, n)
		fill(i, a, b)
		s.A, s.B = append(s.A, a), append(s.B, b)
	}
	return s
}

// shapedRows returns the rows of a family that is built row by row, or nil for another name.
func shapedRows(name string, n int, upTo func(most int64) int64) rowMaker {
	pick := func(count int) int { return int(upTo(int64(count - 1))) }
	switch name {
	case "ladder":
		return func(i int, a, b []int64) {
			if i %= n; i < n-2 {
				a[i], b[i+1], b[i+2] = 0, upTo(100), upTo(100)
			} else {
				a[i], b[0] = 1000*int64(n), 0
			}
		}
	case "schedule":
		return func(i int, a, b []int64) {
			if task := i + 1; task < n {
				a[task-1-pick(min(task, 10))], a[task-1-pick(min(task, 10))], b[task] = upTo(100), upTo(100), 0
			} else {
				task = pick(n)
				a[task], b[min(task+1+pick(9), n-1)], b[min(task+1+pick(9), n-1)] = upTo(100), 0, 0
			}
		}
	case "choices":
		return plantedRows(n, 1, 100, false, upTo)
	case "boolean":
		return plantedRows(n, 1, 0, false, upTo)
	case "balance":
		return plantedRows(n, 2, 100, true, upTo)
	case "eigen":
		var matrix [][]int64
		return func(i int, a, b []int64) {
			if i < n {
				matrix = append(matrix, make([]int64, n))
				for j := range n {
					matrix[i][j] = -1 - upTo(999)
				}
				matrix[0][0] = 0
			} else {
				a, b = b, a
			}
			copy(a, matrix[i%n])
			b[i%n] = 0
		}
	}
	return nil
}

// plantedRows makes rows with so many terms on the left and two on the right,
// which is raised until a drawn vector satisfies the row. For equations it is
// moved until the sides are equal, and every second row mirrors the one before.
func plantedRows(n, left int, spread int64, equations bool, upTo func(most int64) int64) rowMaker {
	x, columns := make([]int64, n), make([]int, n)
	for j := range x {
		x[j], columns[j] = upTo(spread), j
	}
	var lastA, lastB []int64
	return func(i int, a, b []int64) {
		if equations && i%2 == 1 {
			copy(a, lastB)
			copy(b, lastA)
			return
		}
		for k := range left + 2 {
			if k < n {
				other := k + int(upTo(int64(n-1-k)))
				columns[k], columns[other] = columns[other], columns[k]
			}
			side := a
			if k >= left {
				side = b
			}
			side[columns[k%n]] = upTo(spread)
		}
		high, _ := product(a, x)
		low, _ := product(b, x)
		for j, entry := range b {
			if entry != Zero && (high > low || equations) {
				b[j] += high - low
			}
		}
		lastA, lastB = a, b
	}
}
