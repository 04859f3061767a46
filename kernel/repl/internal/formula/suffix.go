package formula

import (
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/lex"
)

// suffixes reads the powers, raised signs and subscripts that follow n.
func (p *parser) suffixes(n *node) *node {
	for count := 0; ; count++ {
		t := p.token()
		switch {
		case count > maxDepth:
			fail(t.Start, "this formula is nested more than %d deep", maxDepth)
		case t.Kind == lex.Superscript:
			n = p.superscript(n)
		case t.Kind == lex.Power:
			p.take()
			n = p.raise(n)
		case t.is(lex.Times, "*") && !p.ordinary && p.atStar(n):
			p.take()
			n = p.apply(findPostfix("*"), n)
		case t.is(lex.Open, "[") && !t.spaced && p.Text[t.Start] == '[' && n.kind != number && n.kind != grid:
			n = p.part(n)
		default:
			return n
		}
	}
}

func (p *parser) apply(op *postfix, n *node) *node {
	return &node{kind: raised, start: n.start, end: p.previous.End, postfix: op, operands: []*node{n}}
}

// atStar reports whether the next * is a Kleene star: it is if nothing follows to multiply by.
func (p *parser) atStar(n *node) bool {
	star, next := p.peek(0), p.peek(1)
	follows := next.startsOperand() || next.Kind == lex.Minus
	switch {
	case next.is(lex.Times, "*") && !next.spaced:
		fail(star.Start, "a power is written with ^, as in %s^2", p.source(n))
	case follows && !star.spaced && next.spaced && n.kind != number:
		p.take()
		right := p.factor()
		p.ambiguous(n.start, right.end, "%s^* %s with the Kleene star, or %[1]s ⊗ %[2]s for the product",
			p.source(n), p.source(right))
	}
	return !follows && !star.spaced
}

// signs returns a superscript as it would be typed after ^.
func (t token) signs() string { return strings.ReplaceAll(t.Text, prime, "T") }

// superscript reads a run of raised characters, such as ⁻ or ⁿ⁻¹.
func (p *parser) superscript(n *node) *node {
	t := p.token()
	text := t.signs()
	if len(text) > maxDepth {
		fail(t.Start, "this formula is nested more than %d deep", maxDepth)
	}
	if strings.IndexFunc(text, func(r rune) bool { return findPostfix(string(r)) == nil }) < 0 {
		p.take()
		for _, r := range text {
			n = p.apply(findPostfix(string(r)), n)
		}
		return n
	}
	var tokens []token
	for s := newScanner("(" + text + ")"); s.Pos < len(s.Text); {
		lowered := s.next()
		lowered.Start, lowered.End = t.Start, t.End
		tokens = append(tokens, lowered)
	}
	p.replace(tokens...)
	return p.raise(n)
}

// raisedSign returns the operation that a token stands for after ^, or nil.
func raisedSign(t token) *postfix {
	switch {
	case t.Kind == lex.Minus:
		return findPostfix("-")
	case t.Kind == lex.Plus, t.Kind == lex.Times, t.Kind == lex.Name && !t.marked:
		return findPostfix(t.Text)
	}
	return nil
}

// raise reads what follows a ^.
func (p *parser) raise(base *node) *node {
	t, b := p.token(), p.source(base)
	if t.Kind == lex.Name && len(t.Text) > 1 && t.Text[0] == 'T' && !t.marked && !p.scope.find(t.Text).defined {
		// In A^TB the name starts after the T.
		rest := token{Token: t.Token}
		t.Text, t.End, rest.Text, rest.Start = "T", t.Start+1, t.Text[1:], t.Start+1
		p.replace(t, rest)
	}
	next := p.peek(1)
	if op := raisedSign(next); op != nil && t.Kind == lex.Open && p.peek(2).Kind == lex.Close &&
		!p.scope.find(next.Text).isNumber() {
		p.bracketed(setting{}, func() { p.take() })
		return p.apply(op, base)
	}
	negative := t.Kind == lex.Minus && !next.spaced &&
		(next.Kind == lex.Number || next.Kind == lex.Name && p.scope.find(next.Text).isNumber())
	switch op := raisedSign(t); {
	case negative && (next.Kind == lex.Name || base.variable.isMatrix()):
		p.ambiguous(base.start, next.End, "%s^(-%s) for the power, or %[1]s^- ⊗ %[2]s with the conjugate", b, next.Text)
	case t.Kind == lex.Plus && !next.spaced && next.Kind == lex.Number:
		p.ambiguous(base.start, next.End, "%s^%s for the power, or %[1]s^+ ⊗ %[2]s", b, next.Text)
	case op != nil && t.Kind == lex.Name && p.scope.find(t.Text).isNumber():
		p.ambiguous(base.start, t.End, "%s' for the transpose, or %[1]s^(%s) for the power", b, t.Text)
	case op != nil && !negative:
		p.take()
		return p.apply(op, base)
	}
	exponent := p.exponent(base)
	return &node{kind: power, start: base.start, end: exponent.end, operands: []*node{base, exponent}}
}

