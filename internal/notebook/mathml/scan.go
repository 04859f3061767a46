package mathml

import (
	"slices"
	"strings"
	"unicode"
)

// A scanner cuts TeX into tokens: a command with its backslash, or one
// character. The end of the input is the token "".
type scanner struct {
	input []rune
}

func isLetter(r rune) bool { return r < unicode.MaxASCII && unicode.IsLetter(r) }

func (s *scanner) skipSpace() {
	for comment := false; len(s.input) > 0; s.input = s.input[1:] {
		r := s.input[0]
		if comment = r == '%' || comment && r != '\n'; !comment && !unicode.IsSpace(r) {
			return
		}
	}
}

// length is that of the token at the very start of the input.
func (s *scanner) length() int {
	if len(s.input) < 2 || s.input[0] != '\\' {
		return min(len(s.input), 1)
	}
	n := 1
	for n < len(s.input) && isLetter(s.input[n]) {
		n++
	}
	return max(n, 2)
}

func (s *scanner) take(n int) string {
	text := string(s.input[:n])
	s.input = s.input[n:]
	return text
}

func (s *scanner) peek() string {
	s.skipSpace()
	return string(s.input[:s.length()])
}

func (s *scanner) next() string {
	s.skipSpace()
	return s.take(s.length())
}

func (s *scanner) accept(token string) bool {
	found := s.peek() == token
	if found {
		s.next()
	}
	return found
}

// digits takes the rest of a decimal number.
func (s *scanner) digits() string {
	digitAt := func(i int) bool { return i < len(s.input) && unicode.IsDigit(s.input[i]) }
	n := 0
	for digitAt(n) || digitAt(n+1) && s.input[n] == '.' {
		n++
	}
	return s.take(n)
}

// verbatim takes an argument without parsing it.
func (s *scanner) verbatim() string {
	if !s.accept("{") {
		return s.next()
	}
	return s.until("}")
}

// optional takes an argument in brackets, if one follows.
func (s *scanner) optional() string {
	if !s.accept("[") {
		return ""
	}
	return s.until("]")
}

// until takes the text up to the token end, outside any braces, and the token.
func (s *scanner) until(end string) string {
	var text strings.Builder
	for depth := 0; len(s.input) > 0; {
		token := s.take(s.length())
		switch {
		case token == end && depth <= 0:
			return text.String()
		case token == "{":
			depth++
		case token == "}":
			depth--
		}
		text.WriteString(token)
	}
	return text.String()
}

// push makes text the next thing to be read.
func (s *scanner) push(text string) { s.input = slices.Concat([]rune(text), s.input) }
