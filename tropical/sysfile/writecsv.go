package sysfile

import (
	"bufio"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/tropkernel/tropkernel/tropical"
)

type csvEncoder struct {
	*bufio.Writer
	separator byte
}

func (e csvEncoder) matrix(m tropical.Matrix) error {
	rows, cols := m.Dims()
	rowLabels, colLabels := m.Labels()
	if rows*cols == 0 {
		fmt.Fprintf(e, "# empty matrix: %d x %d\n", rows, cols)
		for _, label := range append(rowLabels, colLabels...) {
			fmt.Fprintln(e, csvLabel(label))
		}
		return nil
	}
	// With any labels it has both a header and a first column, as pandas writes them,
	// so that nothing is left for a reader to infer. Numbers stand in for missing ones.
	labelled := rowLabels != nil || colLabels != nil
	if labelled {
		for j := range cols {
			fmt.Fprintf(e, "%c%s", e.separator, labelOrNumber(colLabels, j))
		}
		fmt.Fprintln(e)
	}
	zero := []byte(strings.TrimPrefix(m.Semifield().Zero().String(), "+")) // +inf would be a formula
	var text []byte
	for i := range rows {
		if labelled {
			text = append(append(text, labelOrNumber(rowLabels, i)...), e.separator)
		}
		for j := range cols {
			if x := m.At(i, j); x.IsZero() {
				text = append(text, zero...)
			} else {
				text = appendNumber(text, x)
			}
			if text = append(text, e.separator); j == cols-1 {
				text[len(text)-1] = '\n'
			}
			if len(text) >= e.Size() || i == rows-1 && j == cols-1 {
				if _, err := e.Write(text); err != nil {
					return err
				}
				text = text[:0]
			}
		}
	}
	return nil
}

func labelOrNumber(labels []string, k int) string {
	if labels == nil {
		return strconv.Itoa(k + 1)
	}
	return csvLabel(labels[k])
}

func csvLabel(label string) string {
	if needsMark(label) {
		label = "'" + label
	}
	if strings.ContainsAny(label, "\",;|\t\n\r ") {
		return `"` + strings.ReplaceAll(label, `"`, `""`) + `"`
	}
	return label
}

// appendNumber prefers a decimal, which every program reads, to a fraction,
// which a spreadsheet takes for a date.
func appendNumber(text []byte, x tropical.Scalar) []byte {
	if n, ok := x.Int64(); ok {
		return strconv.AppendInt(text, n, 10)
	}
	if q, ok := x.Rat(); ok && q.Denom().IsInt64() {
		if places, exact := q.FloatPrec(); exact && places <= 20 {
			return append(text, q.FloatString(places)...)
		}
	}
	return append(text, x.String()...)
}

var errNoRows = errors.New("a system with no rows can be written only as JSON")

func (e csvEncoder) system(s tropical.System) error {
	if rows, _ := s.A.Dims(); rows == 0 {
		return errNoRows
	}
	fmt.Fprintf(e, "semifield: %v\nrelation: %v\n", s.A.Semifield(), s.Relation)
	for _, m := range matricesOf(s) {
		fmt.Fprintf(e, "\n%s\n", m.name)
		if err := e.matrix(m.Matrix); err != nil {
			return err
		}
	}
	return nil
}
