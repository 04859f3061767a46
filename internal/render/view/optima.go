package view

import (
	"slices"

	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/tropical"
)

// quotients writes an objective in ordinary notation.
type quotients struct {
	tropical.Objective
	names Names // nil text for the constants
}

// side returns row i of C or D, from its entries other than 𝟘.
func (q quotients) side(m tropical.Matrix, i int) form {
	terms := m.Row(i).Terms()
	return form{m.Semifield(), len(terms), func(k int) tropical.Scalar { return terms[k].Value },
		func(k int) document.Text { return q.names(terms[k].Col) }}
}

// over writes above ⊗ below⁻¹. The coefficient of a lone term below moves up, as in x + 2 − y.
func (q quotients) over(above, below form) document.Text {
	if below.len != 1 {
		return q.divide(above.ordinary(), below.ordinary())
	}
	coefficient := above.coefficient
	above.coefficient = func(k int) tropical.Scalar { return coefficient(k).Div(below.coefficient(0)) }
	if below.variable(0) == nil {
		return above.ordinary()
	}
	return q.divide(above.ordinary(), below.variable(0))
}

func (q quotients) divide(above, below document.Text) document.Text {
	if q.C.Semifield().IsTimes() {
		return document.F("$%v/%v$", above, below)
	}
	return document.F("$%v − %v$", above, below)
}

func (q quotients) ordinary() document.Text {
	if q.isLongXAX() {
		return document.F("$x^−Cx$")
	}
	outer, inner := "$max(%v)$", "$min(%v)$"
	if q.Maximize != q.C.Semifield().IsMin() {
		outer, inner = inner, outer
	}
	all := func(format string, m tropical.Matrix) document.Text {
		if rows(m) == 1 {
			return q.side(m, 0).ordinary()
		}
		return document.F(format, commas(rows(m), func(i int) document.Text { return q.side(m, i).ordinary() }))
	}
	switch {
	case rows(q.C) == 1 && rows(q.D) == 1:
		return q.over(q.side(q.C, 0), q.side(q.D, 0))
	case rows(q.C) == 1 || rows(q.D) == 1:
		if d := q.side(q.D, 0); rows(q.D) == 1 && d.len == 1 && !d.coefficient(0).IsOne() {
			return q.divide(all(outer, q.C), document.F("$(%v)$", d.ordinary()))
		}
		return q.divide(all(outer, q.C), all(inner, q.D))
	case rows(q.C) > mostSpelledOut:
		return document.F(outer, q.divide(document.F("$(Cx)_i$"), document.F("$(Dx)_i$")))
	}
	var parts []document.Text
	for i := range rows(q.C) {
		above, below := q.side(q.C, i), q.side(q.D, i)
		if q.Maximize || below.len != 1 || above.len > mostSpelledOut {
			parts = append(parts, q.over(above, below))
			continue
		}
		// One ⊕ within another needs no brackets of its own.
		for k := range above.len {
			parts = append(parts, q.over(form{above.field, 1, func(int) tropical.Scalar { return above.coefficient(k) },
				func(int) document.Text { return above.variable(k) }}, below))
		}
	}
	return document.F(outer, commas(len(parts), func(k int) document.Text { return parts[k] }))
}

// mostSpelledOut is the most quotients that are written in ordinary notation.
const mostSpelledOut = 12

// inSentence names the objective. It avoids C and D, which the user may have called otherwise.
func (q quotients) inSentence() document.Text {
	if q.isLongXAX() || min(rows(q.C), rows(q.D)) > mostSpelledOut {
		return document.F("the objective")
	}
	return q.ordinary()
}

// isLongXAX reports whether the objective is x⁻Cx, with too many terms to write out.
func (q quotients) isLongXAX() bool {
	n := rows(q.D)
	if q.Maximize || n < 2 || n != cols(q.D) || n != rows(q.C) || q.names(n-1) == nil {
		return false
	}
	below := q.D.Terms()
	notOfI := func(t tropical.Term) bool { return t.Row != t.Col || !t.Value.IsOne() }
	return len(below) == n && !slices.ContainsFunc(below, notOfI) && len(q.C.Terms()) > mostSpelledOut
}

