package lower

import (
	"cmp"
	"reflect"
	"slices"
	"sort"
	"unsafe"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/box"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

// An intrinsic is compiled code for a generic function of the library that
// would be too slow from source. It serves every list of type arguments.
type intrinsic func(args []reflect.Value)

func (run intrinsic) Call(args []reflect.Value) []reflect.Value {
	run(args)
	return nil
}

var intrinsics = map[string]intrinsic{
	"slices.Sort":           sortOrdered,
	"slices.SortFunc":       sortBy(sort.Slice),
	"slices.SortStableFunc": sortBy(sort.SliceStable),
}

var sorters = map[reflect.Kind]func(reflect.Value){
	reflect.Int: sortAs[int], reflect.Int8: sortAs[int8], reflect.Int16: sortAs[int16], reflect.Int32: sortAs[int32], reflect.Int64: sortAs[int64],
	reflect.Uint: sortAs[uint], reflect.Uint8: sortAs[uint8], reflect.Uint16: sortAs[uint16], reflect.Uint32: sortAs[uint32], reflect.Uint64: sortAs[uint64],
	reflect.Uintptr: sortAs[uintptr], reflect.Float32: sortAs[float32], reflect.Float64: sortAs[float64], reflect.String: sortAs[string],
}

func sortOrdered(args []reflect.Value) { sorters[args[0].Type().Elem().Kind()](args[0]) }

func sortAs[E cmp.Ordered](s reflect.Value) {
	slices.Sort(rtype.Fit(s, reflect.TypeFor[[]E]()).Interface().([]E))
}

// sortBy relies on package sort running the same algorithms as package slices,
// so that ties end up where they would.
func sortBy(sorter func(any, func(i, j int) bool)) intrinsic {
	return func(args []reflect.Value) {
		s, order := args[0], args[1]
		if order.IsNil() && s.Len() > 1 {
			panic(box.ErrNilPointer)
		}
		compare, first, stride := vm.Comparing(order), s.UnsafePointer(), int(s.Type().Elem().Size())
		sorter(s.Interface(), func(i, j int) bool {
			return compare(unsafe.Add(first, i*stride), unsafe.Add(first, j*stride)) < 0
		})
	}
}
