package box

import (
	"errors"
	"fmt"
	"image"
	"image/color"
	"reflect"
	"time"

	"github.com/tropkernel/tropkernel/display"
)

// A Box has the methods of all the compiled interfaces that a cell may
// implement. Most are reached only through an interface that the checker has
// seen the value satisfy, and just pass the call on. Those that the library
// probes for at run time do, when the value lacks them, what the library would
// have done. Assertions in cells consult the Type, so they are not misled.

// Error implements error.
func (b Box) Error() string {
	if has[func() string](b, "Error") {
		return b.call("Error")[0].String()
	}
	return fmt.Sprintf("%v", b)
}

// Unwrap returns the error's cause, or several causes joined into one.
func (b Box) Unwrap() error {
	if has[func() []error](b, "Unwrap") {
		return errors.Join(result[[]error](b.call("Unwrap")[0])...)
	}
	return Unwrap(b)
}

// Is serves errors.Is.
func (b Box) Is(target error) bool {
	return has[func(error) bool](b, "Is") && b.call("Is", arg(target))[0].Bool()
}

// String implements fmt.Stringer.
func (b Box) String() string {
	if has[func() string](b, "String") {
		return b.call("String")[0].String()
	}
	return fmt.Sprintf("%v", b)
}

// GoString implements fmt.GoStringer.
func (b Box) GoString() string { return fmt.Sprintf("%#v", b) }

// Render implements display.Renderer.
func (b Box) Render() display.Bundle {
	if has[func() display.Bundle](b, "Render") {
		return result[display.Bundle](b.call("Render")[0])
	}
	return display.Bundle{"text/plain": fmt.Sprintf("%v", b)}
}

// Len implements sort.Interface.
func (b Box) Len() int { return result[int](b.call("Len")[0]) }

// Less implements sort.Interface.
func (b Box) Less(i, j int) bool { return b.call("Less", arg(i), arg(j))[0].Bool() }

// Swap implements sort.Interface.
func (b Box) Swap(i, j int) { b.call("Swap", arg(i), arg(j)) }

// Push implements heap.Interface.
func (b Box) Push(x any) { b.call("Push", arg(x)) }

// Pop implements heap.Interface.
func (b Box) Pop() any { return b.call("Pop")[0].Interface() }

func fallible[T any](out []reflect.Value) (T, error) { return result[T](out[0]), result[error](out[1]) }

// Read implements io.Reader.
func (b Box) Read(p []byte) (int, error) { return fallible[int](b.call("Read", arg(p))) }

// Write implements io.Writer.
func (b Box) Write(p []byte) (int, error) { return fallible[int](b.call("Write", arg(p))) }

// WriteString implements io.StringWriter.
func (b Box) WriteString(s string) (int, error) {
	if has[func(string) (int, error)](b, "WriteString") {
		return fallible[int](b.call("WriteString", arg(s)))
	}
	return b.Write([]byte(s))
}

// ReadAt implements io.ReaderAt.
func (b Box) ReadAt(p []byte, offset int64) (int, error) {
	return fallible[int](b.call("ReadAt", arg(p), arg(offset)))
}

// WriteAt implements io.WriterAt.
func (b Box) WriteAt(p []byte, offset int64) (int, error) {
	return fallible[int](b.call("WriteAt", arg(p), arg(offset)))
}

// Seek implements io.Seeker.
func (b Box) Seek(offset int64, whence int) (int64, error) {
	return fallible[int64](b.call("Seek", arg(offset), arg(whence)))
}

// Close implements io.Closer.
func (b Box) Close() error { return result[error](b.call("Close")[0]) }

// MarshalText implements encoding.TextMarshaler.
func (b Box) MarshalText() ([]byte, error) { return fallible[[]byte](b.call("MarshalText")) }

// UnmarshalText implements encoding.TextUnmarshaler.
func (b Box) UnmarshalText(text []byte) error {
	return result[error](b.call("UnmarshalText", arg(text))[0])
}

// MarshalBinary implements encoding.BinaryMarshaler.
func (b Box) MarshalBinary() ([]byte, error) { return fallible[[]byte](b.call("MarshalBinary")) }

// UnmarshalBinary implements encoding.BinaryUnmarshaler.
func (b Box) UnmarshalBinary(data []byte) error {
	return result[error](b.call("UnmarshalBinary", arg(data))[0])
}

// Lock implements sync.Locker.
func (b Box) Lock() { b.call("Lock") }

// Unlock implements sync.Locker.
func (b Box) Unlock() { b.call("Unlock") }

// Int63 implements rand.Source.
func (b Box) Int63() int64 { return b.call("Int63")[0].Int() }

// Seed implements rand.Source.
func (b Box) Seed(seed int64) { b.call("Seed", arg(seed)) }

// Uint64 implements rand.Source64, and the Source of math/rand/v2.
func (b Box) Uint64() uint64 {
	if has[func() uint64](b, "Uint64") {
		return b.call("Uint64")[0].Uint()
	}
	low := uint64(b.Int63()) >> 31
	return low | uint64(b.Int63())<<32
}

// ColorModel implements image.Image.
func (b Box) ColorModel() color.Model { return result[color.Model](b.call("ColorModel")[0]) }

// Bounds implements image.Image.
func (b Box) Bounds() image.Rectangle { return result[image.Rectangle](b.call("Bounds")[0]) }

// At implements image.Image.
func (b Box) At(x, y int) color.Color { return result[color.Color](b.call("At", arg(x), arg(y))[0]) }

// RGBA implements color.Color.
func (b Box) RGBA() (red, green, blue, alpha uint32) {
	out := b.call("RGBA")
	return result[uint32](out[0]), result[uint32](out[1]), result[uint32](out[2]), result[uint32](out[3])
}

// Convert implements color.Model.
func (b Box) Convert(c color.Color) color.Color {
	return result[color.Color](b.call("Convert", arg(c))[0])
}

// Deadline implements context.Context.
func (b Box) Deadline() (time.Time, bool) {
	out := b.call("Deadline")
	return result[time.Time](out[0]), out[1].Bool()
}

// Done implements context.Context.
func (b Box) Done() <-chan struct{} { return result[<-chan struct{}](b.call("Done")[0]) }

// Err implements context.Context.
func (b Box) Err() error { return result[error](b.call("Err")[0]) }

// Value implements context.Context.
func (b Box) Value(key any) any { return b.call("Value", arg(key))[0].Interface() }
