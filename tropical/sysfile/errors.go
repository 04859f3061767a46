package sysfile

import (
	"cmp"

	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
)

// An Error is a fault in the content of a file or text, with its place. Every
// reader returns one, except when the file cannot be opened or read at all.
type Error struct {
	File   string // empty for text that came from no file
	Line   int    // from 1; 0 if the fault belongs to no one line
	Column int    // in characters, from 1; 0 if the whole line is meant
	Err    error  // the cause; for an entry of a matrix it names the row and column
}

// Error returns the place and the cause, such as
// "p.txt, line 2, column 7: this bracket is never closed".
func (e *Error) Error() string { return (*input.Fault)(e).Error() }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// finish gives an error its type and its file, and keeps a half-made value from the caller.
func finish[T any](in *input.Source, value T, err error) (T, error) {
	if err == nil {
		return value, nil
	}
	placed := Error(*input.AsFault(err))
	placed.File = cmp.Or(placed.File, in.File)
	var none T
	return none, &placed
}
