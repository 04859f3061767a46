package xlsx

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/tables"
)

// An archive is a workbook's zip file. excelize's streaming reader gives only
// the text of each cell, stops in silence at broken XML, and pads rows to any
// width that a file claims. So each sheet is first surveyed here.
type archive struct {
	files  map[string]*zip.File
	sheets []sheet
	size   int // unzipped
	texts  int // in the workbook's list of shared strings
	cells  int // that the sheets so far span
}

type sheet struct {
	Name  string `xml:"name,attr"`
	State string `xml:"state,attr"`
	ID    string `xml:"id,attr"`
	path  string
}

func openArchive(data string) (*archive, error) {
	reader, err := zip.NewReader(strings.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damaged(err)
	}
	a := &archive{files: map[string]*zip.File{}}
	var size uint64
	for _, f := range reader.File {
		// archive/zip refuses to unpack more than the size that an entry declares.
		if size += min(f.UncompressedSize64, input.MaxFileSize+1); size > input.MaxFileSize {
			return nil, fmt.Errorf("unzipped, %w", input.ErrTooLarge)
		}
		a.files[strings.ToLower(strings.ReplaceAll(f.Name, `\`, "/"))] = f
	}
	a.size = int(size)
	if a.files["content.xml"] != nil {
		return nil, errors.New("this is an OpenDocument file: save it as xlsx or CSV")
	}
	var book struct {
		Sheets []sheet `xml:"sheets>sheet"`
	}
	var links struct {
		List []struct {
			ID     string `xml:"Id,attr"`
			Target string `xml:"Target,attr"`
		} `xml:"Relationship"`
	}
	if err := a.unmarshal("xl/workbook.xml", &book); err != nil {
		return nil, damaged(err)
	}
	if err := a.unmarshal("xl/_rels/workbook.xml.rels", &links); err != nil {
		return nil, damaged(err)
	}
	if a.files["xl/sharedstrings.xml"] != nil {
		var shared struct {
			Items []struct{} `xml:"si"`
		}
		if err := a.unmarshal("xl/sharedstrings.xml", &shared); err != nil {
			return nil, damaged(err)
		}
		a.texts = len(shared.Items)
	}
	if len(book.Sheets) > input.MaxMatrices {
		return nil, fmt.Errorf("the workbook is over the limit of %d sheets", input.MaxMatrices)
	}
	targets := map[string]string{}
	for _, link := range links.List {
		if targets[link.ID] = path.Join("xl", link.Target); strings.HasPrefix(link.Target, "/") {
			targets[link.ID] = link.Target[1:]
		}
	}
	for _, s := range book.Sheets {
		if s.path = strings.ToLower(targets[s.ID]); s.path == "" {
			return nil, damaged(fmt.Errorf("the sheet %s has no content of its own", wording.Quote(s.Name)))
		}
		delete(targets, s.ID)
		a.sheets = append(a.sheets, s)
	}
	return a, nil
}

func (a *archive) sheetNames() []string {
	var names []string
	for _, s := range a.sheets {
		names = append(names, s.Name)
	}
	return names
}

// open hands out each file once, so that no content is read again under another name.
func (a *archive) open(name string) (io.ReadCloser, error) {
	f := a.files[name]
	if f == nil {
		return nil, fmt.Errorf("it has no %s", name)
	}
	delete(a.files, name)
	return f.Open()
}

func (a *archive) unmarshal(name string, into any) error {
	r, err := a.open(name)
	if err != nil {
		return err
	}
	return errors.Join(xml.NewDecoder(r).Decode(into), r.Close())
}

// A specialCell is one that is not to be read as the text that it stores.
type specialCell struct {
	col  int
	text string
}

// A storedCell is a cell as the XML has it.
type storedCell struct {
	kind           string
	style          int
	value, formula string
	computed       bool
}

// survey checks a sheet, and returns its special cells by row; nil if it is a chart.
func (a *archive) survey(s sheet, isDate func(style int) bool) (map[int][]specialCell, error) {
	if strings.Contains(s.path, "chartsheets/") {
		return nil, nil
	}
	r, err := a.open(s.path)
	if err != nil {
		return nil, damaged(err)
	}
	defer func() { _ = r.Close() }() // it was only read
	w := sheetWalker{archive: a, isDate: isDate, special: map[int][]specialCell{}}
	for decoder := xml.NewDecoder(r); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return w.special, nil
		}
		if err != nil {
			return nil, damaged(err)
		}
		if err := w.visit(token); err != nil {
			return nil, err
		}
	}
}

type sheetWalker struct {
	*archive
	isDate         func(style int) bool
	special        map[int][]specialCell
	depth          int
	line, col, end int // end is past the last cell of this row that has a value
	element        string
	cell           storedCell
}

func (w *sheetWalker) visit(token xml.Token) error {
	switch token := token.(type) {
	case xml.StartElement:
		if w.depth++; w.depth > input.MaxNesting {
			return fmt.Errorf("its XML is nested deeper than the limit of %d", input.MaxNesting)
		}
		w.element = token.Name.Local
		return w.start(token)
	case xml.CharData:
		if w.element == "v" && len(w.cell.value) < 100 {
			w.cell.value += string(token)
		} else if w.element == "f" && len(w.cell.formula) < 100 {
			w.cell.formula += string(token)
		}
	case xml.EndElement:
		w.depth, w.element = w.depth-1, ""
		if token.Name.Local != "c" || w.cell.value == "" && !w.cell.computed && w.cell.kind != "inlineStr" {
			return nil
		}
		if w.cells, w.end = w.cells+w.col-w.end, w.col; w.cells > input.MaxEntries {
			return fmt.Errorf("the workbook is over the limit of %d cells, counting the empty ones between values",
				input.MaxEntries)
		}
		if index, err := strconv.Atoi(strings.TrimSpace(w.cell.value)); w.cell.kind == "s" &&
			(err != nil || index < 0 || index >= w.texts) {
			return damaged(fmt.Errorf("the text of cell %s is missing", tables.CellName(w.line, w.col-1)))
		}
		if text, special := w.cell.meaning(w.isDate); special {
			w.special[w.line] = append(w.special[w.line], specialCell{w.col - 1, text})
		}
	}
	return nil
}

func (w *sheetWalker) start(element xml.StartElement) error {
	attribute := func(name string) string {
		for _, a := range element.Attr {
			if a.Name.Local == name {
				return a.Value
			}
		}
		return ""
	}
	switch w.element {
	case "row":
		line := w.line + 1
		if number := attribute("r"); number != "" {
			line = input.Atoi(number)
		}
		if line <= w.line || line > excelize.TotalRows {
			return damaged(errors.New("its rows are out of order"))
		}
		w.cells, w.line, w.col, w.end = w.cells+line-w.line, line, 0, 0
	case "c":
		col := w.col + 1
		if name := attribute("r"); name != "" {
			col, _, _ = excelize.CellNameToCoordinates(name) // negative for a bad name
		}
		if col <= w.col || col > excelize.MaxColumns {
			return damaged(errors.New("its cells are out of order"))
		}
		w.col, w.cell = col, storedCell{kind: attribute("t"), style: input.Atoi(attribute("s"))}
	case "f":
		w.cell.computed = true
	}
	return nil
}

// What a number format shows as it is: quoted text, escapes, and colours or conditions in brackets.
var formatLiterals = input.Pattern(`"[^"]*"|[\\_*].|\[(?:[^\]hms][^\]]*|[hms][^\]]*[^\]hms][^\]]*)\]|(?i:general)`)

// meaning returns the text to read in place of the stored one, if that differs.
func (c storedCell) meaning(isDate func(style int) bool) (text string, special bool) {
	// Typing -inf makes a formula, whose value is an error; and =1/3 is exact where its value is not.
	if formula := strings.TrimSpace(c.formula); len(c.formula) < 100 && !strings.ContainsAny(formula, ", ") &&
		tables.IsNumberCell(formula) && !isDate(c.style) {
		return formula, true
	}
	switch {
	case c.computed && c.value == "" && c.kind != "str":
		return tables.UncomputedMark, true
	case c.kind == "b":
		return strings.ToUpper(strconv.FormatBool(c.value != "0")), true
	case c.kind == "d":
		return tables.DateMark, true
	case c.kind != "" && c.kind != "n":
		return "", false
	case isDate(c.style):
		return tables.DateMark, true
	}
	// A cell holds a binary float, stored with up to 17 digits. What was typed is the shortest
	// decimal that gives it. A result is cut to the 15 digits that the spreadsheet shows.
	x, err := strconv.ParseFloat(c.value, 64)
	switch {
	case err != nil || !strings.ContainsAny(c.value, ".eE"):
		return "", false
	case len(c.value) < 16:
		return c.value, true
	case c.computed:
		return strconv.FormatFloat(x, 'g', 15, 64), true
	}
	return strconv.FormatFloat(x, 'g', -1, 64), true
}
