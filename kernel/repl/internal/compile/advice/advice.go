// Package advice helps those who know Python, MATLAB, Julia or R, and not Go.
// It never changes what a cell means.
//
// For a cell that does not compile, [Hints] says what to type. It finds a rule
// for the first fault in the table of rules.go, makes the rule's edit in a draft
// of the cell, and checks the draft again, until no rule has an edit to make:
//
//	C = A ⊗ B'
//	C = A ⊗ B.T()
//	C = A * B.T()
//	C := A * B.T()
//	C := A.Mul(B.T())
//
// So each rule knows one mistake, and the user is shown the last draft.
//
// For a cell that does compile, [Traps] finds valid Go that does not do what it
// seems to, and [Watch] has the cell report the errors that it would hide.
package advice

import (
	"cmp"
	"go/ast"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/check"
)

const (
	maxDrafts     = 60
	maxDraftSize  = 1 << 15 // bytes
	maxFaults     = 10      // of one draft
	maxReasons    = 6
	maxShownLines = 16

	label = "Hint: "
)

// A fix is what a rule makes of a fault: a sentence, and perhaps edits.
type fix struct {
	why   string
	edits []edit // which do not overlap
	last  bool   // the faults that follow only come of this one
	rule  int    // its index in the table
}

// An edit replaces the bytes from start to end.
type edit struct {
	start, end int
	text       string
}

// Hints returns the lines that end the traceback of code that does not compile.
func Hints(scope *check.Scope, code string) []string {
	// The rules see broken syntax trees. If one trips, the error is still reported.
	defer func() { _ = recover() }()
	if len(code) > maxDraftSize {
		return nil
	}
	code = strings.ReplaceAll(code, "\r\n", "\n")
	last, fixes := mend(scope, code)
	var lines []string
	mentionedMath := false
	for _, f := range fixes {
		why, math := strings.CutSuffix(f.why, " "+whyMath)
		if why != "" && len(lines) < maxReasons && !slices.Contains(lines, label+why) {
			lines, mentionedMath = append(lines, label+why), mentionedMath || math
		}
	}
	if changed := changedLines(code, last.code); changed != nil && !last.hasGarbledLine(code) {
		lines = append(append(lines, "Try:"), changed...)
	}
	if mentionedMath {
		lines = append(lines, whyMath)
	}
	return lines
}

// mend returns the last draft of code, and the fixes that led to it.
func mend(scope *check.Scope, code string) (last *draft, fixes []*fix) {
	last = newDraft(scope, code)
	for range maxDrafts {
		round := last.advise()
		if len(round) == 0 || round[len(round)-1].edits == nil {
			return last, append(fixes, round...)
		}
		// What was said of the faults before the edit is said again, if they outlast it.
		fixes = append(fixes, round[len(round)-1])
		last = newDraft(scope, apply(last.code, round[len(round)-1].edits))
	}
	return last, fixes
}

// HintsFor returns such lines for an error that is known by its message alone.
func HintsFor(message string) []string {
	for _, r := range rules() {
		if r.stage == elsewhere && r.message.MatchString(message) {
			return []string{label + r.why}
		}
	}
	return nil
}

// advise goes through the faults up to the first that an edit may mend.
func (d *draft) advise() (fixes []*fix) {
	for _, fault := range d.faults[:min(len(d.faults), maxFaults)] {
		m := d.mistake(fault)
		for k, r := range rules() {
			if f := r.try(m); f != nil {
				f.rule, f.why = k, cmp.Or(f.why, r.why)
				if fixes = append(fixes, f); f.edits != nil || f.last {
					return fixes
				}
				break
			}
		}
	}
	return fixes
}

// hasGarbledLine reports whether a line that the rules wrote is still wrong, and
// not merely for a name that the user has yet to define.
func (d *draft) hasGarbledLine(original string) bool {
	lines := strings.Split(original, "\n")
	return slices.ContainsFunc(d.faults, func(f fault) bool {
		m := d.mistake(f)
		_, inFormula := around[*ast.BinaryExpr](m) // whose signs depend on what the name will be
		excused := strings.HasPrefix(f.Message, "undefined: ") && !inFormula
		return !excused && !slices.Contains(lines, d.code[m.lineStart:m.lineEnd])
	})
}

func apply(code string, edits []edit) string {
	slices.SortStableFunc(edits, func(a, b edit) int { return a.start - b.start })
	for _, e := range slices.Backward(edits) {
		code = code[:e.start] + e.text + code[e.end:]
	}
	return code
}

// changedLines returns the lines of after from its first change to its last,
// indented. If they are many, it leaves out those that before has too.
func changedLines(before, after string) (shown []string) {
	old, lines := strings.Split(before, "\n"), strings.Split(after, "\n")
	for len(old) > 0 && len(lines) > 0 && old[0] == lines[0] {
		old, lines = old[1:], lines[1:]
	}
	for len(old) > 0 && len(lines) > 0 && old[len(old)-1] == lines[len(lines)-1] {
		old, lines = old[:len(old)-1], lines[:len(lines)-1]
	}
	for _, line := range lines {
		text := strings.ReplaceAll(strings.TrimPrefix(line, indentOf(lines[0])), "\t", "    ")
		if len(lines) > maxShownLines && slices.Contains(old, line) {
			text = "…"
		}
		shown = append(shown, strings.TrimRight("    "+text, " "))
	}
	shown = slices.CompactFunc(shown, func(a, b string) bool { return a == b && a == "    …" })
	if len(shown) > maxShownLines {
		shown = append(shown[:maxShownLines], "    …")
	}
	return shown
}

func indentOf(line string) string { return line[:len(line)-len(strings.TrimLeft(line, " \t"))] }
