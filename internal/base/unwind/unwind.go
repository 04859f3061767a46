// Package unwind carries an error up through code that has no error results,
// such as chained arithmetic, an inner loop or a recursive writer.
//
// Deep down, [With] panics. Further up, [Catch] or [Try] makes that an ordinary
// error again. Any other panic is a bug, and passes through them.
package unwind

// A failure is an error, so that a caller who recovers it can read it.
type failure struct{ error }

func (f failure) Unwrap() error { return f.error }

// With abandons the work in hand because of err, which is not nil.
func With(err error) { panic(failure{err}) }

// Catch makes the error given to [With] the result of the function that defers it.
func Catch(err *error) {
	if recovered := recover(); recovered != nil {
		*err = Cause(recovered)
	}
}

// Try calls f, and returns the error that it gave to [With], if any.
func Try(f func()) (err error) {
	defer Catch(&err)
	f()
	return nil
}

// Cause takes the result of recover, and returns the error given to [With], or
// nil if there was no panic. It lets any other panic go on.
func Cause(recovered any) error {
	f, ours := recovered.(failure)
	if !ours && recovered != nil {
		panic(recovered)
	}
	return f.error
}
