package tropical

import (
	"fmt"
	"iter"
)

// failure is the type of this package's own panics. It lets a function that
// returns an error use the chainable arithmetic, and tells a refusal from a bug.
type failure struct{ error }

func (f failure) Unwrap() error { return f.error }

func errorf(format string, args ...any) error {
	return fmt.Errorf("tropical: "+format, args...)
}

func failf(format string, args ...any) {
	panic(failure{errorf(format, args...)})
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(failure{err})
	}
	return value
}

// catch, when deferred, turns a failure into the function's error.
func catch(err *error) {
	if r := recover(); r != nil {
		*err = failureOf(r)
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
					err = failureOf(recover())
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

// failureOf returns the error in a recovered failure, and lets a bug panic on.
func failureOf(recovered any) error {
	f, ours := recovered.(failure)
	if !ours && recovered != nil {
		panic(recovered)
	}
	return f.error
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
