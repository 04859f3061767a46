package pasted

import (
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/tables"
)

// A literal is a matrix in brackets, as MATLAB, NumPy, Julia, JSON or Mathematica write it.
type literal struct {
	tables.Table
	name       string // if it stands within the lines of the matrix
	labels     [2][]string
	transposed bool
	whole      bool // a constructor makes integers of its entries
	loose      bool // lists with commas, one below another, with no bracket round them
}

// literalStart matches up to the first bracket. Only calls that leave the entries as they are may come before it.
var literalStart = input.Pattern(`^\s*((?:(?:(?:np|numpy|jnp|torch|sympy)\.)?(?:array|asarray|matrix|Matrix|tensor|` +
	`ImmutableMatrix|M[PI]\.?|m(?:ax|in)plus|(?:Tropical)?M(?:ax|in)Plus\.?)\(\s*)*)` +
	`(?:(?:Float|Int)\d*|BigInt|Real|Any|MP|MI|Rational(?:\{\w+\})?)?(?:\[|\{\s*\{)`)

var bracketedWord = input.Pattern(`^\s*\[(?:\d+,|,\d+|[\pL ]*)\]`)

// isLiteral reports whether a line starts a matrix in brackets, and not with R's [1,] or a word such as [km].
func isLiteral(line string) bool {
	if !literalStart().MatchString(input.Head(line)) {
		return rStart().MatchString(input.Head(line)) || isTall(line)
	}
	word := strings.TrimSpace(bracketedWord().FindString(input.Head(line)))
	return word == "" || !tables.IsPositional(word) &&
		!slices.ContainsFunc(strings.Fields(strings.Trim(word, "[]")), func(w string) bool {
			return tables.IsTextCell(w) && !isNull(w)
		})
}

func isNull(word string) bool { return word == "null" }

// What may follow the last bracket: keyword arguments, closing brackets, a transposition and the end of the statement.
var literalEnd = input.Pattern(`^((?:\s*,\s*(?:dtype|shape|device) ?= ?(?:\([\d, ]*\)|[\w.'"<]+))*(?:\s*\))*)(\.?'|` +
	`\.T\b)?[ \t]*(?:([;,])[ \t]*)?`)

// parseLiteral reads the literal at pos, on the given line, and returns the offset after it.
func parseLiteral(in *input.Source, text string, pos, line int) (l literal, end int, err error) {
	m := literalStart().FindStringSubmatch(input.Head(text[pos:]))
	if first, _, _ := strings.Cut(input.Head(text[pos:]), "\n"); isTall(first) {
		return parseTall(in, text, pos, line)
	} else if m == nil {
		return parseR(in, text, pos, line)
	}
	p := &literalParser{in: in, text: text, pos: pos + len(m[0]) - 1, line: line,
		called: strings.Contains(m[1], "array") ||
			strings.Contains(m[1], "tensor")}
	if !strings.HasSuffix(m[0], "[") {
		p.pos = pos + strings.IndexByte(m[0], '{')
	}
	if err := input.CheckBrackets(text[p.pos:]); err != nil {
		return l, 0, input.PlaceOnLine(line, err)
	}
	outer, err := p.list(1)
	if err != nil {
		return l, 0, err
	}
	// Sage and --stream print one list a line.
	for first := outer; len(first.rows) == 1 && !p.called && p.atNextLineList(); {
		if outer.lists == nil {
			outer = list{start: first.start, lists: []list{first}, commas: true}
		}
		next, err := p.list(2)
		if err != nil {
			return l, 0, err
		}
		outer.lists, l.loose = input.Append(in, outer.lists, next), l.loose || next.commas
	}
	if l.Table, err = p.table(outer); err != nil {
		return l, 0, err
	}
	tail := literalEnd().FindStringSubmatch(input.Head(text[p.pos:]))
	end, l.transposed = p.pos+len(tail[0]), tail[2] != ""
	if closed := strings.Count(tuple().ReplaceAllString(tail[1], ""), ")"); closed > strings.Count(m[1], "(") {
		return l, 0, input.ErrorAt(text, p.pos,
			"the matrix is inside a call, and code is never run: paste the matrix itself")
	}
	l.whole = wholeType().MatchString(tail[1])
	end, err = endOfStatement(text, end, tail[3] != "")
	return l, end, err
}

var (
	tuple     = input.Pattern(`\([\d, ]*\)`)
	wholeType = input.Pattern(`dtype ?= ?\S*int`)
)

// endOfStatement passes a comment at end. Nothing else may follow a matrix on its line but, after a
// separator, the next.
func endOfStatement(text string, end int, separated bool) (int, error) {
	rest, _, _ := strings.Cut(input.Head(text[end:]), "\n")
	switch {
	case strings.HasPrefix(rest, "#"), strings.HasPrefix(rest, "%") && !strings.HasPrefix(rest, "%*%") &&
		!strings.HasPrefix(rest, "%>%"), strings.HasPrefix(rest, "//"):
		rest, _, _ = strings.Cut(text[end:], "\n")
		end += len(rest)
	case strings.TrimSpace(rest) != "" && (!separated || !assignment().MatchString(rest)):
		return 0, input.ErrorAt(text, end, "unexpected %s after the matrix", wording.Quote(rest))
	}
	return end, nil
}

// read returns the matrix as the program would make it.
func (l literal) read(in *input.Source) (tropical.Matrix, error) {
	m, err := tables.Read(in, l.Table)
	if err != nil {
		return m, err
	}
	for i := 0; l.whole && i < len(l.Rows); i++ {
		if k := slices.IndexFunc(l.Rows[i].Cells, isFractional); k >= 0 {
			return m, input.ErrorOnLine(l.Rows[i].Line,
				"the dtype would cut %s to an integer: remove one or the other", wording.Quote(l.Rows[i].Cells[k]))
		}
	}
	if l.labels[0] != nil || l.labels[1] != nil {
		m = m.WithLabels(tables.LabelsOf(l.labels[0]), tables.LabelsOf(l.labels[1]))
	}
	if l.transposed || in.HasExtension(".jsonl", ".ndjson") {
		m = m.T()
	}
	return m, nil
}

func isFractional(cell string) bool {
	_, fraction, _ := strings.Cut(cell, ".")
	return tables.IsPlainNumber(cell) && strings.Trim(fraction, "0") != ""
}
