package sysfile

import (
	"bufio"
	"encoding/json"
	"fmt"

	"github.com/tropkernel/tropkernel/tropical"
)

type jsonEncoder struct{ *bufio.Writer }

func (e jsonEncoder) matrix(m tropical.Matrix) error {
	rows, cols := m.Dims()
	rowLabels, colLabels := m.Labels()
	if m.Semifield() == tropical.MaxPlus && rowLabels == nil && colLabels == nil && rows*cols > 0 {
		e.rows(m, "")
		fmt.Fprintln(e)
		return nil
	}
	fmt.Fprintf(e, "{\n  \"semifield\": \"%v\",\n", m.Semifield())
	e.labels("rows", rowLabels, rows, false)
	e.labels("columns", colLabels, cols, rows == 0)
	fmt.Fprint(e, `  "matrix": `)
	e.rows(m, "  ")
	fmt.Fprint(e, "\n}\n")
	return nil
}

func (e jsonEncoder) system(s tropical.System) error {
	rows, cols := s.A.Dims()
	rowLabels, _ := s.A.Labels()
	if rowLabels == nil {
		rowLabels, _ = s.B.Labels()
	}
	fmt.Fprintf(e, "{\n  \"semifield\": \"%v\",\n  \"relation\": \"%v\",\n", s.A.Semifield(), s.Relation)
	e.labels("names", s.Unknowns(), cols, rows == 0)
	e.labels("rows", rowLabels, rows, false)
	for k, m := range matricesOf(s) {
		if k > 0 {
			fmt.Fprint(e, ",\n")
		}
		if fmt.Fprintf(e, "  %q: ", m.name); k < 2 {
			e.rows(m.Matrix, "  ")
		} else {
			e.row(m.T(), 0)
		}
	}
	fmt.Fprint(e, "\n}\n")
	return nil
}

// labels writes the labels or, where the entries would not show it, their number.
func (e jsonEncoder) labels(key string, labels []string, count int, needed bool) {
	if labels != nil {
		list, _ := json.Marshal(labels) // strings always can be
		fmt.Fprintf(e, "  %q: %s,\n", key, list)
	} else if needed {
		fmt.Fprintf(e, "  %q: %d,\n", key, count)
	}
}

func (e jsonEncoder) rows(m tropical.Matrix, indent string) {
	rows, _ := m.Dims()
	fmt.Fprint(e, "[")
	for i := range rows {
		if i > 0 {
			fmt.Fprint(e, ",")
		}
		fmt.Fprint(e, "\n  ", indent)
		e.row(m, i)
	}
	fmt.Fprint(e, "\n", indent, "]")
}

func (e jsonEncoder) row(m tropical.Matrix, i int) {
	_, cols := m.Dims()
	text := []byte{'['}
	for j := range cols {
		if j > 0 {
			text = append(text, ", "...)
		}
		entry, _ := m.At(i, j).MarshalJSON() // it never fails
		text = append(text, entry...)
	}
	_, _ = e.Write(append(text, ']'))
}
