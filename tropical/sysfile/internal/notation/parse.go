package notation

import (
	"cmp"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/lex"
	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
)

// A statement is a chain such as a <= b <= c.
type statement struct {
	label     string
	sides     []*expr
	relations []lex.Token
}

// A parser reads ordinary notation:
//
//	statement = [name ":"] side (relation side)+
//	side      = sum ("⊕" sum)* | sum ("∨" sum)* | sum ("∧" sum)*
//	sum       = term (("+" | "-") term)*
//	term      = factors ("⊗" factors)*
//	factors   = product product*
//	product   = signed (("*" | "/") signed)*
//	signed    = ("+" | "-")* atom
//	atom      = number | name | ("max" | "min") "(" side ("," side)* ")" | "(" side ")"
//
// It keeps its first error, and from then on sees only the end of the text.
type parser struct {
	lex.Lexer
	in       *input.Source
	tok      lex.Token
	previous lex.Token
	open     []lex.Token // the brackets not yet closed
	err      error

	count        int  // of the statements so far
	related      bool // this statement has had a relation
	tokens, paid int  // of this statement, and of the longest, for whose tree memory was granted
	searched     int  // there is no relation between here and this offset
	listing
	reading  reading
	products bool // a constant may multiply the bracket after it

	unknowns                    []lex.Token // as declared
	firstMax, firstMin          *expr
	maxIsSum, minIsSum          bool // it stands where only ⊕ can, as max does on a greater side
	firstOplus                  int
	firstEpsilon                lex.Token // in a form other than ε
	epsilonDeclared             bool
	tropicalSigns, inequalities bool
	// A comma between digits, as in 2,5, is suspect in a text that spaces its other commas.
	tightComma  int
	spacedComma bool
}

func newParser(in *input.Source, text string) *parser {
	p := &parser{Lexer: lex.Lexer{Text: text, DecimalComma: in.Decimal == ','}, in: in}
	p.products = in.MayBeTimes() || strings.Contains(text, "⊕") || strings.Contains(text, `\oplus`)
	// Counting is far quicker than parsing.
	for ahead, count := p.Lexer, 1; len(text) > input.MaxTokens && p.err == nil; count++ {
		if t := ahead.Next(); t.Kind == lex.End {
			break
		} else if count > input.MaxTokens {
			p.fail(t.Start, "the system is over the limit of %d names, numbers and signs", input.MaxTokens)
		}
	}
	return p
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
	if len(p.open) == 0 && (isLeaf(p.previous.Kind) || p.previous.Kind == lex.Close) {
		p.delimit()
	}
	if p.tokens++; p.tokens > p.paid {
		const batch, bytesPerToken = 1024, 128
		p.paid += batch
		p.in.Spend(batch * bytesPerToken)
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
		p.firstOplus, p.tropicalSigns = cmp.Or(p.firstOplus, p.tok.Start), true
	case lex.Otimes:
		p.tropicalSigns = true
	case lex.Zero:
		if isEpsilon(p.tok) && p.epsilonDeclared {
			p.tok.Kind = lex.Name
		} else if isEpsilon(p.tok) && p.tok.Text != "ε" {
			p.firstEpsilon = cmp.Or(p.firstEpsilon, p.tok)
		}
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

func isEpsilon(t lex.Token) bool { return lex.Plain(t.Text) == "ε" }

func (p *parser) source(t lex.Token) string { return p.Text[t.Start:t.End] }

// statements parses the whole text. It hands each statement to visit and keeps
// none, since the trees take far more room than the text.
func (p *parser) statements(visit func(statement) error) error {
	if p.err == nil {
		p.tok.Kind = lex.Newline
	}
	for p.tok.Kind != lex.End {
		p.related, p.tokens = false, 0
		switch {
		case p.tok.Kind == lex.Newline:
			p.startLine()
			p.advance()
		case endsStatement(p.tok.Kind), p.tok.Kind == lex.Close && p.tok.Text == "}", p.atSystemBrace(), p.atFiller():
			p.tok.Kind = lex.Semicolon
			p.advance()
		case p.atLabel() && strings.EqualFold(p.tok.Text, "unknowns"):
			p.lines--
			p.declaration()
		default:
			p.count++
			if s := p.statement(); p.err == nil {
				if err := visit(s); err != nil {
					return err
				}
			}
		}
	}
	p.checkCommas()
	return p.err
}

// atFiller reports whether the token is what may stand between two statements: an equation number, or "and".
func (p *parser) atFiller() bool {
	if p.count == 0 || p.source(p.tok) != "and" {
		return p.count > 0 && p.skipRightNumber()
	}
	next := p.after(p.tok, len("and"))
	return startsOperand(next.Kind) || next.Kind == lex.Newline ||
		next.Kind == lex.Minus && !strings.HasPrefix(p.Text[next.End:], " ")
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
		if p.tok.Kind == lex.Name || isEpsilon(p.tok) {
			p.unknowns, p.epsilonDeclared = input.Append(p.in, p.unknowns, p.tok), p.epsilonDeclared ||
				isEpsilon(p.tok)
			p.firstEpsilon = lex.Token{}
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
	for isRelation(p.tok.Kind) {
		if p.related {
			p.checkLink(s)
		}
		s.relations, p.related = append(s.relations, p.tok), true
		p.advanceOverBreak()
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

// checkLink refuses a further relation if the chain could be two statements joined by a sign of logic.
func (p *parser) checkLink(s statement) {
	middle, before := s.sides[len(s.sides)-1], s.relations[len(s.relations)-1]
	if middle.text == "∨" || middle.text == "∧" {
		p.fail(middle.start, "%s between two relations may join two statements or two terms: "+
			"put a comma between statements, or brackets round the terms", middle.text)
	}
	if (p.source(before) == "=>") != (p.source(p.tok) == "=>") {
		p.fail(p.tok.Start, `=> in a chain may be "implies", which a system cannot say: for the relation write >=`)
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
		if p.previous.Text == "e" {
			p.in.Note(input.LineAt(p.Text, p.previous.Start), whyE)
		}
		p.fail(p.tok.Start, "expected an operator or a relation before %s (a comment starts with #, "+
			"and a name with spaces goes in quotes)", wording.Quote(p.source(p.tok)))
	default:
		p.fail(p.tok.Start, "unexpected %s", wording.Quote(p.source(p.tok)))
	}
}
