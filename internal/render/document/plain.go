package document

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// plainWriter writes text for a terminal. Numbers are in ASCII, and 𝟘 in a
// matrix is ".", so that they can be pasted into code.
type plainWriter struct {
	output
	indent  string
	started bool // a line has been written
	spaced  bool // a blank line is due before the next
}

// pageWidth is how wide matrices may be together and still stand side by side.
const pageWidth = 100

func (w *plainWriter) line(s string) {
	if w.started {
		w.put("\n")
		if w.spaced {
			w.put("\n")
		}
	}
	w.put(strings.TrimRight(w.indent+s, " "))
	w.started, w.spaced = true, false
}

func (w *plainWriter) indented(d Document) {
	outer := w.indent
	w.indent += "    "
	w.document(d)
	w.indent = outer
}

func (w *plainWriter) document(d Document) {
	for _, block := range d {
		w.spaced = true
		switch b := block.(type) {
		case Heading:
			title := w.plain(Text(b))
			w.line(title)
			w.line(strings.Repeat("-", Width(title)))
		case Paragraph:
			w.line(w.plain(Text(b)))
		case Value:
			w.line(w.plain(Text(b)))
		case Note:
			w.line(w.plain(Text(b)))
		case Notice:
			w.line(w.plain(b.Text))
		case Bar:
			done := b.Percent() / 5
			w.line("[" + strings.Repeat("#", done) + strings.Repeat(".", 20-done) + "] " + w.plain(b.Text))
		case List:
			marker := "  "
			if b.Bullets {
				marker = "- "
			}
			w.list(b, func(t Text) { w.line(marker + w.plain(t)) })
		case Sequence:
			w.sequence(b, w.document)
		case Beside:
			w.beside(b)
		case Fold:
			w.line(w.plain(b.Summary))
			w.indented(b.Body)
		case Equation:
			w.equation(b)
		case Matrix:
			w.matrix(b, w.line)
		case Table:
			w.table(b)
		}
	}
}

func (w *plainWriter) beside(matrices Beside) {
	var band []string // the lines of the matrices that stand together so far
	bandWidth := 0
	flush := func() {
		for _, line := range band {
			w.line(line)
		}
		band, bandWidth, w.spaced = nil, 0, true
	}
	for _, m := range matrices {
		var lines []string
		widest := 0
		w.matrix(m, func(line string) { lines, widest = append(lines, line), max(widest, Width(line)) })
		if len(w.indent)+bandWidth+widest > pageWidth {
			flush()
		}
		for i, line := range lines {
			if i == len(band) {
				band = append(band, "")
			}
			band[i] = padRight(band[i], bandWidth) + line
		}
		bandWidth += widest + 4
	}
	flush()
}

func (w *plainWriter) matrix(m Matrix, line func(string)) {
	g := w.grid(m)
	if !g.empty() {
		w.entries(g, line)
	}
	if note := g.note(); note != nil {
		line(w.plain(note))
	}
}

func (w *plainWriter) entries(g grid, line func(string)) {
	type row struct {
		label       string
		cell        func(j int) Text
		open, close string
	}
	var rows []row
	labelled := g.Labelling != Numbered
	if labelled {
		rows = append(rows, row{label: w.plain(g.Name), cell: g.colLabel, open: "   "})
	} else if g.Name != nil {
		line(w.plain(g.Name) + " =")
	}
	for _, i := range g.rows.all() {
		r := row{cell: func(j int) Text { return g.entry(i, j) }}
		if labelled {
			r.label, r.open, r.close = w.plain(g.rowLabel(i)), " [ ", " ]"
		}
		rows = append(rows, r)
	}
	if labelled && g.Foot != nil {
		rows = append(rows, row{label: w.plain(g.FootLabel), cell: g.foot, open: "   "})
	}

	labelWidth, widths := 0, make([]int, g.cols.places())
	for _, r := range rows {
		labelWidth = max(labelWidth, Width(r.label))
	}
	kept := keptCells{rows: make([][]byte, len(rows))}
	for at, j := range g.cols.all() {
		for k := range rows {
			cell := w.plain(rows[k].cell(j))
			widths[at] = max(widths[at], Width(cell))
			kept.add(k, cell)
		}
	}
	var text []byte
	for k, r := range rows {
		text = append(text[:0], padRight(r.label, labelWidth)+r.open...)
		cells := kept.take(k)
		for at, j := range g.cols.all() {
			cell := cells.next()
			if cell == "" {
				cell = w.plain(r.cell(j))
			}
			for range widths[at] - Width(cell) + 2*min(at, 1) {
				text = append(text, ' ')
			}
			text = append(text, cell...)
		}
		line(string(append(text, r.close...)))
	}
}

