package tables

import (
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
)

// findHeader sets l.header if there is one, and returns the rest of the preamble.
func findHeader(in *input.Source, t Table, l *layout, preamble []Row) ([]Row, error) {
	if in.Header.Is(false) {
		if n := len(preamble); n > 0 && l.end-l.left > 1 && ShapeOf(preamble[n-1]).filled == l.end-l.left &&
			!l.body[0].afterBlank {
			l.body = t.Rows[n-1:]
			return preamble[:n-1], nil
		}
		return preamble, nil
	}
	if n := len(preamble); n > 0 {
		if taken, err := l.takeHeader(in, t, &preamble[n-1]); taken || err != nil {
			return preamble[:n-1], err
		}
	}
	if len(l.body) < 2 && !in.Header.Given {
		return preamble, nil
	}
	if len(l.body) < 2 {
		return nil, input.ErrorOnLine(l.body[0].Line, "there are no rows below the header")
	}
	// The header may be of numbers, as pandas writes it when columns have no names.
	first, rest := l.body[0], layout{body: l.body[1:]}
	rest.measure()
	s := ShapeOf(first)
	names := first.Cells[s.first:s.end]
	rest.short = s.first == rest.left && s.end == rest.end-1 && len(first.Cells) < rest.end
	cornerless := s.first == rest.left+1 && s.end == rest.end && s.filled == len(names)
	column := rest.firstColumn()
	switch {
	case in.Header.Given,
		cornerless && allText(column),
		cornerless && countsFrom(0, names) && countsFrom(0, column) && len(names)+len(column) > 2,
		cornerless && countsFrom(1, names) && countsFrom(1, column) && len(names) > 1 && len(column) > 1,
		rest.short && IsIndex(names) && allText(column),
		rest.short && t.Separator == Blanks && first.indent > rest.body[0].indent+1 && countsFrom(0, names) &&
			countsFrom(0, column),
		IsPositional(names[0]) && IsIndex(names):
		rest.header, rest.left = &first, min(rest.left, s.first)
		if !rest.short {
			rest.end = max(rest.end, s.end)
		}
		*l = rest
	case cornerless && IsIndex(names):
		return nil, input.ErrorOnLine(first.Line,
			"row 1, column 1 is empty: fill it in, or if this row is a header say so with %s", input.FixHeader)
	case s.Lead == TextCell && isCorner(names[0]) && len(names) > 2 && IsIndex(names[1:]),
		countsFrom(0, names) && len(names) > 1 && !t.Sheet && writtenAsFloats(rest.body, 0):
		return nil, input.ErrorOnLine(first.Line,
			"row 1 may be a header that numbers the columns, or a row of the matrix: say which with %s",
			input.FixHeader)
	}
	return preamble, nil
}

// takeHeader makes r the header if it has a name for each column.
func (l *layout) takeHeader(in *input.Source, t Table, r *Row) (taken bool, err error) {
	s, width := ShapeOf(*r), l.end-l.left
	switch {
	case !s.onlyText(), t.Separator == Blanks && looksLikeTitle(r.Cells),
		l.isSentence(t, *r) && (l.body[0].afterBlank || s.filled != width):
		return false, nil
	case s.end == l.end && s.filled == s.end-s.first && (s.first == l.left || s.first == l.left+1):
	case s.first == l.left && s.end == l.end-1 && s.filled == width-1 && len(r.Cells) < l.end &&
		(width > 2 || t.Separator == Blanks || r.quoted && l.body[0].quoted):
		if l.short, err = l.hasIndex(in, t, *r); !l.short {
			return false, err
		}
	default:
		return false, nil
	}
	l.header = r
	return true, nil
}

