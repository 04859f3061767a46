package sysfile

import (
	"errors"

	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
)

// WithObjective has a reader of a system store the file's objective in *o, or the
// zero Objective if there is none. An objective is a line such as
//
//	minimize: max(f1, f2) - min(s1, s2)
//
// or the key "minimize" in JSON, and likewise "maximize". The words are about
// ordinary numbers, also in min-plus. Without this option such a file is refused.
func WithObjective(o *tropical.Objective) Option { return func(in *config) { in.Objective = o } }

// ParseObjective reads one line such as "minimize: max(f1, f2) - min(s1, s2)", for
// [tropical.System.Optimize], which matches its unknowns to the system's by name.
// For a system that is not in max-plus, name the semifield with [WithSemifield].
func ParseObjective(text string, opts ...Option) (tropical.Objective, error) {
	return read(objective, literal(text), opts)
}

func objective(in *input.Source, data string) (result tropical.Objective, err error) {
	o, err := open(in, data)
	if err != nil {
		return result, err
	}
	if o.objective == nil {
		return result, errors.New(`an objective starts with "minimize:" or "maximize:", and has no relation`)
	}
	in.Objective = &result
	s, err := o.system()
	if err != nil {
		return result, err
	}
	if rows, _ := s.A.Dims(); rows > 0 {
		return result, errors.New("the text has constraints too: " +
			"read it with sysfile.ParseSystem and sysfile.WithObjective")
	}
	err = deliverObjective(in, s)
	return result, err
}

// deliverObjective reads the input's objective for whoever asked. If nobody did, the problem would be misread.
func deliverObjective(in *input.Source, s tropical.System) (err error) {
	switch {
	case in.Goal != nil && in.Objective == nil:
		return input.ErrorOnLine(in.Goal.Line, "this objective would be left out: "+
			"solve the problem with %%%%solve or tropkernel solve (in Go, sysfile.WithObjective), "+
			"or remove the objective")
	case in.Goal != nil:
		*in.Objective, err = in.Goal.Read(s)
	case in.Objective != nil:
		*in.Objective = tropical.Objective{}
	}
	return err
}
