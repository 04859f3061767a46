package lower

import (
	"fmt"
	"go/ast"
	"reflect"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/box"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/shortcut"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

func (f *function) conversion(e *ast.CallExpr) value {
	t := f.typeOf(e)
	if c := f.info.Types[e.Args[0]].Value; c != nil && t.Numeric() {
		return f.constant(c, t) // To a type parameter: it need not fit its default type.
	}
	f.hoist(e.Args[0])
	return f.exprAs(e.Args[0], t)
}

// convert makes any conversion that the checker has allowed.
func (f *function) convert(v value, to *rtype.Type) value {
	from := v.typ
	switch {
	case from == to:
		return v
	case to.Kind == reflect.Interface:
		return f.toInterface(v, to)
	case from.Kind == to.Kind && v.isConstant():
		return fixed(to, v.constant)
	case from.Rep() == to.Rep():
		v.typ = to
		return v
	case from.Numeric() && to.Numeric() && v.isConstant():
		return fixed(to, v.constant.Convert(to.Rep()))
	case from.Numeric() && to.Numeric():
		return f.define(to, "%s(%s)", f.typeName(to.Rep()), v.name)
	case from.Kind == to.Kind:
		return f.define(to, "*%s", f.retype(f.holding(v), to.Rep()))
	case from.Kind == reflect.Slice && to.Is(reflect.Array, reflect.Pointer):
		return f.sliceToArray(v, to)
	}
	return f.computeOr(shortcut.Text, to, textConversion(from, to), v)
}

// textConversion converts to or from a string.
func textConversion(from, to *rtype.Type) func([]reflect.Value) reflect.Value {
	plain := func(t *rtype.Type) reflect.Type {
		if t.Kind == reflect.Slice {
			return reflect.SliceOf(rtype.Basics[t.Elem.Kind])
		}
		return rtype.Basics[t.Kind]
	}
	source, result := plain(from), plain(to)
	return func(args []reflect.Value) reflect.Value {
		if to.Kind == reflect.Slice {
			vm.Reserve(args[0].Len(), result.Elem().Size())
		}
		return rtype.Fit(args[0], source).Convert(result)
	}
}

func (f *function) sliceToArray(v value, to *rtype.Type) value {
	array := to
	if to.Kind == reflect.Pointer {
		array = to.Elem
	}
	return f.compute(to, func(args []reflect.Value) reflect.Value {
		s := args[0]
		switch {
		case s.Len() < array.Len:
			panic(runtimeError("cannot convert slice with length %d to array or pointer to array with length %d", s.Len(), array.Len))
		case s.IsNil():
			return reflect.Zero(to.Rep())
		case to == array:
			return reflect.NewAt(array.Rep(), s.UnsafePointer()).Elem()
		}
		return reflect.NewAt(array.Rep(), s.UnsafePointer())
	}, v)
}

func (f *function) toInterface(v value, to *rtype.Type) value {
	from := v.typ
	boxed := from.Native == nil && from.Kind != reflect.Interface
	if boxed && !box.Fits(to) {
		f.refuse("implementing %s in a cell, as %s does", to, from)
	}
	hold := func(args []reflect.Value) reflect.Value { return box.Hold(to, box.Wrap(from, args[0])) }
	switch {
	case v.isConstant():
		return fixed(to, hold([]reflect.Value{v.constant}))
	case from.Rep() == to.Rep():
		v.typ = to
		return v
	case !boxed && to.Rep().NumMethod() == 0:
		held := f.temp(to)
		f.emit("%s = %s", held.name, v.name)
		return held
	}
	return f.computeOr(shortcut.Hold(from, to), to, hold, v)
}

func (f *function) assertion(e *ast.TypeAssertExpr, commaOK bool) []value {
	x, t := f.eval(e.X), f.typeOf(e.Type)
	f.atPos(e.Lparen)
	results := []*rtype.Type{t, f.basic(reflect.Bool)}
	if !commaOK {
		results = results[:1]
	}
	assert := func(_ *vm.Frame, args []reflect.Value) []reflect.Value {
		switch held := args[0].Interface(); {
		case box.Is(held, t):
			return []reflect.Value{box.As(held, t), reflect.ValueOf(true)}[:len(results)]
		case !commaOK:
			panic(failedAssertion(x.typ, held, t))
		}
		return []reflect.Value{reflect.Zero(t.Rep()), reflect.ValueOf(false)}
	}
	return f.perform(vm.Instruction{Op: assert, Borrows: true, Shortcut: shortcut.Assert(t)}, results, x)
}

func failedAssertion(static *rtype.Type, held any, wanted *rtype.Type) error {
	var text string
	switch dynamic, _ := box.Open(static.Table(), held); {
	case dynamic == nil && wanted.Kind == reflect.Interface:
		text = fmt.Sprintf("interface is nil, not %s", wanted)
	case dynamic == nil:
		text = fmt.Sprintf("%s is nil, not %s", static, wanted)
	case wanted.Kind == reflect.Interface:
		text = fmt.Sprintf("%s is not %s: missing method %s", dynamic, wanted, dynamic.Missing(wanted))
	case dynamic.String() == wanted.String():
		text = fmt.Sprintf("%s is %s, not %s (types from different scopes)", static, dynamic, wanted)
	default:
		text = fmt.Sprintf("%s is %s, not %s", static, dynamic, wanted)
	}
	return box.RuntimeError("interface conversion: " + text)
}
