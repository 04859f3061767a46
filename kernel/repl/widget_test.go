package repl

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/internal/render/mime"
)

// A browser is a front end that holds models and displays as a page does.
type browser struct {
	*notebook
	cellID   string
	deleted  []string
	models   map[string]map[string]any
	displays map[string]display.Bundle
	order    []string // the ids of the last cell's displays
	states   string   // the last answer on the control comm
	onUpdate func(text string)
}

func newBrowser(t testing.TB) *browser {
	return &browser{notebook: newNotebook(t), models: map[string]map[string]any{}, displays: map[string]display.Bundle{}}
}

func (b *browser) Cells() (string, []string) { return b.cellID, b.deleted }

func (b *browser) Send(m Comm) {
	var data struct {
		Method string
		State  map[string]any
	}
	require.NoError(b.t, json.Unmarshal(m.Data, &data))
	switch {
	case m.Type == "comm_open":
		b.models[m.ID] = data.State
	case m.Type == "comm_close":
		delete(b.models, m.ID)
	case data.Method == "update_states":
		b.states = string(m.Data)
	default:
		maps.Copy(b.models[m.ID], data.State)
	}
}

func (b *browser) Display(id string, data display.Bundle) {
	b.displays[id], b.order = data, append(b.order, id)
}

func (b *browser) Update(id string, data display.Bundle) {
	if b.displays[id] = data; b.onUpdate != nil {
		b.onUpdate(data["text/plain"])
	}
}

func (b *browser) cell(code string) {
	b.t.Helper()
	b.order = nil
	_, err := b.Execute(b.t.Context(), code, 1, b)
	require.NoError(b.t, err)
}

// result returns the text under the last cell's controls.
func (b *browser) result() string {
	var texts []string
	for _, id := range b.order[1:] {
		texts = append(texts, b.displays[id]["text/plain"])
	}
	return strings.TrimSpace(strings.Join(texts, "\n"))
}

// find returns the id of the one model whose attribute contains the text.
func (b *browser) find(attribute, text string) string {
	b.t.Helper()
	var found []string
	for id, state := range b.models {
		if value, ok := state[attribute].(string); ok && strings.Contains(value, text) {
			found = append(found, id)
		}
	}
	require.Len(b.t, found, 1, "models with %s %q", attribute, text)
	return found[0]
}

func update(id, state string) Comm {
	return Comm{Type: "comm_msg", ID: id, Data: []byte(`{"method":"update","state":` + state + `}`)}
}

func (b *browser) move(name, state string) string {
	b.t.Helper()
	b.Receive(b.t.Context(), update(b.find("description", name), state), false, b)
	return b.result()
}

func (b *browser) retype(place, text string) string {
	b.t.Helper()
	b.Receive(b.t.Context(), update(b.find("tooltip", place), fmt.Sprintf(`{"value":%q}`, text)), false, b)
	return b.result()
}

func press(id string) Comm {
	return Comm{Type: "comm_msg", ID: id, Data: []byte(`{"method":"custom","content":{"event":"click"}}`)}
}

func (b *browser) click(labels ...string) string {
	b.t.Helper()
	for _, label := range labels {
		b.Receive(b.t.Context(), press(b.find("description", label)), false, b)
	}
	return b.result()
}

func (b *browser) alerts() (text string) {
	for _, state := range b.models {
		if value, _ := state["value"].(string); strings.Contains(value, `role="alert"`) {
			text += value
		}
	}
	return text
}

const (
	squares    = `display.Interact(func(t int) any { return t * t }, display.Slider("t", -5, 9))`
	exampleOne = `A := tropical.MaxPlus.MustParse("0 2 3; . -1 3; 3 2 -1")
		B := tropical.MaxPlus.MustParse("2 -1 2; 1 0 2; -1 3 1")
		`
)

func TestEveryControlReachesTheFunction(t *testing.T) {
	b := newBrowser(t)
	b.cell(`type size int
		func (s size) String() string { return fmt.Sprint("size ", int(s)) }
		display.Interact(func(t float64, s size, on bool, M tropical.Matrix) (string, size) {
			return fmt.Sprint(t, on, M.At(0, 1)), s
		}, display.Slider("slide", -5, 5).Start(2), display.Choice("pick", size(1), size(2)),
			display.Checkbox("tick", true), display.EditableMatrix("M", tropical.MinPlus.MustParse("1 2")))`)
	assert.Equal(t, "2 true 2\nsize 1", b.result())
	assert.Equal(t, []any{"size 1", "size 2"}, b.models[b.find("description", "pick")]["_options_labels"])
	assert.Equal(t, "-5 true 2\nsize 1", b.move("slide", `{"value":-5}`))
	assert.Equal(t, "-5 true 2\nsize 2", b.move("pick", `{"index":1}`))
	assert.Equal(t, "-5 false 2\nsize 2", b.move("tick", `{"value":false}`))
	assert.Equal(t, "-5 false 1/3\nsize 2", b.retype("M, row 1, column 2", "2/6"))

	for name, state := range map[string]string{"slide": `{"value":6}`, "pick": `{"index":null}`, "tick": `{"value":[1]}`} {
		assert.Equal(t, "-5 false 1/3\nsize 2", b.move(name, state), "a value that no control gives is set back")
	}
	assert.EqualValues(t, -5, b.models[b.find("description", "slide")]["value"])
}

