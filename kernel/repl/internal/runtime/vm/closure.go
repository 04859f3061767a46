package vm

import (
	"reflect"
	"unsafe"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/fast"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
)

// A closure is a lowered function as a func value.
type closure struct {
	code      *Code
	signature *rtype.Type
	captured  []unsafe.Pointer // its last parameters
}

// Value returns the code as a func value of the signature. The captured
// pointers follow the arguments in each call.
func (c *Code) Value(signature *rtype.Type, captured ...reflect.Value) reflect.Value {
	if known := c.value.Load(); known != nil && known.Type() == signature.Rep() {
		return *known
	}
	made := &closure{code: c, signature: signature, captured: make([]unsafe.Pointer, len(captured))}
	for i, pointer := range captured {
		made.captured[i] = pointer.UnsafePointer()
	}
	var value reflect.Value
	if rep := signature.Rep(); rep == reflect.TypeFor[func(i, j int) bool]() {
		value = reflect.ValueOf(made.less)
	} else {
		value = reflect.MakeFunc(rep, made.call)
	}
	if len(captured) == 0 {
		known := value
		c.value.Store(&known)
	}
	return value
}

func (c *closure) call(args []reflect.Value) []reflect.Value {
	return fitResults(c.signature, c.code.call(current(), 1, fitArguments(c.signature, args), c.captured))
}

// less is call for the function that package sort takes. No other is called so
// often by compiled code, and this spares it the reflection.
func (c *closure) less(i, j int) bool {
	f := c.code.hotFrame()
	if f == nil {
		return c.call([]reflect.Value{reflect.ValueOf(i), reflect.ValueOf(j)})[0].Bool()
	}
	f.capture(c.captured)
	return f.callWithIndices(1, f.program.In, i, j)
}

// CallWithIndices is a quicker Call for the methods Less and Swap of
// sort.Interface. It returns the result, if there is one.
func (function *Func) CallWithIndices(receiver reflect.Value, i, j int) bool {
	f := function.Code().hotFrame()
	if f == nil {
		results := function.Call([]reflect.Value{receiver, reflect.ValueOf(i), reflect.ValueOf(j)})
		return len(results) > 0 && results[0].Bool()
	}
	in := f.program.In
	in[0].Value(&f.slots).Set(rtype.Fit(receiver, in[0].Type))
	return f.callWithIndices(callbackWeight, in[1:], i, j)
}

// Comparing returns a quick way to call a func(a, b T) int on the values at two addresses.
func Comparing(function reflect.Value) func(a, b unsafe.Pointer) int {
	function = rtype.Copy(function)
	c, operand := closureBehind(*(*unsafe.Pointer)(function.Addr().UnsafePointer())), function.Type().In(0)
	copier := fast.Copier(operand)
	return func(a, b unsafe.Pointer) int {
		var f *Frame
		if c != nil {
			f = c.code.hotFrame()
		}
		if f == nil {
			x, y := reflect.NewAt(operand, a).Elem(), reflect.NewAt(operand, b).Elem()
			args := []reflect.Value{rtype.Copy(x), rtype.Copy(y)}
			return int(rtype.Compiled{Func: function}.Call(args)[0].Int())
		}
		copier(unsafe.Add(unsafe.Pointer(f), f.program.In[0].Offset), a)
		copier(unsafe.Add(unsafe.Pointer(f), f.program.In[1].Offset), b)
		f.capture(c.captured)
		f.enter(1, nil)
		order := *fast.At[int](&f.slots, f.program.Out[0].Offset)
		f.leave()
		return order
	}
}

// hotFrame returns a frame to enter, or nil unless the code is hot and the goroutine is a cell's.
func (c *Code) hotFrame() *Frame {
	if p, t := c.program.Load(), current(); p != nil && t != nil {
		return t.takeStack().take(p)
	}
	return nil
}

func (f *Frame) callWithIndices(weight int32, params []fast.Slot, i, j int) bool {
	*fast.At[int](&f.slots, params[0].Offset), *fast.At[int](&f.slots, params[1].Offset) = i, j
	f.enter(weight, nil)
	result := len(f.program.Out) > 0 && *fast.At[bool](&f.slots, f.program.Out[0].Offset)
	f.leave()
	return result
}

// FuncValue returns a func value of the signature.
func FuncValue(signature *rtype.Type, body func([]reflect.Value) []reflect.Value) reflect.Value {
	return reflect.MakeFunc(signature.Rep(), func(args []reflect.Value) []reflect.Value {
		return fitResults(signature, body(fitArguments(signature, args)))
	})
}

func fitArguments(signature *rtype.Type, args []reflect.Value) []reflect.Value {
	for i, arg := range args {
		args[i] = rtype.Fit(arg, signature.In[i].Rep())
	}
	return args
}

func fitResults(signature *rtype.Type, results []reflect.Value) []reflect.Value {
	for i, result := range results {
		results[i] = rtype.Fit(result, signature.Rep().Out(i))
	}
	return results
}

// A methodValue mirrors what the func value c.call or c.less points to.
type methodValue struct {
	code     uintptr
	receiver *closure
}

func methodValueOf[F any](function F) *methodValue {
	return *(**methodValue)(unsafe.Pointer(&function))
}

// callCode and lessCode are the code of all such values, or 0 if this Go lays
// them out otherwise. Then every call of a func value takes the long way.
var callCode, lessCode uintptr

func init() {
	probe := new(closure)
	call, less := methodValueOf(probe.call), methodValueOf(probe.less)
	if call.receiver == probe && less.receiver == probe {
		callCode, lessCode = call.code, less.code
	}
}

// closureBehind returns the closure that a func value is, or nil if it is compiled code.
func closureBehind(function unsafe.Pointer) *closure {
	if function == nil {
		return nil
	}
	if body := rtype.BodyAt(function); body != nil {
		function = *(*unsafe.Pointer)(unsafe.Pointer(&body))
	}
	if code := *(*uintptr)(function); code == callCode || code == lessCode {
		return (*methodValue)(function).receiver
	}
	return nil
}

// CallingValue is the shortcut for a call of the func value that is the first operand.
func CallingValue(u Use) fast.Step {
	link, function, general := u.Link(nil, u.In[1:]), u.In[0].Offset, u.General
	if link == nil {
		return nil
	}
	return func(caller *fast.Frame) {
		if c := closureBehind(*fast.At[unsafe.Pointer](caller, function)); c != nil {
			if callee := c.code.Begin(caller); callee != nil {
				frameOf(callee).capture(c.captured)
				link.Call(caller, callee)
				return
			}
		}
		general(caller)
	}
}
