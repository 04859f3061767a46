package tables

import (
	"fmt"
	"strings"

	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
)

// sampleLines returns the last few lines that may hold numbers, last first.
// Titles and headers come first, so the end of a table shows its shape best.
func sampleLines(text string) []string {
	const most, longest = 20, 2000
	var sample []string
	for text != "" && len(sample) < most {
		start := strings.LastIndexByte(text, '\n')
		line := text[start+1:]
		text = text[:max(start, 0)]
		if strings.Trim(line, " \t,;|") == "" || IsComment(line) {
			continue
		}
		if len(line) > longest {
			line = line[:max(1, strings.LastIndexAny(line[:longest], " \t,;|"))]
		}
		// What a quoted label holds says nothing about the separator.
		sample = append(sample, quotedCell().ReplaceAllStringFunc(line, func(cell string) string {
			if IsNumberCell(strings.Trim(cell, `"`)) || cell == `""` {
				return cell
			}
			return `"label"`
		}))
	}
	return sample
}

// Fits reports whether a separator cuts a line into numbers and labels.
func Fits(line string, separator rune) bool {
	records, _, err := splitRecords(line, separator)
	if err != nil {
		return false
	}
	cells, numbers := 0, 0
	for _, record := range records {
		for j, cell := range record {
			cells++
			switch kind := kindOf(cell); {
			case kind == numberCell:
				numbers++
			case kind == brokenCell && (j > 0 || strings.ContainsAny(cell, " ,;\t")),
				kind == TextCell && j > 0 && numbers > 0:
				return false
			}
		}
	}
	return cells > 1 && numbers > 0
}

// findSeparator returns the separator that fits the most lines.
func findSeparator(in *input.Source, text string, line int) (rune, error) {
	sample := sampleLines(text)
	if len(sample) == 0 {
		if at := strings.IndexAny(text, ",;|"); at >= 0 {
			return rune(text[at]), nil
		}
		return Blanks, nil
	}
	if first := strings.Fields(sample[0]); len(first) > 0 && IsPositional(first[0]) {
		return Blanks, nil
	}
	count := func(separator rune) (n int) {
		for _, line := range sample {
			if Fits(line, separator) {
				n++
			}
		}
		return n
	}
	anyHas := func(s string) bool { return strings.Contains(strings.Join(sample, "\n"), s) }
	candidates := []rune{'\t', ';', '|'}
	if in.Decimal != ',' || anyHas(`",`) || anyHas(`,"`) {
		candidates = append(candidates, ',')
	}
	best, most := rune(Blanks), 0
	for _, separator := range candidates {
		if n := count(separator); n > most {
			best, most = separator, n
		}
	}
	if (strings.Contains(sample[0], ";") || best == ';' || count(rowEnds) > most) && anyHas(";") &&
		!in.HasExtension(".csv", ".tsv") && in.Decimal != ',' {
		if ends, err := semicolonsEndRows(sample, best, most, count(rowEnds)); ends || err != nil {
			return rowEnds, input.PlaceOnLine(line, err)
		}
	}
	if most > 0 && (Fits(sample[0], best) || count(Blanks) <= most) {
		return best, nil
	}
	// With a mistake in every line, the likeliest separator gives the clearest message.
	if count(Blanks) == 0 {
		for _, separator := range candidates {
			if anyHas(string(separator)) &&
				(separator != '\t' || strings.Contains(strings.TrimSpace(sample[0]), "\t")) {
				return separator, nil
			}
		}
		if in.HasExtension(".csv") && in.Decimal != ',' && !anyHas("  ") { // one column, whose header may have spaces
			return ',', nil
		}
	}
	return Blanks, nil
}

// semicolonsEndRows tells MATLAB's "1 2; 3 4" from the CSV of a country with decimal commas.
func semicolonsEndRows(sample []string, best rune, most, asRowEnds int) (bool, error) {
	// A row of CSV is a line, so semicolons with several lines separate cells, unless they only end them.
	inner := func(line string) bool {
		return strings.Contains(strings.TrimSuffix(strings.TrimSpace(line), ";"), ";")
	}
	joined := strings.Join(sample, "\n")
	someInner := false
	for _, line := range sample {
		someInner = someInner || inner(line)
	}
	switch {
	case best != ';':
		// With no fit at all, spaces between numbers show which mistake it is.
		return asRowEnds > 0 && asRowEnds >= most || most == 0 && (len(sample) == 1 || !someInner), nil
	case asRowEnds > most:
		return true, nil
	case len(sample) > 1 && someInner:
		return false, nil
	case strings.Contains(joined, ","):
		return false, fmt.Errorf("the commas may be decimal marks or separate entries: "+
			"put a space after each or brackets round the matrix, or use %s", input.FixSeparator)
	}
	return true, nil
}
