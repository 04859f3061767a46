package document

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Text is a line's worth of words and mathematics.
type Text []span

type span struct {
	kind  kind
	style Style
	value string
	run   *run
}

type kind uint8

const (
	words     kind = iota // our own prose
	literal               // a user's text, which may be long enough to need clipping
	variable              // a letter in italics
	operator              // an upright name such as max
	symbol                // anything else in a formula
	number                // as Number takes it
	zero                  // the tropical zero as an entry; value is the number that it stands for
	lineBreak             // within a cell of a table
	joined                // run is set
	embedded              // a matrix in a cell of a table; run is set, with the line that stands for it
)

// A run is a list within a line, which may be long enough to need eliding.
type run struct {
	len       int
	item      func(int) Text
	separator Text
	matrix    *Matrix
}

// A Style is a set of ways to show text.
type Style uint16

// The styles.
const (
	Bold       Style = 1 << iota
	Faint            // of little weight
	Struck           // dropped
	Marked           // chosen
	Unbroken         // kept on one line in HTML
	ScreenOnly       // left out of LaTeX

	formula
	subscript
	superscript
)

// With returns t in the given style as well.
func (t Text) With(style Style) Text {
	t = slices.Clone(t)
	for i := range t {
		t[i].style |= style
	}
	return t
}

// Literal returns a user's text as it is.
func Literal(s string) Text { return Text{{kind: literal, value: s}} }

// Name returns a user's name for an unknown, row or column. It sets a single
// letter, and x, y or z with a number, as mathematics.
func Name(s string) Text {
	first, size := utf8.DecodeRuneInString(s)
	rest := s[size:]
	switch {
	case rest == "" && isVariable(first):
		return Text{{kind: variable, style: formula, value: s}}
	case strings.ContainsRune("xyz", first) && len(rest) < 10 && strings.Trim(rest, "0123456789") == "":
		return Text{{kind: variable, style: formula, value: s[:size]}, {kind: number, style: formula | subscript, value: rest}}
	}
	return Literal(s)
}

func isVariable(r rune) bool {
	return r < utf8.RuneSelf && unicode.IsLetter(r) || r >= 'α' && r <= 'ω' || r == 'Â'
}

// Indexed returns a letter with a subscript, such as x₁.
func Indexed(letter string, index int) Text {
	return Text{{kind: variable, style: formula, value: letter}, {kind: number, style: formula | subscript, value: strconv.Itoa(index)}}
}

// Number returns a number written as "-3", "2.5e-7", "1/3", "2^(1/3)",
// "(2/3)^(1/2)", "-inf" or "+inf".
func Number(s string) Text { return Text{{kind: number, style: formula, value: s}} }

// Zero returns the tropical zero as an entry of a matrix: a faint dot, except
// in LaTeX, which has the number that it stands for.
func Zero(standsFor string) Text { return Text{{kind: zero, style: formula, value: standsFor}} }

// Join returns the n items with the separator between them. A notebook elides
// the middle of a long list.
func Join(n int, separator Text, item func(i int) Text) Text {
	return Text{{kind: joined, run: &run{len: n, item: item, separator: separator}}}
}

// Embed returns a matrix as a cell of a table. Plain text has no room to draw it, and shows the line instead.
func Embed(m Matrix, line Text) Text {
	return Text{{kind: embedded, run: &run{len: 1, item: func(int) Text { return line }, matrix: &m}}}
}

func (t Text) embedded() (m Matrix, ok bool) {
	if len(t) != 1 || t[0].kind != embedded {
		return m, false
	}
	return *t[0].run.matrix, true
}

// Stack returns the n items one above the other, for a cell of a table.
func Stack(n int, item func(i int) Text) Text {
	return Join(n, Text{{kind: lineBreak, value: "\n"}}, item)
}

func (t Text) stacked() bool {
	return len(t) == 1 && t[0].kind == joined && t[0].run.len > 1 && t[0].run.separator[0].kind == lineBreak
}

// F formats a text. The format is the program's own, never a user's: in it
// **…** is bold and $…$ is a formula, where _ and ^ lower and raise the next
// character, argument or {group}. Each %v takes the next argument: a Text, an
// int, or anything else as literal text.
func F(format string, args ...any) Text {
	var (
		text          Text
		style, script Style
		grouped       bool
	)
	for format != "" {
		r, size := utf8.DecodeRuneInString(format)
		inFormula := style&formula != 0
		before := len(text)
		switch {
		case r == '$':
			style ^= formula
		case !inFormula && strings.HasPrefix(format, "**"):
			style, size = style^Bold, 2
		case strings.HasPrefix(format, "%v"):
			text = append(text, argument(args[0], inFormula).With(style|script)...)
			args, size = args[1:], 2
		case !inFormula:
			size = wordsLength(format)
			text = append(text, span{kind: words, style: style, value: format[:size]})
		case r == '_':
			script = subscript
		case r == '^':
			script = superscript
		case r == '{' && script != 0:
			grouped = true
		case r == '}' && grouped:
			script, grouped = 0, false
		default:
			token := formulaToken(format)
			token.style, size = style|script, len(token.value)
			text = append(text, token)
		}
		if len(text) > before && !grouped {
			script = 0
		}
		format = format[size:]
	}
	return text
}

func argument(arg any, inFormula bool) Text {
	switch arg := arg.(type) {
	case Text:
		return arg
	case int:
		if inFormula {
			return Number(strconv.Itoa(arg))
		}
	}
	return Literal(fmt.Sprint(arg))
}

func wordsLength(format string) int {
	size := len(format)
	for _, markup := range []string{"$", "**", "%v"} {
		if at := strings.Index(format[:size], markup); at >= 0 {
			size = at
		}
	}
	return size
}

func formulaToken(format string) span {
	for _, name := range []string{"max", "min", "tr", "Tr", "det"} {
		if strings.HasPrefix(format, name) {
			return span{kind: operator, value: name}
		}
	}
	r, size := utf8.DecodeRuneInString(format)
	if !isVariable(r) {
		return span{kind: symbol, value: format[:size]}
	}
	if strings.HasPrefix(format[size:], circumflex) {
		size += len(circumflex)
	}
	return span{kind: variable, value: format[:size]}
}

// circumflex is the combining hat of B̂.
const circumflex = "\u0302"
