package repl

import (
	"context"

	"github.com/tropkernel/tropkernel/display"
)

// command runs a cell that is a command, and reports whether it was one.
func (s *Session) command(context.Context, string, int, Frontend) (display.Bundle, bool, error) {
	return nil, false, nil
}
