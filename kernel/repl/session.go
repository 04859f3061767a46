// Package repl is one Go session: it runs cells, and keeps what they define.
//
// A cell passes through four stages, each in a package under internal. It is
// split into imports, declarations and statements; checked by go/types against
// the live names; lowered to a small part of Go; and run on yaegi. A cell that
// fails before the last stage changes nothing, and no failure in that one ends
// the session.
package repl

import (
	"context"
	"fmt"
	"go/token"
	"go/types"
	"reflect"
	"strings"
	"sync"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/advice"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/check"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/lower"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/source"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/split"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/console"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/guarded"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

// A Session runs cells one at a time. Its methods are safe for concurrent use,
// and Complete and Inspect answer while a cell is running.
type Session struct {
	console *console.Console
	turn    sync.Mutex // held while a cell or an expression runs
	widgets *widgets

	mu       sync.Mutex // held to use scope or compiler, and to change any of these
	sources  *source.Set
	scope    *check.Scope
	library  *guarded.Library
	watched  *watchedLibrary
	machine  *vm.Machine
	compiler *lower.Compiler

	formulas *mathMemory // behind a pointer, as a released type must stay comparable
}

// mathMemory is what %%math keeps between cells, besides variables.
type mathMemory struct {
	copies map[string]bool // the lines such as G = B that it has run
}

// New returns a session in which only the preloaded packages are defined.
func New() (*Session, error) {
	s := &Session{console: console.New(), widgets: new(widgets)}
	s.reset()
	return s, nil
}

// reset forgets every definition, and stops every goroutine.
func (s *Session) reset() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.machine != nil {
		s.machine.Close()
	}
	s.formulas = new(mathMemory)
	sources := source.NewSet()
	s.sources, s.scope, s.library = sources, check.NewScope(sources), guarded.New(s.console)
	s.machine = vm.NewMachine(func(err error) {
		traceback := explain(sources, err).Traceback
		fmt.Fprintf(s.console.Stderr(), "A goroutine failed:\n%s\n", strings.Join(traceback, "\n"))
	})
	s.watched = &watchedLibrary{Library: s.library, console: s.console, sources: sources}
	s.compiler = lower.New(s.scope, s.watched, s.machine)
	s.resetWidgets()
}

// Close stops the goroutines that cells have left running.
func (s *Session) Close() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.machine.Close()
	return s.console.Close()
}

// Execute runs a cell, and returns the value of its last expression, or nil if
// it has none. Errors name the cell by count, its execution counter, and are of
// type [*Error]. All output has reached the front end when Execute returns.
// Cancelling ctx interrupts the cell and the goroutines that it has started.
func (s *Session) Execute(ctx context.Context, code string, count int, fe Frontend) (display.Bundle, error) {
	s.turn.Lock()
	defer s.turn.Unlock()
	defer s.console.Attach(ctx, fe)()
	s.library.BeginCell()
	s.watched.noted.Clear()
	defer s.offerWidgets(code, fe)()
	return s.execute(ctx, code, count)
}

// Evaluate returns the value of one expression. What it prints is discarded.
// Errors are of type [*Error].
func (s *Session) Evaluate(ctx context.Context, expr string) (display.Bundle, error) {
	s.turn.Lock()
	defer s.turn.Unlock()
	defer s.console.Mute()()
	result, err := s.runCell(ctx, s.sources.Add("expression", expr), true)
	if result == nil && err == nil {
		result = display.Bundle{"text/plain": ""}
	}
	return result, err
}

// executeGo runs a cell that is no command.
func (s *Session) executeGo(ctx context.Context, code string, count int) (display.Bundle, error) {
	return s.runCell(ctx, s.sources.Add(cellName(count), code), false)
}

func cellName(count int) string { return fmt.Sprintf("In [%d]", count) }

func (s *Session) runCell(ctx context.Context, file source.File, onlyExpression bool) (display.Bundle, error) {
	cell, program, err := s.compile(file, onlyExpression)
	if err != nil {
		return nil, s.refuse(file, err)
	}
	scope := s.scope
	defined := func(v *types.Var) {
		s.mu.Lock()
		defer s.mu.Unlock()
		if s.scope == scope { // An interrupted cell may still be ending after a reset.
			s.renew(cell.CommitVariable(v))
		}
	}

	// Showing a value or an error may call the user's methods, so that too runs
	// where it can be interrupted.
	var (
		result  display.Bundle
		failure *Error
	)
	sources, form := s.sources, formOf(cell)
	err = s.machine.Run(ctx, func() bool {
		result, failure = s.present(sources, form, program.Run(defined))
		return result != nil
	}, func(p *vm.Panic) error { return explain(sources, p) })
	switch {
	case err != nil:
		return nil, explain(sources, err)
	case failure != nil:
		return nil, failure
	}
	return result, nil
}

// compile takes a cell through the stages before the last.
func (s *Session) compile(file source.File, onlyExpression bool) (*check.Cell, *lower.Program, error) {
	syntax, err := split.Parse(file)
	if err != nil {
		return nil, nil, err
	}
	if onlyExpression && !syntax.IsExpression() {
		return nil, nil, source.Errors{source.Errorf(file.Pos(0), "expected one expression")}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	cell, err := s.scope.Check(syntax)
	if err != nil {
		return nil, nil, err
	}
	traps := advice.Traps(cell, file)
	program, err := s.lower(cell)
	if err != nil {
		cell.Discard()
		return nil, nil, err
	}
	s.noteTraps(traps)
	s.renew(cell.Commit())
	return cell, program, nil
}

// lower translates a cell such that it hides no error.
func (s *Session) lower(cell *check.Cell) (*lower.Program, error) {
	advice.Watch(s.scope, cell)
	return s.compiler.Lower(cell)
}

// renew compiles again the functions that a redefinition has left behind, and
// says what else still means what it did.
func (s *Session) renew(leftBehind []check.Stale) {
	for _, stale := range leftBehind {
		if cell := s.scope.Renew(stale); cell != nil {
			if _, err := s.lower(cell); err == nil {
				cell.Commit()
				continue
			}
			cell.Discard()
		}
		s.console.Note(stale.Note)
	}
}

// define makes a variable that holds a value of a compiled type.
func (s *Session) define(name string, typ types.Type, value reflect.Value) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	v := types.NewVar(token.NoPos, s.scope.Package(), name, typ)
	if err := s.compiler.Assign(v, value); err != nil {
		return explain(s.sources, err)
	}
	s.renew(s.scope.Redefine(&check.Name{Object: v}))
	return nil
}
