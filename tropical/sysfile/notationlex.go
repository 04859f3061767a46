package sysfile

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"github.com/tropkernel/tropkernel/internal/base/tex"
)

type tokenKind uint8

const (
	tokEnd tokenKind = iota
	tokNewline
	tokNumber
	tokInfinity
	tokZero // 𝟘, whichever the semifield
	tokName
	tokMax
	tokMin
	tokFrac
	tokPlus
	tokMinus
	tokTimes
	tokDivide
	tokOplus
	tokOtimes
	tokOpen
	tokClose
	tokComma
	tokSemicolon
	tokColon
	tokLeq
	tokGeq
	tokEq
	tokInvalid // text says why
	tokIgnored
)

type token struct {
	kind       tokenKind
	start, end int
	text       string // a name, a number, a bracket, or the complaint of tokInvalid
}

// A lexer splits ordinary notation, plain or in LaTeX, into tokens.
type lexer struct {
	text         string
	pos          int
	decimalComma bool
}

const (
	whyStrict = "a strict inequality has no finite set of generators: write <= or >="
	whyPower  = "a power is not tropically linear"
)

// Signs of several characters, longest first.
var longSigns = []struct {
	text string
	kind tokenKind
}{
	{"<=", tokLeq}, {"=<", tokLeq}, {">=", tokGeq}, {"=>", tokGeq}, {"==", tokEq},
	{`\\`, tokNewline}, {"&&", tokSemicolon},
}

var signs = map[rune]tokenKind{
	'\n': tokNewline, '+': tokPlus, '-': tokMinus, '−': tokMinus, '–': tokMinus, '‐': tokMinus, '‑': tokMinus, '—': tokMinus,
	'*': tokTimes, '×': tokTimes, '·': tokTimes, '⋅': tokTimes, '∗': tokTimes, '/': tokDivide, '÷': tokDivide,
	'⊕': tokOplus, '⊗': tokOtimes, '⊙': tokOtimes, ',': tokComma, ';': tokSemicolon, ':': tokColon,
	'(': tokOpen, '{': tokOpen, '[': tokOpen, ')': tokClose, '}': tokClose, ']': tokClose,
	'≤': tokLeq, '⩽': tokLeq, '≦': tokLeq, '≥': tokGeq, '⩾': tokGeq, '≧': tokGeq, '=': tokEq,
	'∞': tokInfinity, '𝟘': tokZero,
	// The pieces of a tall brace, and LaTeX's marks of alignment and mathematics.
	'⎧': tokIgnored, '⎨': tokIgnored, '⎩': tokIgnored, '⎪': tokIgnored, '⎰': tokIgnored, '⎱': tokIgnored,
	'&': tokIgnored, '$': tokIgnored, '~': tokIgnored,
}

var keywords = map[string]tokenKind{
	"max": tokMax, "min": tokMin, "inf": tokInfinity, "infinity": tokInfinity, "oo": tokInfinity, "ε": tokZero,
}

var latexSigns = map[string]tokenKind{
	"max": tokMax, "min": tokMin, "le": tokLeq, "leq": tokLeq, "leqslant": tokLeq, "ge": tokGeq, "geq": tokGeq, "geqslant": tokGeq,
	"infty": tokInfinity, "varepsilon": tokZero, "cdot": tokTimes, "times": tokTimes, "oplus": tokOplus, "otimes": tokOtimes, "odot": tokOtimes,
	"frac": tokFrac, "dfrac": tokFrac, "tfrac": tokFrac, "{": tokOpen, "}": tokClose,
	"left": tokIgnored, "right": tokIgnored, "big": tokIgnored, "bigl": tokIgnored, "bigr": tokIgnored, "Big": tokIgnored,
	"Bigl": tokIgnored, "Bigr": tokIgnored, "quad": tokIgnored, "qquad": tokIgnored, "nonumber": tokIgnored, "notag": tokIgnored,
	",": tokIgnored, ";": tokIgnored, "!": tokIgnored, " ": tokIgnored, "[": tokIgnored, "]": tokIgnored,
}

