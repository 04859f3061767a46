package notation

import (
	"cmp"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/lex"
	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
)

// An expr is a node of the syntax tree. Its kind is that of the token that
// makes it: lex.Plus is a sum and lex.Times a product, of any number of operands.
type expr struct {
	kind       lex.Kind
	start, end int
	text       string
	operands   []*expr
	inverted   bool // subtracted, as an operand of a sum; a divisor, as one of a product
	variable   bool // an unknown occurs in it
}

// A statement is a chain such as a <= b <= c.
type statement struct {
	label     string
	sides     []*expr
	relations []lex.Token
}

// A parser reads ordinary notation:
//
//	statement = [name ":"] side (relation side)+
//	side      = sum ("⊕" sum)*
//	sum       = term (("+" | "-") term)*
//	term      = product ("⊗" product)*
//	product   = signed (["*" | "/"] signed)*
//	signed    = ("+" | "-")* atom
//	atom      = number | name | ("max" | "min") "(" side ("," side)* ")" | "(" side ")"
//
// It keeps its first error, and from then on sees only the end of the text.
type parser struct {
	lex.Lexer
	tok      lex.Token
	previous lex.Token
	open     []lex.Token // the brackets not yet closed
	tokens   int
	err      error

	unknowns           []lex.Token // as declared
	firstMax, firstMin *expr
	firstOplus         int
	inequalities       bool
	// A comma between digits, as in 2,5, is suspect in a text that spaces its other commas.
	tightComma  int
	spacedComma bool
}

func (p *parser) fail(offset int, format string, args ...any) {
	if p.err == nil {
		p.err = input.ErrorAt(p.Text, offset, format, args...)
	}
	p.tok = lex.Token{Kind: lex.End, Start: len(p.Text), End: len(p.Text)}
}

func (p *parser) advance() {
	if p.err != nil {
		return
	}
	p.previous = p.tok
	p.tok = p.Next()
	for p.tok.Kind == lex.Newline && len(p.open) > 0 {
		p.tok = p.Next()
	}
	if p.tokens++; p.tokens > input.MaxTokens {
		p.fail(p.tok.Start, "the system is over the limit of %d names, numbers and signs", input.MaxTokens)
	}
	switch p.tok.Kind {
	case lex.Less, lex.Greater:
		p.fail(p.tok.Start, "a strict inequality has no finite set of generators: write <= or >=")
	case lex.NotEq:
		p.fail(p.tok.Start, "≠ is not a relation of tropical systems: use <=, >= or =")
	case lex.Power, lex.Superscript:
		p.fail(p.tok.Start, "a power is not tropically linear")
	case lex.Invalid:
		p.fail(p.tok.Start, "%s", p.tok.Text)
	case lex.Oplus:
		p.firstOplus = cmp.Or(p.firstOplus, p.tok.Start)
	case lex.Leq, lex.Geq:
		p.inequalities = true
	}
}

// advanceOverLines passes a sign after which a statement cannot end.
func (p *parser) advanceOverLines() {
	sign := p.tok
	p.advance()
	for p.tok.Kind == lex.Newline {
		p.advance()
	}
	p.previous = sign
}

func (p *parser) source(t lex.Token) string { return p.Text[t.Start:t.End] }

func isRelation(kind lex.Kind) bool { return kind == lex.Leq || kind == lex.Geq || kind == lex.Eq }

// isRefused reports whether advance fails at a token.
func isRefused(kind lex.Kind) bool { return kind >= lex.Less }

func endsStatement(kind lex.Kind) bool {
	return kind == lex.Newline || kind == lex.Semicolon || kind == lex.Comma || kind == lex.End
}

// statements parses the whole text.
func (p *parser) statements() []statement {
	var list []statement
	p.advance()
	for p.tok.Kind != lex.End {
		switch {
		case endsStatement(p.tok.Kind), p.tok.Kind == lex.Close && p.tok.Text == "}", p.atSystemBrace():
			p.advance()
		case p.atLabel() && strings.EqualFold(p.tok.Text, "unknowns"):
			p.declaration()
		default:
			list = append(list, p.statement())
		}
	}
	p.checkCommas()
	return list
}

// expression parses a whole text that is one side, with no relation.
func (p *parser) expression() *expr {
	p.advanceOverLines()
	e := p.side()
	for p.tok.Kind == lex.Newline {
		p.advance()
	}
	if p.tok.Kind != lex.End {
		p.unexpected()
	}
	p.checkCommas()
	return e
}

func (p *parser) checkCommas() {
	if p.tightComma > 0 && p.spacedComma {
		p.fail(p.tightComma, "this comma may be a decimal mark or a separator: put a space after it, "+
			"write a decimal point, or use %s", input.FixDecimal)
	}
}

