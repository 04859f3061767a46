package tables

import (
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/assemble"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
)

// halves splits a table at its only blank line, if that leaves two of one size.
func halves(in *input.Source, t Table) []assemble.Part {
	var starts []int
	for i, r := range t.Rows {
		if i > 0 && r.afterBlank && !ShapeOf(t.Rows[i-1]).onlyText() {
			starts = append(starts, i)
		}
	}
	if len(starts) != 1 {
		return nil
	}
	upper, lower := t, t
	upper.Rows, lower.Rows = t.Rows[:starts[0]], t.Rows[starts[0]:]
	first, second := assemble.Role(upper.Rows[0].cell(0)), assemble.Role(lower.Rows[0].cell(0))
	if in.NamesBFirst() {
		first, second = "B", "A"
	} else if first != "B" || second != "A" {
		first, second = "A", "B"
	}
	in.Note(lower.Rows[0].Line, "took the table above the blank line for %s, and this one for %s", first, second)
	return []assemble.Part{tablePart(in, first, upper), tablePart(in, second, lower)}
}

func tablePart(in *input.Source, name string, t Table) assemble.Part {
	p := assemble.Part{
		Name:   name,
		Read:   func() (tropical.Matrix, error) { return Read(in, t) },
		Halves: func() []assemble.Part { return halves(in, t) },
	}
	if len(t.Rows) > 0 && !t.Sheet {
		p.Line = t.Rows[0].Line
	}
	return p
}

// heading returns "A", "B", "c" or "d" for a row that says only that.
func (r Row) heading(separator rune) string {
	cells := r.Cells[:Used(r.Cells)]
	if len(cells) == 2 && cells[0] == "" && separator != 0 { // the header of one column
		return ""
	}
	for len(cells) > 0 && strings.TrimSpace(cells[0]) == "" {
		cells = cells[1:]
	}
	if len(cells) > 1 && (separator != Blanks || len(cells) > 3) || len(cells) == 0 || IsPlainNumber(cells[0]) {
		return ""
	}
	return assemble.Role(strings.Join(cells, " "))
}

// Parts splits a table in which A and B stand below headings of their own.
func Parts(in *input.Source, name string, t Table) []assemble.Part {
	var starts []int
	var names []string
	for i, r := range t.Rows {
		if heading := r.heading(t.Separator); heading != "" && len(starts) < input.MaxMatrices {
			starts, names = append(starts, i), append(names, heading)
		}
	}
	if !slices.Contains(names, "A") || !slices.Contains(names, "B") {
		return []assemble.Part{tablePart(in, name, t)}
	}
	var parts []assemble.Part
	section := t
	if section.Rows = t.Rows[:starts[0]]; slices.ContainsFunc(section.Rows,
		func(r Row) bool { return ShapeOf(r).Lead != TextCell || ShapeOf(r).filled > 1 && t.Separator != Blanks }) {
		parts = append(parts, tablePart(in, "", section))
	}
	starts = append(starts, len(t.Rows))
	for k, name := range names {
		section.Rows = t.Rows[starts[k]+1 : starts[k+1]]
		parts = append(parts, tablePart(in, name, section))
	}
	return parts
}
