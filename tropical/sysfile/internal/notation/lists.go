package notation

import (
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/lex"
	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
)

// A document puts bullets and numbers round its statements, and many of them
// could be arithmetic: "- 2 + x" and "(1) -2 + x" are both sums. One line cannot
// settle that, but the whole text often can. So the first pass over it skips and
// tallies every such marker, and settle tells the second what to do with them.

// number is what an equation is numbered by: 2, 3.1, 4a, A.1, C2, b, iv or *.
const number = `(?:0|(?:[A-Z]\.?)?[1-9]\d{0,3}(?:[.-]\d{1,3})*)[a-z]?['′]?|[a-zA-Z]|[ivx]{2,4}|[IVX]{2,4}|[*∗†]+`

var (
	bullet     = input.Pattern(`^(?:[•◦▪▫‣●○■□➢∙\x{F0B7}]|[*+·>] |([-–—])[ \t])[ \t]*`)
	leftNumber = input.Pattern(`^(?:(?i:eq\.?|equation) ?)?` +
		`(?:\((` + number + `)\)|\[(` + number + `)\]|(` + number + `)(\)|\.[ \t])|(\d+)[ \t])(:?)[ \t]*`)
	// A right number may follow a full stop or a leader, and ends its statement.
	rightNumber = input.Pattern(`^((?:\.+|…+|-{2,}|—{2,})?[ \t]*` +
		`(?:\((?i:eq\.? ?)?(?:` + number + `)\)|\[(?:` + number + `)\]))` +
		`\.?[ \t]*(?:[\n,;$#%]|$|//|and |\\(?:\\|\]|end|label|q?quad|item|text))`)
)

// A tally counts the markers of one kind.
type tally struct {
	count int
	first lex.Token
	sure  bool // some cannot be arithmetic
}

func (t *tally) add(marker lex.Token, sure bool) {
	if t.count++; t.count == 1 {
		t.first = marker
	}
	t.sure = t.sure || sure
}

// A listing is what the first pass saw of the markers.
type listing struct {
	lines int // that start with a statement

	dashes       tally
	numbers      tally // at the left
	coefficients bool  // some could be one, as in "(2) x"
	bare         int   // with no bracket or point, as lines are numbered
	start        int   // the value of the first
	skips        bool  // they do not count up by ones

	right, prose tally
}

// A reading says which of the markers that could be arithmetic are.
type reading struct{ minus, constants bool }

// startLine passes whatever stands before the statement on a new line.
func (p *parser) startLine() {
	for passed, numbers := false, p.numbers.count; ; passed = true {
		ahead := p.Lexer
		t := ahead.Next()
		if t.Kind == lex.Newline || t.Kind == lex.End {
			return
		}
		rest := input.Head(p.Text[t.Start:])
		if !passed && p.count == 0 && p.skipProse() {
			return
		}
		// Most lines start with a name or max, and need no pattern.
		next := ahead.Next()
		usual := (t.Kind == lex.Name || t.Kind == lex.Max || t.Kind == lex.Min) && next.Kind != lex.Close &&
			next.Kind != lex.Invalid &&
			!strings.HasPrefix(strings.ToLower(t.Text), "eq")
		if usual || p.numbers.count > numbers || !p.skipBullet(t, rest) && !p.skipLeftNumber(t, rest) {
			p.lines++
			return
		}
	}
}

// after returns the token that follows a marker of the given length at t.
func (p *parser) after(t lex.Token, length int) lex.Token {
	ahead := p.Lexer
	ahead.Pos = t.Start + length
	return ahead.Next()
}

func (p *parser) skipBullet(t lex.Token, rest string) bool {
	m := bullet().FindStringSubmatch(rest)
	if m == nil || m[1] != "" && p.reading.minus {
		return false
	}
	if m[1] != "" {
		// Only a constant can have a minus sign, and no $ would come between them.
		next := p.after(t, len(m[0]))
		p.dashes.add(t, next.Kind == lex.Name || next.Kind == lex.Max || next.Kind == lex.Min ||
			next.Kind == lex.Minus || next.Start > t.Start+len(m[0]))
	}
	p.Pos = t.Start + len(m[0])
	return true
}

