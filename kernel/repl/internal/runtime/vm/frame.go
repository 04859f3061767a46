package vm

import (
	"fmt"
	"go/token"
	"reflect"
	"runtime"
	"slices"
	"sync/atomic"
	"unsafe"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/fast"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
)

const (
	// MaxDepth is how deeply calls may nest in one goroutine.
	MaxDepth = 120_000
	// stackSize is about what the calls on one goroutine take (see callsPerStack).
	stackSize = 8 << 20
	// A method that the library calls, as fmt does String, counts as this many
	// calls: the library's frames lie between.
	callbackWeight = 4
	// maxTrace is how many different sites a traceback keeps.
	maxTrace = 40
	// ticksPerBreath is how many calls, or turns of a loop, a goroutine makes between breaths.
	ticksPerBreath = fast.TurnsPerCheck
)

// A Frame is one call of a lowered function. If that is hot, its variables follow.
type Frame struct {
	slots   fast.Frame
	thread  *thread
	stopped *atomic.Bool // the thread's task's, which is read at every turn
	code    *Code
	site    token.Pos // of the op under way
	depth   int32

	panicked    bool
	results     []reflect.Value
	deferred    []deferredCall
	recoverable *Panic // the panic for which this call was deferred

	// A call on yaegi hands itself over in these.
	resume  *fast.Block
	carried []reflect.Value

	// Only the frame of a hot function has these.
	program *program
	stack   *stack
	callee  *Frame // the direct call that is under way
	next    *Frame // among spare frames
}

func (t *thread) newFrame(code *Code) *Frame {
	return &Frame{thread: t, stopped: &t.task.stopped, code: code}
}

// poll ends the goroutine if its task has been stopped.
func (f *Frame) poll() {
	if f.stopped.Load() {
		f.thread.poll()
	}
}

// attend is poll at a call or a turn, of which there have been so many.
func (f *Frame) attend(ticks uint32) {
	if ticks%ticksPerBreath == 0 {
		f.thread.breathe()
	}
	f.poll()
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

// extend adds to a trace the frame's direct calls, which are being abandoned, and itself.
func (f *Frame) extend(trace []Site) []Site {
	var callees []*Frame
	for callee := f.callee; callee != nil; callee = callee.callee {
		callees = append(callees, callee)
	}
	f.callee = nil
	for _, callee := range slices.Backward(callees) {
		trace = callee.addSite(trace)
	}
	return f.addSite(trace)
}

func (f *Frame) addSite(trace []Site) []Site {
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
func (c *Code) call(t *thread, weight int32, args []reflect.Value, captured []unsafe.Pointer) []reflect.Value {
	if t == nil {
		return c.callInBackground(weight, args, captured)
	}
	if p := c.warm(t); p != nil {
		f := t.takeStack().take(p)
		for i, arg := range args {
			p.In[i].Value(&f.slots).Set(rtype.Fit(arg, p.In[i].Type))
		}
		f.capture(captured)
		f.enter(weight, nil)
		results := f.returned()
		f.leave()
		return results
	}
	if c.interpreted.Do(c.interpret); c.failure != nil {
		t.fail(c.failure)
	}
	f := t.newFrame(c)
	all := append(append(make([]reflect.Value, 0, 1+len(c.Params)), reflect.ValueOf(f)), args...)
	for i, pointer := range captured {
		all = append(all, reflect.NewAt(c.Params[len(args)+i].Elem(), pointer))
	}
	return f.enter(weight, all)
}

// callInBackground is call for a goroutine that the library has of its own.
func (c *Code) callInBackground(weight int32, args []reflect.Value, captured []unsafe.Pointer) []reflect.Value {
	var results []reflect.Value
	for _, result := range c.Results {
		results = append(results, reflect.Zero(result))
	}
	args = slices.Clone(args)
	<-c.Machine.background.Go(func() { results = c.call(current(), weight, args, captured) })
	return results
}

// returned copies the results out of a hot function's frame.
func (f *Frame) returned() []reflect.Value {
	results := make([]reflect.Value, len(f.program.Out))
	for i, slot := range f.program.Out {
		results[i] = rtype.Detach(slot.Value(&f.slots))
	}
	return results
}

// leave gives back the frame and the stack of a hot function that has been entered.
func (f *Frame) leave() {
	if p := f.program; p.Recycle(&f.slots) && (p.Self == nil || f.reset()) {
		f.stack.keep(f)
	}
	f.thread.spare.Store(f.stack)
}

// enter makes any call but a direct one. Yaegi takes the arguments and gives
// the results, whereas a hot function has both in its frame.
func (f *Frame) enter(weight int32, args []reflect.Value) []reflect.Value {
	t := f.thread
	if t.handover.Load() != nil {
		f.recoverable = t.handover.Swap(nil)
	}
	f.depth = t.depth.Add(weight)
	defer func() {
		if f.stack != nil {
			f.stack.count(f.depth - weight)
		} else {
			t.depth.Add(-weight)
		}
	}()
	if f.stack != nil {
		f.stack.counted = f.depth
		f.stack.ticks++
		f.attend(f.stack.ticks)
	} else {
		f.attend(uint32(f.code.heat.Load()))
	}
	if f.depth%callsPerStack < weight {
		return f.executeOnNewStack(weight, args)
	}
	return f.execute(args)
}

func (f *Frame) executeOnNewStack(weight int32, args []reflect.Value) (results []reflect.Value) {
	if f.depth >= MaxDepth || f.code.Machine.memory.reserve(stackSize) != nil {
		f.thread.fail(fmt.Errorf("%w: calls are nested %d deep", ErrStackOverflow, f.depth/weight))
	}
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
	failure := catch(func() { results = f.run(args) })
	if failure != nil {
		f.panicked, failure.Trace = true, f.extend(failure.Trace)
		f.poll() // The library may have panicked because of an interrupt.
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
	if f.results != nil && f.program == nil {
		results = make([]reflect.Value, len(f.results))
	}
	for i, variable := range f.results {
		if f.program == nil {
			results[i] = rtype.Copy(variable.Elem())
		} else {
			slot := f.program.Out[i]
			slot.Value(&f.slots).Set(rtype.Fit(variable.Elem(), slot.Type))
		}
	}
	return results
}

// run runs the function's statements.
func (f *Frame) run(args []reflect.Value) []reflect.Value {
	if f.program != nil {
		f.program.Start.Run(&f.slots, f.stopped)
		return nil
	}
	if results := f.code.function(args); f.resume == nil {
		return results
	}
	return f.finishHot()
}

// runDeferred runs the latest deferred call, and returns its panic.
func (f *Frame) runDeferred(during *Panic) *Panic {
	call := f.deferred[len(f.deferred)-1]
	f.deferred = slices.Delete(f.deferred, len(f.deferred)-1, len(f.deferred))
	if during != nil && call.recovers {
		during.recovered = false
		f.thread.handover.Store(during)
		defer f.thread.handover.Store(nil)
	}
	if f.site = call.site; f.stack != nil {
		f.reach(call.site)
	}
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
	code, site := f.code, f.site
	f.thread.admitGoroutine()
	f.thread.task.Go(func() {
		frame := current().newFrame(code)
		frame.site = site
		if failure := catch(func() { run(frame) }); failure != nil {
			failure.Trace = frame.extend(failure.Trace)
			panic(failure)
		}
	})
}
