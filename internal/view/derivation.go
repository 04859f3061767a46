package view

import (
	"reflect"
	"slices"

	"github.com/tropkernel/tropkernel/internal/doc"
	"github.com/tropkernel/tropkernel/tropical"
)

// AsPrinted is the warning on everything that comes from the paper's uncorrected method.
func AsPrinted() doc.Text {
	return doc.F("**As the paper prints it, with both mistakes left in.** Criterion 1 and the test of dependence " +
		"are uncorrected, so this result can miss solutions. It is for comparison only.")
}

func derivation(d tropical.Derivation) doc.Document {
	var accepted []int
	for k, c := range d.Candidates {
		if c.Accepted {
			accepted = append(accepted, k)
		}
	}
	var page doc.Document
	if d.Pruning == tropical.AsPrinted {
		page = append(page, doc.Notice{Tone: doc.Warning, Text: AsPrinted()})
	}
	page = append(page, outcome(d, len(accepted)), heading("The system"))
	page = slices.Concat(page, statement(d.System), coneForm(d.System), doc.Document{conventions(d.S.Semifield()), heading("Refinement (Lemma 5)")},
		refined(d.Refinement, Unknowns(d.System)), specialRows(d))
	if len(d.Blocked) > 0 {
		return page
	}
	return slices.Concat(page, pruningSection(d), candidateSection(d, accepted), solutionSection(d))
}

func outcome(d tropical.Derivation, accepted int) doc.Notice {
	tally := doc.F("%v of %v accepted", doc.Thousands(int64(accepted)), candidateNoun.Count(len(d.Candidates)))
	if len(d.Candidates) == 1 && accepted == 1 {
		tally = doc.F("the only $G$ is accepted")
	}
	switch {
	case d.Pruning == tropical.AsPrinted:
		return notice(doc.Neutral, "**As printed:** %v, and $S$ has %v.", tally, columnNoun.Count(cols(d.S)))
	case d.Regular:
		return notice(doc.Good, "**Regular solutions exist:** %v, and $S$ has %v.", tally, columnNoun.Count(cols(d.S)))
	case len(d.Blocked) > 0:
		return notice(doc.Bad, "**No regular solution:** a row has nothing left on its right side. Solve finds any solutions with $𝟘$ entries.")
	}
	return notice(doc.Bad, "**No regular solution:** no $G$ is accepted. Solve finds any solutions with $𝟘$ entries.")
}

// specialRows points out the rows that refinement alone settles.
func specialRows(d tropical.Derivation) (page doc.Document) {
	names := RowNames(d.Refinement.A)
	var idle []int
	for i := range rows(d.Refinement.A) {
		if _, takesPart := slices.BinarySearch(d.Rows, i); !takesPart {
			idle = append(idle, i)
		}
	}
	if n := len(idle); n > 0 {
		page = append(page, paragraph("%v %v of $Â$ %v all $𝟘$, so %v no further part.",
			agree(n, "Row", "Rows"), names.of(idle), agree(n, "is", "are"), agree(n, "it always holds and takes", "they always hold and take")))
	}
	if n := len(d.Blocked); n > 0 {
		page = append(page, paragraph("In %v %v, $B̂$ is all $𝟘$ and $Â$ is not. No regular vector satisfies such a row, and there is no $G$ to try.",
			agree(n, "row", "rows"), names.of(d.Blocked)))
	}
	return page
}

func candidateSection(d tropical.Derivation, accepted []int) doc.Document {
	page := doc.Document{heading("The matrices $G$ (Theorem 6)")}
	if len(d.Candidates) == 0 {
		return append(page, paragraph("Every branch was abandoned before it completed a $G$."))
	}
	page = append(page,
		paragraph("Each $G$ keeps one entry in every row of $B̂$, and gives $H = G^−(Â ⊕ B̂)$ and $F = (Â ⊕ B̂)G^−$. "+
			"It is accepted if $tr H^%v ≤ 𝟙$, and then the columns of $H^*$ are solutions.", cols(d.Refinement.B)),
		candidateTable(d.Candidates, Unknowns(d.System), &d.Refinement))
	if len(d.Candidates) > 20 && len(accepted) > 0 {
		page = append(page, paragraph("Accepted: %v.", indexed("G").of(accepted)))
	}
	return page
}

func solutionSection(d tropical.Derivation) doc.Document {
	if !d.Regular {
		return nil
	}
	S := generators(d.System, d.S)
	S.FootLabel = doc.F("from")
	S.Foot = func(j int) doc.Text { return doc.Indexed("G", d.Origins[j].Candidate+1) }
	S.Labelling = doc.Essential
	title, lead := heading("The solution (Corollary 7)"), paragraph("$S$ has the independent columns of the accepted $H^*$.")
	if d.Pruning == tropical.AsPrinted {
		title, lead = heading("The solution, as printed"), paragraph("$S$ has the columns of the accepted $H^*$ that pass the uncorrected test of Lemma 2.")
	}
	if d.System.IsAffine() {
		S.ColLabel = numbers
	}
	page := doc.Document{title, lead, S}
	if d.System.IsAffine() && cols(d.Points) > 0 {
		page = append(page, paragraph("Its columns that end in $𝟘$ are rays. The others, scaled to end in $𝟙$, are points."))
		page = append(page, affineSet(d.System, d.Points, d.Rays, false)...)
	} else if !d.System.IsAffine() {
		page = append(page, coneSet(d.System, d.S, false)...)
	}
	if d.Pruning == tropical.AsPrinted {
		page = append(page, notice(doc.Warning, "**This is the paper’s claim, and may not be every solution.** Explain without the AsPrinted option gives them all."))
	}
	return page
}

