package document

import (
	"fmt"
	"strconv"
	"strings"
)

// htmlWriter keeps to what JupyterLab leaves in an untrusted notebook: inline
// styles, with no text colour and no opaque background, so that any theme shows
// through. With every style removed the tags and attributes still say it all.
type htmlWriter struct{ output }

const (
	hairline = "1px solid #8884"
	clearRow = `<tr align="right" style="background:none">`
	// Quarto would parse a table and lay it out afresh, as wide as the page and without our brackets.
	tableOpener = `<table data-quarto-disable-processing="true" cellpadding="5" style="width:auto;`
	smallPrint  = `<p style="margin:0.3em 0;max-width:62em;opacity:0.75">`
)

var toneColours = [...]string{Neutral: "#888888", Good: "#22a05a", Bad: "#e5484d", Warning: "#f0a000"}

func (w htmlWriter) root(d Document) {
	// The classes keep MathJax 2 and 3 away from users' dollar signs.
	w.put(`<div class="tropkernel tex2jax_ignore mathjax_ignore" style="overflow-x:auto">`, "\n")
	w.document(d)
	w.put("</div>")
}

func (w htmlWriter) document(d Document) {
	for _, block := range d {
		switch b := block.(type) {
		case Heading:
			// Not <h4>, which JupyterLab would list in the notebook's table of contents.
			w.element(`<p style="margin:1.3em 0 0.4em;font-size:1.15em"><b>`, Text(b), "</b></p>\n")
		case Paragraph:
			w.element(`<p style="margin:0.5em 0;max-width:62em">`, Text(b), "</p>\n")
		case Value:
			w.element(`<p style="margin:0.2em 0">`, Text(b), "</p>\n")
		case Note:
			w.element(smallPrint, Text(b), "</p>\n")
		case Notice:
			colour := toneColours[b.Tone]
			w.element(`<p style="margin:0.5em 0;padding:0.5em 0.8em;max-width:60em;border-left:4px solid `+colour+`;background-color:`+colour+`22">`, b.Text, "</p>\n")
		case Bar:
			w.put(`<div style="max-width:30em;margin:0.4em 0;background-color:#8883"><div style="height:0.6em;background-color:#3b82f6;width:`,
				strconv.Itoa(b.Percent()), `%"></div></div>`)
			w.document(Document{Value(b.Text)})
		case List:
			w.listBlock(b)
		case Sequence:
			w.sequence(b, w.document)
		case Beside:
			w.put("<div>\n")
			for _, m := range b {
				w.put(`<div style="display:inline-block;vertical-align:top;margin-right:2em">`)
				w.matrix(m)
				w.put("</div>\n")
			}
			w.put("</div>\n")
		case Fold:
			w.element(`<details style="margin:0.5em 0"><summary style="cursor:pointer">`, b.Summary, "</summary>\n")
			w.document(b.Body)
			w.put("</details>\n")
		case Equation:
			w.equation(b)
		case Matrix:
			w.matrix(b)
		case Table:
			w.table(b)
		}
	}
}

func (w htmlWriter) listBlock(l List) {
	if l.Bullets {
		w.put(`<ul style="margin:0.4em 0;max-width:60em">`, "\n")
		w.list(l, func(t Text) { w.element(`<li style="margin:0.25em 0">`, t, "</li>\n") })
		w.put("</ul>\n")
		return
	}
	w.put(`<div style="margin:0.5em 0;padding-left:3.5em;text-indent:-2em;line-height:1.7">`, "\n")
	w.list(l, func(t Text) { w.element("<div>", t, "</div>\n") })
	w.put("</div>\n")
}

