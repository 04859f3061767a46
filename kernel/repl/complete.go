package repl

import (
	"strings"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/editor"
)

// Complete offers what could stand before a byte offset in code: a name in
// scope, a member of a package, a field or method, a keyword, an import path, a
// file's name, a command and its arguments, or the sign for a name of TeX's such
// as \oplus. It runs nothing.
func (s *Session) Complete(code string, offset int) Completion {
	offset = editor.Clamp(code, offset)
	start, offers := signOffers(code, offset)
	if offers == nil {
		start, offers = s.offers(code, offset)
	}
	completion := Completion{Start: start, End: offset}
	for _, offer := range offers {
		completion.Matches = append(completion.Matches, Match(offer))
	}
	return completion
}

func (s *Session) offers(code string, offset int) (start int, offers []editor.Offer) {
	line, ok := parseCommand(code)
	switch {
	case !ok:
		s.mu.Lock()
		defer s.mu.Unlock()
		return editor.Complete(s.scope, code, offset)
	case offset <= line.start:
		return offset, nil
	case offset <= line.end:
		typed := code[line.start:offset]
		for _, c := range commands() {
			if strings.HasPrefix(c.name, typed) || strings.HasPrefix(c.name, "%"+typed) {
				offers = append(offers, editor.Offer{Text: c.name, Kind: "magic", Signature: c.usage})
			}
		}
		return line.start, offers
	case line.body == argumentsThenSystem:
		return s.notationOffers(line, offset)
	case offset <= line.bodyStart: // such as the name after %help
		line.bodyStart = line.end
	}
	return s.offers(line.rest(), offset)
}
