package lower

import (
	"slices"
	"strings"
	"unicode"
)

// tidy removes the steps that do nothing, which yaegi would take as slowly as
// any other: a goto to the next line, an unused label, and the empty block that
// a label needs only if no statement follows it. The last line is a return.
func tidy(lines []string) []string {
	var kept []string
	for i, line := range lines {
		if target, ok := strings.CutPrefix(line, "goto "); !ok || lines[i+1] != target+":" {
			kept = append(kept, line)
		}
	}
	used := map[string]bool{}
	for _, line := range kept {
		if target, ok := strings.CutPrefix(line, "goto "); ok {
			used[target+":"] = true
		}
	}
	isLabel := func(line string) bool { return strings.HasSuffix(line, ":") }
	kept = slices.DeleteFunc(kept, func(line string) bool { return isLabel(line) && !used[line] })
	for i, line := range kept {
		if isLabel(line) && (isLabel(kept[i+1]) || kept[i+1] == "}" || strings.HasPrefix(kept[i+1], "goto ") || strings.HasPrefix(kept[i+1], "return")) {
			kept[i] += " {}"
		}
	}
	return kept
}

// mentioned returns the variables that occur in the lines. Some temporaries are
// never used, because their values went straight to another variable.
func mentioned(variables []slot, lines []string) []slot {
	separates := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	words := map[string]bool{}
	for _, line := range lines {
		for word := range strings.FieldsFuncSeq(line, separates) {
			words[word] = true
		}
	}
	return slices.DeleteFunc(variables, func(v slot) bool { return !words[v.name] })
}
