// Package diagram draws the backtracking tree and the digraph of a matrix.
package diagram

import (
	"slices"

	"github.com/tropkernel/tropkernel/display/internal/svg"
	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/internal/render/view"
	"github.com/tropkernel/tropkernel/tropical"
)

const (
	margin     = 20.0
	nameLength = 16

	mostLines  = 80 // branches of a tree, from top to bottom
	mostLevels = 10
	lineHeight = 28.0
)

var (
	titleFont = svg.Font{Size: 15, Bold: true}
	noteFont  = svg.Font{Size: 12, Colour: svg.Muted}

	candidateNoun = wording.Noun{"G", "G’s"}
)

// A fate is what came of a choice.
type fate uint8

const (
	continued fate = iota
	accepted
	rejected
	pruned
)

// A twig is a choice as it is drawn, or one that a criterion removed.
type twig struct {
	label, remark string
	fate          fate
	fruitful      bool // an accepted G lies ahead
	level         int
	line          float64
	next          []*twig
}

// A treeLayout gives each end of a branch its own line.
type treeLayout struct {
	*tropical.Derivation
	unknowns      view.Names
	lines, levels int
	hidden        tally
}

// A tally counts the ends of branches.
type tally struct{ accepted, rejected, pruned int }

func (t tally) String() string {
	text := candidateNoun.Count(t.accepted+t.rejected) + " (" + wording.Thousands(t.accepted) + " accepted)"
	return text + " and " + wording.Noun{"pruned branch", "pruned branches"}.Count(t.pruned)
}

// count adds the ends of the branches through the given choices, which are all
// that remained for one row.
func (l *treeLayout) count(t *tally, choices []tropical.Choice) {
	if len(choices) > 0 {
		t.pruned += len(l.options(choices[0].Row)) - len(choices)
	}
	for _, c := range choices {
		l.countFrom(t, c)
	}
}

func (l *treeLayout) countFrom(t *tally, c tropical.Choice) {
	switch {
	case len(c.Cycle.Nodes) > 0:
		t.pruned++
	case c.Candidate < 0:
		l.count(t, c.Next)
	case l.Candidates[c.Candidate].Accepted:
		t.accepted++
	default:
		t.rejected++
	}
}

// options lists the columns where a row of B̂ is not 𝟘.
func (l *treeLayout) options(row int) (columns []int) {
	_, n := l.Refinement.B.Dims()
	for j := range n {
		if !l.Refinement.B.At(row, j).IsZero() {
			columns = append(columns, j)
		}
	}
	return columns
}

// grow gives a twig those for the next row, after the choices on the path.
func (l *treeLayout) grow(parent *twig, choices, path []tropical.Choice) {
	row := choices[0].Row
	for _, j := range l.options(row) {
		at := slices.IndexFunc(choices, func(c tropical.Choice) bool { return c.Col == j })
		if l.lines == mostLines {
			if at < 0 {
				l.hidden.pruned++
			} else {
				l.countFrom(&l.hidden, choices[at])
			}
			continue
		}
		t := &twig{label: view.Entry("b", row, j).String(), level: len(path) + 1}
		l.levels = max(l.levels, t.level)
		if at < 0 {
			t.fate, t.remark = pruned, removal(path, row, j)
		} else {
			l.follow(t, append(slices.Clip(path), choices[at]))
		}
		if t.next == nil {
			t.line = float64(l.lines)
			l.lines++
		}
		parent.next, parent.fruitful = append(parent.next, t), parent.fruitful || t.fruitful
	}
	parent.line = (parent.next[0].line + parent.next[len(parent.next)-1].line) / 2
}

func (l *treeLayout) follow(t *twig, path []tropical.Choice) {
	switch c := path[len(path)-1]; {
	case len(c.Cycle.Nodes) > 0:
		t.fate, t.remark = pruned, document.F("closes the cycle %v", view.Offending(c.Cycle, l.unknowns)).Short(nameLength)
	case c.Candidate >= 0:
		candidate, name := l.Candidates[c.Candidate], document.Indexed("G", c.Candidate+1)
		t.fate, t.fruitful, t.remark = accepted, true, document.F("✓ %v accepted", name).String()
		if !candidate.Accepted {
			t.fate, t.fruitful = rejected, false
			t.remark = document.F("✗ %v rejected: %v", name, view.Offending(candidate.Cycle, l.unknowns)).Short(nameLength)
		}
	case len(path) == mostLevels:
		var ahead tally
		l.count(&ahead, c.Next)
		t.fruitful, t.remark = ahead.accepted > 0, "… leads to "+ahead.String()
	default:
		l.grow(t, c.Next, path)
	}
}

// removal names the criterion that first removed an entry on a path.
func removal(path []tropical.Choice, row, col int) string {
	for _, c := range path {
		for _, cut := range c.Cuts {
			if cut.Row == row && slices.Contains(cut.Removed, col) {
				return document.F("pruned by criterion %v, after %v", cut.Criterion, view.Entry("b", c.Row, c.Col)).String()
			}
		}
	}
	return "pruned"
}

