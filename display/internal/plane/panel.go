package plane

import (
	"github.com/tropkernel/tropkernel/display/internal/svg"
)

// A panel shows a window, inside a band that stands for infinity. On the two
// sides of the band that meet at the window's corner, x₁ = 𝟘 and x₂ = 𝟘. On the
// other two x₃ = 𝟘, and such a vector lies where its diagonal leaves the window.
type panel struct {
	*svg.Canvas
	window
	centre     svg.Point
	side, band float64 // in pixels
	affine     bool    // vectors with x₃ = 𝟘 are directions, not solutions
}

// pixel places a point of the window, given from 0 to 1. The axes run in the
// numeric order, which in a min semifield is from the far side.
func (p panel) pixel(u, v float64) svg.Point {
	offset := svg.Point{X: u - 0.5, Y: 0.5 - v}.Times(p.side)
	if p.step.Semifield().IsMin() {
		offset = offset.Times(-1)
	}
	return p.centre.Add(offset)
}

// rim returns the coordinates of the middle of the band, before and after the window.
func (p panel) rim() (near, far float64) { return -p.band / 2 / p.side, 1 + p.band/2/p.side }

// locate returns the coordinates of any vector but the one of all 𝟘.
func (p panel) locate(x vector) (u, v float64) {
	near, far := p.rim()
	switch {
	case !x[2].IsZero():
		at := [2]float64{near, near}
		for axis := range at {
			if !x[axis].IsZero() {
				at[axis] = p.along(axis, x[axis].Div(x[2]))
			}
		}
		return at[0], at[1]
	case x[0].IsZero():
		return near, far
	case x[1].IsZero():
		return far, near
	}
	rise := p.along(1, p.corner[0].Mul(x[1]).Div(x[0])) // v − u all along the diagonal
	return far - max(rise, 0), far + min(rise, 0)
}

func (p panel) place(x vector) svg.Point { return p.pixel(p.locate(x)) }

func (p panel) box() svg.Box { return svg.Box{Centre: p.centre, Width: p.side, Height: p.side} }

func (p panel) background() {
	outer := p.side + 2*p.band
	p.Rect(svg.Pen{Fill: svg.Shade}, svg.Box{Centre: p.centre, Width: outer, Height: outer}, p.band/2)
	p.Rect(svg.Pen{Fill: svg.Paper}, p.box(), 0)
}

// grid draws the lines, and labels as many as there is room for.
func (p panel) grid(font svg.Font) {
	for k := range p.steps + 1 {
		at := float64(k) / float64(p.steps)
		pen := svg.Pen{Stroke: svg.Ink + "1c", Width: 1}
		p.Line(pen, p.pixel(at, 0), p.pixel(at, 1))
		p.Line(pen, p.pixel(0, at), p.pixel(1, at))
	}
	outside := p.side/2 + p.band
	for axis := range 2 {
		labels, _ := p.ticks(axis)
		room := font.Size + 4
		for _, label := range labels {
			if axis == 0 {
				room = max(room, font.Width(label)+6)
			}
		}
		every := int(room*float64(p.steps)/p.side) + 1
		for k := every / 2; k <= p.steps; k += every {
			at := p.pixel(float64(k)/float64(p.steps), float64(k)/float64(p.steps))
			if axis == 0 {
				font.Anchor, font.Class, at.Y = svg.Middle, "x-tick", p.centre.Y+outside+font.Size*0.85
			} else {
				font.Anchor, font.Class, at.X = svg.End, "y-tick", p.centre.X-outside-4
			}
			p.Text(font, at, labels[k])
		}
	}
}

// A paint is the two colours of a figure, and the width of its edges.
type paint struct {
	edge, inside string
	width        float64
}

// fill draws a figure. All the edges come first and then all the insides, which
// leaves only the outline of the union, and the segments and points outside it.
func (p panel) fill(f figure, colours paint, class string) {
	var polygons, segments [][]svg.Point
	var points []svg.Point
	for _, r := range f.regions {
		switch corners := p.outline(r); len(corners) {
		case 0:
		case 1:
			points = append(points, corners[0])
		case 2:
			segments = append(segments, corners)
		default:
			polygons = append(polygons, corners)
		}
	}
	p.Group(class, func() {
		p.Clip(p.box(), func() {
			p.Shapes(svg.Pen{Stroke: colours.edge, Width: 2 * colours.width}, polygons...)
			p.Shapes(svg.Pen{Stroke: colours.edge, Width: 1.6 * colours.width, Class: "segments"}, segments...)
			for _, at := range points {
				p.Circle(svg.Pen{Fill: colours.edge, Class: "point"}, at, 2*colours.width)
			}
			p.Shapes(svg.Pen{Fill: colours.inside, Class: "area"}, polygons...)
		})
		for k := range 3 {
			p.Line(svg.Pen{Stroke: colours.edge, Width: 1.4 * colours.width, Class: "infinite"}, p.faceLine(f, k)...)
		}
	})
}

func (p panel) outline(r region) (corners []svg.Point) {
	for _, c := range p.clip(r) {
		corners = append(corners, p.pixel(p.along(0, c[0]), p.along(1, c[1])))
	}
	return corners
}

// faceLine returns the line through the band that holds the solutions with xₖ = 𝟘, or nil.
func (p panel) faceLine(f figure, k int) []svg.Point {
	ends, exists := f.face(k)
	if !exists || k == 2 && p.affine {
		return nil
	}
	line := []svg.Point{p.place(ends[0])}
	u0, v0 := p.locate(ends[0])
	u1, v1 := p.locate(ends[1])
	if _, far := p.rim(); k == 2 && u0 != u1 && v0 != v1 {
		line = append(line, p.pixel(far, far))
	}
	return append(line, p.place(ends[1]))
}

// A marker is the way that a generator is drawn.
type marker uint8

const (
	finite marker = iota
	infinite
	ray
)

func (p panel) markerOf(x vector) marker {
	switch {
	case x.regular():
		return finite
	case p.affine && x[2].IsZero():
		return ray
	}
	return infinite
}

// heading returns the direction of a ray, in pixels.
func (p panel) heading(x vector) svg.Point {
	var grows [2]float64
	for axis := range grows {
		if !x[axis].IsZero() {
			grows[axis] = 1
		}
	}
	return p.pixel(grows[0], grows[1]).Sub(p.pixel(0, 0)).Unit()
}

func (p panel) mark(x vector, at svg.Point, class string) {
	solid := svg.Pen{Fill: svg.Ink, Stroke: svg.Paper, Width: 1, Class: class}
	switch p.markerOf(x) {
	case finite:
		p.Circle(solid, at, 5)
	case infinite:
		p.Circle(svg.Pen{Fill: svg.Paper, Stroke: svg.Ink, Width: 2, Class: class}, at, 4.5)
	case ray:
		p.Arrowhead(solid, at.Add(p.heading(x).Times(8)), p.heading(x), 15)
	}
}
