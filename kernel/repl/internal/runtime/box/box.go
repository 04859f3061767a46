// Package box puts values of a session's own types into interfaces.
//
// Compiled code cannot see such a type, since it was erased (see package
// rtype). So an interface holds a [Box] instead, which pairs the value with its
// type and acts as the value would for fmt, encoding/json, errors, sort, io and
// the rest of the library. Values of compiled types are never boxed.
package box

import (
	"fmt"
	"reflect"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

// A Box is a value of a type that compiled code does not have. Boxes are equal,
// and hash alike, exactly when Go would say so of the values.
type Box struct {
	Type *rtype.Type
	Data any // in the type's representation
}

// Wrap returns what an interface holds when v, of type t, is assigned to it.
func Wrap(t *rtype.Type, v reflect.Value) any {
	if t.Native != nil || t.Kind == reflect.Interface {
		return v.Interface()
	}
	return Box{t, v.Interface()}
}

// Open returns the dynamic type and the value in an interface, or a nil type if it is nil.
func Open(table *rtype.Table, held any) (*rtype.Type, reflect.Value) {
	switch held := held.(type) {
	case nil:
		return nil, reflect.Value{}
	case Box:
		return held.Type, reflect.ValueOf(held.Data)
	}
	t := table.Of(reflect.TypeOf(held))
	return t, rtype.Fit(reflect.ValueOf(held), t.Rep())
}

// Bare returns the value in an interface, without its box if it has one.
func Bare(held any) any {
	if b, ok := held.(Box); ok {
		return b.Data
	}
	return held
}

// Fits reports whether a Box can be stored in the interface.
func Fits(iface *rtype.Type) bool { return reflect.TypeFor[Box]().Implements(iface.Rep()) }

// Hold returns held as a value of an interface that its dynamic type implements.
func Hold(iface *rtype.Type, held any) reflect.Value {
	v := reflect.New(iface.Rep()).Elem()
	if b, ok := held.(Box); ok && !Fits(iface) {
		panic(fmt.Errorf("not supported: implementing %s in a cell, as %s does", iface, b.Type))
	}
	if held != nil {
		v.Set(reflect.ValueOf(held))
	}
	return v
}

// Is reports whether an interface holds a value of type t, or one that implements t.
func Is(held any, t *rtype.Type) bool {
	dynamic, _ := Open(t.Table(), held)
	return dynamic == t || dynamic != nil && t.Kind == reflect.Interface && dynamic.Missing(t) == ""
}

// As returns the value in an interface as a t, for which Is must hold.
func As(held any, t *rtype.Type) reflect.Value {
	if t.Kind == reflect.Interface {
		return Hold(t, held)
	}
	return rtype.Fit(reflect.ValueOf(Bare(held)), t.Rep())
}

// Method finds a method of the value in an interface. It returns the function
// and the receiver to give it.
func Method(held any, name string, signature *rtype.Type) (rtype.Caller, reflect.Value) {
	for range vm.MaxDepth {
		t, v := Open(signature.Table(), held)
		if t == nil {
			panic(ErrNilPointer)
		}
		selection := t.Method(name)
		if selection == nil || selection.Signature != signature { // It was redefined after the value was put in the interface.
			panic(RuntimeError(fmt.Sprintf("%s has no method %s of type %s", t, name, signature)))
		}
		receiver, ok := selection.Receiver(t, v)
		if !ok {
			panic(ErrNilPointer)
		}
		if selection.Func != nil {
			return selection.Func, receiver
		}
		held = receiver.Interface() // The method is promoted from an embedded interface.
	}
	vm.Fail(embeddingCycle(name))
	return nil, reflect.Value{}
}

func embeddingCycle(method string) error {
	return fmt.Errorf("%w: the method %s comes from an embedded interface that leads back to the value itself",
		vm.ErrStackOverflow, method)
}

// has reports whether the boxed value has the method, with the signature F.
func has[F any](b Box, name string) bool { return hasMethod[F](b.Type, name) }

func hasMethod[F any](t *rtype.Type, name string) bool {
	selection := t.Method(name)
	return selection != nil && selection.Signature.Native == reflect.TypeFor[F]()
}

// A RuntimeError is a run-time panic, with the text that Go's runtime gives it.
type RuntimeError string

// ErrNilPointer is the panic of following a nil pointer.
const ErrNilPointer = RuntimeError("runtime error: invalid memory address or nil pointer dereference")

func (e RuntimeError) Error() string { return string(e) }

// RuntimeError marks e as a runtime.Error.
func (RuntimeError) RuntimeError() {}
