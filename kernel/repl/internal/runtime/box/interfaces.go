package box

import (
	"errors"
	"fmt"
	"image"
	"image/color"
	"io"
	"reflect"
	"runtime"
	"sync/atomic"
	"time"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

// A Box has the methods of all the compiled interfaces that a cell may
// implement. Most are reached only through an interface that the checker has
// seen the value satisfy, and just pass the call on. Those that the library
// probes for at run time do, when the value lacks them, what the library would
// have done. Assertions in cells consult the Type, so they are not misled.

// bound returns the boxed value's method as a function, which panics unless
// there is such a method with the signature F.
func bound[F any](b Box, name string) F {
	signature := b.Type.Table().Of(reflect.TypeFor[F]())
	return reflect.MakeFunc(reflect.TypeFor[F](), func(args []reflect.Value) []reflect.Value {
		method, receiver := Method(b, name, signature)
		if _, compiled := method.(rtype.Compiled); compiled {
			defer passThrough(name)()
		}
		return method.Call(append([]reflect.Value{receiver}, args...))
	}).Interface().(F)
}

// passing counts the calls under way from compiled code, through a box, to compiled code.
var passing atomic.Int32

// passThrough fails the task if such calls nest without end, as they do after
// w.Writer = io.MultiWriter(w, os.Stdout). No function of a cell lies between
// them to notice. The count is of all goroutines, so it only says when to look.
func passThrough(method string) (done func()) {
	const lookEvery, mostFrames = 256, 20_000
	if passing.Add(1)%lookEvery == 0 && runtime.Callers(mostFrames, make([]uintptr, 1)) > 0 {
		passing.Add(-1)
		vm.Fail(embeddingCycle(method))
	}
	return func() { passing.Add(-1) }
}

// optional is bound for a method that the value may lack.
func optional[F any](b Box, name string) (method F, ok bool) {
	if !hasMethod[F](b.Type, name) {
		return method, false
	}
	return bound[F](b, name), true
}

func (b Box) text(name string) string {
	if method, ok := optional[func() string](b, name); ok {
		return method()
	}
	return fmt.Sprintf("%v", b)
}

// Error implements error.
func (b Box) Error() string { return b.text("Error") }

// Unwrap returns the error's cause, or several causes joined into one.
func (b Box) Unwrap() error {
	if causes, ok := optional[func() []error](b, "Unwrap"); ok {
		return errors.Join(causes()...)
	}
	return Unwrap(b)
}

// Is serves errors.Is.
func (b Box) Is(target error) bool {
	is, ok := optional[func(error) bool](b, "Is")
	return ok && is(target)
}

// Timeout serves os.IsTimeout.
func (b Box) Timeout() bool {
	timeout, ok := optional[func() bool](b, "Timeout")
	return ok && timeout()
}

// RuntimeError implements runtime.Error.
func (b Box) RuntimeError() { bound[func()](b, "RuntimeError")() }

// String implements fmt.Stringer.
func (b Box) String() string {
	if b.Type == nil { // Package flag makes a zero Box, to see whether a default is worth showing.
		return ""
	}
	return b.text("String")
}

// Set implements flag.Value.
func (b Box) Set(text string) error { return bound[func(string) error](b, "Set")(text) }

// Get implements flag.Getter.
func (b Box) Get() any { return bound[func() any](b, "Get")() }

// IsBoolFlag serves package flag.
func (b Box) IsBoolFlag() bool {
	isBool, ok := optional[func() bool](b, "IsBoolFlag")
	return ok && isBool()
}

// GoString implements fmt.GoStringer.
func (b Box) GoString() string { return fmt.Sprintf("%#v", b) }

// Scan implements fmt.Scanner.
func (b Box) Scan(state fmt.ScanState, verb rune) error {
	return bound[func(fmt.ScanState, rune) error](b, "Scan")(state, verb)
}

// Render implements display.Renderer.
func (b Box) Render() display.Bundle {
	if render, ok := optional[func() display.Bundle](b, "Render"); ok {
		return render()
	}
	return display.Render(fmt.Sprintf("%v", b))
}

// Len implements sort.Interface.
func (b Box) Len() int { return bound[func() int](b, "Len")() }

// Less implements sort.Interface.
func (b Box) Less(i, j int) bool { return withIndices[func(int, int) bool](b, "Less", i, j) }

// Swap implements sort.Interface.
func (b Box) Swap(i, j int) { withIndices[func(int, int)](b, "Swap", i, j) }

// withIndices calls Less or Swap. A sort does that too often to bind them each time.
func withIndices[F any](b Box, name string, i, j int) bool {
	method, receiver := Method(b, name, b.Type.Table().Of(reflect.TypeFor[F]()))
	if function, ok := method.(*vm.Func); ok {
		return function.CallWithIndices(receiver, i, j)
	}
	results := method.Call([]reflect.Value{receiver, reflect.ValueOf(i), reflect.ValueOf(j)})
	return len(results) > 0 && results[0].Bool()
}

// Push implements heap.Interface.
func (b Box) Push(x any) { bound[func(any)](b, "Push")(x) }

// Pop implements heap.Interface.
func (b Box) Pop() any { return bound[func() any](b, "Pop")() }

type (
	transfer   = func([]byte) (int, error)
	transferAt = func([]byte, int64) (int, error)
	marshal    = func() ([]byte, error)
	unmarshal  = func([]byte) error
)

// Read implements io.Reader.
func (b Box) Read(p []byte) (int, error) { return bound[transfer](b, "Read")(p) }

// Write implements io.Writer.
func (b Box) Write(p []byte) (int, error) { return bound[transfer](b, "Write")(p) }

// WriteString implements io.StringWriter.
func (b Box) WriteString(s string) (int, error) {
	if write, ok := optional[func(string) (int, error)](b, "WriteString"); ok {
		return write(s)
	}
	return b.Write([]byte(s))
}

// WriteTo implements io.WriterTo.
func (b Box) WriteTo(w io.Writer) (int64, error) {
	if writeTo, ok := optional[func(io.Writer) (int64, error)](b, "WriteTo"); ok {
		return writeTo(w)
	}
	return io.Copy(w, struct{ io.Reader }{b})
}

// ReadFrom implements io.ReaderFrom.
func (b Box) ReadFrom(r io.Reader) (int64, error) {
	if readFrom, ok := optional[func(io.Reader) (int64, error)](b, "ReadFrom"); ok {
		return readFrom(r)
	}
	return io.Copy(struct{ io.Writer }{b}, struct{ io.Reader }{r})
}

// PlainWriter hides a box's ReadFrom if the value has none, since a
// bufio.Writer would call that in place of buffering.
func PlainWriter(w io.Writer) io.Writer {
	if b, ok := w.(Box); ok && !has[func(io.Reader) (int64, error)](b, "ReadFrom") {
		return struct{ io.Writer }{b}
	}
	return w
}

// ReadByte implements io.ByteReader.
func (b Box) ReadByte() (byte, error) { return bound[func() (byte, error)](b, "ReadByte")() }

// UnreadByte implements io.ByteScanner.
func (b Box) UnreadByte() error { return bound[func() error](b, "UnreadByte")() }

// ReadRune implements io.RuneReader.
func (b Box) ReadRune() (rune, int, error) { return bound[func() (rune, int, error)](b, "ReadRune")() }

// WriteByte implements io.ByteWriter.
func (b Box) WriteByte(c byte) error { return bound[func(byte) error](b, "WriteByte")(c) }

// ReadAt implements io.ReaderAt.
func (b Box) ReadAt(p []byte, offset int64) (int, error) {
	return bound[transferAt](b, "ReadAt")(p, offset)
}

// WriteAt implements io.WriterAt.
func (b Box) WriteAt(p []byte, offset int64) (int, error) {
	return bound[transferAt](b, "WriteAt")(p, offset)
}

// Seek implements io.Seeker.
func (b Box) Seek(offset int64, whence int) (int64, error) {
	return bound[func(int64, int) (int64, error)](b, "Seek")(offset, whence)
}

// Close implements io.Closer.
func (b Box) Close() error { return bound[func() error](b, "Close")() }

// MarshalText implements encoding.TextMarshaler.
func (b Box) MarshalText() ([]byte, error) { return bound[marshal](b, "MarshalText")() }

// UnmarshalText implements encoding.TextUnmarshaler.
func (b Box) UnmarshalText(text []byte) error { return bound[unmarshal](b, "UnmarshalText")(text) }

// MarshalBinary implements encoding.BinaryMarshaler.
func (b Box) MarshalBinary() ([]byte, error) { return bound[marshal](b, "MarshalBinary")() }

// UnmarshalBinary implements encoding.BinaryUnmarshaler.
func (b Box) UnmarshalBinary(data []byte) error { return bound[unmarshal](b, "UnmarshalBinary")(data) }

// Lock implements sync.Locker.
func (b Box) Lock() { bound[func()](b, "Lock")() }

// Unlock implements sync.Locker.
func (b Box) Unlock() { bound[func()](b, "Unlock")() }

// Int63 implements rand.Source.
func (b Box) Int63() int64 { return bound[func() int64](b, "Int63")() }

// Seed implements rand.Source.
func (b Box) Seed(seed int64) { bound[func(int64)](b, "Seed")(seed) }

// Uint64 implements rand.Source64, and the Source of math/rand/v2.
func (b Box) Uint64() uint64 {
	if next, ok := optional[func() uint64](b, "Uint64"); ok {
		return next()
	}
	low := uint64(b.Int63()) >> 31
	return low | uint64(b.Int63())<<32
}

// ColorModel implements image.Image.
func (b Box) ColorModel() color.Model { return bound[func() color.Model](b, "ColorModel")() }

// Bounds implements image.Image.
func (b Box) Bounds() image.Rectangle { return bound[func() image.Rectangle](b, "Bounds")() }

// At implements image.Image.
func (b Box) At(x, y int) color.Color { return bound[func(int, int) color.Color](b, "At")(x, y) }

// RGBA implements color.Color.
func (b Box) RGBA() (red, green, blue, alpha uint32) {
	return bound[func() (_, _, _, _ uint32)](b, "RGBA")()
}

// Convert implements color.Model.
func (b Box) Convert(c color.Color) color.Color {
	return bound[func(color.Color) color.Color](b, "Convert")(c)
}

// Deadline implements context.Context.
func (b Box) Deadline() (time.Time, bool) { return bound[func() (time.Time, bool)](b, "Deadline")() }

// Done implements context.Context.
func (b Box) Done() <-chan struct{} { return bound[func() <-chan struct{}](b, "Done")() }

// Err implements context.Context.
func (b Box) Err() error { return bound[func() error](b, "Err")() }

// Value implements context.Context.
func (b Box) Value(key any) any { return bound[func(any) any](b, "Value")(key) }
