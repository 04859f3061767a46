package protocol

import (
	"context"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/kernel/repl"
)

// An Evaluator is the language behind the protocol. Complete, Inspect and
// IsComplete may be called while a cell runs.
type Evaluator interface {
	Execute(ctx context.Context, code string, count int, fe repl.Frontend) (display.Bundle, error)
	Evaluate(ctx context.Context, expr string) (display.Bundle, error)
	Receive(ctx context.Context, m repl.Comm, more bool, fe repl.WidgetFrontend)
	Comms() map[string]string
	Complete(code string, offset int) repl.Completion
	Inspect(code string, offset, detail int) (display.Bundle, bool)
	IsComplete(code string) (status, indent string)
	Close() error
}

// goSession is the Evaluator of a real kernel.
type goSession struct{ *repl.Session }

// NewSession starts a Go session.
func NewSession() (Evaluator, error) {
	session, err := repl.New()
	return goSession{session}, err
}

func (goSession) IsComplete(code string) (status, indent string) { return repl.IsComplete(code) }
