// Package host gives cells the compiled packages of the catalog. It replaces
// whatever in them would end the process, could not be interrupted, would print
// to the wrong place, or would see a box instead of the value in it.
package host

import (
	"fmt"
	"reflect"
	"strings"
	"sync"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/catalog"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/console"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/rtype"
)

// A Host is the library as one session sees it. Symbol and Type must not be
// called concurrently.
type Host struct {
	console  *console.Console
	table    *rtype.Table
	displays displays

	packages map[string]map[string]reflect.Value
	named    map[string]reflect.Type // by qualified name
	explored map[reflect.Type]bool

	replacements func() map[string]any
}

// New returns a host that reads from and writes to the console.
func New(c *console.Console) *Host {
	h := &Host{
		console: c, displays: displays{console: c},
		packages: map[string]map[string]reflect.Value{}, named: map[string]reflect.Type{}, explored: map[reflect.Type]bool{},
	}
	h.table = rtype.NewTable(func(receiver reflect.Type, method reflect.Method) reflect.Value {
		owner := receiver
		if owner.Name() == "" {
			owner = owner.Elem()
		}
		return h.adapt(owner.PkgPath(), owner.Name()+"."+method.Name, method.Func)
	})
	h.replacements = sync.OnceValue(h.allReplacements)
	return h
}

// Types returns the session's types.
func (h *Host) Types() *rtype.Table { return h.table }

// Symbol returns a function, or an addressable variable.
func (h *Host) Symbol(path, name string) (reflect.Value, error) {
	if path == "builtin" {
		return reflect.ValueOf(h.replacements()["builtin."+name]), nil
	}
	if h.packages[path] == nil {
		symbols := catalog.Symbols(path)
		if err := h.console.Bind(path, symbols); err != nil {
			return reflect.Value{}, err
		}
		h.packages[path] = symbols
	}
	symbol := h.packages[path][name]
	switch {
	case !symbol.IsValid():
		return symbol, fmt.Errorf("%s.%s", path, name)
	case symbol.CanAddr():
		return symbol, nil
	}
	return h.adapt(path, name, symbol), nil
}

// adapt returns what cells call for a function, or for a method named Type.Method.
func (h *Host) adapt(path, name string, function reflect.Value) reflect.Value {
	if replacement, ok := h.replacements()[path+"."+name]; ok {
		function = reflect.ValueOf(replacement)
	}
	if size, ok := allocations[path+"."+name]; ok {
		return reserving(function, size)
	}
	signature := function.Type()
	switch {
	case !signature.IsVariadic():
		return function
	case path == "fmt" || path == "log":
		return printing(name[strings.LastIndexByte(name, '.')+1:], function)
	}
	return h.withOptions(function)
}

// before returns function with a step that may change its arguments.
func before(function reflect.Value, prepare func(args []reflect.Value)) reflect.Value {
	return reflect.MakeFunc(function.Type(), func(args []reflect.Value) []reflect.Value {
		prepare(args)
		return rtype.Compiled{Func: function}.Call(args)
	})
}

// Type returns a named type. One that the catalog does not list is sought among
// those that its symbols lead to.
func (h *Host) Type(path, name string) (reflect.Type, error) {
	key := path + "." + name
	if h.named[key] == nil {
		for listed, symbol := range catalog.Symbols(path) {
			if symbol.Kind() == reflect.Pointer && !symbol.CanAddr() && symbol.Type().Elem().Name() == listed {
				h.named[path+"."+listed] = symbol.Type().Elem()
			}
		}
	}
	for _, source := range append([]string{path}, catalog.Paths()...) {
		if h.named[key] != nil {
			break
		}
		for _, symbol := range catalog.Symbols(source) {
			h.explore(symbol.Type())
		}
	}
	if h.named[key] == nil {
		return nil, fmt.Errorf("the type %s", key)
	}
	return h.named[key], nil
}

func (h *Host) explore(t reflect.Type) {
	if h.explored[t] {
		return
	}
	h.explored[t] = true
	if t.Name() != "" {
		h.named[t.PkgPath()+"."+t.Name()] = t
		h.explore(reflect.PointerTo(t))
	}
	for i := range t.NumMethod() {
		h.explore(t.Method(i).Type)
	}
	switch t.Kind() {
	case reflect.Map:
		h.explore(t.Key())
		h.explore(t.Elem())
	case reflect.Pointer, reflect.Slice, reflect.Array, reflect.Chan:
		h.explore(t.Elem())
	case reflect.Struct:
		for field := range t.Fields() {
			h.explore(field.Type)
		}
	case reflect.Func:
		for param := range t.Ins() {
			h.explore(param)
		}
		for result := range t.Outs() {
			h.explore(result)
		}
	}
}
