package sysfile

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/tropkernel/tropkernel/internal/base/wording"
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
func (e *Error) Error() string {
	var place []string
	if e.File != "" {
		place = append(place, e.File)
	}
	if e.Line > 0 {
		place = append(place, "line "+strconv.Itoa(e.Line))
	}
	if e.Column > 0 {
		place = append(place, "column "+strconv.Itoa(e.Column))
	}
	if len(place) == 0 {
		return e.Err.Error()
	}
	return strings.Join(place, ", ") + ": " + e.Err.Error()
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

func errorOnLine(line int, format string, args ...any) error {
	return &Error{Line: line, Err: fmt.Errorf(format, args...)}
}

// errorAt reports a fault at a byte offset of text.
func errorAt(text string, offset int, format string, args ...any) error {
	start := strings.LastIndexByte(text[:offset], '\n') + 1
	return &Error{
		Line:   lineAt(text, offset),
		Column: utf8.RuneCountInString(text[start:offset]) + 1,
		Err:    fmt.Errorf(format, args...),
	}
}

func lineAt(text string, offset int) int { return strings.Count(text[:offset], "\n") + 1 }

// asError returns err as an *Error, with no place if it had none.
func asError(err error) *Error {
	if placed, ok := errors.AsType[*Error](err); ok {
		return placed
	}
	return &Error{Err: err}
}

// within says in which part of a file err arose, such as a sheet or a named matrix.
func within(part string, err error) error {
	if part == "" || err == nil {
		return err
	}
	placed := *asError(err)
	placed.Err = fmt.Errorf("%s: %w", part, placed.Err)
	return &placed
}

// unprefixed drops the package's name from an error of tropical, since a place will stand there.
func unprefixed(err error) error {
	if text, ok := strings.CutPrefix(err.Error(), "tropical: "); ok {
		return errors.New(text)
	}
	return err
}

// quoteAll shows the first few of a list of names.
func quoteAll(names []string) string {
	const most = 8
	var shown []string
	for _, name := range names[:min(most, len(names))] {
		shown = append(shown, wording.Quote(name))
	}
	if len(names) > most {
		shown = append(shown, fmt.Sprintf("and %d more", len(names)-most))
	}
	return strings.Join(shown, ", ")
}

func entries(n int) string { return wording.Count(n, "entry", "entries") }

// placeOnLine places err, if there is one.
func placeOnLine(line int, err error) error {
	if err == nil {
		return nil
	}
	return &Error{Line: line, Err: err}
}
