package tropical

import (
	"fmt"
	"slices"
	"strings"
)

// A Worksheet is the sparsification method, worked by hand: the reader chooses
// the entries of each G, and the worksheet does the arithmetic.
//
//	w := tropical.Begin(A, B)
//	w = w.Keep("b12") // row 1 keeps b₁₂
//	w = w.Keep("b21") // row 2 keeps b₂₁, which completes a G
//	w = w.Back()      // row 2 is open again, without b₂₁
//
// It is immutable, so each step returns a new one. Its rows and columns are
// those of [System.Cone]. Whatever the order of the choices, it reaches the same
// G's and the same cone as [Explain].
type Worksheet struct {
	record     *Derivation // of the G's completed so far; it has no Tree, Points or Rays
	tree       []Branch
	kept       []int // the column kept in each of the first rows of record.Rows
	tried      int   // how many branches have been tried
	calls      []string
	usedFinish bool
}

// A Branch is a node of a worksheet's tree: the choice of the entry of B̂ in row
// Row and column Col. The other fields are set once it has been tried.
type Branch struct {
	Row, Col int

	Step      int  // 1 for the first branch that was tried, 2 for the next, and 0 if this one has not been
	Automatic bool // Finish tried it
	Kept      bool // it is on the way to where the worksheet stands
	Closed    bool // nothing below it is left to try

	Cuts  []Cut    // what the criteria removed from later rows
	Cycle Cycle    // a cycle above 𝟙 in the H of the rows so far, if there is one: it rejects every G below
	Next  []Branch // the choices for the next row

	Candidate int      // the index in [Worksheet.Candidates] of the G that it completes, or −1
	Added     []int    // the columns of that G's H* that joined S
	Dropped   []Origin // the columns of S that they made redundant
}

// Begin starts a worksheet for Ax ≤ Bx. [WithPruning] selects a variant of the
// method. Like arithmetic, it panics if the shapes or semifields differ.
func Begin(A, B Matrix, opts ...Option) Worksheet { return System{A: A, B: B}.Begin(opts...) }

// Begin is [Begin] for any system.
func (s System) Begin(opts ...Option) Worksheet {
	t := newTree(Refine(s.mustCone()), configure(opts))
	record := &Derivation{System: s, Pruning: t.cfg.pruning, Refinement: t.Refinement, Rows: t.rows, Blocked: t.blocked}
	record.S = record.gather(nil)
	p := &pencil{tree: t, sheet: Worksheet{record: record}}
	switch {
	case len(t.blocked) > 0:
	case len(t.rows) == 0:
		p.complete(new(Branch)) // the only G has no rows
	default:
		p.sheet.tree = p.branches(0)
	}
	return p.sheet
}

// Keep chooses an entry of B̂ for the present row, by its name in
// [Worksheet.Choices]: "b12", or "b1,12" past the ninth row or column. The
// criteria then narrow the later rows, and in the last row the G is judged.
//
// A choice that can only lead to rejected G's is allowed. If the entry is no
// choice at all, Keep panics with an error that says why.
func (w Worksheet) Keep(entry string, opts ...Option) Worksheet {
	i, j := w.locate(entry)
	e := w.Entry(i, j)
	if e.State != EntryOpen {
		failf("%s", e.Reason)
	}
	p := w.pencil(opts)
	p.keep(j)
	return p.lift(fmt.Sprintf("Keep(%q)", e.Name))
}

// Back takes back the last entry that was kept, so that its row is the one to
// choose in. A branch that was explored to its end stays closed, and its columns
// stay in S; one that was left halfway can be entered again. With no entry kept,
// Back changes nothing.
func (w Worksheet) Back() Worksheet {
	if w.Depth() > 0 {
		w.kept, w.calls = w.kept[:len(w.kept)-1], append(slices.Clip(w.calls), "Back()")
	}
	return w
}

// Finish closes the present branch and then every other, taking the choices from
// left to right. It has the limits of [Explain], and past them or when cancelled
// it panics with the error. If the worksheet is done, Finish changes nothing.
func (w Worksheet) Finish(opts ...Option) Worksheet {
	if w.Done() {
		return w
	}
	w.newTree(opts).survey()
	w.usedFinish = true
	p := w.pencil(opts)
	for !allClosed(p.sheet.tree) {
		if at := slices.IndexFunc(p.level(), func(b Branch) bool { return !b.Closed }); at >= 0 {
			p.keep(p.level()[at].Col)
		} else {
			p.back()
		}
	}
	return p.lift("Finish()")
}

// Done reports whether every branch is closed, so that S is complete.
func (w Worksheet) Done() bool {
	w.begun()
	return allClosed(w.tree)
}

func allClosed(branches []Branch) bool {
	return !slices.ContainsFunc(branches, func(b Branch) bool { return !b.Closed })
}

// ByHand reports whether the reader made every choice, and [Worksheet.Finish] none.
func (w Worksheet) ByHand() bool { return !w.usedFinish }

// Choices names the entries that are still open in the present row. There are
// none when a G is complete or all of the row has been explored: then go Back.
func (w Worksheet) Choices() []string {
	names := []string{}
	for _, b := range w.level() {
		if !b.Closed {
			names = append(names, entryName(b.Row, b.Col))
		}
	}
	return names
}

