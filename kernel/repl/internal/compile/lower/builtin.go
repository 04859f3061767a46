package lower

import (
	"go/ast"
	"go/token"
	"go/types"
	"math"
	"reflect"
	"runtime"
	"slices"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/box"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/shortcut"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

// maxAllocation is the size past which make panics in Go, rather than run out of memory.
const maxAllocation = 1 << 48

// builtinName returns the name of the built-in function that e calls, or "".
func (f *function) builtinName(e *ast.CallExpr) string {
	if id, ok := ast.Unparen(e.Fun).(*ast.Ident); ok {
		if builtin, ok := f.info.Uses[id].(*types.Builtin); ok {
			return builtin.Name()
		}
	}
	return ""
}

// argumentTypes returns the types of a call's arguments as they stand.
func (f *function) argumentTypes(e *ast.CallExpr) []*rtype.Type {
	var list []*rtype.Type
	for _, arg := range e.Args {
		if tuple, ok := f.info.TypeOf(arg).(*types.Tuple); ok {
			for v := range tuple.Variables() {
				list = append(list, f.typ(v.Type()))
			}
		} else {
			list = append(list, f.typeOf(arg))
		}
	}
	return list
}

// builtinValue lowers a call of a built-in function that cannot be a statement.
func (f *function) builtinValue(e *ast.CallExpr) (value, bool) {
	name := f.builtinName(e)
	if !slices.Contains([]string{"len", "cap", "new", "make", "append", "min", "max", "complex", "real", "imag"}, name) {
		return value{}, false
	}
	f.hoist(e.Args...)
	t := f.typeOf(e)
	switch name {
	case "len", "cap":
		return f.measure(name, e.Args[0]), true
	case "new":
		p := f.allocate(t)
		if !f.info.Types[e.Args[0]].IsType() {
			f.store(f.pointee(p), f.exprAs(e.Args[0], t.Elem))
		}
		return p, true
	case "make":
		return f.make(t, e), true
	case "append":
		return f.append(t, e), true
	case "min":
		return f.extreme(token.LSS, t, f.argumentValues(e, func(int) *rtype.Type { return t })), true
	case "max":
		return f.extreme(token.GTR, t, f.argumentValues(e, func(int) *rtype.Type { return t })), true
	}
	own := f.argumentTypes(e)
	return f.computeOr(shortcut.Complex(name), t, func(args []reflect.Value) reflect.Value {
		switch name {
		case "real":
			return reflect.ValueOf(real(args[0].Complex())).Convert(t.Rep())
		case "imag":
			return reflect.ValueOf(imag(args[0].Complex())).Convert(t.Rep())
		}
		return reflect.ValueOf(complex(args[0].Float(), args[1].Float())).Convert(t.Rep())
	}, f.argumentValues(e, func(i int) *rtype.Type { return own[i] })...), true
}

func (f *function) measure(name string, arg ast.Expr) value {
	switch t := f.typeOf(arg); t.Kind {
	case reflect.Array:
		if containsCall(arg) { // Otherwise Go does not evaluate it.
			f.place(arg, false)()
		}
		return f.integer(t.Len)
	case reflect.Pointer:
		return f.integer(t.Elem.Len)
	}
	return f.define(f.basic(reflect.Int), "%s(%s)", name, f.variable(f.expr(arg)).name)
}

func (f *function) make(t *rtype.Type, e *ast.CallExpr) value {
	sizes := []value{f.integer(0)}
	for i, arg := range e.Args[1:] {
		sizes = append(sizes[:i], f.exprAs(arg, f.basic(reflect.Int)))
	}
	f.at(e)
	rep := t.Rep()
	size := rep.Elem().Size()
	impossible := func(n int) bool { return n < 0 || float64(n)*float64(size) > maxAllocation }
	return f.computeOr(shortcut.Make, t, func(args []reflect.Value) reflect.Value {
		length, capacity := int(args[0].Int()), int(args[len(args)-1].Int())
		switch {
		case t.Kind == reflect.Map: // The size is only a hint.
			return reflect.MakeMapWithSize(rep, min(max(length, 0), math.MaxUint16))
		case t.Kind == reflect.Chan && impossible(length):
			panic(box.RuntimeError("makechan: size out of range"))
		case impossible(length):
			panic(runtimeError("makeslice: len out of range"))
		case impossible(capacity) || capacity < length:
			panic(runtimeError("makeslice: cap out of range"))
		}
		if vm.Reserve(capacity, size); t.Kind == reflect.Chan {
			return reflect.MakeChan(reflect.ChanOf(reflect.BothDir, rep.Elem()), length)
		}
		return reflect.MakeSlice(rep, length, capacity)
	}, sizes...)
}

func (f *function) append(t *rtype.Type, e *ast.CallExpr) value {
	rep := t.Rep()
	var args []value
	if e.Ellipsis.IsValid() {
		args = []value{f.exprAs(e.Args[0], t), f.exprAs(e.Args[1], t)}
	} else {
		args = f.argumentValues(e, func(i int) *rtype.Type { return []*rtype.Type{t, t.Elem}[min(i, 1)] })
	}
	spread := e.Ellipsis.IsValid() || len(args) > batch
	if spread && !e.Ellipsis.IsValid() {
		args = []value{args[0], f.pack(t, args[1:])}
	}
	f.at(e)
	quick := shortcut.Append
	if spread {
		quick = nil
	}
	return f.computeOr(quick, t, func(args []reflect.Value) reflect.Value {
		s, added := args[0], len(args)-1
		if spread {
			added = args[1].Len()
		}
		if need := s.Len() + added; need > s.Cap() {
			vm.Reserve(need+need/4, rep.Elem().Size())
		}
		if spread {
			return reflect.AppendSlice(s, args[1])
		}
		for i := 1; i < len(args); i++ {
			args[i] = rtype.Fit(args[i], rep.Elem())
		}
		return reflect.Append(s, args[1:]...)
	}, args...)
}

// builtinInvocation lowers a call of a built-in function that can be a statement.
func (f *function) builtinInvocation(name string, e *ast.CallExpr) invocation {
	f.hoist(e.Args...)
	call := invocation{Instruction: vm.Instruction{Borrows: true}, compiled: true}
	params, anything := f.argumentTypes(e), native[any](f.Compiler)
	switch name {
	case "close":
		call.Op = effect(func(args []reflect.Value) { args[0].Close() })
	case "clear":
		call.Op = effect(clearAll)
	case "delete":
		params[1] = params[0].Key
		call.Instruction = onMap(params[0], effect(deleteEntry), shortcut.MapDelete)
	case "copy":
		params[1], call.results, call.Shortcut = params[0], []*rtype.Type{f.basic(reflect.Int)}, shortcut.Copy
		call.Op = func(_ *vm.Frame, args []reflect.Value) []reflect.Value {
			return []reflect.Value{reflect.ValueOf(reflect.Copy(args[0], args[1]))}
		}
	case "panic":
		params[0] = anything
		call.Op = effect(func(args []reflect.Value) {
			if args[0].IsNil() {
				panic(new(runtime.PanicNilError))
			}
			panic(args[0].Interface())
		})
	case "recover":
		call.operands, call.results = []value{f.carrier(f.frame)}, []*rtype.Type{anything}
		call.Op = func(_ *vm.Frame, args []reflect.Value) []reflect.Value {
			return []reflect.Value{box.Hold(anything, args[0].Interface().(*vm.Frame).Recover())}
		}
	default: // print or println
		symbol, err := f.packages.Symbol("builtin", name)
		f.require(err)
		call.Instruction, call.operands = calling(rtype.Compiled{Func: symbol}), f.arguments(e, f.table.Of(symbol.Type()))
		return call
	}
	call.operands = append(call.operands, f.argumentValues(e, func(i int) *rtype.Type { return params[i] })...)
	f.at(e)
	return call
}
