package runner

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/version"
	"github.com/tropkernel/tropkernel/internal/notebook"
	"github.com/tropkernel/tropkernel/internal/render/mime"
)

// Changes returns a readable diff for each executed cell whose outputs differ
// from the saved ones. Execution counts, output metadata, notes and the batching
// of streams do not count as differences.
func (r *Report) Changes() []string { return r.compare().changes }

// Restyled names each cell that is no change because its outputs were saved by
// another release, and differ only in their HTML, LaTeX or pictures.
func (r *Report) Restyled() []string { return r.compare().restyled }

// Moved names each cell that was saved after its controls had been moved. The
// results that this changed are not compared.
func (r *Report) Moved() []string { return r.compare().moved }

type comparison struct{ changes, restyled, moved []string }

func (r *Report) compare() (c comparison) {
	for _, i := range r.ran {
		cell := r.Notebook.Cells[i]
		saved, now := settled(r.saved.Cells[i].Outputs), settled(cell.Outputs)
		first, _, _ := strings.Cut(strings.TrimSpace(cell.Source), "\n")
		name := r.Notebook.Describe(i) + ": " + clip(first, 0)
		if setAsideMoved(saved, now) {
			c.moved = append(c.moved, name)
		}
		switch {
		case cell.HasTag(tagIgnoreOutput), slices.EqualFunc(saved, now, sameOutput):
		case slices.EqualFunc(saved, now, sameButForStyle):
			c.restyled = append(c.restyled, name)
		default:
			c.changes = append(c.changes, name+"\n"+diff(saved, now))
		}
	}
	return c
}

// setAsideMoved puts the new output in place of each saved one that moving a
// control has changed, and reports whether there was any. Such outputs are
// displays that follow the controls.
func setAsideMoved(saved, now []notebook.Output) (found bool) {
	underControls := false
	for i, output := range saved[:min(len(saved), len(now))] {
		_, controls := output.Data[mime.WidgetView]
		underControls = controls || underControls && now[i].Type == notebook.Display
		if _, moved := output.Data[mime.Moved]; moved && underControls {
			saved[i], found = now[i], true
		}
	}
	return found
}

func sameOutput(saved, now notebook.Output) bool {
	saved.Data = maps.Clone(saved.Data)
	delete(saved.Data, mime.WidgetView) // only a run in Jupyter has widgets
	return saved.Type == now.Type && saved.Name == now.Name && saved.Text == now.Text && maps.Equal(saved.Data, now.Data)
}

// sameButForStyle is sameOutput, except that of an output that another release
// saved it compares only the plain text, which no release changes.
func sameButForStyle(saved, now notebook.Output) bool {
	if saved.Metadata[version.Key] != any(version.Number) {
		saved.Data, now.Data = lastingText(saved.Data), lastingText(now.Data)
	}
	return sameOutput(saved, now)
}

var (
	cellNumber = regexp.MustCompile(`In ?\[\d+\]`)
	noteLine   = regexp.MustCompile(`(?m)^note: .*\n`)
)

// settled gives outputs as they would be had any front end saved them, in
// any order of execution, and without notes.
func settled(outputs []notebook.Output) []notebook.Output {
	isStderr := func(o notebook.Output) bool { return o.Type == notebook.Stream && o.Name == "stderr" }
	outputs = notebook.Coalesce(withoutNilDisplays(outputs))
	for i, output := range outputs {
		if isStderr(output) {
			outputs[i].Text = unmarkedNote.ReplaceAllString(noteLine.ReplaceAllString(output.Text, ""), "")
		}
	}
	outputs = notebook.Coalesce(outputs) // again, to join the text that a note stood between
	// A trip through the file format settles invalid UTF-8 and the layout of JSON values.
	if nb, err := notebook.Parse(notebook.New(notebook.Cell{Type: notebook.Code, Outputs: outputs}).Bytes()); err == nil {
		outputs = nb.Cells[0].Outputs
	}
	for i, output := range outputs {
		switch {
		case isStderr(output): // A note ends a line that the cell had left open.
			outputs[i].Text = strings.TrimSuffix(notebook.Overwrite(output.Text), "\n") + "\n"
		case output.Type == notebook.Stream:
			outputs[i].Text = notebook.Overwrite(output.Text)
		case output.Type == notebook.Error:
			outputs[i].Text = cellNumber.ReplaceAllString(output.Text, "In [ ]")
		}
	}
	return outputs
}
