package plane

import (
	"math"
	"strings"

	"github.com/tropkernel/tropkernel/display/internal/svg"
	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/internal/render/view"
	"github.com/tropkernel/tropkernel/tropical"
)

const (
	pageWidth = 860.0
	margin    = 20.0
)

var (
	titleFont = svg.Font{Size: 15, Bold: true}
	noteFont  = svg.Font{Size: 12, Colour: svg.Muted}
)

func (sc scene) draw() svg.Picture {
	var near features
	near.add(sc.whole)
	for _, piece := range sc.pieces {
		near.add(piece.figure)
	}
	// A half-space whose edge is far away must not shrink the solution set to a dot.
	far := near
	for _, halfSpace := range sc.halfSpaces {
		far.add(halfSpace.figure)
	}
	if sc.whole.generators == nil {
		near = far
	}
	field := sc.system.A.Semifield()
	base := panel{Canvas: &svg.Canvas{}, window: near.window(field), affine: sc.system.IsAffine()}

	title := document.F("The solutions of %v in %v", view.Equation(sc.system), field).String()
	base.Text(titleFont, svg.Point{X: margin, Y: 26}, title)
	y := sc.drawWhole(base, 52)

	wide := base
	wide.window = far.window(field)
	rowsTitle := "The half-space of each inequality, in amber"
	if sc.system.Relation == tropical.Eq {
		rowsTitle = "The solutions of each equation, in amber"
	}
	y = sc.drawParts(wide, y, rowsTitle, sc.halfSpaces, paint{svg.Amber, svg.PaleAmber, 1.8}, "half-space")
	if hidden := sc.rows - len(sc.halfSpaces); hidden > 0 {
		y += base.Lines(noteFont, svg.Point{X: margin, Y: y}, pageWidth, "… "+wording.Noun{"more row", "more rows"}.Count(hidden)+" not drawn") + 8
	}

	piecesTitle := "The piece of each accepted G, in green"
	if sc.asPrinted {
		piecesTitle += ", as the paper prints it: these can miss solutions"
	}
	y = sc.drawParts(base, y, piecesTitle, sc.pieces, paint{svg.Green, svg.PaleGreen, 2}, "piece")
	y += base.Lines(noteFont, svg.Point{X: margin, Y: y}, pageWidth-2*margin, sc.missingPieces())
	return base.Picture(pageWidth, y+10, title+": "+sc.summary())
}

func (sc scene) missingPieces() string {
	var notes []string
	if hidden := sc.accepted - len(sc.pieces); hidden > 0 {
		notes = append(notes, "… "+wording.Noun{"more piece", "more pieces"}.Count(hidden)+" not drawn.")
	}
	if sc.moreCandidates {
		notes = append(notes, "There are too many G’s to try them all: "+wording.Thousands(int64(sc.examined))+" were tried. The solution set above is complete.")
	}
	return strings.Join(notes, " ")
}

func (sc scene) summary() string {
	count := wording.Noun{"generator", "generators"}.Count(len(sc.whole.generators))
	switch {
	case sc.whole.generators == nil && sc.system.IsAffine():
		return "there are none."
	case sc.whole.generators == nil:
		return "only the vector of all 𝟘."
	case sc.whole.regions == nil:
		return count + ", and no regular solution."
	}
	return count + "."
}

