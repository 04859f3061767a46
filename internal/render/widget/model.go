// Package widget builds controls from the stock models of ipywidgets 8. A model
// is a set of attributes that the kernel and the browser both hold, and that
// each tells the other about when it changes one. The package knows nothing of
// how those messages travel, or of how a result is shown.
//
// A [Panel] is the controls of one call of display.Interact or display.Explore.
// Its owner opens a comm for each model, passes it the browser's messages, sends
// what [Panel.Changes] returns, and runs [Panel.Job] whenever the panel is stale.
package widget

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"maps"
	"reflect"
)

// A State holds a model's attributes, as JSON values.
type State map[string]any

// A Model is one widget, or the layout or style of some.
type Model struct {
	ID     string
	State  State
	unsent State

	attribute string                     // the one that the user can change, if any
	change    func(json.RawMessage) bool // reports whether it accepts the value
	click     func(context.Context)
}

// A module is a JavaScript package that defines models. Its version is that of
// the models' specification, not of any release.
type module struct{ name, version string }

var (
	baseModule     = module{"@jupyter-widgets/base", "2.0.0"}
	controlsModule = module{"@jupyter-widgets/controls", "2.0.0"}
	outputModule   = module{"@jupyter-widgets/output", "1.0.0"}
)

// add makes a model, such as a "Button". The browser fills in the attributes
// that state leaves out.
func (p *Panel) add(from module, kind string, state State) *Model {
	m := &Model{ID: rand.Text(), State: State{
		"_model_module": from.name, "_model_module_version": from.version, "_model_name": kind + "Model",
		"_view_module": from.name, "_view_module_version": from.version, "_view_name": kind + "View",
	}}
	maps.Copy(m.State, state)
	p.Models = append(p.Models, m)
	return m
}

func (p *Panel) control(kind string, state State) *Model { return p.add(controlsModule, kind, state) }

// layout returns a reference to a new set of CSS properties.
func (p *Panel) layout(css State) string { return p.add(baseModule, "Layout", css).reference() }

// style returns a reference to a new style for controls of a kind. All styles share one view.
func (p *Panel) style(kind string, state State) string {
	m := p.control(kind+"Style", state)
	m.State["_view_module"], m.State["_view_name"] = baseModule.name, "StyleView"
	return m.reference()
}

func (p *Panel) box(kind string, css State, children ...*Model) *Model {
	references := make([]string, len(children))
	for i, child := range children {
		references[i] = child.reference()
	}
	return p.control(kind, State{"children": references, "layout": p.layout(css)})
}

func (m *Model) reference() string { return "IPY_MODEL_" + m.ID }

// set changes attributes, and remembers to tell the browser of those that differ.
func (m *Model) set(state State) {
	for name, value := range state {
		if !reflect.DeepEqual(m.State[name], value) {
			m.State[name] = value
			m.resend(name)
		}
	}
}

func (m *Model) resend(name string) {
	if m.unsent == nil {
		m.unsent = State{}
	}
	m.unsent[name] = m.State[name]
}

// onChange passes each new value of an attribute to accept, which may refuse it.
func onChange[T comparable](m *Model, attribute string, accept func(T) bool) *Model {
	m.attribute = attribute
	m.change = func(text json.RawMessage) bool {
		var value *T
		if json.Unmarshal(text, &value) != nil || value == nil {
			return false
		}
		if m.State[attribute] != any(*value) && !accept(*value) {
			return false
		}
		m.State[attribute] = *value
		return true
	}
	return m
}

// Update takes attributes from the browser, and returns those that it accepts.
// A refused value is set back by the next [Panel.Changes].
func (m *Model) Update(attributes map[string]json.RawMessage) (accepted State) {
	value, given := attributes[m.attribute]
	if !given || m.change == nil {
		return nil
	}
	if !m.change(value) {
		m.resend(m.attribute)
		return nil
	}
	return State{m.attribute: m.State[m.attribute]}
}

// Click presses the model, if it is a button. Cancelling ctx stops what that starts.
func (m *Model) Click(ctx context.Context) {
	if m.click != nil {
		m.click(ctx)
	}
}
