package vm

import (
	"fmt"
	"go/token"
	"reflect"
	"runtime"
	"slices"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
)

const (
	// MaxDepth is how deeply calls may nest in one goroutine.
	MaxDepth = 120_000
	// Calls move to a new goroutine each time they have nested this much more
	// deeply. No stack then comes near Go's fatal limit, or is slow to copy.
	callsPerStack = 1500
	stackSize     = 8 << 20 // about what those take
	// A method that the library calls, as fmt does String, counts as this many
	// calls: the library's frames lie between.
	callbackWeight = 4
	// maxTrace is how many different sites a traceback keeps.
	maxTrace = 40
)

// A Frame is one call of a lowered function.
type Frame struct {
	thread      *thread
	code        *Code
	site        token.Pos // of the op under way
	results     []reflect.Value
	deferred    []deferredCall
	recoverable *Panic // the panic for which this call was deferred
}

type deferredCall struct {
	run      func(*Frame)
	site     token.Pos
	recovers bool
}

// A Site is a line of a traceback.
type Site struct {
	Function string
	Pos      token.Pos
	Repeated bool // more than one call is at this place
}

// A Panic is a panic on its way through lowered functions.
type Panic struct {
	Value     any
	Trace     []Site // innermost first
	recovered bool
}

// Format prints the value, for library code that reports a panic it has caught.
func (p *Panic) Format(state fmt.State, verb rune) {
	fmt.Fprintf(state, fmt.FormatString(state, verb), p.Value)
}

func (f *Frame) extend(trace []Site) []Site {
	for i := len(trace) - 1; i >= max(len(trace)-4, 0); i-- {
		if trace[i].Pos == f.site {
			trace[i].Repeated = true
			return trace
		}
	}
	if len(trace) == maxTrace {
		trace = append(trace[:maxTrace/2], trace[maxTrace/2+1:]...)
	}
	return append(trace, Site{Function: f.code.Name, Pos: f.site})
}

// Call calls a function on the frame's goroutine.
func (f *Frame) Call(callee rtype.Caller, args []reflect.Value) []reflect.Value {
	if function, ok := callee.(*Func); ok {
		return function.Code().call(f.thread, 1, args, nil)
	}
	return callee.Call(args)
}

// call runs the code on the thread, adding weight to its depth.
func (c *Code) call(t *thread, weight int32, args, captured []reflect.Value) (results []reflect.Value) {
	if t == nil { // The library has called from a goroutine of its own.
		for _, result := range c.Results {
			results = append(results, reflect.Zero(result))
		}
		<-c.Machine.background.Go(func() { results = c.call(current(), weight, args, captured) })
		return results
	}
	if c.once.Do(c.compile); c.failure != nil {
		t.fail(c.failure)
	}
	frame := &Frame{thread: t, code: c}
	if t.handover.Load() != nil {
		frame.recoverable = t.handover.Swap(nil)
	}
	all := make([]reflect.Value, 0, 1+len(args)+len(captured))
	all = append(append(append(all, reflect.ValueOf(frame)), args...), captured...)

	depth := t.depth.Add(weight)
	defer t.depth.Add(-weight)
	if t.poll(); depth%callsPerStack >= weight {
		return frame.execute(all)
	}
	if depth >= MaxDepth || c.Machine.memory.reserve(stackSize) != nil {
		t.fail(fmt.Errorf("%w: calls are nested %d deep", ErrStackOverflow, depth/weight))
	}
	return frame.executeOnNewStack(all)
}

func (f *Frame) executeOnNewStack(args []reflect.Value) (results []reflect.Value) {
	var failure *Panic
	returned := false
	done := make(chan struct{})
	go func() { // It inherits the label by which current finds the thread.
		defer close(done)
		failure = catch(func() { results = f.execute(args) })
		returned = true
	}()
	<-done
	if !returned {
		runtime.Goexit()
	}
	if failure != nil {
		panic(failure)
	}
	return results
}

// catch runs f and returns its panic, if any.
func catch(f func()) (failure *Panic) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case *Panic:
			failure = r
		default:
			failure = &Panic{Value: r}
		}
	}()
	f()
	return nil
}

// execute runs the function and then what it deferred. A panic is caught in
// every frame and raised again, since yaegi's own unwinding takes time that is
// quadratic in the depth.
func (f *Frame) execute(args []reflect.Value) (results []reflect.Value) {
	exiting := true
	defer func() {
		if exiting {
			f.thread.note(f)
			f.unwind()
		}
	}()
	failure := catch(func() { results = f.code.function(args) })
	if failure != nil {
		failure.Trace = f.extend(failure.Trace)
		f.thread.poll() // The library may have panicked because of an interrupt.
	}
	for len(f.deferred) > 0 {
		if next := f.runDeferred(failure); next != nil {
			next.Trace = f.extend(next.Trace)
			failure = next
		} else if failure != nil && failure.recovered {
			failure = nil
		}
	}
	if exiting = false; failure != nil {
		panic(failure)
	}
	if f.results != nil {
		results = results[:0]
		for _, variable := range f.results {
			results = append(results, rtype.Copy(variable.Elem()))
		}
	}
	return results
}

// runDeferred runs the latest deferred call, and returns its panic.
func (f *Frame) runDeferred(during *Panic) *Panic {
	call := f.deferred[len(f.deferred)-1]
	f.deferred = f.deferred[:len(f.deferred)-1]
	if during != nil && call.recovers {
		during.recovered = false
		f.thread.handover.Store(during)
		defer f.thread.handover.Store(nil)
	}
	f.site = call.site
	return catch(func() { call.run(f) })
}

// unwind runs the deferred calls of a goroutine that is ending, so that an
// interrupted function still releases its locks.
func (f *Frame) unwind() {
	if len(f.deferred) > 0 && f.thread.overdue() {
		// Each lowered function would only end the goroutine anew, which is slow on a deep stack.
		f.deferred = slices.DeleteFunc(f.deferred, func(call deferredCall) bool { return call.recovers })
	}
	if len(f.deferred) > 0 && f.thread.task.runsDeferred() {
		defer f.unwind()       // The call may itself be stopped.
		_ = f.runDeferred(nil) // There is no one left to hear of a panic.
	}
}

// Defer has run called when the function returns. If recovers is set, the
// lowered function that it calls may recover from a panic.
func (f *Frame) Defer(site token.Pos, recovers bool, run func(*Frame)) {
	f.deferred = append(f.deferred, deferredCall{run, site, recovers})
}

// SetResults gives the addresses of the function's results, which are read
// after its deferred calls.
func (f *Frame) SetResults(variables []reflect.Value) { f.results = variables }

// Recover is the built-in function recover.
func (f *Frame) Recover() any {
	if f.recoverable == nil || f.recoverable.recovered {
		return nil
	}
	f.recoverable.recovered = true
	return f.recoverable.Value
}

// Go is the go statement.
func (f *Frame) Go(run func(*Frame)) {
	site := f.site
	f.thread.task.Go(func() {
		frame := &Frame{thread: current(), code: f.code, site: site}
		if failure := catch(func() { run(frame) }); failure != nil {
			failure.Trace = frame.extend(failure.Trace)
			panic(failure)
		}
	})
}
