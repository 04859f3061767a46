package sysfile

import (
	"maps"
	"slices"

	"github.com/tropkernel/tropkernel/internal/base/lex"
	"github.com/tropkernel/tropkernel/tropical"
)

// ParseForm reads a linear form in ordinary notation, such as
// "max(harbour + 40, airport + 45)", for [tropical.System.Minimize] and
// [tropical.System.Maximize]. The result is one row whose column labels are the
// unknowns that the form has; those methods match them to the system's by name.
func ParseForm(text string, opts ...Option) (tropical.Matrix, error) {
	c := configure("", opts)
	m, err := c.readForm(text)
	return finish(c, m, err)
}

func (c *config) readForm(text string) (m tropical.Matrix, err error) {
	if err := c.admit(text); err != nil {
		return m, err
	}
	d, err := c.decode(text)
	if err != nil {
		return m, err
	}
	p := &parser{Lexer: lex.Lexer{Text: d.text, DecimalComma: c.decimal == ','}}
	e := p.expression()
	if p.err != nil {
		return m, p.err
	}
	if err := c.inferSemifield(p); err != nil {
		return m, err
	}
	l, terms := newLinearizer(c, d.text), form{}
	if err := l.collect(terms, e, neutral(l.mul)); err != nil {
		return m, err
	}
	if x, ok := terms[""]; ok && !x.IsZero() || len(l.names) == 0 {
		return m, errorAt(d.text, e.start, "every term of a linear form needs an unknown, but this has a constant one")
	}
	keys := slices.SortedFunc(maps.Keys(l.names), lex.CompareNames)
	row := c.field().Build(1, len(keys), func(_, j int) tropical.Scalar { return terms[keys[j]] })
	return row.WithLabels(nil, l.spellings(keys)), nil
}
