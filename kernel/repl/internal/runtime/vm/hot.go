package vm

import (
	"go/token"
	"reflect"
	"unsafe"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/fast"
)

// frameLists is how many programs a stack can keep spare frames for.
const frameLists = 32

// A stack serves a chain of hot functions that call one another directly. Only
// one goroutine uses it at a time, so those calls need no atomic operation.
type stack struct {
	thread *thread
	spare  [frameLists]*Frame // linked by Frame.next
	// The depth that the thread's own count stands for. That count is brought up to
	// date only before an op, which may lead to a call from outside the chain.
	counted int32
	ticks   uint32          // calls so far
	lent    []reflect.Value // the arguments of the latest op that borrowed them
}

// frameOf returns the frame that begins with the slots of a hot function.
func frameOf(slots *fast.Frame) *Frame { return (*Frame)(unsafe.Pointer(slots)) }

// takeStack returns a stack for the caller alone, until it is stored in t.spare.
func (t *thread) takeStack() *stack {
	if s := t.spare.Swap(nil); s != nil {
		return s
	}
	return &stack{thread: t}
}

// take returns a frame for a call of p.
func (s *stack) take(p *program) *Frame {
	if f := s.reuse(p); f != nil {
		return f
	}
	return s.newFrame(p)
}

// reuse is the part of take that is short enough to be inlined.
func (s *stack) reuse(p *program) *Frame {
	list := &s.spare[p.list%frameLists]
	f := *list
	if f == nil || f.program != p {
		return nil
	}
	*list = f.next
	return f
}

func (s *stack) newFrame(p *program) *Frame {
	s.spare[p.list] = nil // They are another program's.
	f := frameOf(p.NewFrame())
	f.thread, f.stopped, f.code, f.program, f.stack = s.thread, &s.thread.task.stopped, p.code, p, s
	if p.Self != nil {
		*fast.At[*Frame](&f.slots, p.Self.Offset) = f
	}
	return f
}

// keep keeps the frame of a call that has returned, for another.
func (s *stack) keep(f *Frame) {
	list := &s.spare[f.program.list%frameLists]
	f.next, *list = *list, f
}

// reset readies a frame that may have deferred or recovered for another call. It
// reports false after a panic: the body of a loop that was left in that way, if
// someone has kept it, could still reach the frame.
func (f *Frame) reset() bool {
	f.results, f.recoverable = nil, nil
	*fast.At[*Frame](&f.slots, f.program.Self.Offset) = f
	return !f.panicked
}

// capture sets the last parameters of a closure's frame.
func (f *Frame) capture(captured []unsafe.Pointer) {
	for i, slot := range f.program.In[len(f.program.In)-len(captured):] {
		*fast.At[unsafe.Pointer](&f.slots, slot.Offset) = captured[i]
	}
}

// reach notes the op that a hot function is about to take.
func (f *Frame) reach(site token.Pos) {
	if f.site = site; f.depth != f.stack.counted {
		f.stack.count(f.depth)
	}
}

func (s *stack) count(depth int32) {
	s.thread.depth.Add(depth - s.counted)
	s.counted = depth
}

// A Link makes the direct calls from one place in a hot function.
type Link struct {
	site          token.Pos
	args, results fast.Transfer
	Receiver      fast.Slot // in the callee's frame, for the caller to set
}

// Link returns the link for a call that passes args, after a receiver if the
// type of one is given. It returns nil if a value is too large to pass directly.
func (u Use) Link(receiver reflect.Type, args []fast.Slot) *Link {
	params := typesOf(args)
	if receiver != nil {
		params = append([]reflect.Type{receiver}, params...)
	}
	link := &Link{site: u.site}
	_, in, out := fast.NewLayout(reflect.TypeFor[Frame](), params, typesOf(u.Out))
	if receiver != nil {
		link.Receiver, in = in[0], in[1:]
	}
	var argsFit, resultsFit bool
	link.args, argsFit = fast.NewTransfer(in, args)
	if link.results, resultsFit = fast.NewTransfer(u.Out, out); !argsFit || !resultsFit {
		return nil
	}
	return link
}

