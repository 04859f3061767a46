package lower

import (
	"go/ast"
	"reflect"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/box"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/shortcut"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

const errNilMap = box.RuntimeError("assignment to entry in nil map")

// mapKey returns key as the map stores it.
func mapKey(m, key reflect.Value) reflect.Value {
	if key.Kind() == reflect.Interface {
		box.CheckKey(key.Interface())
	}
	return rtype.Fit(key, m.Type().Key())
}

// onMap returns the instruction for an op on a map of type t.
func onMap(t *rtype.Type, op vm.Op, shortcut vm.Shortcut) vm.Instruction {
	if t.Key.Holds(reflect.Interface) { // Hashing it may panic.
		shortcut = nil
	}
	return vm.Instruction{Op: op, Borrows: true, Shortcut: shortcut}
}

func (f *function) mapLoad(m, key value, commaOK bool) []value {
	elem := m.typ.Elem
	load := func(_ *vm.Frame, args []reflect.Value) []reflect.Value {
		defer vm.LockMap(args[0], vm.Read).Unlock()
		if v := args[0].MapIndex(mapKey(args[0], args[1])); v.IsValid() {
			return []reflect.Value{v, reflect.ValueOf(true)}
		}
		return []reflect.Value{reflect.Zero(elem.Rep()), reflect.ValueOf(false)}
	}
	results := f.perform(onMap(m.typ, load, shortcut.MapLoad), []*rtype.Type{elem, f.basic(reflect.Bool)}, m, key)
	if !commaOK {
		return results[:1]
	}
	return results
}

func (f *function) mapStore(m, key, v value) {
	m = f.variable(m)
	f.panicIf(m.name+" == nil", errNilMap)
	f.perform(onMap(m.typ, effect(setEntries), shortcut.MapStore), nil, m, key, v)
}

// setEntries takes a map, and then keys and values in turn.
func setEntries(args []reflect.Value) {
	m := args[0]
	defer vm.LockMap(m, vm.Write).Unlock()
	for i := 1; i < len(args); i += 2 {
		m.SetMapIndex(mapKey(m, args[i]), rtype.Fit(args[i+1], m.Type().Elem()))
	}
}

func (f *function) mapLiteral(e *ast.CompositeLit, t *rtype.Type) value {
	m := f.compute(t, func([]reflect.Value) reflect.Value { return reflect.MakeMap(t.Rep()) })
	for start := 0; start < len(e.Elts); start += batch / 2 {
		f.scoped(func() {
			operands := []value{m}
			for _, element := range e.Elts[start:min(start+batch/2, len(e.Elts))] {
				pair := element.(*ast.KeyValueExpr)
				operands = append(operands, f.exprAs(pair.Key, t.Key), f.exprAs(pair.Value, t.Elem))
			}
			f.do(effect(setEntries), nil, operands...)
		})
	}
	return m
}

func deleteEntry(args []reflect.Value) {
	defer vm.LockMap(args[0], vm.Write).Unlock()
	args[0].SetMapIndex(mapKey(args[0], args[1]), reflect.Value{})
}

// clearAll is the built-in function clear.
func clearAll(args []reflect.Value) {
	if args[0].Kind() == reflect.Map {
		defer vm.LockMap(args[0], vm.Write).Unlock()
	}
	args[0].Clear()
}
