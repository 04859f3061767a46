package vm

import (
	"reflect"
	"runtime"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
)

// These tests hold what the package assumes of Go's runtime. Should one fail,
// cells could not be interrupted, or their memory would go unwatched.

func TestTheProfilerLabelFindsEachThread(t *testing.T) {
	onGoroutine := func(f func()) {
		done := make(chan struct{})
		go func() {
			defer close(done)
			f()
		}()
		<-done
	}
	first, second := new(thread), new(thread)
	onGoroutine(func() {
		release := first.adopt()
		assert.Same(t, first, current())
		onGoroutine(func() {
			assert.Same(t, first, current(), "a new goroutine inherits the label")
			defer second.adopt()()
			assert.Same(t, second, current(), "labels with equal text are distinct")
		})
		runtime.GC()
		assert.Same(t, first, current(), "the label stays where it is")
		release()
		assert.Nil(t, current())
	})
	assert.Nil(t, current())
}

func TestTheRuntimeReportsTheMemoryInUse(t *testing.T) {
	const size = 32 << 20
	held := make([]byte, size)
	assert.GreaterOrEqual(t, inUse(), float64(size))
	runtime.KeepAlive(held)
}

// If this fails, a new Go has changed its method values. Cells still run, but call their closures more slowly.
func TestAClosureIsFoundBehindItsFuncValue(t *testing.T) {
	table := rtype.NewTable(nil)
	for _, signature := range []reflect.Type{reflect.TypeFor[func(int, int) bool](), reflect.TypeFor[func(string)]()} {
		code := new(Code)
		function := rtype.Copy(code.Value(table.Of(signature)))
		found := closureBehind(*(*unsafe.Pointer)(function.Addr().UnsafePointer()))
		require.NotNil(t, found, signature)
		assert.Same(t, code, found.code)
	}
	compiled := runtime.GC
	assert.Nil(t, closureBehind(*(*unsafe.Pointer)(unsafe.Pointer(&compiled))))
}
