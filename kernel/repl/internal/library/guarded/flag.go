package guarded

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"reflect"
	"slices"
	"sync"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/console"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

const programName = "tropkernel"

// A commandLine is a session's own os.Args and flags, so that a pasted program
// runs as if it had been started with no arguments.
type commandLine struct {
	console *console.Console
	args    []string      // os.Args
	flags   *flag.FlagSet // flag.CommandLine
	usage   func()        // flag.Usage

	mu      sync.Mutex
	defined []definition // by the running cell
}

type definition struct {
	set  *flag.FlagSet
	name string
}

func newCommandLine(c *console.Console) *commandLine {
	line := &commandLine{console: c, args: []string{programName}, flags: flag.NewFlagSet(programName, flag.ExitOnError)}
	line.flags.Usage = func() { line.usage() }
	line.usage = func() {
		fmt.Fprintf(line.flags.Output(), "Usage of %s:\n", line.flags.Name())
		line.flags.PrintDefaults()
	}
	return line
}

func (line *commandLine) beginCell() {
	line.mu.Lock()
	defer line.mu.Unlock()
	line.defined = nil
}

// bind changes a package's symbols so that they use this command line.
func (line *commandLine) bind(path string, symbols map[string]reflect.Value) {
	switch path {
	case "os":
		symbols["Args"] = reflect.ValueOf(&line.args).Elem()
	case "flag":
		// Most functions of the package call CommandLine's method of the same name.
		for method := range reflect.TypeFor[*flag.FlagSet]().Methods() {
			if function := symbols[method.Name]; function.Kind() == reflect.Func {
				guarded := rtype.Compiled{Func: line.method(method.Name, method.Func)}
				symbols[method.Name] = reflect.MakeFunc(function.Type(), func(args []reflect.Value) []reflect.Value {
					return guarded.Call(slices.Insert(args, 0, reflect.ValueOf(line.flags)))
				})
			}
		}
		symbols["Parse"] = reflect.ValueOf(func() {
			line.redirect(line.flags)
			_ = parseFlags(line.flags, line.args[1:]) // As in Go, which counts on ExitOnError.
		})
		symbols["CommandLine"] = reflect.ValueOf(&line.flags).Elem()
		symbols["Usage"] = reflect.ValueOf(&line.usage).Elem()
	}
}

// method adapts a method of *flag.FlagSet.
func (line *commandLine) method(name string, function reflect.Value) reflect.Value {
	if name == "Parse" {
		function = reflect.ValueOf(parseFlags)
	}
	return before(function, func(args []reflect.Value) {
		set := args[0].Interface().(*flag.FlagSet)
		line.redirect(set)
		// Only the methods that define a flag have three parameters or more, and the first string is its name.
		if len(args) > 3 {
			name := slices.IndexFunc(args, func(arg reflect.Value) bool { return arg.Kind() == reflect.String })
			line.makeWay(definition{set, args[name].String()})
		}
	})
}

// redirect sends a set's messages to the notebook, unless the cell has chosen another place.
func (line *commandLine) redirect(set *flag.FlagSet) {
	if out := set.Output(); out == os.Stderr {
		set.SetOutput(line.console.Stderr())
	} else if file, ok := out.(*os.File); ok {
		set.SetOutput(line.console.Writer(file))
	}
}

// makeWay drops the flag that an earlier cell defined under the name, so that a
// cell can be run again. Within one cell, a name defined twice panics as in Go.
func (line *commandLine) makeWay(d definition) {
	line.mu.Lock()
	again := slices.Contains(line.defined, d)
	line.defined = append(line.defined, d)
	line.mu.Unlock()
	if again || d.set.Lookup(d.name) == nil {
		return
	}
	// A set cannot forget a flag, so it is made again from the others.
	old := *d.set
	*d.set = flag.FlagSet{Usage: old.Usage}
	d.set.Init(old.Name(), old.ErrorHandling())
	d.set.SetOutput(old.Output())
	old.VisitAll(func(f *flag.Flag) {
		if f.Name != d.name {
			d.set.Var(f.Value, f.Name, f.Usage)
			d.set.Lookup(f.Name).DefValue = f.DefValue
		}
	})
}

// parseFlags is Parse, with an exit that ends only the cell.
func parseFlags(set *flag.FlagSet, args []string) error {
	if set.ErrorHandling() != flag.ExitOnError {
		return set.Parse(args)
	}
	set.Init(set.Name(), flag.ContinueOnError)
	defer set.Init(set.Name(), flag.ExitOnError)
	if err := set.Parse(args); errors.Is(err, flag.ErrHelp) {
		vm.Fail(vm.ExitError{Call: "a flag that asks for help"})
	} else if err != nil {
		vm.Fail(vm.ExitError{Call: fmt.Sprintf("a bad flag (%v)", err)})
	}
	return nil
}
