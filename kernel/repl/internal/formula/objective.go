package formula

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/tropkernel/tropkernel/internal/base/lex"
	"github.com/tropkernel/tropkernel/tropical"
)

var objectiveVerb = regexp.MustCompile(`^(?i:m(in|ax)imi[sz]e)$`)

// verb takes the "minimize:" or "maximize:" that a line may start with, and returns the word in that spelling.
func (p *parser) verb() string {
	match := objectiveVerb.FindStringSubmatch(p.peek(0).Text)
	if match == nil || p.peek(1).Kind != lex.Colon {
		return ""
	}
	p.take()
	p.take()
	return "m" + strings.ToLower(match[1]) + "imize"
}

// findFreeNames lists as unknowns the names of an objective that are not the notebook's. A
// vector of the notebook stays one here, since x⁻p and q⁻x do not show which letter is sought.
func (l *linearizer) findFreeNames(n *node) {
	if n.kind == name {
		if strings.IndexFunc(n.text, unicode.IsUpper) == 0 { // a matrix whose cell has not been run
			l.findUndefined(n)
		}
		l.findUnknowns(n, false)
	}
	for _, operand := range n.operands {
		l.findFreeNames(operand)
	}
}

// noteFree tells of each unknown that only the objective has, as it may be a misspelt vector.
func (l *linearizer) noteFree(statements []*statement) {
	if len(l.unknowns) == 1 {
		return
	}
	for _, unknown := range l.unknowns {
		occurs := func(side *node) bool {
			return side.contains(func(n *node) bool { return l.isUnknown(n) && key(n) == key(unknown) })
		}
		constrains := func(s *statement) bool { return s.verb == "" && slices.ContainsFunc(s.sides, occurs) }
		if !slices.ContainsFunc(statements, constrains) {
			l.notes = append(l.notes, fmt.Sprintf("%s is an unknown of the objective, and is in no constraint",
				unknown.text))
		}
	}
}

// divides reports whether n is the conjugate or the inverse of something with an unknown.
func (l *linearizer) divides(n *node) bool {
	conjugate := n.kind == raised && n.postfix.typed == "-"
	inverse := n.kind == power && n.operands[1].kind == number && n.operands[1].text == "-1"
	return (conjugate || inverse) && l.hasUnknown(n.operands[0])
}

func (l *linearizer) hasDivisor(n *node) bool { return n.contains(l.divides) }

// split returns the terms of a sum, or the factors of a product, as far as they hide a divisor.
func (l *linearizer) split(n *node, sign string) []*node {
	if n.kind != binary || n.infix.sign != sign || !l.hasDivisor(n) {
		return []*node{n}
	}
	for k, operand := range n.operands {
		if n.text == "+" && !l.hasUnknown(operand) { // In the rest of %%solve, + is the sum of school.
			l.parser.ambiguous(n.start, n.end, "%s ⊗ %s to add the number, or %[2]s ⊕ %[1]s for the tropical sum",
				l.source(operand), l.source(n.operands[1-k]))
		}
	}
	return append(l.split(n.operands[0], sign), l.split(n.operands[1], sign)...)
}

// product returns the linear form of some factors, which is 𝟙 if there are none.
func (l *linearizer) product(factors []*node) linear {
	if len(factors) == 0 {
		return linear{"": scalarValue(l.field.One())}
	}
	n, times := factors[0], find(tropicalInfixes, func(op infix) bool { return op.sign == "⊗" })
	for _, factor := range factors[1:] {
		n = &node{kind: binary, start: n.start, end: factor.end, infix: times, operands: []*node{n, factor}}
	}
	return l.linear(n)
}

// quotient turns a term of an objective into the rows of Cx ≤ θ ⊗ Dx. The term
// is a number, times (Dx)⁻, times a column. The number or the column may be linear,
// and their product is Cx. So in uᵀx x⁻v the number is uᵀx, C is vuᵀ, and D is I.
func (l *linearizer) quotient(term *node) *band {
	if !l.hasDivisor(term) {
		return &band{at: term, sides: [2]linear{l.linear(term), l.product(nil)}, oneRow: true}
	}
	factors := l.split(term, "⊗")
	k := slices.IndexFunc(factors, l.divides)
	before, after := factors[:max(k, 0)], factors[k+1:]
	if l.at = term; k < 0 || slices.ContainsFunc(slices.Concat(before, after), l.hasDivisor) ||
		slices.ContainsFunc(before, l.hasUnknown) && slices.ContainsFunc(after, l.hasUnknown) {
		l.fail("%s is not a quotient of linear forms: an objective is a ⊕ of terms such as "+
			"x^- A x, x^- p, q^- x and (B x)^- A x", l.source(term))
	}
	number, column := l.product(before), l.product(after)
	b := &band{at: term, oneRow: factors[k].kind == power}
	constant, above := number[""], column
	if slices.ContainsFunc(before, l.hasUnknown) {
		constant, above = column[""], number
	}
	if c, ok := column[""]; ok && len(column) == 1 {
		if c.form == identity || c.form == matrix && cols(c.m) != 1 {
			l.notOneNumber(term)
		}
		b.oneRow = b.oneRow || c.form == scalar
	}
	for unknown, v := range number {
		_, isNumber := v.scalar()
		if isRow := v.form == matrix && rows(v.m) == 1; unknown == "" && !isNumber || unknown != "" && !isRow {
			l.notOneNumber(term)
		}
	}
	l.at = term
	b.sides = [2]linear{l.times(constant, above), l.linear(factors[k].operands[0])}
	return b
}

func (l *linearizer) notOneNumber(term *node) {
	l.at = term
	l.fail("%s is not one number, as an objective must be; a row times a column is one, as in p^T x or x^- A x",
		l.source(term))
}

// objective returns the objective of the bands, and the names that its matrices give the unknowns.
func (l *linearizer) objective(s *statement, bands []*band) (o tropical.Objective, names []string) {
	var coefficients, constants [2]tropical.Matrix
	for _, b := range bands {
		if b.oneRow && b.height > 1 {
			l.notOneNumber(b.at)
		}
		for k := range 2 {
			a, c := l.side(b, k)
			coefficients[k] = glue(coefficients[k], a, tropical.Matrix.Stack)
			constants[k] = glue(constants[k], c, tropical.Matrix.Stack)
		}
	}
	names = tropical.System{A: coefficients[0], B: coefficients[1]}.Unknowns()
	o.C, o.D = coefficients[0], coefficients[1]
	if !constants[0].IsZero() || !constants[1].IsZero() {
		o.C, o.D = o.C.Join(constants[0]), o.D.Join(constants[1])
	}
	// A product goes by position, whatever the labels.
	o.C, o.D = o.C.WithLabels(nil, nil), o.D.WithLabels(nil, nil)
	// The verb is about ordinary numbers, and Maximize about the semifield's order.
	if o.Maximize = (s.verb == "maximize") != l.field.IsMin(); o.Maximize && rows(o.C) > 1 {
		sum, can := "max", "minimize"
		if l.field.IsMin() {
			sum, can = "min", "maximize"
		}
		l.at = s.sides[0]
		l.fail("in %v, %s is the %s of %d quotients, which one can %s but not %s; those words are about ordinary numbers",
			l.field, l.source(l.at), sum, rows(o.C), can, s.verb)
	}
	return o, names
}
