package repl

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/display"
)

// A notebook is a session with a front end that records what each cell shows.
type notebook struct {
	*Session
	t     testing.TB
	count int

	stdout, stderr      strings.Builder
	shown               []string // one line for each display, update and clear
	onStream, onDisplay func()
}

func newNotebook(t testing.TB) *notebook {
	session, err := New()
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, session.Close()) })
	return &notebook{Session: session, t: t}
}

func (n *notebook) Stream(name, text string) {
	if name == "stderr" {
		n.stderr.WriteString(text)
	} else {
		n.stdout.WriteString(text)
	}
	if n.onStream != nil {
		n.onStream()
	}
}

func (n *notebook) Display(id string, data display.Bundle) {
	n.shown = append(n.shown, "display "+id+": "+data["text/plain"])
	if n.onDisplay != nil {
		n.onDisplay()
	}
}

func (n *notebook) Update(id string, data display.Bundle) {
	n.shown = append(n.shown, "update "+id+": "+data["text/plain"])
}

func (n *notebook) Clear(bool) { n.shown = append(n.shown, "clear") }

func (n *notebook) Input(context.Context, string) (string, error) { return "42", nil }

// try runs a cell, and returns its result as text.
func (n *notebook) try(ctx context.Context, code string) (string, *Error) {
	n.count++
	n.stdout.Reset()
	n.stderr.Reset()
	n.shown = nil
	result, err := n.Execute(ctx, code, n.count, n)
	var failure *Error
	if err != nil {
		require.True(n.t, errors.As(err, &failure), "an error of type %T", err)
		require.NotEmpty(n.t, failure.Traceback)
	}
	return result["text/plain"], failure
}

// run runs a cell that must succeed.
func (n *notebook) run(code string) string {
	n.t.Helper()
	result, failure := n.try(n.t.Context(), code)
	require.Nil(n.t, failure, code)
	return result
}

func TestScenarios(t *testing.T) {
	data, err := os.ReadFile("testdata/cells.json")
	require.NoError(t, err)
	var scenarios []struct {
		Name  string
		Cells []struct {
			Code           string
			Stdout, Result *string
			Error          bool
		}
	}
	require.NoError(t, json.Unmarshal(data, &scenarios))
	for _, scenario := range scenarios {
		t.Run(scenario.Name, func(t *testing.T) {
			t.Parallel()
			n := newNotebook(t)
			for _, cell := range scenario.Cells {
				result, failure := n.try(t.Context(), cell.Code)
				require.Equal(t, cell.Error, failure != nil, "%s\n%v", cell.Code, failure)
				if cell.Stdout != nil {
					assert.Equal(t, *cell.Stdout, n.stdout.String(), cell.Code)
				}
				if cell.Result != nil {
					assert.Equal(t, *cell.Result, result, cell.Code)
				}
			}
		})
	}
}

func TestEvaluate(t *testing.T) {
	n := newNotebook(t)
	n.run(`type Size int; size := Size(4); func noisy() int { fmt.Println("noise"); return 1 }`)
	for expr, want := range map[string]string{"size * 2": "8", `fmt.Sprintf("%T", size)`: "main.Size", "noisy()": "1"} {
		result, err := n.Evaluate(t.Context(), expr)
		require.NoError(t, err)
		assert.Equal(t, want, result["text/plain"])
	}
	for _, expr := range []string{"", "y := 1", "size = 9", "1; 2", "func f() {}", "nope", "1 / (size - 4)"} {
		_, err := n.Evaluate(t.Context(), expr)
		assert.ErrorAs(t, err, new(*Error), expr)
	}
	assert.Equal(t, "4", n.run("size"))
	assert.Empty(t, n.stdout.String())
}

// A cell's allocations measure its cost without a clock.
func TestCostOfACellDoesNotGrow(t *testing.T) {
	n := newNotebook(t)
	cost := func() float64 { return testing.AllocsPerRun(20, func() { n.run(typicalCell(n.count)) }) }
	first := cost()
	for n.count < 500 {
		n.run(typicalCell(n.count))
	}
	assert.Less(t, cost(), 1.1*first)
}

func typicalCell(i int) string {
	return fmt.Sprintf("type T%d struct{ n int }\nfunc f%[1]d(t T%[1]d) int { return t.n + x }\nx := %[1]d\nv%[1]d := f%[1]d(T%[1]d{1})\nv%[1]d", i)
}
