package formula

import (
	"regexp"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/lex"
)

// A token is one of package lex, with what the reading of a formula also depends on.
type token struct {
	lex.Token
	spaced bool // a blank comes before it, so that [1 -2] has two entries
	marked bool // it is a name after $ or @: the notebook's variable, and nothing else
	whole  bool // it is a name that is not to be split into a product
}

const (
	prime   = "'"
	defines = ":="
)

// ownSigns are the tokens that formulas have beyond ordinary notation.
var ownSigns = []struct {
	pattern *regexp.Regexp
	kind    lex.Kind
	text    string
}{
	{regexp.MustCompile(`^(:=|≔|\\coloneqq)`), lex.Eq, defines},
	{regexp.MustCompile(`^==`), lex.Eq, "=="},
	{regexp.MustCompile(`^\\neq?\b`), lex.NotEq, ""},
	{regexp.MustCompile(`^['′’]`), lex.Superscript, prime},
	{regexp.MustCompile(`^(⊤|⊺|\\top\b|\\intercal\b)`), lex.Name, "T"},
	{regexp.MustCompile(`^(∗|⋆|\\ast\b|\\star\b)`), lex.Times, "*"},
	{regexp.MustCompile(`^(𝟙|\\math(bb|bf)\{1\})`), lex.Number, "𝟙"},
	{regexp.MustCompile(`^(𝕆|\\mathbb\{[0O]\}|\\mathbf\{0\})`), lex.Zero, "𝟘"},
	{regexp.MustCompile(`^\\begin\{[pb]matrix\}`), lex.Open, "["},
	{regexp.MustCompile(`^\\end\{[pb]matrix\}`), lex.Close, "]"},
	{regexp.MustCompile(`^(∖|⧵|\\backslash\b|\\setminus\b)`), backslash, `\`},
	{regexp.MustCompile(`^&`), lex.Comma, ""},
}

var (
	blank       = regexp.MustCompile(`^([^\S\n]|\x{feff}|\\[,;! ]|\\q?quad)`)
	mark        = regexp.MustCompile(`^[$@][\pL_]`)
	dressedName = regexp.MustCompile(
		`^\\(boldsymbol|bm|mathbf|mathrm|mathsf|operatorname|hat)\{(\pL+)\}(_(?:\{[\pL\d]+\}|[\pL\d]))?`)
	fields = regexp.MustCompile(`^(\.\pL[\pL\d_]*)*`)
)

// A scanner reads the tokens of formulas.
type scanner struct {
	lex.Lexer
	// inLaTeX is set between the dollar signs of a pasted formula, where $A is no mark.
	inLaTeX bool
	// latest is the last token read, and afterOperand tells whether it ends an operand.
	latest       lex.Kind
	afterOperand bool
}

func newScanner(text string) scanner { return scanner{Lexer: lex.Lexer{Text: text, Algebra: true}} }

func (s *scanner) next() token {
	from := s.Pos
	marked := s.skip()
	t := token{marked: marked, spaced: marked && s.Pos > from+1}
	t.Token = s.scan()
	t.spaced = t.spaced || !marked && t.Start > from
	if t.Kind == lex.Name {
		// The lexer takes A' for one name, and sol.S for three tokens.
		if at := strings.IndexAny(t.Text, "'′’"); at > 0 && s.Text[t.Start] != '"' {
			t.End -= len(t.Text) - at
			t.Text = t.Text[:at]
		}
		path := fields.FindString(s.Text[t.End:])
		t.Text, t.End = t.Text+path, t.End+len(path)
		s.Pos = t.End
	}
	s.afterOperand, s.latest = t.endsOperand(s.latest), t.Kind
	return t
}

// isPlain reports whether none of the patterns above can match at the start of text.
// That is so for most tokens, and spares them the time.
func isPlain(text string) bool {
	return text == "" || lex.IsDigit(text[0]) || lex.IsLetter(text[0]) ||
		strings.IndexByte(".,;+-*/^()[]<>\n", text[0]) >= 0
}

// skip passes blanks and dollar signs, and reports whether it ended on a mark.
func (s *scanner) skip() (marked bool) {
	for {
		if s.Pos = len(s.Text) - len(strings.TrimLeft(s.Text[s.Pos:], " ")); isPlain(s.Text[s.Pos:]) {
			return false
		}
		rest := s.Text[s.Pos:]
		switch blank := blank.FindString(rest); {
		case blank == `\ ` && s.atResidual():
			return false
		case blank != "":
			s.Pos += len(blank)
			continue
		case mark.MatchString(rest) && (rest[0] == '@' || !s.inLaTeX && !opensLaTeX(rest)):
			s.Pos++
			return true
		case strings.HasPrefix(rest, "$$"):
			s.Pos += 2
		case strings.HasPrefix(rest, "$"):
			s.Pos++
		default:
			return false
		}
		s.inLaTeX = !s.inLaTeX
	}
}

// opensLaTeX reports whether the dollar sign that text starts with has a
// partner on its line: one that no name follows.
func opensLaTeX(text string) bool {
	at := strings.IndexAny(text[1:], "$#\n") + 1
	return at > 0 && text[at] == '$' && !mark.MatchString(text[at:])
}

func (s *scanner) scan() lex.Token {
	rest, start := s.Text[s.Pos:], s.Pos
	if isPlain(rest) {
		return s.Next()
	}
	if s.latest == lex.Power && rest[0] == '{' { // The lexer takes {+} and {-} for bare signs.
		s.Pos++
		return lex.Token{Kind: lex.Open, Start: start, End: s.Pos, Text: "{"}
	}
	for _, sign := range ownSigns {
		if found := sign.pattern.FindString(rest); found != "" {
			s.Pos += len(found)
			return lex.Token{Kind: sign.kind, Start: start, End: s.Pos, Text: sign.text}
		}
	}
	if match := dressedName.FindStringSubmatch(rest); match != nil {
		s.Pos += len(match[0])
		name := match[2]
		if match[1] == "hat" {
			name += hat
		}
		name += strings.NewReplacer("{", "", "}", "").Replace(match[3])
		return lex.Token{Kind: lex.Name, Start: start, End: s.Pos, Text: name}
	}
	if s.atResidual() {
		return s.residual()
	}
	return s.Next()
}
