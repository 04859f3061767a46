package console

import (
	"fmt"
	"io"
	"log"
	"os"
	"reflect"
	"strings"
)

// Bind changes the symbols of the package with the import path so that they use
// the console in place of the process's standard files:
//
//   - fmt's Print and Scan functions, and log's functions except Fatal and its
//     kin, which the caller must replace;
//   - os.Stdin, os.Stdout and os.Stderr, which become files of the console's own;
//   - every function that takes an [io.Reader] or [io.Writer], which gets the
//     console's stream when given one of those files.
//
// The files are made when os is first bound, and cost nothing before.
func (c *Console) Bind(path string, symbols map[string]reflect.Value) error {
	for name, symbol := range symbols {
		if symbol.Kind() == reflect.Func && !symbol.CanAddr() {
			symbols[name] = c.redirectArguments(symbol)
		}
	}
	switch path {
	case "fmt":
		c.bindFmt(symbols)
	case "log":
		for name, symbol := range symbols {
			method := reflect.ValueOf(c.logger).MethodByName(name)
			if method.IsValid() && symbol.Kind() == reflect.Func && !strings.HasPrefix(name, "Fatal") {
				symbols[name] = c.redirectArguments(method)
			}
		}
		symbols["Default"] = reflect.ValueOf(func() *log.Logger { return c.logger })
	case "os":
		if err := c.openFiles(); err != nil {
			return fmt.Errorf("making the standard files: %w", err)
		}
		symbols["Stdin"] = reflect.ValueOf(&c.files.stdinVar).Elem()
		symbols["Stdout"] = reflect.ValueOf(&c.files.stdoutVar).Elem()
		symbols["Stderr"] = reflect.ValueOf(&c.files.stderrVar).Elem()
	}
	return nil
}

func (c *Console) bindFmt(symbols map[string]reflect.Value) {
	// As in Go, these follow an assignment to os.Stdout or os.Stdin.
	out := func() io.Writer {
		if !c.files.open.Load() {
			return &c.stdout
		}
		return c.Writer(c.files.stdoutVar)
	}
	in := func() io.Reader {
		if !c.files.open.Load() {
			return &c.stdin
		}
		return c.Reader(c.files.stdinVar)
	}
	symbols["Print"] = reflect.ValueOf(func(a ...any) (int, error) { return fmt.Fprint(out(), a...) })
	symbols["Println"] = reflect.ValueOf(func(a ...any) (int, error) { return fmt.Fprintln(out(), a...) })
	symbols["Printf"] = reflect.ValueOf(func(format string, a ...any) (int, error) { return fmt.Fprintf(out(), format, a...) })
	symbols["Scan"] = reflect.ValueOf(func(a ...any) (int, error) { return fmt.Fscan(in(), a...) })
	symbols["Scanln"] = reflect.ValueOf(func(a ...any) (int, error) { return fmt.Fscanln(in(), a...) })
	symbols["Scanf"] = reflect.ValueOf(func(format string, a ...any) (int, error) { return fmt.Fscanf(in(), format, a...) })
}

// Writer returns the console's stream if w is the session's os.Stdout or
// os.Stderr, and else w. Writing to the files works too, but is slower, and
// does not keep the order between the two.
func (c *Console) Writer(w io.Writer) io.Writer {
	if file, ok := w.(*os.File); ok && c.files.open.Load() {
		switch file {
		case c.files.stdout:
			return &c.stdout
		case c.files.stderr:
			return &c.stderr
		}
	}
	return w
}

// Reader returns the console's input if r is the session's os.Stdin, and else r.
// The file itself cannot ask for a line, so read directly it is empty.
func (c *Console) Reader(r io.Reader) io.Reader {
	if file, ok := r.(*os.File); ok && c.files.open.Load() && file == c.files.stdin {
		return &c.stdin
	}
	return r
}

var readerType, writerType = reflect.TypeFor[io.Reader](), reflect.TypeFor[io.Writer]()

func (c *Console) redirectArguments(function reflect.Value) reflect.Value {
	var streams []int
	for i := range function.Type().NumIn() {
		if param := function.Type().In(i); param == readerType || param == writerType {
			streams = append(streams, i)
		}
	}
	if streams == nil {
		return function
	}
	return reflect.MakeFunc(function.Type(), func(args []reflect.Value) []reflect.Value {
		for _, i := range streams {
			file, ok := args[i].Interface().(*os.File)
			if ok && args[i].Type() == readerType {
				args[i] = reflect.ValueOf(c.Reader(file))
			} else if ok {
				args[i] = reflect.ValueOf(c.Writer(file))
			}
		}
		if function.Type().IsVariadic() {
			return function.CallSlice(args)
		}
		return function.Call(args)
	})
}
