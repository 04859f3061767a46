package tropical

import (
	"slices"
	"strconv"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/spell"
)

// Entry returns the entry in the row and the column that have the given
// labels, as in A.Entry("harbour", "airport"). Where there are no labels, a row
// or a column goes by the number that a display gives it, counted from 1. Of a
// vector, one label is enough: x.Entry("harbour").
func (a Matrix) Entry(labels ...string) Scalar {
	switch {
	case len(labels) == 2:
		return a.at(a.find("row", labels[0], a.rows, a.rowLabels), a.find("column", labels[1], a.cols, a.colLabels))
	case len(labels) != 1 || a.rows != 1 && a.cols != 1:
		failf("an entry of %s is named by two labels, its row's and its column's", a.describe())
	case a.cols == 1 && (a.rows != 1 || a.rowLabels != nil && !slices.Contains(a.colLabels, labels[0])):
		return a.at(a.find("row", labels[0], a.rows, a.rowLabels), 0)
	}
	return a.at(0, a.find("column", labels[0], a.cols, a.colLabels))
}

// find returns the index of the one row or column that has the label.
func (a Matrix) find(kind, label string, count int, labels []string) int {
	if labels == nil {
		k, err := strconv.Atoi(label)
		if err != nil || k < 1 || k > count {
			failf("%s has no %s %q: its %ss have no labels, and go by the numbers 1 to %d", a.describe(), kind, label, kind, count)
		}
		return k - 1
	}
	k := slices.Index(labels, label)
	switch {
	case k >= 0 && slices.Contains(labels[k+1:], label):
		failf("%s has more than one %s labelled %q; use At", a.describe(), kind, label)
	case k < 0:
		const mostListed = 8
		advice := "the labels are " + strings.Join(labels[:min(count, mostListed)], ", ")
		if count > mostListed {
			advice += ", …"
		}
		if near := spell.Nearest(label, labels); near != "" {
			advice = "did you mean " + strconv.Quote(near) + "?"
		}
		failf("%s has no %s labelled %q; %s", a.describe(), kind, label, advice)
	}
	return k
}
