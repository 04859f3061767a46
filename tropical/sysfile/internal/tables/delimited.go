package tables

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
)

// A Table is text or a sheet cut into cells, with nothing yet known about them.
type Table struct {
	Rows      []Row
	Separator rune // blanks for runs of white space; 0 in a sheet or in LaTeX
	Sheet     bool // lines are a sheet's rows, and cells have addresses
	Bordered  bool // it is known to have a header and row labels
	Bare      bool // it can have no title, header or labels
}

// A Row is a line that is not blank.
type Row struct {
	Line       int
	Cells      []string
	afterBlank bool
	indent     int    // of its line
	quoted     bool   // its first cell is
	Typed      []bool // in a sheet, the cells that hold a number rather than text, and so have no locale
}

func (r Row) isTyped(j int) bool { return j < len(r.Typed) && r.Typed[j] }

const (
	// Blanks stands for any run of white space.
	Blanks = ' '
	// rowEnds stands for MATLAB's way, in which a semicolon ends a row.
	rowEnds = -1
)

// Add appends a row, or notes in *blank that it had nothing in it.
func (t *Table) Add(r Row, blank *bool) error {
	if Used(r.Cells) == 0 {
		*blank = true
		return nil
	}
	if len(t.Rows) == input.MaxLines {
		return input.ErrorOnLine(r.Line, "the table is over the limit of %d rows", input.MaxLines)
	}
	r.afterBlank, *blank = *blank, false
	t.Rows = append(t.Rows, r)
	return nil
}

// Used returns the number of cells up to the last that is not empty.
func Used(cells []string) int {
	n := len(cells)
	for n > 0 && strings.TrimSpace(cells[n-1]) == "" {
		n--
	}
	return n
}

// IsComment needs a space after #, since #N/A is a cell and #1 a label.
func IsComment(line string) bool {
	line = strings.TrimLeft(line, " \t")
	if rest := strings.TrimLeft(line, "#"); len(rest) < len(line) {
		return rest == "" && len(line) == 1 || strings.HasPrefix(rest, " ") && len(line)-len(rest) < 4
	}
	return line == "%" || strings.HasPrefix(line, "% ") || strings.HasPrefix(line, "%%") ||
		strings.HasPrefix(line, "//")
}

var (
	// SeparatorLine matches Excel's "sep=;".
	SeparatorLine = input.Pattern(`^\s*"?(?i:sep)=(.)"?[ ,;]*\n`)
	quotedCell    = input.Pattern(`(?:"[^"]*")+`)
	markdownRule  = input.Pattern(`^\s*\|?\s*:?-+:?\s*(\|\s*:?-+:?\s*)*\|\s*(:?-+:?\s*)?$`)
)

// Split cuts text, which starts on the given line, into cells.
func Split(in *input.Source, text string, line int) (Table, error) {
	separator := in.Separator
	if m := SeparatorLine().FindStringSubmatch(text[:min(len(text), 200)]); m != nil { // Excel's first line
		if separator == 0 {
			separator, _ = utf8.DecodeRuneInString(m[1])
		}
		text, line = text[len(m[0]):], line+strings.Count(m[0], "\n")
	}
	if separator == 0 {
		var err error
		if separator, err = findSeparator(in, text, line); err != nil {
			return Table{}, err
		}
	}
	t := Table{Separator: separator}
	blank, cellCount := false, 0
	for text != "" {
		first, after, _ := strings.Cut(text, "\n")
		if IsComment(first) || separator == '|' && markdownRule().MatchString(first) {
			text, line = after, line+1
			continue
		}
		if isTooWide(first, separator) {
			return t, input.ErrorOnLine(line, "%w", errTooManyCells)
		}
		records, size, err := splitRecords(text, separator)
		if err != nil {
			return t, input.ErrorOnLine(line, "%w", err)
		}
		for _, cells := range records {
			if cellCount += len(cells); cellCount > input.MaxEntries+input.MaxLines {
				return t, input.ErrorOnLine(line, "%w", errTooManyCells)
			}
			unindented := strings.TrimLeft(first, " \t")
			r := Row{Line: line, Cells: cells, indent: len(first) - len(unindented),
				quoted: strings.HasPrefix(unindented, `"`)}
			if err := t.Add(r, &blank); err != nil {
				return t, err
			}
		}
		text, line = text[size:], line+strings.Count(text[:size], "\n")
	}
	if separator == rowEnds {
		t.Separator = Blanks
	}
	return t, nil
}

