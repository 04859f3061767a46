package pasted

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tropkernel/tropkernel/internal/base/lex"
	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/tables"
)

// A list is what one pair of brackets holds: rows of entries, or other lists.
type list struct {
	start  int
	rows   []tables.Row
	lists  []list
	commas bool // between its items
	spaces bool // alone between two of its items on one line
}

type literalParser struct {
	in        *input.Source
	text      string
	pos, line int
	cells     int
	nested    bool // lists hold lists, as in NumPy
	called    bool // inside array(…), where a line break ends no row
}

func (p *literalParser) atNextLineList() bool {
	rest := strings.TrimLeft(p.text[p.pos:], " \t")
	if !strings.HasPrefix(rest, "\n") {
		return false
	}
	if rest = strings.TrimLeft(rest[1:], " \t"); !strings.HasPrefix(rest, "[") || strings.HasPrefix(rest, "[[") {
		return false
	}
	p.pos, p.line = len(p.text)-len(rest), p.line+1
	return true
}

func (p *literalParser) table(outer list) (tables.Table, error) {
	t := tables.Table{Rows: outer.rows, Separator: ',', Bare: true}
	switch {
	case outer.lists == nil:
		return t, nil
	case outer.rows != nil && slices.ContainsFunc(outer.rows[0].Cells, tables.IsElision):
		return t, input.ErrorOnLine(outer.rows[0].Line, "%w", tables.ErrElided)
	case outer.rows != nil:
		return t, input.ErrorOnLine(outer.rows[0].Line, "%s stands outside the brackets of a row",
			wording.Quote(outer.rows[0].Cells[0]))
	case outer.spaces:
		return t, input.ErrorAt(p.text, outer.lists[1].start, "these lists may be rows, "+
			"or stand side by side as in MATLAB and Julia: put commas or semicolons between rows")
	}
	for _, inner := range outer.lists {
		switch len(inner.rows) {
		case 0:
			if !inner.commas && strings.HasPrefix(p.text[inner.start:], "[  ") { // SymPy spaces its rows so
				continue
			}
			return t, input.ErrorAt(p.text, inner.start, "row %d is empty", len(t.Rows)+1)
		case 1:
			t.Rows = input.Append(p.in, t.Rows, inner.rows[0])
		default:
			return t, input.ErrorAt(p.text, inner.start, "a matrix made of blocks cannot be read: paste its value")
		}
	}
	return t, nil
}

// list parses from an opening bracket to its partner.
func (p *literalParser) list(depth int) (list, error) {
	l := list{start: p.pos}
	if depth > 2 {
		return l, input.ErrorAt(p.text, p.pos,
			"brackets are nested three deep, and a matrix has only rows and columns")
	}
	closing := lex.Closer(p.text[p.pos : p.pos+1])[0]
	p.pos++
	var current tables.Row
	endRow := func() {
		if current.Cells != nil {
			l.rows = input.Append(p.in, l.rows, current)
		}
		current = tables.Row{}
	}
	// What came last: an item on this line, or a comma or semicolon.
	afterItem, afterComma := false, false
	for {
		p.skipBlanks()
		if p.pos == len(p.text) {
			return l, input.ErrorAt(p.text, l.start, "this bracket is never closed")
		}
		switch b := p.text[p.pos]; b {
		case closing:
			p.pos++
			endRow()
			return l, nil
		case ']', '}':
			return l, input.ErrorAt(p.text, p.pos, "%q cannot close %q", b, p.text[l.start])
		case '\n':
			if depth == 1 && !p.called {
				endRow()
			}
			p.pos, p.line, afterItem = p.pos+1, p.line+1, false
			continue
		case ';':
			if rest := p.text[p.pos+1:]; strings.HasPrefix(rest, ";") && !strings.HasPrefix(rest, ";]") {
				return l, input.ErrorAt(p.text, p.pos,
					"Julia's ;; joins columns, and cannot be read: write the matrix by rows")
			}
			endRow()
			p.pos, afterItem, afterComma = p.pos+1, false, true
			continue
		case ',':
			if afterComma || current.Cells == nil && l.lists == nil && l.rows == nil {
				return l, input.ErrorAt(p.text, p.pos, "%w",
					tables.EntryError(len(l.rows), len(current.Cells), tables.ErrEmptyEntry))
			}
			p.pos, l.commas, afterItem, afterComma = p.pos+1, true, false, true
		default:
			l.spaces = l.spaces || afterItem
			if err := p.item(&l, &current, depth); err != nil {
				return l, err
			}
			afterItem, afterComma = true, false
		}
		if l.commas && l.spaces {
			return l, input.ErrorAt(p.text, p.pos-1, "both commas and spaces separate entries here: "+
				"use one of them, a point in decimals, and no arithmetic")
		}
	}
}