// Row returns the row to choose in, from 0, or −1 at the end of a branch.
func (w Worksheet) Row() int {
	if level := w.level(); len(level) > 0 {
		return level[0].Row
	}
	return -1
}

// Depth returns how many entries are kept at present.
func (w Worksheet) Depth() int { return len(w.kept) }

// S returns the independent columns of the H* accepted so far. Once the
// worksheet is done, the regular solutions are Sv for regular v.
func (w Worksheet) S() Matrix { return w.begun().S }

// PointsAndRays splits the S of an affine system, as in [Solution]. For another
// system both are empty.
func (w Worksheet) PointsAndRays() (points, rays Matrix) { return w.System().pointsAndRays(w.S()) }

// G returns the rows of G that are chosen at present.
func (w Worksheet) G() Matrix {
	p := w.pencil(nil)
	return p.chosen(p.columns[:w.Depth()])
}

// H returns the H of the rows that are chosen at present. Later rows can only raise its entries.
func (w Worksheet) H() Matrix {
	unknowns := w.begun().Refinement.B.colLabels
	return w.pencil(nil).partialH(w.Depth()-1).labelled(unknowns, unknowns)
}

// System returns the system that the worksheet solves.
func (w Worksheet) System() System { return w.begun().System }

// Pruning returns the variant of the method that the worksheet follows.
func (w Worksheet) Pruning() Pruning { return w.begun().Pruning }

// Refinement returns Â and B̂, as they are before any choice.
func (w Worksheet) Refinement() Refinement { return w.begun().Refinement }

// Rows returns the rows that take part and those that rule out a regular
// solution, as [Derivation] has them.
func (w Worksheet) Rows() (rows, blocked []int) { return w.Refinement().classifyRows() }

// Candidates returns the G's that have been completed, in that order.
func (w Worksheet) Candidates() []Candidate {
	all := slices.Clone(w.begun().Candidates)
	for k := range all {
		c := &all[k]
		c.Rows, c.Columns, c.Cycle.Nodes = slices.Clone(c.Rows), slices.Clone(c.Columns), slices.Clone(c.Cycle.Nodes)
	}
	return all
}

// Origins tells where each column of S comes from, among [Worksheet.Candidates].
func (w Worksheet) Origins() []Origin { return slices.Clone(w.begun().Origins) }

// Tree returns the choices for the first row, each with all that is known below it.
func (w Worksheet) Tree() []Branch { return copyBranches(w.tree, w.kept) }

// copyBranches copies deeply, and marks the way along the kept columns.
func copyBranches(branches []Branch, kept []int) []Branch {
	branches = slices.Clone(branches)
	for k := range branches {
		b, below := &branches[k], []int(nil)
		if b.Kept = len(kept) > 0 && kept[0] == b.Col; b.Kept {
			below = kept[1:]
		}
		b.Next, b.Cycle.Nodes = copyBranches(b.Next, below), slices.Clone(b.Cycle.Nodes)
		b.Added, b.Dropped, b.Cuts = slices.Clone(b.Added), slices.Clone(b.Dropped), slices.Clone(b.Cuts)
		for c := range b.Cuts {
			b.Cuts[c].Removed = slices.Clone(b.Cuts[c].Removed)
		}
	}
	return branches
}

// Calls returns the calls that lead from Begin to this worksheet, such as
// `Keep("b12")`, `Back()` and `Finish()`.
func (w Worksheet) Calls() []string { return slices.Clone(w.calls) }

// String returns those calls as one expression: Begin(…).Keep("b12").Back().
func (w Worksheet) String() string {
	return strings.Join(append([]string{"Begin(…)"}, w.calls...), ".")
}

// begun keeps a zero Worksheet from passing for one that is done and has no solution.
func (w Worksheet) begun() *Derivation {
	if w.record == nil {
		failf("the worksheet has not begun: make one with Begin(A, B)")
	}
	return w.record
}

// way returns the branches of the entries that are kept.
func (w Worksheet) way() (way []Branch) {
	w.begun()
	level := w.tree
	for _, column := range w.kept {
		b := branchAt(level, column)
		way, level = append(way, *b), b.Next
	}
	return way
}

// level returns the branches of the present row.
func (w Worksheet) level() []Branch {
	if way := w.way(); len(way) > 0 {
		return way[len(way)-1].Next
	}
	return w.tree
}

// branchAt returns the branch of a column, which must have one.
func branchAt(level []Branch, column int) *Branch {
	return &level[slices.IndexFunc(level, func(b Branch) bool { return b.Col == column })]
}

// A Hint looks one step ahead in a worksheet.
type Hint struct {
	Worksheet Worksheet
	Options   []Branch // what each of the open choices would lead to

	// Keep is the first of them that closes no cycle above 𝟙, or else simply the
	// first. It is "" if none is open.
	Keep string
}

// Hint tells what each open choice would lead to, and suggests one. The
// worksheet stays as it is.
func (w Worksheet) Hint(opts ...Option) Hint {
	hint := Hint{Worksheet: w}
	for _, name := range w.Choices() {
		way := w.Keep(name, opts...).way()
		hint.Options = append(hint.Options, copyBranches(way[len(way)-1:], nil)...)
	}
	if len(hint.Options) > 0 {
		best := max(0, slices.IndexFunc(hint.Options, func(b Branch) bool { return len(b.Cycle.Nodes) == 0 }))
		hint.Keep = w.Choices()[best]
	}
	return hint
}
