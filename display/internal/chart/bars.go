package chart

import (
	"fmt"
	"math"
	"slices"

	"github.com/tropkernel/tropkernel/display/internal/svg"
	"github.com/tropkernel/tropkernel/internal/base/wording"
)

const mostBars = 200

// A Bar is one number of a bar chart.
type Bar struct {
	Label  string
	Height float64
}

// Bars draws the bars side by side, in their order.
func (f Frame) Bars(bars []Bar) svg.Picture {
	hidden := max(len(bars)-mostBars, 0)
	bars = bars[:len(bars)-hidden]
	x, heights := axis{hi: max(float64(len(bars)), 1), gridless: true}, make([]float64, len(bars))
	for k, bar := range bars {
		// Labels that would be cut to nothing keep some width, and then only some of them are written.
		label := tickFont.Fit(short(bar.Label), max(plotWidth/x.hi-8, 60))
		x.ticks, heights[k] = append(x.ticks, tick{x.place(float64(k) + 0.5), label}), bar.Height
	}
	p, skipped := f.columns(x, heights, 0.12)
	if skipped > 0 {
		p.notes = append(p.notes, wording.Count(skipped, "bar", "bars")+" left out: not finite.")
	}
	if hidden > 0 {
		p.notes = append(p.notes, wording.Count(hidden, "more bar", "more bars")+" not drawn.")
	}
	return p.finish("A bar chart of " + wording.Count(len(bars)-skipped, "bar", "bars"))
}

// columns fills the x axis with one column for each height, which leaves the
// given share of its room free on either side. It counts the heights that are not finite.
func (f Frame) columns(x axis, heights []float64, gap float64) (p *plot, skipped int) {
	lo, hi, whole := 0.0, 0.0, true
	for _, height := range heights {
		if shows(height, false) {
			lo, hi, whole = min(lo, height), max(hi, height), whole && height == math.Trunc(height)
		}
	}
	p = f.begin(x, newAxis(lo, hi, false, whole))
	room := 1 / float64(len(heights))
	for k, height := range heights {
		if !shows(height, false) {
			skipped++
			continue
		}
		foot, top := p.pixel((float64(k)+gap)*room, p.y.place(0)), p.pixel((float64(k+1)-gap)*room, p.y.place(height))
		box := svg.Box{Centre: foot.Add(top).Times(0.5), Width: top.X - foot.X, Height: math.Abs(top.Y - foot.Y)}
		p.Rect(svg.Pen{Fill: svg.PaleBlue, Stroke: svg.Blue, Class: "bar"}, box, 0)
		if label := height; len(heights) <= 20 && label == math.Trunc(label) && math.Abs(label) < 1000 {
			p.Text(svg.Font{Size: 11, Anchor: svg.Middle}, svg.Point{X: box.Centre.X, Y: min(top.Y, foot.Y) - 8}, p.y.label(label, 0))
		}
	}
	return p, skipped
}

// Histogram draws the counts of the values in at most so many equal intervals.
func (f Frame) Histogram(values []float64, most int) svg.Picture {
	all := len(values)
	values = slices.DeleteFunc(slices.Clone(values), func(x float64) bool { return !shows(x, false) })
	if most <= 0 {
		most = 4 + int(3*math.Cbrt(float64(len(values))))
	}
	b := newBins(values, min(max(most, 2), mostBars))
	counts := make([]float64, b.count)
	for _, value := range values {
		counts[b.of(value)]++
	}
	x := axis{lo: b.edge(0), hi: b.edge(b.count), gridless: true}
	if b.whole && b.width() == 1 { // Each column is one number, which stands under its middle.
		x.lo, x.hi = x.lo-0.5, x.hi-0.5
	}
	x.roundTicks(x.lo, x.hi, b.whole)
	p, _ := f.columns(x, counts, 0)
	if skipped := all - len(values); skipped > 0 {
		p.notes = append(p.notes, wording.Count(skipped, "value", "values")+" left out: not finite.")
	}
	return p.finish(fmt.Sprintf("A histogram of %s in %s", wording.Count(len(values), "value", "values"),
		wording.Count(b.count, "interval", "intervals")))
}

// bins are intervals whose ends are the multiples of digit × 10^exponent, from the first such multiple on.
type bins struct {
	digit, first    float64
	exponent, count int
	whole           bool // every value is a whole number
}

// newBins returns the narrowest intervals of a round width that hold the values in at most so many, which is 2 or more.
func newBins(values []float64, most int) bins {
	if len(values) == 0 {
		return bins{digit: 1, count: 1, whole: true}
	}
	lo, hi := slices.Min(values), slices.Max(values)
	b := bins{whole: !slices.ContainsFunc(values, func(x float64) bool { return x != math.Trunc(x) })}
	// Intervals far narrower than the values are large would have ends that a float64 cannot tell apart.
	least := max(hi/float64(most)-lo/float64(most), max(-lo, hi)*1e-12, 1e-300)
	if b.whole {
		least = max(least, 1)
	}
	for b.exponent = int(math.Floor(log10(least) + 1e-9)); ; b.exponent++ {
		for _, b.digit = range []float64{1, 2, 5} {
			b.first = 0
			b.first = float64(b.of(lo))
			if b.count = b.of(hi) + 1; b.count <= most || b.exponent >= 308 {
				return b
			}
		}
	}
}

func (b bins) width() float64 { return b.digit * math.Pow10(b.exponent) }

// edge returns the float nearest to the lower end of interval k. It divides by
// a power of ten, because 3 × 0.1 is more than the 0.3 that a user typed.
func (b bins) edge(k int) float64 {
	multiple := (b.first + float64(k)) * b.digit
	if b.exponent < 0 {
		return multiple / math.Pow10(-b.exponent)
	}
	return max(min(multiple*math.Pow10(b.exponent), math.MaxFloat64), -math.MaxFloat64)
}

// of returns the interval that holds x.
func (b bins) of(x float64) int {
	k := int(math.Round(x/b.width()) - b.first)
	if x < b.edge(k) {
		k--
	}
	return k
}
