package vm

import (
	"reflect"
	"unsafe"
)

// Checking is the type of a conversion that counts a loop's turn on yaegi.
// Checking(frame) is nil unless there is work for a [Checkpoint]. Loops ask in
// this way because yaegi converts some twenty times as fast as it calls.
type Checking *Frame

// conversion is yaegi's hook for conversions. It returns nil for those that
// yaegi may do by reflection. The others it does without allocating, and with
// the compiler's rounding.
func conversion(from, to reflect.Type) func(src, dest reflect.Value) {
	switch {
	case to == reflect.TypeFor[Checking]():
		return func(src, dest reflect.Value) {
			f := (*Frame)(src.UnsafePointer())
			heat := f.code.heat.Add(1)
			if heat%ticksPerBreath == 0 {
				f.thread.breathe()
			}
			if dest.SetZero(); heat > f.code.Machine.hotAfter || f.stopped.Load() {
				setPointer(src, dest)
			}
		}
	case from.Kind() == reflect.UnsafePointer || to.Kind() == reflect.UnsafePointer:
		return setPointer
	}
	switch zero := reflect.Zero(from); {
	case zero.CanInt():
		return numeric(reflect.Value.Int, to)
	case zero.CanUint():
		return numeric(reflect.Value.Uint, to)
	case zero.CanFloat():
		return numeric(reflect.Value.Float, to)
	}
	return nil
}

func setPointer(src, dest reflect.Value) {
	*(*unsafe.Pointer)(unsafe.Pointer(dest.UnsafeAddr())) = src.UnsafePointer()
}

func numeric[N int64 | uint64 | float64](read func(reflect.Value) N, to reflect.Type) func(src, dest reflect.Value) {
	switch zero := reflect.Zero(to); {
	// The processor has its own answer for a float out of range, which depends on the size.
	case zero.CanInt() && to.Size() <= 4:
		return func(src, dest reflect.Value) { dest.SetInt(int64(int32(read(src)))) }
	case zero.CanUint() && to.Size() < 4:
		return func(src, dest reflect.Value) { dest.SetUint(uint64(int32(read(src)))) }
	case zero.CanInt():
		return func(src, dest reflect.Value) { dest.SetInt(int64(read(src))) }
	case zero.CanUint() && to.Size() == 8:
		return func(src, dest reflect.Value) { dest.SetUint(uint64(read(src))) }
	case zero.CanUint():
		return func(src, dest reflect.Value) { dest.SetUint(uint64(int64(read(src)))) }
	case to.Kind() == reflect.Float32:
		return func(src, dest reflect.Value) { dest.SetFloat(float64(float32(read(src)))) }
	case to.Kind() == reflect.Float64:
		return func(src, dest reflect.Value) { dest.SetFloat(float64(read(src))) }
	}
	return nil
}
