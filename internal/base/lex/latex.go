package lex

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/tropkernel/tropkernel/internal/base/tex"
	"github.com/tropkernel/tropkernel/internal/base/wording"
)

// The commands that only lay out a formula, with the number of arguments that each takes.
var layoutCommands = func() map[string]int {
	commands := map[string]int{" ": 0, "\n": 0}
	for arguments, names := range []string{
		`, ; : > ! [ ] ( ) left right big bigl bigr Big Bigl Bigr bigg biggl biggr Bigg Biggl Biggr
		quad qquad enspace thinspace hfill eqno leqno nonumber notag limits nolimits noindent
		IEEEnonumber IEEEyesnumber displaystyle textstyle allowdisplaybreaks`,
		`label tag hspace vspace phantom hphantom vphantom end`,
	} {
		for name := range strings.FieldsSeq(names) {
			commands[name] = arguments
		}
	}
	return commands
}()

// command scans a LaTeX command, after its backslash.
func (l *Lexer) command() (Kind, string) {
	name := CommandName(l.Text[l.Pos:])
	l.Pos += len(name)
	if letter, ok := tex.Greek[name]; ok {
		return l.name(l.Pos, letter)
	}
	switch name {
	case `\`:
		l.Pos += len(RowSpacing(l.Text[l.Pos:]))
		return Newline, ""
	case "item":
		l.option()
		return Newline, ""
	case "begin":
		l.begin()
		return Ignored, ""
	case "left", "right":
		l.skip(".") // the unseen partner of a brace
	case "mathbb", "mathbbm", "mathds", "mathbold", "Bbb":
		if kind, ok := map[string]Kind{"0": Zero, "1": One}[l.argument()]; ok {
			return kind, name
		}
		return Invalid, `only 0 and 1 can be read in \` + name
	case "text", "textrm", "textit", "textnormal", "mbox", "intertext", "shortintertext", "operatorname", "mathop",
		"mathrm", "mathit", "mathsf", "mathbf", "boldsymbol", "bm":
		l.skip("*")
		return l.dressed(name, l.argument())
	}
	if arguments, ok := layoutCommands[name]; ok {
		if arguments > 0 {
			l.skip("*")
			l.argument()
		}
		return Ignored, ""
	}
	if kind, ok := latexSigns[name]; ok {
		return kind, name
	}
	if kind, ok := signs[firstRune(tex.Symbols[name])]; ok && IsLetter(name[0]) && !strings.HasPrefix(name, "big") {
		return kind, tex.Symbols[name]
	}
	return Invalid, "unknown LaTeX command " + wording.Quote(`\`+name)
}

// begin passes the name of an environment, and what says how to lay it out.
func (l *Lexer) begin() {
	environment := strings.TrimSuffix(l.argument(), "*")
	l.Aligned = l.Aligned || !slices.Contains([]string{"enumerate", "itemize", "document"}, environment)
	switch environment {
	case "array", "alignat", "alignedat", "IEEEeqnarray":
		l.option()
		l.argument()
	case "enumerate", "itemize", "aligned", "gathered":
		l.option()
	}
}

// connectives are the words that join statements which must all hold.
var connectives = []string{"", "and", "where", "with", "s.t", "subject to", "such that"}

// dressed gives the meaning of words in a font: \operatorname{max} is max, and \text{and} ends a statement.
func (l *Lexer) dressed(command, words string) (Kind, string) {
	words = strings.Trim(words, " \n~")
	word := Lexer{Text: words, Algebra: l.Algebra}
	switch first := word.Next(); {
	case words == "" || words == ".", first.Kind == Open && isRemark(words):
		return Ignored, ""
	case slices.Contains(connectives, strings.ToLower(strings.Trim(words, " ,;.:"))):
		return Semicolon, ""
	case strings.EqualFold(words, "or"):
		return Invalid, `every statement of a system must hold, so "or" cannot be read`
	case first.End < len(words): // several tokens
	case first.Kind == Name:
		return l.name(l.Pos, first.Text)
	case first.Kind == Max, first.Kind == Min, first.Kind == Zero:
		return first.Kind, first.Text
	case first.Kind == Number && strings.Contains(command, "b") && command != "mbox" && (words == "0" || words == "1"):
		return Invalid, whyBold
	case first.Kind == Number:
		return Number, first.Text
	}
	return Invalid, "cannot tell what " + wording.Quote(words) + " does to the system: remove it, or make it a comment"
}

const whyBold = "a bold 0 or 1 is the number to some authors, and 𝟘 or 𝟙 to others: write the one that is meant"

// isRemark recognises a number or a few words in round brackets, such as "(capacity)".
func isRemark(words string) bool {
	return words[0] == '(' && strings.HasSuffix(words, ")") && !strings.ContainsAny(words, `$\=<>≤≥+`)
}

// argument passes a group in braces, a command or one letter, and returns what it holds.
func (l *Lexer) argument() string {
	rest := strings.TrimLeft(l.Text[l.Pos:], " ")
	inside, after, closed := Group(rest[:min(len(rest), longestArgument)])
	size := min(len(rest), longestArgument) - len(after)
	switch {
	case closed:
	case strings.HasPrefix(rest, `\`):
		size = 1 + len(CommandName(rest[1:]))
		inside = rest[:size]
	case rest != "" && (IsLetter(rest[0]) || IsDigit(rest[0])):
		inside, size = rest[:1], 1
	}
	l.Pos = len(l.Text) - len(rest) + size
	return inside
}

// longestArgument keeps the search for a missing brace short.
const longestArgument = 200

// option passes a short argument in square brackets.
func (l *Lexer) option() {
	if rest := l.Text[l.Pos:]; strings.HasPrefix(rest, "[") {
		l.Pos += strings.IndexByte(rest[:min(len(rest), 100)], ']') + 1
	}
}

func (l *Lexer) skip(prefix string) {
	if strings.HasPrefix(l.Text[l.Pos:], prefix) {
		l.Pos += len(prefix)
	}
}

var rowSpacing = regexp.MustCompile(`^\*?(?:\[ *(?:-?[\d.]+ ?[a-z]{2}|[\d.]*\\(?:jot|[a-z]+skip(?:amount)?)) *\])?`)

// RowSpacing returns what belongs to the \\ just before text, such as [2pt].
func RowSpacing(text string) string { return rowSpacing.FindString(text[:min(len(text), 40)]) }

// CommandName returns the name of the command whose backslash comes just before text.
func CommandName(text string) string {
	end := 0
	for end < len(text) && IsLetter(text[end]) {
		end++
	}
	if end == 0 {
		_, end = utf8.DecodeRuneInString(text)
	}
	return text[:end]
}

func firstRune(text string) rune {
	r, _ := utf8.DecodeRuneInString(text)
	return r
}

// Group splits off the group in braces that starts text.
func Group(text string) (inside, rest string, ok bool) {
	if !strings.HasPrefix(text, "{") {
		return "", text, false
	}
	depth := 0
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case '{':
			depth++
		case '}':
			if depth--; depth == 0 {
				return text[1:i], text[i+1:], true
			}
		}
	}
	return "", text, false
}
