package diagram

import (
	"fmt"
	"math"
	"slices"

	"github.com/tropkernel/tropkernel/display/internal/svg"
	"github.com/tropkernel/tropkernel/internal/doc"
	"github.com/tropkernel/tropkernel/internal/view"
	"github.com/tropkernel/tropkernel/tropical"
)

const (
	mostNodes   = 24
	mostWeights = 49 // past this many arcs only the marked ones show their weights
	nodeHeight  = 34.0
)

var (
	nodeNoun = doc.Noun{"node", "nodes"}
	arcNoun  = doc.Noun{"arc", "arcs"}
)

// A curve is a cubic Bézier curve.
type curve [4]svg.Point

// split returns the parts before and after t.
func (c curve) split(t float64) (before, after curve) {
	for k := range 4 {
		before[k], after[3-k] = c[0], c[3-k]
		for i := range 3 - k {
			c[i] = c[i].Add(c[i+1].Sub(c[i]).Times(t))
		}
	}
	return before, after
}

func (c curve) at(t float64) svg.Point { _, after := c.split(t); return after[0] }

// between returns the part of the curve outside the nodes at its ends.
func (c curve) between(from, to svg.Box) curve {
	inside := func(node svg.Box, p svg.Point) bool {
		p = p.Sub(node.Centre)
		p.X = max(math.Abs(p.X)-(node.Width-node.Height)/2, 0)
		return p.Length() < node.Height/2+2
	}
	const step = 1.0 / 512
	start, end := 0.0, 1.0
	for start < 0.45 && inside(from, c.at(start)) {
		start += step
	}
	for end > 0.55 && inside(to, c.at(end)) {
		end -= step
	}
	c, _ = c.split(end)
	_, c = c.split(start / end)
	return c
}

type arc struct {
	curve
	weight       string
	marked, loop bool
}

// shownNodes picks the nodes to draw, in order round the circle. Of a large
// graph they are the cycles' first, in the order of their arcs.
func shownNodes(n int, cycles []tropical.Cycle) (nodes []int) {
	add := func(node int) {
		if len(nodes) < mostNodes && !slices.Contains(nodes, node) {
			nodes = append(nodes, node)
		}
	}
	for _, c := range cycles {
		for _, node := range c.Nodes {
			if n > mostNodes {
				add(node)
			}
		}
	}
	for node := range min(n, mostNodes) {
		add(node)
	}
	return nodes
}

// Digraph returns the picture of a square matrix's digraph, with some of its
// cycles marked and a caption about them.
func Digraph(A tropical.Matrix, cycles []tropical.Cycle, caption doc.Text) svg.Picture {
	n, _ := A.Dims()
	nodes, names := shownNodes(n, cycles), view.NodeNames(A)
	font := svg.Font{Size: 14, Anchor: svg.Middle}
	labels, boxes, widest := make([]string, len(nodes)), make([]svg.Box, len(nodes)), nodeHeight
	for k, node := range nodes {
		labels[k] = names(node).Short(nameLength)
		boxes[k] = svg.Box{Width: max(nodeHeight, font.Width(labels[k])+18), Height: nodeHeight}
		widest = max(widest, boxes[k].Width)
	}
	count := float64(len(nodes))
	radius := max(min(70+22*count, 250), count*(widest+24)/(2*math.Pi)*0.8, widest)
	if len(nodes) < 2 {
		radius = 0
	}
	width := max(2*(radius+widest/2+110), 560)

	// An even number of nodes starts off the top, so that two lie side by side and four make a square.
	outward := func(k int) svg.Point {
		angle := 2*math.Pi*(float64(k)-0.5*float64(1-len(nodes)%2))/count - math.Pi/2
		return svg.Point{X: math.Cos(angle), Y: math.Sin(angle)}
	}
	highest, lowest := 0.0, 0.0
	for k, node := range nodes {
		room := nodeHeight/2 + 36
		if !A.At(node, node).IsZero() {
			room += 36
		}
		highest, lowest = min(highest, outward(k).Y*radius-room), max(lowest, outward(k).Y*radius+room)
	}
	centre := svg.Point{X: width / 2, Y: 36 - highest}
	for k := range boxes {
		boxes[k].Centre = centre.Add(outward(k).Times(radius))
	}

	marked, onCycle := view.CycleArcs(cycles...), make([]bool, len(nodes))
	var arcs []arc
	for from, i := range nodes {
		for to, j := range nodes {
			if A.At(i, j).IsZero() {
				continue
			}
			shape := route(boxes[from], boxes[to], outward(from), !A.At(j, i).IsZero())
			arcs = append(arcs, arc{shape.between(boxes[from], boxes[to]), view.Scalar(A.At(i, j)).Short(12), marked(i, j), i == j})
			onCycle[from] = onCycle[from] || marked(i, j)
		}
	}

	var c svg.Canvas
	title := fmt.Sprintf("The digraph of a %d × %d %v matrix", n, n, A.Semifield())
	c.Text(titleFont, svg.Point{X: margin, Y: 26}, title)
	drawArcs(&c, arcs, boxes)
	for k, box := range boxes {
		pen := svg.Pen{Fill: svg.Shade, Stroke: svg.Muted, Width: 1.3, Class: "node"}
		if onCycle[k] {
			pen.Fill, pen.Stroke, pen.Width = svg.PaleRed, svg.Red, 2.2
		}
		c.Rect(pen, box, nodeHeight/2)
		c.Text(font, box.Centre, labels[k])
	}
	at, text := svg.Point{X: margin, Y: centre.Y + lowest}, caption.Short(24)
	at.Y += c.Lines(svg.Font{}, at, width-2*margin, text) + 4
	at.Y += c.Lines(noteFont, at, width-2*margin, footnote(A, len(nodes), len(arcs), len(cycles) > 0))
	return c.Picture(width, at.Y+14, title+". "+text)
}

