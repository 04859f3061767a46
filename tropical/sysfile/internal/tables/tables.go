// Package tables finds the matrix in rows of cells. [Split] cuts text into a
// [Table]; [Read] tells its titles, header and row labels from its numbers.
package tables

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
)

// Read returns the matrix in a table, with its labels.
func Read(in *input.Source, t Table) (tropical.Matrix, error) {
	if len(t.Rows) == 0 {
		return tropical.Matrix{}, errors.New("the matrix is empty: it has no rows")
	}
	if in.Triplets.Is(true) {
		return readTriplets(in, t)
	}
	if err := doubtTriplets(in, t); err != nil {
		return tropical.Matrix{}, err
	}
	l, err := findLayout(in, t)
	if err != nil {
		return tropical.Matrix{}, err
	}
	if in.Sparse && !t.Bare && (l.header == nil || !l.rowLabels) {
		return tropical.Matrix{}, input.ErrorOnLine(l.body[0].Line,
			"to read empty cells as 𝟘 the table needs a header and row labels, which show its size")
	}
	start := l.left
	if l.rowLabels {
		start++
	}
	if start >= l.end {
		return tropical.Matrix{}, input.ErrorOnLine(l.body[0].Line, "there are no numbers beside the row labels")
	}
	if err := checkBody(t, l, start); err != nil {
		return tropical.Matrix{}, err
	}
	if err := checkWidths(in, t, l, start); err != nil {
		return tropical.Matrix{}, err
	}
	if err := input.CheckSize(len(l.body), l.end-start); err != nil {
		return tropical.Matrix{}, err
	}
	marks, err := findMarks(in, t, l.body, start)
	if err != nil {
		return tropical.Matrix{}, err
	}
	shorten := FloatPrints(in, func(yield func(int, string) bool) {
		for _, r := range l.body {
			for _, cell := range r.Cells[min(start, len(r.Cells)):] {
				// A sheet's own numbers are short already, and one typed as text is meant as it is.
				if len(cell) > floatDigits && !t.Sheet && !yield(r.Line, marks.plain(Respell(cell))) {
					return
				}
			}
		}
	})
	m, err := Build(in, len(l.body), l.end-start, func(i, j int) (x tropical.Scalar, err error) {
		switch text := Respell(l.body[i].cell(start + j)); {
		case l.body[i].isTyped(start + j):
			x, err = Scalar(in, text)
		case text != "":
			x, err = Scalar(in, shorten(marks.plain(text)))
		case in.Sparse && !t.Bare:
			x = in.Field().Zero()
		default:
			err = errEmptyCell
		}
		if err != nil {
			return x, t.errorIn(l.body[i], start+j, EntryError(i, j, l.explainCell(i, start+j, err)))
		}
		return x, nil
	})
	if err != nil {
		return m, err
	}
	return l.label(m, start)
}

func (r Row) cell(j int) string {
	if j < len(r.Cells) {
		return r.Cells[j]
	}
	return ""
}

// errorIn places an error in cell j of a row.
func (t Table) errorIn(r Row, j int, err error) error {
	if t.Sheet {
		return &input.Fault{Err: fmt.Errorf("cell %s: %w", CellName(r.Line, j), err)}
	}
	return &input.Fault{Line: r.Line, Err: err}
}

// explainCell adds the way out when a word among the numbers may be a label.
func (l layout) explainCell(i, j int, err error) error {
	switch cell := l.body[i].cell(j); {
	case !IsTextCell(cell):
	case j > l.left && len(l.body) > 1 &&
		!slices.ContainsFunc(l.body, func(r Row) bool { return !IsTextCell(r.cell(j)) }):
		return fmt.Errorf("this column holds only words, such as %s: remove it or, if it names the rows, "+
			"make it the first", wording.Quote(cell))
	case j == l.left && !slices.ContainsFunc(l.body[min(1, len(l.body)-1):],
		func(r Row) bool { return IsNumberCell(r.cell(j)) }):
		return fmt.Errorf("%w; if this column names the rows, use %s", err, input.FixRowLabels)
	case i == 0 && l.header == nil && ShapeOf(l.body[0]).texts > 1:
		return fmt.Errorf("%w; if this row names the columns, use %s", err, input.FixHeader)
	}
	return err
}

// checkBody refuses the rows that a spreadsheet often has and a matrix never does.
func checkBody(t Table, l layout, start int) error {
	if last := len(l.body) - 1; last > 0 && !t.Bare && isTotal(l.body[last].cell(l.left)) {
		return t.errorIn(l.body[last], l.left,
			fmt.Errorf("row %d, %s: %w", last+1, wording.Quote(l.body[last].cell(l.left)), errTotals))
	}
	first := l.body[0]
	if s := ShapeOf(first); l.header != nil && len(l.body) > 1 && s.Numbers == 0 && s.first >= start && s.filled > 1 {
		return t.errorIn(first, s.first, EntryError(0, s.first-start,
			fmt.Errorf("cannot read %s: the row has no numbers; if it is a row of units, remove it",
				wording.Quote(first.Cells[s.first]))))
	}
	return nil
}

// checkWidths refuses ragged rows. A cell that is there but empty is refused later, as such.
func checkWidths(in *input.Source, t Table, l layout, start int) error {
	if in.Sparse && !t.Bare || t.Sheet {
		return nil
	}
	want := min(len(l.body[0].Cells), l.end)
	if t.Bordered && len(l.body[0].Cells) > l.end {
		return t.errorIn(l.body[0], 0,
			fmt.Errorf("the header has %s, but row 1 has more entries", wording.Count(l.end-start, "name", "names")))
	}
	for i, r := range l.body {
		length := min(len(r.Cells), l.end)
		if t.Bare || t.Bordered {
			length = len(r.Cells)
		}
		if at := slices.IndexFunc(r.Cells, IsElision); length != want && at >= 0 {
			return t.errorIn(r, at, ErrElided)
		}
		switch {
		case length == want:
		case ShapeOf(r).onlyText() && !t.Bare:
			return t.errorIn(r, 0, fmt.Errorf("row %d, %s, has no numbers: remove it, or make it a comment with #",
				i+1, wording.Quote(strings.TrimSpace(strings.Join(r.Cells, " ")))))
		case t.Separator == ',' && in.Decimal == 0 && max(length, want) == 2:
			return t.errorIn(r, 0, fmt.Errorf("%w; if the commas are decimal marks, use %s",
				RaggedError(i, length-start, want-start), input.FixDecimal))
		default:
			return t.errorIn(r, 0, RaggedError(i, max(0, length-start), max(0, want-start)))
		}
	}
	if want < l.end {
		return t.errorIn(l.body[0], 0,
			EntryError(0, want-start, fmt.Errorf("the header has %s, but the rows have %s each",
				wording.Count(l.end-start, "name", "names"), input.Entries(want-start))))
	}
	return nil
}

var (
	totalWords = input.Pattern(`^(?i:(grand |sub)?totals?|sum|summe|gesamt|somme|totale|suma|итого|всего|合计|合計|합계):?$`)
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
			return m, input.ErrorOnLine(l.header.Line, "column %d, %s: %w",
				last+1, wording.Quote(cols[last]), errTotals)
		}
	}
	return m.WithLabels(LabelsOf(rows), LabelsOf(cols)), nil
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

// CellName returns a cell's address in a sheet, such as B3.
func CellName(line, col int) string {
	name, err := excelize.ColumnNumberToName(col + 1)
	if err != nil {
		name = "?"
	}
	return name + strconv.Itoa(line)
}
