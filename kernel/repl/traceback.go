package repl

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/advice"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/source"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog/manifest"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/guarded"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

const (
	maxCompileErrors = 10
	maxQuotedLine    = 200     // characters
	maxMessage       = 1 << 16 // bytes
)

// explain turns the failure of any stage into an Error, which speaks only of
// the user's lines.
func explain(sources *source.Set, err error) *Error {
	var (
		explained *Error
		faults    source.Errors
		panicked  *vm.Panic
		stopped   *vm.Stopped
	)
	switch {
	case errors.As(err, &explained):
		return explained
	case errors.As(err, &faults):
		return placedError("CompileError", sources, faults)
	case errors.As(err, &panicked) && isOurs(panicked.Value):
		return failureAt(sources, "Error", fmt.Sprint(panicked.Value), panicked.Trace)
	case errors.As(err, &panicked):
		guarded.CheckFinite(panicked.Value)
		return failureAt(sources, "Panic", fmt.Sprint(panicked.Value), panicked.Trace)
	case errors.As(err, &stopped):
		return failureAt(sources, nameOf(stopped.Cause), stopped.Error(), stopped.Trace)
	}
	return failureAt(sources, "InternalError", err.Error(), nil)
}

// isOurs reports whether a panic is how one of this module's packages reports misuse.
func isOurs(value any) bool {
	path := reflect.TypeOf(value).PkgPath()
	_, isError := value.(error)
	return isError && strings.HasPrefix(path, manifest.Module+"/") && !strings.HasPrefix(path, manifest.Module+"/kernel/")
}

func nameOf(cause error) string {
	switch {
	case errors.Is(cause, vm.ErrInterrupted):
		return "Interrupted"
	case errors.Is(cause, vm.ErrStackOverflow):
		return "StackOverflow"
	case errors.As(cause, new(vm.MemoryError)):
		return "OutOfMemory"
	case errors.As(cause, new(vm.GoroutineError)):
		return "Panic"
	case errors.As(cause, new(vm.ExitError)):
		return "Exit"
	}
	return "FatalError"
}

func placedError(name string, sources *source.Set, faults source.Errors) *Error {
	e := &Error{Name: name}
	faults = slices.Compact(faults)
	for _, fault := range faults[:min(len(faults), maxCompileErrors)] {
		message := shorten(fault.Message)
		located := cmp.Or(shorten(fault.Summary), message)
		if place, ok := sources.Place(fault.Pos); ok {
			located = fmt.Sprintf("%s:%d:%d: %s", place.Cell, place.Line, place.Column, located)
			line, caret := quote(place)
			e.Traceback = append(e.Traceback, fmt.Sprintf("%s, line %d, column %d", place.Cell, place.Line, place.Column), line, caret)
		}
		if e.Message == "" {
			e.Message = located
		}
		e.Traceback = append(e.Traceback, strings.Split(e.Name+": "+message, "\n")...)
	}
	if more := len(faults) - maxCompileErrors; more > 0 {
		e.Traceback = append(e.Traceback, fmt.Sprintf("(and %d more)", more))
	}
	return e
}

// failureAt returns an error with the calls that led to it, the innermost last.
func failureAt(sources *source.Set, name, message string, trace []vm.Site) *Error {
	message = shorten(message)
	e := &Error{Name: name, Message: message}
	for _, site := range slices.Backward(trace) {
		place, ok := sources.Place(site.Pos)
		if !ok {
			continue
		}
		heading := fmt.Sprintf("%s, line %d", place.Cell, place.Line)
		if site.Function != "" {
			heading += ", in " + site.Function
		}
		if site.Repeated {
			heading += " (repeated)"
		}
		line, _ := quote(place)
		e.Traceback = append(e.Traceback, heading, line)
		e.Message = fmt.Sprintf("%s:%d:%d: %s", place.Cell, place.Line, place.Column, message)
	}
	e.Traceback = append(e.Traceback, strings.Split(name+": "+message, "\n")...)
	e.Traceback = append(e.Traceback, advice.HintsFor(message)...)
	return e
}

// quote returns the line of a place, indented, and a line that points at its column.
func quote(place source.Place) (line, caret string) {
	const indent = "    "
	text := []rune(strings.ReplaceAll(place.Text, "\t", " "))
	column := place.Column - 1
	for column > 0 && len(text) > 0 && text[0] == ' ' {
		text, column = text[1:], column-1
	}
	if skip := column - maxQuotedLine/2; len(text) > maxQuotedLine && skip > 0 {
		text, column = append([]rune("…"), text[skip:]...), column-skip+1
	}
	if len(text) > maxQuotedLine {
		text = append(text[:maxQuotedLine], '…')
	}
	return indent + string(text), indent + strings.Repeat(" ", column) + "^"
}

func shorten(message string) string {
	if len(message) > maxMessage {
		return strings.ToValidUTF8(message[:maxMessage], "") + "…"
	}
	return message
}
