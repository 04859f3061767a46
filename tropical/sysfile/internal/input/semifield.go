package input

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/lex"
	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical"
)

// Readers pass over titles, comments, prose and the names of constructors. Any of
// those may state the problem, so before a reader starts, the whole text is searched
// for a semifield (here) and for a relation (relation.go). What is found is honoured
// if it is clear, and refused if it is not. An option or a line such as
// "semifield: min-plus" outranks it, and so is the way out of every such refusal.

// A passage is a text that was searched, for messages.
type passage struct {
	file, text string
	lines      bool // those of text are the file's, as they are not for a workbook
}

// A remark is a place where a text says something of the problem.
type remark struct {
	passage
	offset int
	words  string
}

func (r remark) String() string { return wording.Quote(strings.TrimSpace(r.words)) }

// fault places a message at the remark, which may be in the other file of a pair.
func (r remark) fault(format string, args ...any) *Fault {
	placed := &Fault{File: r.file, Err: fmt.Errorf(format, args...)}
	if r.lines {
		placed.Line = LineAt(r.text, r.offset)
	}
	return placed
}

// A weight says how surely a mention names the semifield of the problem.
type weight uint8

const (
	hedged  weight = iota // "converted from min-plus"
	partial               // "⊕ = min", which leaves ⊗ open
	plain                 // "in the min-plus semifield"
	foreign               // "(max, min)", which is none of the four
)

type mention struct {
	remark
	field  tropical.Semifield
	weight weight
}

// Listen searches a text for what it says of the problem. lines tells whether its lines are the file's.
func (in *Source) Listen(text string, lines bool) {
	p := passage{in.File, text, lines}
	in.passages = append(in.passages, p)
	for m := range mentionsIn(text) {
		if !slices.ContainsFunc(in.mentions,
			func(old mention) bool { return old.field == m.field && old.weight == m.weight }) {
			m.passage = p
			in.mentions = append(in.mentions, m)
		}
	}
}

// Follow gives in all that the other input of a pair has said.
func (in *Source) Follow(other *Source) {
	in.Semifield, in.Relation, in.Frame = other.Semifield, other.Relation, other.Frame
	in.passages, in.mentions, in.heard = other.passages, other.mentions, other.heard
}

const (
	dash  = `(?:[$}]?[-–—‐‑/]{1,2}\n?)`
	comma = `\}?\$?,(?: |\\[,; ])*\$?`
	field = `(?: (?:semi|alg|matri|sense|syst)|[ .,:;)]*(?:\n|$))`
)

var (
	// What follows min or max. "Min times" and "5 min plus" are English, so a space needs more after it.
	plusAfter = Pattern(`(?i)^(?:` + dash + `?plus|_plus|-sum\b| plus` + field + `|, ?plus\)|/\+|\+` + field +
		`|` + comma + `\+(?: |\\,)*[,)}$\\⟩])`)
	timesAfter = Pattern(`^(?:(?i:` + dash + `?times|-prod|-mult|[ _]times[ _](?:semi|alg)|, ?times\)|` +
		comma + `(?:[×*·⋅.]|x\)|\\times|\\cdot))|Mul|Prod)`)
	otherAfter = Pattern(`(?i)^(?:[-–/]m(?:in|ax) (?:semi|alg|compos)|, *\\?m(?:in|ax)\)\$?[ -](?:semi|alg))`)
	sumAfter   = Pattern(`(?i)^\)?[- ](?:convention|semi[-fr]|algebra)`)
	// What comes before it.
	setBefore = Pattern(`(?:[ℝℤℚ𝕋]|\\(?:mathbb|Bbb)[{ ]*[RZQT]\}*|\bR_\{?\\)[_{\\]*(?:(?:mathrm|text|rm)[{ ]*)?$|` +
		`(?i:tropical\w*[{<(] *(?:typeof\(|\w+[.:]+)?)$`)
	sumBefore = Pattern(`(?i)(?:⊕|\\oplus|tropical (?:sum|addition))[ $]*(?:\pL *)?(?::?=|is|means|denotes|` +
		`stands for)(?: the)?[ $\\]*$`)
	// Whatever else is said of min among these words may be about the semifield.
	algebraic  = Pattern(`(?i)semi-?(?:ring|field)|dioid|algebra|tropical|addition|convention`)
	pairBefore = Pattern(`(?i)m(?:in|ax)[-–/, \\]+$`)
	minutes    = Pattern(`(?:\d|\bin) $|[(\[]$`)
	denial     = Pattern(`(?i)\b(?:not|no|non|unlike|than|instead of)(?:[ -](?:in|over|the|a))*[-($\\ ]*$`)
	hedge      = Pattern(`(?i)\b(?:dual\w*|cf|see|also|versus|vs|from|convert\w*|negat\w+|analog\w*|compare\w*|if|` +
		`was|formerly)\b[^.;]*$`)
	// MaxPlus.jl calls its types MP and MI, and is loaded for either.
	juliaType  = Pattern(`^(?:M[IP](?:\.?\(|[\[{}]|, ?\d\})|mi0\b)`)
	loadBefore = Pattern(`\b(?:using|import) [\w, ]*$`)
)

