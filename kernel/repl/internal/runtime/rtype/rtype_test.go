package rtype

import (
	"io"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func newTestTable() *Table {
	return NewTable(func(_ reflect.Type, method reflect.Method) reflect.Value { return method.Func })
}

func TestRecursiveTypeHasTheCompilersLayout(t *testing.T) {
	type node struct {
		mark     bool
		next     *node
		children [2][]node
		byName   map[string]*node
		visit    func(node) *node
		time.Time
	}
	table := newTestTable()
	described, added := table.Named("node", "main.node", nil)
	require.True(t, added)
	described.SetUnderlying(table.Struct([]Field{
		{Name: "mark", Type: table.Of(Basics[reflect.Bool])},
		{Name: "next", Type: described.Pointer()},
		{Name: "children", Type: described.Slice().Array(2)},
		{Name: "byName", Type: table.Map(table.Of(Basics[reflect.String]), described.Pointer())},
		{Name: "visit", Type: table.Func([]*Type{described}, []*Type{described.Pointer()}, false)},
		{Name: "Time", Type: table.Of(reflect.TypeFor[time.Time]()), Embedded: true},
	}))

	compiled := reflect.TypeFor[node]()
	require.Equal(t, compiled.Size(), described.Rep().Size())
	for i, field := range described.Fields() {
		assert.Equal(t, compiled.Field(i).Offset, described.Rep().Field(i).Offset)
		assert.Equal(t, strings.ReplaceAll(compiled.Field(i).Type.String(), "rtype.", "main."), field.Type.String())
	}
	v := Fit(reflect.ValueOf(node{next: &node{mark: true}, children: [2][]node{}, byName: nil, visit: nil}), described.Rep())
	assert.True(t, described.Field(described.Pointer().Deref(described.Field(v, 1)), 0).Bool())

	assert.NotNil(t, described.Method("Year"), "promoted")
	assert.Nil(t, described.Method("UnmarshalText"), "it needs a pointer")
	assert.NotNil(t, described.Pointer().Method("UnmarshalText"))
	assert.Equal(t, "Read", described.Missing(table.Of(reflect.TypeFor[io.Reader]())))
}

func TestBuiltAndCompiledTypesAreOne(t *testing.T) {
	table := newTestTable()
	text := table.Of(Basics[reflect.String])
	assert.Same(t, table.Of(reflect.TypeFor[map[string][]*string]()), table.Map(text, text.Pointer().Slice()))

	sequence, added := table.Named("iter.Seq", "iter.Seq", []*Type{text})
	require.True(t, added)
	assert.Same(t, sequence, table.Of(reflect.TypeOf(strings.Lines)).Out[0])
}

// If this fails, a new Go has changed reflect.MakeFunc. Cells still run, more slowly.
func TestMadeFunctionsAreCalledDirectly(t *testing.T) {
	double := reflect.MakeFunc(reflect.TypeFor[func(int) int](), func(args []reflect.Value) []reflect.Value {
		return []reflect.Value{reflect.ValueOf(2 * int(args[0].Int()))}
	})
	require.NotNil(t, bodyOf(double))
	assert.EqualValues(t, 42, Direct(double)([]reflect.Value{reflect.ValueOf(21)})[0].Int())
	assert.Nil(t, bodyOf(reflect.ValueOf(strings.ToUpper)))
}

// If this fails, a new Go has changed how references are laid out, and recursive types cannot be stored.
func TestAReferenceSurvivesItsOpaqueType(t *testing.T) {
	for _, reference := range []any{new(string), make(chan string), []string{"a"}, map[string]int{"a": 1}, strings.ToUpper} {
		v := reflect.ValueOf(reference)
		stand := opaque[v.Kind()]
		require.Equal(t, v.Type().Size(), stand.Size(), v.Type())
		back := Fit(Copy(Fit(v, stand)), v.Type())
		assert.Equal(t, v.UnsafePointer(), back.UnsafePointer(), v.Type())
		if v.Kind() != reflect.Func {
			assert.Equal(t, reference, back.Interface())
		}
	}
}
