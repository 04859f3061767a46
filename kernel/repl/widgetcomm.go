package repl

import (
	"bytes"
	"context"
	"encoding/json"
	"slices"

	"github.com/tropkernel/tropkernel/internal/render/widget"
)

// The session's half of the ipywidgets protocol, version 2.1.

const (
	widgetTarget  = "jupyter.widget"
	controlTarget = "jupyter.widget.control"
	maxPages      = 16 // a page closes its control comm at once, unless it has gone
)

// widgetData is what the kernel says on a comm.
type widgetData struct {
	Method  string                 `json:"method,omitempty"`
	State   widget.State           `json:"state,omitzero"`
	States  map[string]storedModel `json:"states,omitzero"`
	Buffers [0]struct{}            `json:"buffer_paths"`
}

type storedModel struct {
	Name    any          `json:"model_name"`
	Module  any          `json:"model_module"`
	Version any          `json:"model_module_version"`
	State   widget.State `json:"state"`
}

// browserData is what the browser says on a comm.
type browserData struct {
	Method  string                     `json:"method"`
	State   map[string]json.RawMessage `json:"state"`
	Content struct {
		Event string `json:"event"`
	} `json:"content"`
}

func (d widgetData) message(id string) Comm {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(d) // states hold only JSON values
	return Comm{Type: "comm_msg", ID: id, Data: text.Bytes()}
}

func closing(id string) Comm { return Comm{Type: "comm_close", ID: id, Data: json.RawMessage("{}")} }

// Comms returns the target of each open comm, by id.
func (s *Session) Comms() map[string]string {
	w := s.widgets
	w.mu.Lock()
	defer w.mu.Unlock()
	targets := map[string]string{}
	for id := range w.models {
		targets[id] = widgetTarget
	}
	for _, id := range w.pages {
		targets[id] = controlTarget
	}
	return targets
}

// Receive acts on a message from the browser. If that moves a control, it runs
// the callback and updates the result; cancelling ctx stops it. When more says
// that another message on the same comm is already waiting, the callback is left
// to that one, so that a fast drag builds no backlog.
func (s *Session) Receive(ctx context.Context, m Comm, more bool, fe WidgetFrontend) {
	s.turn.Lock()
	defer s.turn.Unlock()
	p := s.widgets.receive(ctx, m, fe)
	if p == nil || !p.Stale || more {
		return
	}
	s.widgets.calling.Store(true)
	defer s.widgets.calling.Store(false)
	s.library.BeginCell()
	show := func(results []bundle) { p.show(results, fe) }
	show(s.call(ctx, p.Job(), &capture{update: fe.Update, sofar: show}))
}

// receive returns the panel that a message was for, if that is still open.
func (w *widgets) receive(ctx context.Context, m Comm, fe WidgetFrontend) *panel {
	w.mu.Lock()
	defer w.mu.Unlock()
	var data browserData
	if json.Unmarshal(m.Data, &data) != nil {
		data = browserData{}
	}
	switch to := w.models[m.ID]; {
	case m.Type == "comm_open" && m.Target == controlTarget:
		w.pages = append(w.pages[max(0, len(w.pages)+1-maxPages):], m.ID)
	case m.Type == "comm_open":
		fe.Send(closing(m.ID))
	case m.Type == "comm_close":
		w.pages = slices.DeleteFunc(w.pages, func(id string) bool { return id == m.ID })
		w.close(fe, func(p *panel) bool { return to != nil && to.panel == p })
	case to != nil:
		to.receive(ctx, data, fe)
		return to.panel
	case data.Method == "request_states" && slices.Contains(w.pages, m.ID):
		fe.Send(widgetData{Method: "update_states", States: w.states(fe)}.message(m.ID))
	}
	return nil
}

func (m *model) receive(ctx context.Context, data browserData, fe WidgetFrontend) {
	switch data.Method {
	case "update":
		if accepted := m.Update(data.State); accepted != nil {
			fe.Send(widgetData{Method: "echo_update", State: accepted}.message(m.ID)) // for other tabs
		}
	case "custom":
		if data.Content.Event == "click" {
			m.Click(ctx)
		}
	case "request_state":
		m.panel.mirror(fe)
		fe.Send(widgetData{Method: "update", State: m.State}.message(m.ID))
	}
	m.panel.sendChanges(fe)
}

// states describes every model to a page that did not see them arrive.
func (w *widgets) states(fe WidgetFrontend) map[string]storedModel {
	for _, p := range w.panels {
		p.mirror(fe)
	}
	states := map[string]storedModel{}
	for id, m := range w.models {
		states[id] = storedModel{m.State["_model_name"], m.State["_model_module"], m.State["_model_module_version"], m.State}
	}
	return states
}

func (p *panel) sendChanges(fe WidgetFrontend) {
	for m, changed := range p.Changes() {
		fe.Send(widgetData{Method: "update", State: changed}.message(m.ID))
	}
}

// open gives the running cell's front end a panel's models, if it takes widgets.
func (w *widgets) open(p *panel) bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	if p.origin = w.cell; p.origin == nil {
		return false
	}
	// Where cells have no ids, the same code making the same controls is taken for the same cell.
	w.close(p.origin.frontend, func(old *panel) bool {
		return old.origin.id == "" && old.origin != p.origin && old.origin.code == p.origin.code && old.Caption == p.Caption
	})
	if len(w.panels) == maxPanels {
		oldest := w.panels[0]
		w.close(p.origin.frontend, func(old *panel) bool { return old == oldest })
	}
	w.panels = append(w.panels, p)
	for _, m := range p.Models {
		w.models[m.ID] = &model{m, p}
		opening := widgetData{State: m.State}.message(m.ID)
		opening.Type, opening.Target = "comm_open", widgetTarget
		p.origin.frontend.Send(opening)
	}
	return true
}

// close removes the chosen panels' controls from the page. Their results stay. The caller holds w.mu.
func (w *widgets) close(fe WidgetFrontend, chosen func(*panel) bool) {
	w.panels = slices.DeleteFunc(w.panels, func(p *panel) bool {
		if !chosen(p) {
			return false
		}
		for _, m := range slices.Backward(p.Models) {
			delete(w.models, m.ID)
			fe.Send(closing(m.ID))
		}
		return true
	})
}
