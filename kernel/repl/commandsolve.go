package repl

import (
	"cmp"
	"errors"
	"fmt"
	"go/token"
	"go/types"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/internal/base/spell"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/formula"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile"
)

var (
	semifields = []tropical.Semifield{tropical.MaxPlus, tropical.MinPlus, tropical.MaxTimes, tropical.MinTimes}
	prunings   = []tropical.Pruning{tropical.Criteria, tropical.NoPruning, tropical.Closure, tropical.AsPrinted}
)

const (
	explainCommand = "%%explain"
	pruningKey     = "pruning="
)

// A systemRequest is what the arguments of %%solve or %%explain ask for.
type systemRequest struct {
	variable string
	field    *tropical.Semifield // nil if it is to be inferred
	solving  []tropical.Option
}

func (s *Session) solve(call *invocation) (display.Bundle, error) {
	var objective tropical.Objective
	solve := func(system tropical.System, options ...tropical.Option) (any, error) {
		if quotients, _ := objective.C.Dims(); quotients > 0 {
			return system.Optimize(objective, options...)
		}
		return system.Solve(options...)
	}
	return runSystem(s, call, "solution", &objective, solve)
}

func (s *Session) derive(call *invocation) (display.Bundle, error) {
	return runSystem(s, call, "derivation", nil, tropical.System.Explain)
}

// runSystem reads the cell's system, shows the result of the method and keeps
// it in a variable. It calls compiled code directly, so that it works whatever
// names the cells have shadowed. A method that takes an objective says where it wants it.
func runSystem[Result any](s *Session, call *invocation, variable string, objective *tropical.Objective,
	method func(tropical.System, ...tropical.Option) (Result, error),
) (display.Bundle, error) {
	request, err := call.systemRequest(variable)
	if err != nil {
		return nil, err
	}
	if strings.TrimSpace(call.rest()) == "" {
		return nil, call.usageError(call.start, "write a system on the lines below %s, such as max(x + 1, y) <= z",
			call.name)
	}
	var result Result
	shown, err := compute(s, call, func(options []tropical.Option) (display.Bundle, error) {
		system, err := s.readSystem(call, request.field, objective, options)
		if err != nil {
			return nil, err
		}
		if result, err = method(system, append(options, request.solving...)...); err != nil {
			return nil, call.errorAt("Error", call.start, err.Error())
		}
		return display.Render(result), nil
	})
	if err != nil {
		return nil, err
	}
	return shown, s.keep(request.variable, reflect.ValueOf(result))
}

// readSystem reads the body of a cell. Ordinary notation comes first, and knows
// nothing of the notebook, so no variable can change what a valid system means.
// Only a text that it refuses is read with the notebook's matrices or numbers.
func (s *Session) readSystem(call *invocation, field *tropical.Semifield, objective *tropical.Objective,
	options []tropical.Option,
) (tropical.System, error) {
	text, notebook := call.rest(), s.notebook()
	system, err := s.readOrdinary(text, field, objective)
	if err == nil {
		if advice := formula.Advice(text, notebook); advice != "" {
			s.console.Note(advice)
		}
		return system, nil
	}
	if isFormula(text, notebook) {
		return s.readMatrices(call, field, objective, options)
	}
	numbered := formula.Substitute(text, notebook)
	switch missing := numbered.Missing; {
	case missing != nil && numbered.Marks != nil:
		return system, call.formulaError(missing)
	case missing != nil:
		s.console.Note(missing.Message)
	case numbered.Marks != nil:
		if system, err = s.readOrdinary(numbered.Text, field, objective); err == nil {
			return system, nil
		}
	default:
		if hint := formula.Hint(text, notebook); hint != "" {
			s.console.Note(hint)
		}
	}
	return system, call.systemError(err, numbered)
}

var (
	// objectiveLine matches a line that states an objective. With a relation it would be a row with a label.
	objectiveLine = regexp.MustCompile(`(?im)^[ \t]*m(?:in|ax)imi[sz]e[ \t]*:[^<>=≤≥\n]*$`)
	subjectTo     = regexp.MustCompile(`(?im)^[ \t]*(?:subject to\b|s\.t\.)[ \t]*:?`)
	// conjugate matches the sign of x⁻p, and not that of the power x⁻¹.
	conjugate = regexp.MustCompile(`(?:\^[({]?-|⁻)(?:$|[^\pN])`)
)

// isFormula reports whether text has the notebook's matrices in it, or an objective such as x⁻p.
func isFormula(text string, notebook formula.Notebook) bool {
	return formula.UsesMatrices(text, notebook) || conjugate.MatchString(objectiveLine.FindString(text))
}

