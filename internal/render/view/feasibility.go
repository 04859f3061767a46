package view

import (
	"slices"

	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/tropical"
)

func feasibility(r tropical.Feasibility) document.Document {
	s, unknowns := r.System, Unknowns(r.System)
	f := s.A.Semifield()
	if r.Regular {
		return document.Document{notice(document.Good, "**A regular solution** of %v:", Equation(s)), vector("$x$", r.X, unknowns), conventions(f)}
	}
	var listed []int
	for _, o := range r.Obstruction {
		listed = append(listed, o.Unknown)
	}
	slices.Sort(listed)
	verdict := notice(document.Bad, "**No regular solution.** Every solution of %v has %v.", Equation(s), areZero(unknowns, listed, f))
	if s.IsAffine() && slices.Contains(listed, cols(s.A)) {
		verdict = notice(document.Bad, "**No solution.** No vector satisfies %v, not even one with $𝟘$ entries.", Equation(s))
	}
	return slices.Concat(document.Document{verdict}, coneForm(s), document.Document{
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
	return func(i int) document.Text {
		if i < m {
			return document.F("%v ($≤$)", names(i))
		}
		return document.F("%v ($≥$)", names(i-m))
	}
}

func obstacleTable(all []tropical.Obstacle, unknowns, rowNames Names) document.Table {
	return document.Table{
		Columns: []document.Column{column("Unknown"), numeric("Weight $y_j$"), numeric("Row that fails")}, Len: len(all), Noun: unknownNoun,
		Row: func(k int) document.Row {
			return document.Row{Cells: []document.Text{unknowns(all[k].Unknown), Scalar(all[k].Weight), rowNames(all[k].Row)}}
		},
	}
}

func obstacle(o tropical.Obstacle) document.Document { return obstacles([]tropical.Obstacle{o}) }

func obstacles(all []tropical.Obstacle) document.Document {
	return document.Document{obstacleTable(all, indexed("x"), numbers)}
}

func optimum(o tropical.Optimum) document.Document {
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
	var page document.Document
	switch o.Status {
	case tropical.Infeasible:
		page = document.Document{notice(document.Bad, "**Infeasible.** No vector satisfies %v, so %v has no %v value.", Equation(o.System), objective, best)}
	case tropical.Optimal:
		page = document.Document{notice(document.Good, "**Optimal.** Subject to %v, the %v value of %v is %v.", Equation(o.System), best, objective, Scalar(o.Value).With(document.Bold)),
			paragraph("This solution attains it:"), x}
	default:
		page = document.Document{notice(document.Warning, "**Unbounded.** Subject to %v, %v has no %v bound.", Equation(o.System), objective, direction)}
		if o.Maximize {
			page = append(page, paragraph("$x ⊕ t ⊗ r$ is a solution for every $t$, and the form is not $𝟘$ at the ray $r$:"), document.Beside{x, vector("$r$", o.Ray, unknowns)})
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
