package sysfile

import (
	"archive/zip"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/tables"
)

type testSheet struct {
	name, corner string
	rows         [][]any
}

func workbookOf(t testing.TB, edit func(*excelize.File), sheets ...testSheet) string {
	file := excelize.NewFile()
	require.NoError(t, file.SetSheetName("Sheet1", sheets[0].name))
	for _, s := range sheets {
		_, err := file.NewSheet(s.name)
		require.NoError(t, err)
		col, line, err := excelize.CellNameToCoordinates(s.corner)
		require.NoError(t, err)
		for i, cells := range s.rows {
			require.NoError(t, file.SetSheetRow(s.name, tables.CellName(line+i, col-1), &cells))
		}
	}
	if edit != nil {
		edit(file)
	}
	data, err := file.WriteToBuffer()
	require.NoError(t, err)
	return data.String()
}

// withSheetXML returns a workbook whose only sheet has the given rows, as other programs write them.
func withSheetXML(t testing.TB, rows string) string {
	data := workbookOf(t, nil, testSheet{"Sheet1", "A1", nil})
	reader, err := zip.NewReader(strings.NewReader(data), int64(len(data)))
	require.NoError(t, err)
	var out strings.Builder
	writer := zip.NewWriter(&out)
	for _, f := range reader.File {
		if f.Name != "xl/worksheets/sheet1.xml" {
			require.NoError(t, writer.Copy(f))
			continue
		}
		w, err := writer.Create(f.Name)
		require.NoError(t, err)
		_, err = io.WriteString(w, "<worksheet><sheetData>"+rows+"</sheetData></worksheet>")
		require.NoError(t, err)
	}
	require.NoError(t, writer.Close())
	return out.String()
}

func requireWorkbook(t *testing.T, data, want string, opts ...Option) {
	t.Helper()
	m, err := ReadMatrix(save(t, "m.xlsx", data), opts...)
	require.NoError(t, err)
	require.Equal(t, want, labelled(m))
}

func requireBadWorkbook(t *testing.T, data, want string, opts ...Option) {
	t.Helper()
	_, err := ReadMatrix(save(t, "m.xlsx", data), opts...)
	require.ErrorContains(t, err, want)
}

var cleanRows = [][]any{{0, 2.5, "3"}, {"-inf", -1, 3000}}

func TestWorkbookTables(t *testing.T) {
	requireWorkbook(t, workbookOf(t, nil, testSheet{"Data", "A1", cleanRows}), clean)
	requireWorkbook(t, workbookOf(t, nil, testSheet{"Data", "C5", [][]any{{nil, "x", "y", "z"}, {"p", 0, 2.5, 3}, {}, {"q", ".", "−1", 3000}}},
		testSheet{"Data", "A1", [][]any{{"Travel times"}}}), clean+" [p q] [x y z]")
	// What a cell shows, rounded or with a unit, is not what it holds.
	requireWorkbook(t, workbookOf(t, func(f *excelize.File) {
		format := `#,##0 "days";[Red]-0\s`
		style, err := f.NewStyle(&excelize.Style{CustomNumFmt: &format})
		require.NoError(t, err)
		require.NoError(t, f.SetCellStyle("Data", "A1", "C2", style))
	}, testSheet{"Data", "A1", cleanRows}), clean)
	// A number in a cell has no locale, whatever the text cells beside it use.
	requireWorkbook(t, workbookOf(t, nil, testSheet{"Data", "A1", [][]any{{1.234, "2,5"}}}), "617/500 5/2")
	requireWorkbook(t, workbookOf(t, nil, testSheet{"Data", "A1", [][]any{{1.234, "1.234"}}}), "617/500 1234", WithDecimal(','))
}

func TestWorkbookNumbersAreWhatWasTyped(t *testing.T) {
	requireWorkbook(t, withSheetXML(t, `<row>
		<c><v>0.10000000000000001</v></c>
		<c><v>1.0999999999999999E-2</v></c>
		<c><f>0.1+0.2</f><v>0.30000000000000004</v></c>
		<c><f>1/3</f><v>0.33333333333333331</v></c>
		<c t="e"><f>-inf</f><v>#NAME?</v></c>
		<c t="inlineStr"><is><t>0.10000000000000001</t></is></c>
		<c><v>9007199254740993</v></c></row>`),
		"1/10 11/1000 3/10 1/3 . 10000000000000001/100000000000000000 9007199254740993")
}

