package sysfile

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/wording"
)

// marks is the decimal mark of a table: '.' or ','. The other may group thousands.
type marks rune

var (
	groupedByPoints = pattern(`^[-+]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?$`)
	groupedByCommas = pattern(`^[-+]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?$`)
	groupedBySpaces = pattern(`^[-+]?[1-9]\d{0,2}(?:[ '’]\d{3})+(?:[.,]\d+)?$`)
	ungroup         = strings.NewReplacer(" ", "", "'", "", "’", "")
)

// plain rewrites a number with a decimal point and no grouping.
func (m marks) plain(text string) string {
	if m == 0 {
		return text
	}
	if len(text) > 4 && strings.ContainsAny(text, " '’") && groupedBySpaces().MatchString(text) {
		text = ungroup.Replace(text)
	}
	switch {
	case m == '.' && strings.Contains(text, ",") && groupedByCommas().MatchString(text):
		return strings.ReplaceAll(text, ",", "")
	case m == ',' && strings.Contains(text, ".") && groupedByPoints().MatchString(text):
		text = strings.ReplaceAll(text, ".", "")
	}
	if m == ',' && strings.Count(text, ",") == 1 && !strings.Contains(text, ".") && isNumberCell(text) {
		return strings.Replace(text, ",", ".", 1)
	}
	return text
}

// A witness is a cell that shows, or leaves open, what a mark means.
type witness struct {
	row, col int
	text     string
}

// findMarks settles the decimal mark from the whole of a table, since 1,234 or
// 1.234 alone can mean two numbers.
func (c *config) findMarks(t table, body []row, start int) (marks, error) {
	if t.bare && t.separator == ',' {
		return 0, nil
	}
	if c.decimal != 0 {
		return marks(c.decimal), nil
	}
	// For each mark, the first cell in which it is surely decimal, surely groups, or could be either.
	var decimal, groups, either [2]*witness
	const point, comma = 0, 1
	for i, r := range body {
		for j := start; j < len(r.cells); j++ {
			text := r.cells[j]
			hasPoint, hasComma := strings.Contains(text, "."), strings.Contains(text, ",")
			if r.isTyped(j) || !hasComma && (!hasPoint || decimal[point] != nil && strings.Count(text, ".") == 1) {
				continue
			}
			if text = respell(text); text == "." || !isNumberCell(text) {
				continue
			}
			for mark, grouped := range []*regexp.Regexp{groupedByPoints(), groupedByCommas()} {
				count, list := strings.Count(text, ".,"[mark:mark+1]), &decimal
				if count == 0 {
					continue
				}
				if len(text) > 4 && grouped.MatchString(text) {
					if list = &either; count > 1 || hasPoint && hasComma {
						list = &groups
					}
				}
				if list[mark] == nil {
					list[mark] = &witness{i, j, text}
				}
			}
		}
	}
	fail := func(w *witness, why string) (marks, error) {
		return 0, t.errorIn(body[w.row], w.col, entryError(w.row, w.col-start, fmt.Errorf("%s %s: use %s", wording.Quote(w.text), why, fixDecimal)))
	}
	usesPoint, usesComma := firstOf(decimal[point], groups[comma]), firstOf(decimal[comma], groups[point])
	switch {
	case usesPoint != nil && usesComma != nil:
		return 0, t.errorIn(body[usesComma.row], usesComma.col, entryError(usesComma.row, usesComma.col-start,
			fmt.Errorf("%s has a decimal comma, but %s has a decimal point: use one kind throughout", wording.Quote(usesComma.text), wording.Quote(usesPoint.text))))
	case either[comma] != nil && usesComma == nil && groups[comma] == nil:
		return fail(either[comma], "may have a decimal comma or a comma between thousands")
	case either[point] != nil && groups[point] == nil && (usesComma != nil || usesPoint == nil && t.separator == ';'):
		return fail(either[point], "may have a decimal point or, as is usual with semicolons and decimal commas, a point between thousands")
	case usesComma != nil:
		return ',', nil
	}
	return '.', nil
}

func firstOf(a, b *witness) *witness {
	if a != nil {
		return a
	}
	return b
}
