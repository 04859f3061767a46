package formula

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/lex"
	"github.com/tropkernel/tropkernel/internal/base/spell"
	"github.com/tropkernel/tropkernel/tropical"
)

func (p *parser) factor() *node {
	if p.depth++; p.depth > maxDepth {
		fail(p.token().Start, "this formula is nested more than %d deep", maxDepth)
	}
	defer func() { p.depth-- }()
	sign := p.token()
	if sign.Kind != lex.Minus && sign.Kind != lex.Plus {
		return p.suffixes(p.atom())
	}
	p.take()
	if kind := p.token().Kind; kind == lex.Number || kind == lex.Infinity {
		n := p.atom()
		if n.start = sign.Start; sign.Kind == lex.Minus {
			n.text = "-" + n.text
		}
		return p.suffixes(n)
	}
	if sign.Kind == lex.Plus {
		fail(sign.Start, "something must come before \"+\"")
	}
	operand := p.factor()
	return &node{kind: negation, start: sign.Start, end: operand.end, operands: []*node{operand}}
}

func (t token) isDot() bool { return t.is(lex.Times, "·") || t.is(lex.Times, "⋅") }

func (p *parser) atom() *node {
	t := p.token()
	leaf := &node{kind: number, start: t.Start, end: t.End, text: t.Text}
	switch {
	case t.Kind == lex.Number:
		if p.take(); !p.ordinary && p.peek(0).Kind == lex.Divide && p.peek(1).Kind == lex.Number {
			p.take()
			leaf.text += "/" + p.take().Text
			leaf.end = p.previous.End
		}
	case t.Kind == lex.Frac:
		p.take()
		top, bottom := p.atom(), p.atom()
		if top.kind != number || bottom.kind != number {
			fail(t.Start, "a fraction must be of two numbers, as in \\frac{1}{3}")
		}
		leaf.text, leaf.end = top.text+"/"+bottom.text, bottom.end
	case t.Kind == lex.Infinity:
		leaf.text = "inf"
		p.take()
	case t.Kind == lex.Zero && p.scope.find(t.Text).defined:
		p.ambiguous(t.Start, t.End, "𝟘 for the zero, or give the variable %s another name", t.Text)
	case t.Kind == lex.Zero || t.isDot():
		if p.take(); t.Text != "." {
			leaf.text = "𝟘"
		}
	case t.Kind == lex.Max || t.Kind == lex.Min:
		fail(t.Start, "write the semifield's sum as a ⊕ b or a + b, not with %s", t.Text)
	case t.Kind == lex.Name:
		return p.word()
	case t.is(lex.Open, "["):
		return p.grid()
	case t.Kind == lex.Open:
		return p.group(setting{ordinary: p.ordinary, subscript: p.subscript})
	default:
		p.unexpected()
	}
	return leaf
}

var closers = map[string]string{"(": ")", "[": "]", "{": "}"}

// bracketed takes an opening bracket, calls inside in the given setting, and takes the closing one.
func (p *parser) bracketed(c setting, inside func()) (start, end int) {
	opening, outer := p.take(), p.setting
	p.setting, p.nested = c, true
	inside()
	switch t := p.token(); {
	case t.Kind == lex.Close && t.Text != closers[opening.Text]:
		fail(t.Start, "%q cannot close %q", t.Text, opening.Text)
	case t.Kind == lex.Comma && opening.Text == "(", t.Kind == lex.Semicolon && opening.Text == "(":
		fail(opening.Start, "square brackets make a matrix, as in [1 2; 3 4], and pick an entry, as in A[1, 2]")
	case t.Kind == lex.End || findRelation(t.Kind) != nil:
		fail(opening.Start, "this bracket is never closed")
	case t.Kind != lex.Close:
		p.unexpected()
	}
	p.take()
	p.setting = outer
	return opening.Start, p.previous.End
}

func (p *parser) group(c setting) (n *node) {
	start, end := p.bracketed(c, func() { n = p.sum(0) })
	n.start, n.end, n.grouped = start, end, true
	return n
}

