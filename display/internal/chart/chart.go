// Package chart draws lines, points, bars and histograms.
package chart

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/display/internal/svg"
	"github.com/tropkernel/tropkernel/internal/base/wording"
)

// A Chart is some lines over the same axes.
type Chart struct {
	Frame
	Scatter    bool // the points are not joined
	LogX, LogY bool
	Series     []Series
}

// A Series is one line. X and Y have the same length.
type Series struct {
	Name string
	X, Y []float64
}

const (
	mostSeries  = 12
	mostPoints  = 1000 // of one line
	mostMarkers = 40
	mostDots    = 3000 // of one scatter plot
)

// Lines differ in dashes and markers as well as in colour.
var (
	colours = []string{svg.Blue, svg.Red, svg.Green, svg.Amber, "#7d3fc4", svg.Ink}
	dashes  = []string{"", "8 5", "1 5", "10 5 1 5"}
	markers = [][]svg.Point{
		nil, // a circle
		{{X: -3.5, Y: -3.5}, {X: 3.5, Y: -3.5}, {X: 3.5, Y: 3.5}, {X: -3.5, Y: 3.5}},
		{{Y: -5}, {X: 4.8, Y: 3.5}, {X: -4.8, Y: 3.5}},
		{{Y: -5}, {X: 5}, {Y: 5}, {X: -5}},
		{{Y: 5}, {X: 4.8, Y: -3.5}, {X: -4.8, Y: -3.5}},
	}
	pointNoun = wording.Noun{"point", "points"}
)

func linePen(k int) svg.Pen {
	return svg.Pen{Stroke: colours[k%len(colours)], Width: 2, Dash: dashes[k%len(dashes)], Class: "line"}
}

func mark(c *svg.Canvas, k int, at svg.Point) {
	pen := svg.Pen{Fill: colours[k%len(colours)]}
	var corners []svg.Point
	for _, corner := range markers[k%len(markers)] {
		corners = append(corners, at.Add(corner))
	}
	if corners == nil {
		c.Circle(pen, at, 3.8)
	} else {
		c.Shapes(pen, corners)
	}
}

func (ch Chart) shows(s Series, i int) bool { return shows(s.X[i], ch.LogX) && shows(s.Y[i], ch.LogY) }

func (ch Chart) showable(s Series) (indices []int) {
	for i := range s.X {
		if ch.shows(s, i) {
			indices = append(indices, i)
		}
	}
	return indices
}

// axes fits the axes to the points that can be shown, and counts those that cannot.
func (ch Chart) axes() (x, y axis, shown, skipped int) {
	lo, hi, whole := [2]float64{1, 1}, [2]float64{1, 1}, [2]bool{true, true}
	for _, s := range ch.Series {
		for i := range s.X {
			if !ch.shows(s, i) {
				skipped++
				continue
			}
			point := [2]float64{s.X[i], s.Y[i]}
			if shown++; shown == 1 {
				lo, hi = point, point
			}
			for k, value := range point {
				lo[k], hi[k], whole[k] = min(lo[k], value), max(hi[k], value), whole[k] && value == math.Trunc(value)
			}
		}
	}
	return newAxis(lo[0], hi[0], ch.LogX, whole[0]), newAxis(lo[1], hi[1], ch.LogY, whole[1]), shown, skipped
}

// thin returns the indices of the points to draw. Of a long series they are the
// ends, and the lowest and highest of each stretch, so that no spike is lost.
func (ch Chart) thin(s Series) (kept []int, dropped int) {
	all := ch.showable(s)
	if len(all) <= mostPoints {
		return all, 0
	}
	byHeight := func(i, j int) int { return cmp.Compare(s.Y[i], s.Y[j]) }
	kept = []int{all[0], all[len(all)-1]}
	for stretch := range slices.Chunk(all, 2*len(all)/mostPoints+1) {
		kept = append(kept, slices.MinFunc(stretch, byHeight), slices.MaxFunc(stretch, byHeight))
	}
	slices.Sort(kept)
	kept = slices.Compact(kept)
	return kept, len(all) - len(kept)
}

// dots returns the indices of the points of a scatter plot. Of too many it takes an evenly spaced sample.
func (ch Chart) dots(s Series) (kept []int, dropped int) {
	all := ch.showable(s)
	for stretch := range slices.Chunk(all, len(all)*len(ch.Series)/mostDots+1) {
		kept = append(kept, stretch[0])
	}
	return kept, len(all) - len(kept)
}

// Draw returns the picture of the chart.
func (ch Chart) Draw() svg.Picture {
	hidden := max(len(ch.Series)-mostSeries, 0)
	ch.Series = ch.Series[:len(ch.Series)-hidden]
	x, y, shown, skipped := ch.axes()
	p := ch.begin(x, y)
	description, pick, draw, unpicked := "A line chart of ", ch.thin, ch.drawLine, " between the highs and lows not drawn."
	if ch.Scatter {
		description, pick, draw, unpicked = "A scatter plot of ", ch.dots, drawDots, " not drawn: the others are an even sample."
	}
	legend, thinned := p.pixel(1, 1).Shift(22, 10), 0
	var names []string
	for k, s := range ch.Series {
		kept, dropped := pick(s)
		thinned += dropped
		draw(&p.Canvas, k, kept, func(i int) svg.Point { return p.at(s.X[i], s.Y[i]) })
		if s.Name == "" {
			continue
		}
		name := svg.Font{}.Fit(short(s.Name), 220)
		if !ch.Scatter {
			p.Line(svg.Pen{Stroke: linePen(k).Stroke, Width: 2, Dash: linePen(k).Dash}, legend, legend.Shift(36, 0))
		}
		mark(&p.Canvas, k, legend.Shift(18, 0))
		p.Text(svg.Font{}, legend.Shift(44, 0), name)
		p.width, names = max(p.width, legend.X+44+svg.Font{}.Width(name)+margin), append(names, name)
		legend.Y += 22
	}

	if hidden > 0 {
		p.notes = append(p.notes, wording.Thousands(hidden)+" more series not drawn.")
	}
	if shown == 0 {
		p.notes = append(p.notes, "There is no point to draw.")
	}
	if skipped > 0 {
		p.notes = append(p.notes, pointNoun.Count(skipped)+" left out: not finite, or not positive on a logarithmic axis.")
	}
	if thinned > 0 {
		p.notes = append(p.notes, pointNoun.Count(thinned)+unpicked)
	}
	description += pointNoun.Count(shown)
	if names != nil {
		description += fmt.Sprintf(" (%s)", strings.Join(names, ", "))
	}
	return p.finish(description)
}

func drawDots(c *svg.Canvas, k int, kept []int, place func(i int) svg.Point) {
	for _, i := range kept {
		mark(c, k, place(i))
	}
}

// drawLine breaks the line wherever a point could not be shown.
func (ch Chart) drawLine(c *svg.Canvas, k int, kept []int, place func(i int) svg.Point) {
	var outline strings.Builder
	for at, i := range kept {
		joined := at > 0
		for between := i - 1; joined && between > kept[at-1]; between-- {
			joined = ch.shows(ch.Series[k], between)
		}
		if !joined {
			outline.WriteString("M" + place(i).String() + "h0") // a point on its own still leaves a dot
		} else {
			outline.WriteString("L" + place(i).String())
		}
	}
	c.Path(linePen(k), outline.String())
	for at := 0; at < len(kept); at += (len(kept)-1)/mostMarkers*4 + 1 {
		mark(c, k, place(kept[at]))
	}
}
