package display

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/tropkernel/tropkernel/display/internal/chart"
	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/internal/render/view"
	"github.com/tropkernel/tropkernel/tropical"
)

const (
	mostTasks = 60
	mostSteps = 40
	mostBars  = 800
)

// Gantt draws the schedule x, a solution of the system. A task is an unknown with a
// duration: its bar runs from xᵢ to xᵢ ⊗ durationᵢ. A task is marked as critical if it
// has no float: it starts at the same time in every solution that lies between the
// first start and the last end of x.
//
// Whiskers show how early each task can start and how late it can end, between those
// two times. If the system itself limits the end, as a deadline does, they reach to that.
//
// durations is a row or a column in the order of the unknowns, with 𝟘 for any that
// starts no task. If it has labels and the unknowns have names, they are matched by
// name, and it need list only the tasks. Later is meant numerically in every semifield.
func Gantt(system tropical.System, x, durations tropical.Matrix, opts ...tropical.Option) (Bundle, error) {
	s, err := newSchedule(system, x, durations, opts)
	if err != nil {
		return nil, err
	}
	shown, begin, end := min(len(s.tasks), mostTasks), s.begin(), s.end(s.starts)
	floats, err := s.windows(shown, begin, end, opts)
	if err != nil {
		return nil, err
	}
	deadline, err := s.deadline(opts)
	if err != nil {
		return nil, err
	}
	whiskers, limit := floats, "end"
	if !deadline.IsZero() && deadline != end {
		limit, end = "latest end", deadline
		if whiskers, err = s.windows(shown, begin, end, opts); err != nil {
			return nil, err
		}
	}
	g := chart.Gantt{
		Frame: chart.Frame{XLabel: "time"}, Log: x.Semifield().IsTimes(),
		Limit: &chart.Limit{Label: limit + " " + view.Scalar(end).String(), At: end.Float64()},
		Notes: []string{"A critical task has a star and a dark bar: it cannot move unless the schedule gets longer.",
			"Whiskers show how far a task can move."},
	}
	names := view.Unknowns(system)
	for k, t := range s.tasks[:shown] {
		start, finish := s.starts[k], s.starts[k].Mul(t.duration)
		g.Tasks = append(g.Tasks, chart.Task{
			Name: names(t.unknown).String(), Critical: floats[k].earliest == floats[k].latest,
			Spans: []chart.Span{{
				Label: document.F("%v to %v", view.Scalar(start), view.Scalar(finish)).String(),
				From:  start.Float64(), To: finish.Float64(),
				Early: whiskers[k].earliest.Float64(), Late: whiskers[k].latest.Mul(t.duration).Float64(),
			}},
		})
	}
	return drawGantt(g, len(s.tasks)), nil
}

func drawGantt(g chart.Gantt, tasks int) Bundle {
	if hidden := tasks - len(g.Tasks); hidden > 0 {
		g.Notes = append(g.Notes, wording.Count(hidden, "more task", "more tasks")+" not drawn.")
	}
	return picture(g.Draw())
}

// GanttOfOrbit draws the first steps of an orbit, at most 40. Row i has a bar for
// each step k, which ends at xᵢ(k) and starts at the xⱼ(k − 1) that it waited for.
// The rows on a critical cycle, which set the pace, are marked.
func GanttOfOrbit(orbit *tropical.Orbit, steps int, opts ...tropical.Option) (Bundle, error) {
	if orbit == nil || orbit.Period == 0 {
		return nil, errors.New("display: GanttOfOrbit needs an orbit that Iterate returned")
	}
	if steps < 1 || steps > mostSteps {
		return nil, fmt.Errorf("display: a Gantt chart has from 1 to %d steps, not %d; "+
			"for later ones, call Iterate again from the orbit's At(k)", mostSteps, steps)
	}
	A, x := orbit.A, orbit.Start
	pace, err := tropical.CycleTime(A, opts...)
	if err != nil {
		return nil, err
	}
	n, _ := A.Dims()
	g := chart.Gantt{
		Frame: chart.Frame{XLabel: "time"}, Log: A.Semifield().IsTimes(),
		Tasks: make([]chart.Task, min(n, mostTasks, mostBars/steps)),
		Notes: []string{view.Settling(*orbit).String(), "Each bar has the number of its step.",
			"A critical task has a star and dark bars: it lies on a cycle that sets its pace."},
	}
	names := view.RowNames(x)
	for i := range g.Tasks {
		g.Tasks[i] = chart.Task{Name: names(i).String(), Critical: slices.Contains(pace.Critical, i)}
	}
	for k := 1; k <= steps; k++ {
		next := A.Mul(x, opts...)
		for i := range g.Tasks {
			end := next.At(i, 0)
			for j := 0; j < n && !end.IsZero(); j++ {
				if start := x.At(j, 0); A.At(i, j).Mul(start) == end {
					bar := chart.Span{Label: strconv.Itoa(k), From: start.Float64(), To: end.Float64()}
					bar.Early, bar.Late = bar.From, bar.To
					g.Tasks[i].Spans = append(g.Tasks[i].Spans, bar)
					break
				}
			}
		}
		x = next
	}
	return drawGantt(g, n), nil
}