var identityOfOrder = regexp.MustCompile(`^I_?(\d+)$`)

// word reads what starts with a name: a variable, a call, or a product such as AS.
func (p *parser) word() *node {
	t := p.token()
	v := p.scope.find(t.Text)
	n := &node{kind: name, start: t.Start, end: t.End, text: t.Text, variable: v, marked: t.marked}
	f, order := findFunction(t.Text), identityOfOrder.FindStringSubmatch(v.name)
	switch {
	case t.marked:
	case p.subscript && t.Text == "end":
		n.kind = last
	case f != nil && (!v.defined || p.atArguments() && f.constant == nil):
		return p.call(f)
	case order != nil && !v.defined:
		n.kind, n.function = call, findFunction("I")
		n.operands = []*node{{kind: number, start: t.Start, end: t.End, text: order[1]}}
	case !t.whole && p.split(t, v):
		return p.word()
	}
	p.take()
	if n.kind == name && (t.marked || !p.unknowns) && !v.isMatrix() && !v.isNumber() {
		p.refuseName(t, v)
	}
	if n.kind == name && !p.ordinary {
		p.read = append(p.read, n)
	}
	return n
}

func (p *parser) atArguments() bool { return p.peek(1).is(lex.Open, "(") && !p.peek(1).spaced }

// split replaces a word by its factors, if it is a product, and reports whether it did.
func (p *parser) split(t token, v variable) bool {
	ways := p.scope.products(t.Text)
	if matrix, letter := p.scope.cutMatrix(t.Text); p.objective && ways == nil && !v.defined && matrix != "" {
		ways = [][]string{{matrix, letter}} // as in x⁻Ax
	}
	isVariable := v.isMatrix() || v.isNumber()
	switch {
	case ways == nil, isVariable && !p.differs(v, ways[0]):
		return false
	case isVariable:
		p.ambiguous(t.Start, t.End, "$%s for the variable, or %s for the product", t.Text, strings.Join(ways[0], " "))
	case len(ways) > 1:
		p.ambiguous(t.Start, t.End, "%s or %s", strings.Join(ways[0], " "), strings.Join(ways[1], " "))
	}
	factors, verbatim, at := make([]token, len(ways[0])), p.Text[t.Start:t.End] == t.Text, t.Start
	for k, factor := range ways[0] {
		factors[k] = token{Token: t.Token, whole: true}
		if factors[k].Text = factor; verbatim {
			factors[k].Start, factors[k].End = at, at+len(factor)
		}
		at += len(factor)
	}
	p.replace(factors...)
	return true
}

// differs reports whether it matters that a word is the variable v or the product of the factors.
func (p *parser) differs(v variable, factors []string) (matters bool) {
	e := *p.evaluator
	e.field, _ = fieldOf(v.content)
	var product, whole value
	if err := e.try(func() {
		whole, product = e.eval(&node{kind: name, variable: v}), scalarValue(e.field.One())
		for _, factor := range factors {
			n := &node{kind: name, variable: p.scope.find(factor)}
			if !n.variable.defined {
				n = &node{kind: call, function: findFunction("I")}
			}
			next := e.eval(n)
			e.at = &node{operands: []*node{n, n}}
			product = e.multiply(product, next)
		}
	}); err != nil {
		return false // there is no such product
	}
	// What follows would apply to the last factor alone, and what comes before to the first.
	next := p.peek(1)
	operatedOn := next.Kind == lex.Power || next.Kind == lex.Superscript || next.is(lex.Open, "[") && !next.spaced ||
		next.is(lex.Times, "*") && !p.peek(2).startsOperand() || p.previous.Kind == lex.Power
	return operatedOn || !whole.equal(product)
}