// Entry returns the name of an entry, such as b₂₁ or b₂,₁₁.
func Entry(letter string, i, j int) doc.Text {
	if i < 9 && j < 9 {
		return doc.F("$%v_{%v%v}$", doc.Name(letter), i+1, j+1)
	}
	return doc.F("$%v_{%v,%v}$", doc.Name(letter), i+1, j+1)
}

// Chosen lists the entries of B̂ that a G keeps.
func Chosen(c tropical.Candidate) doc.Text {
	return commas(len(c.Columns), func(k int) doc.Text { return Entry("b", c.Rows[k], c.Columns[k]) })
}

// chosenWithValues adds the values, where the line has room for them.
func chosenWithValues(c tropical.Candidate) doc.Text {
	switch m := len(c.Columns); {
	case m == 0:
		return doc.F("none")
	case m > 4:
		return Chosen(c)
	}
	return doc.Join(len(c.Columns), doc.F(", "), func(k int) doc.Text {
		return doc.F("$%v = %v$", Entry("b", c.Rows[k], c.Columns[k]), Scalar(c.G.At(k, c.Columns[k])))
	})
}

// candidateTable takes the refinement that the G's came from, or nil if it is not known.
func candidateTable(all []tropical.Candidate, unknowns Names, from *tropical.Refinement) doc.Table {
	return doc.Table{
		Columns: []doc.Column{column("$G$"), column("Chosen entries"), numeric("$tr H^n$"), column("Verdict"), column("Cycle of $H$ above $𝟙$")},
		Len:     len(all), Noun: candidateNoun,
		Row: func(k int) doc.Row {
			c, names := all[k], unknowns
			if names == nil {
				names = indexed("x").or(colLabels(c.G))
			}
			row := doc.Row{
				Cells:   []doc.Text{doc.Indexed("G", k+1), chosenWithValues(c), Scalar(c.Trace), doc.F("**✓ accepted**"), nil},
				Tone:    doc.Good,
				Details: func() doc.Document { return candidateMatrices(c, names, from) },
			}
			if !c.Accepted {
				row.Tone, row.Cells[3], row.Cells[4] = doc.Neutral, doc.F("✗ rejected"), Offending(c.Cycle, names)
			}
			return row
		},
	}
}

func candidates(all []tropical.Candidate) doc.Document {
	if len(all) == 0 {
		return emptyList(reflect.TypeOf(all))
	}
	return doc.Document{candidateTable(all, nil, nil)}
}

func candidate(c tropical.Candidate) doc.Document {
	unknowns := indexed("x").or(colLabels(c.G))
	verdict := notice(doc.Good, "**✓ Accepted:** $tr H^%v = %v$, so the columns of $H^*$ are solutions.", rows(c.H), Scalar(c.Trace))
	if !c.Accepted {
		verdict = notice(doc.Bad, "**✗ Rejected:** $tr H^%v = %v$, because of the cycle %v.", rows(c.H), Scalar(c.Trace), Offending(c.Cycle, unknowns))
	}
	return slices.Concat(doc.Document{verdict, paragraph("Chosen entries: %v.", chosenWithValues(c))},
		candidateMatrices(c, unknowns, nil), doc.Document{conventions(c.H.Semifield())})
}

func candidateMatrices(c tropical.Candidate, unknowns Names, from *tropical.Refinement) (page doc.Document) {
	names := Names(numbers).pick(c.Rows).or(rowLabels(c.G))
	matrices := doc.Beside{labelled("$G$", c.G, names, unknowns)}
	if from != nil {
		if whole := from.Sum.Rows(c.Rows...); !whole.Equal(c.Sum) {
			removed := func(k, j int) bool { return whole.At(k, j) != c.Sum.At(k, j) }
			matrices = append(matrices, styled(labelled("$Â ⊕ B̂$", whole, names, unknowns), doc.Struck, removed))
			page = append(page, note("Criterion 1 removed the entries struck through from $Â ⊕ B̂$ on the way to this $G$."))
		}
	}
	matrices = append(matrices, styled(labelled("$H$", c.H, unknowns, unknowns), doc.Marked, CycleArcs(c.Cycle)), labelled("$F$", c.F, names, names))
	if c.Accepted {
		matrices = append(matrices, labelled("$H^*$", c.Star, unknowns, unknowns))
	} else {
		page = append(page, note("The arcs of the cycle are marked in $H$. There is no $H^*$."))
	}
	return append(doc.Document{matrices}, page...)
}

func originText(o tropical.Origin) doc.Text {
	return doc.F("column %v of the $H^*$ of %v", o.Column+1, doc.Indexed("G", o.Candidate+1))
}

func origin(o tropical.Origin) doc.Document { return doc.Document{doc.Paragraph(originText(o))} }

func origins(all []tropical.Origin) doc.Document {
	return doc.Document{doc.Table{
		Columns: []doc.Column{numeric("Column of $S$"), column("Origin")}, Len: len(all), Noun: columnNoun,
		Row: func(j int) doc.Row { return doc.Row{Cells: []doc.Text{numbers(j), originText(all[j])}} },
	}}
}
