// Package notation reads inequalities as one writes them on paper. The parser
// makes a tree of each side, and the linearizer a tropical linear form of the tree.
package notation

import (
	"errors"

	"github.com/tropkernel/tropkernel/internal/base/lex"
	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
)

// Form reads a linear form as a matrix of one row.
func Form(in *input.Source, text string) (m tropical.Matrix, err error) {
	p := newParser(in, text)
	e := p.expression()
	if p.err != nil {
		return m, p.err
	}
	p.maxIsSum, p.minIsSum = e.has(lex.Max), e.has(lex.Min)
	l, err := p.linearizer()
	if err != nil {
		return m, err
	}
	var terms form
	if err := l.collect(&terms, e, neutral(l.mul)); err != nil {
		return m, err
	}
	var row side
	if row.add(in, 0, terms); len(row.constants) > 0 || len(l.unknowns) == 0 {
		return m, input.ErrorAt(text, e.start,
			"every term of a linear form needs an unknown, but this has a constant one")
	}
	names := l.arrange(row.terms)
	if m, err = in.FromEntries(1, len(names), row.terms); err != nil {
		return m, err
	}
	return m.WithLabels(nil, names), nil
}

// System reads a system in ordinary notation. It parses the text twice: first for
// its syntax and for what only the whole of it shows, such as the semifield.
// The objective, if there is one, has been taken out of the text, and may have further unknowns.
func System(in *input.Source, text string, objective *Objective) (s tropical.System, err error) {
	if in.Relation.Given {
		return s, errors.New("a system in ordinary notation states its own relations, so none can be set for it")
	}
	first, start := newParser(in, text), 0
	second := *first
	err = first.statements(func(s statement) error {
		if first.count == 1 {
			start = s.sides[0].start
		}
		for k, relation := range s.relations {
			left, right := s.sides[k], s.sides[k+1]
			first.minIsSum = first.minIsSum || relation.Kind != lex.Geq && left.has(lex.Min) ||
				relation.Kind != lex.Leq && right.has(lex.Min)
			first.maxIsSum = first.maxIsSum || relation.Kind != lex.Leq && left.has(lex.Max) ||
				relation.Kind != lex.Geq && right.has(lex.Max)
		}
		return nil
	})
	switch {
	case err != nil:
		return s, err
	case objective != nil:
		if first.firstMax == nil && first.firstMin == nil && !first.tropicalSigns && objective.needsMin() {
			first.firstMin = objective.firstMin
		}
	case first.count == 0 && first.prose.count > 0:
		return s, input.ErrorAt(text, first.prose.first.Start,
			"this has no relation: expected <=, >= or = (a comment starts with #)")
	case first.count == 0:
		return s, errors.New("the input is empty: it has comments, but no inequality")
	}
	l, err := first.linearizer()
	if err != nil {
		return s, err
	}
	if second.reading, err = first.settle(in, text, l.juxtaposes || in.Field().IsTimes()); err != nil {
		return s, err
	}
	b := builder{linearizer: l, mixed: first.inequalities}
	second.paid = first.paid
	if err := second.statements(b.statement); err != nil {
		return s, err
	}
	if err := objective.introduce(l); err != nil {
		return s, err
	}
	if len(l.unknowns) == 0 {
		return s, input.ErrorAt(text, start, "the system has no unknowns")
	}
	return b.system()
}

// linearizer settles the semifield and the declared unknowns of a text that has been parsed.
func (p *parser) linearizer() (*linearizer, error) {
	named, err := p.settleSemifield()
	if err != nil {
		return nil, err
	}
	// Papers that write ⊕ mean the semifield's order by ≤, which here would be read the other way.
	if p.in.Field().IsMin() && p.firstOplus > 0 && p.inequalities {
		return nil, input.ErrorAt(p.Text, p.firstOplus,
			"with ⊕ in %v it is unclear whether an inequality is numeric or "+
				"in the semifield's order: write min(…), for which it is numeric", p.in.Field())
	}
	if p.firstEpsilon.Text != "" {
		p.in.Note(input.LineAt(p.Text, p.firstEpsilon.Start),
			`took %s for 𝟘; if it is an unknown, list it in a line "unknowns: …"`, p.source(p.firstEpsilon))
	}
	l := newLinearizer(p.in, p.Text)
	l.juxtaposes, l.unsure = p.tropicalSigns && named, p.tropicalSigns && !named
	for j, name := range p.unknowns {
		if column, _ := l.column(name.Text, name.Start); int(column) != j {
			return nil, input.ErrorAt(p.Text, name.Start, "%s is declared twice", wording.Quote(name.Text))
		}
	}
	l.declared = len(p.unknowns) > 0
	return l, nil
}

// settleSemifield reports whether the semifield is named, and otherwise chooses between max-plus
// and min-plus. Products are never a sign of a times semifield: 2*x is far more often a mistake.
func (p *parser) settleSemifield() (named bool, err error) {
	in := p.in
	// A comment may speak of the dual problem.
	in.Disregard(func(s tropical.Semifield) bool { return s.IsMin() && p.maxIsSum || !s.IsMin() && p.minIsSum })
	if named, err = in.SettleSemifield(); named || err != nil {
		return named, err
	}
	if p.firstMin != nil && p.firstMax == nil {
		in.Semifield = input.State(tropical.MinPlus)
	} else if p.firstMin != nil {
		return false, input.ErrorAt(p.Text, max(p.firstMax.start, p.firstMin.start),
			"max and min are mixed, and only one of them can be the tropical sum: use one, "+
				"or start with the line \"semifield: max-plus\" or \"semifield: min-plus\"")
	}
	return false, nil
}
