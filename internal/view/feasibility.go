package view

import (
	"slices"

	"github.com/tropkernel/tropkernel/internal/doc"
	"github.com/tropkernel/tropkernel/tropical"
)

func feasibility(r tropical.Feasibility) doc.Document {
	s, unknowns := r.System, Unknowns(r.System)
	f := s.A.Semifield()
	if r.Regular {
		return doc.Document{notice(doc.Good, "**A regular solution** of %v:", Equation(s)), vector("$x$", r.X, unknowns), conventions(f)}
	}
	var listed []int
	for _, o := range r.Obstruction {
		listed = append(listed, o.Unknown)
	}
	slices.Sort(listed)
	verdict := notice(doc.Bad, "**No regular solution.** Every solution of %v has %v.", Equation(s), areZero(unknowns, listed, f))
	if s.IsAffine() && slices.Contains(listed, cols(s.A)) {
		verdict = notice(doc.Bad, "**No solution.** No vector satisfies %v, not even one with $𝟘$ entries.", Equation(s))
	}
	return slices.Concat(doc.Document{verdict}, coneForm(s), doc.Document{
		paragraph("The proof: if these unknowns are not all $𝟘$, take the first of them with the greatest $x_jy_j^{−1}$. Its row fails."),
		obstacleTable(r.Obstruction, unknowns, coneRows(s)),
		conventions(f),
	})
}

// coneRows names the rows of the system's cone without building it.
func coneRows(s tropical.System) Names {
	names, m := SystemRows(s), rows(s.A)
	if s.Relation != tropical.Eq {
		return names
	}
	return func(i int) doc.Text {
		if i < m {
			return doc.F("%v ($≤$)", names(i))
		}
		return doc.F("%v ($≥$)", names(i-m))
	}
}

func obstacleTable(all []tropical.Obstacle, unknowns, rowNames Names) doc.Table {
	return doc.Table{
		Columns: []doc.Column{column("Unknown"), numeric("Weight $y_j$"), numeric("Row that fails")}, Len: len(all), Noun: unknownNoun,
		Row: func(k int) doc.Row {
			return doc.Row{Cells: []doc.Text{unknowns(all[k].Unknown), Scalar(all[k].Weight), rowNames(all[k].Row)}}
		},
	}
}

func obstacle(o tropical.Obstacle) doc.Document { return obstacles([]tropical.Obstacle{o}) }

func obstacles(all []tropical.Obstacle) doc.Document {
	return doc.Document{obstacleTable(all, indexed("x"), numbers)}
}

func optimum(o tropical.Optimum) doc.Document {
	f, unknowns := o.Form.Semifield(), Unknowns(o.System)
	objective := rowForm(o.Form, 0, unknowns).ordinary()
	// The form is shown in ordinary notation, so the words follow the numeric order.
	best, direction := "least", "lower"
	if o.Maximize != f.IsMin() {
		best, direction = "greatest", "upper"
	}
	if f.IsTimes() && direction == "lower" {
		direction = "positive lower"
	}
	x := vector("$x$", o.X, unknowns)
	var page doc.Document
	switch o.Status {
	case tropical.Infeasible:
		page = doc.Document{notice(doc.Bad, "**Infeasible.** No vector satisfies %v, so %v has no %v value.", Equation(o.System), objective, best)}
	case tropical.Optimal:
		page = doc.Document{notice(doc.Good, "**Optimal.** Subject to %v, the %v value of %v is %v.", Equation(o.System), best, objective, Scalar(o.Value).With(doc.Bold)),
			paragraph("This solution attains it:"), x}
	default:
		page = doc.Document{notice(doc.Warning, "**Unbounded.** Subject to %v, %v has no %v bound.", Equation(o.System), objective, direction)}
		if o.Maximize {
			page = append(page, paragraph("$x ⊕ t ⊗ r$ is a solution for every $t$, and the form is not $𝟘$ at the ray $r$:"), doc.Beside{x, vector("$r$", o.Ray, unknowns)})
		} else {
			page = append(page, paragraph("It reaches $𝟘 = %v$ at this solution:", Scalar(f.Zero())), x)
		}
	}
	if f.IsMin() {
		return append(page, note("The order of %v is the reverse of the numeric one, so its %v is the %v number.", f,
			map[bool]string{false: "minimum", true: "maximum"}[o.Maximize], best))
	}
	return append(page, conventions(f))
}
