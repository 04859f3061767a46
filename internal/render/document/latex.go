package document

import (
	"fmt"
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
	nextCell = " & "
	// nextOpenCell parts the cells of an array that has no brackets. Pandoc, on the way to
	// Typst, leaves no room between those, so that 9 beside 8 would read as 98.
	nextOpenCell = `\phantom{.} & `
	// rowsPerArray keeps a table from running off the page, since an array cannot break.
	rowsPerArray = 30
	// entriesPerLine keeps the source lines of a wide matrix within TeX's buffer.
	entriesPerLine = 20
	// besideColumns is about how many columns of entries fit across a page.
	besideColumns = 14
	// A matrix of more than widestWhole columns is cut into slabs, each at most pageEms wide.
	widestWhole = 12
	widestCut   = 400
	pageEms     = 29
	// slabColumns is fewer, because a matrix with a foot has long labels.
	slabColumns = 9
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

// slabs cuts a wide matrix with a foot into matrices that have names of their own.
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
		if g.Labelling == Essential { // pandoc would run the rows of two such arrays together
			needs = besideColumns
		}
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

// matrix writes a matrix inside an open display. One that is too wide for a page
// goes on in further displays, with dots where it breaks off. A
// comment above each slab lets a reader put them together again.
func (w *latexWriter) matrix(g grid) {
	if g.Comment != "" {
		w.put("% ", Printable(g.Comment), "\n")
	}
	for first, end := 0, 0; first < g.Cols; first = end {
		slab := g
		if end = w.slabEnd(g, first); end-first < g.Cols {
			slab.Cols = end - first
			slab.At = func(i, j int) Text { return g.At(i, first+j) }
			slab.ColLabel = func(j int) Text { return label(g.ColLabel, first+j) }
			slab = w.grid(slab.Matrix)
			if first > 0 {
				w.put(` \cdots$$`, "\n\n", `$$\cdots `)
				slab.Name = nil
			}
			w.put(fmt.Sprintf("%% columns %d to %d of %d\n", first+1, end, g.Cols))
		}
		w.array(slab)
	}
}

// slabEnd returns the column after the slab that starts at first. A matrix that is
// elided or immense is not cut, since it is no use in a paper.
func (w *latexWriter) slabEnd(g grid, first int) int {
	if g.Cols <= widestWhole || g.Cols > widestCut || g.cols.hidden() > 0 {
		return g.Cols
	}
	const padding = 1 // between columns, in ems
	used := 0.0
	for j := first; j < min(first+widestWhole, g.Cols); j++ {
		widest := 1.8 // −∞, or a short label
		if g.Labelling == Essential {
			widest = max(widest, emWidth(w.plain(g.colLabel(j))))
		}
		for _, i := range g.rows.all() {
			if entry := g.entry(i, j); len(entry) == 1 && entry[0].kind == number {
				widest = max(widest, emWidth(entry[0].value))
			}
		}
		if used += widest + padding; used > pageEms && j > first {
			return j
		}
	}
	return min(first+widestWhole, g.Cols)
}

// array does not use amsmath's matrices, which stop at ten columns.
func (w *latexWriter) array(g grid) {
	if g.Name != nil {
		w.text(g.Name, true)
		w.put(" = ")
	}
	// Labels come for both rows and columns, so that a reader need not guess which
	// there are. With them it cannot take a clipped entry for a label either.
	labelled := g.Labelling == Essential || w.clips(g)
	row := func(next string, label Text, kept keptRow, cell func(j int) Text) {
		if labelled {
			w.text(label, true)
			w.put(next)
		}
		for at, j := range g.cols.all() {
			if at%entriesPerLine > 0 {
				w.put(next)
			} else if at > 0 {
				w.put(strings.TrimSuffix(next, " "), "\n")
			}
			if source := kept.next(); source != "" {
				w.put(source)
			} else {
				w.text(cell(j), true)
			}
		}
	}

	const perLine = 100
	columns := strings.Repeat(strings.Repeat("r", perLine)+"\n", g.cols.places()/perLine) +
		strings.Repeat("r", g.cols.places()%perLine)
	next := nextCell
	if labelled {
		columns, next = "l|"+columns, nextOpenCell
	} else {
		w.put(`\left[`)
	}
	w.put(`\begin{array}{`, columns, "}\n")
	if labelled && g.colLabel(0) != nil {
		row(nextCell, nil, "", g.colLabel)
		w.put(" \\\\ \\hline\n")
	}
	kept := w.bareEntries(g)
	for place, i := range g.rows.all() {
		if place > 0 {
			w.put(" \\\\\n")
		}
		row(next, g.rowLabel(i), kept.take(place), func(j int) Text { return g.entry(i, j) })
	}
	if labelled && g.Foot != nil {
		w.put(" \\\\ \\hline\n")
		row(nextCell, g.FootLabel, "", g.foot)
	}
	w.put("\n\\end{array}")
	if !labelled {
		w.put(`\right]`)
	}
}

// bareEntries reads ahead in a matrix that is too wide for any page.
// It keeps "" for an entry that is more than a number.
func (w *latexWriter) bareEntries(g grid) keptCells {
	kept := keptCells{rows: make([][]byte, g.rows.places())}
	if g.cols.places() <= widestCut {
		return kept
	}
	for _, j := range g.cols.all() {
		for place, i := range g.rows.all() {
			if kept.full() {
				return kept
			}
			source := ""
			if entry := g.entry(i, j); w.isBare(entry) {
				source = latexNumber(entry[0].value)
			}
			kept.add(place, source)
		}
	}
	return kept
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
				w.put(nextOpenCell)
			}
			if m, ok := t.embedded(); ok {
				w.array(w.grid(m))
				continue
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
