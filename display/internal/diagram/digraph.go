package diagram

import (
	"fmt"
	"math"
	"slices"

	"github.com/tropkernel/tropkernel/display/internal/svg"
	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/internal/render/view"
	"github.com/tropkernel/tropkernel/tropical"
)

const (
	mostNodes   = 20
	mostWeights = 49 // past this many arcs only the marked ones show their weights
	nodeHeight  = 34.0
)

var (
	nodeNoun = wording.Noun{"node", "nodes"}
	arcNoun  = wording.Noun{"arc", "arcs"}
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

// shownNodes picks the nodes to draw, in order: all of a small graph, and of a
// large one those of the cycles and then the first of the rest.
func shownNodes(n int, cycles []tropical.Cycle) (nodes []int) {
	add := func(node int) {
		if len(nodes) < mostNodes && !slices.Contains(nodes, node) {
			nodes = append(nodes, node)
		}
	}
	for _, c := range cycles {
		for _, node := range c.Nodes {
			add(node)
		}
	}
	for node := range min(n, mostNodes) {
		add(node)
	}
	slices.Sort(nodes)
	return nodes
}

// A ring is the nodes of a digraph, set round a circle.
type ring struct {
	nodes         []int
	labels        []string
	boxes         []svg.Box
	centre        svg.Point
	radius        float64
	width, bottom float64
}

var nodeFont = svg.Font{Size: 14, Anchor: svg.Middle}

// outward is the direction of the kth node. An even number of nodes starts off
// the top, so that two lie side by side and four make a square.
func (r ring) outward(k int) svg.Point {
	angle := 2*math.Pi*(float64(k)-0.5*float64(1-len(r.nodes)%2))/float64(len(r.nodes)) - math.Pi/2
	return svg.Point{X: math.Cos(angle), Y: math.Sin(angle)}
}

func newRing(A tropical.Matrix, nodes []int) ring {
	r, names, widest := ring{nodes: nodes}, view.NodeNames(A), nodeHeight
	for k, node := range nodes {
		r.labels = append(r.labels, names(node).Short(nameLength))
		r.boxes = append(r.boxes, svg.Box{Width: max(nodeHeight, nodeFont.Width(r.labels[k])+16), Height: nodeHeight})
		widest = max(widest, r.boxes[k].Width)
	}
	if count := float64(len(nodes)); count > 1 {
		const shortestArc = 62
		r.radius = max(min(70+22*count, 250), (widest+shortestArc)/2/math.Sin(math.Pi/count))
	}
	r.width = max(2*(r.radius+widest/2+90), 560)
	highest, lowest := 0.0, 0.0
	for k, node := range nodes {
		room := nodeHeight/2 + 24
		if !A.At(node, node).IsZero() {
			room += 12 + 32*math.Abs(r.outward(k).Y)
		}
		y := r.outward(k).Y * r.radius
		highest, lowest = min(highest, y-room), max(lowest, y+room)
	}
	r.centre = svg.Point{X: r.width / 2, Y: 36 - highest}
	r.bottom = r.centre.Y + lowest
	for k := range r.boxes {
		r.boxes[k].Centre = r.centre.Add(r.outward(k).Times(r.radius))
	}
	return r
}

// route returns the course of an arc. Arcs that run both ways bend apart, one
// that would graze a node bends inwards, and a loop points outwards.
func (r ring) route(from, to int, bothWays bool) curve {
	a, b := r.boxes[from].Centre, r.boxes[to].Centre
	if from == to {
		a.X += r.outward(from).X * (r.boxes[from].Width - nodeHeight) / 2
		reach, side := a.Add(r.outward(from).Times(72)), r.outward(from).Turn().Times(52)
		return curve{a, reach.Add(side), reach.Sub(side), a}.between(r.boxes[from], r.boxes[to])
	}
	third := b.Sub(a).Times(1.0 / 3)
	var bend svg.Point
	if bothWays {
		bend = third.Unit().Turn().Times(20)
	}
	apart, inward := max(from-to, to-from), r.centre.Sub(a.Add(b).Times(0.5))
	if min(apart, len(r.nodes)-apart) > 1 {
		bend = bend.Add(inward.Unit().Times(max(0, 70-(r.radius-inward.Length()))))
	}
	return curve{a, a.Add(third).Add(bend), b.Sub(third).Add(bend), b}.between(r.boxes[from], r.boxes[to])
}

// Digraph returns the picture of a square matrix's digraph, with some of its
// cycles marked and a caption about them.
func Digraph(A tropical.Matrix, cycles []tropical.Cycle, caption document.Text) svg.Picture {
	n, _ := A.Dims()
	r := newRing(A, shownNodes(n, cycles))
	marked, onCycle := view.CycleArcs(cycles...), make([]bool, len(r.nodes))
	var arcs []arc
	for from, i := range r.nodes {
		for to, j := range r.nodes {
			if !A.At(i, j).IsZero() {
				arcs = append(arcs, arc{r.route(from, to, !A.At(j, i).IsZero()), view.Scalar(A.At(i, j)).Short(12), marked(i, j), i == j})
				onCycle[from] = onCycle[from] || marked(i, j)
			}
		}
	}

	var c svg.Canvas
	title := fmt.Sprintf("The digraph of a %d × %d %v matrix", n, n, A.Semifield())
	c.Text(titleFont, svg.Point{X: margin, Y: 26}, title)
	drawArcs(&c, arcs, r.boxes)
	for k, box := range r.boxes {
		pen := svg.Pen{Fill: svg.Shade, Stroke: svg.Muted, Width: 1.3, Class: "node"}
		if onCycle[k] {
			pen.Fill, pen.Stroke, pen.Width = svg.PaleRed, svg.Red, 2.2
		}
		c.Rect(pen, box, nodeHeight/2)
		c.Text(nodeFont, box.Centre, r.labels[k])
	}
	at, text := svg.Point{X: margin, Y: r.bottom}, caption.Short(24)
	at.Y += c.Lines(svg.Font{}, at, r.width-2*margin, text) + 4
	at.Y += c.Lines(noteFont, at, r.width-2*margin, footnote(A, len(r.nodes), len(arcs), len(cycles) > 0))
	return c.Picture(r.width, at.Y+14, title+". "+text)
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
			font := svg.Font{Anchor: svg.Middle, Bold: marked, Class: "weight"}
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
	text := "The arc i → j is the entry in row i and column j."
	if marked {
		text += " Marked arcs are thick."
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