func TestWorkbookCellsThatAreNoNumbers(t *testing.T) {
	for _, c := range []struct {
		value any
		want  string
	}{
		{time.Date(2024, 1, 3, 0, 0, 0, 0, time.UTC), "the cell holds a date"},
		{90 * time.Minute, "the cell holds a date or a time"},
		{true, `cannot read "TRUE"`},
		{nil, "the cell is empty"},
		{"#DIV/0!", `cannot read "#DIV/0!"`},
	} {
		requireBadWorkbook(t, workbookOf(t, nil, testSheet{"Data", "B2", [][]any{{1, 2}, {3, c.value}}}), `sheet "Data": cell C3: row 2, column 2: `+c.want)
	}
	requireBadWorkbook(t, withSheetXML(t, `<row><c><v>1</v></c><c><f>A1+1</f></c></row>`), "cell B1: row 1, column 2: the cell holds a formula that was never computed")
	requireBadWorkbook(t, withSheetXML(t, `<row><c><v>1</v></c><c t="s"><v>77</v></c></row>`), "damaged")
}

func TestWorkbookSheets(t *testing.T) {
	notes := testSheet{"Notes", "A1", [][]any{{"Made by", "me"}}}
	one, two := testSheet{"One", "A1", [][]any{{1}}}, testSheet{"Two", "A1", [][]any{{2}}}
	requireWorkbook(t, workbookOf(t, nil, notes, one), "1")
	requireBadWorkbook(t, workbookOf(t, nil, one, two), `several matrices, "One", "Two": choose one with --name`)
	requireWorkbook(t, workbookOf(t, nil, one, two), "2", WithName("two"))
	requireBadWorkbook(t, workbookOf(t, nil, one, two), `no sheet is named "Three": it has "One", "Two"`, WithName("Three"))
	requireWorkbook(t, workbookOf(t, func(f *excelize.File) { require.NoError(t, f.SetSheetVisible("Two", false)) }, one, two), "1")

	a, b := testSheet{"A", "A1", [][]any{{"x", "y"}, {1, 2}}}, testSheet{"Matrix B", "A1", [][]any{{"y", "x"}, {4, 3}}}
	stacked := testSheet{"Sheet1", "B1", [][]any{{"A"}, {"x", "y"}, {1, 2}, {}, {"B"}, {3, 4}}}
	for _, data := range []string{workbookOf(t, nil, notes, b, a), workbookOf(t, nil, stacked)} {
		path := save(t, "s.xlsx", data)
		s, err := ReadSystem(path)
		require.NoError(t, err)
		require.Equal(t, "max-plus [x y] [1 2] <= [3 4]", describe(s))
		s, err = ReadPair(path, path)
		require.NoError(t, err)
		require.Equal(t, "max-plus [x y] [1 2] <= [3 4]", describe(s))
	}
	_, err := ReadSystem(save(t, "s.xlsx", workbookOf(t, nil, one, two)))
	require.ErrorContains(t, err, "is A and which is B: name them so")
}

func TestDamagedAndOversizedWorkbooks(t *testing.T) {
	whole := workbookOf(t, nil, testSheet{"Data", "A1", cleanRows})
	requireBadWorkbook(t, whole[:len(whole)/2], "damaged")
	requireBadWorkbook(t, withSheetXML(t, `<row><c><v>1</v></c></row><row><c><v>2</c></row>`), "damaged")
	requireBadWorkbook(t, withSheetXML(t, `<row r="2"><c><v>1</v></c></row><row r="1"><c><v>2</v></c></row>`), "out of order")
	requireBadWorkbook(t, withSheetXML(t, strings.Repeat("<row2>", 200)), "nested deeper")

	var far strings.Builder
	for line := 1; line <= 4000; line++ {
		fmt.Fprintf(&far, `<row><c r="XFD%d"><v>1</v></c></row>`, line)
	}
	requireBadWorkbook(t, withSheetXML(t, far.String()), "over the limit of 50000000 cells")

	var bomb strings.Builder
	writer := zip.NewWriter(&bomb)
	_, err := writer.CreateRaw(&zip.FileHeader{Name: "xl/worksheets/sheet1.xml", Method: zip.Deflate, UncompressedSize64: 1 << 40})
	require.NoError(t, err)
	require.NoError(t, writer.Close())
	requireBadWorkbook(t, bomb.String(), "unzipped, the input is larger than the limit")
}
