package tables

import (
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
)

// A Shape sums up what the cells of a row look like.
type Shape struct {
	first, end     int // the span of the cells that are not empty
	Numbers, texts int
	filled         int
	Lead           cellKind // of the first of them
}

// ShapeOf looks at each cell of a row.
func ShapeOf(r Row) Shape {
	var s Shape
	for j, cell := range r.Cells {
		kind := kindOf(cell)
		if kind == emptyCell {
			continue
		}
		if s.filled == 0 {
			s.first, s.Lead = j, kind
		}
		s.filled, s.end = s.filled+1, j+1
		switch kind {
		case numberCell:
			s.Numbers++
		case TextCell:
			s.texts++
		}
	}
	return s
}

// onlyText reports whether a row is all words, as a title or a header is.
func (s Shape) onlyText() bool { return s.texts == s.filled }

// A layout says where in a table the matrix is.
type layout struct {
	body      []Row
	header    *Row
	short     bool // the header has no cell above the row labels, as R writes it
	left      int  // the first column, which holds the row labels if there are any
	end       int  // past the last column
	rowLabels bool
}

// findLayout sets titles aside, and recognises the header and the row labels.
func findLayout(in *input.Source, t Table) (layout, error) {
	l := layout{body: t.Rows}
	if t.Bare {
		l.end = len(t.Rows[0].Cells)
		return l, nil
	}
	if t.Bordered && len(t.Rows) > 1 {
		return layout{body: t.Rows[1:], header: &t.Rows[0], end: len(t.Rows[0].Cells), rowLabels: true}, nil
	}
	above, err := countPreamble(in, t)
	if err != nil {
		return l, err
	}
	preamble := t.Rows[:above]
	l.body = t.Rows[above:]
	l.measure()
	// A column that has a name is no margin, even if all its cells are empty.
	if above > 0 {
		s := ShapeOf(preamble[above-1])
		if in.Sparse || s.onlyText() && s.filled > 1 && s.filled == s.end-s.first && s.end <= len(l.body[0].Cells) &&
			s.filled > l.end-l.left && !l.body[0].afterBlank {
			l.left, l.end = min(l.left, s.first), max(l.end, s.end)
		}
	}
	if preamble, err = findHeader(in, t, &l, preamble); err != nil {
		return l, err
	}
	if err := findRowLabels(in, &l); err != nil {
		return l, err
	}
	if err := dismiss(in, t, l, preamble); err != nil {
		return l, err
	}
	l.skipOldIndices()
	return l, doubtIndex(in, t, l)
}

// skipOldIndices passes over the further index that pandas and R add each time a table is read and saved again.
func (l *layout) skipOldIndices() {
	for l.rowLabels && l.header != nil && !l.short && l.end-l.left > 2 && IsIndex(l.firstColumn()) {
		next := *l
		next.left++
		name, column := strings.TrimSpace(l.header.cell(next.left)), next.firstColumn()
		if !oldIndexName().MatchString(name) &&
			(!allText(column) || sameStem(l.header.Cells[next.left:min(l.end, len(l.header.Cells))])) {
			return
		}
		*l = next
	}
}

var oldIndexName = input.Pattern(`^(?:Unnamed: \d+(?:\.\d+)?|\.\.\.\d+|index|level_0)$`)

// doubtIndex looks at a table of nothing but numbers, whose first row or column
// may yet be the 0, 1, 2 that pandas adds.
func doubtIndex(in *input.Source, t Table, l layout) error {
	if l.header != nil || l.rowLabels || !t.Sheet && !in.HasExtension(".csv", ".tsv") && t.Separator == Blanks {
		return nil
	}
	first := l.body[0]
	if names := first.Cells[l.left:min(l.end, len(first.Cells))]; !in.Header.Given && len(names) > 2 &&
		countsFrom(0, names) {
		in.Note(first.Line, "read the first row, 0, 1, 2…, as numbers; if it is a header, use %s", input.FixHeader)
	}
	if column := l.firstColumn(); !in.RowLabels.Given && len(column) > 1 && l.end-l.left > 1 && countsFrom(0, column) {
		if !t.Sheet && writtenAsFloats(l.body, l.left+1) {
			return input.ErrorOnLine(first.Line,
				"column 1 may be an index that numbers the rows, or a column of the matrix: say which with %s",
				input.FixRowLabels)
		}
		if len(column) > 2 {
			in.Note(first.Line, "read the first column, 0, 1, 2…, as numbers; if it is an index, use %s",
				input.FixRowLabels)
		}
	}
	return nil
}

// measure finds the columns that the body uses. Empty ones at its sides are a margin.
func (l *layout) measure() {
	l.left, l.end = len(l.body[0].Cells), 0
	for _, r := range l.body {
		l.end = max(l.end, Used(r.Cells))
		l.left = min(l.left, slices.IndexFunc(r.Cells,
			func(cell string) bool { return strings.TrimSpace(cell) != "" }))
	}
}

var titleWord = input.Pattern(`^(?i:example|matrix|table|problem|system|exercise|title)$|:$`)

