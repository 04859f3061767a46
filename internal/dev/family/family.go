// Package family makes the seeded max-plus systems that the solver is tested
// and measured on. It works on plain integers, so that any package can use it.
package family

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
)

// Zero is 𝟘.
const Zero = math.MinInt64

// A System is Ax ≤ Bx in max-plus. It has at least one row.
type System struct {
	Name string
	A, B [][]int64
}

// Cols returns the number of unknowns.
func (s System) Cols() int { return len(s.A[0]) }

// Names lists the families that New knows.
var Names = []string{
	"dense", "sparse", "tied", "cyclic", "signed", "equation", "banded", "chain",
	"unplanted", "ladder", "schedule", "choices", "boolean", "balance", "eigen",
}

// New returns the system of a family with m rows and n unknowns:
//
//	dense     integers 0…1000
//	sparse    integers 0…100, 70% 𝟘
//	tied      −1, 0 and 1
//	cyclic    entry (i, j) is i·j, in A for odd j and in B for even j
//	signed    cyclic, but with the sides of every third row exchanged
//	equation  the m/2 equations Ax = Bx, with integers 0…100
//	banded    three neighbouring unknowns in each row, with integers 0…100
//	chain     x[i] + c ≤ x[i+1], with indices modulo n
//
// The random ones are planted: the sides of a row are exchanged if a drawn
// vector violates it, so that a regular solution exists. These are shaped like
// the problems that people bring:
//
//	unplanted  dense, but with no solution planted; a tall one has none
//	ladder     x[i] is below one of the next two, and the last two far below x[0]: no solution
//	schedule   each task follows two of the ten before it; rows past n − 1 wait for either of two
//	choices    x[i] + a ≤ max(x[j] + b, x[k] + c) on random unknowns, planted
//	boolean    the same with every weight 0
//	balance    m/2 equations with two terms a side, planted
//	eigen      Ax ≤ x in the first n rows, and x ≤ Ax in the next n, for a dense A with one loop of weight 0
func New(name string, m, n int, seed uint64) (System, error) {
	if m < 1 || n < 1 || (name == "equation" || name == "balance") && m%2 != 0 {
		return System{}, fmt.Errorf("there is no %s system of %d rows and %d unknowns", name, m, n)
	}
	source := rand.NewPCG(seed, uint64(m)<<32|uint64(n))
	upTo := func(most int64) int64 { return int64(source.Uint64() % uint64(most+1)) }
	if rows := shapedRows(name, n, upTo); rows != nil {
		return fromRows(name, m, n, rows), nil
	}
	var entry func(i, j int) (a, b int64)
	spread := int64(100) // of the planted vector
	switch name {
	case "dense":
		entry, spread = func(int, int) (a, b int64) { return upTo(1000), upTo(1000) }, 1000
	case "unplanted":
		entry, spread = func(int, int) (a, b int64) { return upTo(1000), upTo(1000) }, -1
	case "sparse":
		entry = func(int, int) (a, b int64) { return onlyIf(upTo(9) < 3, upTo(100)), onlyIf(upTo(9) < 3, upTo(100)) }
	case "tied":
		entry, spread = func(int, int) (a, b int64) { return upTo(2) - 1, upTo(2) - 1 }, 0
	case "cyclic", "signed":
		entry, spread = func(i, j int) (a, b int64) {
			left := (j%2 == 1) != (name == "signed" && i%3 == 2)
			return onlyIf(left, int64(i*j)), onlyIf(!left, int64(i*j))
		}, -1
	case "equation":
		entry = func(int, int) (a, b int64) { return upTo(100), upTo(100) }
	case "banded":
		entry = func(i, j int) (a, b int64) {
			near := (j-i*n/m+n)%n < 3
			return onlyIf(near, upTo(100)), onlyIf(near, upTo(100))
		}
	case "chain":
		entry, spread = func(i, j int) (a, b int64) { return onlyIf(j == i%n, -upTo(100)), onlyIf(j == (i+1)%n, 0) }, -1
	default:
		return System{}, fmt.Errorf("there is no family %q: the families are %v", name, Names)
	}

	s := System{Name: fmt.Sprintf("%s %d×%d", name, m, n)}
	x := make([]int64, n)
	for j := range x {
		x[j] = upTo(max(spread, 0))
	}
	for i := 0; len(s.A) < m; i++ {
		a, b := make([]int64, n), make([]int64, n)
		for j := range n {
			a[j], b[j] = entry(i, j)
		}
		left, _ := product(a, x)
		right, _ := product(b, x)
		if spread >= 0 && left > right {
			a, b = b, a
		}
		if name == "equation" {
			_, at := product(a, x)
			a[at] += max(left, right) - min(left, right)
			s.A, s.B = append(s.A, b), append(s.B, a)
		}
		s.A, s.B = append(s.A, a), append(s.B, b)
	}
	return s, nil
}

// Must is New for arguments that are known to be good.
func Must(name string, m, n int, seed uint64) System {
	s, err := New(name, m, n, seed)
	if err != nil {
		panic(err)
	}
	return s
}

func onlyIf(present bool, value int64) int64 {
	if present {
		return value
	}
	return Zero
}

// product returns row ⊗ x, and a column that attains it.
func product(row, x []int64) (value int64, at int) {
	value = Zero
	for j, entry := range row {
		if entry != Zero && entry+x[j] > value {
			value, at = entry+x[j], j
		}
	}
	return value, at
}

// Strings writes a matrix as text, with zero for 𝟘.
func Strings(matrix [][]int64, zero string) [][]string {
	text := make([][]string, len(matrix))
	for i, row := range matrix {
		text[i] = slices.Repeat([]string{zero}, len(row))
		for j, entry := range row {
			if entry != Zero {
				text[i][j] = strconv.FormatInt(entry, 10)
			}
		}
	}
	return text
}
