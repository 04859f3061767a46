package view

import (
	"maps"
	"slices"

	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/tropical"
)

// pointedRows names the rows, with an arrow at the one to choose in.
func (d desk) pointedRows(i int) document.Text {
	if i == d.Row() && len(d.Choices()) > 0 {
		return document.F("$→$ %v", d.rowNames(i))
	}
	return d.rowNames(i)
}

// board shows B̂ as the choices have left it, and the G and H that they make.
func (d desk) board() document.Document {
	r := d.Refinement()
	B, legend := d.markedB()
	given := document.Beside{labelled("$Â$", r.A, d.rowNames, d.unknowns), B}
	if len(d.way) == 0 {
		return append(document.Document{given}, smallPrint(legend)...)
	}
	b, soFar := d.way.end(), " so far"
	if b.Candidate >= 0 {
		soFar = ""
	}
	given = append(given, labelled("$G$"+soFar, d.G(), d.rowNames.pick(d.record.Rows), d.unknowns))
	H := labelled("$H$"+soFar, d.H(), d.unknowns, d.unknowns)
	squares := document.Beside{styled(H, document.Marked, CycleArcs(b.Cycle))}
	if doomed(b) {
		legend = append(legend, document.F("The arcs of the cycle are marked in $H$."))
	} else if b.Candidate >= 0 {
		squares = append(squares, d.star(b))
	}
	if cols(r.B) <= 4 { // then all of them fit on one line
		return append(document.Document{append(given, squares...)}, smallPrint(legend)...)
	}
	return append(document.Document{given, squares}, smallPrint(legend)...)
}

// markedB returns B̂ with the state of each entry, and a sentence for each kind of mark in it.
func (d desk) markedB() (_ document.Matrix, legend []document.Text) {
	states := map[[2]int]tropical.EntryState{}
	mark := func(i, j int) { states[[2]int{i, j}] = d.Entry(i, j).State }
	for _, b := range d.way {
		mark(b.Row, b.Col)
		for _, cut := range b.Cuts {
			for _, j := range cut.Removed {
				mark(cut.Row, j)
			}
		}
	}
	for _, b := range d.level() {
		mark(b.Row, b.Col)
	}
	B := labelled("$B̂$", d.Refinement().B, d.pointedRows, d.unknowns)
	value := B.At
	B.At = func(i, j int) document.Text {
		switch states[[2]int{i, j}] {
		case tropical.EntryKept:
			return value(i, j).With(document.Marked)
		case tropical.EntryRemoved:
			return value(i, j).With(document.Struck)
		case tropical.EntryExplored:
			return document.F("[%v]", value(i, j)).With(document.Faint)
		default:
			return value(i, j)
		}
	}
	present := slices.Collect(maps.Values(states))
	explain := func(state tropical.EntryState, sentence string) {
		if slices.Contains(present, state) {
			legend = append(legend, document.F(sentence))
		}
	}
	explain(tropical.EntryKept, "Kept entries are marked in $B̂$.")
	explain(tropical.EntryRemoved, "What the criteria removed is struck through.")
	explain(tropical.EntryExplored, "An entry in brackets has been explored.")
	return B, legend
}

func smallPrint(sentences []document.Text) document.Document {
	if len(sentences) == 0 {
		return nil
	}
	text := document.Join(len(sentences), document.F(" "), func(k int) document.Text { return sentences[k] })
	return document.Document{document.Note(text)}
}

// star shows the H* of an accepted G, with a tick under each column that joined S.
func (d desk) star(b *tropical.Branch) document.Matrix {
	star := labelled("$H^*$", d.record.Candidates[b.Candidate].Star, d.unknowns, d.unknowns)
	star.FootLabel = document.F("new")
	star.Foot = func(j int) document.Text {
		if slices.Contains(b.Added, j) {
			return document.F("$✓$")
		}
		return nil
	}
	return star
}

// consequences explains the last step: what the criteria removed, or what S gained.
func (d desk) consequences() document.Document {
	b := d.way.end()
	page := d.demands()
	if b.Candidate >= 0 && !doomed(b) {
		return append(page, d.gain(b))
	}
	if len(b.Cuts) == 0 {
		return page
	}
	first := b.Cuts[0]
	ratios := first.Bounds.Scale(d.Refinement().B.At(first.Row, b.Col).Inv())
	return append(page,
		paragraph("Keeping $b_{pq}$ says that $x_q ≥ r_jx_j$ for every $j$, "+
			"where $r_j = b_{pq}^{−1}(a_{pj} ⊕ b_{pj})$. For %v that is $r = %v$.", branchName(b), Inline(ratios)),
		pruningTable(d.way.branch().prunings(), d.record, d.rowNames))
}

// demands writes Hx ≤ x in ordinary notation, in which a cycle can be seen to be absurd.
func (d desk) demands() document.Document {
	H, f := d.H(), d.S().Semifield()
	var bounded []int
	for _, b := range d.way {
		bounded = append(bounded, b.Col)
	}
	bounded = slices.Compact(slices.Sorted(slices.Values(bounded)))
	names := d.unknowns
	if d.System().IsAffine() {
		names = func(j int) document.Text {
			if j == cols(H)-1 {
				return nil // a constant
			}
			return d.unknowns(j)
		}
	}
	line := func(k int) document.Text {
		q := bounded[k]
		others := rowForm(H, q, names)
		others.coefficient = func(j int) tropical.Scalar {
			if j == q { // x_q ≥ x_q says nothing
				return f.Zero()
			}
			return H.At(q, j)
		}
		return document.F("$%v %v %v$", term(f.One(), names(q)), numericSign(f, tropical.Geq), others.ordinary())
	}
	return document.Document{
		paragraph("These choices demand $Hx ≤ x$, that is:"),
		document.List{Len: len(bounded), Noun: lineNoun, Item: line},
	}
}

// gain tells what an accepted G did to S.
func (d desk) gain(b *tropical.Branch) document.Paragraph {
	n := len(b.Added)
	if n == 0 {
		return paragraph("Every column of $H^*$ is a combination of those found before, so $S$ gains nothing.")
	}
	text := document.F("%v %v of $H^*$ %v $S$.",
		agree(n, "Column", "Columns"), Names(numbers).of(b.Added), agree(n, "joins", "join"))
	if rest := rows(d.S()) - n; rest > 0 {
		text = document.F("%v %v", text, agree(rest, "The other one adds nothing.", "The others add nothing."))
	}
	if n := len(b.Dropped); n > 0 {
		text = document.F("%v Now %v %v redundant, and %v $S$.", text,
			document.Join(n, document.F(" and "), func(k int) document.Text { return originText(b.Dropped[k]) }),
			agree(n, "is", "are"), agree(n, "leaves", "leave"))
	}
	return document.Paragraph(text)
}
