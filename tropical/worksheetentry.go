package tropical

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// An EntryState is the part that an entry of B̂ has in a worksheet at present.
type EntryState uint8

// The states of an entry.
const (
	EntryZero     EntryState = iota // it is 𝟘
	EntryOpen                       // it can be kept now
	EntryKept                       // it is in G
	EntryRemoved                    // a criterion removed it on this branch
	EntryExplored                   // it is in the present row, and its branch is closed
	EntryWaiting                    // its row is not the one to choose in
)

// String returns "zero", "open", "kept", "removed", "explored" or "waiting".
func (s EntryState) String() string {
	if s > EntryWaiting {
		return "unknown"
	}
	return [...]string{"zero", "open", "kept", "removed", "explored", "waiting"}[s]
}

// A WorksheetEntry is an entry of B̂, as it stands in a worksheet.
type WorksheetEntry struct {
	Name   string // as [Worksheet.Keep] takes it
	State  EntryState
	Reason string // why it cannot be kept now; "" if it is open
}

// Entry describes the entry of B̂ in row i and column j, both from 0.
func (w Worksheet) Entry(i, j int) WorksheetEntry {
	state, reason := w.judge(i, j)
	return WorksheetEntry{Name: entryName(i, j), State: state, Reason: reason}
}

// judge gives the most lasting reason first: an entry that is 𝟘 will be no
// choice in any row, while one that is waiting soon may be.
func (w Worksheet) judge(i, j int) (EntryState, string) {
	d, way, b := w.begun(), w.way(), typeset("b", i, j)
	r := d.Refinement
	switch original := r.OriginalB.At(i, j); {
	case original.IsZero():
		return EntryZero, b + " is 𝟘"
	case r.B.at(i, j).IsZero():
		return EntryZero, fmt.Sprintf("%s is 𝟘 in B̂: refinement dropped it, because %s = %s = %s",
			b, typeset("a", i, j), compared(r.A.at(i, j), ">", original), b)
	}
	for _, step := range way {
		for _, cut := range step.Cuts {
			if cut.Row == i && slices.Contains(cut.Removed, j) {
				return EntryRemoved, r.whyRemoved(step, cut, j)
			}
		}
	}
	k, takesPart := slices.BinarySearch(d.Rows, i)
	switch {
	case !takesPart:
		return EntryWaiting, fmt.Sprintf("%s is in row %d, which always holds: its Â is all 𝟘", b, i+1)
	case len(d.Blocked) > 0:
		return EntryWaiting, fmt.Sprintf("%s is in no G, because row %d of B̂ is all 𝟘", b, d.Blocked[0]+1)
	case k < len(way) && way[k].Col == j:
		return EntryKept, fmt.Sprintf("%s is kept already; %s", b, w.whatNext())
	case k < len(way):
		return EntryWaiting, fmt.Sprintf("%s is in row %d, which keeps %s; %s",
			b, i+1, typeset("b", i, way[k].Col), w.whatNext())
	case i != w.Row():
		return EntryWaiting, fmt.Sprintf("%s is in row %d, whose turn has not come; %s", b, i+1, w.whatNext())
	case branchAt(w.level(), j).Closed:
		return EntryExplored, fmt.Sprintf("%s has been explored, and its branch is closed; %s", b, w.whatNext())
	}
	return EntryOpen, ""
}

// whatNext ends a refusal with what can be done instead.
func (w Worksheet) whatNext() string {
	switch choices := w.Choices(); {
	case w.Done():
		return "the worksheet is done"
	case len(choices) > 0:
		return fmt.Sprintf("choose in row %d: %s", w.Row()+1, strings.Join(choices, ", "))
	}
	return "this branch is at its end, so go Back"
}

// whyRemoved gives the comparisons by which a step's cut removed column j.
func (r Refinement) whyRemoved(step Branch, cut Cut, j int) string {
	i := cut.Row
	bound := func(letter string, against Matrix, j int) string {
		return fmt.Sprintf("%sr%s = %s = %s", typeset("b", i, step.Col), subscript(strconv.Itoa(j+1)),
			compared(cut.Bounds.at(0, j), "≥", against.at(i, j)), typeset(letter, i, j))
	}
	var because string
	if cut.Criterion == 2 {
		because = bound("b", r.B, j)
	} else {
		const most = 4 // the display has them all
		var bounds []string
		for j := range r.A.cols {
			if !r.A.at(i, j).IsZero() {
				bounds = append(bounds, bound("a", r.A, j))
			}
		}
		if len(bounds) > most {
			bounds = append(bounds[:most], "…")
		}
		because = fmt.Sprintf("row %d holds through column %d alone: %s", i+1, step.Col+1, strings.Join(bounds, ", "))
	}
	return fmt.Sprintf("criterion %d removed %s, because with %s kept, %s",
		cut.Criterion, typeset("b", i, j), typeset("b", step.Row, step.Col), because)
}

// compared writes x > y or x ≥ y, which holds in the semifield's order, with the
// sign that it has between numbers.
func compared(x Scalar, sign string, y Scalar) string {
	if x.field.IsMin() {
		sign = map[string]string{">": "<", "≥": "≤"}[sign]
	}
	return fmt.Sprintf("%v %s %v", x, sign, y)
}

func entryName(i, j int) string {
	if i < 9 && j < 9 {
		return fmt.Sprintf("b%d%d", i+1, j+1)
	}
	return fmt.Sprintf("b%d,%d", i+1, j+1)
}

// typeset returns a name such as a₂₁ or b₂,₁₁.
func typeset(letter string, i, j int) string { return letter + subscript(entryName(i, j)[1:]) }

func subscript(digits string) string {
	return strings.Map(func(r rune) rune {
		if '0' <= r && r <= '9' {
			return r - '0' + '₀'
		}
		return r
	}, digits)
}

var entryPattern = regexp.MustCompile(`^[bB](?:(\d)(\d)|(\d{1,9}),(\d{1,9}))$`)

// locate reads the name of an entry, also as it is copied from a display or
// from LaTeX: b12, b1,2, b₁₂, b_{1,2}.
func (w Worksheet) locate(name string) (i, j int) {
	B := w.Refinement().B
	bare := strings.Map(func(r rune) rune {
		switch {
		case '₀' <= r && r <= '₉':
			return r - '₀' + '0'
		case strings.ContainsRune(" \t_{}()[]$", r):
			return -1
		}
		return r
	}, name)
	match := entryPattern.FindStringSubmatch(bare)
	if match == nil {
		failf(`%s names no entry of B̂: write "b12" for row 1 and column 2, or "b1,12" past 9; %s`,
			quote(name), w.whatNext())
	}
	i, j = must(strconv.Atoi(match[1]+match[3]))-1, must(strconv.Atoi(match[2]+match[4]))-1
	if i < 0 || i >= B.rows || j < 0 || j >= B.cols {
		failf("there is no %s: B̂ is %d×%d, and names count from 1; %s",
			typeset("b", i, j), B.rows, B.cols, w.whatNext())
	}
	return i, j
}