func (p *parser) refuseName(t token, v variable) {
	root, path, _ := strings.Cut(t.Text, ".")
	holder := p.scope.find(root)
	switch v.content.(type) {
	case *tropical.Solution, *tropical.Derivation:
		fail(t.Start, "%s is a whole result; its generators are %[1]s.S", t.Text)
	}
	switch {
	case v.defined:
		fail(t.Start, "%s is neither a tropical matrix nor a number", t.Text)
	case holder.isMatrix():
		fail(t.Start, "a matrix has no .%s here: write %s^T, %[2]s^-, %[2]s^*, tr(%[2]s) or %[2]s B", path, root)
	case holder.defined:
		fail(t.Start, "%s has no field %s", root, path)
	}
	fail(t.Start, "%s is not defined%s", root, p.nameHint(root))
}

func (p *parser) nameHint(word string) string {
	if instead, ok := foreignFunctions[word]; ok {
		return ": write " + instead
	}
	if match := numbered.FindStringSubmatch(word); match != nil && p.scope.find(match[1]).isMatrix() {
		return fmt.Sprintf(": a power is %s^%s, and an entry %[1]s[1, 2]", match[1], match[2])
	}
	if matrix, letter := p.scope.cutMatrix(word); matrix != "" {
		return fmt.Sprintf(", and nor is %s, if %s %[1]s is meant; to find an unknown, use %%%%solve", letter, matrix)
	}
	if len([]rune(word)) > 2 {
		candidates := p.scope.Names()
		for _, f := range functions {
			candidates = append(candidates, f.name)
		}
		if near := spell.Nearest(word, candidates); near != "" {
			return " (did you mean " + near + "?)"
		}
	}
	return ": give it a value on a line above, or run the cell that does"
}

func (p *parser) call(f *function) *node {
	bare := !p.peek(1).is(lex.Open, "(") || p.peek(1).spaced && (f.constant != nil || p.entries) ||
		f.constant != nil && !p.atOrder()
	t := p.take()
	n := &node{kind: call, start: t.Start, end: t.End, function: f}
	switch {
	case bare && f.constant != nil:
		return n
	case bare && f.operator && p.token().startsOperand():
		n.operands = []*node{p.factor()}
		n.end = n.operands[0].end
		if next := p.token(); next.startsOperand() && (!p.entries || !next.spaced) ||
			p.accept(lex.Otimes) || !next.isDot() && p.accept(lex.Times) {
			first, second := p.source(n.operands[0]), p.factor()
			p.ambiguous(t.Start, second.end, "%s(%s %s) or %[1]s(%[2]s) %[3]s", f.name, first, p.source(second))
		}
		if op := p.infix(p.token()); op != nil && op.residual {
			p.take()
			second := p.factor()
			p.ambiguous(t.Start, second.end, "%s(%s%s%s) or %[1]s(%[2]s)%[3]s%[4]s",
				f.name, p.source(n.operands[0]), op.sign, p.source(second))
		}
		return n
	case bare:
		fail(t.Start, "%s is a function: write %s", f.name, f.usage())
	}
	_, n.end = p.bracketed(setting{ordinary: f.ofSizes}, func() {
		for more := p.token().Kind != lex.Close; more; more = p.accept(lex.Comma) {
			n.operands = append(n.operands, p.sum(0))
		}
	})
	if len(n.operands) != len(f.parameters) {
		fail(t.Start, "write %s", f.usage())
	}
	if next := p.token(); f.operator && (next.Kind == lex.Power || next.Kind == lex.Superscript) {
		// Papers write tr(AB)ᵏ for the trace of a power, and programs for a power of the trace.
		end := p.suffixes(&node{start: n.start}).end
		p.ambiguous(t.Start, end, "%s((%s)%s) or (%[1]s(%[2]s))%[3]s", f.name, p.source(n.operands[0]),
			p.Text[n.end:end])
	}
	return n
}

// atOrder reports whether the parenthesis after I or O holds a size, and not a factor as in I(A ⊕ B).
func (p *parser) atOrder() bool {
	t := p.peek(2)
	return t.Kind == lex.Number || t.Kind == lex.Name &&
		(p.scope.find(t.Text).isNumber() || slices.Contains([]string{"rows", "cols"}, t.Text))
}
