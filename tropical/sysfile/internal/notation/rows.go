package notation

import (
	"cmp"
	"strconv"

	"github.com/tropkernel/tropkernel/internal/base/lex"
	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
)

// An inequality is one row of a system: lesser ≤ greater in the semifield's order, or lesser = greater.
type inequality struct{ lesser, greater form }

// A side is the entries of A and c, or of B and d, other than 𝟘.
type side struct{ terms, constants []input.Entry }

func (s *side) add(in *input.Source, row int, f form) {
	for _, term := range f {
		term.Row = int32(row)
		switch {
		case term.Value.IsZero():
		case term.Col == constantTerm:
			term.Col = 0
			s.constants = input.Append(in, s.constants, term)
		default:
			s.terms = input.Append(in, s.terms, term)
		}
	}
}

// A builder collects the rows of a system.
type builder struct {
	*linearizer
	mixed            bool // there are inequalities, among which an equation becomes two rows
	lesser, greater  side
	rows, statements int
	labels           []string // nil while no row has a name and each statement has made one
}

func (b *builder) statement(s statement) error {
	first := b.rows
	for k, relation := range s.relations {
		rows, err := b.relate(s.sides[k], relation.Kind, s.sides[k+1])
		if err != nil {
			return err
		}
		if b.mixed && relation.Kind == lex.Eq {
			rows = append(rows, inequality{rows[0].greater, rows[0].lesser})
		}
		for _, r := range rows {
			b.lesser.add(b.Source, b.rows, r.lesser)
			b.greater.add(b.Source, b.rows, r.greater)
			b.rows++
		}
	}
	b.statements++
	count := b.rows - first
	if b.labels == nil && s.label == "" && count == 1 {
		return nil
	}
	for len(b.labels) < first {
		b.labels = input.Append(b.Source, b.labels, strconv.Itoa(len(b.labels)+1))
	}
	for k := range count {
		label := cmp.Or(s.label, strconv.Itoa(b.statements))
		if count > 1 {
			label += "." + strconv.Itoa(k+1)
			b.Spend(len(label))
		}
		b.labels = input.Append(b.Source, b.labels, label)
	}
	return nil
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
		rows[i] = inequality{lesser[0], greater[i]}
	}
	return rows, nil
}

func (b *builder) system() (s tropical.System, err error) {
	names := b.arrange(b.lesser.terms, b.greater.terms)
	matrix := func(entries []input.Entry, cols int, names []string) (m tropical.Matrix) {
		if err == nil {
			if m, err = b.FromEntries(b.rows, cols, entries); err == nil {
				m = m.WithLabels(b.labels, names)
			}
		}
		return m
	}
	s.A, s.B = matrix(b.lesser.terms, len(names), names), matrix(b.greater.terms, len(names), names)
	if len(b.lesser.constants)+len(b.greater.constants) > 0 {
		s.C, s.D = matrix(b.lesser.constants, 1, nil), matrix(b.greater.constants, 1, nil)
	}
	if !b.mixed {
		s.Relation = tropical.Eq
	}
	return s, err
}
