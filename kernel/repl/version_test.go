package repl

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// What Go 1.27 added is an ordinary fault of the cell, whose wording is the toolchain's.
func TestCellsAreGo126OnEveryToolchain(t *testing.T) {
	for name, code := range map[string]string{
		"promoted field in a literal": "type E struct{ X int }\ntype F struct{ E }\nF{X: 1}",
		"generic method":              "type T struct{}\nfunc (T) Same[V any](v V) V { return v }\nT{}.Same(1)",
	} {
		t.Run(name, func(t *testing.T) {
			_, failure := newNotebook(t).try(t.Context(), code)
			require.NotNil(t, failure)
			assert.Equal(t, "CompileError", failure.Name)
			assert.NotContains(t, failure.Message, "internal error")
			t.Log(failure)
		})
	}
}
