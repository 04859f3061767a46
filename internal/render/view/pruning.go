package view

import (
	"slices"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/tropical"
)

// A branch is a node of the backtracking tree with the way to it.
type branch struct {
	*tropical.Choice
	parent *branch
}

func (b *branch) fixed() document.Text {
	var path []*branch
	for ; b != nil; b = b.parent {
		path = append(path, b)
	}
	slices.Reverse(path)
	return commas(len(path), func(k int) document.Text { return Entry("b", path[k].Row, path[k].Col) })
}

func walk(tree []tropical.Choice, parent *branch, visit func(*branch)) {
	for k := range tree {
		b := &branch{&tree[k], parent}
		visit(b)
		walk(b.Next, b, visit)
	}
}

// A pruning is one use of a criterion or, with no cut, a branch abandoned for its cycle.
type pruning struct {
	*branch
	cut *tropical.Cut
}

func (b *branch) prunings() (all []pruning) {
	if len(b.Cycle.Nodes) > 0 {
		all = append(all, pruning{branch: b})
	}
	for k := range b.Cuts {
		all = append(all, pruning{b, &b.Cuts[k]})
	}
	return all
}

func pruningSection(d tropical.Derivation, all []pruning, names Names) document.Document {
	page := document.Document{heading("Pruning (Algorithm 5.1)")}
	if d.Pruning == tropical.NoPruning {
		return append(page, paragraph("The criteria are off, so every $G$ is tried."))
	}
	if len(all) == 0 {
		return append(page, paragraph("Neither criterion removes anything, so every $G$ is tried."))
	}

	page = append(page, paragraph("Fixing $b_{pq}$ says that $x_q ≥ r_jx_j$ for every $j$, where $r_j = b_{pq}^{−1}(a_{pj} ⊕ b_{pj})$. Then in a later row $i$:"))
	rules := []document.Text{
		document.F("**Criterion 1.** If $b_{iq}r_j ≥ a_{ij}$ for every $j$, the row holds through column $q$ alone."),
		document.F("**Criterion 2.** Otherwise, each $b_{ij}$ with $b_{iq}r_j ≥ b_{ij}$ stops being a choice."),
	}
	if d.Pruning == tropical.Closure {
		rules = append(rules, document.F("**Closure.** A branch is abandoned as soon as its rows close a cycle above $𝟙$."))
	}
	return append(page, document.Bullets(rules...), pruningTable(all, d, names))
}

func pruningTable(all []pruning, d tropical.Derivation, names Names) document.Table {
	unknowns := Unknowns(d.System)
	return document.Table{
		Columns: []document.Column{column("Fixed"), column("Rule"), numeric("Row"), column("Because"), column("Effect")},
		Len:     len(all), Noun: wording.Noun{"pruning", "prunings"},
		Row: func(k int) document.Row {
			p := all[k]
			if p.cut == nil {
				return document.Row{Cells: []document.Text{p.fixed(), document.F("closure"), names(p.Row), Offending(p.Cycle, unknowns), document.F("branch abandoned")}}
			}
			return document.Row{Cells: []document.Text{
				p.fixed(), document.F("criterion %v", p.cut.Criterion), names(p.cut.Row), p.reason(d.Refinement), effect(*p.cut, d.Pruning),
			}}
		},
	}
}

// reason gives the comparisons that made a criterion apply.
func (p pruning) reason(r tropical.Refinement) document.Text {
	i, letter, against, columns := p.cut.Row, "b", r.B, p.cut.Removed
	if p.cut.Criterion == 1 {
		letter, against, columns = "a", r.A, nil
		for j := range cols(r.A) {
			if !r.A.At(i, j).IsZero() {
				columns = append(columns, j)
			}
		}
	}
	weight := r.B.At(i, p.Col)
	return document.Stack(len(columns), func(k int) document.Text {
		j := columns[k]
		bound := p.cut.Bounds.At(0, j)
		return document.F("$%vr_%v = %v ⊗ %v = %v %v %v = %v$", Entry("b", i, p.Col), j+1, Scalar(weight), Scalar(bound.Div(weight)), Scalar(bound),
			numericSign(weight.Semifield(), tropical.Geq), Scalar(against.At(i, j)), Entry(letter, i, j))
	})
}

func effect(c tropical.Cut, mode tropical.Pruning) document.Text {
	n := len(c.Removed)
	removed := commas(n, func(k int) document.Text { return Entry("b", c.Row, c.Removed[k]) })
	if c.Criterion == 1 && mode != tropical.AsPrinted {
		return document.F("%v %v $B̂$", removed, agree(n, "leaves", "leave"))
	}
	return document.F("%v %v not tried", removed, agree(n, "is", "are"))
}

func cutText(c tropical.Cut) document.Text {
	return document.F("criterion %v removes %v", c.Criterion, commas(len(c.Removed), func(k int) document.Text { return Entry("b", c.Row, c.Removed[k]) }))
}

func cut(c tropical.Cut) document.Document {
	return document.Document{
		paragraph("In row %v, %v.", c.Row+1, cutText(c)),
		labelled("$b_{iq}r$", c.Bounds, func(int) document.Text { return numbers(c.Row) }, indexed("x").or(colLabels(c.Bounds))),
	}
}

func choice(c tropical.Choice) document.Document { return choices([]tropical.Choice{c}) }

// choices lists the nodes of a part of the tree.
func choices(tree []tropical.Choice) document.Document {
	var all []*branch
	walk(tree, nil, func(b *branch) { all = append(all, b) })
	return document.Document{document.Table{
		Columns: []document.Column{column("Fixed"), column("Then")}, Len: len(all), Noun: choiceNoun,
		Row: func(k int) document.Row {
			b := all[k]
			then := cutsText(b.Cuts)
			if len(b.Cycle.Nodes) > 0 {
				then = document.F("abandoned for the cycle %v", Offending(b.Cycle, numbers))
			} else if b.Candidate >= 0 {
				then = document.F("completes %v", document.Indexed("G", b.Candidate+1))
			}
			return document.Row{Cells: []document.Text{b.fixed(), then}}
		},
	}}
}
