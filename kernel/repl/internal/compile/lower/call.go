package lower

import (
	"go/ast"
	"go/types"
	"reflect"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/box"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

// An invocation is a call whose operands have been evaluated. It may be made
// now, deferred, or made on a new goroutine.
type invocation struct {
	vm.Instruction
	operands []value
	results  []*rtype.Type
	compiled bool // what it calls is no cell's function, and so cannot recover
}

// calling returns the instruction that calls a function.
func calling(callee rtype.Caller) vm.Instruction {
	call := vm.Instruction{Op: func(frame *vm.Frame, args []reflect.Value) []reflect.Value {
		return frame.Call(callee, args)
	}}
	switch callee := callee.(type) {
	case *vm.Func:
		call.Shortcut = vm.Calling(callee)
	case rtype.Compiled:
		if !callee.Made() {
			call.Borrows, call.Shortcut = true, catalog.Wrapper(callee.Func)
		}
	}
	return call
}

// callingValue is the instruction that calls its first operand.
var callingValue = vm.Instruction{Op: callValue, Shortcut: vm.CallingValue}

func callValue(_ *vm.Frame, args []reflect.Value) []reflect.Value {
	if args[0].IsNil() {
		panic(box.ErrNilPointer)
	}
	return rtype.Compiled{Func: args[0]}.Call(args[1:])
}

func (f *function) call(e *ast.CallExpr) []value {
	if f.info.Types[e.Fun].IsType() {
		return []value{f.conversion(e)}
	}
	if v, ok := f.builtinValue(e); ok {
		return []value{v}
	}
	call := f.invocation(e)
	return f.perform(call.Instruction, call.results, call.operands...)
}

func (f *function) invocation(e *ast.CallExpr) invocation {
	if name := f.builtinName(e); name != "" {
		return f.builtinInvocation(name, e)
	}
	var call invocation
	signature := f.typeOf(e.Fun)
	f.hoist(e.Fun)
	f.hoistArguments(e, signature)
	selector, _ := ast.Unparen(e.Fun).(*ast.SelectorExpr)
	if id := f.funcIdent(e.Fun); id != nil {
		callee, _ := f.callee(id)
		_, call.compiled = callee.(rtype.Compiled)
		call.Instruction = calling(callee)
	} else if s := f.info.Selections[selector]; s != nil && s.Kind() == types.MethodVal {
		method, receiver := f.receiver(selector)
		_, call.compiled = method.Func.(rtype.Compiled)
		call.Instruction, call.operands = dispatch(method), []value{receiver}
	} else if literal, ok := ast.Unparen(e.Fun).(*ast.FuncLit); ok {
		call.Instruction, call.operands = callingValue, []value{f.funcLiteral(literal, true)}
	} else {
		call.Instruction, call.operands = callingValue, []value{f.expr(e.Fun)}
	}
	call.operands, call.results = append(call.operands, f.arguments(e, signature)...), signature.Out
	if f.at(e); selector != nil {
		f.at(selector.Sel) // In a chain of calls, the line of this link.
	}
	return call
}

// hoistArguments is hoist, but for one habit of the Go compiler: a value that
// goes into an interface by way of its address, and has none, is computed in
// its turn, before the calls to its right.
func (f *function) hoistArguments(e *ast.CallExpr, signature *rtype.Type) {
	lastCall := 0
	for i, arg := range e.Args[min(1, len(e.Args)):] {
		if containsCall(arg) {
			lastCall = i + 1
		}
	}
	for i, arg := range e.Args {
		f.hoist(arg)
		if i < lastCall && !f.info.Types[arg].Addressable() && parameter(signature, i, e).Kind == reflect.Interface && passedByAddress(f.typeOf(arg)) {
			f.ready[arg] = f.operands(arg)
		}
	}
}

func containsCall(e ast.Expr) bool {
	for node := range ast.Preorder(e) {
		if _, ok := node.(*ast.CallExpr); ok {
			return true
		}
	}
	return false
}

// passedByAddress reports whether the runtime has no quick way to put a t in an interface.
func passedByAddress(t *rtype.Type) bool {
	rep := t.Rep()
	if size := rep.Size(); size > 1 && size == uintptr(rep.Align()) && !t.Holds(reflect.Pointer, reflect.Map, reflect.Chan, reflect.Func) {
		return false
	}
	for {
		switch {
		case t.Kind == reflect.Struct && len(t.Fields()) == 1:
			t = t.Fields()[0].Type
		case t.Kind == reflect.Array && t.Len == 1:
			t = t.Elem
		default:
			return !t.Is(reflect.String, reflect.Slice, reflect.Interface)
		}
	}
}

// parameter returns the type to which argument i of a call is assigned.
func parameter(signature *rtype.Type, i int, e *ast.CallExpr) *rtype.Type {
	if last := len(signature.In) - 1; signature.Variadic && i >= last && !e.Ellipsis.IsValid() {
		return signature.In[last].Elem
	}
	return signature.In[i]
}

// argumentValues evaluates a call's arguments, which may be the results of
// another, each as the type that typeAt gives.
func (f *function) argumentValues(e *ast.CallExpr, typeAt func(int) *rtype.Type) []value {
	var args []value
	for _, arg := range e.Args {
		if _, several := f.info.TypeOf(arg).(*types.Tuple); !several {
			args = append(args, f.exprAs(arg, typeAt(len(args))))
			continue
		}
		for _, v := range f.operands(arg) {
			args = append(args, f.convert(v, typeAt(len(args))))
		}
	}
	return args
}

// arguments returns one value for each parameter.
func (f *function) arguments(e *ast.CallExpr, signature *rtype.Type) []value {
	args := f.argumentValues(e, func(i int) *rtype.Type { return parameter(signature, i, e) })
	if last := len(signature.In) - 1; signature.Variadic && !e.Ellipsis.IsValid() {
		return append(args[:last:last], f.pack(signature.In[last], args[last:]))
	}
	return args
}

// funcIdent returns the identifier of the declared function that e names, with
// or without a package and type arguments; or nil.
func (f *function) funcIdent(e ast.Expr) *ast.Ident {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		if _, ok := f.info.Uses[e].(*types.Func); ok {
			return e
		}
	case *ast.SelectorExpr:
		if f.info.Selections[e] == nil {
			return f.funcIdent(e.Sel)
		}
	case *ast.IndexExpr:
		return f.funcIdent(e.X)
	case *ast.IndexListExpr:
		return f.funcIdent(e.X)
	}
	return nil
}