// exponent reads one number or name, or anything in brackets.
func (p *parser) exponent(base *node) *node {
	t := p.token()
	if t.Kind == lex.Open && t.Text != "[" {
		return p.group(setting{ordinary: true})
	}
	outer := p.setting
	p.ordinary = true
	negative := p.accept(lex.Minus)
	if kind := p.token().Kind; kind != lex.Number && kind != lex.Name && kind != lex.Frac {
		fail(p.previous.Start, "after ^ comes a number, a name, a bracket, or one of %s", postfixSigns())
	}
	n := p.atom()
	if negative {
		n.text, n.start = "-"+n.text, t.Start
	}
	p.setting = outer
	sign, next := p.peek(0), p.peek(1)
	b, e := p.source(base), p.source(n)
	if sign.spaced || next.spaced || next.Kind != lex.Number && !p.scope.find(next.Text).isNumber() {
		return n
	}
	switch sign.Kind {
	case lex.Minus:
		p.ambiguous(base.start, next.End, "%s^(%s-%s) or %[1]s^%[2]s ⊗ (-%[3]s)", b, e, next.Text)
	case lex.Plus:
		p.ambiguous(base.start, next.End, "%s^(%s+%s) or %[1]s^%[2]s ⊕ %[3]s", b, e, next.Text)
	case lex.Divide:
		p.ambiguous(base.start, next.End, "%s^(%s/%s) or %[1]s^%[2]s ⊗ %[3]s^(-1)", b, e, next.Text)
	case lex.Power:
		p.ambiguous(base.start, next.End, "%s^(%s^%s) or (%[1]s^%[2]s)^%[3]s", b, e, next.Text)
	default:
	}
	return n
}

// part reads the subscripts of A[1, 2:3].
func (p *parser) part(matrix *node) *node {
	n := &node{kind: part, start: matrix.start, operands: []*node{matrix}}
	_, n.end = p.bracketed(setting{ordinary: true, subscript: true}, func() {
		for more := true; more; more = p.accept(lex.Comma) {
			if t := p.token(); len(n.operands) == 3 {
				fail(t.Start, "a matrix has two subscripts, a row and a column")
			}
			n.operands = append(n.operands, p.subscriptOf(matrix))
		}
	})
	return n
}

func (p *parser) subscriptOf(matrix *node) *node {
	t := p.token()
	if p.accept(lex.Colon) {
		return &node{kind: span, start: t.Start, end: t.End}
	}
	if next := p.peek(1); next.Kind == lex.Semicolon || t.Kind == lex.Number && next.Kind == lex.Number {
		fail(t.Start, "write %s[1, 2] for an entry, %[1]s[1:2, :] for some rows, or %[1]s ⊗ […] for a product",
			p.source(matrix))
	}
	from := p.sum(0)
	if !p.accept(lex.Colon) {
		return from
	}
	if kind := p.token().Kind; kind == lex.Comma || kind == lex.Close {
		fail(p.previous.Start, "a range needs both ends, as in %s:end", p.source(from))
	}
	to := p.sum(0)
	return &node{kind: span, start: from.start, end: to.end, operands: []*node{from, to}}
}

// startsEntry reports whether the next token, which follows a blank between square brackets, starts an entry.
func (p *parser) startsEntry() bool {
	t := p.token()
	signed := (t.Kind == lex.Minus || t.Kind == lex.Plus) && !p.peek(1).spaced
	return t.startsOperand() || t.isDot() || signed
}

// grid reads a matrix of numbers or of blocks. Its text is "," if commas part its entries.
func (p *parser) grid() *node {
	n := &node{kind: grid}
	n.start, n.end = p.bracketed(setting{ordinary: p.ordinary, subscript: p.subscript, entries: true}, func() {
		for {
			switch t := p.token(); {
			case t.Kind == lex.Newline || t.Kind == lex.Semicolon:
				p.take()
			case t.Kind == lex.Close || t.Kind == lex.End || findRelation(t.Kind) != nil:
				return
			default:
				r := p.row()
				n.operands, n.text = append(n.operands, r), r.text
			}
		}
	})
	if len(n.operands) == 1 {
		p.unnest(n)
	}
	return n
}

func (p *parser) row() *node {
	r := &node{kind: row, start: p.token().Start}
	var blank [2]*node // two neighbours with only a blank between them
	for {
		entry := p.sum(0)
		r.operands, r.end = append(r.operands, entry), entry.end
		if count := len(r.operands); count > 1 && blank[0] == r.operands[count-2] {
			blank[1] = entry
		}
		comma := p.accept(lex.Comma)
		if comma {
			r.text = ","
		}
		if !p.startsEntry() {
			if t := p.token(); !t.endsStatement() && t.Kind != lex.Close && findRelation(t.Kind) == nil {
				p.unexpected()
			}
			break
		}
		if !comma && blank[0] == nil {
			blank[0] = entry
		}
	}
	if blank[1] != nil && r.text == "," {
		p.ambiguous(blank[0].start, blank[1].end, "%s, %s for two entries, or %[1]s ⊗ %[2]s for the product",
			p.source(blank[0]), p.source(blank[1]))
	}
	return r
}

// unnest reads [[1, 2], [3, 4]] as a list of rows, as Python and JSON have it.
func (p *parser) unnest(n *node) {
	entries := n.operands[0].operands
	var rows []*node
	for _, entry := range entries {
		if entry.kind != grid || len(entry.operands) != 1 || entry.grouped {
			return
		}
		rows = append(rows, entry.operands[0])
	}
	if len(entries) > 1 && n.text != "," {
		p.ambiguous(n.start, n.end, "[%s; %s] for rows, or leave out the inner brackets for one long row",
			p.source(rows[0]), p.source(rows[1]))
	}
	n.operands = rows
}
