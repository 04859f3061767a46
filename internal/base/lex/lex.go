// Package lex splits mathematics in ordinary notation into tokens. The many
// spellings of a sign, typed, pasted or in LaTeX, give one token: <=, ≤ and
// \leq are all [Leq]. Blanks, comments and LaTeX's marks of layout give none.
package lex

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tropkernel/tropkernel/internal/base/wording"
)

// A Kind is what a token means, however it is spelt.
type Kind uint8

// The kinds of token.
const (
	End Kind = iota
	Newline
	Number
	Infinity
	Zero // 𝟘, whichever the semifield
	One  // 𝟙
	Name
	Max
	Min
	Frac
	Plus
	Minus
	Times
	Divide
	Oplus
	Otimes
	Vee   // ∨
	Wedge // ∧
	Open
	Close
	Comma
	Semicolon
	Colon
	Leq
	Geq
	Eq
	Less
	Greater
	NotEq
	Power       // ^
	Superscript // a run such as ⁻¹ or ᵀ, whose Text is "-1" or "T"
	Invalid     // Text says why
	Ignored
)

// A Token is one name, number or sign.
type Token struct {
	Kind       Kind
	Start, End int    // offsets in the lexer's text
	Text       string // a name, a number, a bracket, or the complaint of Invalid
}

// A Lexer reads the tokens of Text from Pos on. A copy of it looks ahead.
type Lexer struct {
	Text         string
	Pos          int
	DecimalComma bool // 2,5 is one number
	// Algebra is for formulas of matrices, in which what follows a name is an
	// operation on it: A[1,2] and Aᵀ are then several tokens, and a lone point is 𝟘.
	Algebra bool
	// Aligned is set by a LaTeX environment, in which && is two marks of alignment and not "and".
	Aligned bool
}

// Next returns the next token, and [End] for ever after the last.
func (l *Lexer) Next() Token {
	for {
		l.SkipBlanks()
		start := l.Pos
		kind, text := l.Scan()
		if kind != Ignored {
			return Token{kind, start, l.Pos, text}
		}
	}
}

// SkipBlanks passes spaces and comments, but not the end of a line.
func (l *Lexer) SkipBlanks() {
	for l.Pos < len(l.Text) {
		rest := l.Text[l.Pos:]
		r, size := utf8.DecodeRuneInString(rest)
		switch {
		case r == ' ':
			l.Pos++
		case '/' < r && r < utf8.RuneSelf:
			return
		case r != '\n' && unicode.IsSpace(r), isInvisible(r):
			l.Pos += size
		case r == '#', r == '%' && !l.afterNumber(), strings.HasPrefix(rest, "//") && !l.betweenDigits(2):
			line, _, _ := strings.Cut(rest, "\n")
			l.Pos += len(line)
		case strings.HasPrefix(rest, "/*"):
			end := strings.Index(rest[2:], "*/")
			if end < 0 {
				return
			}
			l.Pos += end + 4
		default:
			return
		}
	}
}

// isInvisible recognises Word's marks for "applied to" and "times", which juxtaposition says as well.
func isInvisible(r rune) bool { return r == '\u2061' || r == '\u2062' }

// afterNumber tells a per cent sign, as in 5%, from the start of a comment.
func (l *Lexer) afterNumber() bool {
	before := strings.TrimRight(l.Text[:l.Pos], "0123456789.")
	r, _ := utf8.DecodeLastRuneInString(before)
	return len(before) < l.Pos && IsDigit(l.Text[l.Pos-1]) && !continuesName(r)
}

// betweenDigits tells Julia's fraction 1//3 from the start of a comment.
func (l *Lexer) betweenDigits(size int) bool {
	return l.Pos > 0 && IsDigit(l.Text[l.Pos-1]) && l.digitAt(l.Pos+size)
}

func (l *Lexer) digitAt(pos int) bool { return pos < len(l.Text) && IsDigit(l.Text[pos]) }

// Scan passes the one token at Pos, which may be [Ignored], and returns its kind and text.
func (l *Lexer) Scan() (Kind, string) {
	rest := l.Text[l.Pos:]
	if rest == "" {
		return End, ""
	}
	if IsDigit(rest[0]) || rest[0] == '.' && l.digitAt(l.Pos+1) {
		return Number, l.number()
	}
	if IsLetter(rest[0]) {
		return l.name(l.Pos, "")
	}
	if strings.HasPrefix(rest, "/*") {
		l.Pos = len(l.Text)
		return Invalid, "this comment is never closed"
	}
	if l.Aligned && rest[0] == '&' {
		l.Pos++
		return Ignored, ""
	}
	if startsLongSign[rest[0]] {
		for _, sign := range longSigns {
			if strings.HasPrefix(rest, sign.text) {
				l.Pos += len(sign.text)
				return sign.kind, ""
			}
		}
	}
	if kind := asciiSigns[rest[0]]; kind != End {
		l.Pos++
		return kind, rest[:1]
	}
	r, size := utf8.DecodeRuneInString(rest)
	switch {
	case l.raised(r):
		return Superscript, l.superscript()
	case plain(r) == 'ε' && size < len(rest) && IsLetter(rest[size]): // εx is ε ⊗ x
		l.Pos += size
		return Zero, rest[:size]
	case unicode.IsLetter(r) || r == '_':
		return l.name(l.Pos, "")
	}
	l.Pos += size
	if r == '𝟎' || r == '𝟏' {
		return Invalid, whyBold
	}
	r = plain(r)
	if kind, ok := signs[r]; ok {
		return kind, string(r)
	}
	switch {
	case r == '\\':
		return l.command()
	case r == '"':
		return l.quotedName()
	case r == '.' && l.Algebra:
		return Zero, "."
	case r == '.' && l.atEndOfLine(): // the full stop of a sentence
		return Ignored, ""
	}
	return Invalid, "unexpected character " + wording.Quote(string(r))
}

