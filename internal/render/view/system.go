package view

import (
	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/tropical"
)

// Equation returns the system in symbols, such as Ax ⊕ c ≤ Bx.
func Equation(s tropical.System) document.Text {
	left, right := "$Ax$", "$Bx$"
	if rows(s.C) > 0 {
		left = "$Ax ⊕ c$"
	}
	if rows(s.D) > 0 {
		right = "$Bx ⊕ d$"
	}
	return document.F("$%v %v %v$", document.F(left), sign(s.Relation), document.F(right))
}

// SystemRows names the rows of a system.
func SystemRows(s tropical.System) Names { return RowNames(s.B).or(rowLabels(s.A)) }

// statement gives a valid system in symbols and then in ordinary notation.
func statement(s tropical.System) document.Document {
	lead := document.F("%v in %v, with %v and %v", Equation(s), s.A.Semifield(), rowNoun.Count(rows(s.A)), unknownNoun.Count(cols(s.A)))
	if rows(s.A) == 0 {
		return document.Document{paragraph("%v. Every vector is a solution.", lead)}
	}
	names := SystemRows(s)
	return document.Document{paragraph("%v:", lead), document.List{Len: rows(s.A), Noun: rowNoun, Item: func(i int) document.Text {
		return document.F("%v\u2003%v", document.F("(%v)", names(i)).With(document.Faint), Inequality(s, i))
	}}}
}

func system(s tropical.System) document.Document {
	if err := s.Validate(); err != nil {
		return document.Document{
			notice(document.Bad, "**This system is not valid.** %v", err),
			document.Beside{Matrix(document.F("$A$"), s.A), Matrix(document.F("$B$"), s.B)},
		}
	}
	if rows(s.A) == 0 {
		return statement(s)
	}
	var sides document.Beside
	side := func(name string, m tropical.Matrix, constantsName string, constants tropical.Matrix) {
		sides = append(sides, labelled(name, m, SystemRows(s), Unknowns(s)))
		if rows(constants) > 0 {
			sides = append(sides, vector(constantsName, constants, SystemRows(s)))
		}
	}
	side("$A$", s.A, "$c$", s.C)
	side("$B$", s.B, "$d$", s.D)
	return append(statement(s), sides, conventions(s.A.Semifield()))
}

// coneForm says how the system became one of the form Ax ≤ Bx, if it was not.
func coneForm(s tropical.System) (d document.Document) {
	switch s.Relation {
	case tropical.Geq:
		d = append(d, paragraph("The sides change places to give the form $Ax ≤ Bx$."))
	case tropical.Eq:
		d = append(d, paragraph("Each equation is two inequalities, which gives the form $Ax ≤ Bx$ with %v.", rowNoun.Count(2*rows(s.A))))
	}
	if s.IsAffine() {
		d = append(d, paragraph("The constants become a last column, whose unknown stands for $𝟙$."))
	}
	return d
}

func refinement(r tropical.Refinement) document.Document {
	return append(refined(r, RowNames(r.A), indexed("x").or(colLabels(r.A))), conventions(r.A.Semifield()))
}

func refined(r tropical.Refinement, names, unknowns Names) document.Document {
	dropped := 0
	side := func(name string, before, after tropical.Matrix) document.Matrix {
		differs := func(i, j int) bool { return before.At(i, j) != after.At(i, j) }
		for i := range rows(before) {
			for j := range cols(before) {
				if differs(i, j) {
					dropped++
				}
			}
		}
		return styled(labelled(name, before, names, unknowns), document.Struck, differs)
	}
	matrices := document.Beside{side("$Â$", r.OriginalA, r.A), side("$B̂$", r.OriginalB, r.B), labelled("$Â ⊕ B̂$", r.Sum, names, unknowns)}
	outcome := document.F("Here nothing is dropped.")
	if dropped > 0 {
		outcome = document.F("The %v struck through %v $𝟘$, and the solutions stay the same.",
			wording.Noun{"entry", "entries"}.Count(dropped), agree(dropped, "becomes", "become"))
	}
	return document.Document{
		paragraph("$Â$ keeps $a_{ij}$ only where $a_{ij} > b_{ij}$, and $B̂$ keeps $b_{ij}$ only where $b_{ij} ≥ a_{ij}$. %v", outcome),
		matrices,
	}
}
