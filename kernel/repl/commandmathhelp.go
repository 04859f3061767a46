package repl

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/tropkernel/tropkernel/internal/base/tex"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/editor"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/formula"
)

var (
	wordPattern    = regexp.MustCompile(`[\pL_][\pL\pN_]*`)
	signPattern    = regexp.MustCompile(`\\([a-zA-Z]+|[_^][-+\dTnk])$`)
	escapePattern  = regexp.MustCompile(`^([abfnrtv]|x[[:xdigit:]]{2}.*|[uU][[:xdigit:]]{4}.*)$`)
	pathPattern    = regexp.MustCompile(`[\pL_][\pL\pN_]*(\.[\pL\pN_]*)+$`)
	formulaOperand = regexp.MustCompile(`^(untyped )?(u?int\d*|float\d*|\*big\.(Rat|Int)|\*?tropical\.\w+)\b`)
)

// smallSigns are what Tab offers beyond TeX's names, spelt as in Julia.
var smallSigns = tex.Pairs(`bbzero 𝟘 bbone 𝟙 ^- ⁻ ^+ ⁺ ^T ᵀ ^n ⁿ ^k ᵏ
^0 ⁰ ^1 ¹ ^2 ² ^3 ³ ^4 ⁴ ^5 ⁵ ^6 ⁶ ^7 ⁷ ^8 ⁸ ^9 ⁹ _0 ₀ _1 ₁ _2 ₂ _3 ₃ _4 ₄ _5 ₅ _6 ₆ _7 ₇ _8 ₈ _9 ₉`)

// signOffers turns a name of TeX's, such as \oplus, into its sign. A whole name
// gives that sign alone, which a front end puts in at once.
func signOffers(code string, offset int) (start int, offers []editor.Offer) {
	const longest = 32
	from := max(0, offset-longest)
	match := signPattern.FindStringSubmatchIndex(code[from:offset])
	if match == nil {
		return offset, nil
	}
	start, typed := from+match[0], code[from+match[2]:offset]
	// In a string of Go's, \n is a newline and \\ a backslash.
	if escapePattern.MatchString(typed) || strings.HasSuffix(code[:start], `\`) {
		return offset, nil
	}
	for _, table := range []map[string]string{tex.Symbols, smallSigns} {
		for name, sign := range table {
			offer := editor.Offer{Text: sign, Kind: "constant", Signature: `\` + name}
			switch {
			case sign[0] < utf8.RuneSelf:
			case name == typed:
				return start, []editor.Offer{offer}
			case strings.HasPrefix(name, typed):
				offers = append(offers, offer)
			}
		}
	}
	slices.SortFunc(offers, func(a, b editor.Offer) int { return strings.Compare(a.Signature, b.Signature) })
	seen := map[string]bool{}
	return start, slices.DeleteFunc(offers, func(offer editor.Offer) bool {
		repeated := seen[offer.Text]
		seen[offer.Text] = true
		return repeated
	})
}

// notationOffers completes an argument of %%math, %%solve or %%explain, or a word below it.
func (s *Session) notationOffers(line commandLine, offset int) (start int, offers []editor.Offer) {
	if offset <= line.bodyStart {
		return argumentOffers(line, offset)
	}
	text := line.rest()
	if path := pathPattern.FindString(text[:offset]); path != "" { // a field, as in solution.S
		s.mu.Lock()
		defer s.mu.Unlock()
		start, offers = editor.Complete(s.scope, path, len(path))
		isMethod := func(offer editor.Offer) bool { return offer.Kind == "function" }
		return offset - len(path) + start, slices.DeleteFunc(offers, isMethod)
	}
	var words []string
	start = offset
	for _, at := range wordPattern.FindAllStringIndex(text, -1) {
		if at[0] < offset && offset <= at[1] {
			start = at[0]
		} else {
			words = append(words, text[at[0]:at[1]])
		}
	}
	marked := strings.HasSuffix(text[:start], "$") || strings.HasSuffix(text[:start], "@")
	for _, object := range s.variables() {
		typ := editor.TypeOf(object)
		if typ == "tropical.Matrix" || (marked || line.name == mathCommand) && formulaOperand.MatchString(typ) {
			offers = append(offers, editor.Offer{Text: object.Name(), Kind: "variable", Signature: typ})
		}
	}
	switch {
	case line.name == mathCommand:
		words = formula.Defined(text)
		for name, usage := range formula.Functions() {
			offers = append(offers, editor.Offer{Text: name, Kind: "function", Signature: usage})
		}
	case marked:
		words = nil
	default:
		offers = append(offers, []editor.Offer{{Text: "max", Kind: "function"}, {Text: "min", Kind: "function"}}...)
	}
	for _, word := range words {
		offers = append(offers, editor.Offer{Text: word, Kind: "variable"})
	}
	return start, editor.Matching(offers, text[start:offset])
}

func argumentOffers(line commandLine, offset int) (start int, offers []editor.Offer) {
	for _, semifield := range semifields {
		offers = append(offers, editor.Offer{Text: semifield.String(), Kind: "constant"})
	}
	for _, pruning := range prunings {
		if line.name == explainCommand {
			offers = append(offers, editor.Offer{Text: pruningKey + pruning.String(), Kind: "constant"})
		}
	}
	start = max(strings.LastIndexAny(line.code[:offset], " \t")+1, line.end)
	return start, editor.Matching(offers, line.code[start:offset])
}

// inspectFormula explains the sign, function or variable at a byte of a %%math cell.
func (s *Session) inspectFormula(text string, offset int, full bool) (help string, found bool) {
	help, goNames := formula.Help(text, offset)
	for _, name := range goNames {
		if help, found := s.inspect(name, len(name), full); found {
			return help, true
		}
	}
	return help, help != ""
}
