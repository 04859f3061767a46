package lower

import (
	"go/types"
	"reflect"
	"sync/atomic"
	"unsafe"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/fast"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

// Each declaration of a top-level variable makes a new one, as in a Go function.
// Yet functions that name it must see the newest. So a function looks up each
// such name as it is called, and keeps that variable until it returns:
//
//	var wg sync.WaitGroup
//	func done() { wg.Done() }  // sees the wg that was declared last
//	go func() { …; wg.Done() }()  // keeps this wg, though the cell be run again

// maxShared is how many top-level variables a function literal takes from the
// function around it, since they count among its parameters.
const maxShared = maxOperands / 4

// A binding is what a top-level name of one type stands for now.
type binding struct {
	pointer  *rtype.Type
	current  unsafe.Pointer // the variable; read and written atomically
	declared atomic.Bool    // until then, current is for functions that run too early
}

func (b *binding) value() reflect.Value {
	return reflect.NewAt(b.pointer.Rep().Elem(), atomic.LoadPointer(&b.current))
}

// next returns the address of a variable for a declaration to fill, and then publish.
func (b *binding) next() reflect.Value {
	if !b.declared.Swap(true) {
		return b.value()
	}
	rep := b.pointer.Rep().Elem()
	vm.Reserve(1, rep.Size())
	return reflect.New(rep)
}

func (b *binding) publish(address reflect.Value) {
	atomic.StorePointer(&b.current, address.UnsafePointer())
}

func (c *Compiler) binding(v *types.Var) *binding {
	pointer := c.describe(v.Type(), nil).Pointer()
	key := global{qualified(v), pointer}
	if c.variables[key] == nil {
		c.checkSize(pointer.Elem)
		set(c, c.variables, key, &binding{pointer: pointer, current: reflect.New(pointer.Rep().Elem()).UnsafePointer()})
	}
	return c.variables[key]
}

// Assign declares a top-level variable, with a value of a compiled type.
func (c *Compiler) Assign(v *types.Var, x reflect.Value) error {
	return c.transact(func() {
		b := c.binding(v)
		address := b.next()
		address.Elem().Set(rtype.Fit(x, address.Type().Elem()))
		b.publish(address)
	})
}

// locateGlobal returns where a variable of the session or of the library is.
func (f *function) locateGlobal(v *types.Var) location {
	if f.interprets(v.Pkg()) {
		return f.locate(f.global(f.binding(v)))
	}
	symbol, err := f.packages.Symbol(v.Pkg().Path(), v.Name())
	f.require(err)
	return f.pointee(fixed(f.typ(v.Type()).Pointer(), symbol.Addr()))
}

// global returns the variable that a name stands for in this function.
func (f *function) global(b *binding) *variable {
	switch {
	case f.globals[b] != nil:
	case f.partOf != nil && len(f.globals) < maxShared:
		f.globals[b] = f.partOf.global(b)
	default:
		lookUp := func(u vm.Use) fast.Step {
			to := u.Out[0].Offset
			return func(frame *fast.Frame) { *fast.At[unsafe.Pointer](frame, to) = atomic.LoadPointer(&b.current) }
		}
		f.atStart(func() {
			f.bindTo(b, f.computeOr(lookUp, b.pointer, func([]reflect.Value) reflect.Value { return b.value() }))
		})
	}
	return f.globals[b]
}

// declareGlobal makes a new top-level variable. It is noteDefined that lets
// other functions see it, once it has its value.
func (f *function) declareGlobal(v *types.Var) location {
	b := f.binding(v)
	f.bindTo(b, f.compute(b.pointer, func([]reflect.Value) reflect.Value { return b.next() }))
	return f.locate(f.globals[b])
}

func (f *function) bindTo(b *binding, address value) {
	f.globals[b] = &variable{typ: b.pointer.Elem, owner: f, name: f.slot(b.pointer.Rep()), onHeap: true}
	f.move(f.globals[b].name, address)
}
