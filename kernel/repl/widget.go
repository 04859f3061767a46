package repl

import (
	"context"
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/internal/render/mime"
	"github.com/tropkernel/tropkernel/internal/render/widget"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog/manifest"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/guarded"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/box"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
	"github.com/tropkernel/tropkernel/tropical"
)

// A WidgetFrontend is a Frontend that can also show the controls of
// display.Interact and display.Explore. Any other gets their first result only.
type WidgetFrontend interface {
	Frontend
	// Send passes a message to the browser. It may be called from any goroutine.
	Send(Comm)
	// Cells names the cell that is being run and those deleted since the last,
	// as far as the front end knows. Their earlier controls are closed.
	Cells() (running string, deleted []string)
}

// A Comm is a message on one of Jupyter's comms, each of which links a widget
// in the session to its twin in the browser.
type Comm struct {
	Type   string // "comm_open", "comm_msg" or "comm_close"
	ID     string
	Target string // of a comm_open
	Data   json.RawMessage
}

// maxPanels bounds the sets of controls that are open. Past it the oldest is closed.
const maxPanels = 100

// widgets holds the controls that cells have shown.
type widgets struct {
	calling atomic.Bool // a callback is running

	mu     sync.Mutex
	cell   *origin           // the running one, if it can show controls
	panels []*panel          // oldest first
	models map[string]*model // by comm id
	pages  []string          // the ids of the comms on which pages ask for every state
}

// An origin is one run of a cell.
type origin struct {
	frontend WidgetFrontend
	id, code string
}

type model struct {
	*widget.Model
	panel *panel
}

// resetWidgets closes all controls, and connects a new library to the session's.
func (s *Session) resetWidgets() {
	w := s.widgets
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.cell != nil {
		w.close(w.cell.frontend, func(*panel) bool { return true })
	}
	w.panels, w.models = nil, map[string]*model{}

	s.library.Replace(manifest.Module+"/display.Explore", func(A, B tropical.Matrix, opts ...tropical.Option) {
		s.showPanel(widget.Explore(A, B, opts))
	})
	table := s.library.Types()
	s.library.Replace(manifest.Module+"/display.Interact", func(f any, controls ...display.Control) {
		described := make([]widget.Control, len(controls))
		for i, control := range controls {
			described[i] = widget.Control(control)
		}
		signature, _ := box.Open(table, f)
		s.showPanel(widget.Interact(box.Bare(f), described, widget.Boxing{
			Argument: box.Bare,
			Result:   func(i int, result reflect.Value) any { return box.Wrap(signature.Out[i], result) },
		}))
	})
}

// offerWidgets lets a cell show controls on its front end, until end is called.
func (s *Session) offerWidgets(code string, fe Frontend) (end func()) {
	frontend, ok := fe.(WidgetFrontend)
	if !ok {
		return func() {}
	}
	w := s.widgets
	w.mu.Lock()
	defer w.mu.Unlock()
	id, deleted := frontend.Cells()
	w.cell = &origin{frontend: frontend, id: id, code: code}
	w.close(frontend, func(p *panel) bool {
		return p.origin.id != "" && (p.origin.id == id || slices.Contains(deleted, p.origin.id))
	})
	return func() {
		w.mu.Lock()
		defer w.mu.Unlock()
		w.cell = nil
	}
}

// showPanel displays controls and their first result. A cell calls it.
func (s *Session) showPanel(controls *widget.Panel) {
	p, ctx := &panel{Panel: controls}, vm.Context()
	if !s.widgets.calling.CompareAndSwap(false, true) {
		// Output can be diverted to only one callback at a time.
		s.console.Display("", display.Bundle{"text/plain": p.Caption})
		if err := s.showValues(p.Job()); err != nil {
			panic(err)
		}
		return
	}
	defer s.widgets.calling.Store(false)
	p.results = s.call(ctx, p.Job(), &capture{update: s.console.Update})
	p.makeSlots()

	standIn := p.standIn()
	if ctx.Err() == nil && s.widgets.open(p) {
		standIn[mime.WidgetView] = fmt.Sprintf(`{"model_id":%q,"version_major":2,"version_minor":0}`, p.Root().ID)
	}
	s.console.Display(p.Root().ID, standIn)
	for i, bundle := range p.slots {
		s.console.Display(p.slotID(i), bundle)
	}
}

// call runs a job as a cell is run, and returns all that it shows, its failure included.
func (s *Session) call(ctx context.Context, job widget.Job, out *capture) []bundle {
	s.mu.Lock()
	machine, sources := s.machine, s.sources
	s.mu.Unlock()
	restore := s.console.Divert(ctx, out)
	err := machine.Run(ctx, func() bool {
		if err := s.showValues(job); err != nil {
			fmt.Fprintf(s.console.Stderr(), "Error: %v\n", err)
		}
		return true
	}, func(p *vm.Panic) error { return explain(sources, p) })
	out.ending.Store(true)
	restore()
	if err != nil {
		out.Display("", alarm(strings.Join(explain(sources, err).Traceback, "\n")))
	}
	return out.bundles()
}

func (s *Session) showValues(job widget.Job) error {
	values, err := job()
	for _, value := range values {
		s.console.Display("", guarded.Render(value))
	}
	return err
}
