package document

import "strings"

// An Equation is a matrix with its name on its left, as in H = G⁻A = […]. It
// suits a name that is a whole formula, which would not fit above the matrix.
type Equation Matrix

func (Equation) block() {}

func (w htmlWriter) equation(e Equation) {
	m := Matrix(e)
	if w.grid(m).empty() {
		w.matrix(m)
		return
	}
	const part = `<div style="display:inline-block;vertical-align:middle`
	m.Name = nil
	// The padding is as tall as the column labels, to centre the name on the brackets.
	w.element("<div>"+part+`;padding-top:1.8em">`, F("%v$ =$", e.Name), "</div>\n")
	w.put(part, `">`)
	w.matrix(m)
	w.put("</div></div>\n")
}

func (w *plainWriter) equation(e Equation) {
	m, name := Matrix(e), w.plain(e.Name)+" = "
	g := w.grid(m)
	if g.empty() || Width(name) > pageWidth/2 {
		w.matrix(m, w.line)
		return
	}
	g.Name = nil
	w.entries(g, func(line string) {
		if g.Labelling == Numbered {
			line = "[ " + line + " ]"
		}
		w.line(name + line)
		name = strings.Repeat(" ", Width(name))
	})
	if note := g.note(); note != nil {
		w.line(w.plain(note))
	}
}
