package sysfile

import (
	"errors"
	"fmt"
	"strings"

	"github.com/tropkernel/tropkernel/tropical"
)

// isTPLib reports whether text starts as TPLib's input does: with one flat list on a line.
func isTPLib(text string) bool {
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); line != "" && !isComment(line) {
			return strings.HasPrefix(line, "[") && strings.Count(line, "[") == 1 && strings.Contains(line, ",") && isLiteral(line) &&
				!strings.ContainsAny(line, ";=≤≥(")
		}
	}
	return false
}

// readTPLib reads the input of TPLib's compute_ext_rays. Each line holds the
// two sides of one inequality, the numerically greater first: so B comes first
// in max-plus, and A in min-plus.
func (c *config) readTPLib(text string) (s tropical.System, err error) {
	if c.field().IsTimes() {
		return s, fmt.Errorf("this is TPLib's format, which is for max-plus and min-plus, not %v", c.field())
	}
	if c.relation.given && c.relation.value != tropical.Leq {
		return s, errors.New("this is TPLib's format, in which the relation is fixed")
	}
	t := table{separator: ',', bare: true}
	number, blank, cells := 0, false, 0
	for line := range strings.Lines(text) {
		number++
		if line = strings.TrimSpace(line); line == "" || isComment(line) {
			continue
		}
		if !strings.HasPrefix(line, "[") || !strings.HasSuffix(line, "]") {
			return s, errorOnLine(number, "a line of TPLib's format is a list in brackets, such as [0,-oo,1,2]")
		}
		if cells += strings.Count(line, ",") + 1; cells > maxEntries {
			return s, errorOnLine(number, "the system is over the limit of %d entries", maxEntries)
		}
		if err := t.add(row{line: number, cells: strings.Split(line[1:len(line)-1], ",")}, &blank); err != nil {
			return s, err
		}
		if blank {
			return s, errorOnLine(number, "the list is empty")
		}
	}
	both, err := c.readTable(t)
	if err != nil {
		return s, err
	}
	rows, cols := both.Dims()
	if cols%2 != 0 {
		return s, errorOnLine(t.rows[0].line, "a line of TPLib's format has an even number of entries, half for each side, but this has %d", cols)
	}
	half := func(offset int) tropical.Matrix {
		return c.field().Build(rows, cols/2, func(i, j int) tropical.Scalar { return both.At(i, offset+j) })
	}
	if c.field().IsMin() {
		return tropical.System{A: half(0), B: half(cols / 2)}, nil
	}
	return tropical.System{A: half(cols / 2), B: half(0)}, nil
}
