package view

import (
	"slices"

	"github.com/tropkernel/tropkernel/internal/doc"
	"github.com/tropkernel/tropkernel/tropical"
)

var eigenvalueNoun = doc.Noun{"eigenvalue", "eigenvalues"}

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

func spectrum(s tropical.Spectrum) doc.Document {
	f, nodes := s.A.Semifield(), NodeNames(s.A)
	structure := doc.F("$A$ is irreducible.")
	if len(s.Classes) != 1 {
		structure = doc.F("$A$ is reducible, with %v: %v.", doc.Noun{"class", "classes"}.Count(len(s.Classes)), sets(s.Classes, nodes))
	}
	radius := doc.F("The %v is %v.", MeanName(f), Scalar(s.Radius).With(doc.Bold))
	if s.Radius.IsZero() {
		radius = doc.F("There is no cycle.")
	}
	critical := map[[2]int]bool{}
	for _, e := range s.Eigenspaces {
		for _, arc := range e.Arcs {
			critical[arc] = true
		}
	}
	page := doc.Document{
		notice(doc.Neutral, "%v %v %v", doc.F("%v.", eigenvalueNoun.Count(len(s.Eigenspaces))).With(doc.Bold), radius, structure),
		styled(labelled("$A$", s.A, nodes, nodes), doc.Marked, func(i, j int) bool { return critical[[2]int{i, j}] }),
	}
	if len(critical) > 0 {
		page = append(page, note("The arcs of every critical cycle are marked."))
	}
	return append(page,
		doc.Sequence{Len: len(s.Eigenspaces), Noun: eigenvalueNoun, Item: func(k int) doc.Document { return eigenvectors(s.Eigenspaces[k], nodes) }},
		conventions(f))
}

func sets(all [][]int, nodes Names) doc.Text {
	return doc.Join(len(all), doc.F(", "), func(k int) doc.Text { return doc.F("{%v}", nodes.of(all[k])) })
}

func eigenspace(e tropical.Eigenspace) doc.Document {
	return append(eigenvectors(e, RowNames(e.Vectors)), conventions(e.Value.Semifield()))
}

func eigenvectors(e tropical.Eigenspace, nodes Names) doc.Document {
	page := doc.Document{heading("Eigenvalue $λ = %v$", Scalar(e.Value)), labelled("Eigenvectors", e.Vectors, nodes, numbers)}
	if len(e.Cycles) == 0 {
		return append(page, note("They are the unit vectors of the columns of $A$ that are all $𝟘$."))
	}
	columns := []doc.Column{numeric("Vector"), numeric("Weight"), numeric("Arcs"), column("A critical cycle")}
	if !slices.EqualFunc(e.Cycles, e.Critical, func(c tropical.Cycle, all []int) bool { return len(c.Nodes) == len(all) }) {
		columns = append(columns, column("Other critical nodes"))
	}
	return append(page, doc.Table{Columns: columns, Len: len(e.Cycles), Noun: doc.Noun{"cycle", "cycles"}, Row: func(k int) doc.Row {
		c := e.Cycles[k]
		others := slices.DeleteFunc(slices.Clone(e.Critical[k]), func(node int) bool { return slices.Contains(c.Nodes, node) })
		return doc.Row{Cells: []doc.Text{numbers(k), Scalar(c.Weight), doc.F("$%v$", len(c.Nodes)), Path(c, nodes), nodes.of(others)}}
	}})
}

// Critical says what a matrix's cycle mean is, and which cycle has it.
func Critical(m tropical.CycleMean) doc.Text {
	if len(m.Cycle.Nodes) == 0 {
		return doc.F("There is no cycle, so the %v is $𝟘 = %v$.", MeanName(m.A.Semifield()), Scalar(m.Mean))
	}
	return doc.F("The %v is %v. The critical cycle %v has weight %v over %v.", MeanName(m.A.Semifield()), Scalar(m.Mean).With(doc.Bold),
		Path(m.Cycle, NodeNames(m.A)), Scalar(m.Cycle.Weight), doc.Noun{"arc", "arcs"}.Count(len(m.Cycle.Nodes)))
}

func cycleMean(m tropical.CycleMean) doc.Document {
	nodes := NodeNames(m.A)
	return doc.Document{
		doc.Notice{Text: Critical(m)}, styled(labelled("$A$", m.A, nodes, nodes), doc.Marked, CycleArcs(m.Cycle)), conventions(m.A.Semifield()),
	}
}

func determinant(d tropical.Determinant) doc.Document {
	f, names, columns := d.A.Semifield(), RowNames(d.A), colNames(d.A)
	A := labelled("$A$", d.A, names, columns)
	if d.Value.IsZero() {
		n := len(d.Crowded)
		reason := doc.F("rows %v have entries other than $𝟘$ in fewer than %v columns", names.of(d.Crowded), n)
		if n == 1 {
			reason = doc.F("row %v is all $𝟘$", names.of(d.Crowded))
		}
		crowded := func(i, j int) bool { return slices.Contains(d.Crowded, i) && !d.A.At(i, j).IsZero() }
		return doc.Document{
			notice(doc.Warning, "**The determinant is $𝟘 = %v$.** Every assignment takes a $𝟘$, since %v.", Scalar(d.Value), reason),
			styled(A, doc.Marked, crowded), conventions(f),
		}
	}
	assignment := func(sigma []int) doc.Text {
		return doc.Join(len(sigma), doc.F(", "), func(i int) doc.Text { return doc.F("%v$ → $%v", names(i), columns(sigma[i])).With(doc.Unbroken) })
	}
	verdict := "One assignment attains it, so $A$ is not singular."
	lines := doc.Document{paragraph("The optimal assignment, marked above, is %v.", assignment(d.Assignment))}
	if d.Singular {
		verdict = "More than one assignment attains it, so $A$ is singular."
		lines = doc.Document{paragraph("One optimal assignment, marked above, is %v.", assignment(d.Assignment)), paragraph("Another is %v.", assignment(d.Alternative))}
	}
	return slices.Concat(doc.Document{
		notice(doc.Neutral, "**The determinant is %v.** %v", Scalar(d.Value), doc.F(verdict)),
		styled(A, doc.Marked, func(i, j int) bool { return d.Assignment[i] == j }),
	}, lines, doc.Document{
		doc.Fold{Summary: doc.F("Proof that none is better: $a_{ij} ≤ u_iv_j$, with equality along the assignment"),
			Body: doc.Document{doc.Beside{vector("$u$", d.U, names), vector("$v$", d.V, columns)}}},
		conventions(f),
	})
}
