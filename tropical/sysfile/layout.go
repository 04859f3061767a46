package sysfile

import (
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/wording"
)

// A shape sums up what the cells of a row look like.
type shape struct {
	first, end     int // the span of the cells that are not empty
	numbers, texts int
	filled         int
	lead           cellKind // of the first of them
}

func shapeOf(r row) shape {
	var s shape
	for j, cell := range r.cells {
		kind := kindOf(cell)
		if kind == emptyCell {
			continue
		}
		if s.filled == 0 {
			s.first, s.lead = j, kind
		}
		s.filled, s.end = s.filled+1, j+1
		switch kind {
		case numberCell:
			s.numbers++
		case textCell:
			s.texts++
		}
	}
	return s
}

// onlyText reports whether a row is all words, as a title or a header is.
func (s shape) onlyText() bool { return s.texts == s.filled }

// A layout says where in a table the matrix is.
type layout struct {
	body      []row
	header    *row
	short     bool // the header has no cell above the row labels, as R writes it
	left      int  // the first column, which holds the row labels if there are any
	end       int  // past the last column
	rowLabels bool
}

// findLayout sets titles aside, and recognises the header and the row labels.
func (c *config) findLayout(t table) (layout, error) {
	l := layout{body: t.rows}
	if t.bare {
		l.end = len(t.rows[0].cells)
		return l, nil
	}
	if t.bordered && len(t.rows) > 1 {
		return layout{body: t.rows[1:], header: &t.rows[0], end: len(t.rows[0].cells), rowLabels: true}, nil
	}
	above, err := c.countPreamble(t)
	if err != nil {
		return l, err
	}
	preamble := t.rows[:above]
	l.body = t.rows[above:]
	l.measure()
	// A column that has a name is no margin, even if all its cells are empty.
	if above > 0 {
		s := shapeOf(preamble[above-1])
		if c.sparse || s.onlyText() && s.filled > 1 && s.filled == s.end-s.first && s.end <= len(l.body[0].cells) && s.filled > l.end-l.left && !l.body[0].afterBlank {
			l.left, l.end = min(l.left, s.first), max(l.end, s.end)
		}
	}
	if preamble, err = c.findHeader(t, &l, preamble); err != nil {
		return l, err
	}
	if err := c.findRowLabels(&l); err != nil {
		return l, err
	}
	if err := c.dismiss(t, l, preamble); err != nil {
		return l, err
	}
	l.skipOldIndices()
	return l, c.doubtIndex(t, l)
}

// skipOldIndices passes over the further index that pandas and R add each time a table is read and saved again.
func (l *layout) skipOldIndices() {
	for l.rowLabels && l.header != nil && !l.short && l.end-l.left > 2 && isIndex(l.firstColumn()) {
		next := *l
		next.left++
		name, column := strings.TrimSpace(l.header.cell(next.left)), next.firstColumn()
		if !oldIndexName().MatchString(name) && (!allText(column) || sameStem(l.header.cells[next.left:min(l.end, len(l.header.cells))])) {
			return
		}
		*l = next
	}
}

var oldIndexName = pattern(`^(?:Unnamed: \d+(?:\.\d+)?|\.\.\.\d+|index|level_0)$`)

// doubtIndex looks at a table of nothing but numbers, whose first row or column
// may yet be the 0, 1, 2 that pandas adds.
func (c *config) doubtIndex(t table, l layout) error {
	if l.header != nil || l.rowLabels || !t.sheet && !c.hasExtension(".csv", ".tsv") && t.separator == blanks {
		return nil
	}
	first := l.body[0]
	if names := first.cells[l.left:min(l.end, len(first.cells))]; !c.header.given && len(names) > 2 && countsFrom(0, names) {
		c.note(first.line, "read the first row, 0, 1, 2…, as numbers; if it is a header, use %s", fixHeader)
	}
	if column := l.firstColumn(); !c.rowLabels.given && len(column) > 1 && l.end-l.left > 1 && countsFrom(0, column) {
		if !t.sheet && writtenAsFloats(l.body, l.left+1) {
			return errorOnLine(first.line, "column 1 may be an index that numbers the rows, or a column of the matrix: say which with %s", fixRowLabels)
		}
		if len(column) > 2 {
			c.note(first.line, "read the first column, 0, 1, 2…, as numbers; if it is an index, use %s", fixRowLabels)
		}
	}
	return nil
}

// measure finds the columns that the body uses. Empty ones at its sides are a margin.
func (l *layout) measure() {
	l.left, l.end = len(l.body[0].cells), 0
	for _, r := range l.body {
		l.end = max(l.end, used(r.cells))
		l.left = min(l.left, slices.IndexFunc(r.cells, func(cell string) bool { return strings.TrimSpace(cell) != "" }))
	}
}

var titleWord = pattern(`^(?i:example|matrix|table|problem|system|exercise|title)$|:$`)

