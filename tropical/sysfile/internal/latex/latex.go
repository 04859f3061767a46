// Package latex finds the matrices in a piece of LaTeX.
package latex

import (
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/lex"
	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/assemble"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/tables"
)

var (
	latexBegin = input.Pattern(`\\begin\{([pbBvV]?(?:small)?matrix\*?|[pbBvV]?Nice(?:Matrix|Array)|array|tabular|` +
		`blockarray)\}|\\k?bordermatrix\s*\{`)
	// What stands before a matrix: its name, and an opening delimiter.
	latexOpening = input.Pattern(`(?:\\left\s*(?:\\[a-zA-Z]+|\\?.)|\\[bB]igg?l?\s*[(\[]|[(\[])?\s*$`)
	latexName    = input.Pattern(`(?:^|[^A-Za-z\\])(?:\\[a-z]+\{)?([A-Za-z]+)\}?\s*&?:?=\s*&?\s*$`)
	latexFactor  = input.Pattern(`(?:[-+\d]|\\otimes|\\oplus|\\cdot|\\times|\\[dt]?frac\{\d+\}\{\d+\})\s*$`)
	latexClosing = input.Pattern(`^\s*(?:\\right\s*(?:\\[a-zA-Z]+|\\?.)|\\[bB]igg?r?\s*[)\]]|` +
		`[)\]])?\s*(?:\^\s*(\{[^\n]{0,20}?\}\}?|\\[a-z]+|.))?`)
	latexT       = input.Pattern(`^[{ ]*(?:\\(?:mathsf|mathrm|rm|text)[{ ]*)?(?:T|t|\\top|\\intercal)[} ]*$`)
	latexBetween = input.Pattern(`^(?:\\otimes|[\s&]|\\[,;!]|(?:\\[a-z]+\{)?x\}?)*(\\leq?(?:slant)?|` +
		`\\geq?(?:slant)?|=|≤|≥)[\s&]*$`)
	latexAnySign = input.Pattern(`\\(?:prec|succ|[lg]eq?|[lg]t\b|neq?\b)(?:[^f]|$)|[<>=≤≥]`)
	latexTrailer = input.Pattern(`^(?:\\otimes|\s|\\[,;!]|(?:\\[a-z]+\{)?x\}?)*(?:\\oplus|\+)`)
	latexComment = input.Pattern(`(?m)(^|[^\\]|\\\\)%.*$`)
	latexRelates = input.Pattern(`\\(?:leq?|geq?|max|min)(?:slant)?\b|[=≤≥]`)
)

// HasMatrix is false for an array of inequalities, which is ordinary notation.
func HasMatrix(in *input.Source, text string) bool {
	if in.HasExtension(".csv", ".tsv") ||
		!strings.Contains(text, `\begin{`) && !strings.Contains(text, "bordermatrix") {
		return false
	}
	at := latexBegin().FindStringIndex(text)
	if at == nil || strings.HasSuffix(text[:at[0]], "'") { // a label in our own CSV
		return false
	}
	body, _, _ := strings.Cut(text[at[1]:], `\end{`)
	first, _, _ := strings.Cut(body, `\\`)
	return strings.Contains(text[at[0]:at[1]], "matrix") || strings.Contains(body, `\hline`) ||
		!latexRelates().MatchString(first)
}