func (l *lexer) next() token {
	for {
		l.skipBlanks()
		start := l.pos
		kind, text := l.scan()
		if kind != tokIgnored {
			return token{kind, start, l.pos, text}
		}
	}
}

// skipBlanks passes spaces and comments, but not the end of a line.
func (l *lexer) skipBlanks() {
	for l.pos < len(l.text) {
		rest := l.text[l.pos:]
		r, size := utf8.DecodeRuneInString(rest)
		switch {
		case r != '\n' && unicode.IsSpace(r):
			l.pos += size
		case r == '#', r == '%' && !l.afterNumber(), strings.HasPrefix(rest, "//") && !l.betweenDigits(2):
			line, _, _ := strings.Cut(rest, "\n")
			l.pos += len(line)
		case strings.HasPrefix(rest, "/*"):
			end := strings.Index(rest[2:], "*/")
			if end < 0 {
				return
			}
			l.pos += end + 4
		default:
			return
		}
	}
}

// afterNumber tells a per cent sign, as in 5%, from the start of a comment.
func (l *lexer) afterNumber() bool {
	before := strings.TrimRight(l.text[:l.pos], "0123456789.")
	r, _ := utf8.DecodeLastRuneInString(before)
	return len(before) < l.pos && isDigit(l.text[l.pos-1]) && !continuesName(r)
}

// betweenDigits tells Julia's fraction 1//3 from the start of a comment.
func (l *lexer) betweenDigits(size int) bool {
	return l.pos > 0 && isDigit(l.text[l.pos-1]) && l.digitAt(l.pos+size)
}

func (l *lexer) digitAt(pos int) bool { return pos < len(l.text) && isDigit(l.text[pos]) }

func (l *lexer) scan() (tokenKind, string) {
	rest := l.text[l.pos:]
	if rest == "" {
		return tokEnd, ""
	}
	if isDigit(rest[0]) || rest[0] == '.' && l.digitAt(l.pos+1) {
		return tokNumber, l.number()
	}
	if strings.HasPrefix(rest, "/*") {
		l.pos = len(l.text)
		return tokInvalid, "this comment is never closed"
	}
	if strings.HasPrefix(rest, "//") {
		l.pos += 2
		return tokDivide, ""
	}
	for _, sign := range longSigns {
		if strings.HasPrefix(rest, sign.text) {
			l.pos += len(sign.text)
			return sign.kind, ""
		}
	}
	r, size := utf8.DecodeRuneInString(rest)
	if r != '𝟘' && (unicode.IsLetter(r) || r == '_') {
		return l.name(l.pos, "")
	}
	l.pos += size
	if narrow := width.LookupRune(r).Narrow(); narrow != 0 && narrow < utf8.RuneSelf {
		r = narrow
	}
	if kind, ok := signs[r]; ok {
		return kind, string(r)
	}
	switch {
	case r == '\\':
		return l.command()
	case r == '"':
		return l.quotedName()
	case r == '.' && l.atEndOfLine(): // the full stop of a sentence
		return tokIgnored, ""
	case r == '<' || r == '>':
		return tokInvalid, whyStrict
	case r == '^' || r == '²' || r == '³':
		return tokInvalid, whyPower
	case r == '≠' || strings.HasPrefix(rest, "!="):
		return tokInvalid, "≠ is not a relation of tropical systems: use <=, >= or ="
	}
	return tokInvalid, "unexpected character " + quote(string(r))
}

func (l *lexer) atEndOfLine() bool {
	l.skipBlanks()
	return l.pos == len(l.text) || l.text[l.pos] == '\n' || l.text[l.pos] == '\\' || l.text[l.pos] == '$'
}

