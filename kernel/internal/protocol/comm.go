package protocol

import (
	"encoding/json"
	"errors"
	"sync"

	"github.com/tropkernel/tropkernel/kernel/repl"
)

// Comms belong to the session, whose widgets use them. These handlers only carry their messages.

type commContent struct {
	ID     string          `json:"comm_id"`
	Target string          `json:"target_name,omitempty"`
	Data   json.RawMessage `json:"data"`
}

func (c commContent) validate() error {
	if c.ID == "" {
		return errors.New("it has no comm_id")
	}
	return nil
}

type commTarget struct {
	Target string `json:"target_name"`
}

// A backlog counts the messages that wait on each comm.
type backlog struct {
	mu      sync.Mutex
	waiting map[string]int
}

func (b *backlog) add(id string, change int) (waiting int) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.waiting == nil {
		b.waiting = map[string]int{}
	}
	waiting = b.waiting[id] + change
	if b.waiting[id] = waiting; waiting == 0 {
		delete(b.waiting, id)
	}
	return waiting
}

// arrive is called before the message joins the queue.
func (c commContent) arrive(s *Server) { s.backlog.add(c.ID, +1) }

func (s *Server) comm(r *request, content commContent) {
	ctx, cancel := s.interruptible()
	defer cancel()
	m := repl.Comm{Type: r.Header.Type, ID: content.ID, Target: content.Target, Data: content.Data}
	more := s.backlog.add(m.ID, -1) > 0
	s.session.Receive(ctx, m, more, &frontend{server: s, request: r})
}

func (s *Server) commInfo(r *request, wanted commTarget) {
	comms := map[string]commTarget{}
	for id, target := range s.session.Comms() {
		if wanted.Target == "" || wanted.Target == target {
			comms[id] = commTarget{target}
		}
	}
	s.reply(r, struct {
		outcome
		Comms map[string]commTarget `json:"comms"`
	}{succeeded, comms})
}

// Send publishes even for a silent request, since the comm's two ends must agree.
func (f *frontend) Send(c repl.Comm) {
	m := f.server.message(c.Type, f.request.Message, commContent{c.ID, c.Target, c.Data})
	if c.Type == "comm_open" {
		m.Metadata = json.RawMessage(`{"version":"2.1.0"}`) // of the widget protocol; ipywidgets insists on it
	}
	f.server.config.Publish(m)
}

// Cells reads what JupyterLab and VS Code add to an execute request.
func (f *frontend) Cells() (running string, deleted []string) {
	var metadata struct {
		Running string   `json:"cellId"`
		Deleted []string `json:"deletedCells"`
	}
	_ = json.Unmarshal(f.request.Metadata, &metadata) // other clients may mean something else by them
	return metadata.Running, metadata.Deleted
}
