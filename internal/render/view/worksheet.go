package view

import (
	"fmt"
	"slices"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/tropical"
)

// A desk is a worksheet with what its display needs laid out.
type desk struct {
	tropical.Worksheet
	record   tropical.Derivation // what has been found so far, for the parts shared with Explain's display
	tree     []tropical.Branch
	way      trail // the entries that are kept now
	rowNames Names
	unknowns Names
}

func newDesk(w tropical.Worksheet) desk {
	d := desk{Worksheet: w, tree: w.Tree(), unknowns: Unknowns(w.System())}
	d.record = tropical.Derivation{
		System: w.System(), Pruning: w.Pruning(), Refinement: w.Refinement(),
		Candidates: w.Candidates(), S: w.S(), Origins: w.Origins(), Regular: cols(w.S()) > 0,
	}
	d.record.Rows, d.record.Blocked = w.Rows()
	d.record.Points, d.record.Rays = w.PointsAndRays()
	walkBranches(d.tree, nil, func(t trail) {
		if t.end().Kept {
			d.way = t
		}
	})
	// Entries are named by the numbers of their rows, so a label must not hide those.
	d.rowNames = numbers
	if labels := rowLabels(w.Refinement().B); labels != nil {
		d.rowNames = func(i int) document.Text { return document.F("%v: %v", numbers(i), document.Name(labels[i])) }
	}
	return d
}

func worksheet(w tropical.Worksheet) document.Document {
	d := newDesk(w)
	var page document.Document
	if w.Pruning() == tropical.AsPrinted {
		page = append(page, document.Notice{Tone: document.Warning, Text: AsPrinted()})
	}
	calls := w.Calls()
	switch {
	case len(calls) == 0:
		page = slices.Concat(page, document.Document{d.prompt()}, d.problem(d.pointedRows))
		if !w.Done() {
			page = append(page, note("%v chooses an entry, Back() takes a choice back, Hint() looks one step ahead, "+
				"and Finish() does the rest.", fmt.Sprintf("Keep(%q)", w.Choices()[0])))
		}
	case calls[len(calls)-1] == "Finish()":
		page = slices.Concat(page, document.Document{d.prompt()}, d.finishSteps())
	case calls[len(calls)-1] == "Back()":
		page = append(page, d.prompt())
		page = append(page, d.board()...)
	default:
		page = slices.Concat(page, document.Document{d.news(), d.prompt()}, d.board(), d.consequences())
		if f := w.S().Semifield(); f.IsMin() { // or the signs would seem to be the wrong way round
			page = append(page, conventions(f))
		}
	}
	if len(d.record.Blocked) > 0 {
		return page
	}
	page = slices.Concat(page, d.treeSection(), d.solutionSoFar())
	if w.Done() && len(calls) > 0 {
		page = append(page, d.wholeRecord())
	}
	return page
}

// problem states the system and refines it.
func (d desk) problem(rowNames Names) document.Document {
	s, refinement := d.System(), refined(d.Refinement(), rowNames, d.unknowns)
	return slices.Concat(statement(s), coneForm(s), refinement, specialRows(d.record),
		document.Document{conventions(s.A.Semifield())})
}

// news tells what came of the entry that was just kept.
func (d desk) news() document.Notice {
	b := d.way.end()
	kept := document.F("**Row %v keeps** $%v = %v$.", b.Row+1, branchName(b), Scalar(d.Refinement().B.At(b.Row, b.Col)))
	cycle := func() document.Text { return Offending(b.Cycle, d.unknowns).With(document.Unbroken) }
	switch {
	case b.Candidate >= 0:
		c, name := d.record.Candidates[b.Candidate], document.Indexed("G", b.Candidate+1)
		trace := document.F("$tr H^%v = %v$", rows(c.H), Scalar(c.Trace))
		if c.Accepted {
			return notice(document.Good, "%v Now %v is complete, and **✓ accepted**: %v.", kept, name, trace)
		}
		return notice(document.Bad, "%v Now %v is complete, and **✗ rejected**: %v, from the cycle %v.",
			kept, name, trace, cycle())
	case abandoned(b):
		return notice(document.Bad, "%v **✗ The branch is abandoned:** its $H$ has the cycle %v.", kept, cycle())
	case doomed(b):
		return notice(document.Warning, "%v **This branch is doomed:** its $H$ already has the cycle %v, "+
			"so every $G$ below it will be rejected.", kept, cycle())
	case len(b.Cuts) == 0:
		return notice(document.Neutral, "%v Nothing is removed from the later rows.", kept)
	}
	return notice(document.Neutral, "%v Then %v.", kept, cutsText(b.Cuts))
}

