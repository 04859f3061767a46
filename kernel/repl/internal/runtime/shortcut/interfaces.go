package shortcut

import (
	"reflect"
	"slices"
	"sync/atomic"
	"unsafe"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/box"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/fast"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

// An operand is an interface in a frame.
type operand struct {
	offset     uintptr
	hasMethods bool
}

func interfaceIn(slot fast.Slot) operand { return operand{slot.Offset, slot.Type.NumMethod() > 0} }

func (x operand) held(f *fast.Frame) any {
	if x.hasMethods {
		return *fast.At[error](f, x.offset) // All interfaces with methods are laid out alike.
	}
	return *fast.At[any](f, x.offset)
}

// words is how an interface lies in memory. Its first word depends only on the
// interface and on the type that it holds, and its second only on the value.
type words struct{ kind, value unsafe.Pointer }

// Hold returns the shortcut that puts a value of type t in an interface.
//
//go:noinline
func Hold(t, iface *rtype.Type) vm.Shortcut {
	return func(u vm.Use) fast.Step {
		if t.Kind == reflect.Interface {
			return nil
		}
		from, to := u.In[0], u.Out[0].Offset
		sample := box.Hold(iface, box.Wrap(t, reflect.Zero(t.Rep())))
		kind := (*words)(sample.Addr().UnsafePointer()).kind
		return func(f *fast.Frame) {
			held := box.Wrap(t, from.Value(f))
			*fast.At[words](f, to) = words{kind, (*words)(unsafe.Pointer(&held)).value}
		}
	}
}

// Assert returns the shortcut that takes an interface, and gives the value of
// type t in it and perhaps whether there is one.
//
//go:noinline
func Assert(t *rtype.Type) vm.Shortcut {
	return func(u vm.Use) fast.Step {
		if t.Kind == reflect.Interface {
			return nil
		}
		from := interfaceIn(u.In[0])
		return func(f *fast.Frame) {
			x := from.held(f)
			b, boxed := x.(box.Box)
			switch {
			case boxed && b.Type == t:
				x = b.Data
			case x != nil && reflect.TypeOf(x) == t.Native:
			case len(u.Out) > 1 && (boxed || t.Native != nil):
				u.Out[0].Value(f).SetZero()
				*fast.At[bool](f, u.Out[1].Offset) = false
				return
			default:
				u.General(f)
				return
			}
			u.Out[0].Value(f).Set(rtype.Fit(reflect.ValueOf(x), u.Out[0].Type))
			if len(u.Out) > 1 {
				*fast.At[bool](f, u.Out[1].Offset) = true
			}
		}
	}
}

// maxTargets is how many types one call through an interface remembers.
const maxTargets = 16

// A target is the method that a call through an interface reaches for one type.
type target struct {
	typ       *rtype.Type
	version   int64 // of the session's methods
	selection *rtype.Selection
	function  *vm.Func
	copier    func(to, from unsafe.Pointer) // for the receiver
	link      *vm.Link                      // nil if the call cannot be direct
}

// Dispatch returns the shortcut for a call of an interface's method. It is a
// direct call if the method is a cell's, and is hot.
//
//go:noinline
func Dispatch(method *rtype.Method) vm.Shortcut {
	return func(u vm.Use) fast.Step {
		from := interfaceIn(u.In[0])
		var seen atomic.Pointer[[]target]
		seen.Store(new([]target))
		find := func(t *rtype.Type) *target {
			version, targets := t.Table().Version(), *seen.Load()
			for i := range targets {
				if targets[i].typ == t && targets[i].version == version {
					return &targets[i]
				}
			}
			if len(targets) == maxTargets && targets[0].version == version {
				return new(target)
			}
			kept := slices.DeleteFunc(slices.Clone(targets), func(old target) bool { return old.version != version })
			kept = append(kept, newTarget(u, t, version, method))
			seen.Store(&kept)
			return &kept[len(kept)-1]
		}
		return func(f *fast.Frame) {
			if b, boxed := from.held(f).(box.Box); !boxed || !find(b.Type).call(f, b) {
				u.General(f)
			}
		}
	}
}

func newTarget(u vm.Use, t *rtype.Type, version int64, method *rtype.Method) target {
	to := target{typ: t, version: version, selection: t.Method(method.Name)}
	if to.selection != nil && to.selection.Signature == method.Signature {
		if function, ok := to.selection.Func.(*vm.Func); ok && function.Code() != nil {
			receiver := function.Code().Params[0]
			to.function, to.copier, to.link = function, fast.Copier(receiver), u.Link(receiver, u.In[1:])
		}
	}
	return to
}

// call reports whether it could make the call.
func (to *target) call(f *fast.Frame, b box.Box) bool {
	if to.link == nil {
		return false
	}
	// The receiver is the pointer in the box, or what that points to, or is found the long way.
	receiver := reflect.ValueOf(b.Data)
	pointed := to.selection.Path == nil && b.Type.Kind == reflect.Pointer && !to.selection.Pointer && !receiver.IsNil()
	if !pointed {
		var ok bool
		if receiver, ok = to.selection.Receiver(b.Type, receiver); !ok {
			return false
		}
	}
	callee := to.function.Code().Begin(f)
	if callee == nil {
		return false
	}
	switch slot := &to.link.Receiver; {
	case pointed:
		to.copier(unsafe.Add(unsafe.Pointer(callee), slot.Offset), receiver.UnsafePointer())
	case to.selection.Pointer:
		*fast.At[unsafe.Pointer](callee, slot.Offset) = receiver.UnsafePointer()
	default:
		slot.Value(callee).Set(receiver)
	}
	to.link.Call(f, callee)
	return true
}
