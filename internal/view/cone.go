package view

import (
	"github.com/tropkernel/tropkernel/internal/doc"
	"github.com/tropkernel/tropkernel/tropical"
)

func membership(m tropical.Membership) doc.Document {
	verdict := notice(doc.Good, "**In the cone:** $x = Sv$ for the coefficients $v$ below.")
	if !m.Member {
		verdict = notice(doc.Bad, "**Not in the cone.** %v", shortfall(m, "S"))
	}
	return doc.Document{verdict, projection(m, "S"), conventions(m.S.Semifield())}
}

func entryNames(m tropical.Membership) Names { return RowNames(m.X).or(rowLabels(m.S)) }

func shortfall(m tropical.Membership, cone string) doc.Text {
	return doc.F("The greatest $%vv$ below $x$, its projection, falls short in %v %v.",
		doc.Name(cone), agree(len(m.Uncovered), "row", "rows"), entryNames(m).of(m.Uncovered))
}

func projection(m tropical.Membership, cone string) doc.Beside {
	names, generators := entryNames(m), colNames(m.S)
	matrices := doc.Beside{labelled("$"+cone+"$", m.S, names, generators), vector("$v$", m.Coefficients, generators)}
	if !m.Member {
		matrices = append(matrices, styled(vector("$"+cone+"v$", m.Projection, names), doc.Marked, inRows(m.Uncovered)))
	}
	return append(matrices, styled(vector("$x$", m.X, names), doc.Marked, inRows(m.Uncovered)))
}

func comparison(c tropical.Comparison) doc.Document {
	verdict := "**Neither cone includes the other.**"
	switch {
	case c.Equal:
		return doc.Document{
			notice(doc.Neutral, "**The cones are equal.** Each column of $S$ is a combination of those of $T$, and the other way round."),
			doc.Beside{labelled("$S$", c.S, RowNames(c.S), colNames(c.S)), labelled("$T$", c.T, RowNames(c.T), colNames(c.T))},
			conventions(c.S.Semifield()),
		}
	case c.Subset:
		verdict = "**The cone of $S$ lies inside that of $T$,** and is smaller."
	case c.Superset:
		verdict = "**The cone of $T$ lies inside that of $S$,** and is smaller."
	}
	page := doc.Document{notice(doc.Neutral, verdict)}
	witness := func(m *tropical.Membership, from, outside string) {
		if m != nil {
			page = append(page, paragraph("This column $x$ of %v is not in the cone of %v. %v", doc.Name(from), doc.Name(outside), shortfall(*m, outside)), projection(*m, outside))
		}
	}
	witness(c.OnlyInS, "S", "T")
	witness(c.OnlyInT, "T", "S")
	return append(page, conventions(c.S.Semifield()))
}
