package sysfile

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/tropkernel/tropkernel/internal/dev/testenv"
	"github.com/tropkernel/tropkernel/tropical"
)

var formats = []Format{JSON, CSV, TSV, LaTeX}

// awkward are labels that a spreadsheet, LaTeX or our own readers might take for something else.
var awkward = []string{
	"x1", "x2", "A", "B", "c", "d", "e", "1", "2", "0", "2.5", "-inf", "NaN", "ε", ".", "=SUM(A1)", "+1", "-x", "@cmd", "'", "'=x", "'s", "a,b", "a;b",
	`"q"`, "Den Haag", "a|b", "# c", "% d", "Total", "id", "Example", "A = 1", "x <= y", "[1,]", "[2]", "{", "a_b", "a&b", `a\b`, "$", "größe", "время", "α",
	"semifield: min-plus", "sep=;", "Column 1", "...", "1x1 matrix", ">> a", `\begin{array}`, "max(a)", "```",
}

func drawMatrix(t *rapid.T, field tropical.Semifield, rows, cols int) tropical.Matrix {
	values := []string{".", "1", "2", "3000", "0.125", "1.234", "1/3", "123456789012345678901234567890", "1/1000000000000000000000000"}
	if field.IsTimes() {
		values = append(values, "2^(1/2)", "(2/3)^(1/5)")
	} else {
		values = append(values, "0", "-1", "-2/7", "-0.5")
	}
	return field.Build(rows, cols, func(int, int) tropical.Scalar {
		return field.MustParseScalar(rapid.SampledFrom(values).Draw(t, "entry"))
	})
}

func drawLabels(t *rapid.T, n int, format Format) []string {
	if rapid.Bool().Draw(t, "bare") {
		return nil
	}
	pool := awkward
	if format != LaTeX { // which keeps a label's letters, but not its spacing or kind of quotes
		pool = append([]string{"", " x ", "a\tb", "a\nb", "\t=1"}, pool...)
	}
	return rapid.SliceOfNDistinct(rapid.SampledFrom(pool), n, n, rapid.ID).Draw(t, "labels")
}

func requireSame(t *rapid.T, want, got tropical.Matrix, format Format, text string) {
	require.True(t, want.Equal(got), "%s\nread as\n%v", text, got)
	wantRows, wantCols := want.Labels()
	gotRows, gotCols := got.Labels()
	if format != LaTeX {
		require.Equal(t, [][]string{wantRows, wantCols}, [][]string{gotRows, gotCols}, text)
	}
}

func TestMatricesReadBack(t *testing.T) {
	for _, format := range formats {
		testenv.Check(t, func(t *rapid.T) {
			field, rows, cols := rapid.SampledFrom(semifields).Draw(t, "field"), rapid.IntRange(0, 3).Draw(t, "m"), rapid.IntRange(0, 3).Draw(t, "n")
			m := drawMatrix(t, field, rows, cols).WithLabels(drawLabels(t, rows, format), drawLabels(t, cols, format))
			var text strings.Builder
			require.NoError(t, EncodeMatrix(&text, m, format))
			var opts []Option
			if format == CSV || format == TSV {
				opts = append(opts, WithSemifield(field))
			}
			for _, name := range []string{"", "m." + string(format)} {
				got, err := read(matrix, content{name: name, data: text.String()}, opts)
				require.NoError(t, err, text.String())
				requireSame(t, m, got, format, text.String())
			}
			require.True(t, format != JSON || json.Valid([]byte(text.String())))
		})
	}
}

func TestSystemsReadBack(t *testing.T) {
	for _, format := range formats {
		testenv.Check(t, func(t *rapid.T) {
			field, rows, cols := rapid.SampledFrom(semifields).Draw(t, "field"), rapid.IntRange(1, 3).Draw(t, "m"), rapid.IntRange(1, 3).Draw(t, "n")
			labels, names := drawLabels(t, rows, format), drawLabels(t, cols, format)
			s := tropical.System{
				A:        drawMatrix(t, field, rows, cols).WithLabels(labels, names),
				B:        drawMatrix(t, field, rows, cols).WithLabels(labels, names),
				Relation: tropical.Relation(rapid.IntRange(0, 2).Draw(t, "relation")),
			}
			for _, v := range []*tropical.Matrix{&s.C, &s.D} {
				if rapid.Bool().Draw(t, "constant") {
					*v = drawMatrix(t, field, rows, 1).WithLabels(labels, nil)
				}
			}
			var text strings.Builder
			require.NoError(t, EncodeSystem(&text, s, format))
			got, err := ParseSystem(text.String())
			require.NoError(t, err, text.String())
			require.Equal(t, s.Relation, got.Relation)
			for k, want := range []tropical.Matrix{s.A, s.B, s.C, s.D} {
				requireSame(t, want, []tropical.Matrix{got.A, got.B, got.C, got.D}[k], format, text.String())
			}
		})
	}
}