func (l *lexer) number() string {
	start := l.pos
	digits := func() {
		for l.digitAt(l.pos) {
			l.pos++
		}
	}
	digits()
	if rest := l.text[l.pos:]; strings.HasPrefix(rest, ".") || l.decimalComma && strings.HasPrefix(rest, ",") && l.digitAt(l.pos+1) {
		l.pos++
		digits()
	}
	if rest := l.text[l.pos:]; len(rest) > 1 && rest[0]|0x20 == 'e' {
		exponent := l.pos + 1
		if rest[1] == '+' || rest[1] == '-' {
			exponent++
		}
		if l.digitAt(exponent) {
			l.pos = exponent
			digits()
		}
	}
	return strings.Replace(l.text[start:l.pos], ",", ".", 1)
}

func continuesName(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r) || isSubscript(r) || r == '_' || r == '\'' || r == '′' || r == '’'
}

func isSubscript(r rune) bool { return '₀' <= r && r <= '₉' }

// name scans the rest of a name that starts with prefix. It may end in an index, as x[1] or x_{12} do.
func (l *lexer) name(start int, prefix string) (tokenKind, string) {
	for l.pos < len(l.text) {
		r, size := utf8.DecodeRuneInString(l.text[l.pos:])
		dotted := r == '.' && l.pos+1 < len(l.text) && isLetter(l.text[l.pos+1])
		if !continuesName(r) && !dotted {
			break
		}
		l.pos += size
	}
	name := prefix + l.text[start:l.pos]
	if kind, ok := keywords[strings.ToLower(name)]; ok {
		return kind, name
	}
	switch {
	case strings.EqualFold(name, "nan"):
		return tokInvalid, "NaN is not a number"
	case strings.HasSuffix(name, "_"):
		if index, ok := l.index('{', '}'); ok {
			name += index
		}
	default:
		if index, ok := l.index('[', ']'); ok {
			name += "[" + index + "]"
		}
	}
	return tokName, name
}

// index scans a short run of letters, digits and commas between two brackets.
func (l *lexer) index(opening, closing byte) (string, bool) {
	if l.pos == len(l.text) || l.text[l.pos] != opening {
		return "", false
	}
	end := l.pos + 1
	for end < len(l.text) && (isDigit(l.text[end]) || isLetter(l.text[end]) || l.text[end] == ',' || l.text[end] == '*') {
		end++
	}
	if end == l.pos+1 || end == len(l.text) || l.text[end] != closing {
		return "", false
	}
	index := l.text[l.pos+1 : end]
	l.pos = end + 1
	return index, true
}

func (l *lexer) quotedName() (tokenKind, string) {
	rest := l.text[l.pos:]
	end := strings.IndexAny(rest, "\"\n")
	if end < 0 || rest[end] != '"' {
		return tokInvalid, "this quotation mark is never closed"
	}
	l.pos += end + 1
	if strings.TrimSpace(rest[:end]) == "" {
		return tokInvalid, "a name cannot be empty"
	}
	return tokName, rest[:end]
}

// command scans a LaTeX command, after its backslash.
func (l *lexer) command() (tokenKind, string) {
	name := latexCommandName(l.text[l.pos:])
	l.pos += len(name)
	if letter, ok := tex.Greek[name]; ok && name != "varepsilon" {
		return l.name(l.pos, letter)
	}
	switch name {
	case "begin", "end", "label", "tag":
		if argument, _ := l.index('{', '}'); name == "begin" && argument == "array" {
			l.index('{', '}')
		}
		return tokIgnored, ""
	case "lt", "gt":
		return tokInvalid, whyStrict
	case "right":
		if strings.HasPrefix(l.text[l.pos:], ".") { // the unseen partner of a brace
			l.pos++
		}
	}
	if kind, ok := latexSigns[name]; ok {
		return kind, name
	}
	return tokInvalid, "unknown LaTeX command " + quote(`\`+name)
}

// latexCommandName returns the name of the command whose backslash comes just before text.
func latexCommandName(text string) string {
	end := 0
	for end < len(text) && isLetter(text[end]) {
		end++
	}
	if end == 0 {
		_, end = utf8.DecodeRuneInString(text)
	}
	return text[:end]
}