// route returns the course of an arc, from centre to centre. Arcs that run both
// ways bend apart, and a loop points outwards.
func route(from, to svg.Box, outward svg.Point, bothWays bool) curve {
	a, b := from.Centre, to.Centre
	if a == b {
		a.X += outward.X * (from.Width - from.Height) / 2
		reach, side := a.Add(outward.Times(72)), outward.Turn().Times(52)
		return curve{a, reach.Add(side), reach.Sub(side), a}
	}
	third := b.Sub(a).Times(1.0 / 3)
	var bend svg.Point
	if bothWays {
		bend = third.Unit().Turn().Times(22)
	}
	return curve{a, a.Add(third).Add(bend), b.Sub(third).Add(bend), b}
}

func drawArcs(c *svg.Canvas, arcs []arc, nodes []svg.Box) {
	crowded := len(arcs) > mostWeights
	var layout svg.Layout
	for _, node := range nodes {
		layout.Reserve(node)
	}
	for _, marked := range []bool{false, true} {
		for _, a := range arcs {
			if a.marked != marked {
				continue
			}
			pen, head := svg.Pen{Stroke: svg.Muted, Width: 1.2, Class: "arc"}, 9.0
			if marked {
				pen, head = svg.Pen{Stroke: svg.Red, Width: 3, Class: "marked"}, 13
			} else if crowded {
				pen.Stroke, pen.Width, head = svg.Rule, 0.7, 7
			}
			// The line stops under its head, so that the tip stays sharp.
			end := 1.0
			for end > 0.5 && a.at(end).Sub(a.curve[3]).Length() < 0.8*head {
				end -= 1.0 / 256
			}
			shaft, _ := a.split(end)
			c.Curve(pen, shaft)
			c.Arrowhead(svg.Pen{Fill: pen.Stroke}, a.curve[3], a.curve[3].Sub(shaft[3]), head)
		}
	}
	for _, marked := range []bool{true, false} {
		for k, a := range arcs {
			if a.marked != marked || crowded && !marked {
				continue
			}
			font := svg.Font{Anchor: svg.Middle, Halo: true, Bold: marked, Class: "weight"}
			if marked {
				font.Colour = svg.Red
			}
			at := layout.Place(font, a.weight, weightSpots(arcs, k, font.Width(a.weight))...)
			if !a.loop {
				c.Rect(svg.Pen{Fill: svg.Paper}, svg.Box{Centre: at, Width: font.Width(a.weight) + 6, Height: 16}, 8)
			}
			c.Text(font, at, a.weight)
		}
	}
}

// weightSpots lists places for the weight of an arc, the best first: near its
// middle, and clear of other arcs, so that it is plain whose weight it is.
func weightSpots(arcs []arc, k int, width float64) []svg.Point {
	a := arcs[k]
	if a.loop {
		outward := a.at(0.5).Sub(a.curve[0].Add(a.curve[3]).Times(0.5)).Unit()
		return []svg.Point{a.at(0.5).Shift(outward.X*(width/2+6), outward.Y*12)}
	}
	var open, crossed []svg.Point
	for _, t := range []float64{0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82} {
		spot, nearest := a.at(t), math.Inf(1)
		for other := range min(len(arcs), mostWeights) {
			for s := 0.0; s <= 1 && other != k; s += 1.0 / 64 {
				nearest = min(nearest, arcs[other].at(s).Sub(spot).Length())
			}
		}
		if nearest > 11 {
			open = append(open, spot)
		} else {
			crossed = append(crossed, spot)
		}
	}
	return append(open, crossed...)
}

func footnote(A tropical.Matrix, nodes, arcs int, marked bool) string {
	text := "The arc from i to j has the weight in row i and column j."
	if marked {
		text += " Marked arcs are thick and red."
	}
	if arcs > mostWeights {
		text += " With so many arcs, only marked ones show their weights."
	}
	n, _ := A.Dims()
	if n == nodes {
		return text
	}
	all := 0
	for i := range n {
		for j := range n {
			if !A.At(i, j).IsZero() {
				all++
			}
		}
	}
	return text + " " + nodeNoun.Count(n-nodes) + " and " + arcNoun.Count(all-arcs) + " are not drawn."
}
