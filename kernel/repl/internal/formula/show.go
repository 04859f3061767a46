package formula

import (
	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/internal/render/view"
	"github.com/tropkernel/tropkernel/tropical"
)

// Show describes the lines. After those of each semifield, a note names it.
func Show(lines []Line) document.Document {
	blocks := make([]document.Document, len(lines))
	dots, order := false, false
	for k, line := range lines {
		blocks[k], dots, order = line.shown, dots || line.dots, order || line.order
		if k+1 < len(lines) && lines[k+1].field == line.field {
			continue
		}
		note := document.F("In %v.", line.field)
		if dots {
			legend := document.F(" A dot is $𝟘 = %v$.", view.Scalar(line.field.Zero()))
			note = document.F("%v%v", note, legend.With(document.ScreenOnly))
		}
		if order && line.field.IsMin() {
			note = document.F("%v Its order is the reverse of the numeric one.", note)
		}
		blocks[k], dots, order = append(line.shown[:len(line.shown):len(line.shown)], document.Note(note)), false, false
	}
	return document.Document{document.Sequence{
		Len: len(lines), Noun: wording.Noun{"line", "lines"}, Item: func(k int) document.Document { return blocks[k] },
	}}
}

// show adds a value, after the formula that it is the value of, which may be nil.
func (l *Line) show(formula document.Text, v value) {
	var block document.Block
	switch {
	case v.form == scalar:
		block = document.Value(document.F("$%v = %v$", formula, view.Scalar(v.x)))
	case formula == nil:
		block = l.matrix(nil, v.m)
	default:
		block = document.Equation(l.matrix(formula, v.m))
	}
	l.shown = append(l.shown, block)
}

func (l *Line) matrix(name document.Text, m tropical.Matrix) document.Matrix {
	l.dots = l.dots || !m.IsRegular()
	return view.Matrix(name, m)
}

// compare adds the verdict on a relation between two sides, and says where it fails.
func (e *evaluator) compare(line *Line, sides []*node, r *relation, a, b value) {
	e.at = &node{start: sides[0].start, end: sides[1].end, operands: sides}
	if a.form == identity && b.form == identity {
		a.form, b.form = scalar, scalar
	}
	x, y := e.alike(a, b)
	fails := func(i, j int) bool { return !r.holds(x.At(i, j).Cmp(y.At(i, j))) }
	const mostListed = 5
	var listed [][2]int
	count, all := 0, rows(x)*cols(x)
	for i := range rows(x) {
		for j := range cols(x) {
			if fails(i, j) {
				if count++; count <= mostListed {
					listed = append(listed, [2]int{i, j})
				}
			}
		}
	}
	both := func(i, j int) document.Text {
		return document.F("%v on the left and %v on the right", view.Scalar(x.At(i, j)), view.Scalar(y.At(i, j)))
	}
	claim := typesetChain(sides, []*relation{r})
	verdict := document.Notice{Tone: document.Good, Text: document.F("%v **holds**", claim)}
	if r.once && count == all || !r.once && count > 0 {
		verdict = document.Notice{Tone: document.Bad, Text: document.F("%v **fails**", claim)}
	}
	var places document.Document
	switch {
	case all == 1:
		verdict.Text = document.F("%v, with %v.", verdict.Text, both(0, 0))
	case count == 0 || r.once:
		verdict.Text = document.F("%v.", verdict.Text)
	default:
		verdict.Text = document.F("%v in %v of %v entries:", verdict.Text, wording.Thousands(count),
			wording.Thousands(all))
		var items []document.Text
		for _, at := range listed {
			items = append(items, document.F("$[%v, %v]$ has %v", at[0]+1, at[1]+1, both(at[0], at[1])))
		}
		if count > len(listed) {
			items = append(items, document.F("and %v more", wording.Thousands(count-len(listed))))
		}
		places = document.Document{document.Bullets(items...)}
	}
	line.shown = append(append(line.shown, verdict), places...)
	line.order = line.order || r.sign != "=" && !r.once
	if all <= 1 {
		return
	}
	var beside document.Beside
	for k, m := range []tropical.Matrix{x, y} {
		block := line.matrix(typeset(sides[k]), m)
		plain := block.At
		block.At = func(i, j int) document.Text {
			if !r.once && fails(i, j) {
				return plain(i, j).With(document.Marked)
			}
			return plain(i, j)
		}
		beside = append(beside, block)
	}
	line.shown = append(line.shown, beside)
}
