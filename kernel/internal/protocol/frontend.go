package protocol

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/kernel/wire"
)

// A frontend is the repl.WidgetFrontend of one request.
type frontend struct {
	server     *Server
	request    *request
	silent     bool
	allowStdin bool
}

type streamContent struct {
	Name string `json:"name"`
	Text string `json:"text"`
}

type displayContent struct {
	shown
	Transient transient `json:"transient"`
}

type transient struct {
	DisplayID string `json:"display_id,omitempty"`
}

type clearContent struct {
	Wait bool `json:"wait"`
}

type inputRequest struct {
	Prompt   string `json:"prompt"`
	Password bool   `json:"password"`
}

func (f *frontend) publish(msgType string, content any) {
	if !f.silent {
		f.server.publish(f.request.Message, msgType, content)
	}
}

func (f *frontend) Stream(name, text string) {
	f.publish("stream", streamContent{name, text})
}

func (f *frontend) Display(id string, data display.Bundle) {
	f.publish("display_data", displayContent{show(data), transient{id}})
}

func (f *frontend) Update(id string, data display.Bundle) {
	f.publish("update_display_data", displayContent{show(data), transient{id}})
}

func (f *frontend) Clear(wait bool) {
	f.publish("clear_output", clearContent{wait})
}

// A question is an input_request that has been sent.
type question struct {
	client string // the identity that may answer
	id     string // of the input_request
	cellID string // of the execute_request
	answer chan string
}

func (f *frontend) Input(ctx context.Context, prompt string) (string, error) {
	if !f.allowStdin {
		return "", errors.New("this front end does not accept input")
	}
	s := f.server
	m := s.message("input_request", f.request.Message, inputRequest{Prompt: prompt})
	m.Route = f.request.Route
	q := &question{
		client: f.request.from.Identity(), id: m.Header.ID, cellID: f.request.Header.ID, answer: make(chan string, 1),
	}
	s.question.Store(q)
	defer s.question.CompareAndSwap(q, nil)
	if err := f.request.from.Ask(ctx, m); err != nil {
		return "", err
	}

	select {
	case <-ctx.Done():
		return "", ctx.Err()
	case line := <-q.answer:
		if line == "\x04" { // what a console sends for Ctrl-D
			return "", io.EOF
		}
		return line, nil
	}
}

// receiveInput passes an input_reply to the cell that waits for it. A late one,
// meant for an interrupted cell, must not answer the next question.
func (s *Server) receiveInput(from Client, m *wire.Message) error {
	if m.Header.Type != "input_reply" {
		return fmt.Errorf("its type is %.80q, not input_reply", m.Header.Type)
	}
	var content struct {
		Value string `json:"value"`
	}
	var parent wire.Header
	if err := errors.Join(json.Unmarshal(m.Content, &content), json.Unmarshal(m.Parent, &parent)); err != nil {
		return fmt.Errorf("%w: input_reply: %w", wire.ErrMalformed, err)
	}
	q := s.question.Load()
	// Clients differ in the parent that they name, and some name none.
	asked := q != nil && q.client == from.Identity() && (parent.ID == "" || parent.ID == q.id || parent.ID == q.cellID)
	if !asked || !s.question.CompareAndSwap(q, nil) {
		return errors.New("no cell is waiting for this input")
	}
	q.answer <- content.Value
	return nil
}
