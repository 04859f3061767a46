package display

import (
	"errors"
	"fmt"
	"slices"

	"github.com/tropkernel/tropkernel/tropical"
)

// A schedule is a solution of a system, some of whose unknowns are the starts of tasks.
type schedule struct {
	system tropical.System
	tasks  []task
	starts []tropical.Scalar // of each task
}

type task struct {
	unknown  int
	duration tropical.Scalar
}

func newSchedule(system tropical.System, x, durations tropical.Matrix, opts []tropical.Option) (*schedule, error) {
	if err := system.Validate(); err != nil {
		return nil, err
	}
	f, names := system.A.Semifield(), system.Unknowns()
	_, n := system.A.Dims()
	labels, _ := x.Labels()
	switch rows, cols := x.Dims(); {
	case x.Semifield() != f || rows != n || cols != 1:
		return nil, fmt.Errorf("display: the schedule is a %d×%d %v matrix, and must be a %d×1 %v vector, "+
			"with an entry for each unknown", rows, cols, x.Semifield(), n, f)
	case labels != nil && names != nil && !slices.Equal(labels, names):
		return nil, errors.New("display: the schedule must list the system's unknowns, in the same order")
	case !system.Holds(x, opts...):
		return nil, errors.New("display: the schedule is not a solution of the system")
	}
	tasks, err := listTasks(system, durations)
	if err != nil {
		return nil, err
	}
	s := &schedule{system: system, tasks: tasks}
	for _, t := range tasks {
		if s.starts = append(s.starts, x.At(t.unknown, 0)); x.At(t.unknown, 0).IsZero() {
			return nil, fmt.Errorf("display: entry %d of the schedule is 𝟘, so that task has no start", t.unknown+1)
		}
	}
	return s, nil
}

func listTasks(system tropical.System, durations tropical.Matrix) (tasks []task, err error) {
	if rows, cols := durations.Dims(); rows == 1 {
		if labels, _ := durations.Labels(); cols > 1 || labels == nil {
			durations = durations.T()
		}
	}
	f, names := system.A.Semifield(), system.Unknowns()
	labels, _ := durations.Labels()
	_, n := system.A.Dims()
	count, cols := durations.Dims()
	byName := labels != nil && names != nil
	if durations.Semifield() != f || cols != 1 || !byName && count != n {
		return nil, fmt.Errorf("display: the durations must be a %v row or column, "+
			"with an entry for each of the %d unknowns or with labels that name some of them", f, n)
	}
	for k := range count {
		t := task{unknown: k, duration: durations.At(k, 0)}
		if byName {
			t.unknown = slices.Index(names, labels[k])
		}
		switch {
		case t.unknown < 0:
			return nil, fmt.Errorf("display: a duration is named %q, and the system has no such unknown", labels[k])
		case byName && slices.Index(labels, labels[k]) != k:
			return nil, fmt.Errorf("display: two durations are named %q", labels[k])
		case t.duration.IsZero():
		case later(f.One(), t.duration):
			return nil, fmt.Errorf("display: duration %d is %v, so that task would end before it starts", k+1, t.duration)
		default:
			tasks = append(tasks, t)
		}
	}
	if tasks == nil {
		return nil, errors.New("display: every duration is 𝟘, so there is no task to draw")
	}
	return tasks, nil
}

// later reports whether s is a greater number than t.
func later(s, t tropical.Scalar) bool { return s != t && t.Leq(s) != s.Semifield().IsMin() }

// end returns when the last task ends, if they have these starts.
func (s *schedule) end(starts []tropical.Scalar) (end tropical.Scalar) {
	for k, t := range s.tasks {
		if finish := starts[k].Mul(t.duration); k == 0 || later(finish, end) {
			end = finish
		}
	}
	return end
}

// begin returns when the first task starts.
func (s *schedule) begin() tropical.Scalar {
	first := s.starts[0]
	for _, start := range s.starts {
		if later(first, start) {
			first = start
		}
	}
	return first
}

// A window is the earliest and the latest start of a task.
type window struct{ earliest, latest tropical.Scalar }

// windows returns those of the first tasks, over the solutions in which every task lies between two times.
func (s *schedule) windows(count int, begin, end tropical.Scalar, opts []tropical.Option) ([]window, error) {
	system, windows := s.between(begin, end), make([]window, count)
	for k, t := range s.tasks[:count] {
		earliest, err := extremeStart(system, t, false, opts)
		if err != nil {
			return nil, err
		}
		latest, err := extremeStart(system, t, true, opts)
		if err != nil {
			return nil, err
		}
		windows[k] = window{earliest.Value, latest.Value}
	}
	return windows, nil
}

// deadline returns the latest end of any solution, or 𝟘 if there is no limit to it.
func (s *schedule) deadline(opts []tropical.Option) (tropical.Scalar, error) {
	starts := make([]tropical.Scalar, len(s.tasks))
	for k, t := range s.tasks {
		latest, err := extremeStart(s.system, t, true, opts)
		if err != nil || latest.Status != tropical.Optimal {
			return s.system.A.Semifield().Zero(), err
		}
		starts[k] = latest.Value
	}
	return s.end(starts), nil
}

// extremeStart finds the numerically latest or earliest start of a task.
func extremeStart(system tropical.System, t task, latest bool, opts []tropical.Option) (*tropical.Optimum, error) {
	f := system.A.Semifield()
	_, n := system.A.Dims()
	start := f.Zeros(1, n).With(0, t.unknown, f.One())
	if latest == f.IsMin() {
		return system.Minimize(start, opts...)
	}
	return system.Maximize(start, opts...)
}

// between returns the system with two more rows for each task, which keep it between two times.
func (s *schedule) between(begin, end tropical.Scalar) tropical.System {
	f := end.Semifield()
	_, n := s.system.A.Dims()
	// Column n holds the constants.
	var sooner, after []tropical.Term
	add := func(i, j int, x tropical.Scalar, k int, y tropical.Scalar) {
		sooner = append(sooner, tropical.Term{Row: i, Col: j, Value: x})
		after = append(after, tropical.Term{Row: i, Col: k, Value: y})
	}
	for k, t := range s.tasks {
		add(2*k, n, begin, t.unknown, f.One())
		add(2*k+1, t.unknown, t.duration, n, end)
	}
	if f.IsMin() {
		sooner, after = after, sooner
	}
	unknowns := make([]int, n)
	for j := range unknowns {
		unknowns[j] = j
	}
	// The system is valid, and so are the terms, so neither Cone nor FromTerms can fail.
	side := func(cone tropical.Matrix, terms []tropical.Term) (coefficients, constants tropical.Matrix) {
		if rows, _ := cone.Dims(); !s.system.IsAffine() {
			cone = cone.Join(f.Zeros(rows, 1))
		}
		added, _ := f.FromTerms(len(terms), n+1, terms)
		cone = cone.Stack(added)
		return cone.Cols(unknowns...), cone.Col(n)
	}
	A, B, _ := s.system.Cone()
	var limited tropical.System
	limited.A, limited.C = side(A, sooner)
	limited.B, limited.D = side(B, after)
	return limited
}