// prompt says where the reader stands and what can be done there.
func (d desk) prompt() document.Notice {
	if d.Done() {
		verdict := outcome(d.record)
		who := document.F("**Done, by hand.**")
		if len(d.tree) == 0 {
			who = document.F("**Done: there is nothing to choose.**")
		} else if !d.ByHand() {
			who = document.F("**Done, with Finish.**")
		}
		verdict.Text = document.F("%v %v", who, verdict.Text)
		return verdict
	}
	open := slices.DeleteFunc(slices.Clone(d.level()), func(b tropical.Branch) bool { return b.Closed })
	switch {
	case d.Row() < 0:
		return notice(document.Neutral, "**Next: go Back.** This branch is closed.")
	case len(open) == 0:
		return notice(document.Neutral, "**Next: go Back.** Every choice in row %v has been explored.", d.Row()+1)
	case len(open) == 1:
		return notice(document.Neutral, "**Next: choose in row %v.** Only %v is open.", d.Row()+1, branchName(&open[0]))
	}
	return notice(document.Neutral, "**Next: choose in row %v,** among %v.", d.Row()+1, branchNames(open))
}

// level returns the branches of the row to choose in.
func (d desk) level() []tropical.Branch {
	if len(d.way) == 0 {
		return d.tree
	}
	return d.way.end().Next
}

// solutionSoFar shows S, and says plainly whether it is complete.
func (d desk) solutionSoFar() document.Document {
	if d.Done() {
		page := solutionSection(d.record)
		if d.Pruning() == tropical.AsPrinted && d.record.Regular {
			page = append(page, note("What that test loses depends on the order of the $G$’s, "+
				"so this last $S$ takes them in the paper’s order: from left to right in each row."))
		}
		return page
	}
	if !d.record.Regular {
		return document.Document{paragraph("$S$ has no columns yet. It is **partial** until every branch is closed.")}
	}
	return document.Document{
		heading("$S$ so far"),
		paragraph("$S$ is **partial** until every branch is closed: " +
			"other $G$’s may add columns, or make these redundant."),
		tracedGenerators(d.record),
	}
}

// wholeRecord is what makes the last page complete on its own, to be handed in.
func (d desk) wholeRecord() document.Fold {
	var prunings []pruning
	walkBranches(d.tree, nil, func(t trail) {
		if b := t.end(); abandoned(b) || len(b.Cuts) > 0 {
			prunings = append(prunings, t.branch().prunings()...)
		}
	})
	return document.Fold{
		Summary: document.F("**The whole record:** the system, each pruning and each $G$"),
		Body: slices.Concat(d.problem(d.rowNames), pruningSection(d.record, prunings, d.rowNames),
			candidateSection(d.record)),
	}
}

func hint(h tropical.Hint) document.Document {
	d := newDesk(h.Worksheet)
	switch {
	case d.Done():
		return document.Document{notice(document.Neutral, "**Hint:** every branch is closed, so you are done.")}
	case h.Keep == "":
		return document.Document{notice(document.Neutral, "**Hint: go Back.** Nothing is open here, and %v.", d.left())}
	}
	best := &h.Options[slices.Index(d.Choices(), h.Keep)]
	why := document.F("It closes no cycle above $𝟙$.")
	if doomed(best) {
		why = document.F("Every open choice here closes a cycle above $𝟙$, but each must be tried to close its branch.")
	}
	return document.Document{
		notice(document.Neutral, "**Hint: keep** %v. %v", branchName(best), why),
		document.Table{
			Columns: []document.Column{column("If you keep"), column("Then")},
			Len:     len(h.Options), Noun: choiceNoun,
			Row: func(k int) document.Row {
				b := &h.Options[k]
				then := d.outcome(b, document.F("$G$"))
				return document.Row{Cells: []document.Text{branchName(b), then}, Tone: tone(b)}
			},
		},
	}
}

func worksheetEntry(e tropical.WorksheetEntry) document.Document {
	if e.State == tropical.EntryOpen {
		return document.Document{paragraph("%v is open.", e.Name)}
	}
	return document.Document{paragraph("%v.", e.Reason)}
}

var choiceNoun = wording.Noun{"choice", "choices"}
