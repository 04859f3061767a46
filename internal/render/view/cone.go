package view

import (
	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/tropical"
)

func membership(m tropical.Membership) document.Document {
	verdict := notice(document.Good, "**In the cone:** $x = Sv$ for the coefficients $v$ below.")
	if !m.Member {
		verdict = notice(document.Bad, "**Not in the cone.** %v", shortfall(m, "S"))
	}
	return document.Document{verdict, projection(m, "S"), conventions(m.S.Semifield())}
}

func entryNames(m tropical.Membership) Names { return RowNames(m.X).or(rowLabels(m.S)) }

func shortfall(m tropical.Membership, cone string) document.Text {
	return document.F("The greatest $%vv$ below $x$, its projection, falls short in %v %v.",
		document.Name(cone), agree(len(m.Uncovered), "row", "rows"), entryNames(m).of(m.Uncovered))
}

func projection(m tropical.Membership, cone string) document.Beside {
	names, generators := entryNames(m), colNames(m.S)
	matrices := document.Beside{labelled("$"+cone+"$", m.S, names, generators), vector("$v$", m.Coefficients, generators)}
	if !m.Member {
		matrices = append(matrices, styled(vector("$"+cone+"v$", m.Projection, names), document.Marked, inRows(m.Uncovered)))
	}
	return append(matrices, styled(vector("$x$", m.X, names), document.Marked, inRows(m.Uncovered)))
}

func comparison(c tropical.Comparison) document.Document {
	verdict := "**Neither cone includes the other.**"
	switch {
	case c.Equal:
		return document.Document{
			notice(document.Neutral, "**The cones are equal.** Each column of $S$ is a combination of those of $T$, and the other way round."),
			document.Beside{labelled("$S$", c.S, RowNames(c.S), colNames(c.S)), labelled("$T$", c.T, RowNames(c.T), colNames(c.T))},
			conventions(c.S.Semifield()),
		}
	case c.Subset:
		verdict = "**The cone of $S$ lies inside that of $T$,** and is smaller."
	case c.Superset:
		verdict = "**The cone of $T$ lies inside that of $S$,** and is smaller."
	}
	page := document.Document{notice(document.Neutral, verdict)}
	witness := func(m *tropical.Membership, from, outside string) {
		if m != nil {
			page = append(page, paragraph("This column $x$ of %v is not in the cone of %v. %v", document.Name(from), document.Name(outside), shortfall(*m, outside)), projection(*m, outside))
		}
	}
	witness(c.OnlyInS, "S", "T")
	witness(c.OnlyInT, "T", "S")
	return append(page, conventions(c.S.Semifield()))
}
