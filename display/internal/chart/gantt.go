package chart

import (
	"math"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/display/internal/svg"
	"github.com/tropkernel/tropkernel/internal/base/wording"
)

// A Gantt chart has a row for each task, with bars along an axis of time.
type Gantt struct {
	Frame
	Log   bool
	Tasks []Task
	Limit *Limit
	Notes []string
}

// A Task is one row. A critical one has a star by its name, and dark bars with a heavy outline.
type Task struct {
	Name     string
	Critical bool
	Spans    []Span
}

// A Span is one bar. Whiskers run back to Early and on to Late, where those differ from its ends.
type Span struct {
	Label                 string
	From, To, Early, Late float64
}

// A Limit is a time that has a line across the chart.
type Limit struct {
	Label string
	At    float64
}

const (
	barHeight = 18.0
	laneGap   = 3.0
	rowGap    = 10.0
	// mostLanes bounds the height of a row whose bars overlap.
	mostLanes = 4
)

// Draw returns the picture.
func (g Gantt) Draw() svg.Picture {
	skipped := 0
	g.Tasks = slices.Clone(g.Tasks)
	for k := range g.Tasks {
		task := &g.Tasks[k]
		all := len(task.Spans)
		task.Spans = slices.DeleteFunc(slices.Clone(task.Spans), func(s Span) bool {
			return !shows(s.From, g.Log) || !shows(s.To, g.Log) || !shows(s.Early, g.Log) || !shows(s.Late, g.Log)
		})
		skipped += all - len(task.Spans)
	}
	// tops[k] is how far row k starts below the top of the axes.
	tops, lanes := []float64{0}, make([][]int, len(g.Tasks))
	for k, task := range g.Tasks {
		var count int
		lanes[k], count = assignLanes(task.Spans)
		tops = append(tops, tops[k]+float64(count)*(barHeight+laneGap)-laneGap+rowGap)
	}
	height, y := max(tops[len(g.Tasks)], rowGap), axis{}
	var critical []string
	for k, task := range g.Tasks {
		name := tickFont.Fit(short(task.Name), 160)
		if task.Critical {
			critical, name = append(critical, name), "* "+name
		}
		y.ticks = append(y.ticks, tick{1 - (tops[k]+tops[k+1])/2/height, name})
	}
	p := g.beginWithHeight(g.timeAxis(), y, height)
	if g.Limit != nil && shows(g.Limit.At, g.Log) {
		u := p.x.place(g.Limit.At)
		p.Line(svg.Pen{Stroke: svg.Ink, Width: 1.5, Dash: "5 4", Class: "limit"}, p.pixel(u, 0), p.pixel(u, 1))
		p.Text(svg.Font{Size: 11, Anchor: svg.End}, p.pixel(u, 1).Shift(12, -8), g.Limit.Label)
	}
	for k, task := range g.Tasks {
		for at, span := range task.Spans {
			middle := tops[k] + (rowGap+barHeight)/2 + float64(lanes[k][at])*(barHeight+laneGap)
			p.span(span, 1-middle/height, task.Critical)
		}
	}
	p.notes = g.Notes
	if skipped > 0 {
		p.notes = append(p.notes, wording.Count(skipped, "bar", "bars")+" left out: too large or too small to draw.")
	}
	description := "A Gantt chart of " + wording.Count(len(g.Tasks), "task", "tasks")
	if critical != nil {
		description += " (critical: " + strings.Join(critical, ", ") + ")"
	}
	return p.finish(description)
}

func (g Gantt) timeAxis() axis {
	var times []float64
	for _, task := range g.Tasks {
		for _, s := range task.Spans {
			times = append(times, s.From, s.To, s.Early, s.Late)
		}
	}
	if g.Limit != nil && shows(g.Limit.At, g.Log) {
		times = append(times, g.Limit.At)
	}
	if times == nil {
		times = []float64{1}
	}
	whole := !slices.ContainsFunc(times, func(t float64) bool { return t != math.Trunc(t) })
	return newAxis(slices.Min(times), slices.Max(times), g.Log, whole)
}

// assignLanes puts each bar in the first lane where it covers no other, as long as there are lanes.
func assignLanes(spans []Span) (lanes []int, count int) {
	for k, s := range spans {
		var taken [mostLanes]bool
		for earlier, other := range spans[:k] {
			overlap := min(max(s.From, s.To), max(other.From, other.To)) > max(min(s.From, s.To), min(other.From, other.To))
			same := s.From == other.From && s.To == other.To
			taken[lanes[earlier]] = taken[lanes[earlier]] || overlap || same
		}
		lane := slices.Index(taken[:], false)
		if lane < 0 {
			lane = (lanes[k-1] + 1) % mostLanes
		}
		lanes, count = append(lanes, lane), max(count, lane+1)
	}
	return lanes, max(count, 1)
}

// span draws a bar whose middle is the fraction v up the axis.
func (p *plot) span(s Span, v float64, critical bool) {
	from, to := p.pixel(p.x.place(s.From), v), p.pixel(p.x.place(s.To), v)
	for _, whisker := range [][2]float64{{s.From, s.Early}, {s.To, s.Late}} {
		if root, tip := p.pixel(p.x.place(whisker[0]), v), p.pixel(p.x.place(whisker[1]), v); root != tip {
			p.Line(svg.Pen{Stroke: svg.Blue, Width: 1.5, Class: "slack"}, root, tip, tip.Shift(0, -5), tip.Shift(0, 5))
		}
	}
	pen := svg.Pen{Fill: svg.PaleBlue, Stroke: svg.Blue, Class: "task"}
	font := svg.Font{Size: 11, Anchor: svg.Middle}
	if critical {
		pen = svg.Pen{Fill: svg.Red, Stroke: svg.Ink, Width: 2, Class: "critical"}
		font.Colour, font.Bold = svg.Paper, true
	}
	box := svg.Box{Centre: from.Add(to).Times(0.5), Width: max(math.Abs(to.X-from.X), 3), Height: barHeight}
	p.Rect(pen, box, 2)
	if font.Width(s.Label)+2 <= box.Width {
		p.Text(font, box.Centre, s.Label)
	}
}
