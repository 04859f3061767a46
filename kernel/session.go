package kernel

import (
	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/kernel/repl"
)

// goSession is the evaluator of a real kernel. It offers no help with editing.
type goSession struct{ *repl.Session }

func newSession() (evaluator, error) {
	session, err := repl.New()
	return goSession{session}, err
}

func (goSession) Complete(string, int) repl.Completion            { return repl.Completion{} }
func (goSession) Inspect(string, int, int) (display.Bundle, bool) { return nil, false }
func (goSession) IsComplete(string) (status, indent string)       { return "unknown", "" }
