package answer

import (
	"fmt"

	"github.com/tropkernel/tropkernel/tropical"
)

// Optima prints p.Best: all the optimal solutions, or one.
func (p Printer) Optima(one bool) error {
	best := p.Best
	switch p.Format {
	case JSON:
		return writeJSON(p.Out, best.Status != tropical.Infeasible, p.Options, func(j *jsonWriter) {
			j.optima(best, one)
		})
	case CSV:
		p.NoteOutcome()
		switch _, unknowns := best.System.A.Dims(); {
		case best.Solution != nil:
			return p.Solution(best.Solution)
		case best.Status != tropical.Optimal:
			return p.csv(best.System.A.Semifield().Zeros(unknowns, 0))
		}
		return p.csv(best.X)
	}
	return p.view(best)
}

// NoteOutcome tells the status and the value of an objective, for a format that has no place for them.
func (p Printer) NoteOutcome() {
	switch {
	case p.Best == nil:
	case p.Best.Status == tropical.Optimal:
		fmt.Fprintf(p.Notes, "tropkernel: the optimal value is %v\n", p.Best.Value)
	default:
		fmt.Fprintf(p.Notes, "tropkernel: the problem is %v, so no solution is optimal\n", p.Best.Status)
	}
}

// outcome writes the status and the value, which is null unless it is optimal.
func (j *jsonWriter) outcome(best *tropical.Optima) {
	if best != nil {
		fmt.Fprintf(j, `, "status": "%v", "value": `, best.Status)
		j.value(best.Value)
	}
}

func (j *jsonWriter) optima(best *tropical.Optima, one bool) {
	j.outcome(best)
	switch all := best.Solution; {
	case all != nil:
		j.generators(all.System, all.S, all.Points, all.Rays)
	case !one:
		// There is no optimal solution, and so the lists are empty.
		s := best.System
		_, unknowns := s.A.Dims()
		none := s.A.Semifield().Zeros(unknowns, 0)
		if _, columns := best.Objective.C.Dims(); columns > unknowns {
			s.C = s.A.Semifield().Vector(s.A.Semifield().One()) // the objective's constants make it affine
		}
		j.generators(s, none, none, none)
	case best.Status != tropical.Infeasible:
		j.key("solution")
		j.vector(best.X)
		fallthrough
	default:
		j.context(best.System)
	}
	if best.Obstruction != nil {
		fmt.Fprintf(j, `, "proof": {"of": "%v"`, best.Status)
		j.obstruction(best.Obstruction)
		fmt.Fprint(j, "}")
	}
}
