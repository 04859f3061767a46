package repl

import (
	"context"
	"fmt"
	"go/types"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/source"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/editor"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog"
)

// A command is a line at the top of a cell that starts with %.
type command struct {
	name    string // with its % or %%
	usage   string // of its arguments
	summary string
	body    bodyKind
	run     func(*Session, *invocation) (display.Bundle, error)
}

// A bodyKind says what follows a command's name.
type bodyKind int

const (
	argumentsThenGo     bodyKind = iota // Go from the next line on
	goAtOnce                            // Go, on the same line too
	argumentsThenSystem                 // mathematics, and no Go
)

// commands is a function because they refer to their own list.
func commands() []command {
	return []command{
		{"%help", "[NAME]", "Show this help, or the documentation of a name or command.", argumentsThenGo, (*Session).help},
		{"%who", "", "List what the cells have defined and imported.", argumentsThenGo, (*Session).who},
		{"%reset", "", "Forget all of that.", argumentsThenGo, (*Session).forget},
		{"%time", "[CODE]", "Run the rest of the cell and say how long it took.", goAtOnce, (*Session).time},
		{"%run", "FILE", "Run a file of Go as if it were a cell.", argumentsThenGo, (*Session).runFile},
		{mathCommand, "[SEMIFIELD]", "Work out the formulas below, written as in the paper.", argumentsThenSystem, (*Session).math},
		{"%%solve", "[NAME] [SEMIFIELD]", "Solve the system below; keep the result in NAME, or in solution.", argumentsThenSystem, (*Session).solve},
		{explainCommand, "[NAME] [SEMIFIELD] [pruning=MODE]", "Show each step for it; keep them in NAME, or in derivation.", argumentsThenSystem, (*Session).derive},
	}
}

// findCommand takes a name with one % or two, as users mix them up.
func findCommand(name string) (command, bool) {
	for _, c := range commands() {
		if strings.TrimLeft(c.name, "%") == strings.TrimLeft(name, "%") {
			return c, true
		}
	}
	return command{}, false
}

// An invocation is a command being run.
type invocation struct {
	commandLine
	ctx   context.Context
	count int
	typed string // the cell as the user wrote it, with any earlier commands
}

// execute runs a cell, which may start with commands or ask about a name.
func (s *Session) execute(ctx context.Context, code string, count int) (display.Bundle, error) {
	if name, full, ok := parseQuery(code); ok {
		return nil, s.document(name, full)
	}
	return s.proceed(&invocation{commandLine: commandLine{code: code}, ctx: ctx, count: count, typed: code})
}

// proceed runs what follows the command of call.
func (s *Session) proceed(call *invocation) (display.Bundle, error) {
	code, next := call.rest(), *call
	line, ok := parseCommand(code)
	if !ok {
		if offset, found := editor.LateCommand(code); found {
			return nil, call.usageError(offset, "a command must come before the Go code of its cell")
		}
		return s.executeGo(call.ctx, code, call.count)
	}
	if next.commandLine = line; !line.known {
		return nil, call.unknownCommand(line)
	}
	return line.run(s, &next)
}

func (call *invocation) usageError(offset int, format string, args ...any) error {
	return call.errorAt("UsageError", offset, fmt.Sprintf(format, args...))
}

// errorAt returns an error that points at a byte of the cell.
func (call *invocation) errorAt(name string, offset int, message string) error {
	return call.place(name, offset, source.Error{Message: message})
}

func (call *invocation) place(name string, offset int, fault source.Error) *Error {
	sources := source.NewSet()
	fault.Pos = sources.Add(cellName(call.count), call.typed).Pos(offset)
	return placedError(name, sources, source.Errors{fault})
}

// atMost refuses the arguments past the first n.
func (call *invocation) atMost(n int) error {
	if len(call.args) <= n {
		return nil
	}
	return call.unexpected(call.args[n])
}

func (call *invocation) unexpected(arg argument) error {
	return call.usageError(arg.offset, "unexpected %q; write %s", arg.text, strings.TrimSpace(call.name+" "+call.usage))
}

