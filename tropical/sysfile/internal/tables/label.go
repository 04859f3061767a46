package tables

import (
	"slices"
	"strconv"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/lex"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
)

// IsTextCell reports whether a cell could be a label.
func IsTextCell(cell string) bool { return kindOf(cell) == TextCell }

// IsNumberCell reports whether a cell is a number of some semifield.
func IsNumberCell(cell string) bool { return kindOf(cell) == numberCell }

func isNotCount(cell string) bool {
	cell = strings.TrimSpace(cell)
	return cell == "" || strings.Trim(cell, lex.Digits) != ""
}

func allText(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return !IsTextCell(cell) && !IsPositional(cell) })
}

// IsPositional recognises R's [1,] and [,1].
func IsPositional(cell string) bool {
	return strings.HasPrefix(cell, "[,") && strings.HasSuffix(cell, "]") ||
		strings.HasPrefix(cell, "[") && strings.HasSuffix(cell, ",]")
}

func countsFrom(start int, cells []string) bool {
	for k, cell := range cells {
		if IsPositional(cell) {
			cell = strings.Trim(cell, "[,]")
		}
		if strings.TrimSpace(cell) != strconv.Itoa(start+k) {
			return false
		}
	}
	return len(cells) > 0
}

// IsIndex reports whether cells only number their rows or columns.
func IsIndex(cells []string) bool { return countsFrom(0, cells) || countsFrom(1, cells) }

// The names that pandas, R and people give to a column of row labels.
var cornerWords = input.Pattern(`^(?i:unnamed: ?0|\.\.\.1|level_0|index|idx|id|#|no\.|nr\.?|rows?|row\.?_?names?|` +
	`names?|labels?|constraints?|from ?[/\\] ?to)$`)

func isCorner(cell string) bool { return cornerWords().MatchString(strings.TrimSpace(cell)) }

// sameStem reports whether names differ only in a final number, as x1, x2 and x3 do.
func sameStem(names []string) bool {
	var first string
	for k, name := range names {
		name = lex.NameKey(strings.TrimSpace(name))
		stem := strings.TrimRight(name, lex.Digits)
		if k == 0 {
			first = stem
		}
		if stem == name || stem != first {
			return false
		}
	}
	return true
}

// writtenAsFloats reports whether whole numbers are written 2.0 throughout, so
// that an index of 0, 1, 2 did not come from the same hand.
func writtenAsFloats(rows []Row, from int) bool {
	some := false
	for _, r := range rows {
		for _, cell := range r.Cells[min(from, len(r.Cells)):] {
			cell = strings.TrimSpace(cell)
			if IsPlainNumber(cell) && !strings.Contains(cell, ".") {
				return false
			}
			some = some || strings.HasSuffix(cell, ".0")
		}
	}
	return some
}

// LabelsOf returns nil for cells that name nothing, such as an index.
func LabelsOf(cells []string) []string {
	if Used(cells) == 0 || IsIndex(cells) {
		return nil
	}
	return input.Mapped(cells, func(cell string) string {
		if label, marked := strings.CutPrefix(cell, "'"); marked && NeedsMark(label) {
			return label
		}
		return strings.TrimSpace(cell)
	})
}

// NeedsMark reports whether a label must be written after an apostrophe, the
// spreadsheets' own mark of text: because a spreadsheet would run it as a
// formula, or because this package would read it as something else.
func NeedsMark(label string) bool {
	label = strings.TrimLeft(label, "'")
	if label == "" || label != strings.TrimSpace(label) {
		return true
	}
	return strings.ContainsAny(Respell(label)[:1], "=+-@#%/[{") || !IsTextCell(label) || isTotal(label) ||
		strings.ContainsAny(label, "=:") || titleWord().MatchString(label)
}