// drawParts draws small panels from a height downwards, and returns where they end.
func (sc scene) drawParts(p panel, y float64, title string, parts []part, colours paint, class string) float64 {
	if len(parts) == 0 {
		return y
	}
	const titleLines = 4
	across := 3
	p.side, p.band = 190, 9
	if max(len(sc.halfSpaces), len(sc.pieces)) > 3 {
		across, p.side = 4, 144
	}
	pitch := (pageWidth - 2*margin) / float64(across)
	font := svg.Font{Size: 12, Anchor: svg.Middle}
	p.Line(svg.Pen{Stroke: svg.Shade, Width: 1.5}, svg.Point{X: margin, Y: y}, svg.Point{X: pageWidth - margin, Y: y})
	p.Text(svg.Font{Size: 14, Bold: true}, svg.Point{X: margin, Y: y + 20}, title)
	y += 40
	for first := 0; first < len(parts); first += across {
		line := parts[first:min(first+across, len(parts))]
		titles, tallest := make([][]string, len(line)), 0
		for k, part := range line {
			titles[k] = wrapFormula(font, part.title, pitch-14)
			if len(titles[k]) > titleLines {
				titles[k] = append(titles[k][:titleLines-1], "…")
			}
			tallest = max(tallest, len(titles[k]))
		}
		y += 16 * float64(tallest)
		for k, part := range line {
			p.centre = svg.Point{X: margin + (float64(k)+0.5)*pitch + 8, Y: y + p.band + p.side/2 + 2}
			for row, text := range titles[k] {
				p.Text(font, svg.Point{X: p.centre.X, Y: y - 16*float64(len(titles[k])-row) + 6}, text)
			}
			p.Group("panel", func() {
				p.background()
				// The solution set lies in each half-space, and each piece in it.
				reference := func() {
					if len(sc.whole.regions) <= mostRepeated {
						p.fill(sc.whole, paint{svg.Blue, svg.PaleBlue, 1}, "reference")
					}
				}
				if class == "piece" {
					reference()
					p.fill(part.figure, colours, class)
				} else {
					p.fill(part.figure, colours, class)
					reference()
				}
				p.grid(svg.Font{Size: 10, Colour: svg.Muted})
			})
		}
		y += p.side + 2*p.band + 32
	}
	return y
}

// wrapFormula breaks a long inequality at its sign first, and then between terms.
func wrapFormula(font svg.Font, text string, width float64) []string {
	if at := strings.LastIndexAny(text, "≤≥="); at > 0 && font.Width(text) > width {
		return append(wrapFormula(font, strings.TrimSpace(text[:at]), width), font.WrapAfter(", ", text[at:], width)...)
	}
	return font.WrapAfter(", ", text, width)
}

// drawWhole draws the main panel and its legend from a height downwards, and
// returns where they end.
func (sc scene) drawWhole(p panel, top float64) float64 {
	p.side, p.band = 380, 20
	labels, _ := p.ticks(1)
	font, tickWidth := svg.Font{Size: 12, Colour: svg.Muted}, 0.0
	for _, label := range labels {
		tickWidth = max(tickWidth, font.Width(label))
	}
	half := p.side/2 + p.band
	p.centre = svg.Point{X: margin + 28 + math.Ceil(tickWidth) + half, Y: top + half}
	p.Group("panel", func() {
		p.background()
		p.fill(sc.whole, paint{svg.Blue, svg.PaleBlue, 2}, "solution")
		p.grid(font)
		sc.drawGenerators(p)
	})
	p.Text(svg.Font{Anchor: svg.Middle}, p.centre.Shift(0, half+32), sc.axisTitle(p.window, 0))
	p.Text(svg.Font{Anchor: svg.Middle, Vertical: true}, svg.Point{X: margin + 6, Y: p.centre.Y}, sc.axisTitle(p.window, 1))
	return max(top+2*half+54, sc.drawLegend(p, svg.Point{X: p.centre.X + half + 34, Y: top})+16)
}

func (sc scene) unknown(j int) string { return view.Unknowns(sc.system)(j).Short(nameLength) }

func (sc scene) axisTitle(w window, axis int) string {
	title, times := sc.unknown(axis), w.step.Semifield().IsTimes()
	if !sc.system.IsAffine() {
		title += map[bool]string{false: " − ", true: " / "}[times] + sc.unknown(2)
	}
	if _, relative := w.ticks(axis); relative {
		return title + ", in steps of " + view.Scalar(w.step).Short(nameLength) + " from about " + decimal(w.corner[axis], 4)
	}
	if times {
		title += " (logarithmic)"
	}
	return title
}