// countPreamble returns the number of rows of words above the numbers.
func countPreamble(in *input.Source, t Table) (int, error) {
	const lookahead = 1000 // rows of title, and the rows that show the body's shape
	var shapes []Shape
	model := Shape{} // the row that is most like one of a matrix
	for _, r := range t.Rows[:min(len(t.Rows), lookahead)] {
		s := ShapeOf(r)
		if shapes = append(shapes, s); s.Numbers > 0 &&
			(model.Numbers == 0 || s.Numbers-s.texts > model.Numbers-model.texts) {
			model = s
		}
		if s.Lead == numberCell && s.Numbers == s.filled && len(shapes) > 20 {
			break
		}
	}
	lastHeader := -1 // the last row of words that is as wide as the matrix
	for i := 0; i < len(shapes) && shapes[i].Lead == TextCell; i++ {
		if shapes[i].onlyText() && shapes[i].end >= model.end-1 && shapes[i].filled > 1 {
			lastHeader = i
		}
	}
	for i, s := range shapes {
		if s.onlyText() && (!in.Sparse || i == 0 || shapes[i-1].filled == 1) {
			continue
		}
		if s.Lead != TextCell || !isTitle(t, i, s, model, i < lastHeader) {
			return i, nil
		}
	}
	last := t.Rows[len(shapes)-1]
	_, cause := Scalar(in, Respell(last.Cells[shapes[len(shapes)-1].first]))
	if cause == nil || len(t.Rows) > len(shapes) {
		return 0, input.ErrorOnLine(last.Line, "there are no numbers up to here")
	}
	return 0, input.ErrorOnLine(last.Line, "there are no numbers, only words: %w", EntryError(0, 0, cause))
}

// isTitle reports whether row i, which starts with a word but also has numbers,
// is a title. Taking a labelled row for one would lose it, so there must be a
// sign that it cannot be like model, a sure row of the matrix.
func isTitle(t Table, i int, s, model Shape, aboveHeader bool) bool {
	unlabelled, spaced := model.Lead != TextCell, t.Separator == Blanks
	setApart := i+1 < len(t.Rows) && t.Rows[i+1].afterBlank
	switch {
	case titleWord().MatchString(strings.TrimSpace(t.Rows[i].Cells[s.first])) && (unlabelled || aboveHeader):
		return true // "Example 1"
	case spaced && s.texts > 2 && s.texts >= s.filled-s.texts && model.texts < 2:
		return true // "Times of 3 trains in minutes": mostly words, where rows have one at most
	case s.filled == model.filled:
		return false // "x, 3, 4" above "1, 2, 5" is a row with a mistake
	}
	// "Rows, 3" has the wrong length, but so has a row with an entry missing. It is a title above the
	// header, and also above rows with no labels if a blank line follows or it is far from fitting them.
	return aboveHeader || unlabelled && (setApart || spaced && (s.texts > 1 || s.Numbers < model.Numbers-1))
}

// dismiss checks that the rows above the header are titles, and so may be left out.
func dismiss(in *input.Source, t Table, l layout, preamble []Row) error {
	below := l.body[0]
	if l.header != nil {
		below = *l.header
	}
	width := l.end - l.left
	for i, r := range slices.Backward(preamble) {
		s := ShapeOf(r)
		_, grouped := input.Repeated(r.Cells[s.first:s.end]) // as names that span several columns are
		grouped = grouped || s.filled < s.end-s.first
		adjacent := !below.afterBlank && i == len(preamble)-1
		switch {
		case in.Header.Is(false), t.Separator == Blanks &&
			(l.header == nil || looksLikeTitle(r.Cells) || s.filled != width), !s.onlyText(), l.isSentence(t, r):
		case l.header == nil && s.filled > 1 && s.filled >= width-1 && i < len(preamble)-1:
			return input.ErrorOnLine(preamble[i+1].Line,
				"this line between the header and the numbers is neither: complete it or remove it")
		case l.header == nil && s.filled > 1 && adjacent:
			return input.ErrorOnLine(r.Line,
				"the header has %s, but the rows have %s each; if it is a title, put a blank line below it",
				wording.Count(s.filled, "name", "names"), input.Entries(width))
		case l.header != nil && adjacent && width > 1 && s.end == l.end && s.filled >= width-1 && s.filled > 1 &&
			!grouped:
			return input.ErrorOnLine(below.Line,
				"this line and the one above both look like a header (is one a row of units?): remove one")
		case l.header == nil && l.rowLabels && adjacent && s.filled == 1 &&
			sameStem([]string{r.Cells[s.first], below.Cells[l.left]}):
			return input.ErrorOnLine(r.Line, "%w", EntryError(0, 0, errEmptyCell))
		}
	}
	if len(preamble) > 0 {
		in.Note(preamble[0].Line, "left out %s above the table, starting with %s",
			wording.Count(len(preamble), "line", "lines"),
			wording.Quote(strings.TrimSpace(strings.Join(preamble[0].Cells, " "))))
	}
	return nil
}
