package display

import (
	"math"
	"math/big"
	"reflect"
	"strconv"

	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/internal/render/view"
	"github.com/tropkernel/tropkernel/tropical"
)

// A Table presents rows of your own results, in HTML, plain text and LaTeX.
// Numbers are aligned to the right, and a float is rounded to six significant
// digits, keeping all of its whole part. A matrix is drawn as one, except in
// plain text. Everything else appears as fmt's %v prints it,
// and is never read as markup.
type Table struct {
	Title   string
	Columns []string
	Rows    [][]any
}

// Add appends a row with one value for each column.
func (t *Table) Add(values ...any) { t.Rows = append(t.Rows, append([]any{}, values...)) }

// Render implements [Renderer]. Rows may differ in length: nothing is dropped.
func (t Table) Render() Bundle {
	width := len(t.Columns)
	for _, row := range t.Rows {
		width = max(width, len(row))
	}
	table := document.Table{Columns: make([]document.Column, width), Len: len(t.Rows), Row: func(i int) (row document.Row) {
		for _, value := range t.Rows[i] {
			row.Cells = append(row.Cells, cell(value))
		}
		return row
	}}
	if t.Title != "" {
		table.Caption = document.Literal(t.Title)
	}
	for j, head := range t.Columns {
		table.Columns[j].Head = document.Literal(head)
	}
	for _, row := range t.Rows {
		for j, value := range row {
			table.Columns[j].Right = table.Columns[j].Right || isNumber(value)
		}
	}
	return document.Document{table}.Bundle()
}

func isNumber(value any) bool {
	switch value.(type) {
	case tropical.Scalar, *big.Int, *big.Rat:
		return true
	}
	v := reflect.ValueOf(value)
	return v.CanInt() || v.CanUint() || v.CanFloat()
}

func cell(value any) document.Text {
	v := reflect.ValueOf(value)
	switch x := value.(type) {
	case nil:
		return nil
	case tropical.Scalar:
		return view.Scalar(x)
	case tropical.Matrix:
		if rows, cols := x.Dims(); rows == 0 || cols == 0 {
			return document.F("$%v × %v$, empty", rows, cols)
		}
		return document.Embed(view.Matrix(nil, x), view.Inline(x))
	case *big.Int:
		if x != nil {
			return document.Number(x.String())
		}
	case *big.Rat:
		if x != nil {
			return document.Number(x.RatString())
		}
	}
	switch {
	case formatsItself(v):
	case v.CanFloat() && !math.IsNaN(v.Float()):
		return document.Number(rounded(v.Float()))
	case v.CanInt(), v.CanUint():
		return document.Number(plainText(value))
	}
	return document.Literal(plainText(value))
}

func rounded(x float64) string {
	switch size := math.Abs(x); {
	case math.IsInf(x, 1):
		return "+inf"
	case math.IsInf(x, -1):
		return "-inf"
	case size >= 1e5 && size < 1e15:
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', 6, 64)
}
