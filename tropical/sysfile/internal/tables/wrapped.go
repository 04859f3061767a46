package tables

import (
	"slices"

	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/assemble"
)

// unwrap joins the slices in which R and pandas print a table that is wider than the screen:
//
//	     [,1] [,2]
//	[1,]    0    2
//	     [,3]
//	[1,]    3
//
// Each has an indented header and repeats the labels of the rows. R puts no blank
// line between slices, and pandas ends a header with \, so two tables stay two.
func unwrap(rows []Row) []Row {
	joined := rows[:0]
	for len(rows) > 0 {
		header, body, rest := cutSlice(rows)
		if body == nil {
			joined, rows = append(joined, rows[0]), rows[1:]
			continue
		}
		for rows = rest; ; rows = rest {
			next, more, after := cutSlice(rows)
			names := header.Cells[:header.names()]
			follows := len(names) < len(header.Cells) || more != nil && !next.afterBlank && next.Cells[0] != names[0]
			if !follows || !slices.EqualFunc(body, more, func(a, b Row) bool { return a.Cells[0] == b.Cells[0] }) {
				break
			}
			header.Cells, rest = append(names, next.Cells...), after
			for i := range body {
				body[i].Cells = append(body[i].Cells, more[i].Cells[1:]...)
			}
		}
		joined = append(append(joined, header), body...)
	}
	return joined
}

// names counts the cells of a header, less the \ of pandas.
func (r Row) names() int {
	if r.Cells[len(r.Cells)-1] == `\` {
		return len(r.Cells) - 1
	}
	return len(r.Cells)
}

// cutSlice returns the slice that starts rows, if one does, and what follows it.
func cutSlice(rows []Row) (header Row, body, rest []Row) {
	if len(rows) < 2 || rows[0].indent < rows[1].indent+2 || rows[0].names() == 0 {
		return header, nil, nil
	}
	header, body = rows[0], rows[1:]
	if len(body) > 1 && len(body[0].Cells) == 1 && IsTextCell(body[0].Cells[0]) &&
		assemble.Role(body[0].Cells[0]) == "" {
		body = body[1:] // pandas gives the name of the index a line
	}
	end := 0
	for end < len(body) && body[end].indent <= body[0].indent+1 && !body[end].afterBlank &&
		len(body[end].Cells) == header.names()+1 {
		end++
	}
	if end == 0 {
		return header, nil, nil
	}
	return header, body[:end], body[end:]
}
