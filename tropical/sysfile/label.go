package sysfile

import (
	"slices"
	"strconv"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/lex"
)

func isTextCell(cell string) bool   { return kindOf(cell) == textCell }
func isNumberCell(cell string) bool { return kindOf(cell) == numberCell }

func isNotCount(cell string) bool {
	cell = strings.TrimSpace(cell)
	return cell == "" || strings.Trim(cell, lex.Digits) != ""
}

func allText(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return !isTextCell(cell) && !isPositional(cell) })
}

// isPositional recognises R's [1,] and [,1].
func isPositional(cell string) bool {
	return strings.HasPrefix(cell, "[,") && strings.HasSuffix(cell, "]") || strings.HasPrefix(cell, "[") && strings.HasSuffix(cell, ",]")
}

func countsFrom(start int, cells []string) bool {
	for k, cell := range cells {
		if isPositional(cell) {
			cell = strings.Trim(cell, "[,]")
		}
		if strings.TrimSpace(cell) != strconv.Itoa(start+k) {
			return false
		}
	}
	return len(cells) > 0
}

// isIndex reports whether cells only number their rows or columns.
func isIndex(cells []string) bool { return countsFrom(0, cells) || countsFrom(1, cells) }

// The names that pandas, R and people give to a column of row labels.
var cornerWords = pattern(`^(?i:unnamed: ?0|\.\.\.1|level_0|index|idx|id|#|no\.|nr\.?|rows?|row\.?_?names?|names?|labels?|constraints?|from ?[/\\] ?to)$`)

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
func writtenAsFloats(rows []row, from int) bool {
	some := false
	for _, r := range rows {
		for _, cell := range r.cells[min(from, len(r.cells)):] {
			cell = strings.TrimSpace(cell)
			if isPlainNumber(cell) && !strings.Contains(cell, ".") {
				return false
			}
			some = some || strings.HasSuffix(cell, ".0")
		}
	}
	return some
}

// labelsOf returns nil for cells that name nothing, such as an index.
func labelsOf(cells []string) []string {
	if used(cells) == 0 || isIndex(cells) {
		return nil
	}
	return mapped(cells, func(cell string) string {
		if label, marked := strings.CutPrefix(cell, "'"); marked && needsMark(label) {
			return label
		}
		return strings.TrimSpace(cell)
	})
}

// needsMark reports whether a label must be written after an apostrophe, the
// spreadsheets' own mark of text: because a spreadsheet would run it as a
// formula, or because this package would read it as something else.
func needsMark(label string) bool {
	label = strings.TrimLeft(label, "'")
	if label == "" || label != strings.TrimSpace(label) {
		return true
	}
	return strings.ContainsAny(respell(label)[:1], "=+-@#%/[{") || !isTextCell(label) || isTotal(label) ||
		strings.ContainsAny(label, "=:") || titleWord().MatchString(label)
}
