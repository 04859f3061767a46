package tropical

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Parse reads a matrix. Rows end at a newline or a semicolon, and blank rows
// are skipped. Or each row has brackets of its own, as in [[1, 2], [3, 4]].
// Entries are separated by spaces or by commas, and are read as
// [Semifield.ParseScalar] does. Brackets around the whole are optional.
func (f Semifield) Parse(text string) (Matrix, error) {
	lines, err := splitRows(strings.TrimSpace(strings.TrimPrefix(text, "\uFEFF")))
	if err != nil {
		return Matrix{}, err
	}
	var rows [][]string
	for _, line := range lines {
		entries := strings.Fields(line)
		if strings.Contains(line, ",") {
			entries = strings.Split(strings.TrimSuffix(strings.TrimSpace(line), ","), ",")
		}
		for j, entry := range entries {
			// "1,5 2,5" may hold two numbers or four.
			if strings.ContainsAny(strings.TrimSpace(entry), " \t") {
				return Matrix{}, &EntryError{len(rows), j, errMixedSeparators}
			}
		}
		rows = append(rows, entries)
	}
	return f.FromStrings(rows)
}

var (
	errMixedSeparators = errors.New(
		"the row has both commas and spaces between entries; use one of them, and a point in decimals")
	errRowsOrColumns = errors.New(
		"lists side by side may be rows or columns; put a comma between them to make them rows")
)

// splitRows returns the text of each row.
func splitRows(text string) ([]string, error) {
	inner, wrapped := unbracket(text)
	rows, sideBySide := bracketedRows(inner)
	if rows == nil || !wrapped {
		if rows, sideBySide = bracketedRows(text); len(rows) < 2 {
			rows = nil // One pair of brackets is around the whole.
		}
	}
	switch {
	case rows != nil && sideBySide && strings.Contains(text, ","):
		// In Julia [[1, 2] [3, 4]] has these columns. Go prints rows as [[1 2] [3 4]].
		return nil, &EntryError{1, 0, errRowsOrColumns}
	case rows != nil:
		return rows, nil
	case strings.HasPrefix(text, "["):
		text = inner
	}
	rows = strings.FieldsFunc(text, func(r rune) bool { return r == ';' || r == '\n' || r == '\r' })
	return slices.DeleteFunc(rows, func(row string) bool { return strings.TrimSpace(row) == "" }), nil
}

// unbracket takes square brackets or braces off both ends of text, if it has them.
func unbracket(text string) (inner string, ok bool) {
	if n := len(text); n >= 2 && (text[0] == '[' && text[n-1] == ']' || text[0] == '{' && text[n-1] == '}') {
		return strings.TrimSpace(text[1 : n-1]), true
	}
	return text, false
}

// bracketedRows reads text such as "[1, 2], [3, 4]", and returns nil for any
// other. It also reports whether two rows have only spaces between them.
func bracketedRows(text string) (rows []string, sideBySide bool) {
	for text != "" {
		end := strings.IndexAny(text, "]}") + 1
		row, ok := unbracket(text[:end])
		if !ok || strings.ContainsAny(row, "[{;") {
			return nil, false
		}
		rest := strings.TrimLeft(text[end:], ",; \t\r\n")
		between := text[end : len(text)-len(rest)]
		sideBySide = sideBySide || rest != "" && strings.Trim(between, " \t") == ""
		rows, text = append(rows, row), rest
	}
	return rows, sideBySide
}

// MustParse is Parse for text that is known to be right. It panics on an
// error, which a notebook shows as the cell's.
func (f Semifield) MustParse(text string) Matrix { return must(f.Parse(text)) }

// String returns the entries in aligned columns, with "." for 𝟘 and without
// labels. Parse reads it back, if the matrix has any entries. Of a sparse matrix
// that is too large to fill in, it gives only the size.
func (a Matrix) String() string {
	if a.rows == 0 || a.cols == 0 {
		return fmt.Sprintf("(%d×%d)", a.rows, a.cols)
	}
	if s, ok := a.store.(*sparse); ok && !a.isFillable() {
		return fmt.Sprintf("(%d×%d, with %d entries other than 𝟘)", a.rows, a.cols, len(s.index))
	}
	entry := func(i, j int) string {
		if x := a.at(i, j); !x.IsZero() {
			return x.String()
		}
		return "."
	}
	widths := make([]int, a.cols)
	for i := range a.rows {
		for j := range a.cols {
			widths[j] = max(widths[j], len(entry(i, j)))
		}
	}
	var text strings.Builder
	for i := range a.rows {
		if i > 0 {
			text.WriteByte('\n')
		}
		for j, width := range widths {
			if j > 0 {
				text.WriteString("  ")
			}
			cell := entry(i, j)
			text.WriteString(strings.Repeat(" ", width-len(cell)) + cell)
		}
	}
	return text.String()
}

// MarshalJSON writes the list of rows, each entry as [Scalar.MarshalJSON] does.
func (a Matrix) MarshalJSON() (_ []byte, err error) {
	defer catch(&err)
	return json.Marshal(a.rowEntries())
}
