package sysfile

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical"
)

// readTable returns the matrix in a table, with its labels.
func (c *config) readTable(t table) (tropical.Matrix, error) {
	if len(t.rows) == 0 {
		return tropical.Matrix{}, errors.New("the matrix is empty: it has no rows")
	}
	l, err := c.findLayout(t)
	if err != nil {
		return tropical.Matrix{}, err
	}
	if c.sparse && !t.bare && (l.header == nil || !l.rowLabels) {
		return tropical.Matrix{}, errorOnLine(l.body[0].line, "to read empty cells as 𝟘 the table needs a header and row labels, which show its size")
	}
	start := l.left
	if l.rowLabels {
		start++
	}
	if start >= l.end {
		return tropical.Matrix{}, errorOnLine(l.body[0].line, "there are no numbers beside the row labels")
	}
	if err := c.checkBody(t, l, start); err != nil {
		return tropical.Matrix{}, err
	}
	if err := c.checkWidths(t, l, start); err != nil {
		return tropical.Matrix{}, err
	}
	if err := checkSize(len(l.body), l.end-start); err != nil {
		return tropical.Matrix{}, err
	}
	marks, err := c.findMarks(t, l.body, start)
	if err != nil {
		return tropical.Matrix{}, err
	}
	m, err := c.build(len(l.body), l.end-start, func(i, j int) (x tropical.Scalar, err error) {
		switch text := respell(l.body[i].cell(start + j)); {
		case l.body[i].isTyped(start + j):
			x, err = c.scalar(text)
		case text != "":
			x, err = c.scalar(marks.plain(text))
		case c.sparse && !t.bare:
			x = c.field().Zero()
		default:
			err = errEmptyCell
		}
		if err != nil {
			return x, t.errorIn(l.body[i], start+j, entryError(i, j, l.explainCell(i, start+j, err)))
		}
		return x, nil
	})
	if err != nil {
		return m, err
	}
	return l.label(m, start)
}

func (r row) cell(j int) string {
	if j < len(r.cells) {
		return r.cells[j]
	}
	return ""
}

// errorIn places an error in cell j of a row.
func (t table) errorIn(r row, j int, err error) error {
	if t.sheet {
		return &Error{Err: fmt.Errorf("cell %s: %w", cellName(r.line, j), err)}
	}
	return &Error{Line: r.line, Err: err}
}

// explainCell adds the way out when a word among the numbers may be a label.
func (l layout) explainCell(i, j int, err error) error {
	switch cell := l.body[i].cell(j); {
	case !isTextCell(cell):
	case j > l.left && len(l.body) > 1 && !slices.ContainsFunc(l.body, func(r row) bool { return !isTextCell(r.cell(j)) }):
		return fmt.Errorf("this column holds only words, such as %s: remove it or, if it names the rows, make it the first", wording.Quote(cell))
	case j == l.left && !slices.ContainsFunc(l.body[min(1, len(l.body)-1):], func(r row) bool { return isNumberCell(r.cell(j)) }):
		return fmt.Errorf("%w; if this column names the rows, use %s", err, fixRowLabels)
	case i == 0 && l.header == nil && shapeOf(l.body[0]).texts > 1:
		return fmt.Errorf("%w; if this row names the columns, use %s", err, fixHeader)
	}
	return err
}

// checkBody refuses the rows that a spreadsheet often has and a matrix never does.
func (c *config) checkBody(t table, l layout, start int) error {
	if last := len(l.body) - 1; last > 0 && !t.bare && isTotal(l.body[last].cell(l.left)) {
		return t.errorIn(l.body[last], l.left, fmt.Errorf("row %d, %s: %w", last+1, wording.Quote(l.body[last].cell(l.left)), errTotals))
	}
	first := l.body[0]
	if s := shapeOf(first); l.header != nil && len(l.body) > 1 && s.numbers == 0 && s.first >= start && s.filled > 1 {
		return t.errorIn(first, s.first, entryError(0, s.first-start,
			fmt.Errorf("cannot read %s: the row has no numbers; if it is a row of units, remove it", wording.Quote(first.cells[s.first]))))
	}
	return nil
}

// checkWidths refuses ragged rows. A cell that is there but empty is refused later, as such.
func (c *config) checkWidths(t table, l layout, start int) error {
	if c.sparse && !t.bare || t.sheet {
		return nil
	}
	want := min(len(l.body[0].cells), l.end)
	if t.bordered && len(l.body[0].cells) > l.end {
		return t.errorIn(l.body[0], 0, fmt.Errorf("the header has %s, but row 1 has more entries", wording.Count(l.end-start, "name", "names")))
	}
	for i, r := range l.body {
		length := min(len(r.cells), l.end)
		if t.bare || t.bordered {
			length = len(r.cells)
		}
		if at := slices.IndexFunc(r.cells, isElision); length != want && at >= 0 {
			return t.errorIn(r, at, errElided)
		}
		switch {
		case length == want:
		case shapeOf(r).onlyText() && !t.bare:
			return t.errorIn(r, 0, fmt.Errorf("row %d, %s, has no numbers: remove it, or make it a comment with #", i+1, wording.Quote(strings.TrimSpace(strings.Join(r.cells, " ")))))
		case t.separator == ',' && c.decimal == 0 && max(length, want) == 2:
			return t.errorIn(r, 0, fmt.Errorf("%w; if the commas are decimal marks, use %s", raggedError(i, length-start, want-start), fixDecimal))
		default:
			return t.errorIn(r, 0, raggedError(i, max(0, length-start), max(0, want-start)))
		}
	}
	if want < l.end {
		return t.errorIn(l.body[0], 0, entryError(0, want-start, fmt.Errorf("the header has %s, but the rows have %s each",
			wording.Count(l.end-start, "name", "names"), entries(want-start))))
	}
	return nil
}

var (
	totalWords = pattern(`^(?i:(grand |sub)?totals?|sum|summe|gesamt|somme|totale|suma|итого|всего|合计|合計|합계):?$`)
	errTotals  = errors.New("this looks like a line of totals, which is no part of a matrix: remove it, or rename it")
)

func isTotal(cell string) bool { return totalWords().MatchString(strings.TrimSpace(cell)) }

// label gives m the names in the header and the first column.
func (l layout) label(m tropical.Matrix, start int) (tropical.Matrix, error) {
	var rows, cols []string
	if l.rowLabels {
		rows = l.firstColumn()
	}
	if l.header != nil {
		shift := 0
		if l.short {
			shift = 1
		}
		for j := start; j < l.end; j++ {
			cols = append(cols, l.header.cell(j-shift))
		}
		if last := len(cols) - 1; last > 1 && isTotal(cols[last]) && lastColumnSums(m) {
			return m, errorOnLine(l.header.line, "column %d, %s: %w", last+1, wording.Quote(cols[last]), errTotals)
		}
	}
	return m.WithLabels(labelsOf(rows), labelsOf(cols)), nil
}

// lastColumnSums reports whether the first row ends in the sum of its finite entries.
func lastColumnSums(m tropical.Matrix) bool {
	_, cols := m.Dims()
	sum := 0.0
	for j := range cols - 1 {
		if x := m.At(0, j); !x.IsZero() {
			sum += x.Float64()
		}
	}
	total := m.At(0, cols-1)
	return total.IsZero() || math.Abs(total.Float64()-sum) <= 1e-9*math.Abs(sum)
}
