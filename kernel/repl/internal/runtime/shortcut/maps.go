package shortcut

import (
	"reflect"
	"unsafe"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/fast"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

// The shortcuts for maps hold a map's lock with nothing deferred. So they are
// only for keys that hold no interface, and cannot fail to hash.

// mapSteps makes the steps for one type of map.
type mapSteps struct{ load, store vm.Shortcut }

// compiledMaps lists the commonest types. Any other is reached by reflection.
var compiledMaps = map[reflect.Type]mapSteps{}

func init() {
	addMaps[int]()
	addMaps[string]()
	addMaps[rune]()
	addMaps[[2]int]()
	addMaps[struct{ F0, F1 int }]() // as any cell's struct of two ints is stored
}

func addMaps[K comparable]() {
	addMap[K, int]()
	addMap[K, bool]()
	addMap[K, float64]()
	addMap[K, string]()
	addMap[K, struct{}]()
	addMap[K, []int]()
}

//go:noinline
func addMap[K comparable, V any]() {
	compiledMaps[reflect.TypeFor[map[K]V]()] = mapSteps{
		load: func(u vm.Use) fast.Step {
			m, key, elem, found := u.In[0].Offset, u.In[1].Offset, u.Out[0].Offset, u.Out[1].Offset
			return func(f *fast.Frame) {
				if lock := vm.TryLockMap(*fast.At[unsafe.Pointer](f, m), vm.Read); lock != nil {
					*fast.At[V](f, elem), *fast.At[bool](f, found) = (*fast.At[map[K]V](f, m))[*fast.At[K](f, key)]
					lock.Unlock()
				} else {
					u.General(f)
				}
			}
		},
		store: func(u vm.Use) fast.Step {
			m, key, elem := u.In[0].Offset, u.In[1].Offset, u.In[2].Offset
			return func(f *fast.Frame) {
				if lock := vm.TryLockMap(*fast.At[unsafe.Pointer](f, m), vm.Write); lock != nil {
					(*fast.At[map[K]V](f, m))[*fast.At[K](f, key)] = *fast.At[V](f, elem)
					lock.Unlock()
				} else {
					u.General(f)
				}
			}
		},
	}
}

// locked returns a step that uses the map in a slot. The map must store its keys
// and elements in the types of their slots, which a recursive one does not.
//
//go:noinline
func locked(u vm.Use, m, key fast.Slot, elem reflect.Type, access vm.Access, step fast.Step) fast.Step {
	if m.Type.Key() != key.Type || m.Type.Elem() != elem {
		return nil
	}
	return func(f *fast.Frame) {
		if lock := vm.TryLockMap(*fast.At[unsafe.Pointer](f, m.Offset), access); lock != nil {
			step(f)
			lock.Unlock()
		} else {
			u.General(f)
		}
	}
}

// MapLoad takes a map and a key, and gives the element and whether there is one.
func MapLoad(u vm.Use) fast.Step {
	m, key, elem, found := u.In[0], u.In[1], u.Out[0], u.Out[1].Offset
	if steps, ok := compiledMaps[m.Type]; ok {
		return steps.load(u)
	}
	return locked(u, m, key, elem.Type, vm.Read, func(f *fast.Frame) {
		v := m.Value(f).MapIndex(key.Value(f))
		if *fast.At[bool](f, found) = v.IsValid(); v.IsValid() {
			elem.Value(f).Set(v)
		} else {
			elem.Value(f).SetZero()
		}
	})
}

// MapStore takes a map that is not nil, a key and an element.
func MapStore(u vm.Use) fast.Step {
	m, key, elem := u.In[0], u.In[1], u.In[2]
	if steps, ok := compiledMaps[m.Type]; ok {
		return steps.store(u)
	}
	return locked(u, m, key, elem.Type, vm.Write, func(f *fast.Frame) {
		m.Value(f).SetMapIndex(key.Value(f), elem.Value(f))
	})
}

// MapDelete takes a map and a key.
func MapDelete(u vm.Use) fast.Step {
	m, key := u.In[0], u.In[1]
	return locked(u, m, key, m.Type.Elem(), vm.Write, func(f *fast.Frame) {
		m.Value(f).SetMapIndex(key.Value(f), reflect.Value{})
	})
}

// MapNext takes an iterator and its map. It gives a key, an element, and whether there was another.
func MapNext(u vm.Use) fast.Step {
	iterator, key, elem, more := u.In[0].Offset, u.Out[0], u.Out[1], u.Out[2].Offset
	return locked(u, u.In[1], key, elem.Type, vm.Read, func(f *fast.Frame) {
		it := *fast.At[*reflect.MapIter](f, iterator)
		if *fast.At[bool](f, more) = it.Next(); *fast.At[bool](f, more) {
			key.Value(f).SetIterKey(it)
			elem.Value(f).SetIterValue(it)
		}
	})
}
