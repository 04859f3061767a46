package widget

import (
	"fmt"
	"html"
	"iter"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/internal/render/mime"
)

// A Job computes the values that one position of the controls shows. It shares
// nothing with its panel, so it may still be running when they move again.
type Job func() ([]any, error)

// A Panel is a set of controls. It is not safe for concurrent use.
type Panel struct {
	Models  []*Model // each after those that it refers to; the last holds them all
	Caption string   // the first position, in words, for a page that cannot show controls
	Stale   bool     // a control has moved since the last Job

	job      func() Job
	problems []*string // what is wrong with the user's input, where not empty

	message, sheet, output *Model
}

// A misuse is the panic of a call with arguments that do not fit.
type misuse string

func (m misuse) Error() string { return string(m) }

func misusef(format string, args ...any) misuse { return misuse(fmt.Sprintf(format, args...)) }

// finish stacks the rows of controls above a line for problems.
func (p *Panel) finish(rows ...*Model) *Panel {
	p.message = p.control("HTML", State{"value": ""})
	p.sheet = p.control("HTML", State{"value": "", "layout": p.layout(State{"display": "none"})})
	p.output = p.add(outputModule, "Output", State{"outputs": []State{}})
	p.sheet.State["_dom_classes"] = []string{p.class()}
	p.box("VBox", nil, slices.Concat(rows, []*Model{p.message, p.sheet, p.output})...)
	for _, m := range p.Models {
		m.unsent = nil // the whole state is yet to be sent
	}
	return p
}

func (p *Panel) class() string { return "tropkernel-" + p.sheet.ID }

// Root returns the model to display.
func (p *Panel) Root() *Model { return p.Models[len(p.Models)-1] }

// Job returns the computation for the present position.
func (p *Panel) Job() Job {
	p.Stale = false
	return p.job()
}

// Changes yields the attributes that the browser has yet to be told of.
func (p *Panel) Changes() iter.Seq2[*Model, State] {
	var lines strings.Builder
	for _, problem := range p.problems {
		if *problem != "" {
			fmt.Fprintf(&lines, `<div role="alert" style="%s">%s</div>`, mime.Alarm, html.EscapeString(*problem))
		}
	}
	p.message.set(State{"value": lines.String()})
	return func(yield func(*Model, State) bool) {
		for _, m := range p.Models {
			unsent := m.unsent
			if m.unsent = nil; unsent != nil && !yield(m, unsent) {
				return
			}
		}
	}
}

// Mirror shows results inside the panel, and hides so many displays that follow it.
//
// A page can update only a display that it saw arrive. After a reload, and in
// Voilà, the displays under the controls are therefore stuck, while widgets
// live on. The style sheet goes with the widgets, so when they are gone the
// displays show again.
func (p *Panel) Mirror(results []map[string]string, hidden int) {
	outputs := make([]State, len(results))
	for i, bundle := range results {
		outputs[i] = State{"output_type": "display_data", "data": mime.JSON(bundle), "metadata": State{}}
	}
	p.output.set(State{"outputs": outputs})

	selectors := make([]string, hidden)
	for i := range selectors {
		selectors[i] = ".jp-OutputArea-child:has(." + p.class() + ")" + strings.Repeat(" + *", i+1)
	}
	p.sheet.set(State{"value": "<style>" + strings.Join(selectors, ", ") + " { display: none !important }</style>"})
}
