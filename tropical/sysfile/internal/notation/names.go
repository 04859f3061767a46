package notation

import (
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/lex"
	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
)

// An unknown is a name in the order of first use, or of the declaration.
type unknown struct {
	key, spelling string
	offset        int
}

// column returns the number of an unknown, and makes one of a new name.
func (l *linearizer) column(name string, offset int) (int32, error) {
	key := lex.NameKey(name)
	if j, known := l.columns[key]; known {
		return j, nil
	}
	if l.declared {
		return 0, input.ErrorAt(l.text, offset, "%s is not among the declared unknowns", wording.Quote(name))
	}
	l.Spend(200) // in the maps here and in doubtNames
	l.columns[key] = int32(len(l.unknowns))
	l.unknowns = input.Append(l.Source, l.unknowns, unknown{key, name, offset})
	return l.columns[key], nil
}

// arrange puts the unknowns in their final order. It renumbers the columns of the entries, and returns the names.
func (l *linearizer) arrange(lists ...[]input.Entry) (names []string) {
	if !l.declared {
		l.doubtNames()
		slices.SortFunc(l.unknowns, func(a, b unknown) int { return lex.CompareNames(a.key, b.key) })
	}
	moved := make([]int32, len(l.unknowns))
	for j, u := range l.unknowns {
		moved[l.columns[u.key]], names = int32(j), append(names, u.spelling)
	}
	for _, entries := range lists {
		for k := range entries {
			entries[k].Col = moved[entries[k].Col]
		}
	}
	return names
}

// constantNames are fair names for unknowns, by which some authors and programs mean a constant.
var constantNames = map[string]string{
	"e": "𝟙", "one": "𝟙", "mp1": "𝟙", "mi1": "𝟙", "mpe": "𝟙",
	"eps": "𝟘", "epsilon": "𝟘", "zero": "𝟘", "null": "𝟘", "None": "𝟘", "NA": "𝟘", "mp0": "𝟘", "mi0": "𝟘",
}

// lookalike maps Cyrillic and Greek letters to the Latin ones that they look like, and drops the marks of an index.
var lookalike = strings.NewReplacer("а", "a", "е", "e", "о", "o", "р", "p", "с", "c", "у", "y", "х", "x", "ο", "o",
	"χ", "x",
	"[", "", "]", "", "_", "")

// doubtNames tells of unknowns that were probably not meant to be. Declaring them shows that they were.
func (l *linearizer) doubtNames() {
	const declare = `a line "unknowns: …" that lists them all says so`
	seen, told := make(map[string]int, len(l.unknowns)), false
	for j, u := range l.unknowns {
		note := func(format string, args ...any) { l.Note(input.LineAt(l.text, u.offset), format, args...) }
		if constant, ok := constantNames[u.key]; ok {
			note("took %s for an unknown; if it stands for the constant %s, write %[2]s",
				wording.Quote(u.spelling), constant)
		}
		if _, known := l.columns[strings.TrimPrefix(u.key, "e")]; known && u.key[0] == 'e' && l.juxtaposes && !told {
			note("took %s for one name; if e stands for 𝟙, leave it out", wording.Quote(u.spelling))
			told = true
		}
		shape := lookalike.Replace(strings.ToLower(u.key))
		if first, ok := seen[shape]; ok && !told {
			note("%s and %s look alike, but are two unknowns; if that is meant, %s",
				wording.Quote(l.unknowns[first].spelling), wording.Quote(u.spelling), declare)
			told = true
		}
		seen[shape] = j
	}
}

const whyE = `"e" is read as an unknown; if it stands for 𝟙, write 𝟙`
