package sysfile

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical"
)

// A workbook is an open xlsx file.
type workbook struct {
	*config
	file    *excelize.File
	archive *archive
}

func (c *config) workbookMatrix(data string) (tropical.Matrix, error) {
	parts, err := c.workbookParts(data)
	if err != nil {
		return tropical.Matrix{}, err
	}
	if len(parts) > 0 && c.name != "" && !slices.Contains(partNames(parts), c.name) { // it named the sheet, and the sheet has parts
		c.name = ""
	}
	return c.pick(parts)
}

func (c *config) workbookSystem(data string) (tropical.System, error) {
	parts, err := c.workbookParts(data)
	if err != nil {
		return tropical.System{}, err
	}
	if len(parts) == 2 && role(parts[0].name) == "" && role(parts[1].name) == "" {
		return tropical.System{}, fmt.Errorf("it is unclear which of the sheets %s is A and which is B: name them so", quoteAll(partNames(parts)))
	}
	return c.gather(parts)
}

// workbookParts returns the matrices on the sheet that was named, or else on every visible one that has numbers.
func (c *config) workbookParts(data string) (parts []part, err error) {
	archive, err := openArchive(data)
	if err != nil {
		return nil, err
	}
	defer func() {
		if r := recover(); r != nil { // excelize trusts more of a file than it should
			parts, err = nil, damaged(fmt.Errorf("%v", r))
		}
	}()
	// Both limits are the same, so that nothing is unpacked to disk.
	file, err := excelize.OpenReader(strings.NewReader(data), excelize.Options{RawCellValue: true, UnzipSizeLimit: maxFileSize, UnzipXMLSizeLimit: maxFileSize})
	if err != nil {
		return nil, damaged(err)
	}
	defer func() { _ = file.Close() }() // it was only read
	book := workbook{c, file, archive}
	sheets := slices.DeleteFunc(slices.Clone(archive.sheets), func(s sheet) bool { return !strings.EqualFold(s.Name, c.name) })
	named := len(sheets) > 0
	if named {
		c.name = sheets[0].Name
	} else {
		sheets = slices.DeleteFunc(slices.Clone(archive.sheets), func(s sheet) bool { return s.State != "" && s.State != "visible" })
	}
	for _, s := range sheets {
		t, err := book.table(s)
		if err != nil {
			return nil, within("sheet "+wording.Quote(s.Name), err)
		}
		if !named && len(sheets) > 1 && role(s.Name) == "" && !slices.ContainsFunc(t.rows, func(r row) bool { return shapeOf(r).numbers > 0 }) {
			continue
		}
		for _, p := range c.tableParts(s.Name, t) {
			parts = append(parts, onSheet(p, s.Name))
		}
	}
	if c.name != "" && !named && !slices.Contains(partNames(parts), c.name) {
		return nil, fmt.Errorf("no sheet is named %s: it has %s", wording.Quote(c.name), quoteAll(archive.sheetNames()))
	}
	return parts, nil
}

// onSheet makes a part's errors name its sheet, and that sheet's rows in place of lines.
func onSheet(p part, name string) part {
	read, place := p.read, "sheet "+wording.Quote(name)
	if p.name != name && p.name != "" {
		place += ", matrix " + p.name
	}
	p.unlabelled = true
	p.read = func() (tropical.Matrix, error) {
		m, err := read()
		if err == nil {
			return m, nil
		}
		if placed := asError(err); placed.Line > 0 {
			return m, fmt.Errorf("%s, row %d of the sheet: %w", place, placed.Line, placed.Err)
		}
		return m, within(place, err)
	}
	return p
}

func damaged(cause error) error {
	return fmt.Errorf("this is not an xlsx workbook, or is a damaged one: %w", cause)
}

func (b workbook) table(s sheet) (table, error) {
	t := table{sheet: true}
	special, err := b.archive.survey(s, b.dateStyles())
	if err != nil || special == nil {
		return t, err
	}
	rows, err := b.file.Rows(s.Name)
	if err != nil {
		return t, damaged(err)
	}
	blank := false
	for line := 1; rows.Next(); line++ {
		cells, err := rows.Columns()
		if err != nil {
			return t, damaged(err)
		}
		typed := make([]bool, len(cells))
		for _, cell := range special[line] {
			if cell.col < len(cells) {
				cells[cell.col], typed[cell.col] = cell.text, true
			}
		}
		if len(cells) == 1 && isComment(cells[0]) {
			continue
		}
		if n := used(cells); n == 1 || n == 2 {
			if rest, err := b.takeSettings(strings.Join(cells[:n], ":")); err != nil {
				return t, fmt.Errorf("cell %s: %w", cellName(line, 0), asError(err).Err)
			} else if rest == "" {
				continue
			}
		}
		if err := t.add(row{line: line, cells: cells, typed: typed}, &blank); err != nil {
			return t, err
		}
	}
	if err := errors.Join(rows.Error(), rows.Close()); err != nil {
		return t, damaged(err)
	}
	return t, nil
}

// dateStyles returns a test of whether a style shows numbers as dates or times.
func (b workbook) dateStyles() func(style int) bool {
	known := map[int]bool{}
	return func(id int) bool {
		date, ok := known[id]
		if !ok {
			if style, err := b.file.GetStyle(id); err == nil {
				date = isDateFormat(style)
			}
			known[id] = date
		}
		return date
	}
}

func isDateFormat(style *excelize.Style) bool {
	if style.CustomNumFmt == nil {
		n := style.NumFmt
		return 14 <= n && n <= 22 || 27 <= n && n <= 36 || 45 <= n && n <= 47 || 50 <= n && n <= 58 || 71 <= n && n <= 81
	}
	code := strings.ToLower(formatLiterals().ReplaceAllString(*style.CustomNumFmt, ""))
	return strings.ContainsAny(code, "ymdhs")
}

func cellName(line, col int) string {
	name, err := excelize.ColumnNumberToName(col + 1)
	if err != nil {
		name = "?"
	}
	return name + strconv.Itoa(line)
}
