package repl

import (
	"fmt"
	"go/token"
	"reflect"
	"strings"
	"sync"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/advice"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/source"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog/manifest"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/console"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/guarded"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

const maxNotedError = 1000 // characters

// A watchedLibrary is the library with the hooks that [advice.Watch] has cells call.
type watchedLibrary struct {
	*guarded.Library
	console *console.Console
	sources *source.Set
	noted   sync.Map // the positions whose error the running cell has shown
}

func (lib *watchedLibrary) Symbol(path, name string) (reflect.Value, error) {
	switch {
	case path != advice.HookPackage:
		return lib.Library.Symbol(path, name)
	case name == advice.UnreadHook:
		return reflect.ValueOf(lib.unread), nil
	}
	symbol, err := lib.Library.Symbol(manifest.Module+"/display", "Show")
	return reflect.ValueOf(func(values ...any) {
		if last := len(values) - 1; values[last] == nil {
			values = values[:last]
		}
		symbol.CallSlice([]reflect.Value{reflect.ValueOf(values)})
	}), err
}

// unread shows an error that the statement at pos hides, once however often it loops.
func (lib *watchedLibrary) unread(pos int, err error) {
	if err == nil || vm.Context().Err() != nil { // An interrupt speaks for itself.
		return
	}
	if _, again := lib.noted.LoadOrStore(pos, true); again {
		return
	}
	if place, ok := lib.sources.Place(token.Pos(pos)); ok {
		line, _ := quote(place)
		message := []rune(fmt.Sprint(err))
		if len(message) > maxNotedError {
			message = append(message[:maxNotedError], '…')
		}
		noteAt(lib.console, place, fmt.Sprintf("unchecked error in `%s`: %s", strings.TrimSpace(line), string(message)))
	}
}

func noteAt(c *console.Console, place source.Place, text string) {
	c.Note(fmt.Sprintf("%s, line %d: %s", place.Cell, place.Line, text))
}

// noteTraps points out what is valid Go but unlikely to be meant.
func (s *Session) noteTraps(traps []source.Error) {
	for _, trap := range traps {
		if place, ok := s.sources.Place(trap.Pos); ok {
			noteAt(s.console, place, trap.Message)
		}
	}
}

// refuse explains why a cell does not compile, and says what to type.
func (s *Session) refuse(file source.File, err error) *Error {
	failure := explain(s.sources, err)
	s.mu.Lock()
	defer s.mu.Unlock()
	failure.Traceback = append(failure.Traceback, advice.Hints(s.scope, file.Text)...)
	return failure
}