const helpText = `A cell holds Go: imports, declarations and statements in any order. Its last
expression is displayed. Tab completes a name, and Shift-Tab explains it.

    A := tropical.MaxPlus.MustParse("0 2 3; . -1 3; 3 2 -1")
    B := tropical.MaxPlus.MustParse("2 -1 2; 1 0 2; -1 3 1")
    tropical.Solve(A, B)

Formulas and systems can also be written as on paper:

    %%math
    C = [0 -2; 1 .]
    C^* + C^-

    %%solve
    max(x2 + 2, x3 + 3) <= x1 + 2
    x3 + 3 <= max(x1 + 1, x2)

Commands stand at the top of a cell:
`

func (s *Session) help(call *invocation) (display.Bundle, error) {
	if err := call.atMost(1); err != nil {
		return nil, err
	}
	if len(call.args) == 1 {
		if err := s.document(call.args[0].text, false); err != nil {
			return nil, err
		}
		return s.proceed(call)
	}
	out := s.console.Stdout()
	fmt.Fprintf(out, "%s\n", helpText)
	for _, c := range commands() {
		fmt.Fprintf(out, "    %s\n        %s\n", strings.TrimSpace(c.name+" "+c.usage), c.summary)
	}
	fmt.Fprint(out, "    NAME? or NAME??\n        Show the documentation of a name, or its source too.\n\n")
	var preloaded, others []string
	for _, path := range catalog.ShortPaths() {
		if _, ok := catalog.Preloaded()[path]; ok {
			preloaded = append(preloaded, path)
		} else {
			others = append(others, path)
		}
	}
	fmt.Fprintln(out, editor.Fill("Need no import", preloaded))
	fmt.Fprintln(out, editor.Fill("Can be imported", others))
	return s.proceed(call)
}

// document prints what Inspect says of a name.
func (s *Session) document(name string, full bool) error {
	text, found := s.inspect(name, len(name), full)
	if !found {
		return failureAt(s.sources, "HelpError", "nothing is known about "+name, nil)
	}
	fmt.Fprintln(s.console.Stdout(), text)
	return nil
}

func (s *Session) who(call *invocation) (display.Bundle, error) {
	if err := call.atMost(0); err != nil {
		return nil, err
	}
	var rows strings.Builder
	s.mu.Lock()
	for _, name := range s.scope.Names() {
		if !name.Preloaded {
			fmt.Fprintf(&rows, "%s\t%s\t%s\n", keyword(name.Object), name.Object.Name(), editor.TypeOf(name.Object))
		}
	}
	s.mu.Unlock()
	if rows.Len() == 0 {
		rows.WriteString("Nothing is defined.\n")
	}
	table := tabwriter.NewWriter(s.console.Stdout(), 0, 0, 2, ' ', 0)
	fmt.Fprint(table, rows.String())
	if err := table.Flush(); err != nil {
		return nil, err
	}
	return s.proceed(call)
}

// keyword returns the word that declares such an object.
func keyword(obj types.Object) string {
	switch obj.(type) {
	case *types.PkgName:
		return "import"
	case *types.Const:
		return "const"
	case *types.TypeName:
		return "type"
	case *types.Func:
		return "func"
	}
	return "var"
}

func (s *Session) forget(call *invocation) (display.Bundle, error) {
	// IPython's users type -f to skip a question that is never asked here.
	if len(call.args) > 0 && call.args[0].text == "-f" {
		call.args = call.args[1:]
	}
	if err := call.atMost(0); err != nil {
		return nil, err
	}
	s.reset()
	s.console.Reset()
	return s.proceed(call)
}

func (s *Session) time(call *invocation) (display.Bundle, error) {
	if strings.TrimSpace(call.rest()) == "" {
		return nil, call.usageError(call.start, "there is nothing to time; put code after %s", call.name)
	}
	start := time.Now()
	result, err := s.proceed(call)
	if err == nil {
		s.console.Remark("Wall time: " + threeDigits(time.Since(start)).String())
	}
	return result, err
}

func threeDigits(d time.Duration) time.Duration {
	unit := time.Duration(1)
	for d/unit >= 1000 {
		unit *= 10
	}
	return d.Round(unit)
}
