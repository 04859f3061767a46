package guarded

import (
	"context"
	"fmt"
	"log"
	"maps"
	"os"
	"reflect"
	"sort"
	"strings"
	"time"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog/manifest"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/box"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

// allReplacements returns functions to call in place of the library's, by
// path.Name or path.Type.Method.
func (lib *Library) allReplacements() map[string]any {
	all := map[string]any{
		"builtin.print":   func(operands ...any) { lib.printBuiltin("", "", operands) },
		"builtin.println": func(operands ...any) { lib.printBuiltin(" ", "\n", operands) },

		"os.Exit":             func(code int) { vm.Fail(vm.ExitError{Call: fmt.Sprintf("os.Exit(%d)", code)}) },
		"os.File.Read":        func(f *os.File, p []byte) (int, error) { return lib.console.Reader(f).Read(p) },
		"os.File.Write":       func(f *os.File, p []byte) (int, error) { return lib.console.Writer(f).Write(p) },
		"os.File.WriteString": func(f *os.File, s string) (int, error) { return lib.console.Writer(f).Write([]byte(s)) },

		"log.Fatal":          func(v ...any) { fatal(lib.console.Logger(), fmt.Sprint(v...)) },
		"log.Fatalln":        func(v ...any) { fatal(lib.console.Logger(), fmt.Sprintln(v...)) },
		"log.Fatalf":         func(format string, v ...any) { fatal(lib.console.Logger(), fmt.Sprintf(format, v...)) },
		"log.Logger.Fatal":   func(l *log.Logger, v ...any) { fatal(l, fmt.Sprint(v...)) },
		"log.Logger.Fatalln": func(l *log.Logger, v ...any) { fatal(l, fmt.Sprintln(v...)) },
		"log.Logger.Fatalf":  func(l *log.Logger, format string, v ...any) { fatal(l, fmt.Sprintf(format, v...)) },

		"time.Sleep":        vm.Sleep,
		"time.AfterFunc":    func(d time.Duration, f func()) *time.Timer { return time.AfterFunc(d, later(f)) },
		"context.AfterFunc": func(ctx context.Context, f func()) func() bool { return context.AfterFunc(ctx, later(f)) },

		"errors.Is":     func(err, target error) bool { return box.ErrorIs(lib.table, err, target) },
		"errors.As":     func(err error, target any) bool { return box.ErrorAs(lib.table, err, target) },
		"errors.Unwrap": box.Unwrap,

		"sort.Slice":         func(x any, less func(i, j int) bool) { sort.Slice(box.Bare(x), less) },
		"sort.SliceStable":   func(x any, less func(i, j int) bool) { sort.SliceStable(box.Bare(x), less) },
		"sort.SliceIsSorted": func(x any, less func(i, j int) bool) bool { return sort.SliceIsSorted(box.Bare(x), less) },

		"reflect.DeepEqual": func(x, y any) bool { return box.DeepEqual(lib.table, x, y) },
		"reflect.TypeOf": func(x any) reflect.Type {
			t, _ := box.Open(lib.table, x)
			return box.Reflect(t)
		},
	}
	maps.Copy(all, locks)
	maps.Copy(all, jsonFunctions)
	maps.Copy(all, lib.ownReplacements())
	return all
}

func fatal(logger *log.Logger, message string) {
	logger.Print(message)
	vm.Fail(vm.ExitError{Call: fmt.Sprintf("log.Fatal(%q)", strings.TrimSuffix(message, "\n"))})
}

// later returns a function for the library to call from a goroutine of its own.
func later(f func()) func() {
	spawn := vm.Spawner()
	return func() { <-spawn(f) }
}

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
	if target := reflect.Indirect(v); target.IsValid() && strings.HasPrefix(target.Type().PkgPath(), manifest.Module+"/") {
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

// printing adapts a variadic function of fmt or log to boxed operands.
func printing(name string, function reflect.Value) reflect.Value {
	last, scans := function.Type().NumIn()-1, strings.Contains(strings.ToLower(name), "scan")
	return before(function, func(args []reflect.Value) {
		operands := args[last].Interface().([]any)
		switch CheckFinite(operands...); {
		case scans:
			operands = box.Targets(operands)
		case strings.HasSuffix(name, "f"):
			var format string
			format, operands = box.Verbs(args[last-1].String(), operands)
			args[last-1] = reflect.ValueOf(format)
		case !strings.HasSuffix(name, "ln"):
			operands = box.Operands(operands)
		}
		args[last] = reflect.ValueOf(operands)
	})
}
