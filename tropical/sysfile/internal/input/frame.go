package input

import (
	"slices"
	"strconv"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/lex"
)

// A Frame is the rows and columns that a system's lists of "row, column, weight" speak of. No one
// list shows the size, or whether indices count from 0, so all are read once to fill it, and then again.
type Frame struct{ Rows, Cols Axis }

// An Axis is numbered or named.
type Axis struct {
	names              []string // in the order of first use
	places             map[string]int32
	numbered, fromZero bool
	most               int
}

// Index reads the number of a row or a column, which a program that has only floats writes as 3.0 or 3.000e+00.
func Index(cell string) (n int, ok bool) {
	if cell = strings.TrimSpace(cell); cell == "" || !lex.IsDigit(cell[len(cell)-1]) { // a name costs no error
		return 0, false
	}
	x, err := strconv.ParseFloat(cell, 64)
	if err != nil || !(0 <= x && x < 1<<30) || x != float64(int(x)) {
		return 0, false
	}
	return int(x), true
}

// Add takes in an index or a name, and reports whether it is of the same kind as those before it.
func (a *Axis) Add(in *Source, word string) bool {
	if n, ok := Index(word); ok {
		a.numbered, a.fromZero, a.most = true, a.fromZero || n == 0, max(a.most, n)
	} else if _, known := a.places[word]; !known {
		if a.places == nil {
			a.places = map[string]int32{}
		}
		in.Spend(64)
		a.places[word], a.names = int32(len(a.names)), Append(in, a.names, word)
	}
	return !a.numbered || a.names == nil
}

// Settle fixes the order: indices count from 0 if any is 0, rows keep their order, and unknowns are sorted by name.
func (f *Frame) Settle() {
	f.Rows.fromZero = f.Rows.fromZero || f.Cols.fromZero
	f.Cols.fromZero = f.Rows.fromZero
	slices.SortFunc(f.Cols.names, lex.CompareNames)
	for k, name := range f.Cols.names {
		f.Cols.places[name] = int32(k)
	}
}

// Place returns where a word that was added stands, from 0.
func (a *Axis) Place(word string) int32 {
	n, ok := Index(word)
	switch {
	case !ok:
		return a.places[word]
	case a.fromZero:
		return int32(n)
	}
	return int32(n - 1)
}

// Extent returns the length of the axis, and its names if it has any.
func (a *Axis) Extent() (length int, names []string) {
	if !a.numbered {
		return len(a.names), slices.Clone(a.names)
	}
	return int(a.Place(strconv.Itoa(a.most))) + 1, nil
}

// Passes returns how many times the matrices of a system are to be read.
func (in *Source) Passes() int {
	if in.Triplets.Is(true) {
		return 2
	}
	return 1
}
