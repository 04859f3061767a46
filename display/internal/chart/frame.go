package chart

import (
	"math"
	"strings"

	"github.com/tropkernel/tropkernel/display/internal/svg"
	"github.com/tropkernel/tropkernel/internal/render/document"
)

const (
	plotWidth  = 500.0
	plotHeight = 300.0
	margin     = 20.0
)

var tickFont = svg.Font{Size: 12, Colour: svg.Muted}

// A Frame is the words around a chart of any kind.
type Frame struct{ Title, XLabel, YLabel string }

// A plot is a chart that is being drawn.
type plot struct {
	svg.Canvas
	title  string
	x, y   axis
	origin svg.Point
	width  float64
	height float64  // of the axes
	notes  []string // sentences under the chart, which count what it leaves out
}

// begin draws the title and the axes.
func (f Frame) begin(x, y axis) *plot { return f.beginWithHeight(x, y, plotHeight) }

func (f Frame) beginWithHeight(x, y axis, height float64) *plot {
	labelWidth := 0.0
	for _, t := range y.ticks {
		labelWidth = max(labelWidth, tickFont.Width(t.label))
	}
	p := &plot{title: f.Title, x: x, y: y, height: height}
	p.origin = svg.Point{X: margin + 28 + math.Ceil(labelWidth), Y: margin + height}
	p.width = p.origin.X + plotWidth + margin
	if f.Title != "" {
		p.origin.Y += p.Lines(svg.Font{Size: 15, Bold: true}, svg.Point{X: margin, Y: 16}, plotWidth+40, short(f.Title)) + 10
	}
	p.drawAxes()
	font := svg.Font{Anchor: svg.Middle}
	p.Text(font, p.pixel(0.5, 0).Shift(0, 36), font.Fit(axisTitle(f.XLabel, x.log), plotWidth))
	font.Vertical = true
	p.Text(font, svg.Point{X: margin + 6, Y: p.pixel(0, 0.5).Y}, font.Fit(axisTitle(f.YLabel, y.log), height+30))
	return p
}

// pixel returns the place that is the fractions u and v along the axes.
func (p *plot) pixel(u, v float64) svg.Point { return p.origin.Shift(u*plotWidth, -v*p.height) }

// at returns the place of a point of the data.
func (p *plot) at(x, y float64) svg.Point { return p.pixel(p.x.place(x), p.y.place(y)) }

// finish writes the notes, and returns the picture under its description.
func (p *plot) finish(description string) svg.Picture {
	bottom := p.origin.Y + 52
	bottom += p.Lines(tickFont, svg.Point{X: margin, Y: bottom}, p.width-2*margin, strings.Join(p.notes, " "))
	if p.title != "" {
		description += ": " + short(p.title)
	}
	return p.Picture(p.width, bottom+8, strings.Join(append([]string{description + "."}, p.notes...), " "))
}

func short(s string) string { return document.Literal(s).String() }

func axisTitle(label string, log bool) string {
	if log {
		return strings.TrimSpace(short(label) + " (logarithmic)")
	}
	return short(label)
}

func (p *plot) drawAxes() {
	font := tickFont
	rule := func(t tick) svg.Pen {
		if t.label == "" {
			return svg.Pen{Stroke: svg.Ink + "0c"}
		}
		return svg.Pen{Stroke: svg.Ink + "22"}
	}
	font.Anchor, font.Class = svg.Middle, "x-tick"
	free := math.Inf(-1) // where the last label ended
	for _, t := range p.x.ticks {
		at, half := p.pixel(t.at, 0), font.Width(t.label)/2
		if !p.x.gridless {
			p.Line(rule(t), at, p.pixel(t.at, 1))
		}
		if t.label != "" && at.X-half > free {
			p.Text(font, at.Shift(0, 14), t.label)
			free = at.X + half + 6
		}
	}
	font.Anchor, font.Class = svg.End, "y-tick"
	for _, t := range p.y.ticks {
		p.Line(rule(t), p.pixel(0, t.at), p.pixel(1, t.at))
		p.Text(font, p.pixel(0, t.at).Shift(-7, 0), t.label)
	}
	p.Line(svg.Pen{Stroke: svg.Muted}, p.pixel(0, 1), p.pixel(0, 0), p.pixel(1, 0))
}