func typesOf(slots []fast.Slot) []reflect.Type {
	types := make([]reflect.Type, len(slots))
	for i, slot := range slots {
		types[i] = slot.Type
	}
	return types
}

// Begin returns a frame in which caller may call the code, or nil if that is not hot.
func (c *Code) Begin(caller *fast.Frame) *fast.Frame {
	if p := c.program.Load(); p != nil {
		return &frameOf(caller).stack.take(p).slots
	}
	return nil
}

// Call makes the call for which [Code.Begin] returned a frame.
//
// It sets up no deferred function, unless the callee has its own. A panic flies
// past, up to the nearest [Frame.execute], which follows Frame.callee for the
// calls that were under way.
func (l *Link) Call(callerSlots, calleeSlots *fast.Frame) {
	caller, callee := frameOf(callerSlots), frameOf(calleeSlots)
	l.args.Copy(unsafe.Pointer(callee), unsafe.Pointer(caller))
	caller.site, callee.depth = l.site, caller.depth+1
	p, s := callee.program, caller.stack
	if s.ticks++; s.ticks%ticksPerBreath == 0 || p.Self != nil || uint32(callee.depth)%directCallsPerStack == 0 {
		callee.callWithCare()
	} else {
		caller.callee = callee
		p.Start.Run(calleeSlots, callee.stopped)
		caller.callee = nil
	}
	caller.poll()
	l.results.Copy(unsafe.Pointer(caller), unsafe.Pointer(callee))
	if p.Recycle(calleeSlots) && (p.Self == nil || callee.reset()) {
		s.keep(callee)
	}
}

func (f *Frame) callWithCare() {
	f.attend(f.stack.ticks)
	if f.depth%directCallsPerStack == 0 {
		f.executeOnNewStack(1, nil)
	} else {
		f.execute(nil)
	}
}

// Calling returns the shortcut for a call of a function.
//
//go:noinline
func Calling(function *Func) Shortcut {
	return func(u Use) fast.Step {
		link, general := u.Link(nil, u.In), u.General
		if link == nil {
			return nil
		}
		return func(caller *fast.Frame) {
			if p := function.Code().program.Load(); p == nil {
				general(caller)
			} else if callee := frameOf(caller).stack.reuse(p); callee != nil {
				link.Call(caller, &callee.slots)
			} else {
				link.Call(caller, &frameOf(caller).stack.newFrame(p).slots)
			}
		}
	}
}

// Checkpoint returns the op, of that name, at the end of a loop's turn. It ends
// the goroutine if that is to stop. Its result says that the function is hot, and
// must now jump to its [Handover].
func Checkpoint(name string) Instruction {
	return Instruction{
		Op: func(frame *Frame, _ []reflect.Value) []reflect.Value {
			p := frame.code.warm(frame.thread)
			if p != nil {
				frame.resume = p.Checkpoints[name]
			}
			return []reflect.Value{reflect.ValueOf(p != nil)}
		},
		Results: []reflect.Type{reflect.TypeFor[bool]()},
		Shortcut: func(u Use) fast.Step {
			return u.Watched(func(slots *fast.Frame) { frameOf(slots).thread.breathe() })
		},
	}
}

// Handover is the op that takes all the variables of a call on yaegi, which then
// returns. [Frame.run] finishes the call.
func Handover(frame *Frame, variables []reflect.Value) []reflect.Value {
	frame.carried = append(frame.carried, variables...)
	return nil
}

// finishHot goes on with a call that yaegi has handed over.
func (f *Frame) finishHot() []reflect.Value {
	p, s := f.code.program.Load(), f.thread.takeStack()
	hot := s.take(p)
	for i, slot := range p.Carried {
		slot.Value(&hot.slots).Set(f.carried[i])
	}
	if p.Self != nil { // It is f that has the deferred calls.
		*fast.At[*Frame](&hot.slots, p.Self.Offset) = f
	}
	f.carried, hot.depth, s.counted = nil, f.depth, f.depth
	defer func() {
		f.site, f.callee = hot.site, hot.callee
		s.count(f.depth)
		f.thread.spare.Store(s)
	}()
	f.resume.Run(&hot.slots, f.stopped)
	return hot.returned()
}
