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

// endingBy returns the system with one more row for each task, which has it end by the given time.
func (s *schedule) endingBy(end tropical.Scalar) tropical.System {
	f, count := end.Semifield(), len(s.tasks)
	_, n := s.system.A.Dims()
	// The system is valid, and so are the terms, so neither call can fail.
	A, B, _ := s.system.Cone()
	finishes, ends := make([]tropical.Term, count), make([]tropical.Term, count)
	for k, t := range s.tasks {
		finishes[k] = tropical.Term{Row: k, Col: t.unknown, Value: t.duration}
		ends[k] = tropical.Term{Row: k, Col: n, Value: end}
	}
	if f.IsMin() {
		finishes, ends = ends, finishes
	}
	unknowns := make([]int, n)
	for j := range unknowns {
		unknowns[j] = j
	}
	side := func(cone tropical.Matrix, terms []tropical.Term) (coefficients, constants tropical.Matrix) {
		if rows, _ := cone.Dims(); !s.system.IsAffine() {
			cone = cone.Join(f.Zeros(rows, 1))
		}
		added, _ := f.FromTerms(count, n+1, terms)
		cone = cone.Stack(added)
		return cone.Cols(unknowns...), cone.Col(n)
	}
	var limited tropical.System
	limited.A, limited.C = side(A, finishes)
	limited.B, limited.D = side(B, ends)
	return limited
}

// latestStarts returns the latest that each task starts in any solution of the system, or nil if one has no limit.
func latestStarts(system tropical.System, tasks []task, opts []tropical.Option) ([]tropical.Scalar, error) {
	f, latest := system.A.Semifield(), system.Maximize
	if f.IsMin() {
		latest = system.Minimize
	}
	_, n := system.A.Dims()
	var starts []tropical.Scalar
	for _, t := range tasks {
		best, err := latest(f.Zeros(1, n).With(0, t.unknown, f.One()), opts...)
		if err != nil || best.Status != tropical.Optimal {
			return nil, err
		}
		starts = append(starts, best.Value)
	}
	return starts, nil
}