// mentionsIn yields each mention of a semifield, with no passage.
func mentionsIn(text string) iter.Seq[mention] {
	return func(yield func(mention) bool) {
		for _, initial := range []byte("mM") {
			for at := 0; ; at++ {
				next := strings.IndexByte(text[at:], initial)
				if at += next; next < 0 {
					break
				}
				if m, ok := mentionAt(text, at); ok && !yield(m) {
					return
				}
			}
		}
	}
}

func mentionAt(text string, at int) (m mention, ok bool) {
	if len(text)-at < 3 {
		return m, false
	}
	word := text[at : at+3]
	isMin, isMax := strings.EqualFold(word, "min"), strings.EqualFold(word, "max")
	inWord := at > 0 && (lex.IsLetter(text[at-1]) || text[at-1] == '_')
	if !inWord && (word == "mi0" || word[0] == 'M' && (word[1] == 'I' || word[1] == 'P')) {
		name := juliaType().FindString(text[at:min(len(text), at+8)])
		field := map[bool]tropical.Semifield{true: tropical.MinPlus, false: tropical.MaxPlus}[word[1] != 'P']
		if name != "" {
			return mention{remark{offset: at, words: name}, field, plain}, true
		}
	}
	if !isMin && !isMax {
		return m, false
	}
	before, after := text[max(0, at-60):at], text[at+3:min(len(text), at+40)]
	before = before[strings.LastIndexByte(before, '\n')+1:]
	// Nearly every max of a system opens its bracket, and needs no pattern.
	if call := strings.TrimLeft(after, ` \`); (strings.HasPrefix(call, "(") || strings.HasPrefix(call, "{")) &&
		!strings.Contains(before, "⊕") && !strings.Contains(before, `\oplus`) && !strings.Contains(before, "ropical") {
		return m, false
	}
	whole := after == "" || !lex.IsLetter(after[0]) || strings.HasPrefix(after, "imum")
	m.offset, m.weight = at, plain
	times, tail := false, ""
	switch {
	case inWord && word[0] == 'm' && !setBefore().MatchString(before):
		return m, false
	case plusAfter().MatchString(after):
		tail = plusAfter().FindString(after)
	case timesAfter().MatchString(after):
		times, tail = true, timesAfter().FindString(after)
	case otherAfter().MatchString(after):
		m.weight, tail = foreign, otherAfter().FindString(after)
	case whole && setBefore().MatchString(before):
		m.offset -= len(setBefore().FindString(before))
	case whole && sumBefore().MatchString(before):
		m.weight, m.offset = partial, at-len(sumBefore().FindString(before))
	case sumAfter().MatchString(after) && !pairBefore().MatchString(before):
		m.weight, tail = partial, sumAfter().FindString(after)
	case isMin && whole && !strings.HasPrefix(after, "imum") && !inWord &&
		algebraic().MatchString(before+strings.SplitN(after, "\n", 2)[0]) &&
		!minutes().MatchString(before):
		m.weight = hedged
	default:
		return m, false
	}
	end := at + 3 + len(tail)
	for tail != "" && end < len(text) && end < at+40 && lex.IsLetter(text[end]) && lex.IsLetter(text[end-1]) {
		end++
	}
	if opening := strings.TrimSuffix(before, `\`); m.offset == at && strings.HasSuffix(opening, "(") &&
		strings.HasSuffix(tail, ")") {
		m.offset -= len(before) - len(opening) + 1
	}
	m.words = text[m.offset:end]
	m.field = map[[2]bool]tropical.Semifield{
		{false, false}: tropical.MaxPlus, {true, false}: tropical.MinPlus,
		{false, true}: tropical.MaxTimes, {true, true}: tropical.MinTimes,
	}[[2]bool{isMin, times}]
	switch {
	case m.words == "MaxPlus" && (loadBefore().MatchString(before) || strings.HasPrefix(text[end:], ".")):
		return m, false
	case denial().MatchString(before) && m.field == tropical.MaxPlus:
		m.field, m.weight = tropical.MinPlus, hedged // it is some other
	case denial().MatchString(before):
		return m, false
	case hedge().MatchString(before):
		m.weight = hedged
		return m, m.field != tropical.MaxPlus
	}
	return m, true
}

// WithoutSemifields returns a line with a plain word in place of each mention of a semifield.
func WithoutSemifields(line string) string {
	for _, m := range slices.Collect(mentionsIn(line)) {
		line = strings.Replace(line, m.words, "it", 1)
	}
	return line
}

// MayBeTimes reports whether a times semifield is named or mentioned.
func (in *Source) MayBeTimes() bool {
	return in.Field().IsTimes() || slices.ContainsFunc(in.mentions, func(m mention) bool { return m.field.IsTimes() })
}

// Disregard drops the mentions of semifields that the problem itself rules out.
func (in *Source) Disregard(ruledOut func(tropical.Semifield) bool) {
	in.mentions = slices.DeleteFunc(in.mentions, func(m mention) bool {
		if ruledOut(m.field) && m.weight != hedged {
			in.tell(m.fault("the text mentions %v, but the system cannot be in %v", m, m.field))
		}
		return ruledOut(m.field)
	})
}

// SettleSemifield takes the semifield that the texts mention, and reports whether one is now named in full.
func (in *Source) SettleSemifield() (named bool, err error) {
	if len(in.mentions) == 0 {
		return in.Semifield.Given, nil
	}
	best := slices.MaxFunc(in.mentions, func(a, b mention) int { return int(a.weight) - int(b.weight) })
	if in.Semifield.Given {
		if best.weight == plain && best.field != in.Field() {
			in.tell(best.fault("the text mentions %v, but was read in %v, as asked", best, in.Field()))
		}
		return true, nil
	}
	refuse := func(format string, args ...any) (bool, error) {
		return false, best.fault("%s: say which semifield is meant with %s",
			fmt.Sprintf(format, args...), FixSemifield)
	}
	for _, other := range in.mentions {
		if other.weight == plain && other.field != best.field ||
			other.weight == partial && other.field.IsMin() != best.field.IsMin() {
			return refuse("the text mentions both %v and %v", best, other)
		}
	}
	switch {
	case best.weight == foreign:
		return refuse("the text mentions %v, and only max-plus, min-plus, max-times and min-times can be solved", best)
	case best.weight == hedged:
		return refuse("the text mentions %v, which may or may not be the semifield of this problem", best)
	case best.field != in.Field():
		in.tell(best.fault("read it in %v, since the text says %v; for another semifield use %s",
			best.field, best, FixSemifield))
	}
	in.heard = best.field
	return best.weight == plain, nil
}

// CheckLabels refuses to take the semifield from what turned out to be the name of a row or a column.
func (in *Source) CheckLabels(rows, cols []string) error {
	if in.Semifield.Given || in.heard == tropical.MaxPlus {
		return nil
	}
	for _, label := range slices.Concat(rows, cols) {
		for m := range mentionsIn(label) {
			if m.field == in.heard {
				return fmt.Errorf("%s may be only a name, or may name the semifield: "+
					"say which semifield is meant with %s", wording.Quote(label), FixSemifield)
			}
		}
	}
	return nil
}
