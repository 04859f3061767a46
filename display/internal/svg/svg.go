// Package svg draws pictures that survive in an img element: they have no
// script, style sheet or reference, and bring their own light backing, since
// they cannot see the theme of the page.
package svg

import (
	"fmt"
	"html"
	"math"
	"strconv"
	"strings"

	"github.com/tropkernel/tropkernel/internal/render/document"
)

// The colours. The strong ones have a contrast of at least 4.5 against Paper.
const (
	Paper     = "#ffffff"
	Ink       = "#1f2328"
	Muted     = "#636c76"
	Rule      = "#b6bdc5"
	Shade     = "#eff1f4"
	Blue      = "#1d5fbf"
	PaleBlue  = "#cfe2fb"
	Green     = "#19743f"
	PaleGreen = "#d2efdc"
	Red       = "#c42b2b"
	PaleRed   = "#fce3e1"
	Amber     = "#a35a00"
	PaleAmber = "#fde7c2"
)

// A Point is a place in pixels, with Y downwards.
type Point struct{ X, Y float64 }

// Add returns p + q.
func (p Point) Add(q Point) Point { return Point{p.X + q.X, p.Y + q.Y} }

// Sub returns p − q.
func (p Point) Sub(q Point) Point { return Point{p.X - q.X, p.Y - q.Y} }

// Times returns kp.
func (p Point) Times(k float64) Point { return Point{k * p.X, k * p.Y} }

// Shift returns p moved right by dx and down by dy.
func (p Point) Shift(dx, dy float64) Point { return Point{p.X + dx, p.Y + dy} }

// Length returns the distance of p from the origin.
func (p Point) Length() float64 { return math.Hypot(p.X, p.Y) }

// Unit returns the direction of p.
func (p Point) Unit() Point { return p.Times(1 / max(p.Length(), 1e-9)) }

// Turn returns p after a quarter turn.
func (p Point) Turn() Point { return Point{p.Y, -p.X} }

func (p Point) String() string { return number(p.X) + "," + number(p.Y) }

// number rounds twice, so that the last bit, which differs between processors,
// does not decide a tie.
func number(x float64) string {
	return strconv.FormatFloat(math.Round(math.Round(x*1e6)/1e4)/100+0, 'f', -1, 64)
}

// A Box is a rectangle by its centre.
type Box struct {
	Centre        Point
	Width, Height float64
}

// Overlaps reports whether the boxes share any area.
func (b Box) Overlaps(other Box) bool {
	apart := b.Centre.Sub(other.Centre)
	return 2*math.Abs(apart.X) < b.Width+other.Width && 2*math.Abs(apart.Y) < b.Height+other.Height
}

// A Pen says how to paint a shape. An empty colour is none.
type Pen struct {
	Fill, Stroke string
	Width        float64
	Dash         string
	Class        string // names the shape for someone who edits or tests the file
}

func (p Pen) String() string {
	return attribute("class", p.Class) + attribute("fill", p.Fill) + attribute("stroke", p.Stroke) +
		attribute("stroke-width", nonZero(p.Width)) + attribute("stroke-dasharray", p.Dash)
}

func nonZero(x float64) string {
	if x == 0 {
		return ""
	}
	return number(x)
}

func attribute(name, value string) string {
	if value == "" {
		return ""
	}
	return " " + name + `="` + html.EscapeString(value) + `"`
}

// An Anchor is the part of a text that stands at its point.
type Anchor string

// The anchors.
const (
	Start  Anchor = ""
	Middle Anchor = "middle"
	End    Anchor = "end"
)

// A Font says how to write. Its zero value is 13 pixels, in Ink, from the left.
type Font struct {
	Size     float64
	Colour   string
	Anchor   Anchor
	Bold     bool
	Vertical bool // read upwards
	Class    string
}

func (f Font) size() float64 {
	if f.Size == 0 {
		return 13
	}
	return f.Size
}