// atSystemBrace reports whether the token is a brace that opens the system or
// one of its lines, as opposed to one that groups terms.
func (p *parser) atSystemBrace() bool {
	if p.tok.Kind != lex.Open || p.tok.Text != "{" {
		return false
	}
	ahead := p.Lexer
	for depth := 1; depth <= input.MaxNesting; {
		switch kind := ahead.Next().Kind; {
		case kind == lex.Open:
			depth++
		case kind == lex.Close:
			if depth--; depth == 0 {
				return false
			}
		case isRelation(kind), kind == lex.End, isRefused(kind), kind == lex.Newline && depth == 1:
			return true
		}
	}
	return false
}

func (p *parser) atLabel() bool {
	ahead := p.Lexer
	return (p.tok.Kind == lex.Name || p.tok.Kind == lex.Number) && ahead.Next().Kind == lex.Colon
}

// declaration parses a line such as "unknowns: x, y, z".
func (p *parser) declaration() {
	p.advance()
	for p.advance(); p.tok.Kind != lex.Newline && p.tok.Kind != lex.Semicolon && p.tok.Kind != lex.End; p.advance() {
		if p.tok.Kind == lex.Name {
			p.unknowns = append(p.unknowns, p.tok)
		} else if p.tok.Kind != lex.Comma {
			p.fail(p.tok.Start, "expected the name of an unknown, but found %s", wording.Quote(p.source(p.tok)))
		}
	}
}

func (p *parser) statement() statement {
	var s statement
	if p.atLabel() {
		s.label = p.tok.Text
		p.advance()
		p.advanceOverLines()
	}
	start := p.tok.Start
	s.sides = append(s.sides, p.side())
	// A long statement may break before its relation.
	if p.tok.Kind == lex.Newline {
		if ahead := p.Lexer; isRelation(ahead.Next().Kind) {
			p.advance()
		}
	}
	for isRelation(p.tok.Kind) {
		s.relations = append(s.relations, p.tok)
		p.advance()
		if p.tok.Kind == lex.Newline && !p.nextLineRelates() {
			p.advance()
		}
		s.sides = append(s.sides, p.side())
	}
	switch {
	case p.tok.Kind == lex.Comma && p.betweenDigitsAt(p.tok):
		p.fail(p.tok.Start, "write a decimal point, or allow a decimal comma with %s", input.FixDecimal)
	case !endsStatement(p.tok.Kind) && (p.tok.Kind != lex.Close || p.tok.Text != "}"):
		p.unexpected()
	case len(s.relations) == 0:
		p.fail(start, "this has no relation: expected <=, >= or = (a comment starts with #)")
	}
	return s
}

// nextLineRelates reports whether the next line is a statement of its own, so
// that a line which lacks its right side does not take that one's left.
func (p *parser) nextLineRelates() bool {
	for ahead := p.Lexer; ; {
		if kind := ahead.Next().Kind; kind == lex.Newline || kind == lex.End || isRefused(kind) || isRelation(kind) {
			return isRelation(kind)
		}
	}
}

func (p *parser) betweenDigitsAt(t lex.Token) bool {
	return p.previous.Kind == lex.Number && p.previous.End == t.Start && t.End < len(p.Text) &&
		lex.IsDigit(p.Text[t.End])
}

func (p *parser) unexpected() {
	switch p.tok.Kind {
	case lex.Close:
		p.fail(p.tok.Start, "this bracket closes nothing")
	case lex.Name, lex.Number, lex.Max, lex.Min, lex.Open:
		p.fail(p.tok.Start, "expected an operator or a relation before %s (a comment starts with #, "+
			"and a name with spaces goes in quotes)", wording.Quote(p.source(p.tok)))
	default:
		p.fail(p.tok.Start, "unexpected %s", wording.Quote(p.source(p.tok)))
	}
}

// join makes one node of operands, or returns the only one.
func join(kind lex.Kind, operands []*expr) *expr {
	if len(operands) == 1 {
		return operands[0]
	}
	return node(kind, operands[0].start, operands[len(operands)-1].end, operands...)
}

func node(kind lex.Kind, start, end int, operands ...*expr) *expr {
	e := &expr{kind: kind, start: start, end: end, operands: operands}
	for _, operand := range operands {
		e.variable = e.variable || operand.variable
	}
	return e
}

// chain parses operands joined by the sign direct, or by its inverse.
func (p *parser) chain(direct, inverse lex.Kind, operand func() *expr) *expr {
	first := operand()
	if p.tok.Kind != direct && p.tok.Kind != inverse {
		return first
	}
	operands := []*expr{first}
	for p.tok.Kind == direct || p.tok.Kind == inverse {
		inverted := p.tok.Kind != direct
		p.advance()
		if p.tok.Kind == lex.Newline && !p.nextLineRelates() {
			p.advance()
		}
		next := operand()
		next.inverted = inverted
		operands = append(operands, next)
	}
	return join(direct, operands)
}

func (p *parser) side() *expr { return p.chain(lex.Oplus, lex.Oplus, p.sum) }

