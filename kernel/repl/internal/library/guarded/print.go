package guarded

import (
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog/manifest"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/box"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
)

// Render is display.Render for a cell's goroutine.
func Render(v any) display.Bundle {
	var survey box.Survey
	defer survey.Release()
	survey.Show(v)
	return display.Render(v)
}

// CheckFinite fails the caller's task if fmt could not print the values: one
// contains itself, or the text would not fit in memory.
func CheckFinite(values ...any) {
	var survey box.Survey
	defer survey.Release()
	surveyOperands(&survey, values)
}

// printing adapts a variadic function of fmt or log to boxed operands, and
// surveys what it will print.
func printing(name string, function reflect.Value) reflect.Value {
	last := function.Type().NumIn() - 1
	if strings.Contains(strings.ToLower(name), "scan") {
		return before(function, func(args []reflect.Value) {
			args[last] = reflect.ValueOf(box.Targets(args[last].Interface().([]any)))
		})
	}
	return reflect.MakeFunc(function.Type(), func(args []reflect.Value) []reflect.Value {
		var survey box.Survey
		defer survey.Release()
		operands := args[last].Interface().([]any)
		if strings.HasSuffix(name, "f") {
			format := args[last-1].String()
			surveyFormat(&survey, format, operands)
			format, operands = box.Verbs(format, operands)
			args[last-1] = reflect.ValueOf(format)
		} else if surveyOperands(&survey, operands); !strings.HasSuffix(name, "ln") {
			operands = box.Operands(operands)
		}
		if strings.HasPrefix(name, "Fprint") {
			if to, ok := args[0].Interface().(buffer); ok {
				makeRoom(to, survey.Bytes())
			}
		}
		if sprintf, ok := function.Interface().(func(string, ...any) string); ok { // It is common in loops.
			return []reflect.Value{reflect.ValueOf(sprintf(args[0].String(), operands...))}
		}
		args[last] = reflect.ValueOf(operands)
		return rtype.Compiled{Func: function}.Call(args)
	})
}

// needsSurvey is false for most operands: numbers and short strings.
func needsSurvey(operand any) bool {
	const short = 1 << 10
	v := reflect.ValueOf(box.Bare(operand))
	return v.Kind() > reflect.Complex128 && (v.Kind() != reflect.String || v.Len() > short)
}

func surveyOperands(survey *box.Survey, operands []any) {
	for _, operand := range operands {
		if needsSurvey(operand) {
			survey.Print(operand, 'v', false)
		}
	}
}

// surveyFormat has fmt itself tell which verb falls to which operand, and how
// often, by a rehearsal in which probes stand in for the operands.
func surveyFormat(survey *box.Survey, format string, operands []any) {
	if needsSurvey(format) {
		survey.Add(len(format))
	}
	if !slices.ContainsFunc(operands, needsSurvey) {
		return
	}
	probes := make([]any, len(operands))
	for i, operand := range operands {
		if probes[i] = box.Bare(operand); needsSurvey(operand) {
			probes[i] = probe(func(state fmt.State, verb rune) {
				survey.Print(operand, verb, verb == 'v' && state.Flag('#'))
			})
		}
	}
	fmt.Fprintf(io.Discard, strings.ReplaceAll(format, "%w", "%v"), probes...)
}

type probe func(state fmt.State, verb rune)

func (p probe) Format(state fmt.State, verb rune) { p(state, verb) }

// printBuiltin is Go's print and println, except that it shows what is in a
// matrix, a slice or a map, where Go would give an address.
func (lib *Library) printBuiltin(separator, end string, operands []any) {
	CheckFinite(operands...)
	var line strings.Builder
	for i, operand := range operands {
		text, rendered := builtinText(operand)
		switch {
		case i == 0:
		case rendered && strings.Contains(text, "\n") && !strings.HasSuffix(line.String(), "\n"):
			line.WriteString("\n") // The rows of a matrix must begin in one column.
		default:
			line.WriteString(separator)
		}
		line.WriteString(text)
	}
	fmt.Fprint(lib.console.Stderr(), line.String()+end)
}

func builtinText(operand any) (text string, rendered bool) {
	v := reflect.ValueOf(box.Bare(operand))
	target := reflect.Indirect(v)
	if target.IsValid() && strings.HasPrefix(target.Type().PkgPath(), manifest.Module+"/") {
		return Render(operand)["text/plain"], true
	}
	switch v.Kind() {
	case reflect.Pointer, reflect.Chan, reflect.Func:
		return fmt.Sprintf("%#x", v.Pointer()), false
	case reflect.Struct, reflect.Array, reflect.Slice, reflect.Map:
		return fmt.Sprint(operand), false
	}
	// Below an unexported field, fmt calls no methods.
	return fmt.Sprint(reflect.ValueOf(struct{ x any }{box.Bare(operand)}).Field(0)), false
}
