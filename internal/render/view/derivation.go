package view

import (
	"reflect"
	"slices"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/tropical"
)

// AsPrinted is the warning on everything that comes from the paper's uncorrected method.
func AsPrinted() document.Text {
	return document.F("**As the paper prints it, with both mistakes left in.** Criterion 1 and the test of dependence " +
		"are uncorrected, so this result can miss solutions. It is for comparison only.")
}

func acceptedIn(d tropical.Derivation) (accepted []int) {
	for k, c := range d.Candidates {
		if c.Accepted {
			accepted = append(accepted, k)
		}
	}
	return accepted
}

func derivation(d tropical.Derivation) document.Document {
	var page document.Document
	if d.Pruning == tropical.AsPrinted {
		page = append(page, document.Notice{Tone: document.Warning, Text: AsPrinted()})
	}
	page = append(page, outcome(d), heading("The system"))
	page = slices.Concat(page, statement(d.System), coneForm(d.System), document.Document{conventions(d.S.Semifield()), heading("Refinement (Lemma 5)")},
		refined(d.Refinement, RowNames(d.Refinement.A), Unknowns(d.System)), specialRows(d))
	if len(d.Blocked) > 0 {
		return page
	}
	var prunings []pruning
	walk(d.Tree, nil, func(b *branch) { prunings = append(prunings, b.prunings()...) })
	return slices.Concat(page, pruningSection(d, prunings, RowNames(d.Refinement.A)), candidateSection(d), solutionSection(d))
}

func outcome(d tropical.Derivation) document.Notice {
	accepted := len(acceptedIn(d))
	tally := document.F("%v of %v accepted", wording.Thousands(accepted), candidateNoun.Count(len(d.Candidates)))
	if len(d.Candidates) == 1 && accepted == 1 {
		tally = document.F("the only $G$ is accepted")
	}
	switch {
	case d.Pruning == tropical.AsPrinted:
		return notice(document.Neutral, "**As printed:** %v, and $S$ has %v.", tally, columnNoun.Count(cols(d.S)))
	case d.Regular:
		return notice(document.Good, "**Regular solutions exist:** %v, and $S$ has %v.", tally, columnNoun.Count(cols(d.S)))
	case len(d.Blocked) > 0:
		return notice(document.Bad, "**No regular solution:** a row has nothing left on its right side. Solve finds any solutions with $𝟘$ entries.")
	}
	return notice(document.Bad, "**No regular solution:** no $G$ is accepted. Solve finds any solutions with $𝟘$ entries.")
}