// countPreamble returns the number of rows of words above the numbers.
func (c *config) countPreamble(t table) (int, error) {
	const lookahead = 1000 // rows of title, and the rows that show the body's shape
	var shapes []shape
	model := shape{} // the row that is most like one of a matrix
	for _, r := range t.rows[:min(len(t.rows), lookahead)] {
		s := shapeOf(r)
		if shapes = append(shapes, s); s.numbers > 0 && (model.numbers == 0 || s.numbers-s.texts > model.numbers-model.texts) {
			model = s
		}
		if s.lead == numberCell && s.numbers == s.filled && len(shapes) > 20 {
			break
		}
	}
	lastHeader := -1
	for i := 0; i < len(shapes) && shapes[i].lead == textCell; i++ {
		if shapes[i].onlyText() && shapes[i].end >= model.end-1 && shapes[i].filled > 1 {
			lastHeader = i
		}
	}
	for i, s := range shapes {
		if s.onlyText() && (!c.sparse || i == 0 || shapes[i-1].filled == 1) {
			continue
		}
		// A line such as "Rows, 3" or "Example 1" is a title only if it cannot be a row of the matrix.
		odd := s.filled != model.filled && (i < lastHeader || model.lead != textCell &&
			(i+1 < len(t.rows) && t.rows[i+1].afterBlank || t.separator == blanks && (s.texts > 1 || s.numbers < model.numbers-1)))
		named := titleWord().MatchString(strings.TrimSpace(t.rows[i].cells[s.first])) && (model.lead != textCell || i < lastHeader)
		wordy := t.separator == blanks && s.texts > 2 && s.texts >= s.filled-s.texts && model.texts < 2
		if s.lead != textCell || !odd && !named && !wordy {
			return i, nil
		}
	}
	last := t.rows[len(shapes)-1]
	_, cause := c.scalar(respell(last.cells[shapes[len(shapes)-1].first]))
	if cause == nil || len(t.rows) > len(shapes) {
		return 0, errorOnLine(last.line, "there are no numbers up to here")
	}
	return 0, errorOnLine(last.line, "there are no numbers, only words: %w", entryError(0, 0, cause))
}

// findHeader sets l.header if there is one, and returns the rest of the preamble.
func (c *config) findHeader(t table, l *layout, preamble []row) ([]row, error) {
	if c.header.is(false) {
		if n := len(preamble); n > 0 && l.end-l.left > 1 && shapeOf(preamble[n-1]).filled == l.end-l.left && !l.body[0].afterBlank {
			l.body = t.rows[n-1:]
			return preamble[:n-1], nil
		}
		return preamble, nil
	}
	if n := len(preamble); n > 0 && l.takeHeader(t, &preamble[n-1]) {
		return preamble[:n-1], nil
	}
	if len(l.body) < 2 && !c.header.given {
		return preamble, nil
	}
	if len(l.body) < 2 {
		return nil, errorOnLine(l.body[0].line, "there are no rows below the header")
	}
	// The header may be of numbers, as pandas writes it when columns have no names.
	first, rest := l.body[0], layout{body: l.body[1:]}
	rest.measure()
	s := shapeOf(first)
	names := first.cells[s.first:s.end]
	rest.short = s.first == rest.left && s.end == rest.end-1 && len(first.cells) < rest.end
	cornerless := s.first == rest.left+1 && s.end == rest.end && s.filled == len(names)
	column := rest.firstColumn()
	switch {
	case c.header.given,
		cornerless && allText(column),
		cornerless && countsFrom(0, names) && countsFrom(0, column) && len(names)+len(column) > 2,
		cornerless && countsFrom(1, names) && countsFrom(1, column) && len(names) > 1 && len(column) > 1,
		rest.short && isIndex(names) && allText(column),
		rest.short && t.separator == blanks && first.indent > rest.body[0].indent+1 && countsFrom(0, names) && countsFrom(0, column),
		isPositional(names[0]) && isIndex(names):
		rest.header, rest.left = &first, min(rest.left, s.first)
		if !rest.short {
			rest.end = max(rest.end, s.end)
		}
		*l = rest
	case cornerless && isIndex(names):
		return nil, errorOnLine(first.line, "row 1, column 1 is empty: fill it in, or if this row is a header say so with %s", fixHeader)
	case s.lead == textCell && isCorner(names[0]) && len(names) > 2 && isIndex(names[1:]),
		countsFrom(0, names) && len(names) > 1 && !t.sheet && writtenAsFloats(rest.body, 0):
		return nil, errorOnLine(first.line, "row 1 may be a header that numbers the columns, or a row of the matrix: say which with %s", fixHeader)
	}
	return preamble, nil
}

