package exercise

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/tropkernel/tropkernel/tropical"
)

// number writes a scalar so that it can be pasted back into an answer.
func number(x tropical.Scalar) string {
	if x.IsZero() {
		return "𝟘"
	}
	return x.String()
}

func vector(x tropical.Matrix) string {
	entries := make([]string, height(x))
	for i := range entries {
		entries[i] = number(x.At(i, 0))
	}
	return "(" + strings.Join(entries, ", ") + ")"
}

// fromOne joins indices, counting them from 1.
func fromOne(indices []int, separator string) string {
	words := make([]string, len(indices))
	for i, index := range indices {
		words[i] = strconv.Itoa(index + 1)
	}
	return strings.Join(words, separator)
}

// inOrder warns, where it is so, that "large" and ">" are the reverse of the numeric ones.
func inOrder(f tropical.Semifield) string {
	if f.IsMin() {
		return " in the order of " + f.String()
	}
	return ""
}

func exceeds(x, y tropical.Scalar) string {
	return number(x) + " > " + number(y) + inOrder(x.Semifield())
}

// firstEntry returns the first place, row by row, where test holds.
func firstEntry(m tropical.Matrix, test func(i, j int) bool) (row, col int, found bool) {
	for i := range height(m) {
		for j := range width(m) {
			if test(i, j) {
				return i, j, true
			}
		}
	}
	return 0, 0, false
}

func firstDifference(a, b tropical.Matrix) (row, col int, found bool) {
	return firstEntry(a, func(i, j int) bool { return a.At(i, j) != b.At(i, j) })
}

func entryName(m tropical.Matrix, i, j int) string {
	if height(m) == 1 || width(m) == 1 {
		return fmt.Sprintf("entry %d", i+j+1)
	}
	return fmt.Sprintf("entry (%d, %d)", i+1, j+1)
}

// broken says which row of left ≤ right fails, for two vectors, or returns "".
func broken(left, right tropical.Matrix) string {
	i, _, found := firstEntry(left, func(i, _ int) bool { return !left.At(i, 0).Leq(right.At(i, 0)) })
	if !found {
		return ""
	}
	return fmt.Sprintf("breaks row %d: %s", i+1, exceeds(left.At(i, 0), right.At(i, 0)))
}

// fittingFactor returns the greatest c with c⊗a ≤ b, for vectors, or 𝟘 if a is all 𝟘.
func fittingFactor(a, b tropical.Matrix) tropical.Scalar {
	least, seen := a.Semifield().Zero(), false
	for i := range height(a) {
		if a.At(i, 0).IsZero() {
			continue
		}
		if c := b.At(i, 0).Div(a.At(i, 0)); !seen || c.Leq(least) {
			least, seen = c, true
		}
	}
	return least
}

// combination writes the vector b, which must be in their span, as a
// combination of the listed columns of m. It keeps only terms that add something.
func combination(m tropical.Matrix, columns []int, b tropical.Matrix) string {
	var terms []string
	reached := make([]bool, height(b))
	for _, j := range columns {
		c := fittingFactor(m.Col(j), b)
		useful := false
		for i := range reached {
			if !reached[i] && !b.At(i, 0).IsZero() && c.Mul(m.At(i, j)) == b.At(i, 0) {
				reached[i], useful = true, true
			}
		}
		switch {
		case useful && c.IsOne():
			terms = append(terms, fmt.Sprintf("column %d", j+1))
		case useful:
			terms = append(terms, fmt.Sprintf("%s ⊗ column %d", number(c), j+1))
		}
	}
	return strings.Join(terms, " ⊕ ")
}

// upTo lists the indices below n, without skip.
func upTo(n, skip int) []int {
	var list []int
	for i := range n {
		if i != skip {
			list = append(list, i)
		}
	}
	return list
}

// must passes on a failure that is no fault of the answer, such as a cancellation.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
