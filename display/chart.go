package display

import (
	"slices"

	"github.com/tropkernel/tropkernel/display/internal/chart"
	"github.com/tropkernel/tropkernel/internal/render/document"
)

// A Chart is a line chart of your own results. The axes fit the data. A point
// that is not finite, or not positive on a logarithmic axis, leaves a gap in its
// line and is counted under the chart.
type Chart struct {
	Title, XLabel, YLabel string
	LogX, LogY            bool
	Series                []Series
}

// A Series is one line of a [Chart], through the points (X[i], Y[i]) in order.
type Series struct {
	Name string
	X, Y []float64
}

// Add appends a point to the series of that name, which it starts if there is none.
func (c *Chart) Add(series string, x, y float64) {
	at := slices.IndexFunc(c.Series, func(s Series) bool { return s.Name == series })
	if at < 0 {
		at, c.Series = len(c.Series), append(c.Series, Series{Name: series})
	}
	s := &c.Series[at]
	s.X, s.Y = append(s.X, x), append(s.Y, y)
}

// Render implements [Renderer].
func (c Chart) Render() Bundle {
	drawing := chart.Chart{Title: c.Title, XLabel: c.XLabel, YLabel: c.YLabel, LogX: c.LogX, LogY: c.LogY}
	for k, s := range c.Series {
		if len(s.X) != len(s.Y) {
			problem := document.F("**This chart cannot be drawn.** Series %v (%v) has an X of length %v and a Y of length %v.", k+1, s.Name, len(s.X), len(s.Y))
			return document.Document{document.Notice{Tone: document.Bad, Text: problem}}.Bundle()
		}
		drawing.Series = append(drawing.Series, chart.Series(s))
	}
	return picture(drawing.Draw())
}