// sense says in words which number is sought.
func (q quotients) sense() (verb, best, better string) {
	if q.Maximize != q.C.Semifield().IsMin() {
		return "Maximize", "greatest", "greater"
	}
	return "Minimize", "least", "less"
}

func objective(o tropical.Objective) document.Document {
	C, D, labels := o.C, o.D, colLabels(o.C)
	verb, _, _ := quotients{Objective: o}.sense()
	if labels == nil || !slices.Equal(labels, colLabels(D)) || C.Semifield() != D.Semifield() ||
		rows(C)*rows(D) == 0 || rows(C) != rows(D) && min(rows(C), rows(D)) != 1 {
		// Only a system can tell which column is which.
		goal := "Minimize the greatest"
		if o.Maximize {
			goal = "Maximize the least"
		}
		return document.Document{
			paragraph("%v of the quotients $(Cx)_i ⊗ (Dx)_i^{−1}$, in the order of %v:", goal, C.Semifield()),
			document.Beside{Matrix(document.F("$C$"), C), Matrix(document.F("$D$"), D)},
		}
	}
	q := quotients{o, withConstants(colNames(C), slices.Index(labels, "𝟙"))}
	return document.Document{paragraph("%v %v, in %v.", verb, q.ordinary(), C.Semifield())}
}

func withConstants(names Names, column int) Names {
	return func(j int) document.Text {
		if j == column {
			return nil
		}
		return names(j)
	}
}

func optima(o tropical.Optima) document.Document {
	s, f := o.System, o.System.A.Semifield()
	q := quotients{o.Objective, withConstants(Unknowns(s), cols(s.A))}
	_, best, better := q.sense()
	x, subject := vector("$x$", o.X, Unknowns(s)), document.F("Subject to %v,", Equation(s))
	if rows(s.A) == 0 {
		subject = document.F("With no constraints,")
	}
	switch o.Status {
	case tropical.Infeasible:
		page := feasibility(tropical.Feasibility{System: s, Obstruction: o.Obstruction})
		page[0] = notice(document.Bad, "**Infeasible.** %v has no regular solution, so %v has no %v value.",
			Equation(s), q.inSentence(), best)
		return page
	case tropical.Unbounded:
		return document.Document{
			notice(document.Warning, "**Unbounded.** %v %v has no %v value.", subject, q.inSentence(), best),
			paragraph("This solution is already better than an optimum could be, with entries of this size:"),
			x, conventions(f),
		}
	}
	page := document.Document{notice(document.Good, "**Optimal.** %v the %v value of %v is %v.",
		subject, best, q.inSentence(), Scalar(o.Value).With(document.Bold))}
	switch all := o.Solution; {
	case all == nil:
		page = append(page, paragraph("This solution attains it:"), x)
	case all.System.IsAffine():
		page = append(page, heading("All optima: %v", pointsAndRays(all.Points, all.Rays)))
		page = append(page, affineSet(all.System, all.Points, all.Rays, false)...)
	default:
		page = append(page, heading("All optima: %v", generatorNoun.Count(cols(all.S))), generators(all.System, all.S))
		page = append(page, coneSet(all.System, all.S, false)...)
	}
	own := rows(s.A)
	if s.Relation == tropical.Eq {
		own *= 2
	}
	rowNames := func(i int) document.Text {
		if i < own {
			return coneRows(s)(i)
		}
		return document.F("objective %v", i-own+1)
	}
	lead := document.F("Ask for a value %v than %v, by one more row for each part of the objective.",
		better, Scalar(o.Value))
	return append(page, proofFold("Why nothing is better", lead, s, o.Obstruction, rowNames), conventions(f))
}

// proofFold shows an obstruction for the system that lead describes.
func proofFold(summary string, lead document.Text, s tropical.System, proof []tropical.Obstacle,
	rowNames Names,
) document.Fold {
	names := func(j int) document.Text {
		if j == cols(s.A) {
			return document.F("$𝟙$")
		}
		return Unknowns(s)(j)
	}
	return document.Fold{Summary: document.F(summary), Body: document.Document{
		paragraph("%v Given a regular $x$, take the first of these unknowns "+
			"with the greatest $x_jy_j^{−1}$. Its row fails.", lead),
		obstacleTable(proof, names, rowNames),
	}}
}
