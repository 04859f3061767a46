package repl

import (
	"strings"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/editor"
)

// Inspect returns the declaration and doc comment of the name at a byte offset
// in code, and of the function inside whose parentheses it stands. A detail
// above 0 adds the source of what a cell has defined. It runs nothing.
func (s *Session) Inspect(code string, offset, detail int) (display.Bundle, bool) {
	text, found := s.inspect(code, editor.Clamp(code, offset), detail > 0)
	if !found {
		return nil, false
	}
	return display.Bundle{"text/plain": text}, true
}

func (s *Session) inspect(code string, offset int, full bool) (text string, found bool) {
	line, ok := parseCommand(code)
	if ok && line.name == mathCommand && offset > line.bodyStart {
		if text, found = s.inspectFormula(line.rest(), offset, full); found {
			return text, true
		}
	}
	switch {
	case !ok:
		s.mu.Lock()
		defer s.mu.Unlock()
		return editor.Inspect(s.scope, code, offset, full)
	case offset <= line.end || line.body == argumentsThenSystem:
		return strings.TrimSpace(line.name+" "+line.usage) + "\n\n" + line.summary, line.known
	case offset <= line.bodyStart:
		line.bodyStart = line.end
	}
	return s.inspect(line.rest(), offset, full)
}
