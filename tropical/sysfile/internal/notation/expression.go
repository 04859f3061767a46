package notation

import (
	"slices"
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

// juxtaposed is the kind of a product with no sign, such as 2x. It is the
// ordinary product, or ⊗ in a text that writes ⊕ and names its semifield.
const juxtaposed = lex.Ignored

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
		p.advanceOverBreak()
		next := operand()
		next.inverted = inverted
		operands = append(operands, next)
	}
	return join(direct, operands)
}

func (p *parser) side() *expr {
	operands, sign := []*expr{p.sum()}, p.tok
	for p.tok.Kind == lex.Oplus || p.tok.Kind == lex.Vee || p.tok.Kind == lex.Wedge {
		if p.tok.Kind != sign.Kind {
			p.fail(p.tok.Start, "%s and %s stand side by side: put brackets round one of them", sign.Text, p.tok.Text)
		}
		p.advanceOverBreak()
		operands = append(operands, p.sum())
	}
	e := join(lex.Oplus, operands)
	if len(operands) > 1 && sign.Kind != lex.Oplus {
		if e.kind, e.text = lex.Max, sign.Text; sign.Kind == lex.Wedge {
			e.kind = lex.Min
		}
		p.record(e)
	}
	return e
}

func (p *parser) sum() *expr { return p.chain(lex.Plus, lex.Minus, p.term) }

func (p *parser) term() *expr { return p.chain(lex.Otimes, lex.Otimes, p.factors) }

// factors parses a constant and what it multiplies, as in 2x or (1/2) max(x, y).
func (p *parser) factors() *expr {
	last := p.product()
	if !p.atFactor(last) {
		return last
	}
	operands := []*expr{last}
	for p.atFactor(last) {
		last = p.product()
		operands = append(operands, last)
	}
	// "4(2)" or "4 (0.5)" at the end of a side is no equation number by the rule, and hardly a product.
	if last.kind == lex.Number && len(p.open) == 0 {
		p.fail(last.start, "%s may be an equation number or a factor: put a space before a number, "+
			"and * before a factor",
			wording.Quote(p.Text[last.start:last.end]))
	}
	return join(juxtaposed, operands)
}

func (p *parser) atFactor(last *expr) bool {
	if kind := p.tok.Kind; kind != lex.Name && kind != lex.Max && kind != lex.Min && kind != lex.Open {
		return false
	}
	kind := p.previous.Kind
	return kind == lex.Number || kind == lex.Zero || kind == lex.One || kind == lex.Close && !last.variable
}

func (p *parser) product() *expr { return p.chain(lex.Times, lex.Divide, p.signed) }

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
	case lex.Number, lex.Infinity, lex.Zero, lex.One:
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
		numerator, denominator := p.fractionPart(), p.fractionPart()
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

// fractionPart parses an argument of \frac: a group or, as in \frac12, one digit.
func (p *parser) fractionPart() *expr {
	if p.tok.Kind != lex.Number || p.tok.Text[0] == '.' {
		return p.group()
	}
	p.tok.End, p.tok.Text, p.Pos = p.tok.Start+1, p.tok.Text[:1], p.tok.Start+1
	return p.atom()
}

func (p *parser) group() *expr {
	start := p.tok.Start
	p.openBracket()
	inner := p.side()
	p.closeBracket()
	inner.start, inner.end = start, max(start, p.previous.End)
	if inner.operands != nil {
		inner.text = "" // its ∨ or ∧ is now in brackets
	}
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
	p.record(e)
	return e
}

// record keeps the first max and the first min of unknowns, which show the semifield.
func (p *parser) record(e *expr) {
	first := &p.firstMax
	if e.kind == lex.Min {
		first = &p.firstMin
	}
	if e.variable && (*first == nil || e.start < (*first).start) {
		*first = e
	}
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

// has reports whether a max, or a min, of several terms with unknowns occurs in e.
func (e *expr) has(kind lex.Kind) bool {
	return e.variable && (e.kind == kind && len(e.operands) > 1 ||
		slices.ContainsFunc(e.operands, func(operand *expr) bool { return operand.has(kind) }))
}
