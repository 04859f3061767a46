package pasted

import (
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/tables"
)

var (
	// Julia heads a matrix with its size and type: "2×3 Matrix{Float64}:".
	juliaHeader = input.Pattern(`^\s*(\d+)(?:[×x](\d+)|-element) +(?:.*(?:Matrix|Array|Vector|\{).*:|.*(?:matrix|` +
		`vector|array):?)\s*$`)
	// MATLAB and Octave print a wide matrix in slices.
	columnsLine = input.Pattern(`^Columns? (\d+)(?: (?:through|and) (\d+))?:?$`)
	scaleLine   = input.Pattern(`^(\d\.\d+e[-+]\d{2,3}) \*$|^Common scale factor: (\S+)$`)
)

// match applies a pattern to a short row of words.
func match(r tables.Row, shape *regexp.Regexp) []string {
	if len(r.Cells) > 4 {
		return nil
	}
	return shape.FindStringSubmatch(strings.Join(r.Cells, " "))
}

// isPrinted reports whether a table has the marks of MATLAB's display.
func isPrinted(t tables.Table) bool {
	return slices.ContainsFunc(t.Rows[:min(len(t.Rows), 3)], func(r tables.Row) bool {
		return match(r, columnsLine()) != nil || match(r, scaleLine()) != nil
	})
}

// readPrinted reads a matrix as MATLAB or Julia display it. size is Julia's heading, if there was one.
func readPrinted(in *input.Source, t tables.Table, size string) (m tropical.Matrix, err error) {
	var scale *big.Rat
	if len(t.Rows) > 0 {
		if factor := match(t.Rows[0], scaleLine()); factor != nil {
			x, err := tropical.MaxPlus.ParseScalar(factor[1] + factor[2])
			if scale, _ = x.Rat(); err != nil || scale == nil || scale.Sign() <= 0 {
				return m, input.ErrorOnLine(t.Rows[0].Line, "the scale factor %s is not a positive number",
					wording.Quote(factor[1]+factor[2]))
			}
			in.Note(t.Rows[0].Line, "MATLAB rounds what it prints under a scale factor, "+
				"and these are the printed values; mat2str gives the exact ones")
			t.Rows = t.Rows[1:]
		}
	}
	if t.Rows, err = joinSlices(t.Rows); err != nil {
		return m, err
	}
	for _, r := range t.Rows {
		if size != "" && slices.Contains(r.Cells, "⋅") {
			return m, input.ErrorOnLine(r.Line,
				"Julia prints ⋅ for an entry that is not stored, which may be 0 or 𝟘: paste Matrix(A)")
		}
		if slices.ContainsFunc(r.Cells, tables.IsElision) {
			return m, input.ErrorOnLine(r.Line, "%w", tables.ErrElided)
		}
	}
	t.Bare = size == "" // otherwise the size shows whether anything was taken for a label
	if m, err = tables.Read(in, t); err != nil {
		return m, err
	}
	rows, cols := m.Dims()
	if h := juliaHeader().FindStringSubmatch(size); h != nil &&
		(input.Atoi(h[1]) != rows || max(1, input.Atoi(h[2])) != cols) {
		return m, input.ErrorOnLine(t.Rows[0].Line, "the heading says %s, but the matrix below it is %d×%d",
			wording.Quote(strings.Fields(size)[0]), rows, cols)
	}
	if scale == nil {
		return m, nil
	}
	return tables.Build(in, rows, cols, func(i, j int) (tropical.Scalar, error) {
		q, finite := m.At(i, j).Rat()
		if !finite {
			return m.At(i, j), nil
		}
		if err := in.SpendDigits((scale.Num().BitLen() + scale.Denom().BitLen()) / 3); err != nil {
			return m.At(i, j), err
		}
		return in.Field().Rat(q.Mul(q, scale))
	})
}

// joinSlices puts side by side the slices that "Columns 1 through 7" and the like introduce.
func joinSlices(rows []tables.Row) ([]tables.Row, error) {
	if len(rows) == 0 || match(rows[0], columnsLine()) == nil {
		return rows, nil
	}
	var joined []tables.Row
	for done := 0; len(rows) > 0; {
		heading, span := rows[0], match(rows[0], columnsLine())
		first, last := input.Atoi(span[1]), max(input.Atoi(span[1]), input.Atoi(span[2]))
		height := slices.IndexFunc(rows[1:], func(r tables.Row) bool { return match(r, columnsLine()) != nil })
		if height < 0 {
			height = len(rows) - 1
		}
		if done == 0 {
			joined = make([]tables.Row, height)
		}
		if first != done+1 {
			return nil, input.ErrorOnLine(heading.Line, "these columns start at %d, but those before them end at %d",
				first, done)
		}
		if height != len(joined) {
			return nil, input.ErrorOnLine(heading.Line, "these columns have %s, but those before them have %d",
				wording.Count(height, "row", "rows"), len(joined))
		}
		for i, r := range rows[1 : 1+height] {
			if len(r.Cells) != last-done {
				return nil, input.ErrorOnLine(r.Line, "row %d has %s here, under a heading for %d",
					i+1, input.Entries(len(r.Cells)), last-done)
			}
			if joined[i].Cells = append(joined[i].Cells, r.Cells...); done == 0 {
				joined[i].Line = r.Line
			}
		}
		rows, done = rows[1+height:], last
	}
	return joined, nil
}
