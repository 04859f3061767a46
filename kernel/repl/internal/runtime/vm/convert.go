package vm

import (
	"reflect"
	"unsafe"
)

// Stopping is the type of a conversion that asks whether to stop: Stopping(frame)
// is nil until the frame's task is interrupted. Loops ask in this way because
// yaegi converts some twenty times as fast as it calls.
type Stopping *Frame

// conversion is yaegi's hook for conversions. It returns nil for those that
// yaegi may do by reflection. The others it does without allocating, and with
// the compiler's rounding.
func conversion(from, to reflect.Type) func(src, dest reflect.Value) {
	switch {
	case to == reflect.TypeFor[Stopping]():
		return func(src, dest reflect.Value) {
			if (*Frame)(src.UnsafePointer()).thread.task.stopped.Load() {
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
	case to.Kind() == reflect.Int32: // The processor has its own answer for a float out of range.
		return func(src, dest reflect.Value) { dest.SetInt(int64(int32(read(src)))) }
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
