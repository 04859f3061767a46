package view

import (
	"slices"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/tropical"
)

// A trail is the way from the first row to a branch of a worksheet's tree.
type trail []*tropical.Branch

func (t trail) end() *tropical.Branch { return t[len(t)-1] }

func (t trail) names() document.Text {
	return commas(len(t), func(k int) document.Text { return branchName(t[k]) })
}

// branch returns the trail as Explain's tree would have it.
func (t trail) branch() (last *branch) {
	for _, b := range t {
		last = &branch{&tropical.Choice{Row: b.Row, Col: b.Col, Cuts: b.Cuts}, last}
		if abandoned(b) {
			last.Cycle = b.Cycle
		}
	}
	return last
}

func walkBranches(level []tropical.Branch, above trail, visit func(trail)) {
	for k := range level {
		t := append(slices.Clip(above), &level[k])
		visit(t)
		walkBranches(level[k].Next, t, visit)
	}
}

func doomed(b *tropical.Branch) bool    { return len(b.Cycle.Nodes) > 0 }
func abandoned(b *tropical.Branch) bool { return doomed(b) && b.Candidate < 0 && len(b.Next) == 0 }

func tone(b *tropical.Branch) document.Tone {
	if b.Candidate >= 0 && !doomed(b) {
		return document.Good
	}
	return document.Neutral
}

func branchName(b *tropical.Branch) document.Text { return Entry("b", b.Row, b.Col) }

func branchNames(level []tropical.Branch) document.Text {
	return commas(len(level), func(k int) document.Text { return branchName(&level[k]) })
}

func cutsText(cuts []tropical.Cut) document.Text {
	return document.Join(len(cuts), document.F("; "), func(k int) document.Text { return cutText(cuts[k]) })
}

// outcome says in a line what came of trying a branch. G names the G that it completes, if it does.
func (d desk) outcome(b *tropical.Branch, G document.Text) document.Text {
	switch {
	case b.Step == 0:
		return document.F("not tried yet").With(document.Faint)
	case abandoned(b):
		return document.F("✗ abandoned: %v", Offending(b.Cycle, d.unknowns))
	case b.Candidate >= 0 && doomed(b):
		return document.F("%v ✗ rejected: %v", G, Offending(b.Cycle, d.unknowns))
	case b.Candidate >= 0 && len(b.Dropped) > 0:
		return document.F("%v **✓ accepted**: $S$ gains %v and loses %v",
			G, columnNoun.Count(len(b.Added)), len(b.Dropped))
	case b.Candidate >= 0:
		return document.F("%v **✓ accepted**: $S$ gains %v", G, columnNoun.Count(len(b.Added)))
	case doomed(b):
		return document.F("doomed: %v", Offending(b.Cycle, d.unknowns))
	case len(b.Cuts) > 0:
		return cutsText(b.Cuts)
	}
	return document.F("nothing is removed")
}

func (d desk) result(b *tropical.Branch) document.Text {
	return d.outcome(b, document.Indexed("G", b.Candidate+1))
}

// left counts the choices that are known and have not been tried.
func (d desk) left() document.Text {
	n := 0
	walkBranches(d.tree, nil, func(t trail) {
		if t.end().Step == 0 {
			n++
		}
	})
	return document.F("%v %v not been tried", choiceNoun.Count(n), agree(n, "has", "have"))
}

// A twig is one line of the drawn tree. It ends in a branch with nothing below
// it, or in a run of untried neighbours.
type twig struct {
	above trail
	ends  []tropical.Branch
	first int // how many entries of above are on an earlier line already
}

func twigs(level []tropical.Branch, above trail, first int) (lines []twig) {
	for k := 0; k < len(level); k++ {
		if b := &level[k]; len(b.Next) > 0 {
			lines = append(lines, twigs(b.Next, append(slices.Clip(above), b), first)...)
		} else {
			start := k
			for b.Step == 0 && k+1 < len(level) && level[k+1].Step == 0 {
				k++
			}
			lines = append(lines, twig{above, level[start : k+1], first})
		}
		first = len(above)
	}
	return lines
}

// treeSection draws the tree from left to right, with a column for each row of B̂:
//
//	Row 1  Row 2     Outcome
//	b₁₁    b₂₁       G₁ ✓ accepted
//	b₁₂    b₂₁       G₂ ✗ rejected
//	       b₂₄, b₂₅  not tried yet
func (d desk) treeSection() document.Document {
	if len(d.tree) == 0 {
		return nil
	}
	lines, depth := twigs(d.tree, nil, 0), 0
	for _, line := range lines {
		depth = max(depth, len(line.above)+1)
	}
	table := document.Table{Len: len(lines), Noun: lineNoun}
	for _, i := range d.record.Rows[:depth] {
		table.Columns = append(table.Columns, document.Column{Head: document.F("Row %v", i+1)})
	}
	table.Columns = append(table.Columns, column("Outcome"))
	table.Row = func(k int) document.Row {
		line, cells := lines[k], make([]document.Text, depth+1)
		name := func(b *tropical.Branch) document.Text {
			if b.Kept && !d.Done() {
				return branchName(b).With(document.Marked)
			}
			return branchName(b)
		}
		for at := line.first; at < len(line.above); at++ {
			cells[at] = name(line.above[at])
		}
		end := &line.ends[0]
		cells[len(line.above)] = commas(len(line.ends), func(k int) document.Text { return name(&line.ends[k]) })
		cells[depth] = d.result(end)
		if at := slices.IndexFunc(line.above, doomed); at >= 0 && end.Step == 0 {
			cells[depth] = document.F("%v, and doomed since %v", cells[depth], branchName(line.above[at]))
		}
		return document.Row{Cells: cells, Tone: tone(end)}
	}
	if d.Done() {
		return document.Document{heading("The tree"), table}
	}
	where := document.F("No entry is kept")
	if len(d.way) > 0 {
		where = document.F("You are at %v", d.way.names())
	}
	return document.Document{heading("The tree so far"), table, note("%v, and %v.", where, d.left())}
}

// finishSteps lists the choices that Finish made, in its order.
func (d desk) finishSteps() document.Document {
	var steps []trail
	walkBranches(d.tree, nil, func(t trail) {
		if t.end().Automatic {
			steps = append(steps, t)
		}
	})
	slices.SortFunc(steps, func(a, b trail) int { return a.end().Step - b.end().Step })
	return document.Document{heading("The steps that Finish took"), document.Table{
		Columns: []document.Column{numeric("Step"), column("Kept"), column("Then")},
		Len:     len(steps), Noun: wording.Noun{"step", "steps"},
		Row: func(k int) document.Row {
			b := steps[k].end()
			cells := []document.Text{numbers(b.Step - 1), steps[k].names(), d.result(b)}
			return document.Row{Cells: cells, Tone: tone(b)}
		},
	}}
}

func bareBranch(b tropical.Branch) document.Document { return bareBranches([]tropical.Branch{b}) }

// bareBranches lists a part of a worksheet's tree, away from its worksheet.
func bareBranches(level []tropical.Branch) document.Document {
	var all []trail
	walkBranches(level, nil, func(t trail) { all = append(all, t) })
	d := desk{unknowns: numbers}
	return document.Document{document.Table{
		Columns: []document.Column{column("Kept"), column("Then")}, Len: len(all), Noun: choiceNoun,
		Row: func(k int) document.Row {
			b := all[k].end()
			return document.Row{Cells: []document.Text{all[k].names(), d.result(b)}, Tone: tone(b)}
		},
	}}
}
