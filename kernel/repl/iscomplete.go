package repl

import (
	"regexp"
	"strings"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/editor"
)

var endsInBlankLine = regexp.MustCompile(`\n[ \t\r]*$`)

// IsComplete tells a console whether to run code: the status is "complete",
// "incomplete" if more lines could make its syntax right, or "invalid". When it
// is incomplete, indent starts the next line. A system after %%solve or
// %%explain ends with a blank line.
func IsComplete(code string) (status, indent string) {
	if _, _, ok := parseQuery(code); ok {
		return string(editor.Finished), ""
	}
	line, ok := parseCommand(code)
	switch {
	case !ok:
		status, indent := editor.Check(code)
		return string(status), indent
	case !line.known:
		return string(editor.Invalid), ""
	case line.body != argumentsThenGo && strings.TrimSpace(line.rest()) == "",
		line.body == argumentsThenSystem && !endsInBlankLine.MatchString(code):
		return string(editor.Unfinished), ""
	case line.body == argumentsThenSystem:
		return string(editor.Finished), ""
	}
	return IsComplete(line.rest())
}