// Tree returns the picture of a derivation's backtracking tree, with its root on the left.
func Tree(d *tropical.Derivation) svg.Picture {
	l := &treeLayout{Derivation: d, unknowns: view.Unknowns(d.System)}
	root := &twig{}
	var all tally
	l.count(&all, d.Tree)
	summary := all.String() + "."
	switch {
	case len(d.Tree) > 0:
		l.grow(root, d.Tree, nil)
	case len(d.Blocked) > 0:
		summary = "There is no G: a row has nothing left on its right side."
	default:
		summary = "Every row always holds, so there is nothing to choose."
	}

	p := &treePainter{pill: 40, right: 520}
	p.measure(root)
	top, description := 40.0, "The backtracking tree"
	p.Text(titleFont, svg.Point{X: margin, Y: 26}, description)
	if d.Pruning == tropical.AsPrinted {
		top += p.Lines(svg.Font{Colour: svg.Amber, Bold: true}, svg.Point{X: margin, Y: top}, p.right-margin, view.AsPrinted().String()) + 4
		description += ", as the paper prints it"
	}
	top += p.Lines(svg.Font{}, svg.Point{X: margin, Y: top}, p.right-margin, summary)
	if root.next != nil {
		p.top = top + 50
		for level := range l.levels {
			font := svg.Font{Size: 12, Colour: svg.Muted, Anchor: svg.Middle}
			name := document.F("row %v", view.RowNames(d.Refinement.B)(d.Rows[level])).Short(nameLength)
			p.Text(font, svg.Point{X: p.at(&twig{level: level + 1}).X, Y: top + 22}, font.Fit(name, p.pitch()-4))
		}
		p.paint(root)
		top = p.top + float64(l.lines)*lineHeight - 10
	}
	if l.hidden != (tally{}) {
		top += p.Lines(noteFont, svg.Point{X: margin, Y: top}, p.right-margin, "… "+l.hidden.String()+" not drawn")
	}
	return p.Picture(p.right+margin, top+14, description+". "+summary)
}

type treePainter struct {
	svg.Canvas
	pill       float64 // the width of a node
	top, right float64
}

func (p *treePainter) pitch() float64 { return p.pill + 42 }

func (p *treePainter) at(t *twig) svg.Point {
	if t.level == 0 {
		return svg.Point{X: margin + 5, Y: p.top + t.line*lineHeight}
	}
	return svg.Point{X: margin + 5 - p.pill/2 + float64(t.level)*p.pitch(), Y: p.top + t.line*lineHeight}
}

func (p *treePainter) measure(t *twig) {
	p.pill = max(p.pill, svg.Font{Size: 14}.Width(t.label)+16)
	for _, next := range t.next {
		p.measure(next)
	}
}

func (p *treePainter) paint(t *twig) {
	at := p.at(t)
	for _, next := range t.next {
		pen := svg.Pen{Stroke: svg.Muted, Width: 1.3}
		if next.fruitful {
			pen = svg.Pen{Stroke: svg.Green, Width: 2.4}
		} else if next.fate == pruned {
			pen.Stroke, pen.Dash = svg.Rule, "3 4"
		}
		from, to := at, p.at(next).Shift(-p.pill/2, 0)
		if t.level > 0 {
			from.X += p.pill / 2
		}
		bend := (to.X - from.X) * 0.55
		p.Curve(pen, [4]svg.Point{from, from.Shift(bend, 0), to.Shift(-bend, 0), to})
		p.paint(next)
	}
	if t.level == 0 {
		p.Circle(svg.Pen{Fill: svg.Ink}, at, 5)
		return
	}
	pen := []svg.Pen{
		continued: {Fill: svg.Shade, Stroke: svg.Muted, Class: "choice"},
		accepted:  {Fill: svg.PaleGreen, Stroke: svg.Green, Width: 1.8, Class: "accepted"},
		rejected:  {Fill: svg.PaleRed, Stroke: svg.Red, Class: "rejected"},
		pruned:    {Fill: svg.Paper, Stroke: svg.Muted, Dash: "2 3", Class: "pruned"},
	}[t.fate]
	p.Rect(pen, svg.Box{Centre: at, Width: p.pill, Height: 22}, 11)
	font := svg.Font{Size: 14, Anchor: svg.Middle}
	if t.fate == pruned {
		font.Colour = svg.Muted
		p.Line(svg.Pen{Stroke: svg.Rule}, at.Shift(-p.pill/2+5, 7), at.Shift(p.pill/2-5, -7))
	}
	p.Text(font, at, t.label)

	font = svg.Font{Colour: pen.Stroke, Bold: t.fate == accepted}
	remark := font.Fit(t.remark, 520)
	p.Text(font, at.Shift(p.pill/2+10, 0), remark)
	p.right = max(p.right, at.X+p.pill/2+10+font.Width(remark))
}