func (p *literalParser) item(l *list, current *tables.Row, depth int) error {
	if b := p.text[p.pos]; b == '[' || b == '{' {
		p.nested = true
		inner, err := p.list(depth + 1)
		l.lists = input.Append(p.in, l.lists, inner)
		if err == nil && len(l.lists) > input.MaxLines {
			err = input.ErrorOnLine(p.line, "the matrix is over the limit of %d rows", input.MaxLines)
		}
		return err
	}
	if p.cells++; p.cells > input.MaxEntries || len(l.rows) > input.MaxLines {
		return input.ErrorOnLine(p.line, "the matrix is over the limit of %d entries or %d rows",
			input.MaxEntries, input.MaxLines)
	}
	if current.Cells == nil {
		current.Line = p.line
	}
	current.Cells = input.Append(p.in, current.Cells, p.entry())
	return nil
}

// skipBlanks passes spaces, comments, and MATLAB's "..." with the line break that it cancels.
func (p *literalParser) skipBlanks() {
	for p.pos < len(p.text) {
		rest := p.text[p.pos:]
		r, size := utf8.DecodeRuneInString(rest)
		switch {
		case r != '\n' && unicode.IsSpace(r):
			p.pos += size
		case r == '#' && !tables.BrokenShape().MatchString(wordAt(rest)), r == '%' && !strings.HasPrefix(rest, "%inf"):
			line, _, _ := strings.Cut(rest, "\n")
			p.pos += len(line)
		case r == '.' && p.atContinuation():
			line, _, _ := strings.Cut(rest, "\n")
			p.pos, p.line = p.pos+len(line)+1, p.line+1
		default:
			return
		}
	}
}

func wordAt(text string) string {
	if end := strings.IndexAny(text, " \t\n,;]"); end >= 0 {
		return text[:end]
	}
	return text
}

var continuation = input.Pattern(`^\.\.\.[ \t]*(?:[%\pL].*)?\n`)

// atContinuation tells MATLAB's "..." from NumPy's, which stands for rows or entries left out.
func (p *literalParser) atContinuation() bool {
	return strings.HasPrefix(p.text[p.pos:], "...") && !p.nested &&
		continuation().MatchString(input.Head(p.text[p.pos:]))
}

// entry scans one entry, which may be quoted or be a call such as Fraction(1, 3).
func (p *literalParser) entry() string {
	start, depth := p.pos, 0
	if quoted, rest, closed := tables.Unquote(input.Head(p.text[start:])); closed {
		p.pos += len(input.Head(p.text[start:])) - len(rest)
		return quoted
	}
	for p.pos < len(p.text) {
		r, size := utf8.DecodeRuneInString(p.text[p.pos:])
		if r == '(' {
			depth++
		} else if r == ')' {
			depth--
		} else if r == '\n' || r == ']' || r == '}' || depth <= 0 && (r == ',' || r == ';' || unicode.IsSpace(r)) ||
			r == '.' && p.pos > start && p.atContinuation() {
			break
		}
		p.pos += size
	}
	word := p.text[start:p.pos]
	if isNull(word) {
		return "𝟘"
	}
	if len(word) > 2 && word[0] == '"' && word[len(word)-1] == '"' {
		return word[1 : len(word)-1]
	}
	return word
}