func (f *function) callee(id *ast.Ident) (rtype.Caller, *rtype.Type) {
	obj := f.info.Uses[id].(*types.Func)
	f.at(id)
	var args []*rtype.Type
	for arg := range f.info.Instances[id].TypeArgs.Types() {
		args = append(args, f.typ(arg))
	}
	switch {
	case intrinsics[qualified(obj)] != nil:
		return intrinsics[qualified(obj)], f.typ(f.info.Instances[id].Type)
	case args != nil || f.standIns[obj.Pkg()] || catalog.RunsFromSource(obj.Pkg().Path()):
		function, signature := f.instantiate(obj, args)
		return f.own(function), signature
	case f.interprets(obj.Pkg()):
		return f.own(f.topLevel(obj)), f.typ(obj.Type())
	}
	symbol, err := f.packages.Symbol(obj.Pkg().Path(), obj.Name())
	f.require(err)
	return rtype.Compiled{Func: symbol}, f.typ(obj.Type())
}

// own returns the function as this definition knows it.
func (f *function) own(function *vm.Func) *vm.Func {
	if function == f.declared {
		return f.itself
	}
	return function
}

// funcValue returns a declared function as it is now: the value does not
// follow a later redefinition.
func (f *function) funcValue(id *ast.Ident) value {
	callee, signature := f.callee(id)
	switch callee := callee.(type) {
	case rtype.Compiled:
		return fixed(signature, callee.Func)
	case intrinsic:
		return fixed(signature, vm.FuncValue(signature, callee.Call))
	}
	return f.compute(signature, func([]reflect.Value) reflect.Value { return callee.(*vm.Func).Code().Value(signature) })
}
