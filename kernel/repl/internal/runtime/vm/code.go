// Package vm executes lowered functions, and owns all that yaegi does wrongly
// or fatally: calls, defer and recover, goroutines, interrupts, and the limits
// on depth and memory.
//
// Every function starts on yaegi, with an interpreter of its own that is made at
// its first call. So a cell costs the same however many came before, a running
// goroutine shares nothing with a later compilation, and old code is collected
// like any value.
//
// A function counts its calls and the turns of its loops. When it proves hot,
// package fast makes typed closures of the same text, and later calls run on
// those. A call that is under way moves over at the end of a loop's turn.
package vm

import (
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"reflect"
	"strconv"
	"sync"
	"sync/atomic"

	"github.com/traefik/yaegi/interp"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/fast"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
)

// HotVariable names the environment variable that says after how many calls and
// turns a function is hot: a number, or "never". It is read as a session starts.
const HotVariable = "TROPKERNEL_HOT"

// defaultHot is about where yaegi has spent as long as the translation will take.
const defaultHot = 50

func hotAfter() int64 {
	setting := os.Getenv(HotVariable)
	if setting == "never" {
		return math.MaxInt64
	}
	if n, err := strconv.ParseInt(setting, 10, 64); err == nil {
		return n
	}
	return defaultHot
}

// Code is one lowered function.
type Code struct {
	Machine *Machine
	Name    string // for tracebacks; "" for a cell's statements
	// Source declares func F, whose first parameter is a *Frame. In its scope
	// are Symbols, which are types and constants, and Ops.
	Source          string
	Symbols         map[string]reflect.Value
	Ops             map[string]*Instruction
	Params, Results []reflect.Type // without the frame

	interpreted sync.Once
	function    func([]reflect.Value) []reflect.Value
	failure     error

	heat       atomic.Int64 // its calls and turns on yaegi
	translated sync.Once
	program    atomic.Pointer[program]
	rejection  error

	value atomic.Pointer[reflect.Value] // itself as a func value, if it captures nothing
}

// interpret hands the source to yaegi. A failure is a fault in the lowering.
func (c *Code) interpret() {
	defer func() {
		if r := recover(); r != nil {
			c.failure = fmt.Errorf("%v", r)
		}
		if c.failure != nil {
			c.failure = fmt.Errorf("internal error: the interpreter rejected this code: %w", c.failure)
		}
	}()
	symbols := maps.Clone(c.Symbols)
	for name, op := range c.Ops {
		symbols[name] = op.symbol()
	}
	interpreter := interp.New(interp.Options{Stderr: io.Discard})
	c.failure = interpreter.Use(interp.Exports{
		"rt/rt":                          symbols,
		"github.com/traefik/yaegi/yaegi": {"convert": reflect.ValueOf(conversion)},
	})
	if c.failure != nil {
		return
	}
	if _, c.failure = interpreter.Eval("package cell\nimport . \"rt\"\n" + c.Source); c.failure == nil {
		c.function = rtype.Direct(interpreter.Symbols("cell")["cell"]["F"])
	}
}

// A program is a hot function.
type program struct {
	*fast.Program
	code *Code
	list uint32 // which of a stack's lists keeps its frames
}

// programs counts all those made, to spread them over the lists.
var programs atomic.Uint32

// warm counts a call or a turn, and returns the function's program if it is hot.
func (c *Code) warm(t *thread) *program {
	if p := c.program.Load(); p != nil || c.heat.Add(1) <= c.Machine.hotAfter {
		return p
	}
	c.translated.Do(c.translate)
	if c.rejection != nil && c.Machine.hotAfter != defaultHot {
		t.fail(c.rejection) // Yaegi can run it, but whoever asked for the fast path should know.
	}
	return c.program.Load()
}

func (c *Code) translate() {
	translated, err := fast.Translate(fast.Source{
		Text: c.Source, Symbols: c.Symbols, Header: reflect.TypeFor[Frame](),
		Op: func(name string, layout *fast.Layout, in, out []fast.Slot) fast.Step {
			return c.Ops[name].step(layout, in, out)
		},
	})
	if err != nil {
		c.rejection = fmt.Errorf("internal error: the fast path rejected this code: %w", err)
		return
	}
	c.program.Store(&program{translated, c, programs.Add(1) % frameLists})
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