func TestTallCSVKeepsItsRowsInOrder(t *testing.T) {
	m := tropical.MaxPlus.Build(37, 2, func(i, j int) tropical.Scalar { return tropical.MaxPlus.Int(i*i - 5*j + 7) }).WithLabels(nil, []string{"x", "y"})
	var text strings.Builder
	require.NoError(t, EncodeMatrix(&text, m, CSV))
	got, err := ParseMatrix(text.String())
	require.NoError(t, err)
	require.Equal(t, labelled(m), labelled(got))
}

func TestLaTeXKeepsOrdinaryLabels(t *testing.T) {
	m := tropical.MaxPlus.MustParse("1 2 3; 4 5 6").WithLabels([]string{"Den Haag", "a_b & 5%"}, []string{"x12", "время", "α"})
	var text strings.Builder
	require.NoError(t, EncodeMatrix(&text, m, LaTeX))
	got, err := ParseMatrix(text.String())
	require.NoError(t, err)
	require.Equal(t, labelled(m), labelled(got))
}

func TestNoLabelBecomesAFormula(t *testing.T) {
	labels := []string{"=1+1", "+A1", "-A1", "@SUM(A1)", "\t=1", "\r=1", " =1", "＝1", "x,=1", "x\n=1"}
	var text bytes.Buffer
	require.NoError(t, EncodeMatrix(&text, tropical.MinPlus.Identity(len(labels)).WithLabels(labels, labels), CSV))
	records, err := csv.NewReader(&text).ReadAll()
	require.NoError(t, err)
	require.Len(t, records, len(labels)+1)
	for _, record := range records {
		for _, cell := range record {
			require.NotRegexp(t, `^[=＝+\-@\t\r ]`, cell)
		}
	}
}

func TestFilesAreReplacedWholeOrNotAtAll(t *testing.T) {
	path := save(t, "s.CSV", "old")
	require.ErrorContains(t, WriteSystem(path, tropical.System{A: tropical.MaxPlus.Identity(1), B: tropical.MaxPlus.Identity(2)}), "shapes")
	content, err := os.ReadFile(path)
	require.NoError(t, err)
	require.Equal(t, "old", string(content))

	require.NoError(t, WriteMatrix(path, tropical.MaxPlus.MustParse("1/4 1/3; . -2")))
	content, err = os.ReadFile(path)
	require.NoError(t, err)
	require.Equal(t, "0.25,1/3\n-inf,-2\n", string(content))

	other := filepath.Join(filepath.Dir(path), "s.xlsx")
	require.ErrorContains(t, WriteMatrix(other, tropical.MaxPlus.Identity(1)), "use json, csv, tsv or tex")
	require.NoFileExists(t, other)
}

func TestLaTeXCompiles(t *testing.T) {
	pdflatex := testenv.Tool(t, "pdflatex")
	A := tropical.MinTimes.Identity(len(awkward)).With(0, 1, tropical.MinTimes.MustParseScalar("(2/3)^(1/5)")).WithLabels(awkward, awkward)
	var text strings.Builder
	require.NoError(t, EncodeSystem(&text, tropical.System{A: A, B: A, D: A.Col(0)}, LaTeX))
	path := save(t, "s.tex", `\documentclass{article}\usepackage{amsmath,amssymb}\begin{document}`+"\n"+text.String()+`\end{document}`)
	command := exec.Command(pdflatex, "-halt-on-error", "-interaction=nonstopmode", "-draftmode", "s.tex")
	command.Dir = filepath.Dir(path)
	output, err := command.CombinedOutput()
	require.NoError(t, err, "%s", output)
}

func TestDecimalsAreForProgramsThatReadNoFractions(t *testing.T) {
	for want, m := range map[string]tropical.Matrix{
		"0.3333333333333333,-inf\n0.1,1e-400\n": tropical.MaxPlus.MustParse("1/3 .; 1/10 1e-400"),
		"0.6666666666666666,0,7\n":              tropical.MaxTimes.MustParse("2/3 0 7"),
	} {
		path := save(t, "m.txt", "")
		require.NoError(t, WriteDecimals(path, m))
		written, err := os.ReadFile(path)
		require.NoError(t, err)
		require.Equal(t, want, string(written))
	}
}

func TestWrittenDecimalIsNotTakenForThePrintOfAFloat(t *testing.T) {
	for _, number := range []string{"0.10000000000000001", "0.30000000000000004", "1000.000003814697265625"} {
		m := tropical.MaxPlus.MustParse(number + " 1")
		var written strings.Builder
		require.NoError(t, EncodeMatrix(&written, m, CSV))
		again, err := ParseMatrix(written.String())
		require.NoError(t, err)
		require.True(t, m.Equal(again), written.String())
	}
}

func TestHugeSparseMatrixIsNotWrittenOut(t *testing.T) {
	m, err := tropical.MaxPlus.FromTerms(200_000, 100_000, nil)
	require.NoError(t, err)
	require.ErrorContains(t, EncodeMatrix(io.Discard, m, CSV), "too large to write")
}
