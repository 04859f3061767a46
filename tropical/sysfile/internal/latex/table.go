package latex

import (
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/lex"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/tables"
)

// latexTable cuts the body of an environment, which starts at pos, into cells.
// With no environment it is the argument of \bordermatrix.
func latexTable(in *input.Source, text string, pos, line int, environment string) (t tables.Table, end int,
	err error) {
	// Only a table can have labels: a letter between a matrix's brackets is a symbol.
	t.Bare = strings.Contains(environment, "matrix") || strings.Contains(environment, "Nice")
	opened := pos
	if pos, err = skipLaTeXArguments(text, pos, environment); err != nil {
		return t, 0, err
	}
	var cells []string
	start, rowLine, depth, blank := pos, 0, 0, false
	endCell := func(next int) error {
		source := text[start:pos]
		cell, err := latexCell(source)
		if rowLine == 0 {
			rowLine = line + strings.Count(source[:len(source)-len(strings.TrimLeft(source, " \t\n"))], "\n")
		}
		cells, line, start = input.Append(in, cells, cell), line+strings.Count(text[start:next], "\n"), next
		return input.PlaceOnLine(line, err)
	}
	endRow := func(next int) error {
		err := endCell(next)
		if err == nil && len(cells) > 1 && tables.Used(cells) == 0 {
			err = input.ErrorOnLine(rowLine, "%w", tables.EntryError(len(t.Rows), 0, tables.ErrEmptyEntry))
		}
		if err == nil {
			err = t.Add(in, tables.Row{Line: rowLine, Cells: cells}, &blank)
		}
		cells, rowLine, blank = nil, 0, false
		return err
	}
	closer := `\end{` + environment + `}`
	if len(text)-pos > input.MaxEntries {
		body, _, _ := strings.Cut(text[pos:], closer)
		err = input.PlaceOnLine(line, input.CheckCount(strings.Count(body, "&")+strings.Count(body, `\\`)))
	}
	for ; pos < len(text) && err == nil; pos++ {
		switch rest := text[pos:]; {
		case environment != "" && strings.HasPrefix(rest, closer):
			err = endRow(pos)
			return withLabelsFound(t, environment, text[opened:pos]), pos + len(closer), err
		case environment == "" && rest[0] == '}' && depth == 0:
			err, t.Bordered = endRow(pos), true
			return t, pos + 1, err
		case rest[0] == '{':
			depth++
		case rest[0] == '}':
			depth--
		case rest[0] == '&' && depth == 0:
			err = endCell(pos + 1)
		case rest[0] == '\\':
			name := lex.CommandName(rest[1:])
			next := pos + 1 + len(name)
			if depth == 0 && (name == `\` || name == "cr" || name == "tabularnewline") {
				next += len(lex.RowSpacing(text[next:]))
				err = endRow(next)
			}
			pos = next - 1
		}
	}
	if err != nil {
		return t, 0, err
	}
	return t, 0, input.ErrorAt(text, opened, "this matrix never ends: its closing brace or \\end is missing")
}

var ruleBelow = input.Pattern(`^\s*\\(?:hline|midrule)`)

// withLabelsFound settles from the rules of an array or a tabular whether it can have labels.
func withLabelsFound(t tables.Table, environment, body string) tables.Table {
	if t.Bare || len(t.Rows) == 0 {
		return t
	}
	_, second, _ := strings.Cut(body, `\\`)
	corner := t.Rows[0].Cells[0]
	t.Bordered = corner == "" && ruleBelow().MatchString(input.Head(second))
	if environment == "array" {
		t.Bare = corner != "" && !strings.Contains(input.Head(body), "|") &&
			!ruleBelow().MatchString(input.Head(second)) && !strings.Contains(body, `\text`)
	}
	return t
}

// skipLaTeXArguments passes the alignment that follows \begin{array} and the like.
func skipLaTeXArguments(text string, pos int, environment string) (int, error) {
	if rest := text[pos:]; strings.HasPrefix(rest, "[") && environment != "" {
		pos += strings.IndexByte(input.Head(rest), ']') + 1
	}
	if !slices.Contains([]string{"array", "tabular", "blockarray"}, environment) &&
		!strings.HasSuffix(environment, "Array") {
		return pos, nil
	}
	rest := strings.TrimLeft(text[pos:], " \t\n")
	if _, after, ok := lex.Group(rest); ok {
		return len(text) - len(after), nil
	}
	return 0, input.ErrorAt(text, pos, "%s needs its columns in braces, such as {rrr}", environment)
}
