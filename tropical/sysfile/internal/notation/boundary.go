package notation

import (
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/lex"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
)

// delimit looks at the token after a whole operand outside any bracket, where a
// statement could end. Layout may end one with no sign, or carry one over a line.
func (p *parser) delimit() {
	if p.skipRightNumber() {
		p.tok = p.Next()
	}
	switch gap := p.Text[p.previous.End:p.tok.Start]; {
	case p.tok.Kind == lex.Newline:
		p.carryOver()
	case !p.related:
	case p.tok.Kind == lex.Name && p.source(p.tok) == "and":
		p.tok.Kind = lex.Semicolon
	case gap != "" && gap != " ":
		p.splitAtGap(gap)
	}
}

// carryOver joins the next line to this one if it cannot stand alone: if it starts
// with a relation or with ⊕, or in a LaTeX display is a further term such as "+ 3".
func (p *parser) carryOver() {
	ahead := p.Lexer
	next := ahead.Next()
	for next.Kind == lex.Newline {
		next = ahead.Next()
	}
	switch next.Kind {
	case lex.Leq, lex.Geq, lex.Eq, lex.Oplus, lex.Otimes, lex.Vee, lex.Wedge:
	case lex.Plus, lex.Minus:
		if !p.Aligned || p.related && p.relatesAhead(ahead) {
			return
		}
	default:
		return
	}
	p.Lexer, p.tok = ahead, next
}

// splitAtGap ends the statement if another stands beside it. Run together,
// "x \le 2 \quad -1 + y \le z" would be the chain x ≤ 2 - 1 + y ≤ z.
func (p *parser) splitAtGap(gap string) {
	apart := strings.ContainsAny(gap, "$`") || spacing().MatchString(gap)
	columns := strings.Contains(gap, "&")
	wide := strings.Contains(gap, "   ") || strings.Contains(gap, "\t")
	minus := p.tok.Kind == lex.Minus
	switch {
	case !apart && !columns && !wide, !minus && !startsOperand(p.tok.Kind), !p.relatesAhead(p.Lexer):
	case apart, columns && !minus:
		p.Pos = p.tok.Start
		p.tok = lex.Token{Kind: lex.Semicolon, Start: p.Pos, End: p.Pos}
	case minus && (columns || !strings.HasPrefix(p.Text[p.tok.End:], " ")):
		p.fail(p.tok.Start, "this may continue the statement or start another: "+
			"put a comma between statements, or close the gap")
	}
}

var spacing = input.Pattern(`\\(?:q?quad|hspace|hfill|begin|end|[][()])`)

// relatesAhead reports whether a relation follows before the statement ends.
func (p *parser) relatesAhead(ahead lex.Lexer) bool {
	if ahead.Pos < p.searched {
		return false
	}
	for depth := 0; ; {
		switch t := ahead.Next(); {
		case isRelation(t.Kind):
			return true
		case t.Kind == lex.Open:
			depth++
		case t.Kind == lex.Close:
			depth--
		case t.Kind == lex.End, t.Kind == lex.Newline, isRefused(t.Kind), depth <= 0 && endsStatement(t.Kind):
			p.searched = t.Start
			return false
		}
	}
}

// advanceOverBreak passes an operator or a relation, and a line break after it. If
// the next line is a statement of its own, it is not taken for the missing operand.
func (p *parser) advanceOverBreak() {
	p.advance()
	if p.tok.Kind != lex.Newline {
		return
	}
	ahead := p.Lexer
	for after := ahead; after.Next().Kind == lex.Newline; {
		ahead = after
	}
	if !p.related || !p.relatesAhead(ahead) {
		sign := p.previous
		p.Lexer = ahead
		p.advance()
		p.previous = sign
	}
}

func isLeaf(kind lex.Kind) bool {
	return kind == lex.Number || kind == lex.Name || kind == lex.Infinity || kind == lex.Zero || kind == lex.One
}

func startsOperand(kind lex.Kind) bool {
	return isLeaf(kind) || kind == lex.Max || kind == lex.Min || kind == lex.Frac || kind == lex.Open
}

func isRelation(kind lex.Kind) bool { return kind == lex.Leq || kind == lex.Geq || kind == lex.Eq }

// isRefused reports whether advance fails at a token.
func isRefused(kind lex.Kind) bool { return kind >= lex.Less }

func endsStatement(kind lex.Kind) bool {
	return kind == lex.Newline || kind == lex.Semicolon || kind == lex.Comma || kind == lex.End
}
