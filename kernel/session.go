package kernel

import "github.com/tropkernel/tropkernel/kernel/repl"

// goSession is the evaluator of a real kernel.
type goSession struct{ *repl.Session }

func newSession() (evaluator, error) {
	session, err := repl.New()
	return goSession{session}, err
}

func (goSession) IsComplete(code string) (status, indent string) { return repl.IsComplete(code) }