// readMatrices reads a system of the notebook's matrices. Its objective is made of
// them too, or else is in ordinary notation, in x1, x2 and so on.
func (s *Session) readMatrices(call *invocation, field *tropical.Semifield, objective *tropical.Objective,
	options []tropical.Option,
) (system tropical.System, err error) {
	text, notebook := call.rest(), s.notebook()
	place := objectiveLine.FindStringIndex(text)
	goal, start := "", 0 // an objective in ordinary notation, and where it is
	if place != nil {
		end := place[1]
		start = place[0]
		text = subjectTo.ReplaceAllStringFunc(text, spaces)
		if line := text[start:end]; !isFormula(line, notebook) {
			goal = regexp.MustCompile(`[^\n]`).ReplaceAllStringFunc(text[:start], spaces) + line
			text = text[:start] + spaces(line) + text[end:]
		}
	}
	read, err := formula.ReadSystem(vm.Context(), text, field, notebook, options...)
	if err != nil {
		return system, call.formulaError(err)
	}
	switch quotients, _ := read.Objective.C.Dims(); {
	case objective == nil && (quotients > 0 || goal != ""):
		return system, call.errorAt("SyntaxError", start, "this objective would be left out: use %%solve")
	case quotients > 0 && goal != "":
		return system, call.errorAt("SyntaxError", start, "a problem can have only one objective")
	case quotients > 0:
		*objective = read.Objective
	case goal != "":
		numbered := formula.Substitute(goal, notebook)
		if numbered.Missing != nil {
			return system, call.formulaError(numbered.Missing)
		}
		*objective, err = sysfile.ParseObjective(numbered.Text, sysfile.WithSemifield(read.A.Semifield()))
		if err != nil {
			return system, call.systemError(err, numbered)
		}
	}
	for _, note := range read.Notes {
		s.console.Note(note)
	}
	s.console.Display("", read.Reading.Bundle())
	return read.System, nil
}

// spaces returns as many as the text has bytes, so that offsets stay the same.
func spaces(text string) string { return strings.Repeat(" ", len(text)) }

func (s *Session) readOrdinary(text string, field *tropical.Semifield, objective *tropical.Objective,
) (tropical.System, error) {
	options := []sysfile.Option{sysfile.WithNotes(s.console.Note), sysfile.WithObjective(objective)}
	if field != nil {
		options = append(options, sysfile.WithSemifield(*field))
	}
	return sysfile.ParseSystem(text, options...)
}

// keep defines a variable that holds a value of a type of the catalog, or a pointer to one.
func (s *Session) keep(name string, value reflect.Value) error {
	target := reflect.Indirect(value).Type()
	s.mu.Lock()
	pkg, err := s.scope.Importer().Import(target.PkgPath())
	s.mu.Unlock()
	if err != nil {
		return explain(s.sources, err)
	}
	typ := pkg.Scope().Lookup(target.Name()).Type()
	if value.Kind() == reflect.Pointer {
		typ = types.NewPointer(typ)
	}
	return s.define(name, typ, value)
}

func (call *invocation) systemRequest(defaultVariable string) (request systemRequest, err error) {
	ofSystem := func(arg argument) bool { return arg.text == "=" || strings.ContainsAny(arg.text, "<>≤≥(") }
	if slices.ContainsFunc(call.args, ofSystem) {
		return request, call.usageError(call.args[0].offset, "start the system on the line below %s", call.name)
	}
	for _, arg := range call.args {
		semifield, notSemifield := tropical.ParseSemifield(arg.text)
		mode, isMode := strings.CutPrefix(arg.text, pruningKey)
		switch {
		case notSemifield == nil && request.field == nil:
			request.field = &semifield
		case isMode && call.name == explainCommand && request.solving == nil:
			i := slices.Index(names(prunings), mode)
			if i < 0 {
				return request, call.usageError(arg.offset, "unknown %s; the modes are %s", arg.text,
					strings.Join(names(prunings), ", "))
			}
			request.solving = []tropical.Option{tropical.WithPruning(prunings[i])}
		case notSemifield != nil && spell.Nearest(arg.text, names(semifields)) != "":
			// Before the next case: taken for a variable, "minplsu" would leave the system in max-plus.
			return request, call.usageError(arg.offset, "%s", strings.TrimPrefix(notSemifield.Error(), "tropical: "))
		case notSemifield != nil && token.IsIdentifier(arg.text) && request.variable == "":
			if isReserved(arg.text) {
				return request, call.usageError(arg.offset, "the result cannot be kept in %s; choose another name",
					arg.text)
			}
			request.variable = arg.text
		default:
			return request, call.unexpected(arg)
		}
	}
	request.variable = cmp.Or(request.variable, defaultVariable)
	return request, nil
}

func names[T fmt.Stringer](values []T) []string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = v.String()
	}
	return texts
}

// systemError places a fault of the text that was read in the cell, whose lines are the same.
func (call *invocation) systemError(err error, read formula.Substitution) error {
	fault, ok := errors.AsType[*sysfile.Error](err)
	if !ok || fault.Line == 0 {
		return call.errorAt("SyntaxError", call.start, err.Error())
	}
	offset := 0
	for _, line := range strings.SplitAfter(read.Text, "\n")[:min(fault.Line-1, strings.Count(read.Text, "\n"))] {
		offset += len(line)
	}
	for column := 1; column < fault.Column && offset < len(read.Text); column++ {
		_, width := utf8.DecodeRuneInString(read.Text[offset:])
		offset += width
	}
	return call.errorAt("SyntaxError", read.Original(offset), fault.Err.Error())
}
