package repl

import (
	"context"
	"encoding/json"
	"os"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A rerunCell is a cell of testdata/reruns.json, with what it must show.
type rerunCell struct {
	Code           string
	Stdout, Result *string
	Says           string  // a pattern to find in its notes
	Error          any     // true, "either" or absent
	StopAfter      float64 `json:"stop_after"` // the stop button is pressed after a tenth of so many seconds
}

// TestReruns runs cells again, and has accidents that would end a compiled program.
func TestReruns(t *testing.T) {
	data, err := os.ReadFile("testdata/reruns.json")
	require.NoError(t, err)
	var scenarios []struct {
		Name        string
		Cells       []rerunCell
		FillsMemory bool `json:"fills_memory"`
	}
	require.NoError(t, json.Unmarshal(data, &scenarios))
	require.NotEmpty(t, scenarios)
	for _, scenario := range scenarios {
		t.Run(scenario.Name, func(t *testing.T) {
			if scenario.FillsMemory {
				limitMemory(t)
			} else {
				t.Parallel()
			}
			n := newNotebook(t)
			for _, cell := range scenario.Cells {
				n.expectRerun(cell)
			}
			require.NoError(t, n.Close())
			n.awaitIdle()
		})
	}
}

func (n *notebook) expectRerun(cell rerunCell) {
	limit := 2 * time.Minute
	if cell.StopAfter > 0 {
		limit = time.Duration(cell.StopAfter * float64(time.Second) / 10)
	}
	ctx, cancel := context.WithTimeout(n.t.Context(), limit)
	defer cancel()
	result, failure := n.try(ctx, cell.Code)
	if cell.StopAfter == 0 {
		require.NoError(n.t, ctx.Err(), "this cell hangs: %s", cell.Code)
	}
	if cell.Error != "either" {
		require.Equal(n.t, cell.Error == true, failure != nil, "%s\n%v", cell.Code, failure)
	}
	if cell.Stdout != nil {
		assert.Equal(n.t, *cell.Stdout, n.stdout.String(), cell.Code)
	}
	if cell.Result != nil {
		assert.Equal(n.t, *cell.Result, result, cell.Code)
	}
	assert.Regexp(n.t, cell.Says, n.stderr.String(), cell.Code)
}

func TestARaceOnAMapCostsOnlyItsCell(t *testing.T) {
	inEachMode(t, func(t *testing.T) {
		for name, use := range map[string]string{
			"write": `m[K{1}] = 1`, "read": `_ = m[K{1}]`, "loop": `for range m {}`, "delete": `delete(m, K{1})`, "clear": `clear(m)`,
		} {
			t.Run(name, func(t *testing.T) {
				n := newNotebook(t)
				n.run(`type K struct{ n int }; m, kept := map[K]int{}, 7`)
				ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
				defer cancel()
				_, failure := n.try(ctx, "go func() { for i := 0; ; i++ { m[K{i % 100}]++ } }()\nfor { "+use+" }")
				require.NotNil(t, failure)
				assert.Contains(t, failure.Message, "concurrent map access")
				n.awaitIdle()
				assert.Equal(t, "8", n.run("m[K{-1}]++; kept + m[K{-1}]"))
			})
		}
	})
}
