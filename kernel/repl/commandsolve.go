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
	"github.com/tropkernel/tropkernel/kernel/repl/internal/editor"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog"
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
	reading  []sysfile.Option
	solving  []tropical.Option
}

func (s *Session) solve(call *invocation) (display.Bundle, error) {
	return runSystem(s, call, "solution", tropical.System.Solve)
}

func (s *Session) derive(call *invocation) (display.Bundle, error) {
	return runSystem(s, call, "derivation", tropical.System.Explain)
}

// runSystem reads the cell's system, shows the result of the method and keeps
// it in a variable. It calls compiled code directly, so that it works whatever
// names the cells have shadowed.
func runSystem[Result any](s *Session, call *invocation, variable string,
	method func(tropical.System, ...tropical.Option) (*Result, error),
) (display.Bundle, error) {
	request, err := call.systemRequest(variable)
	if err != nil {
		return nil, err
	}
	text := call.rest()
	if strings.TrimSpace(text) == "" {
		return nil, call.usageError(call.start, "write a system on the lines below %s, such as max(x + 1, y) <= z", call.name)
	}
	notes := sysfile.WithNotes(s.console.Note)
	var (
		result  *Result
		shown   display.Bundle
		failure error
	)
	sources, library := s.sources, s.library
	err = s.machine.Run(call.ctx, func() bool {
		system, err := sysfile.ParseSystem(text, append(request.reading, notes)...)
		if err != nil {
			failure = call.systemError(err)
			return false
		}
		options, done := library.Options(vm.Context())
		defer done()
		if result, err = method(system, append(options, request.solving...)...); err != nil {
			failure = call.errorAt("Error", call.start, err.Error())
			return false
		}
		shown = display.Render(result)
		return true
	}, func(p *vm.Panic) error { return explain(sources, p) })
	switch {
	case err != nil:
		return nil, explain(sources, err)
	case failure != nil:
		return nil, failure
	}
	return shown, s.keep(request.variable, reflect.ValueOf(result))
}

// keep defines a variable that holds a pointer to a type of the catalog.
func (s *Session) keep(name string, pointer reflect.Value) error {
	target := pointer.Type().Elem()
	pkg, err := s.scope.Importer().Import(target.PkgPath())
	if err != nil {
		return explain(s.sources, err)
	}
	return s.define(name, types.NewPointer(pkg.Scope().Lookup(target.Name()).Type()), pointer)
}

func (call *invocation) systemRequest(defaultVariable string) (request systemRequest, err error) {
	if slices.ContainsFunc(call.args, func(arg argument) bool { return arg.text == "=" || strings.ContainsAny(arg.text, "<>≤≥(") }) {
		return request, call.usageError(call.args[0].offset, "start the system on the line below %s", call.name)
	}
	for _, arg := range call.args {
		semifield, notSemifield := tropical.ParseSemifield(arg.text)
		mode, isMode := strings.CutPrefix(arg.text, pruningKey)
		switch {
		case notSemifield == nil && request.reading == nil:
			request.reading = []sysfile.Option{sysfile.WithSemifield(semifield)}
		case isMode && call.name == explainCommand && request.solving == nil:
			i := slices.Index(names(prunings), mode)
			if i < 0 {
				return request, call.usageError(arg.offset, "unknown %s; the modes are %s", arg.text, strings.Join(names(prunings), ", "))
			}
			request.solving = []tropical.Option{tropical.WithPruning(prunings[i])}
		case notSemifield != nil && spell.Nearest(arg.text, names(semifields)) != "":
			// Before the next case: taken for a variable, "minplsu" would leave the system in max-plus.
			return request, call.usageError(arg.offset, "%s", strings.TrimPrefix(notSemifield.Error(), "tropical: "))
		case notSemifield != nil && token.IsIdentifier(arg.text) && request.variable == "":
			if _, preloaded := catalog.Preloaded()[arg.text]; preloaded || arg.text == "_" || types.Universe.Lookup(arg.text) != nil {
				return request, call.usageError(arg.offset, "the result cannot be kept in %s; choose another name", arg.text)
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

// systemError places a fault in the system's text in the cell, whose lines are the same.
func (call *invocation) systemError(err error) error {
	fault, ok := errors.AsType[*sysfile.Error](err)
	if !ok || fault.Line == 0 {
		return call.errorAt("SyntaxError", call.start, err.Error())
	}
	offset := 0
	for _, line := range strings.SplitAfter(call.code, "\n")[:min(fault.Line-1, strings.Count(call.code, "\n"))] {
		offset += len(line)
	}
	for column := 1; column < fault.Column && offset < len(call.code); column++ {
		_, width := utf8.DecodeRuneInString(call.code[offset:])
		offset += width
	}
	return call.errorAt("SyntaxError", offset, fault.Err.Error())
}

var wordPattern = regexp.MustCompile(`[\pL_][\pL\pN_]*`)

// systemOffers completes an argument of %%solve or %%explain, or a word of its system.
func systemOffers(line commandLine, offset int) (start int, offers []editor.Offer) {
	if offset <= line.bodyStart {
		for _, semifield := range semifields {
			offers = append(offers, editor.Offer{Text: semifield.String(), Kind: "constant"})
		}
		for _, pruning := range prunings {
			if line.name == explainCommand {
				offers = append(offers, editor.Offer{Text: pruningKey + pruning.String(), Kind: "constant"})
			}
		}
		start = max(strings.LastIndexAny(line.code[:offset], " \t")+1, line.end)
		return start, editor.Matching(offers, line.code[start:offset])
	}
	start, offers = offset, []editor.Offer{{Text: "max", Kind: "function"}, {Text: "min", Kind: "function"}}
	for _, at := range wordPattern.FindAllStringIndex(line.rest(), -1) {
		if at[0] < offset && offset <= at[1] {
			start = at[0]
		} else {
			offers = append(offers, editor.Offer{Text: line.code[at[0]:at[1]], Kind: "variable"})
		}
	}
	return start, editor.Matching(offers, line.code[start:offset])
}
