package display_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/internal/render/document/documenttest"
	"github.com/tropkernel/tropkernel/tropical"
)

// starred lists the rows of a Gantt chart whose names have a star.
func starred(t *testing.T, b display.Bundle) (rows []int) {
	for k, e := range documenttest.Parse(t, b[svg]).Find("y-tick") {
		if strings.HasPrefix(e.Text, "* ") {
			rows = append(rows, k)
		}
	}
	return rows
}

// kitchen has a first task, two that follow it, and a last that follows both.
func kitchen(names []string) (system tropical.System, x, durations tropical.Matrix) {
	A := parse("2 . . .; 2 . . .; . 5 3 .").WithLabels(nil, names)
	return tropical.System{A: A, B: parse(". 0 . .; . . 0 .; . . . 0")}, parse("0; 2; 2; 7"), parse("2 5 3 3/2")
}

func TestGanttChartsInTheManual(t *testing.T) {
	schedule := must(display.Gantt(kitchen([]string{"strip", "plumb", "wire", "paint"})))
	documenttest.Golden(t, "../docs/images/gantt-schedule.svg", schedule[svg])
	assert.Contains(t, schedule[plain], "4 tasks (critical: strip, plumb, paint)")
	assert.Len(t, documenttest.Parse(t, schedule[svg]).Find("slack"), 1)
	system, _, durations := kitchen(nil)
	assert.Equal(t, []int{0, 1, 3}, starred(t, must(display.Gantt(system, parse("0; 2; 4; 7"), durations))),
		"a task that starts as late as it can still has float")

	A := parse("2 5 .; 3 3 .; . 6 1").WithLabels([]string{"Delft", "Gouda", "Leiden"}, nil)
	orbit := must(display.GanttOfOrbit(must(tropical.Iterate(A, parse("0; 4; 0"))), 6))
	documenttest.Golden(t, "../docs/images/gantt-orbit.svg", orbit[svg])
	picture := documenttest.Parse(t, orbit[svg])
	assert.Equal(t, []int{0, 1}, starred(t, orbit))
	assert.Equal(t, [2]int{12, 6}, [2]int{len(picture.Find("critical")), len(picture.Find("task"))})
}

func TestGanttShowsTheSlackThatADeadlineLeaves(t *testing.T) {
	system, x, durations := kitchen([]string{"a", "b", "c", "d"})
	system.A, system.B = system.A.Stack(parse(". . . 3/2")), system.B.Stack(parse(". . . ."))
	system.D = parse(".; .; .; 10")
	chart := must(display.Gantt(system, x, durations.Cols(3, 2, 1).WithLabels(nil, []string{"d", "c", "b"})))
	assert.Equal(t, []int{0, 2}, starred(t, chart))
	assert.Len(t, documenttest.Parse(t, chart[svg]).Find("slack"), 3)
	assert.Contains(t, chart[svg], "latest end 10")
}

// With whole entries the extreme starts are whole too, so a small grid holds every schedule that matters.
func TestCriticalTasksAgreeWithEverySchedule(t *testing.T) {
	const n = 3
	random, drawn := rand.New(rand.NewPCG(1, 5)), 0
	for round := 0; drawn < 100; round++ {
		f := tropical.Semifield(round % 4)
		at := func(time int) tropical.Scalar { return f.MustParseScalar([]string{"1", "1", "2", "2"}[f]).Pow(time) }
		side := func() tropical.Matrix {
			return f.Build(3, n, func(int, int) tropical.Scalar {
				if random.IntN(2) == 0 {
					return f.Zero()
				}
				return at(random.IntN(3))
			})
		}
		vector := func(times [n]int) tropical.Matrix { return f.Vector(at(times[0]), at(times[1]), at(times[2])) }
		pick := func() [n]int { return [n]int{random.IntN(3), random.IntN(3), random.IntN(3)} }
		system, x, durations := tropical.System{A: side(), B: side()}, pick(), pick()
		if !system.Holds(vector(x)) {
			continue
		}
		drawn++
		end := max(x[0]+durations[0], x[1]+durations[1], x[2]+durations[2])
		want := []int{0, 1, 2}
		for cell := range 125 {
			y := [n]int{cell % 5, cell / 5 % 5, cell / 25}
			if slices.Min(y[:]) >= slices.Min(x[:]) &&
				max(y[0]+durations[0], y[1]+durations[1], y[2]+durations[2]) <= end && system.Holds(vector(y)) {
				want = slices.DeleteFunc(want, func(i int) bool { return y[i] != x[i] })
			}
		}
		got := starred(t, must(display.Gantt(system, vector(x), vector(durations))))
		require.ElementsMatch(t, want, got, "%v at %v for %v", system, x, durations)
	}
}

func TestGanttNamesTheFaultInItsInput(t *testing.T) {
	system, x, durations := kitchen([]string{"a", "b", "c", "d"})
	named := func(names ...string) tropical.Matrix { return parse("1 1").WithLabels(nil, names) }
	fault := func(_ display.Bundle, err error) error { return err }
	orbit := must(tropical.Iterate(parse("1"), parse("0")))
	for want, err := range map[string]error{
		"must be a 4×1 max-plus vector":  fault(display.Gantt(system, x.T(), durations)),
		"not a solution":                 fault(display.Gantt(system, parse("0; 0; 0; 0"), durations)),
		"entry 1 of the schedule is 𝟘":   fault(display.Gantt(system, parse(".; 2; 2; 7"), durations)),
		"in the same order":              fault(display.Gantt(system, x.WithLabels([]string{"b", "a", "c", "d"}, nil), durations)),
		"for each of the 4 unknowns":     fault(display.Gantt(system, x, parse("1 2"))),
		`named "z", and the system has`:  fault(display.Gantt(system, x, named("a", "z"))),
		`two durations are named "a"`:    fault(display.Gantt(system, x, named("a", "a"))),
		"would end before it starts":     fault(display.Gantt(system, x, parse("1 -1 1 1"))),
		"no task to draw":                fault(display.Gantt(system, x, parse(". . . ."))),
		"an orbit that Iterate returned": fault(display.GanttOfOrbit(nil, 3)),
		"from 1 to 40 steps, not 0":      fault(display.GanttOfOrbit(orbit, 0)),
	} {
		assert.ErrorContains(t, err, want)
	}
}

func TestGanttChartsStaySmallAndLabelsStayText(t *testing.T) {
	for names := range slices.Chunk(documenttest.Hostile, 3) {
		picture := documenttest.Parse(t, must(display.Gantt(kitchen(append(names, "last"))))[svg])
		assert.Len(t, picture.Find("y-tick"), 4)
	}
	f := tropical.MaxPlus
	A := f.Build(100, 100, func(i, j int) tropical.Scalar { return f.Int((i*7 + j*j) % 23) })
	large := must(display.GanttOfOrbit(must(tropical.Iterate(A, A.Col(0))), 40))
	requireSmall(t, large)
	assert.Contains(t, large[plain], "80 more tasks not drawn")
	huge := must(display.GanttOfOrbit(must(tropical.Iterate(parse("1e400"), parse("0"))), 2))
	assert.Contains(t, huge[plain], "2 bars left out")
}
