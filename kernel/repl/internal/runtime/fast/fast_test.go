package fast

import (
	"reflect"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Package differential tests all that the lowering writes. These tests are of
// what it cannot see.

type header struct{ Slots Frame }

func translate(text string) (*Program, error) {
	return Translate(Source{Text: text, Header: reflect.TypeFor[header](), Symbols: map[string]reflect.Value{
		"T0": reflect.ValueOf((**header)(nil)), "T1": reflect.ValueOf((*int)(nil)),
		"T2": reflect.ValueOf((*[]int)(nil)),
	}})
}

func TestARecycledFrameKeepsNothingAlive(t *testing.T) {
	p, err := translate("func F(frame T0, p1 T2, p2 T1) (T1) {\nvar v3 T1\nv3 = p1[p2]\nreturn v3\n}")
	require.NoError(t, err)
	f := p.NewFrame()
	*At[[]int](f, p.In[0].Offset), *At[int](f, p.In[1].Offset) = []int{5, 6, 7}, 2
	runtime.GC() // Only the frame holds the slice.
	p.Start.Run(f, new(atomic.Bool))
	assert.Equal(t, 7, *At[int](f, p.Out[0].Offset))
	require.True(t, p.Recycle(f))
	assert.Nil(t, At[SliceHeader](f, p.In[0].Offset).Data)
}

func TestAnUnknownStatementIsRefused(t *testing.T) {
	for _, statement := range []string{"for {}", "p1++", "p1 = (p1)", "p1 = p2", "p2 = p2 + p2"} {
		_, err := translate("func F(frame T0, p1 T1, p2 T2) () {\n" + statement + "\nreturn\n}")
		assert.Error(t, err, statement)
	}
}

// If this fails, a new Go has changed where its values have their pointers, and
// hot functions must not be run until appendPointers and SliceHeader follow suit.
func TestValuesLieInMemoryAsAssumed(t *testing.T) {
	slice, text := make([]int, 2, 3), strings.Repeat("a", 5)
	assert.Equal(t, SliceHeader{unsafe.Pointer(&slice[0]), 2, 3}, *(*SliceHeader)(unsafe.Pointer(&slice)))
	assert.Equal(t, unsafe.StringData(text), *(**byte)(unsafe.Pointer(&text)))
	assert.Equal(t, 5, *(*int)(unsafe.Add(unsafe.Pointer(&text), lengthAt)))

	type all struct {
		Number int
		Text   string
		Slice  []int
		Held   any
		Table  map[int]int
		Calls  [2]func()
	}
	assert.Equal(t, 11*word, unsafe.Sizeof(all{}))
	assert.Equal(t, []uintptr{1 * word, 3 * word, 6 * word, 7 * word, 8 * word, 9 * word, 10 * word},
		appendPointers(nil, reflect.TypeFor[all](), 0))
}
