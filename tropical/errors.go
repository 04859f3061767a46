package tropical

import (
	"fmt"
	"iter"

	"github.com/tropkernel/tropkernel/internal/base/unwind"
)

func errorf(format string, args ...any) error {
	return fmt.Errorf("tropical: "+format, args...)
}

// failf panics with a failure: an error that [catch] can tell from a bug. So a
// function that returns an error can use the chainable arithmetic.
func failf(format string, args ...any) {
	unwind.With(errorf(format, args...))
}

func must[T any](value T, err error) T {
	if err != nil {
		unwind.With(err)
	}
	return value
}

// catch, when deferred, turns a failure into the function's error.
func catch(err *error) {
	if r := recover(); r != nil {
		*err = unwind.Cause(r)
	}
}

// catching is catch for an iterator: a failure of values becomes the last pair.
// A panic of the loop's body reaches its caller as it is, even if it is a failure.
func catching[T any](values iter.Seq[T]) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		inBody, more := false, true
		err := func() (err error) {
			defer func() {
				if !inBody {
					err = unwind.Cause(recover())
				}
			}()
			values(func(value T) bool {
				inBody = true
				more = yield(value, nil)
				inBody = false
				return more
			})
			return nil
		}()
		if err != nil && more {
			var none T
			yield(none, err)
		}
	}
}

// An EntryError reports a value that cannot be an entry of a matrix.
type EntryError struct {
	Row, Col int // from 0; the message counts from 1
	Err      error
}

func (e *EntryError) Error() string {
	return fmt.Sprintf("tropical: row %d, column %d: %v", e.Row+1, e.Col+1, e.Err)
}

// Unwrap returns the cause.
func (e *EntryError) Unwrap() error { return e.Err }