// Width estimates the width of s from above, as the reader's font is not known.
func (f Font) Width(s string) float64 {
	ems := 0.0
	for _, r := range s {
		switch {
		case strings.ContainsRune(" ,.:;()/'’!|ijlftr", r), r >= '₀' && r <= '₉':
			ems += 0.4
		case strings.ContainsRune("mwMW→…∞−+=<>≤≥%@", r):
			ems += 0.9
		case r >= 'A' && r <= 'Z':
			ems += 0.72
		default:
			ems += 0.6 * float64(document.Width(string(r)))
		}
	}
	if f.Bold {
		ems *= 1.1
	}
	return ems * f.size()
}

// Fit shortens s to the given width.
func (f Font) Fit(s string, width float64) string {
	if f.Width(s) <= width {
		return s
	}
	used := f.Width("…")
	for at, r := range s {
		if used += f.Width(string(r)); used > width {
			return s[:at] + "…"
		}
	}
	return s
}

// WrapAfter breaks s after separators into lines of the given width.
func (f Font) WrapAfter(separator, s string, width float64) (lines []string) {
	for word := range strings.SplitAfterSeq(s, separator) {
		if last := len(lines) - 1; last >= 0 && f.Width(lines[last]+strings.TrimSpace(word)) <= width {
			lines[last] += word
		} else if word != "" {
			lines = append(lines, word)
		}
	}
	for k, line := range lines {
		lines[k] = f.Fit(strings.TrimSpace(line), width)
	}
	return lines
}

// A Canvas collects shapes, each over the earlier ones.
type Canvas struct{ body strings.Builder }

// Line draws the open line through the points.
func (c *Canvas) Line(pen Pen, points ...Point) { c.Path(pen, trace(points)) }

// Shapes draws polygons as one shape, with no seams between them.
func (c *Canvas) Shapes(pen Pen, polygons ...[]Point) {
	var outline strings.Builder
	for _, polygon := range polygons {
		outline.WriteString(trace(polygon) + "Z")
	}
	c.Path(pen, outline.String())
}

func trace(points []Point) string {
	var outline strings.Builder
	command := "M"
	for _, p := range points {
		outline.WriteString(command + p.String())
		command = "L"
	}
	return outline.String()
}

// Curve draws a cubic Bézier curve.
func (c *Canvas) Curve(pen Pen, points [4]Point) {
	c.Path(pen, fmt.Sprintf("M%vC%v %v %v", points[0], points[1], points[2], points[3]))
}

// Path draws an outline in SVG's own notation.
func (c *Canvas) Path(pen Pen, outline string) {
	if outline != "" {
		fmt.Fprintf(&c.body, "<path%v d=\"%s\"/>\n", pen, outline)
	}
}

// Circle draws a circle.
func (c *Canvas) Circle(pen Pen, centre Point, radius float64) {
	fmt.Fprintf(&c.body, "<circle%v cx=\"%s\" cy=\"%s\" r=\"%s\"/>\n", pen, number(centre.X), number(centre.Y), number(radius))
}

func (b Box) attributes() string {
	return fmt.Sprintf(` x="%s" y="%s" width="%s" height="%s"`, number(b.Centre.X-b.Width/2), number(b.Centre.Y-b.Height/2), number(b.Width), number(b.Height))
}

// Rect draws a box with corners of the given radius.
func (c *Canvas) Rect(pen Pen, b Box, radius float64) {
	fmt.Fprintf(&c.body, "<rect%v%s%s/>\n", pen, b.attributes(), attribute("rx", nonZero(radius)))
}

// Arrowhead draws a triangle with its tip at a point.
func (c *Canvas) Arrowhead(pen Pen, tip, direction Point, length float64) {
	back := tip.Sub(direction.Unit().Times(length))
	side := direction.Unit().Turn().Times(0.4 * length)
	c.Shapes(pen, []Point{tip, back.Add(side), back.Sub(side)})
}

