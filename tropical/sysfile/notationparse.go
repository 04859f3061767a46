package sysfile

import (
	"cmp"
	"strings"
)

// An expr is a node of the syntax tree. Its kind is that of the token that
// makes it: tokPlus is a sum and tokTimes a product, of any number of operands.
type expr struct {
	kind       tokenKind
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
	relations []token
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
	lexer
	tok      token
	previous token
	open     []token // the brackets not yet closed
	tokens   int
	err      error

	unknowns           []token // as declared
	firstMax, firstMin *expr
	firstOplus         int
	inequalities       bool
	// A comma between digits, as in 2,5, is suspect in a text that spaces its other commas.
	tightComma  int
	spacedComma bool
}

func (p *parser) fail(offset int, format string, args ...any) {
	if p.err == nil {
		p.err = errorAt(p.text, offset, format, args...)
	}
	p.tok = token{kind: tokEnd, start: len(p.text), end: len(p.text)}
}

func (p *parser) advance() {
	if p.err != nil {
		return
	}
	p.previous = p.tok
	p.tok = p.next()
	for p.tok.kind == tokNewline && len(p.open) > 0 {
		p.tok = p.next()
	}
	if p.tokens++; p.tokens > maxTokens {
		p.fail(p.tok.start, "the system is over the limit of %d names, numbers and signs", maxTokens)
	}
	switch p.tok.kind {
	case tokInvalid:
		p.fail(p.tok.start, "%s", p.tok.text)
	case tokOplus:
		p.firstOplus = cmp.Or(p.firstOplus, p.tok.start)
	case tokLeq, tokGeq:
		p.inequalities = true
	}
}

// advanceOverLines passes a sign after which a statement cannot end.
func (p *parser) advanceOverLines() {
	sign := p.tok
	p.advance()
	for p.tok.kind == tokNewline {
		p.advance()
	}
	p.previous = sign
}

func (p *parser) source(t token) string { return p.text[t.start:t.end] }

func isRelation(kind tokenKind) bool { return kind == tokLeq || kind == tokGeq || kind == tokEq }

func endsStatement(kind tokenKind) bool {
	return kind == tokNewline || kind == tokSemicolon || kind == tokComma || kind == tokEnd
}