func (w *plainWriter) table(t Table) {
	s := w.sheet(t)
	widths := make([]int, s.cols.places())
	var head []string
	for at, j := range s.cols.all() {
		head = append(head, w.plain(s.column(j).Head))
		widths[at] = Width(head[at])
	}
	body := make([][]string, s.rows.places())
	var details []Fold
	for place, i := range s.rows.all() {
		if i == gap {
			continue
		}
		row := s.row(place, i)
		for at, cell := range row.Cells {
			body[place] = append(body[place], w.plain(cell))
			for line := range strings.SplitSeq(body[place][at], "\n") {
				widths[at] = max(widths[at], Width(line))
			}
		}
		if row.Details != nil {
			details = append(details, Fold{F("%v:", row.cell(0)), row.Details()})
		}
	}
	line := func(cells []string) {
		for more := true; more; more = strings.Join(cells, "") != "" {
			line := make([]string, len(cells))
			for at, j := range s.cols.all() {
				line[at], cells[at], _ = strings.Cut(cells[at], "\n")
				if s.column(j).Right {
					line[at] = padLeft(line[at], widths[at])
				}
				line[at] = padRight(line[at], widths[at])
			}
			w.line(strings.Join(line, "  "))
		}
	}

	if t.Caption != nil {
		w.line(w.plain(t.Caption))
	}
	line(head)
	for at := range head {
		head[at] = strings.Repeat("-", widths[at])
	}
	line(head)
	for place, i := range s.rows.all() {
		if i == gap {
			w.line(w.plain(s.rows.notShown(s.Noun)))
		} else {
			line(body[place])
		}
	}
	for _, fold := range details {
		w.document(Document{fold})
	}
	w.document(s.notes())
}

// String returns t as plain text, elided as a notebook would.
func (t Text) String() string { return narrowing[0].plain(t) }

// Short returns t for a label in a picture: with real minus signs, and with no
// number or name of more than the given number of characters.
func (t Text) Short(characters int) string {
	short := make(Text, 0, len(t))
	for s := range (limits{terms: 12, characters: 200}).spans(t) {
		if s.kind == number && s.style&(subscript|superscript) == 0 {
			s.value = typesetNumber.Replace(s.value)
		}
		if runes := []rune(s.value); s.kind != words && len(runes) > characters {
			s.value = string(runes[:characters-1]) + "…"
		}
		short = append(short, s)
	}
	return unlimited.plain(short)
}

func (l *limits) plain(t Text) string {
	switch {
	case !l.isBare(t):
		return l.spell(t)
	case t[0].kind == zero:
		return "."
	}
	return t[0].value
}

// isBare reports whether t is the usual entry of a matrix: one number or 𝟘, with no style and nothing to clip.
func (l *limits) isBare(t Text) bool {
	return len(t) == 1 && (t[0].kind == number || t[0].kind == zero) && t[0].style == formula &&
		len(t[0].value) <= l.characters
}

func (l *limits) spell(t Text) string {
	var text, script strings.Builder
	var current Style
	restyle := func(next Style) {
		if changed := current ^ next; changed&(subscript|superscript) != 0 {
			text.WriteString(scripted(script.String(), current))
			script.Reset()
		}
		mark := func(styles Style, struck, marked string) {
			if styles&Struck != 0 {
				text.WriteString(struck)
			}
			if styles&Marked != 0 {
				text.WriteString(marked)
			}
		}
		mark(current&^next, "~", ")")
		mark(next&^current, "~", "(")
		current = next
	}
	for s := range l.spans(t) {
		restyle(s.style)
		switch {
		case s.style&(subscript|superscript) != 0:
			script.WriteString(s.value)
		case s.kind == zero:
			text.WriteString(".")
		case s.kind == words:
			text.WriteString(strings.ReplaceAll(s.value, "\u2003", "  "))
		default:
			text.WriteString(s.value)
		}
	}
	restyle(0)
	return text.String()
}

var (
	subscripts   = pairs("0123456789,ij", "₀₁₂₃₄₅₆₇₈₉,ᵢⱼ")
	superscripts = pairs("0123456789−-nk*", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻ⁿᵏ*")
)

func pairs(from, to string) map[rune]rune {
	targets, table := []rune(to), map[rune]rune{}
	for i, r := range []rune(from) {
		table[r] = targets[i]
	}
	return table
}

// scripted lowers or raises s, with Unicode's small characters if it has them all.
func scripted(s string, style Style) string {
	small, mark := subscripts, "_"
	if style&superscript != 0 {
		small, mark = superscripts, "^"
	}
	text := make([]byte, 0, 32)
	for _, r := range s {
		switch {
		case mark == "_" && r >= '0' && r <= '9': // the label of each column of S
			r += '₀' - '0'
		case small[r] != 0:
			r = small[r]
		case len(s) > 1:
			return mark + "{" + s + "}"
		default:
			return mark + s
		}
		text = utf8.AppendRune(text, r)
	}
	return string(text)
}

// Width returns how many columns of a terminal s takes.
func Width(s string) (columns int) {
	for _, r := range s {
		switch {
		case r < 0x300, r >= '₀' && r <= '₉':
			columns++
		case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		case width.LookupRune(r).Kind() == width.EastAsianWide, width.LookupRune(r).Kind() == width.EastAsianFullwidth:
			columns += 2
		default:
			columns++
		}
	}
	return columns
}

func padLeft(s string, columns int) string  { return strings.Repeat(" ", max(0, columns-Width(s))) + s }
func padRight(s string, columns int) string { return s + strings.Repeat(" ", max(0, columns-Width(s))) }