func TestMisfittingControlsFailTheCell(t *testing.T) {
	n := newNotebook(t)
	for code, want := range map[string]string{
		`display.Interact(3)`: "must be a function",
		`display.Interact(func(a, b int) {}, display.Slider("a", 0, 1))`: "has 2 parameters, and there must be one for each",
		`display.Interact(func(a string) {}, display.Slider("a", 0, 1))`: `"a" gives values such as 0, but parameter 1`,
		`display.Interact(func(a int) {}, display.Control{})`:            "control 1 is empty",
		`display.Slider("a", 1, 0)`:                                      "give the lower end first",
		`display.Slider("a", 0, 1).Start(2)`:                             "cannot start at 2",
		`display.Choice("a", []int{1, 2}).Start(3)`:                      "cannot have the value 3",
		`display.Choice("a")`:                                            "nothing to choose from",
		`I := tropical.MaxPlus.Identity(21); display.Explore(I, I)`:      "A is 21×21, and at most 400 entries",
	} {
		_, failure := n.try(t.Context(), code)
		require.NotNil(t, failure, code)
		assert.Equal(t, "Error", failure.Name, code)
		assert.Contains(t, failure.Message, want)
	}
}

func TestPrintsErrorsAndPanicsStandUnderTheControls(t *testing.T) {
	b := newBrowser(t)
	b.cell(`display.Interact(func(t int) (any, error) {
			fmt.Println("<t> is", t)
			if t == 1 { return nil, fmt.Errorf("not %d", t) }
			if t == 2 { display.Clear(); display.Interact(func(u int) any { return u }, display.Slider("u", 7, 7)) }
			return 6 / t, nil
		}, display.Slider("t", -3, 3))`)
	assert.Regexp(t, `(?s)^<t> is 0\nIn \[1\], line 5.*divide by zero$`, b.result())
	assert.Equal(t, "<t> is 1\nError: not 1", b.move("t", `{"value":1}`))
	assert.Equal(t, "u = 7\n7\n3", b.move("t", `{"value":2}`))
	assert.Equal(t, "<t> is 3\n2", b.move("t", `{"value":3}`))
	assert.Empty(t, b.stdout.String())
	b.cell(`fmt.Print("a cell")`)
	assert.Equal(t, "a cell", b.stdout.String())
}

func TestStopEndsASlowCallback(t *testing.T) {
	b := newBrowser(t)
	b.cell(`display.Interact(func(t int) any { fmt.Println("at", t); for t == 1 {}; return "done" }, display.Slider("t", 0, 1))`)
	ctx, stop := context.WithCancel(t.Context())
	b.onUpdate = func(string) { stop() } // the print arrives while the callback runs
	b.Receive(ctx, update(b.find("description", "t"), `{"value":1}`), false, b)
	assert.Regexp(t, `(?s)^at 1\n.*Interrupted`, b.result())
	assert.Equal(t, "at 0\ndone", b.move("t", `{"value":0}`))
}

func TestADragRunsTheCallbackOnlyAtItsEnd(t *testing.T) {
	b := newBrowser(t)
	b.cell(`calls := 0; display.Interact(func(t int) any { calls++; return fmt.Sprint(t, calls) }, display.Slider("t", 0, 9))`)
	for n := range 10 {
		b.Receive(t.Context(), update(b.find("description", "t"), fmt.Sprintf(`{"value":%d}`, n)), true, b)
	}
	assert.Equal(t, "9 2", b.move("t", `{"value":9}`))
}

func TestOldControlsAreClosed(t *testing.T) {
	b := newBrowser(t)
	b.cell(squares)
	one := len(b.models)
	b.cell(squares)
	assert.Len(t, b.models, one, "the same code, where cells have no ids")
	b.cell("%reset")
	assert.Empty(t, b.models)

	for _, b.cellID = range []string{"a", "b", "a"} {
		b.cell(squares)
	}
	assert.Len(t, b.models, 2*one)
	b.deleted = []string{"b"}
	b.cell("1")
	assert.Empty(t, b.models)

	b.cell("for range 103 { " + squares + " }")
	assert.Len(t, b.models, maxPanels*one)
	assert.Len(t, b.Comms(), maxPanels*one)
}

