// Package chart draws line charts.
package chart

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/display/internal/svg"
	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/internal/render/document"
)

// A Chart is some lines over the same axes.
type Chart struct {
	Title, XLabel, YLabel string
	LogX, LogY            bool
	Series                []Series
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
	plotWidth   = 500.0
	plotHeight  = 300.0
	margin      = 20.0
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
	var all []int
	for i := range s.X {
		if ch.shows(s, i) {
			all = append(all, i)
		}
	}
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

// Draw returns the picture of the chart.
func (ch Chart) Draw() svg.Picture {
	var notes []string
	if hidden := len(ch.Series) - mostSeries; hidden > 0 {
		ch.Series, notes = ch.Series[:mostSeries], append(notes, wording.Noun{"more series", "more series"}.Count(hidden)+" not drawn.")
	}
	x, y, shown, skipped := ch.axes()
	tickFont, labelWidth := svg.Font{Size: 12, Colour: svg.Muted}, 0.0
	for _, t := range y.ticks {
		labelWidth = max(labelWidth, tickFont.Width(t.label))
	}
	var c svg.Canvas
	origin := svg.Point{X: margin + 28 + math.Ceil(labelWidth), Y: margin + plotHeight}
	if ch.Title != "" {
		origin.Y += c.Lines(svg.Font{Size: 15, Bold: true}, svg.Point{X: margin, Y: 16}, plotWidth+40, short(ch.Title)) + 10
	}
	pixel := func(u, v float64) svg.Point { return origin.Shift(u*plotWidth, -v*plotHeight) }
	drawAxes(&c, x, y, pixel, tickFont)
	font := svg.Font{Anchor: svg.Middle}
	c.Text(font, pixel(0.5, 0).Shift(0, 36), font.Fit(axisTitle(ch.XLabel, ch.LogX), plotWidth))
	font.Vertical = true
	c.Text(font, svg.Point{X: margin + 6, Y: pixel(0, 0.5).Y}, font.Fit(axisTitle(ch.YLabel, ch.LogY), plotHeight+30))

	width, legend, thinned := origin.X+plotWidth+margin, pixel(1, 1).Shift(22, 10), 0
	var names []string
	for k, s := range ch.Series {
		kept, dropped := ch.thin(s)
		thinned += dropped
		ch.drawLine(&c, k, kept, func(i int) svg.Point { return pixel(x.place(s.X[i]), y.place(s.Y[i])) })
		if s.Name != "" {
			name := svg.Font{}.Fit(short(s.Name), 220)
			c.Line(svg.Pen{Stroke: linePen(k).Stroke, Width: 2, Dash: linePen(k).Dash}, legend, legend.Shift(36, 0))
			mark(&c, k, legend.Shift(18, 0))
			c.Text(svg.Font{}, legend.Shift(44, 0), name)
			width, names = max(width, legend.X+44+svg.Font{}.Width(name)+margin), append(names, name)
			legend.Y += 22
		}
	}

	if shown == 0 {
		notes = append(notes, "There is no point to draw.")
	}
	if skipped > 0 {
		notes = append(notes, pointNoun.Count(skipped)+" left out: not finite, or not positive on a logarithmic axis.")
	}
	if thinned > 0 {
		notes = append(notes, pointNoun.Count(thinned)+" between the highs and lows not drawn.")
	}
	bottom := origin.Y + 52
	bottom += c.Lines(tickFont, svg.Point{X: margin, Y: bottom}, width-2*margin, strings.Join(notes, " "))
	description := "A line chart of " + pointNoun.Count(shown)
	if names != nil {
		description += fmt.Sprintf(" (%s)", strings.Join(names, ", "))
	}
	if ch.Title != "" {
		description += ": " + short(ch.Title)
	}
	return c.Picture(width, bottom+8, strings.Join(append([]string{description + "."}, notes...), " "))
}

func short(s string) string { return document.Literal(s).String() }

func axisTitle(label string, log bool) string {
	if log {
		return strings.TrimSpace(short(label) + " (logarithmic)")
	}
	return short(label)
}

func drawAxes(c *svg.Canvas, x, y axis, pixel func(u, v float64) svg.Point, font svg.Font) {
	rule := func(t tick) svg.Pen {
		if t.label == "" {
			return svg.Pen{Stroke: svg.Ink + "0c"}
		}
		return svg.Pen{Stroke: svg.Ink + "22"}
	}
	font.Anchor, font.Class = svg.Middle, "x-tick"
	free := math.Inf(-1) // where the last label ended
	for _, t := range x.ticks {
		at, half := pixel(t.at, 0), font.Width(t.label)/2
		c.Line(rule(t), at, pixel(t.at, 1))
		if t.label != "" && at.X-half > free {
			c.Text(font, at.Shift(0, 14), t.label)
			free = at.X + half + 6
		}
	}
	font.Anchor, font.Class = svg.End, "y-tick"
	for _, t := range y.ticks {
		c.Line(rule(t), pixel(0, t.at), pixel(1, t.at))
		c.Text(font, pixel(0, t.at).Shift(-7, 0), t.label)
	}
	c.Line(svg.Pen{Stroke: svg.Muted}, pixel(0, 1), pixel(0, 0), pixel(1, 0))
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
