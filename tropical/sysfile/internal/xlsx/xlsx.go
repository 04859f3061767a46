// Package xlsx reads the tables of a workbook.
package xlsx

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/assemble"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/notation"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/tables"
)

// Detect reports whether data is a zip file, as a workbook is.
func Detect(data string) bool { return strings.HasPrefix(data, "PK\x03\x04") }

// A workbook is an open xlsx file.
type workbook struct {
	*input.Source
	file    *excelize.File
	archive *archive
}

// Parts returns the matrices to choose one from.
func Parts(in *input.Source, data string) ([]assemble.Part, error) {
	parts, err := workbookParts(in, data)
	// It named the sheet, and the sheet has parts.
	if len(parts) > 0 && in.Name != "" && !slices.Contains(assemble.PartNames(parts), in.Name) {
		in.Name = ""
	}
	return parts, err
}

// System reads a system from one sheet or several.
func System(in *input.Source, data string) (tropical.System, error) {
	parts, err := workbookParts(in, data)
	if err != nil {
		return tropical.System{}, err
	}
	if len(parts) == 2 && assemble.Role(parts[0].Name) == "" && assemble.Role(parts[1].Name) == "" {
		return tropical.System{}, fmt.Errorf("it is unclear which of the sheets %s is A and which is B: name them so",
			input.QuoteAll(assemble.PartNames(parts)))
	}
	if _, err := in.SettleSemifield(); err != nil {
		return tropical.System{}, err
	}
	return assemble.Gather(in, parts)
}

// workbookParts returns the matrices on the sheet that was named, or else on every visible one that has numbers.
func workbookParts(in *input.Source, data string) (parts []assemble.Part, err error) {
	archive, err := openArchive(data)
	if err != nil {
		return nil, err
	}
	in.Spend(3 * archive.size) // excelize keeps it all, and copies as it unpacks
	defer func() {
		r := recover()
		if cause, ok := r.(error); ok && errors.Is(cause, input.ErrMemory) {
			parts, err = nil, cause
		} else if r != nil { // excelize trusts more of a file than it should
			parts, err = nil, damaged(fmt.Errorf("%v", r))
		}
	}()
	// Both limits are the same, so that nothing is unpacked to disk.
	file, err := excelize.OpenReader(strings.NewReader(data),
		excelize.Options{RawCellValue: true, UnzipSizeLimit: input.MaxFileSize, UnzipXMLSizeLimit: input.MaxFileSize})
	if err != nil {
		return nil, damaged(err)
	}
	defer func() { _ = file.Close() }() // it was only read
	book := workbook{in, file, archive}
	sheets := slices.DeleteFunc(slices.Clone(archive.sheets),
		func(s sheet) bool { return !strings.EqualFold(s.Name, in.Name) })
	named := len(sheets) > 0
	if named {
		in.Name = sheets[0].Name
	} else {
		sheets = slices.DeleteFunc(slices.Clone(archive.sheets),
			func(s sheet) bool { return s.State != "" && s.State != "visible" })
	}
	for _, s := range sheets {
		t, err := book.table(s)
		if err != nil {
			return nil, input.Within("sheet "+wording.Quote(s.Name), err)
		}
		if !named && len(sheets) > 1 && assemble.Role(s.Name) == "" &&
			!slices.ContainsFunc(t.Rows, func(r tables.Row) bool { return tables.ShapeOf(r).Numbers > 0 }) {
			continue
		}
		for _, p := range tables.Parts(in, s.Name, t) {
			parts = append(parts, onSheet(p, s.Name))
		}
	}
	if in.Name != "" && !named && !slices.Contains(assemble.PartNames(parts), in.Name) {
		return nil, fmt.Errorf("no sheet is named %s: it has %s",
			wording.Quote(in.Name), input.QuoteAll(archive.sheetNames()))
	}
	return parts, nil
}

// onSheet makes a part's errors name its sheet, and that sheet's rows in place of lines.
func onSheet(p assemble.Part, name string) assemble.Part {
	read, place := p.Read, "sheet "+wording.Quote(name)
	if p.Name != name && p.Name != "" {
		place += ", matrix " + p.Name
	}
	p.Unlabelled = true
	p.Read = func() (tropical.Matrix, error) {
		m, err := read()
		if err == nil {
			return m, nil
		}
		if placed := input.AsFault(err); placed.Line > 0 {
			return m, fmt.Errorf("%s, row %d of the sheet: %w", place, placed.Line, placed.Err)
		}
		return m, input.Within(place, err)
	}
	return p
}

func damaged(cause error) error {
	return fmt.Errorf("this is not an xlsx workbook, or is a damaged one: %w", cause)
}

func (b workbook) table(s sheet) (tables.Table, error) {
	t := tables.Table{Sheet: true}
	special, err := b.archive.survey(s, b.dateStyles())
	if err != nil || special == nil {
		return t, err
	}
	rows, err := b.file.Rows(s.Name)
	if err != nil {
		return t, damaged(err)
	}
	blank, words := false, []string{s.Name}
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
		b.Spend(len(cells) * 3 * tables.CellSize)
		if taken, err := takeObjective(b.Source, line, cells); err != nil {
			return t, err
		} else if taken {
			continue
		}
		var said []string
		for _, cell := range cells {
			if len(cell) > 2 && !tables.IsPlainNumber(cell) {
				said = append(said, cell)
			}
		}
		if len(cells) == 1 && tables.IsComment(cells[0]) {
			words = append(words, said...)
			continue
		}
		if n := tables.Used(cells); n == 1 || n == 2 {
			if rest, err := b.TakeSettings(strings.Join(cells[:n], ":")); err != nil {
				return t, fmt.Errorf("cell %s: %w", tables.CellName(line, 0), input.AsFault(err).Err)
			} else if rest == "" {
				continue
			}
		}
		if words = append(words, said...); len(said) == 1 && tables.Used(cells) == 1 && input.IsRemark(said[0]) {
			continue
		}
		if err := t.Add(b.Source, tables.Row{Line: line, Cells: cells, Typed: typed}, &blank); err != nil {
			return t, err
		}
	}
	if err := errors.Join(rows.Error(), rows.Close()); err != nil {
		return t, damaged(err)
	}
	b.Listen(strings.Join(words, "\n"), false)
	return t, nil
}

// takeObjective empties a cell that has "minimize: …", and the next if the expression is
// there. It reports whether that was all that the row had.
func takeObjective(in *input.Source, line int, cells []string) (taken bool, err error) {
	for k := range cells {
		if !notation.StartsObjective(cells[k]) {
			continue
		}
		text, end := cells[k], k+1
		if strings.HasSuffix(strings.TrimSpace(text), ":") && end < len(cells) {
			text, end = text+cells[end], end+1
		}
		// The empty lines make its errors name the row.
		rest, _, err := notation.TakeObjective(in, strings.Repeat("\n", line-1)+text)
		if err == nil && strings.TrimSpace(rest) != "" {
			err = input.ErrorOnLine(line, "cell %s must hold an objective and nothing else", tables.CellName(line, k))
		}
		if err != nil {
			return false, err
		}
		clear(cells[k:end])
		taken = true
	}
	return taken && tables.Used(cells) == 0, nil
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
		return 14 <= n && n <= 22 || 27 <= n && n <= 36 || 45 <= n && n <= 47 || 50 <= n && n <= 58 ||
			71 <= n && n <= 81
	}
	code := strings.ToLower(formatLiterals().ReplaceAllString(*style.CustomNumFmt, ""))
	return strings.ContainsAny(code, "ymdhs")
}
