package input

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/tropkernel/tropkernel/internal/base/wording"
)

// A Fault is an error with its place. Users get it as a sysfile.Error.
type Fault struct {
	File         string
	Line, Column int // from 1; 0 if unknown
	Err          error
}

func (e *Fault) Error() string {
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

func (e *Fault) Unwrap() error { return e.Err }

// ErrorOnLine reports a fault of a whole line.
func ErrorOnLine(line int, format string, args ...any) error {
	return &Fault{Line: line, Err: fmt.Errorf(format, args...)}
}

// ErrorAt reports a fault at a byte offset of text.
func ErrorAt(text string, offset int, format string, args ...any) error {
	start := strings.LastIndexByte(text[:offset], '\n') + 1
	return &Fault{
		Line:   LineAt(text, offset),
		Column: utf8.RuneCountInString(text[start:offset]) + 1,
		Err:    fmt.Errorf(format, args...),
	}
}

// LineAt returns the line, from 1, of a byte offset.
func LineAt(text string, offset int) int { return strings.Count(text[:offset], "\n") + 1 }

// AsFault returns err as a *Fault, with no place if it had none.
func AsFault(err error) *Fault {
	if placed, ok := errors.AsType[*Fault](err); ok {
		return placed
	}
	return &Fault{Err: err}
}

// Within says in which part of a file err arose, such as a sheet or a named matrix.
func Within(part string, err error) error {
	if part == "" || err == nil {
		return err
	}
	placed := *AsFault(err)
	placed.Err = fmt.Errorf("%s: %w", part, placed.Err)
	return &placed
}

// Unprefixed drops the package's name from an error of tropical, since a place will stand there.
func Unprefixed(err error) error {
	if text, ok := strings.CutPrefix(err.Error(), "tropical: "); ok {
		return errors.New(text)
	}
	return err
}

// QuoteAll shows the first few of a list of names.
func QuoteAll(names []string) string {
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

// Entries counts entries in a message.
func Entries(n int) string { return wording.Count(n, "entry", "entries") }

// PlaceOnLine places err, if there is one.
func PlaceOnLine(line int, err error) error {
	if err == nil {
		return nil
	}
	return &Fault{Line: line, Err: err}
}