// Parts returns the matrices in a piece of LaTeX.
func Parts(in *input.Source, text string) ([]assemble.Part, error) {
	commented := text
	if strings.Contains(text, "%") {
		text = latexComment().ReplaceAllString(text, "$1")
	}
	var parts []assemble.Part
	for pos, line := 0, 1; ; {
		at := latexBegin().FindStringSubmatchIndex(text[pos:])
		if at == nil {
			return joinSlabs(commented, parts)
		}
		start := pos + at[0]
		line += strings.Count(text[pos:start], "\n")
		before := text[max(pos, start-200):start]
		before = before[:latexOpening().FindStringIndex(before)[0]]
		environment := ""
		if at[2] >= 0 {
			environment = text[pos+at[2] : pos+at[3]]
		}
		if len(parts) == input.MaxMatrices {
			return nil, input.ErrorOnLine(line, "the text is over the limit of %d matrices", input.MaxMatrices)
		}
		if latexFactor().MatchString(before) &&
			!strings.Contains(before[len(strings.TrimRight(before, " \t\n")):], "\n") {
			return nil, input.ErrorOnLine(line,
				"the matrix is part of a formula, which cannot be worked out here: paste it alone")
		}
		p := assemble.Part{Line: line}
		if m := latexBetween().FindStringSubmatch(before); m != nil && len(parts) == 1 && parts[0].Name == "" {
			if err := in.DeclareRelation(latexRelation(m[1])); err != nil {
				return nil, input.ErrorOnLine(line, "%w", err)
			}
		} else if m := latexName().FindStringSubmatch(before); m != nil {
			p.Name = m[1]
		} else if len(parts) == 1 && parts[0].Name == "" && latexAnySign().MatchString(before) {
			return nil, input.ErrorOnLine(line,
				"it is unclear how this matrix is related to the one before: write A = … and B = …")
		}
		t, end, err := latexTable(text, pos+at[1], line, environment)
		if err != nil {
			return nil, input.Within(p.Name, err)
		}
		closing := latexClosing().FindStringSubmatch(input.Head(text[end:]))
		end += len(closing[0])
		if power := closing[1]; power != "" && !latexT().MatchString(power) ||
			latexTrailer().MatchString(input.Head(text[end:])) {
			return nil, input.ErrorOnLine(input.LineAt(text, end),
				"the matrix is part of a formula, which cannot be worked out here: paste it alone")
		}
		p.Read = func() (tropical.Matrix, error) {
			m, err := tables.Read(in, t)
			if closing[1] != "" {
				m = m.T()
			}
			return m, err
		}
		parts, pos, line = append(parts, p), end, line+strings.Count(text[start:end], "\n")
	}
}

func latexRelation(sign string) string {
	switch {
	case strings.HasPrefix(sign, `\l`):
		return "<="
	case strings.HasPrefix(sign, `\g`):
		return ">="
	}
	return sign
}

var latexRowOption = input.Pattern(`^\*?(?:\[-?[\d.]+ ?[a-z]{2}\])?`)

// latexTable cuts the body of an environment, which starts at pos, into cells.
// With no environment it is the argument of \bordermatrix.
func latexTable(text string, pos, line int, environment string) (t tables.Table, end int, err error) {
	// Only a table can have labels: a letter between a matrix's brackets is a symbol.
	t.Bare = strings.Contains(environment, "matrix") || strings.Contains(environment, "Nice")
	opened := pos
	if pos, err = skipLaTeXArguments(text, pos, environment); err != nil {
		return t, 0, err
	}
	var cells []string
	start, rowLine, depth, count, blank := pos, 0, 0, 0, false
	endCell := func(next int) error {
		source := text[start:pos]
		cell, err := latexCell(source)
		if count++; count > input.MaxEntries {
			return input.ErrorOnLine(line, "the matrix is over the limit of %d entries", input.MaxEntries)
		}
		if rowLine == 0 {
			rowLine = line + strings.Count(source[:len(source)-len(strings.TrimLeft(source, " \t\n"))], "\n")
		}
		cells, line, start = append(cells, cell), line+strings.Count(text[start:next], "\n"), next
		return input.PlaceOnLine(line, err)
	}
	endRow := func(next int) error {
		err := endCell(next)
		if err == nil && len(cells) > 1 && tables.Used(cells) == 0 {
			err = input.ErrorOnLine(rowLine, "%w", tables.EntryError(len(t.Rows), 0, tables.ErrEmptyEntry))
		}
		if err == nil {
			err = t.Add(tables.Row{Line: rowLine, Cells: cells}, &blank)
		}
		cells, rowLine, blank = nil, 0, false
		return err
	}
	closer := `\end{` + environment + `}`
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
				next += len(latexRowOption().FindString(input.Head(text[next:])))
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
	if _, after, ok := latexGroup(rest); ok {
		return len(text) - len(after), nil
	}
	return 0, input.ErrorAt(text, pos, "%s needs its columns in braces, such as {rrr}", environment)
}

// latexGroup splits off the group in braces that starts text.
func latexGroup(text string) (inside, rest string, ok bool) {
	if !strings.HasPrefix(text, "{") {
		return "", text, false
	}
	depth := 0
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case '{':
			depth++
		case '}':
			if depth--; depth == 0 {
				return text[1:i], text[i+1:], true
			}
		}
	}
	return "", text, false
}
