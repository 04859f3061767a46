package document

import (
	"slices"
	"strings"
)

// latexWriter writes for two readers at once: pdflatex with amsmath and
// amssymb, and MathJax, which typesets what is between dollar signs and shows
// the rest as it stands. So no command appears outside a formula.
type latexWriter struct {
	output
	started bool
}

const (
	// rowsPerArray keeps a table from running off the page, since an array cannot break.
	rowsPerArray = 30
	// entriesPerLine keeps the source lines of a wide matrix within TeX's buffer.
	entriesPerLine = 20
	// besideColumns is about how many columns of entries fit across a page.
	besideColumns = 14
	slabColumns   = 9
)

func (w *latexWriter) paragraph() {
	if w.started {
		w.put("\n\n")
	}
	w.started = true
}

func (w *latexWriter) prose(t Text) {
	w.paragraph()
	w.text(t, false)
}

func (w *latexWriter) document(d Document) {
	for _, block := range d {
		switch b := block.(type) {
		case Heading:
			w.prose(Text(b).With(Bold))
		case Paragraph:
			w.prose(Text(b))
		case Note:
			w.prose(Text(b))
		case Value:
			w.prose(Text(b).With(formula))
		case Notice:
			w.prose(b.Text)
		case Bar:
			w.prose(b.Text)
		case List:
			marker := F("$\u2003$")
			if b.Bullets {
				marker = F("$•$ ")
			}
			w.list(b, func(t Text) { w.prose(F("%v%v", marker, t)) })
		case Sequence:
			w.sequence(b, w.document)
		case Beside:
			w.beside(b)
		case Fold:
			w.prose(b.Summary)
			w.document(b.Body)
		case Equation:
			w.beside(Beside{Matrix(b)})
		case Matrix:
			w.beside(w.slabs(b))
		case Table:
			w.table(b)
		}
	}
}

// slabs cuts a wide matrix with a foot into parts that fit across a page. Any
// other stays one array, which can be pasted into a paper or read back.
func (w *latexWriter) slabs(m Matrix) (parts Beside) {
	if m.Foot == nil || m.Cols <= slabColumns || m.Cols > w.cols {
		return Beside{m}
	}
	for first := 0; first < m.Cols; first += slabColumns {
		part := m
		part.Cols = min(slabColumns, m.Cols-first)
		part.Name = F("$%v_{%v…%v}$", m.Name, first+1, first+part.Cols)
		part.At = func(i, j int) Text { return m.At(i, first+j) }
		part.ColLabel = func(j int) Text { return label(m.ColLabel, first+j) }
		part.Foot = func(j int) Text { return m.Foot(first + j) }
		parts = append(parts, part)
	}
	return parts
}

func (w *latexWriter) beside(matrices Beside) {
	var notes Document
	used := 0 // columns in the open display
	for _, m := range matrices {
		g := w.grid(m)
		if note := g.note(); note != nil {
			notes = append(notes, Note(note))
		}
		if g.empty() {
			continue
		}
		needs := g.cols.places() + 2
		if used > 0 && used+needs > besideColumns {
			w.put("$$")
			used = 0
		}
		if used == 0 {
			w.paragraph()
			w.put("$$")
		} else {
			w.put(" \\qquad\n")
		}
		used += needs
		w.matrix(g)
	}
	if used > 0 {
		w.put("$$")
	}
	w.document(notes)
}

// matrix uses array, because amsmath's matrices stop at ten columns.
func (w *latexWriter) matrix(g grid) {
	if g.Comment != "" {
		w.put("% ", Printable(g.Comment), "\n")
	}
	if g.Name != nil {
		w.text(g.Name, true)
		w.put(" = ")
	}
	// Labels come for both rows and columns, so that a reader need not guess which
	// there are. With them it cannot take a clipped entry for a label either.
	labelled := g.Labelling == Essential || w.clips(g)
	row := func(label Text, cell func(j int) Text) {
		if labelled {
			w.text(label, true)
			w.put(" & ")
		}
		for at, j := range g.cols.all() {
			if at%entriesPerLine > 0 {
				w.put(" & ")
			} else if at > 0 {
				w.put(" &\n")
			}
			w.text(cell(j), true)
		}
	}

	columns := strings.Repeat("r", g.cols.places())
	for at := len(columns) - len(columns)%100; at > 0; at -= 100 {
		columns = columns[:at] + "\n" + columns[at:]
	}
	if labelled {
		columns = "l|" + columns
	} else {
		w.put(`\left[`)
	}
	w.put(`\begin{array}{`, columns, "}\n")
	if labelled && g.colLabel(0) != nil {
		row(nil, g.colLabel)
		w.put(" \\\\ \\hline\n")
	}
	for place, i := range g.rows.all() {
		if place > 0 {
			w.put(" \\\\\n")
		}
		row(g.rowLabel(i), func(j int) Text { return g.entry(i, j) })
	}
	if labelled && g.Foot != nil {
		w.put(" \\\\ \\hline\n")
		row(g.FootLabel, g.foot)
	}
	w.put("\n\\end{array}")
	if !labelled {
		w.put(`\right]`)
	}
}

func (w *latexWriter) clips(g grid) bool {
	if w.limits == unlimited {
		return false
	}
	for _, i := range g.rows.all() {
		for _, j := range g.cols.all() {
			if slices.ContainsFunc(g.entry(i, j), func(s span) bool { return len(s.value) > w.characters }) {
				return true
			}
		}
	}
	return false
}

func (w *latexWriter) table(t Table) {
	s := w.sheet(t)
	if t.Caption != nil {
		w.prose(t.Caption.With(Bold))
	}
	if len(t.Columns) == 0 {
		return
	}
	var columns string
	var head []Text
	for _, j := range s.cols.all() {
		head = append(head, s.column(j).Head)
		if s.column(j).Right {
			columns += "r"
		} else {
			columns += "l"
		}
	}
	cells := func(texts []Text) {
		for at, t := range texts {
			if at > 0 {
				w.put(" & ")
			}
			if t.stacked() {
				w.put(`\!\!\!\begin{array}{l}`)
			}
			w.text(t, true)
			if t.stacked() {
				w.put(`\end{array}`)
			}
		}
		w.put(` \\`)
	}
	begin := func() {
		w.paragraph()
		w.put(`$$\begin{array}{`, columns, "}\n")
		cells(head)
		w.put(" \\hline\n")
	}
	end := func() { w.put(`\end{array}$$`) }

	var details Document
	begin()
	inArray := 0
	for place, i := range s.rows.all() {
		if i == gap || inArray == rowsPerArray {
			end()
			if i == gap {
				w.prose(s.rows.notShown(s.Noun))
			}
			begin()
			inArray = 0
		}
		if i == gap {
			continue
		}
		row := s.row(place, i)
		cells(row.Cells)
		w.put("\n")
		inArray++
		if row.Details != nil {
			details = append(details, Fold{F("%v:", row.cell(0)), row.Details()})
		}
	}
	end()
	w.document(details)
	w.document(s.notes())
}