// statements parses the whole text.
func (p *parser) statements() []statement {
	var list []statement
	p.advance()
	for p.tok.kind != tokEnd {
		switch {
		case endsStatement(p.tok.kind), p.tok.kind == tokClose && p.tok.text == "}", p.atSystemBrace():
			p.advance()
		case p.atLabel() && strings.EqualFold(p.tok.text, "unknowns"):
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
	for p.tok.kind == tokNewline {
		p.advance()
	}
	if p.tok.kind != tokEnd {
		p.unexpected()
	}
	p.checkCommas()
	return e
}

func (p *parser) checkCommas() {
	if p.tightComma > 0 && p.spacedComma {
		p.fail(p.tightComma, "this comma may be a decimal mark or a separator: put a space after it, write a decimal point, or use %s", fixDecimal)
	}
}

// atSystemBrace reports whether the token is a brace that opens the system or
// one of its lines, as opposed to one that groups terms.
func (p *parser) atSystemBrace() bool {
	if p.tok.kind != tokOpen || p.tok.text != "{" {
		return false
	}
	ahead := p.lexer
	for depth := 1; depth <= maxNesting; {
		switch kind := ahead.next().kind; {
		case kind == tokOpen:
			depth++
		case kind == tokClose:
			if depth--; depth == 0 {
				return false
			}
		case isRelation(kind), kind == tokEnd, kind == tokInvalid, kind == tokNewline && depth == 1:
			return true
		}
	}
	return false
}

func (p *parser) atLabel() bool {
	ahead := p.lexer
	return (p.tok.kind == tokName || p.tok.kind == tokNumber) && ahead.next().kind == tokColon
}

// declaration parses a line such as "unknowns: x, y, z".
func (p *parser) declaration() {
	p.advance()
	for p.advance(); p.tok.kind != tokNewline && p.tok.kind != tokSemicolon && p.tok.kind != tokEnd; p.advance() {
		if p.tok.kind == tokName {
			p.unknowns = append(p.unknowns, p.tok)
		} else if p.tok.kind != tokComma {
			p.fail(p.tok.start, "expected the name of an unknown, but found %s", quote(p.source(p.tok)))
		}
	}
}

func (p *parser) statement() statement {
	var s statement
	if p.atLabel() {
		s.label = p.tok.text
		p.advance()
		p.advanceOverLines()
	}
	start := p.tok.start
	s.sides = append(s.sides, p.side())
	// A long statement may break before its relation.
	if p.tok.kind == tokNewline {
		if ahead := p.lexer; isRelation(ahead.next().kind) {
			p.advance()
		}
	}
	for isRelation(p.tok.kind) {
		s.relations = append(s.relations, p.tok)
		p.advance()
		if p.tok.kind == tokNewline && !p.nextLineRelates() {
			p.advance()
		}
		s.sides = append(s.sides, p.side())
	}
	switch {
	case p.tok.kind == tokComma && p.betweenDigitsAt(p.tok):
		p.fail(p.tok.start, "write a decimal point, or allow a decimal comma with %s", fixDecimal)
	case !endsStatement(p.tok.kind) && (p.tok.kind != tokClose || p.tok.text != "}"):
		p.unexpected()
	case len(s.relations) == 0:
		p.fail(start, "this has no relation: expected <=, >= or = (a comment starts with #)")
	}
	return s
}

// nextLineRelates reports whether the next line is a statement of its own, so
// that a line which lacks its right side does not take that one's left.
func (p *parser) nextLineRelates() bool {
	for ahead := p.lexer; ; {
		if kind := ahead.next().kind; kind == tokNewline || kind == tokEnd || kind == tokInvalid || isRelation(kind) {
			return isRelation(kind)
		}
	}
}

func (p *parser) betweenDigitsAt(t token) bool {
	return p.previous.kind == tokNumber && p.previous.end == t.start && p.digitAt(t.end)
}

func (p *parser) unexpected() {
	switch p.tok.kind {
	case tokClose:
		p.fail(p.tok.start, "this bracket closes nothing")
	case tokName, tokNumber, tokMax, tokMin, tokOpen:
		p.fail(p.tok.start, "expected an operator or a relation before %s (a comment starts with #, and a name with spaces goes in quotes)", quote(p.source(p.tok)))
	default:
		p.fail(p.tok.start, "unexpected %s", quote(p.source(p.tok)))
	}
}

// join makes one node of operands, or returns the only one.
func join(kind tokenKind, operands []*expr) *expr {
	if len(operands) == 1 {
		return operands[0]
	}
	return node(kind, operands[0].start, operands[len(operands)-1].end, operands...)
}

func node(kind tokenKind, start, end int, operands ...*expr) *expr {
	e := &expr{kind: kind, start: start, end: end, operands: operands}
	for _, operand := range operands {
		e.variable = e.variable || operand.variable
	}
	return e
}

// chain parses operands joined by the sign direct, or by its inverse.
func (p *parser) chain(direct, inverse tokenKind, operand func() *expr) *expr {
	first := operand()
	if p.tok.kind != direct && p.tok.kind != inverse {
		return first
	}
	operands := []*expr{first}
	for p.tok.kind == direct || p.tok.kind == inverse {
		inverted := p.tok.kind != direct
		p.advance()
		if p.tok.kind == tokNewline && !p.nextLineRelates() {
			p.advance()
		}
		next := operand()
		next.inverted = inverted
		operands = append(operands, next)
	}
	return join(direct, operands)
}

func (p *parser) side() *expr { return p.chain(tokOplus, tokOplus, p.sum) }
func (p *parser) sum() *expr  { return p.chain(tokPlus, tokMinus, p.term) }
func (p *parser) term() *expr { return p.chain(tokOtimes, tokOtimes, p.product) }

func (p *parser) product() *expr {
	operands := []*expr{p.signed()}
	for {
		kind := p.tok.kind
		// A number or a bracket multiplies what follows it, as in 2x or (1/2) max(x, y).
		implied := (p.previous.kind == tokNumber || p.previous.kind == tokClose && !operands[len(operands)-1].variable) &&
			(kind == tokName || kind == tokMax || kind == tokMin || kind == tokOpen)
		if kind != tokTimes && kind != tokDivide && !implied {
			return join(tokTimes, operands)
		}
		if !implied {
			p.advance()
		}
		next := p.signed()
		next.inverted = kind == tokDivide
		operands = append(operands, next)
	}
}

func (p *parser) signed() *expr {
	start, negative := p.tok.start, false
	for p.tok.kind == tokPlus || p.tok.kind == tokMinus {
		negative = negative != (p.tok.kind == tokMinus)
		p.advance()
	}
	e := p.atom()
	if negative {
		return node(tokMinus, start, e.end, e)
	}
	return e
}

func (p *parser) atom() *expr {
	t := p.tok
	leaf := &expr{kind: t.kind, start: t.start, end: t.end, text: t.text, variable: t.kind == tokName}
	switch t.kind {
	case tokNumber, tokInfinity, tokZero:
		p.advance()
	case tokName:
		if p.advance(); p.tok.kind == tokOpen && p.tok.start == t.end {
			p.fail(t.start, "%s is not tropically linear: the only functions are max and min", quote(t.text+p.tok.text+"…"))
		}
	case tokMax, tokMin:
		return p.call()
	case tokFrac:
		p.advance()
		numerator, denominator := p.group(), p.group()
		denominator.inverted = true
		return node(tokTimes, t.start, p.previous.end, numerator, denominator)
	case tokOpen:
		return p.group()
	case tokEnd, tokNewline:
		if len(p.open) > 0 {
			p.failUnclosed()
		}
		p.fail(p.previous.start, "expected a number, a name, max or min after %s", quote(p.source(p.previous)))
	default:
		p.fail(t.start, "expected a number, a name, max or min, but found %s", quote(p.source(t)))
	}
	return leaf
}

func (p *parser) group() *expr {
	start := p.tok.start
	p.openBracket()
	inner := p.side()
	p.closeBracket()
	inner.start, inner.end = start, max(start, p.previous.end)
	return inner
}

func (p *parser) call() *expr {
	name := p.tok
	p.advance()
	p.openBracket()
	operands := []*expr{p.side()}
	for p.tok.kind == tokComma || p.tok.kind == tokSemicolon {
		if !p.betweenDigitsAt(p.tok) || p.tok.kind == tokSemicolon {
			p.spacedComma = p.spacedComma || p.tok.kind == tokSemicolon || strings.HasPrefix(p.text[p.tok.end:], " ")
		} else if p.tightComma == 0 {
			p.tightComma = p.tok.start
		}
		p.advance()
		operands = append(operands, p.side())
	}
	p.closeBracket()
	e := node(name.kind, name.start, max(name.end, p.previous.end), operands...)
	first := &p.firstMax
	if name.kind == tokMin {
		first = &p.firstMin
	}
	if e.variable && (*first == nil || e.start < (*first).start) {
		*first = e
	}
	return e
}

func (p *parser) openBracket() {
	switch {
	case p.tok.kind != tokOpen:
		p.fail(p.previous.start, "expected a bracket after %s", quote(p.source(p.previous)))
	case len(p.open) == maxNesting:
		p.fail(p.tok.start, "brackets are nested deeper than the limit of %d", maxNesting)
	}
	p.open = append(p.open, p.tok)
	p.advance()
}

var closers = map[string]string{"(": ")", "[": "]", "{": "}"}

func (p *parser) closeBracket() {
	opening := p.open[len(p.open)-1]
	switch {
	case p.tok.kind == tokClose && p.tok.text != closers[opening.text]:
		p.fail(p.tok.start, "%s cannot close %s", quote(p.tok.text), quote(opening.text))
	case p.tok.kind == tokEnd || isRelation(p.tok.kind) || p.err == nil && strings.Contains(p.text[p.previous.end:p.tok.start], "\n") && p.tok.kind != tokClose:
		p.failUnclosed()
	case p.tok.kind != tokClose:
		p.unexpected()
	}
	p.open = p.open[:len(p.open)-1]
	p.advance()
}

func (p *parser) failUnclosed() { p.fail(p.open[len(p.open)-1].start, "this bracket is never closed") }
