package repl

import (
	"context"
	"errors"
	"fmt"
	"html"
	"maps"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/internal/render/mime"
	"github.com/tropkernel/tropkernel/internal/render/widget"
)

// Only controls are widgets, which die with the kernel. What a callback shows
// goes in ordinary displays under them, which a saved notebook keeps.

type bundle = map[string]string

// maxSlots bounds the displays under one panel.
const maxSlots = 12

// A panel is a set of controls on a page, with its result.
type panel struct {
	*widget.Panel
	origin  *origin
	results []bundle // what the callback last showed
	// Displays can be replaced but not added once their cell has ended. So there is
	// one for each of the first results, and the last takes any surplus of later ones.
	slots    []bundle
	mirrored bool // see widget.Panel.Mirror
}

// standIn returns what is seen in place of the controls where they cannot be shown.
func (p *panel) standIn() display.Bundle {
	const advice = "For the controls, run this cell in JupyterLab with jupyterlab_widgets, as `tropkernel lab` does."
	return display.Bundle{"text/plain": "[" + p.Caption + "] " + advice}
}

func (p *panel) slotID(i int) string { return fmt.Sprintf("%s-%d", p.Root().ID, i) }

func (p *panel) makeSlots() {
	p.slots = make([]bundle, min(max(1, len(p.results)), maxSlots))
	for i := range p.slots {
		p.slots[i] = p.share(i)
	}
}

// share returns the part of the results that goes in a slot.
func (p *panel) share(slot int) bundle {
	rest := p.results[min(slot, len(p.results)):]
	if slot < len(p.slots)-1 {
		rest = rest[:min(1, len(rest))]
	}
	return mime.Join(rest)
}

// show replaces the results.
func (p *panel) show(results []bundle, fe WidgetFrontend) {
	p.results = results
	for i, old := range p.slots {
		if p.slots[i] = p.share(i); !maps.Equal(old, p.slots[i]) {
			marked := maps.Clone(p.slots[i])
			marked[mime.Moved] = "{}"
			fe.Update(p.slotID(i), marked)
		}
	}
	if p.mirrored {
		p.mirror(fe)
	}
}

func (p *panel) mirror(fe WidgetFrontend) {
	p.mirrored = true
	p.Mirror(p.results, len(p.slots))
	p.sendChanges(fe)
}

// A capture is the front end of one run of a callback.
type capture struct {
	update func(id string, data display.Bundle) // for the displays of cells
	sofar  func([]bundle)                       // if not nil, told of output while a slow callback runs
	ending atomic.Bool                          // the callback has returned

	outputs []output
}

// An output is a display, or text on a stream.
type output struct {
	id           string
	data         bundle
	stream, text string
}

func (c *capture) changed() {
	if c.sofar != nil && !c.ending.Load() {
		c.sofar(c.bundles())
	}
}

func (c *capture) Stream(name, text string) {
	if last := len(c.outputs) - 1; last >= 0 && c.outputs[last].stream == name {
		c.outputs[last].text += text
	} else {
		c.outputs = append(c.outputs, output{stream: name, text: text})
	}
	c.changed()
}

func (c *capture) Display(id string, data display.Bundle) {
	c.outputs = append(c.outputs, output{id: id, data: data})
	c.changed()
}

func (c *capture) Update(id string, data display.Bundle) {
	i := slices.IndexFunc(c.outputs, func(o output) bool { return o.id == id })
	if i < 0 {
		c.update(id, data)
		return
	}
	c.outputs[i].data = data
	c.changed()
}

func (c *capture) Clear(bool) { c.outputs = nil }

func (*capture) Input(context.Context, string) (string, error) {
	return "", errors.New("a function of display.Interact takes its input from its controls")
}

func (c *capture) bundles() (bundles []bundle) {
	for _, o := range c.outputs {
		switch text := strings.TrimSuffix(o.text, "\n"); {
		case o.stream == "stderr":
			bundles = append(bundles, alarm(text))
		case o.stream != "":
			bundles = append(bundles, bundle{"text/plain": text})
		case len(o.data) > 1 || o.data["text/plain"] != "": // a finished progress bar is blank
			bundles = append(bundles, o.data)
		}
	}
	return bundles
}

func alarm(text string) bundle {
	return bundle{"text/plain": text, "text/html": `<pre style="` + mime.Alarm + `">` + html.EscapeString(text) + "</pre>"}
}
