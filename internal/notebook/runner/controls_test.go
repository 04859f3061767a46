package runner

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/internal/notebook"
	"github.com/tropkernel/tropkernel/internal/render/mime"
)

func TestCheckOfANotebookWithControls(t *testing.T) {
	const source = `display.Interact(func(t int) any { return t * t }, display.Slider("t", 3, 3)); fmt.Print("after")`
	check := func(nb *notebook.Notebook) *Report {
		report, err := RunFresh(t.Context(), nb, Options{})
		require.NoError(t, err)
		return report
	}
	saved := check(notebook.New(notebook.Cell{Type: notebook.Code, Source: source})).Notebook
	outputs := saved.Cells[0].Outputs
	controls, result := outputs[0].Data, outputs[1].Data
	require.NotContains(t, controls, mime.WidgetView)
	require.Equal(t, "9", result["text/plain"])

	controls[mime.WidgetView] = `{"model_id":"a"}` // as Jupyter saves it
	assert.Empty(t, check(saved).Changes())

	result["text/plain"] = "16"
	assert.Len(t, check(saved).Changes(), 1, "a first result is compared")

	result[mime.Moved] = "{}"
	assert.Empty(t, check(saved).Changes())
	assert.Len(t, check(saved).Moved(), 1)

	outputs[2].Text = "before"
	assert.Len(t, check(saved).Changes(), 1, "so is the rest of a cell whose controls were moved")
}
