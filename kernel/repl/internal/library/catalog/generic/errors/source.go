// Package errors stands in for the generic part of the standard package errors in cells.
package errors

// AsType returns the first error of type E in the tree of err, depth first.
//
//nolint:errorlint // This is the walk that the linter recommends calling.
func AsType[E error](err error) (E, bool) {
	if match, ok := err.(E); ok {
		return match, true
	}
	if converter, ok := err.(interface{ As(any) bool }); ok {
		var match E
		if converter.As(&match) {
			return match, true
		}
	}
	var causes []error
	if wrapper, ok := err.(interface{ Unwrap() error }); ok {
		causes = []error{wrapper.Unwrap()}
	} else if joined, ok := err.(interface{ Unwrap() []error }); ok {
		causes = joined.Unwrap()
	}
	for _, cause := range causes {
		if match, ok := AsType[E](cause); ok {
			return match, true
		}
	}
	var none E
	return none, false
}
