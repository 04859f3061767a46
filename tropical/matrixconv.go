package tropical

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
)

// Parse reads a matrix. Rows end at a newline or a semicolon, and blank rows
// are skipped. Entries are separated by spaces or by commas, and are read as
// [Semifield.ParseScalar] does. Brackets around the whole are optional.
func (f Semifield) Parse(text string) (Matrix, error) {
	text = strings.TrimSpace(strings.TrimPrefix(text, "\uFEFF"))
	if strings.HasPrefix(text, "[") && strings.HasSuffix(text, "]") {
		text = text[1 : len(text)-1]
	}
	var rows [][]string
	for line := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ';' || r == '\n' || r == '\r' }) {
		entries := strings.Fields(line)
		if strings.Contains(line, ",") {
			entries = strings.Split(strings.TrimSuffix(strings.TrimSpace(line), ","), ",")
		}
		for j, entry := range entries {
			// "1,5 2,5" may hold two numbers or four.
			if strings.ContainsAny(strings.TrimSpace(entry), " \t") {
				return Matrix{}, &EntryError{len(rows), j, errors.New("the row has both commas and spaces between entries; use one of them, and a point in decimals")}
			}
		}
		if len(entries) > 0 {
			rows = append(rows, entries)
		}
	}
	return f.FromStrings(rows)
}

// MustParse is Parse for text that is known to be right. It panics on an
// error, which a notebook shows as the cell's.
func (f Semifield) MustParse(text string) Matrix { return must(f.Parse(text)) }

// String returns the entries in aligned columns, with "." for 𝟘 and without
// labels. Parse reads it back, if the matrix has any entries.
func (a Matrix) String() string {
	if a.rows == 0 || a.cols == 0 {
		return fmt.Sprintf("(%d×%d)", a.rows, a.cols)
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
func (a Matrix) MarshalJSON() ([]byte, error) { return json.Marshal(a.rowEntries()) }
