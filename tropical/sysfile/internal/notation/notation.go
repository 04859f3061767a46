// Package notation reads inequalities as one writes them on paper. The parser
// makes a tree of each side, and the linearizer a tropical linear form of the tree.
package notation

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strconv"

	"github.com/tropkernel/tropkernel/internal/base/lex"
	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
)

// Form reads a linear form as a matrix of one row.
func Form(in *input.Source, text string) (m tropical.Matrix, err error) {
	p := &parser{Lexer: lex.Lexer{Text: text, DecimalComma: in.Decimal == ','}}
	e := p.expression()
	if p.err != nil {
		return m, p.err
	}
	if err := inferSemifield(in, p); err != nil {
		return m, err
	}
	l, terms := newLinearizer(in, text), form{}
	if err := l.collect(terms, e, neutral(l.mul)); err != nil {
		return m, err
	}
	if x, ok := terms[""]; ok && !x.IsZero() || len(l.names) == 0 {
		return m, input.ErrorAt(text, e.start,
			"every term of a linear form needs an unknown, but this has a constant one")
	}
	keys := slices.SortedFunc(maps.Keys(l.names), lex.CompareNames)
	row := in.Field().Build(1, len(keys), func(_, j int) tropical.Scalar { return terms[keys[j]] })
	return row.WithLabels(nil, l.spellings(keys)), nil
}

// An inequality is one row of a system: lesser ≤ greater in the semifield's
// order, or lesser = greater.
type inequality struct {
	lesser, greater form
	equation        bool
}

// System reads a system in ordinary notation.
func System(in *input.Source, text string) (tropical.System, error) {
	if in.Relation.Given {
		return tropical.System{},
			errors.New("a system in ordinary notation states its own relations, so none can be set for it")
	}
	p := &parser{Lexer: lex.Lexer{Text: text, DecimalComma: in.Decimal == ','}}
	statements := p.statements()
	if p.err != nil {
		return tropical.System{}, p.err
	}
	if len(statements) == 0 {
		return tropical.System{}, errors.New("the input is empty: it has comments, but no inequality")
	}
	if err := inferSemifield(in, p); err != nil {
		return tropical.System{}, err
	}
	l := newLinearizer(in, text)
	var keys []string
	for _, name := range p.unknowns {
		key := lex.NameKey(name.Text)
		if _, repeated := l.names[key]; repeated {
			return tropical.System{}, input.ErrorAt(text, name.Start, "%s is declared twice", wording.Quote(name.Text))
		}
		l.names[key], l.declared, keys = name.Text, true, append(keys, key)
	}
	rows, labels, err := l.inequalities(statements)
	if err != nil {
		return tropical.System{}, err
	}
	if !l.declared {
		keys = slices.SortedFunc(maps.Keys(l.names), lex.CompareNames)
	}
	if len(keys) == 0 {
		return tropical.System{}, input.ErrorAt(text, statements[0].sides[0].start, "the system has no unknowns")
	}
	if err := input.CheckSize(len(rows), len(keys)); err != nil {
		return tropical.System{}, err
	}
	return l.system(rows, labels, keys), nil
}

// inferSemifield chooses between max-plus and min-plus. Products are never a
// sign of a times semifield: 2*x is far more often a mistake.
func inferSemifield(in *input.Source, p *parser) error {
	switch {
	case in.Semifield.Given:
	case p.firstMax != nil && p.firstMin != nil:
		return input.ErrorAt(p.Text, max(p.firstMax.start, p.firstMin.start),
			"max and min are mixed, and only one of them can be the tropical sum: use one, "+
				"or start with the line \"semifield: max-plus\" or \"semifield: min-plus\"")
	case p.firstMin != nil:
		in.Semifield = input.State(tropical.MinPlus)
	}
	// Papers that write ⊕ mean the semifield's order by ≤, which here would be read the other way.
	if in.Field().IsMin() && p.firstOplus > 0 && p.inequalities {
		return input.ErrorAt(p.Text, p.firstOplus, "with ⊕ in %v it is unclear whether an inequality is numeric or "+
			"in the semifield's order: write min(…), for which it is numeric", in.Field())
	}
	return nil
}

// inequalities returns the rows of the system and, if they are named or are
// not one for each statement, their labels.
func (l *linearizer) inequalities(statements []statement) (rows []inequality, labels []string, err error) {
	// A System has one relation, so among inequalities an equation becomes two rows.
	mixed := slices.ContainsFunc(statements, func(s statement) bool {
		return slices.ContainsFunc(s.relations, func(t lex.Token) bool { return t.Kind != lex.Eq })
	})
	labelled := false
	for n, s := range statements {
		first := len(rows)
		for k, relation := range s.relations {
			more, err := l.relate(s.sides[k], relation.Kind, s.sides[k+1])
			if err != nil {
				return nil, nil, err
			}
			if mixed && relation.Kind == lex.Eq {
				more = []inequality{{lesser: more[0].lesser, greater: more[0].greater},
					{lesser: more[0].greater, greater: more[0].lesser}}
			}
			rows = append(rows, more...)
		}
		label, count := cmp.Or(s.label, strconv.Itoa(n+1)), len(rows)-first
		labelled = labelled || s.label != "" || count > 1
		for k := range count {
			if count > 1 {
				labels = append(labels, label+"."+strconv.Itoa(k+1))
			} else {
				labels = append(labels, label)
			}
		}
	}
	if !labelled {
		labels = nil
	}
	return rows, labels, nil
}

// relate returns the rows of one numeric relation between two sides.
func (l *linearizer) relate(left *expr, relation lex.Kind, right *expr) ([]inequality, error) {
	// The order of a min semifield is the reverse of the numeric one.
	reversed := relation != lex.Eq && (relation == lex.Geq) != l.Field().IsMin()
	lesser, err := l.forms(left, neutral(l.mul), reversed)
	if err != nil {
		return nil, err
	}
	greater, err := l.forms(right, neutral(l.mul), relation != lex.Eq && !reversed)
	if err != nil {
		return nil, err
	}
	if reversed {
		lesser, greater = greater, lesser
	}
	rows := make([]inequality, len(greater))
	for i := range rows {
		rows[i] = inequality{lesser[0], greater[i], relation == lex.Eq}
	}
	return rows, nil
}

func (l *linearizer) system(rows []inequality, labels, keys []string) tropical.System {
	field := l.Field()
	matrix := func(keys, names []string, side func(inequality) form) tropical.Matrix {
		return field.Build(len(rows), len(keys), func(i, j int) tropical.Scalar {
			if x, ok := side(rows[i])[keys[j]]; ok {
				return x
			}
			return field.Zero()
		}).WithLabels(labels, names)
	}
	lesser, greater := func(r inequality) form { return r.lesser }, func(r inequality) form { return r.greater }
	names := l.spellings(keys)
	s := tropical.System{A: matrix(keys, names, lesser), B: matrix(keys, names, greater)}
	if rows[0].equation {
		s.Relation = tropical.Eq
	}
	if c, d := matrix([]string{""}, nil, lesser), matrix([]string{""}, nil, greater); !c.IsZero() || !d.IsZero() {
		s.C, s.D = c, d
	}
	return s
}

func (l *linearizer) spellings(keys []string) []string {
	return input.Mapped(keys, func(key string) string { return l.names[key] })
}
