package sysfile

import (
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical"
)

var (
	// Julia heads a matrix with its size and type: "2×3 Matrix{Float64}:".
	juliaHeader = pattern(`^\s*(\d+)(?:[×x](\d+)|-element) +(?:.*(?:Matrix|Array|Vector|\{).*:|.*(?:matrix|vector|array):?)\s*$`)
	// MATLAB and Octave print a wide matrix in slices.
	columnsLine = pattern(`^Columns? (\d+)(?: (?:through|and) (\d+))?:?$`)
	scaleLine   = pattern(`^(\d\.\d+e[-+]\d{2,3}) \*$|^Common scale factor: (\S+)$`)
)

// atoi returns 0 for digits that are too many.
func atoi(digits string) int {
	n, err := strconv.Atoi(digits)
	if err != nil {
		return 0
	}
	return n
}

// match applies a pattern to a short row of words.
func (r row) match(shape *regexp.Regexp) []string {
	if len(r.cells) > 4 {
		return nil
	}
	return shape.FindStringSubmatch(strings.Join(r.cells, " "))
}

// isPrinted reports whether a table has the marks of MATLAB's display.
func isPrinted(t table) bool {
	return slices.ContainsFunc(t.rows[:min(len(t.rows), 3)], func(r row) bool {
		return r.match(columnsLine()) != nil || r.match(scaleLine()) != nil
	})
}

// readPrinted reads a matrix as MATLAB or Julia display it. size is Julia's heading, if there was one.
func (c *config) readPrinted(t table, size string) (m tropical.Matrix, err error) {
	var scale *big.Rat
	if len(t.rows) > 0 {
		if factor := t.rows[0].match(scaleLine()); factor != nil {
			x, err := tropical.MaxPlus.ParseScalar(factor[1] + factor[2])
			if scale, _ = x.Rat(); err != nil || scale == nil || scale.Sign() <= 0 {
				return m, errorOnLine(t.rows[0].line, "the scale factor %s is not a positive number", wording.Quote(factor[1]+factor[2]))
			}
			c.note(t.rows[0].line, "MATLAB rounds what it prints under a scale factor, and these are the printed values; mat2str gives the exact ones")
			t.rows = t.rows[1:]
		}
	}
	if t.rows, err = joinSlices(t.rows); err != nil {
		return m, err
	}
	for _, r := range t.rows {
		if size != "" && slices.Contains(r.cells, "⋅") {
			return m, errorOnLine(r.line, "Julia prints ⋅ for an entry that is not stored, which may be 0 or 𝟘: paste Matrix(A)")
		}
		if slices.ContainsFunc(r.cells, isElision) {
			return m, errorOnLine(r.line, "%w", errElided)
		}
	}
	t.bare = size == "" // otherwise the size shows whether anything was taken for a label
	if m, err = c.readTable(t); err != nil {
		return m, err
	}
	rows, cols := m.Dims()
	if h := juliaHeader().FindStringSubmatch(size); h != nil && (atoi(h[1]) != rows || max(1, atoi(h[2])) != cols) {
		return m, errorOnLine(t.rows[0].line, "the heading says %s, but the matrix below it is %d×%d", wording.Quote(strings.Fields(size)[0]), rows, cols)
	}
	if scale == nil {
		return m, nil
	}
	return c.build(rows, cols, func(i, j int) (tropical.Scalar, error) {
		q, finite := m.At(i, j).Rat()
		if !finite {
			return m.At(i, j), nil
		}
		if err := c.spendDigits(constant{q: scale}.bits() / 3); err != nil {
			return m.At(i, j), err
		}
		return c.field().Rat(q.Mul(q, scale))
	})
}

// joinSlices puts side by side the slices that "Columns 1 through 7" and the like introduce.
func joinSlices(rows []row) ([]row, error) {
	if len(rows) == 0 || rows[0].match(columnsLine()) == nil {
		return rows, nil
	}
	var joined []row
	for done := 0; len(rows) > 0; {
		heading, span := rows[0], rows[0].match(columnsLine())
		first, last := atoi(span[1]), max(atoi(span[1]), atoi(span[2]))
		height := slices.IndexFunc(rows[1:], func(r row) bool { return r.match(columnsLine()) != nil })
		if height < 0 {
			height = len(rows) - 1
		}
		if done == 0 {
			joined = make([]row, height)
		}
		if first != done+1 {
			return nil, errorOnLine(heading.line, "these columns start at %d, but those before them end at %d", first, done)
		}
		if height != len(joined) {
			return nil, errorOnLine(heading.line, "these columns have %s, but those before them have %d", wording.Count(height, "row", "rows"), len(joined))
		}
		for i, r := range rows[1 : 1+height] {
			if len(r.cells) != last-done {
				return nil, errorOnLine(r.line, "row %d has %s here, under a heading for %d", i+1, entries(len(r.cells)), last-done)
			}
			if joined[i].cells = append(joined[i].cells, r.cells...); done == 0 {
				joined[i].line = r.line
			}
		}
		rows, done = rows[1+height:], last
	}
	return joined, nil
}
