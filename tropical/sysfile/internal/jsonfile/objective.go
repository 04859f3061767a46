package jsonfile

import (
	"errors"

	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/notation"
)

// checkProblem checks the keys of a problem, and records its objective if it has one.
func (o *object) checkProblem() error {
	senses := []string{"minimize", "maximize"}
	if err := o.checkKeys(systemKeys, senses...); err != nil {
		return err
	}
	for _, key := range senses {
		s := o.at(key)
		if s == nil {
			continue
		}
		line := input.LineAt(o.text, s.pos)
		read := func(system tropical.System) (tropical.Objective, error) {
			objective, err := o.objective(s, system, key == "maximize")
			if err != nil {
				err = input.ErrorOnLine(line, "%s: %w", key, input.AsFault(err).Err)
			}
			return objective, err
		}
		if err := o.DeclareGoal(input.Goal{Line: line, Read: read}); err != nil {
			return err
		}
	}
	return nil
}

// objective reads ordinary notation in a string, or the coefficients of a linear form.
func (o *object) objective(s *scanner, system tropical.System, maximize bool) (none tropical.Objective, err error) {
	if s.peek() == '"' {
		text, _ := s.quoted() // the whole text is known to be valid
		parsed, err := notation.ParseObjective(o.Source, text, maximize)
		if err != nil {
			return none, err
		}
		return parsed.For(system)
	}
	shape := errors.New(`write a string such as "max(x1, x2) - x3", or a list with a coefficient for each unknown`)
	if s.peek() != '[' {
		return none, shape
	}
	p, err := o.vector(s)
	if err != nil {
		return none, err
	}
	_, n := system.A.Dims()
	if rows, cols := p.Dims(); rows != n || cols != 1 {
		return none, shape
	}
	field := o.Field()
	one := field.Zeros(1, n).Join(field.Identity(1))
	return tropical.Objective{C: p.T(), D: one, Maximize: maximize != field.IsMin()}, nil
}
