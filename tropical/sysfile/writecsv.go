package sysfile

import (
	"bufio"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/tables"
)

type csvEncoder struct {
	*bufio.Writer
	separator byte
	known     map[tropical.Scalar]string // the fractions so far: a large S has few, and each takes long
	rounded   bool                       // a number with no short decimal is rounded to a float64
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
	// The columns of a large S lie scattered in memory. Making several lines
	// at once fetches each column a fraction as often.
	const mostLines, mostEntries = 16, 16 << 20
	lines := make([][]byte, max(1, min(mostLines, mostEntries/cols)))
	for first := 0; first < rows; first += len(lines) {
		lines = lines[:min(len(lines), rows-first)]
		for k := range lines {
			if lines[k] = lines[k][:0]; labelled {
				lines[k] = append(append(lines[k], labelOrNumber(rowLabels, first+k)...), e.separator)
			}
		}
		e.appendRows(lines, m, first)
		for _, line := range lines {
			line[len(line)-1] = '\n'
			if _, err := e.Write(line); err != nil {
				return err
			}
		}
	}
	return nil
}

// appendRows adds to each line a row of m, from first on, with a separator after every entry.
func (e csvEncoder) appendRows(lines [][]byte, m tropical.Matrix, first int) {
	zero := strings.TrimPrefix(m.Semifield().Zero().String(), "+") // +inf would be a formula
	_, cols := m.Dims()
	for j := range cols {
		for k, line := range lines {
			if x := m.At(first+k, j); x.IsZero() {
				line = append(line, zero...)
			} else {
				line = e.appendNumber(line, x)
			}
			lines[k] = append(line, e.separator)
		}
	}
}

func labelOrNumber(labels []string, k int) string {
	if labels == nil {
		return strconv.Itoa(k + 1)
	}
	return csvLabel(labels[k])
}

func csvLabel(label string) string {
	if tables.NeedsMark(label) {
		label = "'" + label
	}
	if strings.ContainsAny(label, "\",;|\t\n\r ") {
		return `"` + strings.ReplaceAll(label, `"`, `""`) + `"`
	}
	return label
}

func (e csvEncoder) appendNumber(text []byte, x tropical.Scalar) []byte {
	if n, ok := x.Int64(); ok {
		return strconv.AppendInt(text, n, 10)
	}
	if written, ok := e.known[x]; ok {
		return append(text, written...)
	}
	start := len(text)
	if text = e.appendFraction(text, x); len(e.known) < 1<<17 {
		e.known[x] = string(text[start:])
	}
	return text
}

// appendFraction prefers a decimal, which every program reads, to a fraction,
// which a spreadsheet takes for a date.
func (e csvEncoder) appendFraction(text []byte, x tropical.Scalar) []byte {
	if q, ok := x.Rat(); ok && q.Denom().IsInt64() {
		if places, exact := q.FloatPrec(); exact && places <= 20 {
			// A decimal that happens to be the print of a float would be shortened when read. Zeros
			// after it prevent that.
			for extra := range 3 {
				decimal := q.FloatString(places + extra)
				if short, _ := tables.Shortest(decimal); e.rounded || short == "" || short == decimal {
					return append(text, decimal...)
				}
			}
		}
	}
	if e.rounded {
		return appendRounded(text, x)
	}
	return append(text, x.String()...)
}

func appendRounded(text []byte, x tropical.Scalar) []byte {
	// Beyond the range of a float64, the number must not turn into 𝟘.
	if q, ok := x.Rat(); ok && (x.Float64() == 0 || math.IsInf(x.Float64(), 0)) {
		return new(big.Float).SetPrec(53).SetRat(q).Append(text, 'g', -1)
	}
	return strconv.AppendFloat(text, x.Float64(), 'g', -1, 64)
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
