package guarded

import (
	"encoding/json"
	"reflect"
	"runtime"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog"
)

// This fails if package sync changes the private count that hasReaders reads.
func TestHasReaders(t *testing.T) {
	var m sync.RWMutex
	assert.False(t, hasReaders(&m))
	m.Lock()
	assert.False(t, hasReaders(&m))
	m.Unlock()

	m.RLock()
	assert.True(t, hasReaders(&m))
	go m.Lock()
	for m.TryRLock() { // until the writer waits
		m.RUnlock()
		runtime.Gosched()
	}
	assert.True(t, hasReaders(&m))
	m.RUnlock()
	assert.False(t, hasReaders(&m))
}

// A later Go may move a type to another package and leave an alias, as 1.27 did with this one.
func TestATypeIsFoundUnderItsListedName(t *testing.T) {
	found, err := New(nil).Type("encoding/json", "RawMessage")
	require.NoError(t, err)
	assert.Equal(t, reflect.TypeFor[json.RawMessage](), found)
}

func TestEveryReplacementHasTheSignatureOfItsOriginal(t *testing.T) {
	lib := New(nil)
	originals := map[string]reflect.Type{}
	for _, path := range catalog.Paths() {
		for name, symbol := range catalog.Symbols(path) {
			originals[path+"."+name] = symbol.Type()
			for method := range symbol.Type().Methods() {
				originals[path+"."+name+"."+method.Name] = method.Type
			}
		}
	}
	for name, replacement := range lib.replacements() {
		if name != "builtin.print" && name != "builtin.println" {
			assert.Equal(t, originals[name], reflect.TypeOf(replacement), name)
		}
	}
	for name := range allocations {
		assert.Contains(t, originals, name)
	}
}
