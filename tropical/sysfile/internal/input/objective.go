package input

import "github.com/tropkernel/tropkernel/tropical"

// A Goal is an objective that an input states. It can be read only after the
// system, which settles the semifield and the unknowns.
type Goal struct {
	Line int
	Text string // if it is set, an objective with the same text is not a second one
	Read func(tropical.System) (tropical.Objective, error)
}

// DeclareGoal records the input's objective.
func (in *Source) DeclareGoal(goal Goal) error {
	if in.Goal != nil && (goal.Text == "" || goal.Text != in.Goal.Text) {
		return ErrorOnLine(goal.Line, "this is a second objective, after that of line %d: a problem can have only one",
			in.Goal.Line)
	}
	in.Goal = &goal
	return nil
}
