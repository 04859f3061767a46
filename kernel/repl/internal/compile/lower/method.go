package lower

import (
	"go/ast"
	"reflect"
	"slices"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/box"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/shortcut"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

// method finds a method by name, since in generic code the checker has seen only a constraint.
func (f *function) method(t *rtype.Type, name string) *rtype.Selection {
	selection := t.Select(name)
	if selection == nil {
		f.refuse("the method %s of %s", name, t)
	}
	return selection
}

// receiver evaluates x in x.m as what the method takes.
func (f *function) receiver(e *ast.SelectorExpr) (*rtype.Method, value) {
	t := f.typeOf(e.X)
	selection := f.method(t, e.Sel.Name)
	base := f.place(e.X, false)
	f.at(e.Sel)
	at := f.follow(base, t, selection.Path, func(v value) value { return v })()
	switch isPointer := at.typ.Kind == reflect.Pointer; {
	case selection.Pointer && !isPointer:
		return selection.Method, f.addressOf(at)
	case !selection.Pointer && isPointer:
		at = f.through(f.load(at))()
	}
	v := f.load(at)
	if selection.Func == nil {
		f.checkNotNil(v)
	}
	return selection.Method, v
}

// dispatch returns the instruction that calls a method, with the receiver first.
func dispatch(method *rtype.Method) vm.Instruction {
	if method.Func != nil {
		return calling(method.Func)
	}
	find := func(frame *vm.Frame, args []reflect.Value) []reflect.Value {
		var callee rtype.Caller
		callee, args[0] = box.Method(args[0].Interface(), method.Name, method.Signature)
		return frame.Call(callee, args)
	}
	return vm.Instruction{Op: find, Shortcut: shortcut.Dispatch(method)}
}

// callMethod is dispatch for a func value, which has no frame.
func callMethod(method *rtype.Method, receiver reflect.Value, args []reflect.Value) []reflect.Value {
	callee := method.Func
	if callee == nil {
		callee, receiver = box.Method(receiver.Interface(), method.Name, method.Signature)
	}
	return callee.Call(slices.Insert(args, 0, receiver))
}

func (f *function) methodValue(e *ast.SelectorExpr) value {
	method, receiver := f.receiver(e)
	return f.compute(method.Signature, func(args []reflect.Value) reflect.Value {
		bound := rtype.Detach(args[0])
		return vm.FuncValue(method.Signature, func(args []reflect.Value) []reflect.Value {
			return callMethod(method, bound, args)
		})
	}, receiver)
}

func (f *function) methodExpr(e *ast.SelectorExpr) value {
	t, signature := f.typeOf(e.X), f.typeOf(e)
	selection := f.method(t, e.Sel.Name)
	return fixed(signature, vm.FuncValue(signature, func(args []reflect.Value) []reflect.Value {
		receiver, ok := selection.Receiver(t, args[0])
		if !ok {
			panic(box.ErrNilPointer)
		}
		return callMethod(selection.Method, receiver, args[1:])
	}))
}