func (p *parser) skipLeftNumber(t lex.Token, rest string) bool {
	m := leftNumber().FindStringSubmatch(rest)
	if m == nil {
		return false
	}
	label, bare := m[1]+m[2]+m[3]+m[5], m[5] != ""
	t.Text = strings.TrimSpace(m[0])
	sure := false
	switch next := p.after(t, len(m[0])); {
	case m[4] == ")", m[6] != "", t.Kind == lex.Name:
		sure = true
	case (next.Kind == lex.Newline || next.Kind == lex.End) && !bare:
		p.right.add(t, true) // alone on its line, as a PDF gives it
		p.Pos = t.Start + len(m[0])
		return true
	case next.Kind == lex.Minus:
		// "(x) - 2" and "1  - 2" are differences, but "(1) - 2" may be a number and a constant.
		if strings.HasPrefix(p.Text[next.End:], " ") && (bare || !lex.IsDigit(label[0])) {
			return false
		}
	// As in 2 x and (2)x.
	case bare && m[0] == label+" ", !startsOperand(next.Kind), p.products && strings.HasSuffix(m[0], ")"):
		return false
	case next.Kind != lex.Number && lex.IsDigit(label[0]):
		p.coefficients = true
	default:
		sure = true
	}
	if bare && p.reading.constants {
		return false
	} else if bare {
		p.bare++
	}
	value := input.Atoi(label[len(strings.TrimRight(label, lex.Digits)):])
	if p.numbers.add(t, sure); p.numbers.count == 1 {
		p.start = value
	}
	p.skips = p.skips || value != p.start+p.numbers.count-1
	p.Pos = t.Start + len(m[0])
	return true
}

// skipRightNumber passes the number of an equation, if the token starts one.
func (p *parser) skipRightNumber() bool {
	if kind := p.tok.Kind; kind != lex.Open && kind != lex.Invalid &&
		(kind != lex.Minus || !strings.HasPrefix(p.Text[p.tok.End:], p.tok.Text)) {
		return false
	}
	m := rightNumber().FindStringSubmatch(input.Head(p.Text[p.tok.Start:]))
	gap := p.Text[p.previous.End:p.tok.Start]
	if m == nil || p.tok.Kind == lex.Open && gap == "" {
		return false
	}
	if p.tok.Kind == lex.Open && p.products && gap == " " && p.previous.Kind != lex.Name && lex.IsLetter(m[1][1]) {
		return false // as in 2 (x)
	}
	p.right.add(lex.Token{Start: p.tok.Start, Text: m[1]}, true)
	p.Pos = p.tok.Start + len(m[1])
	return true
}

var (
	inlineMath = input.Pattern(`\$[^$=<>≤≥]*\$`)
	sentence   = input.Pattern(`^[\pL(][\pL\d ,.;:'’()$*-]*[\pL\d$,] [\pL\d($][\pL\d ,.;:'’()$*-]*$`)
	// Words by which a sentence could add an objective or a condition.
	condition = input.Pattern(`(?i)\b(?:m(?:ax|in)(?:imi\w+|imum|imal)?|int\w*|\w*negative|positive|least|most|less|` +
		`greater|` +
		`exceed\w*|equals?|or|either|not|strict\w*|unknowns?:|\pL+_?\d+)\b|^unknowns|\\[lg]e`)
)

// skipProse passes a line of words above the first statement, such as "Consider the system".
func (p *parser) skipProse() bool {
	line, _, more := strings.Cut(p.Text[p.Pos:min(len(p.Text), p.Pos+1000)], "\n")
	words := strings.TrimSpace(input.WithoutSemifields(line))
	mention := words != strings.TrimSpace(line) && strings.Trim(words, " :.$") == "it"
	if !more || !mention && !sentence().MatchString(inlineMath().ReplaceAllString(words, "$$")) ||
		condition().MatchString(words) {
		return false
	}
	p.prose.add(lex.Token{Start: p.Pos, Text: strings.TrimSpace(line)}, true)
	p.Pos += len(line)
	return true
}

// settle decides what the doubtful markers are, and says so. products tells whether "(2) x" could be one.
func (l listing) settle(in *input.Source, text string, products bool) (r reading, err error) {
	note := func(t tally, format string) {
		if t.count > 0 {
			in.Note(input.LineAt(text, t.first.Start), format, wording.Quote(t.first.Text))
		}
	}
	switch everyLine := l.dashes.count >= l.lines; {
	case l.dashes.count == 0:
	case everyLine && l.dashes.sure && l.lines > 1:
		note(l.dashes, "took the %s that starts each line for the bullet of a list")
	case everyLine || l.dashes.sure:
		return r, input.ErrorAt(text, l.dashes.first.Start, "this may be the bullet of a list or a minus sign: "+
			"use * for a bullet, and put no space after a minus (an unknown cannot be negated)")
	default:
		r.minus = true
		note(l.dashes, "took the %s that starts this line for a minus sign, not for the bullet of a list")
	}

	switch counted := !l.skips && l.start == 1 && l.numbers.count == l.lines && l.lines > 1; {
	case l.bare == l.numbers.count && !counted:
		r.constants = true
	case counted, l.bare == 0 && (l.numbers.sure || l.coefficients && !products):
		note(l.numbers, "took %s, and any like it, for an equation number")
	default:
		return r, input.ErrorAt(text, l.numbers.first.Start, "%s may be an equation number or a constant: "+
			"put a colon after a label, and nothing round a constant", wording.Quote(l.numbers.first.Text))
	}
	note(l.right, "took %s, and any like it, for an equation number")
	note(l.prose, "left out the words above the system, starting with %s")
	return r, nil
}
