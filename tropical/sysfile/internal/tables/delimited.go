package tables

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
	"unsafe"

	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
)

// A Table is text or a sheet cut into cells, with nothing yet known about them.
type Table struct {
	Rows      []Row
	Separator rune // blanks for runs of white space; 0 in a sheet or in LaTeX
	Sheet     bool // lines are a sheet's rows, and cells have addresses
	Bordered  bool // it is known to have a header and row labels
	Bare      bool // it can have no title, header or labels

	comments string // the first few
}

// The bytes that a row and a cell take, without their text.
const (
	RowSize  = int(unsafe.Sizeof(Row{}))
	CellSize = int(unsafe.Sizeof(""))
)

// A Row is a line that is not blank.
type Row struct {
	Line           int
	Cells          []string
	indent, length int32 // of its line, without the blanks at its end
	afterBlank     bool
	quoted         bool   // its first cell is
	onlyQuoted     bool   // and no other
	Typed          []bool // in a sheet, the cells that hold a number rather than text, and so have no locale
}

func (r Row) isTyped(j int) bool { return j < len(r.Typed) && r.Typed[j] }

const (
	// Blanks stands for any run of white space.
	Blanks = ' '
	// rowEnds stands for MATLAB's way, in which a semicolon ends a row.
	rowEnds = -1
)

// Add appends a row, or notes in *blank that it had nothing in it.
func (t *Table) Add(in *input.Source, r Row, blank *bool) error {
	if Used(r.Cells) == 0 {
		*blank = true
		return nil
	}
	if len(t.Rows) == input.MaxLines {
		return input.ErrorOnLine(r.Line, "the table is over the limit of %d rows", input.MaxLines)
	}
	r.afterBlank, *blank = *blank, false
	t.Rows = input.Append(in, t.Rows, r)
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
	if err := checkCells(in, text, line, separator); err != nil {
		return t, err
	}
	t.Rows = input.Reserve[Row](in, strings.Count(text, "\n")+1)
	blank := false
	for text != "" {
		first, after, _ := strings.Cut(text, "\n")
		if IsComment(first) || separator == '|' && markdownRule().MatchString(first) {
			if text, line = after, line+1; len(t.comments) < 2000 {
				t.comments += input.Head(first) + "\n"
			}
			continue
		}
		in.Spend(countCells(first, separator) * CellSize)
		records, size, err := splitRecords(text, separator)
		if err != nil {
			return t, input.ErrorOnLine(line, "%w", err)
		}
		for _, cells := range records {
			unindented := strings.TrimLeft(first, " \t")
			r := Row{Line: line, Cells: cells, indent: int32(len(first) - len(unindented)),
				length: int32(utf8.RuneCountInString(input.Head(strings.TrimRight(first, " \t"))))}
			r.quoted = strings.HasPrefix(unindented, `"`)
			r.onlyQuoted = r.quoted && strings.Count(first, `"`) == 2
			if err := t.Add(in, r, &blank); err != nil {
				return t, err
			}
		}
		text, line = text[size:], line+strings.Count(text[:size], "\n")
	}
	switch separator {
	case rowEnds:
		t.Separator = Blanks
	case Blanks:
		t.Rows = unwrap(t.Rows)
	}
	return t, nil
}

var errTooManyCells = fmt.Errorf("the table is over the limit of %d entries", input.MaxEntries)

func countCells(line string, separator rune) int {
	if separator == Blanks || separator == rowEnds {
		return input.CountWords(line, false)
	}
	return strings.Count(line, string(separator)) + 1
}

// checkCells counts the entries of a huge text before memory is spent on them. A
// matrix ends at a line of one cell or none, such as the heading of the next.
func checkCells(in *input.Source, text string, number int, separator rune) error {
	if len(text) <= input.MaxEntries {
		return nil
	}
	entries, labels := 0, 0
	for line := range strings.Lines(text) {
		cells := countCells(line, separator)
		switch first, _, _ := strings.Cut(strings.TrimLeft(input.Head(line), " "), string(separator)); {
		case cells < 2:
			entries, labels = 0, 0
		case entries == 0 && labels == 0 && cells < input.MaxLines &&
			(in.Header.Is(true) || in.RowLabels.Is(true) || !IsNumberCell(first)):
			labels = 1 // this is a header, or the rows have labels
		default:
			entries += cells - labels
		}
		if entries > input.MaxEntries {
			return input.PlaceOnLine(number, errTooManyCells)
		}
		number++
	}
	return nil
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