// takeHeader makes r the header if it has a name for each column.
func (l *layout) takeHeader(t table, r *row) bool {
	s, width := shapeOf(*r), l.end-l.left
	switch {
	case !s.onlyText(), t.separator == blanks && looksLikeTitle(r.cells), l.isSentence(t, *r) && (l.body[0].afterBlank || s.filled != width):
		return false
	case s.end == l.end && s.filled == s.end-s.first && (s.first == l.left || s.first == l.left+1):
	case s.first == l.left && s.end == l.end-1 && s.filled == width-1 && len(r.cells) < l.end && (width > 2 || t.separator == blanks):
		// Numbers are an index only if R quoted them, or the header is printed to their right.
		marked := l.body[0].quoted && r.quoted || t.separator == blanks && r.indent > l.body[0].indent+1
		if column := l.firstColumn(); !allText(column) && (!marked || !isIndex(column)) {
			return false
		}
		l.short = true
	default:
		return false
	}
	l.header = r
	return true
}

// isSentence reports whether a row was cut at a comma or semicolon that, unlike those of the body, has a space after it.
func (l *layout) isSentence(t table, r row) bool {
	spaced := func(r row) bool { return strings.HasPrefix(r.cell(l.left+1), " ") }
	return t.separator != blanks && spaced(r) && !spaced(l.body[0]) &&
		slices.ContainsFunc(r.cells, func(cell string) bool { return strings.Contains(strings.TrimSpace(cell), " ") })
}

func looksLikeTitle(words []string) bool {
	return slices.ContainsFunc(words, titleWord().MatchString)
}

func (l *layout) firstColumn() []string {
	column := make([]string, len(l.body))
	for i, r := range l.body {
		if l.left < len(r.cells) {
			column[i] = r.cells[l.left]
		}
	}
	return column
}

func (c *config) findRowLabels(l *layout) error {
	if c.rowLabels.given {
		l.rowLabels = c.rowLabels.value
		l.short = l.short && l.rowLabels
		return nil
	}
	if l.end-l.left < 2 {
		return nil
	}
	column := l.firstColumn()
	if l.header == nil {
		_, alike := repeated(column) // a column of e's is a misspelt 𝟘 sooner than labels
		l.rowLabels = allText(column) && !alike
		return nil
	}
	names := l.header.cells[l.left:used(l.header.cells)]
	corner := strings.TrimSpace(names[0])
	_, alike := repeated(column)
	switch {
	case l.short:
		l.rowLabels = true
	case corner == "" && (isIndex(column) || !slices.ContainsFunc(column, isNumberCell) || slices.ContainsFunc(column, isTextCell)):
		l.rowLabels = true
	case (corner == "" || isCorner(corner)) && !alike && !slices.ContainsFunc(column, isNotCount):
		l.rowLabels = true
	case corner == "":
		return errorOnLine(l.header.line, "column 1 has no name: it may be an index or an unknown; say which with %s", fixRowLabels)
	case sameStem(names):
	case allText(column), isCorner(corner) && !slices.ContainsFunc(column, isNumberCell):
		l.rowLabels = true
	case isIndex(column) && len(column) > 1 && sameStem(names[1:]) && len(names) > 2:
		return errorOnLine(l.header.line, "the first column, %s, counts the rows: it may be an index or an unknown; say which with %s", wording.Quote(corner), fixRowLabels)
	}
	return nil
}

// dismiss checks that the rows above the header are titles, and so may be left out.
func (c *config) dismiss(t table, l layout, preamble []row) error {
	below := l.body[0]
	if l.header != nil {
		below = *l.header
	}
	width := l.end - l.left
	for i, r := range slices.Backward(preamble) {
		s := shapeOf(r)
		_, grouped := repeated(r.cells[s.first:s.end]) // as names that span several columns are
		grouped = grouped || s.filled < s.end-s.first
		adjacent := !below.afterBlank && i == len(preamble)-1
		switch {
		case c.header.is(false), t.separator == blanks && (l.header == nil || looksLikeTitle(r.cells) || s.filled != width), !s.onlyText(), l.isSentence(t, r):
		case l.header == nil && s.filled > 1 && s.filled >= width-1 && i < len(preamble)-1:
			return errorOnLine(preamble[i+1].line, "this line between the header and the numbers is neither: complete it or remove it")
		case l.header == nil && s.filled > 1 && adjacent:
			return errorOnLine(r.line, "the header has %s, but the rows have %s each; if it is a title, put a blank line below it",
				wording.Count(s.filled, "name", "names"), entries(width))
		case l.header != nil && adjacent && width > 1 && s.end == l.end && s.filled >= width-1 && s.filled > 1 && !grouped:
			return errorOnLine(below.line, "this line and the one above both look like a header (is one a row of units?): remove one")
		case l.header == nil && l.rowLabels && adjacent && s.filled == 1 && sameStem([]string{r.cells[s.first], below.cells[l.left]}):
			return errorOnLine(r.line, "%w", entryError(0, 0, errEmptyCell))
		}
	}
	if len(preamble) > 0 {
		c.note(preamble[0].line, "left out %s above the table, starting with %s",
			wording.Count(len(preamble), "line", "lines"), wording.Quote(strings.TrimSpace(strings.Join(preamble[0].cells, " "))))
	}
	return nil
}
