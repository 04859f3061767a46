package jsonfile

import (
	"encoding/json"
	"strings"
	"unicode/utf8"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
)

// A scanner walks JSON text in place. encoding/json would let a repeated or
// miscapitalised key through, could not name a row, and is several times slower.
type scanner struct {
	text string
	pos  int
}

// A field is one member of an object, whose value is valid JSON.
type field struct {
	key          string
	keyAt, value int // offsets
}

// peek returns the next byte that is not white space, or 0 at the end.
func (s *scanner) peek() byte {
	for ; s.pos < len(s.text); s.pos++ {
		if b := s.text[s.pos]; b != ' ' && b != '\n' && b != '\t' {
			return b
		}
	}
	return 0
}

func (s *scanner) expected(what string) error {
	r, _ := utf8.DecodeRuneInString(s.text[s.pos:])
	switch {
	case s.pos == len(s.text):
		return input.ErrorAt(s.text, len(strings.TrimRight(s.text, " \n\t")),
			"invalid JSON: the text ends where %s should be", what)
	case r == '/' || r == '#':
		return input.ErrorAt(s.text, s.pos, "invalid JSON: it has no comments")
	case strings.ContainsRune("'“”‘’", r):
		return input.ErrorAt(s.text, s.pos, `invalid JSON: it needs straight double quotes, not %c`, r)
	}
	return input.ErrorAt(s.text, s.pos, "invalid JSON: expected %s, but found %s", what, wording.Quote(string(r)))
}

// object checks that the whole text is one object, and returns its members.
func (s *scanner) object() ([]field, error) {
	if s.peek() != '{' {
		return nil, s.expected("an object")
	}
	var fields []field
	seen := map[string]bool{}
	err := s.members(1, func(f field) error {
		if seen[f.key] {
			return input.ErrorAt(s.text, f.keyAt, "the key %s appears twice", wording.Quote(f.key))
		}
		if len(fields) == input.MaxMatrices {
			return input.ErrorAt(s.text, f.keyAt, "the object is over the limit of %d keys", input.MaxMatrices)
		}
		seen[f.key], fields = true, append(fields, f)
		return nil
	})
	if err == nil && s.peek() != 0 {
		err = s.expected("the end of the text")
	}
	return fields, err
}

func (s *scanner) members(depth int, visit func(field) error) error {
	return s.each('}', func() error {
		if s.peek() != '"' {
			return s.expected("a key in double quotes")
		}
		f := field{keyAt: s.pos}
		var err error
		if f.key, err = s.quoted(); err != nil {
			return err
		}
		if s.peek() != ':' {
			return s.expected("a colon")
		}
		s.pos++
		s.peek()
		if f.value = s.pos; depth == 1 && s.peek() == '[' {
			if err := input.CheckBrackets(s.text[s.pos:]); err != nil {
				return input.ErrorAt(s.text, s.pos, "%w", err)
			}
		}
		if err := visit(f); err != nil {
			return err
		}
		return s.skip(depth)
	})
}

// each calls item at every element of the array or object that starts here.
func (s *scanner) each(closing byte, item func() error) error {
	s.pos++
	if s.peek() == closing {
		s.pos++
		return nil
	}
	for {
		if err := item(); err != nil {
			return err
		}
		switch s.peek() {
		case closing:
			s.pos++
			return nil
		case ',':
			comma := s.pos
			if s.pos++; s.peek() == closing {
				return input.ErrorAt(s.text, comma, "invalid JSON: a comma cannot follow the last item")
			}
		default:
			return s.expected("a comma or " + string(closing))
		}
	}
}

// skip passes one value. Bare words are checked later, when their row and column are known.
func (s *scanner) skip(depth int) error {
	switch b := s.peek(); {
	case (b == '[' || b == '{') && depth == input.MaxNesting:
		return input.ErrorAt(s.text, s.pos, "brackets are nested deeper than the limit of %d", input.MaxNesting)
	case b == '[':
		return s.each(']', func() error { return s.skip(depth + 1) })
	case b == '{':
		return s.members(depth+1, func(field) error { return nil })
	case b == '"':
		_, err := s.quoted()
		return err
	case b == '/' || b == '#' || b == '\'' || s.word() == "":
		return s.expected("a value")
	}
	return nil
}

var endsJSONWord = [256]bool{' ': true, '\n': true, '\t': true, ',': true, ':': true, '[': true, ']': true, '{': true,
	'}': true, '"': true}

func (s *scanner) word() string {
	start, end := s.pos, s.pos
	for end < len(s.text) && !endsJSONWord[s.text[end]] {
		end++
	}
	s.pos = end
	return s.text[start:end]
}

func (s *scanner) quoted() (string, error) {
	start, escaped := s.pos, false
	for s.pos++; s.pos < len(s.text) && s.text[s.pos] != '\n'; s.pos++ {
		switch s.text[s.pos] {
		case '\\':
			escaped = true
			s.pos++
		case '"':
			s.pos++
			value := s.text[start+1 : s.pos-1]
			if escaped {
				return s.unescape(start)
			}
			return value, nil
		}
	}
	return "", input.ErrorAt(s.text, start, "invalid JSON: this string is never closed")
}

func (s *scanner) unescape(start int) (string, error) {
	var value string
	if err := json.Unmarshal([]byte(s.text[start:s.pos]), &value); err != nil {
		return "", input.ErrorAt(s.text, start, "invalid JSON: %w", err)
	}
	return value, nil
}
