package document

import (
	"fmt"
	"iter"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tropkernel/tropkernel/internal/base/unwind"
	"github.com/tropkernel/tropkernel/internal/base/wording"
)

// limits say how much of each kind of thing is shown.
type limits struct {
	rows, cols int // of a matrix
	lines      int // of a table or list
	unfolded   int // rows of a table that keep their details, and items of a sequence
	terms      int // of a list within a line
	characters int // of a number or a user's text

	// digits, if set, counts down the digits of clipped numbers. They add little
	// to the output, but writing out thousands of them would take minutes.
	digits *int
}

var unlimited = limits{rows: math.MaxInt, cols: math.MaxInt, lines: math.MaxInt, unfolded: math.MaxInt, terms: math.MaxInt, characters: math.MaxInt}

// narrowing lists the limits that a notebook tries in turn, until its output is small enough.
var narrowing = []limits{
	{rows: 40, cols: 32, lines: 100, unfolded: 100, terms: 32, characters: 200},
	{rows: 24, cols: 24, lines: 100, unfolded: 30, terms: 24, characters: 80},
	{rows: 12, cols: 12, lines: 60, unfolded: 10, terms: 12, characters: 60},
	{rows: 8, cols: 8, lines: 20, unfolded: 4, terms: 8, characters: 40},
	{rows: 4, cols: 4, lines: 4, unfolded: 2, terms: 4, characters: 40},
}

// gap is the index that stands for what a window hides.
const gap = -1

// A window shows the first and the last of n things.
type window struct{ n, head, tail int }

func newWindow(n, most int) window {
	if n <= most {
		return window{n, n, 0}
	}
	tail := most / 4
	return window{n, most - tail, tail}
}

func (w window) hidden() int { return w.n - w.head - w.tail }

// places counts what all yields.
func (w window) places() int { return w.head + w.tail + min(w.hidden(), 1) }

// all yields each place with the index shown there, which is gap once if anything is hidden.
func (w window) all() iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for place := range w.places() {
			index := place
			if place == w.head {
				index = gap
			} else if place > w.head {
				index = w.n - (w.places() - place)
			}
			if !yield(place, index) {
				return
			}
		}
	}
}

func (w window) notShown(noun wording.Noun) Text {
	return F("… %v not shown", noun.Count(w.hidden()))
}

var (
	rowNoun    = wording.Noun{"row", "rows"}
	columnNoun = wording.Noun{"column", "columns"}
)

// A grid is the part of a matrix that is shown.
type grid struct {
	Matrix
	rows, cols window
}

func (l limits) grid(m Matrix) grid {
	return grid{m, newWindow(m.Rows, l.rows), newWindow(m.Cols, l.cols)}
}

func (g grid) empty() bool { return g.Rows == 0 || g.Cols == 0 }

func (g *grid) entry(i, j int) Text {
	switch {
	case i == gap && j == gap:
		return F("$⋱$")
	case i == gap:
		return F("$⋮$")
	case j == gap:
		return F("$⋯$")
	}
	return g.At(i, j)
}

func (g grid) rowLabel(i int) Text { return label(g.RowLabel, i) }
func (g grid) colLabel(j int) Text { return label(g.ColLabel, j) }
func (g grid) foot(j int) Text     { return label(g.Foot, j) }

func label(labels func(int) Text, index int) Text {
	switch {
	case index == gap:
		return nil
	case labels == nil:
		return F("$%v$", index+1)
	}
	return labels(index)
}

// note says what cannot be seen of the matrix, or is nil.
func (g grid) note() Text {
	size := F("$%v × %v$", g.Rows, g.Cols)
	switch {
	case g.empty() && g.Name != nil:
		return F("%v is empty, of size %v.", g.Name, size)
	case g.empty():
		return F("An empty matrix, of size %v.", size)
	}
	if hidden := hiddenParts(g.rows, g.cols); hidden != "" {
		return F("%v: %v not shown", size, hidden)
	}
	return nil
}

func hiddenParts(rows, cols window) string {
	var parts []string
	if rows.hidden() > 0 {
		parts = append(parts, rowNoun.Count(rows.hidden()))
	}
	if cols.hidden() > 0 {
		parts = append(parts, columnNoun.Count(cols.hidden()))
	}
	return strings.Join(parts, " and ")
}

