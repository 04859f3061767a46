// Package vm executes lowered functions on yaegi, and owns all that yaegi does
// wrongly or fatally: calls, defer and recover, goroutines, interrupts, and the
// limits on depth and memory.
//
// Each function has an interpreter of its own, made at its first call. So a
// cell costs the same however many came before, a running goroutine shares
// nothing with a later compilation, and old code is collected like any value.
package vm

import (
	"fmt"
	"go/token"
	"io"
	"reflect"
	"sync"
	"sync/atomic"

	"github.com/traefik/yaegi/interp"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
)

// Code is one lowered function.
type Code struct {
	Machine *Machine
	Name    string // for tracebacks; "" for a cell's statements
	// Source declares func F, whose first parameter is a *Frame. Symbols
	// are in its scope.
	Source  string
	Symbols map[string]reflect.Value
	Results []reflect.Type

	once     sync.Once
	function func([]reflect.Value) []reflect.Value
	failure  error
}

// compile hands the source to yaegi. A failure is a fault in the lowering.
func (c *Code) compile() {
	defer func() {
		if r := recover(); r != nil {
			c.failure = fmt.Errorf("%v", r)
		}
		if c.failure != nil {
			c.failure = fmt.Errorf("internal error: the interpreter rejected this code: %w", c.failure)
		}
		c.Source, c.Symbols = "", nil
	}()
	interpreter := interp.New(interp.Options{Stderr: io.Discard})
	c.failure = interpreter.Use(interp.Exports{
		"rt/rt":                          c.Symbols,
		"github.com/traefik/yaegi/yaegi": {"convert": reflect.ValueOf(conversion)},
	})
	if c.failure != nil {
		return
	}
	if _, c.failure = interpreter.Eval("package cell\nimport . \"rt\"\n" + c.Source); c.failure == nil {
		c.function = rtype.Direct(interpreter.Symbols("cell")["cell"]["F"])
	}
}

// Value returns the code as a func value of the signature. The captured values
// follow the arguments in each call.
func (c *Code) Value(signature *rtype.Type, captured ...reflect.Value) reflect.Value {
	return FuncValue(signature, func(args []reflect.Value) []reflect.Value {
		return c.call(current(), 1, args, captured)
	})
}

// FuncValue returns a func value of the signature.
func FuncValue(signature *rtype.Type, body func([]reflect.Value) []reflect.Value) reflect.Value {
	rep := signature.Rep()
	return reflect.MakeFunc(rep, func(args []reflect.Value) []reflect.Value {
		for i, arg := range args {
			args[i] = rtype.Fit(arg, signature.In[i].Rep())
		}
		results := body(args)
		for i, result := range results {
			results[i] = rtype.Fit(result, rep.Out(i))
		}
		return results
	})
}

// A Func is a function or method as its callers know it. Redefining it changes
// its Code, which they all see.
type Func struct{ code atomic.Pointer[Code] }

// Define sets the function's code.
func (f *Func) Define(code *Code) { f.code.Store(code) }

// Code returns the function's present code.
func (f *Func) Code() *Code { return f.code.Load() }

// Call implements [rtype.Caller].
func (f *Func) Call(args []reflect.Value) []reflect.Value {
	return f.Code().call(current(), callbackWeight, args, nil)
}

// An Op is a step of a lowered function that compiled code takes. It may keep
// its arguments.
type Op func(frame *Frame, args []reflect.Value) []reflect.Value

// Symbol returns the op as a function for yaegi to call, with the frame as its
// first argument. Every panic of lowered code comes from an op, and is
// reported at its site.
func (op Op) Symbol(site token.Pos, in, out []reflect.Type) reflect.Value {
	signature := reflect.FuncOf(append([]reflect.Type{reflect.TypeFor[*Frame]()}, in...), out, false)
	return reflect.MakeFunc(signature, func(args []reflect.Value) []reflect.Value {
		frame := (*Frame)(args[0].UnsafePointer())
		frame.site = site
		results := op(frame, args[1:])
		frame.thread.poll() // What ends after an interrupt must change nothing.
		for i, result := range results {
			results[i] = rtype.Fit(result, out[i])
		}
		return results
	})
}