// specialRows points out the rows that refinement alone settles.
func specialRows(d tropical.Derivation) (page document.Document) {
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

func candidateSection(d tropical.Derivation) document.Document {
	page := document.Document{heading("The matrices $G$ (Theorem 6)")}
	if len(d.Candidates) == 0 {
		return append(page, paragraph("Every branch was abandoned before it completed a $G$."))
	}
	page = append(page,
		paragraph("Each $G$ keeps one entry in every row of $B̂$, and gives $H = G^−(Â ⊕ B̂)$ and $F = (Â ⊕ B̂)G^−$. "+
			"It is accepted if $tr H^%v ≤ 𝟙$, and then the columns of $H^*$ are solutions.", cols(d.Refinement.B)),
		candidateTable(d.Candidates, Unknowns(d.System), &d.Refinement))
	if accepted := acceptedIn(d); len(d.Candidates) > 20 && len(accepted) > 0 {
		page = append(page, paragraph("Accepted: %v.", indexed("G").of(accepted)))
	}
	return page
}

// tracedGenerators shows S, with the G that each column came from.
func tracedGenerators(d tropical.Derivation) document.Matrix {
	S := generators(d.System, d.S)
	S.FootLabel = document.F("from")
	S.Foot = func(j int) document.Text { return document.Indexed("G", d.Origins[j].Candidate+1) }
	S.Labelling = document.Essential
	if d.System.IsAffine() {
		S.ColLabel = numbers
	}
	return S
}

func solutionSection(d tropical.Derivation) document.Document {
	if !d.Regular {
		return nil
	}
	title, lead := heading("The solution (Corollary 7)"), paragraph("$S$ has the independent columns of the accepted $H^*$.")
	if d.Pruning == tropical.AsPrinted {
		title, lead = heading("The solution, as printed"), paragraph("$S$ has the columns of the accepted $H^*$ that pass the uncorrected test of Lemma 2.")
	}
	page := document.Document{title, lead, tracedGenerators(d)}
	if d.System.IsAffine() && cols(d.Points) > 0 {
		page = append(page, paragraph("Its columns that end in $𝟘$ are rays. The others, scaled to end in $𝟙$, are points."))
		page = append(page, affineSet(d.System, d.Points, d.Rays, false)...)
	} else if !d.System.IsAffine() {
		page = append(page, coneSet(d.System, d.S, false)...)
	}
	if d.Pruning == tropical.AsPrinted {
		page = append(page, notice(document.Warning, "**This is the paper’s claim, and may not be every solution.** Explain without the AsPrinted option gives them all."))
	}
	return page
}

// Entry returns the name of an entry, such as b₂₁ or b₂,₁₁.
func Entry(letter string, i, j int) document.Text {
	if i < 9 && j < 9 {
		return document.F("$%v_{%v%v}$", document.Name(letter), i+1, j+1)
	}
	return document.F("$%v_{%v,%v}$", document.Name(letter), i+1, j+1)
}

// Chosen lists the entries of B̂ that a G keeps.
func Chosen(c tropical.Candidate) document.Text {
	return commas(len(c.Columns), func(k int) document.Text { return Entry("b", c.Rows[k], c.Columns[k]) })
}

// chosenWithValues adds the values, where the line has room for them.
func chosenWithValues(c tropical.Candidate) document.Text {
	switch m := len(c.Columns); {
	case m == 0:
		return document.F("none")
	case m > 4:
		return Chosen(c)
	}
	return document.Join(len(c.Columns), document.F(", "), func(k int) document.Text {
		return document.F("$%v = %v$", Entry("b", c.Rows[k], c.Columns[k]), Scalar(c.G.At(k, c.Columns[k])))
	})
}

// candidateTable takes the refinement that the G's came from, or nil if it is not known.
func candidateTable(all []tropical.Candidate, unknowns Names, from *tropical.Refinement) document.Table {
	return document.Table{
		Columns: []document.Column{column("$G$"), column("Chosen entries"), numeric("$tr H^n$"), column("Verdict"), column("Cycle of $H$ above $𝟙$")},
		Len:     len(all), Noun: candidateNoun,
		Row: func(k int) document.Row {
			c, names := all[k], unknowns
			if names == nil {
				names = indexed("x").or(colLabels(c.G))
			}
			row := document.Row{
				Cells:   []document.Text{document.Indexed("G", k+1), chosenWithValues(c), Scalar(c.Trace), document.F("**✓ accepted**"), nil},
				Tone:    document.Good,
				Details: func() document.Document { return candidateMatrices(c, names, from) },
			}
			if !c.Accepted {
				row.Tone, row.Cells[3], row.Cells[4] = document.Neutral, document.F("✗ rejected"), Offending(c.Cycle, names)
			}
			return row
		},
	}
}

func candidates(all []tropical.Candidate) document.Document {
	if len(all) == 0 {
		return emptyList(reflect.TypeOf(all))
	}
	return document.Document{candidateTable(all, nil, nil)}
}

func candidate(c tropical.Candidate) document.Document {
	unknowns := indexed("x").or(colLabels(c.G))
	verdict := notice(document.Good, "**✓ Accepted:** $tr H^%v = %v$, so the columns of $H^*$ are solutions.", rows(c.H), Scalar(c.Trace))
	if !c.Accepted {
		verdict = notice(document.Bad, "**✗ Rejected:** $tr H^%v = %v$, because of the cycle %v.", rows(c.H), Scalar(c.Trace), Offending(c.Cycle, unknowns))
	}
	return slices.Concat(document.Document{verdict, paragraph("Chosen entries: %v.", chosenWithValues(c))},
		candidateMatrices(c, unknowns, nil), document.Document{conventions(c.H.Semifield())})
}

func candidateMatrices(c tropical.Candidate, unknowns Names, from *tropical.Refinement) (page document.Document) {
	names := Names(numbers).pick(c.Rows).or(rowLabels(c.G))
	matrices := document.Beside{labelled("$G$", c.G, names, unknowns)}
	if from != nil {
		if whole := from.Sum.Rows(c.Rows...); !whole.Equal(c.Sum) {
			removed := func(k, j int) bool { return whole.At(k, j) != c.Sum.At(k, j) }
			matrices = append(matrices, styled(labelled("$Â ⊕ B̂$", whole, names, unknowns), document.Struck, removed))
			page = append(page, note("Criterion 1 removed the entries struck through from $Â ⊕ B̂$ on the way to this $G$."))
		}
	}
	matrices = append(matrices, styled(labelled("$H$", c.H, unknowns, unknowns), document.Marked, CycleArcs(c.Cycle)), labelled("$F$", c.F, names, names))
	if c.Accepted {
		matrices = append(matrices, labelled("$H^*$", c.Star, unknowns, unknowns))
	} else {
		page = append(page, note("The arcs of the cycle are marked in $H$. There is no $H^*$."))
	}
	return append(document.Document{matrices}, page...)
}

func originText(o tropical.Origin) document.Text {
	return document.F("column %v of the $H^*$ of %v", o.Column+1, document.Indexed("G", o.Candidate+1))
}

func origin(o tropical.Origin) document.Document {
	return document.Document{document.Paragraph(originText(o))}
}

func origins(all []tropical.Origin) document.Document {
	return document.Document{document.Table{
		Columns: []document.Column{numeric("Column of $S$"), column("Origin")}, Len: len(all), Noun: columnNoun,
		Row: func(j int) document.Row { return document.Row{Cells: []document.Text{numbers(j), originText(all[j])}} },
	}}
}
