package view

import (
	"slices"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/tropical"
)

var eigenvalueNoun = wording.Noun{"eigenvalue", "eigenvalues"}

// MeanName says which cycle mean is the greatest in the semifield's order.
func MeanName(f tropical.Semifield) string {
	name := "maximum "
	if f.IsMin() {
		name = "minimum "
	}
	if f.IsTimes() {
		name += "geometric "
	}
	return name + "cycle mean"
}

func spectrum(s tropical.Spectrum) document.Document {
	f, nodes := s.A.Semifield(), NodeNames(s.A)
	structure := document.F("$A$ is irreducible.")
	if len(s.Classes) != 1 {
		structure = document.F("$A$ is reducible, with %v: %v.", wording.Noun{"class", "classes"}.Count(len(s.Classes)), sets(s.Classes, nodes))
	}
	radius := document.F("The %v is %v.", MeanName(f), Scalar(s.Radius).With(document.Bold))
	if s.Radius.IsZero() {
		radius = document.F("There is no cycle.")
	}
	critical := map[[2]int]bool{}
	for _, e := range s.Eigenspaces {
		for _, arc := range e.Arcs {
			critical[arc] = true
		}
	}
	page := document.Document{
		notice(document.Neutral, "%v %v %v", document.F("%v.", eigenvalueNoun.Count(len(s.Eigenspaces))).With(document.Bold), radius, structure),
		styled(labelled("$A$", s.A, nodes, nodes), document.Marked, func(i, j int) bool { return critical[[2]int{i, j}] }),
	}
	if len(critical) > 0 {
		page = append(page, note("The arcs of every critical cycle are marked."))
	}
	return append(page,
		document.Sequence{Len: len(s.Eigenspaces), Noun: eigenvalueNoun, Item: func(k int) document.Document { return eigenvectors(s.Eigenspaces[k], nodes) }},
		conventions(f))
}

func sets(all [][]int, nodes Names) document.Text {
	return document.Join(len(all), document.F(", "), func(k int) document.Text { return document.F("{%v}", nodes.of(all[k])) })
}

func eigenspace(e tropical.Eigenspace) document.Document {
	return append(eigenvectors(e, RowNames(e.Vectors)), conventions(e.Value.Semifield()))
}

func eigenvectors(e tropical.Eigenspace, nodes Names) document.Document {
	page := document.Document{heading("Eigenvalue $λ = %v$", Scalar(e.Value)), labelled("Eigenvectors", e.Vectors, nodes, numbers)}
	if len(e.Cycles) == 0 {
		return append(page, note("They are the unit vectors of the columns of $A$ that are all $𝟘$."))
	}
	columns := []document.Column{numeric("Vector"), numeric("Weight"), numeric("Arcs"), column("A critical cycle")}
	if !slices.EqualFunc(e.Cycles, e.Critical, func(c tropical.Cycle, all []int) bool { return len(c.Nodes) == len(all) }) {
		columns = append(columns, column("Other critical nodes"))
	}
	return append(page, document.Table{Columns: columns, Len: len(e.Cycles), Noun: wording.Noun{"cycle", "cycles"}, Row: func(k int) document.Row {
		c := e.Cycles[k]
		others := slices.DeleteFunc(slices.Clone(e.Critical[k]), func(node int) bool { return slices.Contains(c.Nodes, node) })
		return document.Row{Cells: []document.Text{numbers(k), Scalar(c.Weight), document.F("$%v$", len(c.Nodes)), Path(c, nodes), nodes.of(others)}}
	}})
}

// Critical says what a matrix's cycle mean is, and which cycle has it.
func Critical(m tropical.CycleMean) document.Text {
	if len(m.Cycle.Nodes) == 0 {
		return document.F("There is no cycle, so the %v is $𝟘 = %v$.", MeanName(m.A.Semifield()), Scalar(m.Mean))
	}
	return document.F("The %v is %v. The critical cycle %v has weight %v over %v.", MeanName(m.A.Semifield()), Scalar(m.Mean).With(document.Bold),
		Path(m.Cycle, NodeNames(m.A)), Scalar(m.Cycle.Weight), wording.Noun{"arc", "arcs"}.Count(len(m.Cycle.Nodes)))
}

func cycleMean(m tropical.CycleMean) document.Document {
	nodes := NodeNames(m.A)
	return document.Document{
		document.Notice{Text: Critical(m)}, styled(labelled("$A$", m.A, nodes, nodes), document.Marked, CycleArcs(m.Cycle)), conventions(m.A.Semifield()),
	}
}

func determinant(d tropical.Determinant) document.Document {
	f, names, columns := d.A.Semifield(), RowNames(d.A), colNames(d.A)
	A := labelled("$A$", d.A, names, columns)
	if d.Value.IsZero() {
		n := len(d.Crowded)
		reason := document.F("rows %v have entries other than $𝟘$ in fewer than %v columns", names.of(d.Crowded), n)
		if n == 1 {
			reason = document.F("row %v is all $𝟘$", names.of(d.Crowded))
		}
		crowded := func(i, j int) bool { return slices.Contains(d.Crowded, i) && !d.A.At(i, j).IsZero() }
		return document.Document{
			notice(document.Warning, "**The determinant is $𝟘 = %v$.** Every assignment takes a $𝟘$, since %v.", Scalar(d.Value), reason),
			styled(A, document.Marked, crowded), conventions(f),
		}
	}
	assignment := func(sigma []int) document.Text {
		return document.Join(len(sigma), document.F(", "), func(i int) document.Text {
			return document.F("%v$ → $%v", names(i), columns(sigma[i])).With(document.Unbroken)
		})
	}
	verdict := "One assignment attains it, so $A$ is not singular."
	lines := document.Document{paragraph("The optimal assignment, marked above, is %v.", assignment(d.Assignment))}
	if d.Singular {
		verdict = "More than one assignment attains it, so $A$ is singular."
		lines = document.Document{paragraph("One optimal assignment, marked above, is %v.", assignment(d.Assignment)), paragraph("Another is %v.", assignment(d.Alternative))}
	}
	return slices.Concat(document.Document{
		notice(document.Neutral, "**The determinant is %v.** %v", Scalar(d.Value), document.F(verdict)),
		styled(A, document.Marked, func(i, j int) bool { return d.Assignment[i] == j }),
	}, lines, document.Document{
		document.Fold{Summary: document.F("Proof that none is better: $a_{ij} ≤ u_iv_j$, with equality along the assignment"),
			Body: document.Document{document.Beside{vector("$u$", d.U, names), vector("$v$", d.V, columns)}}},
		conventions(f),
	})
}