// A sheet is the part of a table that is shown.
type sheet struct {
	Table
	rows, cols window
	unfolded   int
	folded     int // rows seen so far that had to go without their details
}

func (l limits) sheet(t Table) *sheet {
	if t.Noun == (wording.Noun{}) {
		t.Noun = rowNoun
	}
	return &sheet{Table: t, rows: newWindow(t.Len, l.lines), cols: newWindow(len(t.Columns), max(l.cols, 8)), unfolded: l.unfolded}
}

func (s *sheet) column(j int) Column {
	if j == gap {
		return Column{Head: F("$⋯$")}
	}
	return s.Columns[j]
}

// row returns row i with one cell for each place in s.cols. Call it once for a row.
func (s *sheet) row(place, i int) Row {
	row := s.Row(i)
	cells := make([]Text, s.cols.places())
	for at, j := range s.cols.all() {
		if j != gap {
			cells[at] = row.cell(j)
		}
	}
	row.Cells = cells
	if row.Details != nil && place >= s.unfolded {
		row.Details = nil
		s.folded++
	}
	return row
}

// notes say what is missing besides whole rows, once the rows have been read.
func (s *sheet) notes() (notes Document) {
	if s.cols.hidden() > 0 {
		notes = append(notes, Note(s.cols.notShown(columnNoun)))
	}
	if s.folded > 0 {
		notes = append(notes, Note(F("The details of the last %v listed are not shown.", s.Noun.Count(s.folded))))
	}
	return notes
}

// spans yields the spans of t with its lists spelled out and its long values clipped.
func (l limits) spans(t Text) iter.Seq[span] {
	return func(yield func(span) bool) { l.walk(t, 0, yield) }
}

func (l limits) walk(t Text, style Style, yield func(span) bool) bool {
	for _, s := range t {
		s.style |= style
		switch s.kind {
		case joined, embedded:
			if !l.walkRun(s.run, s.style, yield) {
				return false
			}
			continue
		case literal:
			s.value = Printable(clip(s.value, l.characters))
		case number:
			if len(s.value) > l.characters {
				l.spend(len(s.value))
				s.kind, s.value = literal, strings.ReplaceAll(clip(s.value, l.characters), "-", "−")
			}
		}
		if !yield(s) {
			return false
		}
	}
	return true
}

func (l limits) spend(digits int) {
	if l.digits == nil {
		return
	}
	if *l.digits -= digits; *l.digits < 0 {
		unwind.With(errOverBudget)
	}
}

func (l limits) walkRun(r *run, style Style, yield func(span) bool) bool {
	shown := newWindow(r.len, l.terms)
	for place, i := range shown.all() {
		if place > 0 && !l.walk(r.separator, style, yield) {
			return false
		}
		var item Text
		if i == gap {
			item = F("… %v more …", wording.Thousands(shown.hidden()))
		} else {
			item = r.item(i)
		}
		if !l.walk(item, style, yield) {
			return false
		}
	}
	return true
}

// clip keeps both ends of a text of more than most characters, and counts the rest.
func clip(s string, most int) string {
	if len(s) <= most {
		return s
	}
	length := utf8.RuneCountInString(s)
	if length <= most {
		return s
	}
	keep := most / 4
	head, tail := 0, len(s)
	for range keep {
		_, size := utf8.DecodeRuneInString(s[head:])
		head += size
		_, size = utf8.DecodeLastRuneInString(s[:tail])
		tail -= size
	}
	return fmt.Sprintf("%s…(%s more)…%s", s[:head], wording.Thousands(length-2*keep), s[tail:])
}

// Printable spells out the characters that would break a line, drive a
// terminal, reorder the text around them or make XML invalid.
func Printable(s string) string {
	unsafe := func(r rune) bool {
		return unicode.IsControl(r) || r >= 0x2028 && (unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp) || r == 0xFFFE || r == 0xFFFF)
	}
	s = strings.ToValidUTF8(s, "\uFFFD")
	if !strings.ContainsFunc(s, unsafe) {
		return s
	}
	var b strings.Builder
	for _, r := range s {
		if unsafe(r) {
			b.WriteString(strings.Trim(fmt.Sprintf("%+q", r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}