func (w htmlWriter) matrix(m Matrix) {
	g := w.grid(m)
	if g.empty() {
		w.document(Document{Paragraph(g.note())})
		return
	}
	w.put(tableOpener + `margin:0.4em 0;border-collapse:collapse;table-layout:auto;font-size:1em;text-align:right;white-space:nowrap">`)
	if m.Name != nil {
		// The padding is about as wide as the row labels, to centre the name over the entries.
		widest := Width(w.plain(m.FootLabel))
		for _, i := range g.rows.all() {
			widest = max(widest, Width(w.plain(g.rowLabel(i))))
		}
		w.element(fmt.Sprintf(`<caption style="caption-side:top;text-align:center;font-size:1.1em;white-space:nowrap;padding:0 0 0 %dpx"><b>`, 14+6*widest),
			m.Name, "</b></caption>")
	} else if m.Caption != nil {
		w.element(`<caption style="caption-side:top;text-align:left;white-space:nowrap;opacity:0.75">`, m.Caption, "</caption>")
	}
	w.put("\n", `<thead style="border:none">`)
	w.labelRow(g, nil, g.colLabel)
	w.put("</thead><tbody>\n")
	// A cell as tall as the matrix, with three borders, is a square bracket.
	bracket := func(side string) string {
		return `<td rowspan="` + strconv.Itoa(g.rows.places()) + `" style="padding:0 2px;border-top:1px solid;border-bottom:1px solid;border-` + side + `:1px solid"></td>`
	}
	for place, i := range g.rows.all() {
		w.put(clearRow)
		w.label(`scope="row"`, g.rowLabel(i))
		if place == 0 {
			w.put(bracket("left"))
		}
		for _, j := range g.cols.all() {
			w.entry(g.entry(i, j))
		}
		if place == 0 {
			w.put(bracket("right"))
		}
		w.put("</tr>\n")
	}
	w.put("</tbody>")
	if m.Foot != nil {
		w.put("<tfoot>")
		w.labelRow(g, m.FootLabel, g.foot)
		w.put("</tfoot>")
	}
	w.put("</table>\n")
	for _, note := range []Text{g.note(), m.Legend} {
		if note != nil {
			w.document(Document{Note(note)})
		}
	}
}

// entry is brief, as entries are most of what a derivation's HTML holds.
func (w htmlWriter) entry(t Text) {
	const cell = `<td style="padding:.2em .55em`
	if len(t) == 1 && t[0].kind == zero && t[0].style == formula {
		w.put(cell, `;opacity:.6">·</td>`)
	} else {
		w.element(cell+`">`, t, "</td>")
	}
}

func (w htmlWriter) labelRow(g grid, first Text, labels func(int) Text) {
	const besideBracket = `<td style="padding:0"></td>`
	// The height keeps a vector, whose labels are blank, level with the matrix beside it.
	w.put(`<tr align="right" style="background:none;height:1.8em">`)
	w.label(`scope="row"`, first)
	w.put(besideBracket)
	for _, j := range g.cols.all() {
		w.label(`scope="col"`, labels(j))
	}
	w.put(besideBracket, "</tr>")
}

func (w htmlWriter) label(scope string, t Text) {
	w.element(`<th `+scope+` style="padding:.2em .65em;font-size:85%;font-weight:400;opacity:.7">`, t, "</th>")
}

func (w htmlWriter) table(t Table) {
	s := w.sheet(t)
	w.put(tableOpener + `margin:0.5em 0;border-collapse:collapse;table-layout:auto;font-size:1em`)
	if t.Len > 0 && t.Row(0).Details != nil {
		w.put(";min-width:52em;position:relative") // room for the details, and an anchor for rowCover
	}
	w.put(`">`)
	if t.Caption != nil {
		w.element(`<caption style="caption-side:top;text-align:left;padding:0.3em 0"><b>`, t.Caption, "</b></caption>")
	}
	// cell opens a cell. JupyterLab's style sheet overrides the attribute, and GitHub removes the style.
	cell := func(tag string, column Column) string {
		side := "left"
		if column.Right {
			side = "right"
		}
		return "<" + tag + ` align="` + side + `" valign="top" style="text-align:` + side + `;vertical-align:baseline;padding:0.35em 0.8em;white-space:nowrap">`
	}
	w.put("\n", `<thead style="border-bottom:1px solid"><tr>`)
	var openers []string
	for _, j := range s.cols.all() {
		w.element(cell(`th scope="col"`, s.column(j)), s.column(j).Head, "</th>")
		openers = append(openers, cell("td", s.column(j)))
	}
	w.put("</tr></thead><tbody>\n")
	for place, i := range s.rows.all() {
		if i == gap {
			w.element(clearRow+cell(`td colspan="`+strconv.Itoa(len(openers))+`"`, Column{}), s.rows.notShown(s.Noun), "</td></tr>\n")
			continue
		}
		w.tableRow(s.row(place, i), openers)
	}
	w.put("</tbody></table>\n")
	w.document(s.notes())
}

