package tables

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
)

// marks is the decimal mark of a table: '.' or ','. The other may group thousands.
type marks rune

var (
	groupedByPoints = input.Pattern(`^[-+]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?$`)
	groupedByCommas = input.Pattern(`^[-+]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?$`)
	groupedBySpaces = input.Pattern(`^[-+]?[1-9]\d{0,2}(?:[ '’]\d{3})+(?:[.,]\d+)?$`)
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
	if m == ',' && strings.Count(text, ",") == 1 && !strings.Contains(text, ".") && IsNumberCell(text) {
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
func findMarks(in *input.Source, t Table, body []Row, start int) (marks, error) {
	if t.Bare && t.Separator == ',' {
		return 0, nil
	}
	if in.Decimal != 0 {
		return marks(in.Decimal), nil
	}
	// For each mark, the first cell in which it is surely decimal, surely groups, or could be either.
	var decimal, groups, either [2]*witness
	const point, comma = 0, 1
	for i, r := range body {
		for j := start; j < len(r.Cells); j++ {
			text := r.Cells[j]
			hasPoint, hasComma := strings.Contains(text, "."), strings.Contains(text, ",")
			if r.isTyped(j) || !hasComma && (!hasPoint || decimal[point] != nil && strings.Count(text, ".") == 1) {
				continue
			}
			if text = Respell(text); text == "." || !IsNumberCell(text) {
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
		return 0, t.errorIn(body[w.row], w.col,
			EntryError(w.row, w.col-start, fmt.Errorf("%s %s: use %s", wording.Quote(w.text), why, input.FixDecimal)))
	}
	usesPoint, usesComma := cmp.Or(decimal[point], groups[comma]), cmp.Or(decimal[comma], groups[point])
	switch {
	case usesPoint != nil && usesComma != nil:
		return 0, t.errorIn(body[usesComma.row], usesComma.col, EntryError(usesComma.row, usesComma.col-start,
			fmt.Errorf("%s has a decimal comma, but %s has a decimal point: use one kind throughout",
				wording.Quote(usesComma.text), wording.Quote(usesPoint.text))))
	case either[comma] != nil && usesComma == nil && groups[comma] == nil:
		return fail(either[comma], "may have a decimal comma or a comma between thousands")
	case either[point] != nil && groups[point] == nil && (usesComma != nil || usesPoint == nil && t.Separator == ';'):
		return fail(either[point],
			"may have a decimal point or, as is usual with semicolons and decimal commas, a point between thousands")
	case usesComma != nil:
		return ',', nil
	}
	return '.', nil
}
