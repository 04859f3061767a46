// Package guarded gives cells the compiled packages of the catalog. It replaces
// whatever in them would end the process, could not be interrupted, would print
// to the wrong place, or would see a box instead of the value in it.
package guarded

import (
	"cmp"
	"fmt"
	"reflect"
	"strings"
	"sync"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/console"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
)

// A Library is the library as one session sees it. Symbol and Type must not be
// called concurrently.
type Library struct {
	console  *console.Console
	table    *rtype.Table
	displays displays

	packages map[string]map[string]reflect.Value
	named    map[string]reflect.Type // by qualified name
	explored map[reflect.Type]bool

	replacements func() map[string]any
	replaced     map[string]any // by Replace
}

// New returns a library that reads from and writes to the console.
func New(c *console.Console) *Library {
	lib := &Library{
		console: c, displays: displays{console: c}, replaced: map[string]any{},
		packages: map[string]map[string]reflect.Value{}, named: map[string]reflect.Type{}, explored: map[reflect.Type]bool{},
	}
	lib.table = rtype.NewTable(func(receiver reflect.Type, method reflect.Method) reflect.Value {
		owner := receiver
		if owner.Name() == "" {
			owner = owner.Elem()
		}
		return lib.adapt(owner.PkgPath(), owner.Name()+"."+method.Name, method.Func)
	})
	lib.replacements = sync.OnceValue(lib.allReplacements)
	return lib
}

// Types returns the session's types.
func (lib *Library) Types() *rtype.Table { return lib.table }

// Replace makes cells call function in place of the one with the name, which is
// path.Name or path.Type.Method. It must come before the first use of that name.
func (lib *Library) Replace(name string, function any) { lib.replaced[name] = function }

// Symbol returns a function, or an addressable variable.
func (lib *Library) Symbol(path, name string) (reflect.Value, error) {
	if path == "builtin" {
		return reflect.ValueOf(lib.replacements()["builtin."+name]), nil
	}
	if lib.packages[path] == nil {
		symbols := catalog.Symbols(path)
		if err := lib.console.Bind(path, symbols); err != nil {
			return reflect.Value{}, err
		}
		lib.packages[path] = symbols
	}
	symbol := lib.packages[path][name]
	switch {
	case !symbol.IsValid():
		return symbol, fmt.Errorf("%s.%s", path, name)
	case symbol.CanAddr():
		return symbol, nil
	}
	return lib.adapt(path, name, symbol), nil
}

// adapt returns what cells call for a function, or for a method named Type.Method.
func (lib *Library) adapt(path, name string, function reflect.Value) reflect.Value {
	if replacement := cmp.Or(lib.replaced[path+"."+name], lib.replacements()[path+"."+name]); replacement != nil {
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
	return lib.withOptions(function)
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
func (lib *Library) Type(path, name string) (reflect.Type, error) {
	key := path + "." + name
	if lib.named[key] == nil {
		for listed, symbol := range catalog.Symbols(path) {
			if symbol.Kind() == reflect.Pointer && !symbol.CanAddr() { // a type, perhaps an alias
				lib.named[path+"."+listed] = symbol.Type().Elem()
			}
		}
	}
	for _, source := range append([]string{path}, catalog.Paths()...) {
		if lib.named[key] != nil {
			break
		}
		for _, symbol := range catalog.Symbols(source) {
			lib.explore(symbol.Type())
		}
	}
	if lib.named[key] == nil {
		return nil, fmt.Errorf("the type %s", key)
	}
	return lib.named[key], nil
}

func (lib *Library) explore(t reflect.Type) {
	if lib.explored[t] {
		return
	}
	lib.explored[t] = true
	if t.Name() != "" {
		lib.named[t.PkgPath()+"."+t.Name()] = t
		lib.explore(reflect.PointerTo(t))
	}
	for i := range t.NumMethod() {
		lib.explore(t.Method(i).Type)
	}
	switch t.Kind() {
	case reflect.Map:
		lib.explore(t.Key())
		lib.explore(t.Elem())
	case reflect.Pointer, reflect.Slice, reflect.Array, reflect.Chan:
		lib.explore(t.Elem())
	case reflect.Struct:
		for field := range t.Fields() {
			lib.explore(field.Type)
		}
	case reflect.Func:
		for param := range t.Ins() {
			lib.explore(param)
		}
		for result := range t.Outs() {
			lib.explore(result)
		}
	}
}