// rowCover makes the whole of a row unfold on a click. A summary cannot hold the
// row's other cells, so it holds a clear box that lies over them. The box takes
// its sides from the table and, having no top, its place from the summary's line.
const rowCover = `<span style="position:absolute;left:0;right:0;height:2.1em;margin-top:-0.35em"></span>`

func (w htmlWriter) tableRow(row Row, openers []string) {
	background := "transparent"
	if row.Tone != Neutral {
		background = toneColours[row.Tone] + "22"
	}
	w.put(`<tr style="border-bottom:`, hairline, ";background-color:", background, `">`)
	for at, text := range row.Cells {
		if at > 0 || row.Details == nil {
			w.element(openers[at], text, "</td>")
			continue
		}
		w.element(openers[at]+`<details><summary style="cursor:pointer">`+rowCover, text, "</summary>\n")
		// A box of no width lets the details spread under the other cells without moving them.
		w.put(`<div style="width:0"><div style="width:51em;padding:0.4em 0;white-space:normal">`, "\n")
		w.document(row.Details())
		w.put("</div></div></details></td>")
	}
	w.put("</tr>\n")
}

var htmlStyles = []struct {
	style       Style
	open, close string
}{
	{Unbroken, `<span style="white-space:nowrap">`, "</span>"},
	{Marked, `<b style="padding:0 0.3em;margin:0 -0.3em;border-radius:3px;background-color:#3b82f640">`, "</b>"},
	{Struck, `<s style="padding:0 0.3em;margin:0 -0.3em;border-radius:3px;background-color:#e5484d26">`, "</s>"},
	{Faint, `<span style="opacity:0.7">`, "</span>"},
	{Bold, "<b>", "</b>"},
	{subscript, `<sub style="line-height:0">`, "</sub>"},
	{superscript, `<sup style="line-height:0">`, "</sup>"},
}

// element writes t between two pieces of markup.
func (w htmlWriter) element(before string, t Text, after string) {
	w.put(before)
	if m, ok := t.embedded(); ok {
		w.matrix(m)
		t = nil
	}
	var open []int // indices of htmlStyles, outermost first
	restyle := func(style Style) {
		var wanted []int
		for k, s := range htmlStyles {
			if style&s.style != 0 {
				wanted = append(wanted, k)
			}
		}
		kept := 0
		for kept < min(len(open), len(wanted)) && open[kept] == wanted[kept] {
			kept++
		}
		for k := len(open) - 1; k >= kept; k-- {
			w.put(htmlStyles[open[k]].close)
		}
		for _, k := range wanted[kept:] {
			w.put(htmlStyles[k].open)
		}
		open = wanted
	}
	for s := range w.spans(t) {
		if s.kind == symbol && s.value == "*" {
			s.style &^= superscript // the glyph is raised already
		}
		restyle(s.style)
		switch s.kind {
		case lineBreak:
			w.put("<br/>")
		case variable:
			w.put("<i>", s.value, "</i>")
		case number:
			w.put(htmlNumber(s.value))
		case zero:
			w.put("·")
		default:
			w.put(htmlEscaper.Replace(s.value))
		}
	}
	restyle(0)
	w.put(after)
}

// MathJax looks for its delimiters within a run of text, so one that stands
// alone in an element starts no formula even where classes have been removed.
var htmlEscaper = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&#34;", "$", "<span>$</span>", `\`, `<span>\</span>`)

var typesetNumber = strings.NewReplacer("-", "−", "inf", "∞")

func htmlNumber(s string) string {
	s = htmlEscaper.Replace(typesetNumber.Replace(s))
	// Not a raised 1/2, which would read as a mixed number.
	switch base, index, ok := cutRoot(s); {
	case !ok:
		return s
	case index == "2":
		return "√" + base
	default:
		return `<sup style="line-height:0">` + index + "</sup>√" + base
	}
}

// cutRoot splits "(2/3)^(1/5)" into "(2/3)" and "5".
func cutRoot(s string) (base, index string, ok bool) {
	base, index, ok = strings.Cut(s, "^(1/")
	return base, strings.TrimSuffix(index, ")"), ok
}