var errTooManyCells = fmt.Errorf("the table is over the limit of %d entries", input.MaxEntries)

// isTooWide counts the cells of a huge line before memory is spent on them.
func isTooWide(line string, separator rune) bool {
	if len(line) <= input.MaxEntries {
		return false
	}
	if separator != Blanks && separator != rowEnds {
		return strings.Count(line, string(separator)) >= input.MaxEntries
	}
	cells := strings.Count(line, ",") + strings.Count(line, ";")
	for range strings.FieldsSeq(line) {
		if cells++; cells > input.MaxEntries {
			return true
		}
	}
	return false
}

// splitRecords returns the rows on the first line of text, and how many bytes they take.
func splitRecords(text string, separator rune) (records [][]string, size int, err error) {
	line, after, _ := strings.Cut(text, "\n")
	size = len(text) - len(after)
	switch {
	case separator == rowEnds:
		for piece := range strings.SplitSeq(strings.TrimSuffix(strings.TrimSpace(WithoutComment(line)), ";"), ";") {
			cells := splitAtBlanks(piece)
			if strings.Contains(piece, ",") {
				cells = strings.Split(piece, ",")
			}
			records = append(records, cells)
		}
		return records, size, nil
	case separator == Blanks:
		cells := splitAtBlanks(WithoutComment(line))
		// As our own text shows a matrix.
		if open := slices.Index(cells, "["); open >= 0 && cells[len(cells)-1] == "]" {
			cells = slices.Delete(cells[:len(cells)-1], open, open+1)
		}
		return [][]string{cells}, size, nil
	case !strings.Contains(line, `"`):
		return [][]string{strings.Split(line, string(separator))}, size, nil
	}
	cells, size, err := SplitQuoted(text, string(separator))
	return [][]string{cells}, size, err
}

// WithoutComment cuts a comment off the end of a line.
func WithoutComment(line string) string {
	for _, mark := range []string{" # ", " % ", " // "} {
		if at := strings.Index(line, mark); at >= 0 && !strings.Contains(line[at:], `"`) {
			line = line[:at]
		}
	}
	return line
}

// splitAtBlanks keeps what is in double quotes together.
func splitAtBlanks(line string) []string {
	if !strings.Contains(line, `"`) {
		return strings.Fields(line)
	}
	var cells []string
	for line = strings.TrimSpace(line); line != ""; line = strings.TrimLeftFunc(line, unicode.IsSpace) {
		if cell, rest, closed := Unquote(line); closed && (rest == "" || rest[0] == ' ' || rest[0] == '\t') {
			cells, line = append(cells, cell), rest
			continue
		}
		end := strings.IndexFunc(line, unicode.IsSpace)
		if end < 0 {
			end = len(line)
		}
		cells, line = append(cells, line[:end]), line[end:]
	}
	return cells
}

// Unquote reads a cell in double quotes, inside which a quote is doubled.
func Unquote(text string) (cell, rest string, closed bool) {
	if !strings.HasPrefix(text, `"`) {
		return "", text, false
	}
	for end := 1; ; end += 2 {
		next := strings.IndexByte(text[end:], '"')
		if next < 0 {
			return "", text, false
		}
		if end += next; !strings.HasPrefix(text[end+1:], `"`) {
			return strings.ReplaceAll(text[1:end], `""`, `"`), text[end+1:], true
		}
	}
}

// SplitQuoted reads one record of CSV, which may span lines. Unlike
// encoding/csv it takes spaces round a quoted cell and copies nothing.
func SplitQuoted(text, separator string) (cells []string, size int, err error) {
	for rest := text; ; rest = rest[len(separator):] {
		var cell string
		if start := strings.TrimLeft(rest, " "); strings.HasPrefix(start, `"`) {
			var closed bool
			if cell, rest, closed = Unquote(start); !closed {
				return nil, 0, fmt.Errorf("the quotation mark that opens cell %d is never closed", len(cells)+1)
			}
		}
		end := 0
		for end < len(rest) && rest[end] != '\n' && !strings.HasPrefix(rest[end:], separator) {
			end++
		}
		if tail := rest[:end]; cell == "" {
			cell = tail
		} else if strings.TrimSpace(tail) != "" {
			cell = `"` + cell + `"` + tail
		}
		if cells, rest = append(cells, cell), rest[end:]; len(cells) > input.MaxEntries {
			return nil, 0, errTooManyCells
		}
		if rest == "" || rest[0] == '\n' {
			return cells, len(text) - len(strings.TrimPrefix(rest, "\n")), nil
		}
	}
}
