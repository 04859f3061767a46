package sysfile

import (
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/tropical"
)

// halves splits a table at its only blank line, if that leaves two of one size.
func (c *config) halves(t table) []part {
	var starts []int
	for i, r := range t.rows {
		if i > 0 && r.afterBlank && !shapeOf(t.rows[i-1]).onlyText() {
			starts = append(starts, i)
		}
	}
	if len(starts) != 1 {
		return nil
	}
	upper, lower := t, t
	upper.rows, lower.rows = t.rows[:starts[0]], t.rows[starts[0]:]
	first, second := role(upper.rows[0].cell(0)), role(lower.rows[0].cell(0))
	if first != "B" || second != "A" {
		first, second = "A", "B"
	}
	c.note(lower.rows[0].line, "took the table above the blank line for %s, and this one for %s", first, second)
	return []part{c.tablePart(first, upper), c.tablePart(second, lower)}
}

func (c *config) tablePart(name string, t table) part {
	p := part{name: name, table: &t, read: func() (tropical.Matrix, error) { return c.readTable(t) }}
	if len(t.rows) > 0 && !t.sheet {
		p.line = t.rows[0].line
	}
	return p
}

// heading returns "A", "B", "c" or "d" for a row that says only that.
func (r row) heading(separator rune) string {
	cells := r.cells[:used(r.cells)]
	if len(cells) == 2 && cells[0] == "" && separator != 0 { // the header of one column
		return ""
	}
	for len(cells) > 0 && strings.TrimSpace(cells[0]) == "" {
		cells = cells[1:]
	}
	if len(cells) > 1 && (separator != blanks || len(cells) > 3) || len(cells) == 0 || isPlainNumber(cells[0]) {
		return ""
	}
	return role(strings.Join(cells, " "))
}

// tableParts splits a table in which A and B stand below headings of their own.
func (c *config) tableParts(name string, t table) []part {
	var starts []int
	var names []string
	for i, r := range t.rows {
		if heading := r.heading(t.separator); heading != "" && len(starts) < maxMatrices {
			starts, names = append(starts, i), append(names, heading)
		}
	}
	if !slices.Contains(names, "A") || !slices.Contains(names, "B") {
		return []part{c.tablePart(name, t)}
	}
	var parts []part
	section := t
	if section.rows = t.rows[:starts[0]]; slices.ContainsFunc(section.rows, func(r row) bool { return shapeOf(r).lead != textCell || shapeOf(r).filled > 1 && t.separator != blanks }) {
		parts = append(parts, c.tablePart("", section))
	}
	starts = append(starts, len(t.rows))
	for k, name := range names {
		section.rows = t.rows[starts[k]+1 : starts[k+1]]
		parts = append(parts, c.tablePart(name, section))
	}
	return parts
}