// hasIndex reports whether the first column labels the rows, below words that are one too few, as R writes a header.
// They may as well be a title, so numbers are an index only if something more shows it.
func (l *layout) hasIndex(in *input.Source, t Table, words Row) (bool, error) {
	column, first := l.firstColumn(), l.body[0]
	indented := t.Separator == Blanks && words.indent > first.indent+1
	switch {
	case allText(column), in.RowLabels.Is(true) && !first.afterBlank:
		return true, nil
	case !areRowNumbers(column):
		return false, nil
	case first.quoted && words.quoted, indented && (IsIndex(column) || words.length == first.length):
		return true, nil
	case first.afterBlank || in.RowLabels.Given:
		return false, nil
	case len(words.Cells) > 1 && sameStem(words.Cells) && countsFrom(1, column):
		return true, nil
	case t.Separator == Blanks && len(column) > 1 &&
		(countsFrom(1, column) && len(words.Cells) > 1 || sameStem(words.Cells)):
		return false, input.ErrorOnLine(words.Line,
			"this may be a title, or a header above rows that are numbered: say which with %s", input.FixRowLabels)
	}
	return false, nil
}

// areRowNumbers reports whether cells could number rows, some of which may have been moved or dropped.
func areRowNumbers(cells []string) bool {
	_, alike := input.Repeated(cells)
	return !alike && !slices.ContainsFunc(cells, isNotCount)
}

// isSentence reports whether a row was cut at a comma or semicolon that, unlike those of the body,
// has a space after it.
func (l *layout) isSentence(t Table, r Row) bool {
	spaced := func(r Row) bool { return strings.HasPrefix(r.cell(l.left+1), " ") }
	return t.Separator != Blanks && spaced(r) && !spaced(l.body[0]) &&
		slices.ContainsFunc(r.Cells, func(cell string) bool { return strings.Contains(strings.TrimSpace(cell), " ") })
}

func looksLikeTitle(words []string) bool {
	return slices.ContainsFunc(words, titleWord().MatchString)
}

func (l *layout) firstColumn() []string {
	column := make([]string, len(l.body))
	for i, r := range l.body {
		if l.left < len(r.Cells) {
			column[i] = r.Cells[l.left]
		}
	}
	return column
}

func findRowLabels(in *input.Source, l *layout) error {
	if in.RowLabels.Given {
		l.rowLabels = in.RowLabels.Value
		l.short = l.short && l.rowLabels
		return nil
	}
	if l.end-l.left < 2 {
		return nil
	}
	column := l.firstColumn()
	// R quotes the names of rows, which are numbers unless they were set, and never an entry.
	if !slices.ContainsFunc(l.body, func(r Row) bool { return !r.onlyQuoted || !IsPlainNumber(r.Cells[0]) }) {
		if l.rowLabels = areRowNumbers(column); !l.rowLabels {
			return input.ErrorOnLine(l.body[0].Line,
				"only the first column is in quotes: it may name the rows or hold entries; say which with %s",
				input.FixRowLabels)
		}
		return nil
	}
	if l.header == nil {
		if len(column) == 1 && strings.TrimSpace(column[0]) == "e" {
			in.Note(l.body[0].Line, `took "e" for the name of the row; if it stands for 𝟙, write 𝟙`)
		}
		_, alike := input.Repeated(column) // a column of e's is a misspelt 𝟘 sooner than labels
		l.rowLabels = allText(column) && !alike
		return nil
	}
	names := l.header.Cells[l.left:Used(l.header.Cells)]
	corner := strings.TrimSpace(names[0])
	_, alike := input.Repeated(column)
	switch {
	case l.short:
		l.rowLabels = true
	case corner == "" && (IsIndex(column) || !slices.ContainsFunc(column, IsNumberCell) ||
		slices.ContainsFunc(column, IsTextCell)):
		l.rowLabels = true
	case (corner == "" || isCorner(corner)) && !alike && !slices.ContainsFunc(column, isNotCount):
		l.rowLabels = true
	case corner == "":
		return input.ErrorOnLine(l.header.Line,
			"column 1 has no name: it may be an index or an unknown; say which with %s", input.FixRowLabels)
	case sameStem(names):
	case allText(column), isCorner(corner) && !slices.ContainsFunc(column, IsNumberCell):
		l.rowLabels = true
	case IsIndex(column) && len(column) > 1 && sameStem(names[1:]) && len(names) > 2:
		return input.ErrorOnLine(l.header.Line,
			"the first column, %s, counts the rows: it may be an index or an unknown; say which with %s",
			wording.Quote(corner), input.FixRowLabels)
	}
	return nil
}
