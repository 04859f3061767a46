package repl

import (
	"errors"
	"go/types"
	"maps"
	"math/big"
	"reflect"
	"strings"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/formula"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
	"github.com/tropkernel/tropkernel/tropical"
)

const mathCommand = "%%math"

// math runs a cell of formulas. As in a Go cell, the lines before a failure
// keep what they have defined, and they are shown.
func (s *Session) math(call *invocation) (display.Bundle, error) {
	field, err := call.semifield()
	if err != nil {
		return nil, err
	}
	cell := formula.NewCell(call.rest(), field, s.notebook())
	if !cell.More() {
		return nil, call.usageError(call.start, "write formulas on the lines below %s, such as A = [0 2; . 1]",
			call.name)
	}
	maps.Copy(cell.Copies, s.formulas.copies)
	var lines []formula.Line
	for cell.More() {
		line, err := compute(s, call, func(options []tropical.Option) (formula.Line, error) {
			line, err := cell.Next(vm.Context(), options...)
			return line, call.formulaError(err)
		})
		for _, d := range line.Defined {
			err = errors.Join(err, s.keep(d.Name, reflect.ValueOf(d.Value)))
		}
		if err != nil {
			if lines != nil {
				s.console.Display("", formula.Show(lines).Bundle())
			}
			return nil, explain(s.sources, err)
		}
		lines, s.formulas.copies = append(lines, line), maps.Clone(cell.Copies)
	}
	return formula.Show(lines).Bundle(), nil
}

// semifield returns the argument of %%math, or nil.
func (call *invocation) semifield() (*tropical.Semifield, error) {
	for k, arg := range call.args {
		if strings.HasPrefix(arg.text, "#") {
			call.args = call.args[:k]
			break
		}
	}
	if len(call.args) == 0 {
		return nil, nil
	}
	first := call.args[0]
	field, err := tropical.ParseSemifield(first.text)
	switch {
	case err == nil:
		return &field, call.atMost(1)
	case len(call.args) > 1 || strings.ContainsAny(first.text, "=[(^*"):
		return nil, call.usageError(first.offset, "start the formulas on the line below %s", call.name)
	}
	return nil, call.usageError(first.offset, "%s", strings.TrimPrefix(err.Error(), "tropical: "))
}

// formulaError places a fault of package formula in the cell, whose offsets are the same.
func (call *invocation) formulaError(err error) error {
	fault, ok := errors.AsType[*formula.Error](err)
	switch {
	case !ok:
		return err
	case fault.Syntax:
		return call.errorAt("SyntaxError", fault.Offset, fault.Message)
	}
	return call.errorAt("Error", fault.Offset, fault.Message)
}

// compute runs a command's work where the stop button reaches it, with the options that let it.
func compute[Result any](s *Session, call *invocation, work func([]tropical.Option) (Result, error)) (Result, error) {
	var (
		result, none Result
		failure      error
	)
	sources, library := s.sources, s.library
	err := s.machine.Run(call.ctx, func() bool {
		options, done := library.Options(vm.Context())
		defer done()
		result, failure = work(options)
		return failure == nil
	}, func(p *vm.Panic) error { return explain(sources, p) })
	switch {
	case err != nil:
		return none, explain(sources, err)
	case failure != nil:
		return none, failure
	}
	return result, nil
}

// notebook gives formulas the variables of the Go cells. Its Lookup must be called within compute.
func (s *Session) notebook() formula.Notebook {
	return formula.Notebook{Lookup: s.valueOf, Reserved: isReserved, Names: func() (names []string) {
		for _, object := range s.variables() {
			names = append(names, object.Name())
		}
		return names
	}}
}

func hasValue(object types.Object) bool {
	switch object.(type) {
	case *types.Var, *types.Const:
		return true
	}
	return false
}

// variables returns the live variables and constants.
func (s *Session) variables() (objects []types.Object) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, name := range s.scope.Names() {
		if hasValue(name.Object) {
			objects = append(objects, name.Object)
		}
	}
	return objects
}

// valueOf returns the value of a variable or constant, as a cell of its name alone would.
func (s *Session) valueOf(name string) (value any, found bool) {
	s.mu.Lock()
	live, sources := s.scope.Lookup(name), s.sources
	s.mu.Unlock()
	if live == nil || !hasValue(live.Object) {
		return nil, false
	}
	if c, ok := live.Object.(*types.Const); ok {
		if exact, ok := new(big.Rat).SetString(c.Val().ExactString()); ok {
			return exact, true
		}
	}
	// A cell's own numeric type, such as "type days int", is of use only as a plain number.
	expression := name
	if basic, ok := live.Object.Type().Underlying().(*types.Basic); ok && basic != live.Object.Type() {
		expression = basic.Name() + "(" + name + ")"
	}
	_, program, err := s.compile(sources.Add("expression", expression), true)
	if err != nil {
		return nil, false
	}
	return program.Run(nil)[0], true
}

// isReserved reports whether a variable of this name would hide something that Go cells need.
func isReserved(name string) bool {
	_, preloaded := catalog.Preloaded()[name]
	return preloaded || name == "_" || types.Universe.Lookup(name) != nil
}
