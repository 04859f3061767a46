// Package latex finds the matrices in a piece of LaTeX.
package latex

import (
	"cmp"
	"errors"
	"strconv"
	"strings"

	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/assemble"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/tables"
)

// unknowns matches what may follow a matrix that multiplies x.
const unknowns = `(?:\\otimes|\\cdot|[⊗\s&]|\\[,;!]|(?:\\[a-z]+[{ ])?[xyz]\}?)*`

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
	latexBetween = input.Pattern(`^` + unknowns + `(\\leq?(?:slant)?|\\geq?(?:slant)?|=|≤|≥)[\s&]*$`)
	latexAnySign = input.Pattern(`\\(?:prec|succ|[lg]eq?|[lg]t\b|neq?\b)(?:[^f]|$)|[<>=≤≥]`)
	// What makes a matrix, or its name, part of a longer formula.
	latexTrailer = input.Pattern(`^` + unknowns + `(?:\\oplus|[+⊕])|^ *(?:'|/|-\s*(?:\d|\\begin)|(?:\\otimes|\\cdot|` +
		`\\times|[⊗*]) *[-(\d])`)
	latexOperand = input.Pattern(`(?:\\oplus|\\otimes|\\cdot|[⊕⊗+])\s*$|[-\d^]$`)
	latexVector  = input.Pattern(`^ *(?:(?:\\otimes|⊗|\\cdot|\\[,;!]) *)*(?:\\(?:math[a-z]+|bm|boldsymbol|` +
		`vec)[{ ]*)?(\pL)(?:[^\pL]|$)`)
	// The unknowns written out as a column.
	latexColumn = input.Pattern(`(?:\\left[(\[]\s*)?\\begin\{(?:[pb]?matrix|` +
		`array\}\{[clr])\}((?:\s*[a-z]_\{?\d+\}?\s*(?:\\\\)?)+)\s*\\end\{\w+\}(?:\s*\\right[)\]])?`)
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
	return strings.Contains(text[at[0]:at[1]], "border") || strings.Contains(body, `\hline`) ||
		!latexRelates().MatchString(first[:min(len(first), 10_000)])
}

// Parts returns the matrices in a piece of LaTeX.
func Parts(in *input.Source, text string) ([]assemble.Part, error) {
	commented := text
	if strings.Contains(text, "%") {
		text = latexComment().ReplaceAllString(text, "$1")
	}
	text = withoutColumns(text)
	var parts []assemble.Part
	vector := "" // that the first matrix multiplies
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
			return nil, input.PlaceOnLine(line, errFormula)
		}
		p := assemble.Part{Line: line}
		if m := latexBetween().FindStringSubmatch(before); m != nil && len(parts) == 1 && parts[0].Name == "" {
			if err := in.DeclareRelation(latexRelation(m[1])); err != nil {
				return nil, input.ErrorOnLine(line, "%w", err)
			}
		} else if m := latexName().FindStringSubmatch(before); m != nil {
			p.Name = m[1]
			if ahead := before[:strings.LastIndex(before, p.Name)]; latexOperand().MatchString(ahead) {
				return nil, input.PlaceOnLine(line, errFormula)
			}
		} else if len(parts) == 1 && parts[0].Name == "" && latexAnySign().MatchString(before) {
			return nil, input.ErrorOnLine(line,
				"it is unclear how this matrix is related to the one before: write A = … and B = …")
		}
		t, end, err := latexTable(in, text, pos+at[1], line, environment)
		if err != nil {
			return nil, input.Within(p.Name, err)
		}
		closing := latexClosing().FindStringSubmatch(input.Head(text[end:]))
		end += len(closing[0])
		if power := closing[1]; power != "" && !latexT().MatchString(power) ||
			latexTrailer().MatchString(input.Head(text[end:])) {
			return nil, input.PlaceOnLine(input.LineAt(text, end), errFormula)
		}
		if m := latexVector().FindStringSubmatch(input.Head(text[end:])); m != nil && p.Name == "" {
			if vector = cmp.Or(vector, m[1]); vector != m[1] {
				return nil, input.ErrorOnLine(line,
					"this matrix multiplies %s and the first %s, but a system has one vector of unknowns: "+
						"for Ax = By give the matrices [A 𝟘] and [𝟘 B], or in Go use tropical.SolveSeparated",
					m[1], vector)
			}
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

var errFormula = errors.New("the matrix is part of a formula, which cannot be worked out here: paste it alone")

// withoutColumns puts x in place of each column of x_1, x_2 and so on. Line numbers stay.
func withoutColumns(text string) string {
	if !strings.Contains(text, "_1") && !strings.Contains(text, "_{1}") {
		return text
	}
	return latexColumn().ReplaceAllStringFunc(text, func(column string) string {
		names := strings.Fields(strings.NewReplacer(`\\`, " ", "{", "", "}",
			"").Replace(latexColumn().FindStringSubmatch(column)[1]))
		for k, name := range names {
			if name != names[0][:2]+strconv.Itoa(k+1) {
				return column
			}
		}
		return " " + names[0][:1] + " " + strings.Repeat("\n", strings.Count(column, "\n"))
	})
}