func TestMemoryStaysFlatOverManyEvents(t *testing.T) {
	b := newBrowser(t)
	b.cell(squares)
	slider := b.find("description", "t")
	heapAfter := func(events int) int64 {
		for n := range events {
			b.Receive(t.Context(), update(slider, fmt.Sprintf(`{"value":%d}`, n%10)), false, b)
		}
		runtime.GC()
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	before := heapAfter(100)
	assert.Less(t, heapAfter(10_000)-before, int64(500_000), "50 bytes an event")
	assert.Equal(t, "81", b.result())
}

func TestAFrontEndWithoutWidgetsGetsTheSameOutputs(t *testing.T) {
	b, plain := newBrowser(t), newBrowser(t)
	b.cell(squares)
	_, err := plain.Execute(t.Context(), squares, 1, struct{ Frontend }{plain})
	require.NoError(t, err)
	assert.Empty(t, plain.models)
	assert.Equal(t, "4", plain.result())

	controls := b.displays[b.order[0]]
	assert.Contains(t, controls[mime.WidgetView], b.order[0])
	delete(controls, mime.WidgetView)
	assert.Equal(t, controls, plain.displays[plain.order[0]])
	assert.Regexp(t, `^\[t = 2\] .*jupyterlab_widgets.*$`, controls["text/plain"])
}

func TestAReloadedPageGetsTheResultInsideTheWidget(t *testing.T) {
	b := newBrowser(t)
	b.cell(squares)
	b.move("t", `{"value":7}`)
	outputs := func() string { return fmt.Sprint(b.models[b.find("_model_name", "OutputModel")]["outputs"]) }
	assert.Equal(t, "[]", outputs())

	b.Receive(t.Context(), Comm{Type: "comm_open", ID: "page", Target: controlTarget}, false, b)
	b.Receive(t.Context(), Comm{Type: "comm_msg", ID: "page", Data: []byte(`{"method":"request_states"}`)}, false, b)
	assert.Contains(t, b.states, `"value":7`)
	assert.Contains(t, b.states, `{"text/plain":"49"}`)
	assert.Equal(t, "64", b.move("t", `{"value":8}`))
	assert.Contains(t, outputs(), "64")
}

func TestExploreByClicks(t *testing.T) {
	b := newBrowser(t)
	b.cell(exampleOne + "display.Explore(A, B, tropical.WithPruning(tropical.NoPruning))")
	first := b.result()
	assert.Equal(t, first, b.click("b₂₁"))
	assert.Contains(t, b.alerts(), "b₂₁", "the refusal")
	assert.NotEqual(t, first, b.click("Hint"))
	assert.Empty(t, b.alerts())

	shown := b.click("b₁₁", "b₂₁", "Back")
	assert.Equal(t, shown, b.retype("B, row 1, column 1", "<two>"), "a bad entry loses nothing")
	assert.Contains(t, b.alerts(), "B, row 1, column 1: ")
	assert.Contains(t, b.alerts(), "&lt;two&gt;")
	assert.Equal(t, shown, b.retype("B, row 1, column 1", "2"))
	assert.Empty(t, b.alerts())

	assert.NotContains(t, b.retype("B, row 1, column 1", "5/2"), "w = w.", "a new problem starts again")
	shown = b.click("b₁₁", "Finish")
	sheet, calls, found := strings.Cut(shown, "// To replay")
	require.True(t, found)
	replayed, failure := newNotebook(t).try(t.Context(), "//"+calls)
	require.Nil(t, failure)
	assert.Equal(t, strings.TrimSpace(sheet), strings.TrimSpace(replayed))
}

func TestStopLeavesTheWorksheetAsItWas(t *testing.T) {
	b := newBrowser(t)
	b.cell(exampleOne + "display.Explore(A, B)")
	first := b.result()
	ctx, stop := context.WithCancel(t.Context())
	stop()
	b.Receive(ctx, press(b.find("description", "Finish")), false, b)
	assert.Contains(t, b.alerts(), "Interrupted")
	assert.Equal(t, first, b.result())
}

// BenchmarkClicks is a round of six clicks on the paper's Example 2.
func BenchmarkClicks(t *testing.B) {
	b := newBrowser(t)
	b.cell(`display.Explore(tropical.MaxPlus.MustParse(". . . 0 4 2 6; . 5 6 . . . 2"),
		tropical.MaxPlus.MustParse("0 1 5 . . . .; 3 . . 0 2 4 ."))`)
	var round []Comm
	for _, label := range []string{"b₁₃", "b₂₄", "Back", "b₂₆", "Finish", "Start again"} {
		round = append(round, press(b.find("description", label)))
	}
	for t.Loop() {
		for _, click := range round {
			b.Receive(t.Context(), click, false, b)
		}
	}
}
