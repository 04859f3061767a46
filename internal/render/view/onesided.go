package view

import (
	"slices"

	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/tropical"
)

func oneSided(r tropical.OneSided) document.Document {
	f, unknowns, names := r.A.Semifield(), indexed("x").or(colLabels(r.A)), RowNames(r.B).or(rowLabels(r.A))
	greatest := vector("$x$", r.X, unknowns)
	value := greatest.At
	greatest.At = func(i, j int) document.Text {
		if slices.Contains(r.Free, i) {
			return document.F("any")
		}
		return value(i, j)
	}
	tight := func(i, j int) bool { return slices.Contains(r.Covers[j], i) }
	matrices := document.Beside{
		styled(labelled("$A$", r.A, names, unknowns), document.Marked, tight), greatest,
		vector("$Ax$", r.A.Mul(r.X), names), vector("$b$", r.B, names),
	}
	legend := note("An entry of $A$ is marked where $a_{ij}x_j = b_i$.")

	var verdict document.Notice
	switch {
	case !r.Solvable:
		n := len(r.Uncovered)
		verdict = notice(document.Bad, "**No solution of $Ax = b$.** Even the greatest $x$ with $Ax ≤ b$ falls short in %v %v.", agree(n, "row", "rows"), names.of(r.Uncovered))
	case r.Unique:
		verdict = notice(document.Good, "**One solution.** Only this $x$ satisfies $Ax %v b$.", sign(r.Relation))
	case r.Relation == tropical.Eq:
		verdict = notice(document.Good, "**Many solutions of $Ax = b$.** This $x$ is the greatest. A vector below it is one too if the unknowns "+
			"that keep their values have a marked entry in every row where $b$ is not $𝟘$.")
	default:
		bounds := document.List{Len: rows(r.X), Noun: unknownNoun, Item: func(j int) document.Text {
			if slices.Contains(r.Free, j) {
				return document.F("%v is free", unknowns(j))
			}
			return document.F("$%v %v %v$", unknowns(j), numericSign(f, tropical.Leq), Scalar(r.X.At(j, 0)))
		}}
		return document.Document{notice(document.Good, "**The solutions of $Ax ≤ b$** are the vectors up to the greatest, $x$."),
			matrices, legend, paragraph("In ordinary notation:"), bounds, conventions(f)}
	}
	return document.Document{verdict, matrices, legend, conventions(f)}
}

func fixedPoint(r tropical.FixedPoint) document.Document {
	f, nodes := r.A.Semifield(), NodeNames(r.A)
	if !r.Solvable {
		return document.Document{
			notice(document.Bad, "**No solution of $x = Ax ⊕ b$.** A cycle above $𝟙$ leads to an entry of $b$ other than $𝟘$: %v.", Offending(r.Cycle, nodes)),
			document.Beside{styled(labelled("$A$", r.A, nodes, nodes), document.Marked, CycleArcs(r.Cycle)), vector("$b$", r.B, nodes)},
			conventions(f),
		}
	}
	unknowns := indexed("x").or(rowLabels(r.X))
	if cols(r.Rays) == 0 {
		return document.Document{notice(document.Good, "**One solution.** Only this $x$ satisfies $x = Ax ⊕ b$."), vector("$x$", r.X, unknowns), conventions(f)}
	}
	_, v := ParameterLetters(rowLabels(r.X))
	return document.Document{
		notice(document.Good, "**Many solutions of $x = Ax ⊕ b$.** The least is $p$, and the columns of $R$ solve $Ax = x$."),
		document.Beside{vector("$p$", r.X, unknowns), labelled("$R$", r.Rays, unknowns, indexed(v))},
		paragraph("The solutions are $x = p ⊕ R%v$, for %v:", document.Name(v), anyValues(f, v, cols(r.Rays), true)),
		parametric(r.X.Join(r.Rays), unknowns, func(j int) document.Text {
			if j == 0 {
				return nil
			}
			return document.Indexed(v, j)
		}),
		conventions(f),
	}
}