func (l *Lexer) atEndOfLine() bool {
	l.SkipBlanks()
	return l.Pos == len(l.Text) || l.Text[l.Pos] == '\n' || l.Text[l.Pos] == '\\' || l.Text[l.Pos] == '$'
}

func (l *Lexer) number() string {
	start := l.Pos
	digits := func() {
		for l.digitAt(l.Pos) {
			l.Pos++
		}
	}
	digits()
	if rest := l.Text[l.Pos:]; strings.HasPrefix(rest, ".") ||
		l.DecimalComma && strings.HasPrefix(rest, ",") && l.digitAt(l.Pos+1) {
		l.Pos++
		digits()
	}
	if rest := l.Text[l.Pos:]; len(rest) > 1 && rest[0]|0x20 == 'e' {
		exponent := l.Pos + 1
		if rest[1] == '+' || rest[1] == '-' {
			exponent++
		}
		if l.digitAt(exponent) {
			l.Pos = exponent
			digits()
		}
	}
	return strings.Replace(l.Text[start:l.Pos], ",", ".", 1)
}

// raised reports whether r starts a superscript. ᵀ and ⁿ are letters, and outside Algebra belong to names.
func (l *Lexer) raised(r rune) bool {
	return r >= utf8.RuneSelf && superscripts[r] != 0 && (l.Algebra || !unicode.IsLetter(r))
}

func (l *Lexer) superscript() string {
	var lowered []rune
	for _, r := range l.Text[l.Pos:] {
		if !l.raised(r) {
			break
		}
		lowered, l.Pos = append(lowered, superscripts[r]), l.Pos+utf8.RuneLen(r)
	}
	return string(lowered)
}

func continuesName(r rune) bool {
	if r < utf8.RuneSelf {
		return IsLetter(byte(r)) || IsDigit(byte(r)) || r == '_' || r == '\''
	}
	return unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r) || isSubscript(r) || r == '′' || r == '’'
}

func isSubscript(r rune) bool { return '₀' <= r && r <= '₉' }

// name scans the rest of a name that starts with prefix. It may end in an index, as x[1] or x_{12} do.
func (l *Lexer) name(start int, prefix string) (Kind, string) {
	for l.Pos < len(l.Text) {
		r, size := utf8.DecodeRuneInString(l.Text[l.Pos:])
		dotted := r == '.' && !l.Algebra && l.Pos+1 < len(l.Text) && IsLetter(l.Text[l.Pos+1])
		if !continuesName(r) && !dotted || l.raised(r) {
			break
		}
		l.Pos += size
	}
	written := prefix + l.Text[start:l.Pos]
	name := Plain(written)
	if len(name) > 1 && !IsDigit(name[len(name)-1]) { // as most names are not, which so need no look-up
		if kind, ok := keywords[strings.ToLower(name)]; ok {
			return kind, written
		}
	}
	switch {
	case strings.EqualFold(name, "nan"):
		return Invalid, "NaN is not a number"
	case strings.HasSuffix(name, "_"):
		name += l.subscript()
	case !l.Algebra:
		if index, ok := l.index('[', ']'); ok {
			name += "[" + index + "]"
		}
	}
	return Name, name
}

var subscript = regexp.MustCompile(`^(?:\{ *(?:\\(?:mathrm|mathit|text|rm) *)?(?:\{([\pL\d]+)\}|([\pL\d, *]+))\}|` +
	`\((\d+)\))`)

// subscript scans what follows the _ of x_{12}, x_{\mathrm{in}} or Word's x_(12).
func (l *Lexer) subscript() string {
	if index, ok := l.index('{', '}'); ok {
		return index
	}
	m := subscript.FindStringSubmatch(l.Text[l.Pos:min(len(l.Text), l.Pos+longestArgument)])
	if m == nil {
		return ""
	}
	l.Pos += len(m[0])
	return strings.ReplaceAll(m[1]+m[2]+m[3], " ", "")
}

// index scans a short run of letters, digits and commas between two brackets.
func (l *Lexer) index(opening, closing byte) (string, bool) {
	if l.Pos == len(l.Text) || l.Text[l.Pos] != opening {
		return "", false
	}
	end := l.Pos + 1
	for end < len(l.Text) && (IsDigit(l.Text[end]) || IsLetter(l.Text[end]) || l.Text[end] == ',' ||
		l.Text[end] == '*') {
		end++
	}
	if end == l.Pos+1 || end == len(l.Text) || l.Text[end] != closing {
		return "", false
	}
	index := l.Text[l.Pos+1 : end]
	l.Pos = end + 1
	return index, true
}

func (l *Lexer) quotedName() (Kind, string) {
	rest := l.Text[l.Pos:]
	end := strings.IndexAny(rest, "\"\n")
	if end < 0 || rest[end] != '"' {
		return Invalid, "this quotation mark is never closed"
	}
	l.Pos += end + 1
	if strings.TrimSpace(rest[:end]) == "" {
		return Invalid, "a name cannot be empty"
	}
	return Name, rest[:end]
}
