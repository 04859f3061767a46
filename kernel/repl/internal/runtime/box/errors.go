package box

import (
	"errors"
	"reflect"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
)

// Unwrap is errors.Unwrap for errors that may be boxed.
func Unwrap(err error) error {
	b, boxed := err.(Box) //nolint:errorlint // Only this link of the chain is meant.
	switch {
	case !boxed:
		return errors.Unwrap(err)
	case has[func() error](b, "Unwrap"):
		return bound[func() error](b, "Unwrap")()
	}
	return nil
}

// ErrorIs is errors.Is for errors that may be boxed.
func ErrorIs(table *rtype.Table, err, target error) bool {
	t, _ := Open(table, target)
	if _, boxed := target.(Box); !boxed || t.Comparable() { //nolint:errorlint // As in Unwrap.
		return errors.Is(err, target)
	}
	return anyInTree(err, func(err error) bool {
		matcher, ok := err.(interface{ Is(error) bool })
		return ok && matcher.Is(target)
	})
}

// ErrorAs is errors.As for errors and targets that may be boxed.
func ErrorAs(table *rtype.Table, err error, target any) bool {
	if err == nil {
		return false
	}
	pointer, v := Open(table, target)
	switch {
	case pointer == nil:
		panic("errors: target cannot be nil")
	case pointer.Kind != reflect.Pointer || v.IsNil():
		panic("errors: target must be a non-nil pointer")
	case pointer.Elem.Kind != reflect.Interface && !hasMethod[func() string](pointer.Elem, "Error"):
		panic("errors: *target must be interface or implement error")
	}
	return anyInTree(err, func(err error) bool {
		if Is(err, pointer.Elem) {
			pointer.Deref(v).Set(As(err, pointer.Elem))
			return true
		}
		t, held := Open(table, err)
		as, ok := optional[func(any) bool](Box{t, held.Interface()}, "As")
		return ok && as(target)
	})
}

// anyInTree reports whether err or one of its causes matches, trying them depth first.
//
//nolint:errorlint // This is the walk that the linter recommends calling.
func anyInTree(err error, matches func(error) bool) bool {
	for ; err != nil; err = Unwrap(err) {
		if matches(err) {
			return true
		}
		var causes []error
		if joined, ok := err.(interface{ Unwrap() []error }); ok {
			causes = joined.Unwrap()
		} else if b, ok := err.(Box); ok && has[func() []error](b, "Unwrap") {
			causes = bound[func() []error](b, "Unwrap")()
		}
		for _, cause := range causes {
			if anyInTree(cause, matches) {
				return true
			}
		}
	}
	return false
}
