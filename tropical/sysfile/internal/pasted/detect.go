package pasted

import (
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/lex"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/assemble"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/latex"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/tables"
)

// looksRelational reports whether a line has a sign of ordinary notation.
func looksRelational(line string) bool {
	return strings.ContainsAny(line, "=<>") || !lex.IsASCII(line) && strings.ContainsAny(line, "≤≥⩽⩾≦≧⊕＜＝＞") ||
		strings.Contains(line, `\le`) || strings.Contains(line, `\ge`) || maxOrMin().MatchString(input.Head(line))
}

// startsWithNumber is true of nearly every line of a large table, which so needs no pattern.
func startsWithNumber(line string) bool {
	line = strings.TrimLeft(line, " \t")
	return line == "" || line[0] == '-' || line[0] == '\n' || lex.IsDigit(line[0])
}

// IsNotation tells a system in ordinary notation from matrices.
func IsNotation(in *input.Source, text string) bool {
	if latex.HasMatrix(in, text) {
		return false
	}
	const mostProbed = 50    // lines of words, since a table's numbers begin soon
	const mostRelated = 1000 // and no preamble of matrices is so long
	if strings.Contains(text, "# type: ") || strings.Contains(input.Head(text), "MatrixMarket") {
		return false
	}
	relates, headings, numeric, probed := false, "", false, 0
	for line := range strings.Lines(text) {
		if tables.IsComment(strings.TrimSuffix(line, "\n")) || tables.SeparatorLine().MatchString(input.Head(line)) {
			continue
		}
		if startsWithNumber(line) && strings.Trim(input.Head(line), lex.Digits+" \t\n-.,;") == "" {
			numeric = numeric || strings.ContainsAny(input.Head(line), lex.Digits)
			continue
		}
		line = line[len(prompt().FindString(input.Head(line))):]
		if m := assignment().FindStringSubmatch(input.Head(line)); m != nil &&
			(literalStart().MatchString(input.Head(line[len(m[0]):])) &&
				!looksRelational(strings.ReplaceAll(tables.WithoutComment(line[len(m[0]):]), "=", "")) ||
				rStart().MatchString(input.Head(line[len(m[0]):]))) ||
			isTall(line) || rStart().MatchString(input.Head(line)) || juliaHeader().MatchString(input.Head(line)) {
			return false
		}
		if input.IsRemark(line) {
			continue
		}
		if heading := assemble.Role(strings.TrimRight(input.Head(line), ",;\t\n")); heading != "" {
			headings += heading
			if strings.Contains(headings, "A") && strings.Contains(headings, "B") {
				return false
			}
			headings = headings[max(0, len(headings)-8):]
			continue
		}
		line = line[len(citation().FindString(input.Head(line))):]
		relates = relates || !literalStart().MatchString(input.Head(line)) && looksRelational(line)
		if probed++; relates && probed > mostRelated {
			return true
		}
		numeric = numeric || !relates && probed < mostProbed && slices.ContainsFunc([]rune{',', ';', '\t',
			tables.Blanks}, func(s rune) bool { return isRowOfNumbers(input.Head(line), s) })
	}
	// Text with neither relations nor rows of numbers gets the clearer message as notation.
	return relates || !numeric && !in.HasExtension(".csv", ".tsv", ".json", ".m") && !strings.Contains(text, "[")
}

func isRowOfNumbers(line string, separator rune) bool {
	return tables.Fits(line, separator) && !strings.Contains(line, " + ") || tables.IsNumberCell(line)
}

// citation matches the number in "[4] x <= y".
var citation = input.Pattern(`^\s*\[[\w.]{1,6}\] +[^\s%#]`)
