package pasted

import (
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/tables"
)

// SymPy draws the brackets of a matrix in pieces, with any name on a middle line:
//
//	    ⎡0   2⎤
//	A = ⎢     ⎥
//	    ⎣-∞  1⎦
const (
	tallLeft  = "⎡⎢⎣⎛⎜⎝"
	tallRight = "⎤⎥⎦⎞⎟⎠"
)

var besideTall = input.Pattern(`^\s*(?:(\pL[\pL\d_]*) *:?=\s*)?[.,;]?\s*$`)

func isTall(line string) bool {
	line = input.Head(line)
	return strings.Contains(line, "⎡") || strings.Contains(line, "⎛")
}

// parseTall is parseLiteral for a matrix between tall brackets.
func parseTall(in *input.Source, text string, pos, line int) (l literal, end int, err error) {
	l.Table, end = tables.Table{Separator: tables.Blanks, Bare: true}, pos
	for piece := range strings.Lines(text[pos:]) {
		left, right := strings.IndexAny(piece, tallLeft), strings.IndexAny(piece, tallRight)
		if left < 0 || right < left {
			break
		}
		const size = len("⎡")
		for _, outside := range []string{piece[:left], piece[right+size:]} {
			m := besideTall().FindStringSubmatch(outside)
			if m == nil {
				return l, 0, input.ErrorOnLine(line,
					"%s stands beside the matrix: paste each matrix alone, one below another",
					wording.Quote(strings.TrimSpace(outside)))
			}
			l.name += m[1]
		}
		in.Spend(tables.RowSize + (right-left)*tables.CellSize/2)
		if cells := strings.Fields(piece[left+size : right]); len(cells) > 0 {
			l.Rows = append(l.Rows, tables.Row{Line: line, Cells: cells})
		}
		if end, line = end+len(piece), line+1; strings.ContainsAny(piece[left:left+size], "⎣⎝") {
			return l, end, nil
		}
	}
	return l, 0, input.ErrorOnLine(line-1, "the tall brackets end here, with no bottom corners")
}