// Text writes one line, whose middle is at the height of the point.
func (c *Canvas) Text(f Font, at Point, s string) {
	if s == "" {
		return
	}
	if f.Colour == "" {
		f.Colour = Ink
	}
	attributes := attribute("font-size", nonZero(f.Size)) + attribute("text-anchor", string(f.Anchor))
	if f.Bold {
		attributes += ` font-weight="bold"`
	}
	if f.Vertical {
		attributes += ` transform="rotate(-90 ` + at.String() + `)"`
	}
	fmt.Fprintf(&c.body, "<text%v x=\"%s\" y=\"%s\" dy=\".35em\"%s>%s</text>\n",
		Pen{Class: f.Class, Fill: f.Colour}, number(at.X), number(at.Y), attributes, html.EscapeString(document.Printable(s)))
}

// Lines writes wrapped text from the point downwards, and returns its height.
func (c *Canvas) Lines(f Font, at Point, width float64, s string) float64 {
	lines, leading := f.WrapAfter(" ", s, width), 1.35*f.size()
	for k, line := range lines {
		c.Text(f, at.Shift(0, (float64(k)+0.5)*leading), line)
	}
	return float64(len(lines)) * leading
}

// Group names what draw adds.
func (c *Canvas) Group(class string, draw func()) {
	fmt.Fprintf(&c.body, "<g%s>\n", attribute("class", class))
	draw()
	c.body.WriteString("</g>\n")
}

// Clip hides what draw adds outside the box.
func (c *Canvas) Clip(b Box, draw func()) {
	corner := b.Centre.Shift(-b.Width/2, -b.Height/2)
	fmt.Fprintf(&c.body, "<svg%s viewBox=\"%v %v\">\n", b.attributes(), corner, Point{b.Width, b.Height})
	draw()
	c.body.WriteString("</svg>\n")
}

// A Picture is a finished drawing.
type Picture struct {
	Source      string // an SVG document
	Description string // for a reader who cannot see it
}

// Picture returns the drawing at the given size.
func (c *Canvas) Picture(width, height float64, description string) Picture {
	w, h := number(math.Ceil(width)), number(math.Ceil(height))
	description = document.Printable(description)
	return Picture{Description: description, Source: fmt.Sprintf(
		`<svg xmlns="http://www.w3.org/2000/svg" width="%s" height="%s" viewBox="0 0 %[1]s %[2]s" fill="none" stroke-linejoin="round" `+
			`stroke-linecap="round" font-family="Helvetica, Arial, sans-serif" font-size="13" role="img">`+
			"\n<title>%s</title>\n<rect width=\"%[1]s\" height=\"%[2]s\" rx=\"6\" fill=\"%[4]s\"/>\n%s</svg>\n",
		w, h, html.EscapeString(description), Paper, c.body.String())}
}

// A Layout keeps labels from covering one another.
type Layout struct{ taken []Box }

// Reserve keeps labels off a box.
func (l *Layout) Reserve(b Box) { l.taken = append(l.taken, b) }

// ReserveLine keeps labels off a segment.
func (l *Layout) ReserveLine(from, to Point) {
	steps := math.Ceil(to.Sub(from).Length()/10) + 1
	for k := 0.0; k <= steps; k++ {
		l.Reserve(Box{from.Add(to.Sub(from).Times(k / steps)), 3, 3})
	}
}

// Place reserves and returns the first of the centres where a label overlaps
// the fewest others.
func (l *Layout) Place(f Font, s string, centres ...Point) Point {
	var best Box
	fewest := math.MaxInt
	for _, centre := range centres {
		box, overlaps := Box{centre, f.Width(s) + 2, f.size() + 2}, 0
		for _, other := range l.taken {
			if box.Overlaps(other) {
				overlaps++
			}
		}
		if overlaps < fewest {
			best, fewest = box, overlaps
		}
	}
	l.Reserve(best)
	return best.Centre
}
