package grade

import (
	"encoding/csv"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// WriteCSV writes a line for each row, with a column for each exercise that any of them has.
func WriteCSV(w io.Writer, rows []Row) error {
	byAssignment := slices.Clone(rows)
	slices.SortStableFunc(byAssignment, func(a, b Row) int { return strings.Compare(a.Assignment, b.Assignment) })
	var exercises []string
	for _, row := range byAssignment {
		for _, score := range row.Scores {
			if !slices.Contains(exercises, score.Exercise) {
				exercises = append(exercises, score.Exercise)
			}
		}
	}
	records := [][]string{slices.Concat([]string{"file", "student", "assignment", "status", "score", "total"}, exercises, []string{"notes"})}
	for _, row := range rows {
		points, outOf := row.Sum()
		total := ""
		if row.Scores != nil {
			total = strconv.Itoa(outOf)
		}
		scores := make([]string, len(exercises))
		for _, score := range row.Scores {
			scores[slices.Index(exercises, score.Exercise)] = strconv.Itoa(score.Points)
		}
		records = append(records, slices.Concat(
			[]string{row.File, row.Student, row.Assignment, row.Status, strconv.Itoa(points), total},
			scores, []string{strings.Join(row.Notes, " | ")}))
	}
	for _, record := range records {
		for i, field := range record {
			record[i] = Inert(field)
		}
	}
	return csv.NewWriter(w).WriteAll(records)
}

// formulaStart also matches after a semicolon, where a spreadsheet in many
// locales starts a new field.
var formulaStart = regexp.MustCompile(`(^|;)([\s\p{Z}\p{Cf}"]*[-=+@－＝＋＠])`)

// Inert returns text that is harmless in a spreadsheet and on a terminal: on one
// line, and with an apostrophe before whatever would be taken for a formula.
func Inert(text string) string {
	text = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
	return formulaStart.ReplaceAllString(text, "$1'$2")
}