func (p *parser) sum() *expr { return p.chain(lex.Plus, lex.Minus, p.term) }

func (p *parser) term() *expr { return p.chain(lex.Otimes, lex.Otimes, p.product) }

func (p *parser) product() *expr {
	operands := []*expr{p.signed()}
	for {
		kind := p.tok.Kind
		// A number or a bracket multiplies what follows it, as in 2x or (1/2) max(x, y).
		implied := (p.previous.Kind == lex.Number ||
			p.previous.Kind == lex.Close && !operands[len(operands)-1].variable) &&
			(kind == lex.Name || kind == lex.Max || kind == lex.Min || kind == lex.Open)
		if kind != lex.Times && kind != lex.Divide && !implied {
			return join(lex.Times, operands)
		}
		if !implied {
			p.advance()
		}
		next := p.signed()
		next.inverted = kind == lex.Divide
		operands = append(operands, next)
	}
}

func (p *parser) signed() *expr {
	start, negative := p.tok.Start, false
	for p.tok.Kind == lex.Plus || p.tok.Kind == lex.Minus {
		negative = negative != (p.tok.Kind == lex.Minus)
		p.advance()
	}
	e := p.atom()
	if negative {
		return node(lex.Minus, start, e.end, e)
	}
	return e
}

func (p *parser) atom() *expr {
	t := p.tok
	leaf := &expr{kind: t.Kind, start: t.Start, end: t.End, text: t.Text, variable: t.Kind == lex.Name}
	switch t.Kind {
	case lex.Number, lex.Infinity, lex.Zero:
		p.advance()
	case lex.Name:
		if p.advance(); p.tok.Kind == lex.Open && p.tok.Start == t.End {
			p.fail(t.Start, "%s is not tropically linear: the only functions are max and min",
				wording.Quote(t.Text+p.tok.Text+"…"))
		}
	case lex.Max, lex.Min:
		return p.call()
	case lex.Frac:
		p.advance()
		numerator, denominator := p.group(), p.group()
		denominator.inverted = true
		return node(lex.Times, t.Start, p.previous.End, numerator, denominator)
	case lex.Open:
		return p.group()
	case lex.End, lex.Newline:
		if len(p.open) > 0 {
			p.failUnclosed()
		}
		p.fail(p.previous.Start, "expected a number, a name, max or min after %s", wording.Quote(p.source(p.previous)))
	default:
		p.fail(t.Start, "expected a number, a name, max or min, but found %s", wording.Quote(p.source(t)))
	}
	return leaf
}

func (p *parser) group() *expr {
	start := p.tok.Start
	p.openBracket()
	inner := p.side()
	p.closeBracket()
	inner.start, inner.end = start, max(start, p.previous.End)
	return inner
}

func (p *parser) call() *expr {
	name := p.tok
	p.advance()
	p.openBracket()
	operands := []*expr{p.side()}
	for p.tok.Kind == lex.Comma || p.tok.Kind == lex.Semicolon {
		if !p.betweenDigitsAt(p.tok) || p.tok.Kind == lex.Semicolon {
			p.spacedComma = p.spacedComma || p.tok.Kind == lex.Semicolon || strings.HasPrefix(p.Text[p.tok.End:], " ")
		} else if p.tightComma == 0 {
			p.tightComma = p.tok.Start
		}
		p.advance()
		operands = append(operands, p.side())
	}
	p.closeBracket()
	e := node(name.Kind, name.Start, max(name.End, p.previous.End), operands...)
	first := &p.firstMax
	if name.Kind == lex.Min {
		first = &p.firstMin
	}
	if e.variable && (*first == nil || e.start < (*first).start) {
		*first = e
	}
	return e
}

func (p *parser) openBracket() {
	switch {
	case p.tok.Kind != lex.Open:
		p.fail(p.previous.Start, "expected a bracket after %s", wording.Quote(p.source(p.previous)))
	case len(p.open) == input.MaxNesting:
		p.fail(p.tok.Start, "brackets are nested deeper than the limit of %d", input.MaxNesting)
	}
	p.open = append(p.open, p.tok)
	p.advance()
}

func (p *parser) closeBracket() {
	opening := p.open[len(p.open)-1]
	switch {
	case p.tok.Kind == lex.Close && p.tok.Text != lex.Closer(opening.Text):
		p.fail(p.tok.Start, "%s cannot close %s", wording.Quote(p.tok.Text), wording.Quote(opening.Text))
	case p.tok.Kind == lex.End || isRelation(p.tok.Kind) ||
		p.err == nil && strings.Contains(p.Text[p.previous.End:p.tok.Start], "\n") && p.tok.Kind != lex.Close:
		p.failUnclosed()
	case p.tok.Kind != lex.Close:
		p.unexpected()
	}
	p.open = p.open[:len(p.open)-1]
	p.advance()
}

func (p *parser) failUnclosed() { p.fail(p.open[len(p.open)-1].Start, "this bracket is never closed") }
