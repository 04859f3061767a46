package display

import (
	"slices"

	"github.com/tropkernel/tropkernel/display/internal/chart"
	"github.com/tropkernel/tropkernel/internal/render/document"
)

// A Chart is a line chart of your own results. The axes fit the data. A point
// that is not finite, or not positive on a logarithmic axis, leaves a gap in its
// line and is counted under the chart. The points are joined in the order in which
// they were added; for the counts in a map, which has no order, use [Bars].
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
func (c Chart) Render() Bundle { return c.draw(false) }

func (c Chart) draw(scatter bool) Bundle {
	frame := chart.Frame{Title: c.Title, XLabel: c.XLabel, YLabel: c.YLabel}
	drawing := chart.Chart{Frame: frame, Scatter: scatter, LogX: c.LogX, LogY: c.LogY}
	for k, s := range c.Series {
		if len(s.X) != len(s.Y) {
			return cannotDraw(document.F("Series %v (%v) has an X of length %v and a Y of length %v.", k+1, s.Name, len(s.X), len(s.Y)))
		}
		drawing.Series = append(drawing.Series, chart.Series(s))
	}
	return picture(drawing.Draw())
}

// A Scatter is a [Chart] whose points are not joined, so their order does not matter.
type Scatter Chart

// Add appends a point to the series of that name, which it starts if there is none.
func (s *Scatter) Add(series string, x, y float64) { (*Chart)(s).Add(series, x, y) }

// Render implements [Renderer].
func (s Scatter) Render() Bundle { return Chart(s).draw(true) }