func (sc scene) drawGenerators(p panel) {
	var layout svg.Layout
	for _, x := range sc.whole.generators {
		layout.Reserve(svg.Box{Centre: p.place(x), Width: 12, Height: 12})
	}
	for _, r := range sc.whole.regions {
		corners := p.outline(r)
		for k, from := range corners {
			layout.ReserveLine(from, corners[(k+1)%len(corners)])
		}
	}
	for k := range 3 {
		if line := p.faceLine(sc.whole, k); line != nil {
			layout.ReserveLine(line[0], line[1])
			layout.ReserveLine(line[1], line[len(line)-1])
		}
	}
	sc.nameBand(p, &layout)
	font := svg.Font{Size: 14, Anchor: svg.Middle, Bold: true}
	for k, x := range sc.whole.generators {
		at := p.place(x)
		p.mark(x, at, "generator")
		if k >= mostListed {
			continue
		}
		var spots []svg.Point
		for _, offset := range []svg.Point{{X: 15, Y: 14}, {X: -15, Y: -14}, {X: 15, Y: -14}, {X: -15, Y: 14}, {X: 22}, {X: -22}, {Y: 22}, {Y: -22}, {X: 20, Y: 24}, {X: -20, Y: -24}, {X: 20, Y: -24}, {X: -20, Y: 24}} {
			if spot := at.Add(offset); p.box().Overlaps(svg.Box{Centre: spot, Width: p.band + 2, Height: p.band + 2}) {
				spots = append(spots, spot)
			}
		}
		spots = append(spots, at.Add(p.centre.Sub(at).Unit().Times(30)))
		p.Text(font, layout.Place(font, sc.names[k], spots...), sc.names[k])
	}
}

// nameBand writes on each side of the band which unknown is 𝟘 there.
func (sc scene) nameBand(p panel, layout *svg.Layout) {
	near, far := p.rim()
	zero := view.Scalar(p.step.Semifield().Zero()).Short(nameLength)
	for k := range 3 {
		text := sc.unknown(k) + " = " + zero
		if k == 2 && p.affine {
			text = "rays"
		}
		// Each side of the band is named where no solution is in the way, if there is such a place.
		font := svg.Font{Size: 11, Colour: svg.Muted, Anchor: svg.Middle, Vertical: k == 0}
		spot := func(t float64) svg.Point { return []svg.Point{p.pixel(near, t), p.pixel(t, near), p.pixel(t, far)}[k] }
		at, clearest := spot(0.5), -1.0
		for _, t := range []float64{0.5, 0.3, 0.7, 0.15, 0.85} {
			clearance := 60.0
			if ends, exists := sc.whole.face(k); exists {
				a, b := p.place(ends[0]), p.place(ends[1])
				clearance = min(clearance, (a.Sub(spot(t)).Length()+b.Sub(spot(t)).Length()-a.Sub(b).Length())/2)
			}
			if clearance > clearest+1 {
				at, clearest = spot(t), clearance
			}
		}
		label := svg.Box{Centre: at, Width: font.Width(text) + 6, Height: 14}
		if font.Vertical {
			label.Width, label.Height = label.Height, label.Width
		}
		layout.Reserve(label)
		p.Rect(svg.Pen{Fill: svg.Shade}, label, 3)
		p.Text(font, at, text)
	}
}

// mostListed is how many generators are named and listed.
const mostListed = 12

func (sc scene) drawLegend(p panel, at svg.Point) (bottom float64) {
	width := pageWidth - margin - at.X
	line := func(font svg.Font, text string) { at.Y += p.Lines(font, at, width, text) + 6 }
	summary := sc.summary()
	if sc.whole.generators == nil {
		summary = "Solutions: " + summary
	}
	line(svg.Font{Bold: true}, strings.TrimSuffix(summary, "."))
	for k, x := range sc.whole.generators[:min(len(sc.names), mostListed)] {
		entries := x[:]
		if p.affine {
			entries = x[:2]
		}
		var texts []string
		for _, entry := range entries {
			texts = append(texts, view.Scalar(entry).Short(10))
		}
		p.mark(x, at.Shift(6, 10), "")
		text := sc.names[k] + " = (" + strings.Join(texts, ", ") + ")" + []string{finite: "", infinite: ", at infinity", ray: ", a ray"}[p.markerOf(x)]
		p.Text(svg.Font{}, at.Shift(22, 10), svg.Font{}.Fit(text, width-22))
		at.Y += 21
	}
	if hidden := len(sc.names) - mostListed; hidden > 0 {
		line(noteFont, "… and "+wording.Thousands(hidden)+" more, drawn without names")
	}
	at.Y += 12
	line(noteFont, "The solutions are blue, edges included. The grey band is infinity, where an unknown is 𝟘.")
	if !p.affine {
		line(noteFont, "Each point stands for a vector and all its multiples.")
	}
	return at.Y
}
