package protocol

import (
	"encoding/json"
	"fmt"
	"runtime/debug"
	"strings"
	"time"

	"github.com/tropkernel/tropkernel/kernel/wire"
)

// A request is a verified, well-formed message from shell or control.
type request struct {
	*wire.Message
	channel Channel
	from    Client
	answer  func(*Server, *request) // its handler, with the decoded content
	aborted bool                    // it was queued behind a cell that failed
}

// A handler decodes the content of one type of request, and returns what answers it.
type handler func(s *Server, content json.RawMessage) (func(*Server, *request), error)

// Every request may come on shell or on control, and is answered where it came.
// These use what cells change, so they wait their turn in the shell's queue.
var inTurn = map[string]handler{
	"execute_request":   handlerOf((*Server).execute),
	"history_request":   handlerOf((*Server).recall),
	"comm_info_request": handlerOf((*Server).commInfo),
	"comm_open":         handlerOf((*Server).comm),
	"comm_msg":          handlerOf((*Server).comm),
	"comm_close":        handlerOf((*Server).comm),
}

// On control, these are answered while a cell runs.
var atOnce = map[string]handler{
	"complete_request":    handlerOf((*Server).complete),
	"inspect_request":     handlerOf((*Server).inspect),
	"is_complete_request": handlerOf((*Server).isComplete),
	"kernel_info_request": handlerOf((*Server).kernelInfo),
	"connect_request":     handlerOf((*Server).connect),
	"interrupt_request":   handlerOf((*Server).interruptRequest),
	"shutdown_request":    handlerOf((*Server).shutdown),
}

func handlerOf[Content any](answer func(*Server, *request, Content)) handler {
	return func(s *Server, text json.RawMessage) (func(*Server, *request), error) {
		var content Content
		if err := json.Unmarshal(text, &content); err != nil {
			return nil, err
		}
		if checked, ok := any(content).(interface{ validate() error }); ok {
			if err := checked.validate(); err != nil {
				return nil, err
			}
		}
		if counted, ok := any(content).(interface{ arrive(*Server) }); ok {
			counted.arrive(s)
		}
		return func(s *Server, r *request) { answer(s, r, content) }, nil
	}
}

// Receive queues a message from shell, control or stdin, or says why it is dropped.
func (s *Server) Receive(ch Channel, from Client, m *wire.Message) (err error) {
	if ch == Stdin {
		return s.receiveInput(from, m)
	}
	r := &request{Message: m, channel: ch, from: from, answer: (*Server).unknown}
	decode, waits := inTurn[m.Header.Type]
	if !waits {
		decode = atOnce[m.Header.Type]
	}
	if decode != nil {
		if r.answer, err = decode(s, m.Content); err != nil {
			return fmt.Errorf("%w: %s: %w", wire.ErrMalformed, m.Header.Type, err)
		}
	}
	queue := s.controlQueue
	if ch == Shell || waits {
		queue = s.shellQueue
		s.lastArrival.Store(new(time.Now()))
	}
	select {
	case queue <- r:
	case <-s.ctx.Done():
	}
	return nil
}

// handle answers a request, between a busy and an idle status.
func (s *Server) handle(r *request) {
	s.Announce()
	s.publishStatus(r.Message, "busy")
	defer s.publishStatus(r.Message, "idle")
	if err := s.guard(func() error { r.answer(s, r); return nil }); err != nil {
		s.reply(r, errorReply{failed, describe(err)})
	}
}

// guard turns a panic, which is a bug of ours, into an error: the user keeps the session.
func (s *Server) guard(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			s.config.Logf("internal error: %v\n%s", cause, debug.Stack())
			err = fmt.Errorf("%v (a bug in tropkernel; the kernel's log has the details)", cause)
		}
	}()
	return work()
}

func (s *Server) reply(r *request, content any) {
	m := s.message(strings.TrimSuffix(r.Header.Type, "_request")+"_reply", r.Message, content)
	m.Route = r.Route
	r.from.Reply(m)
}

func (s *Server) unknown(r *request) {
	s.config.Logf("%s: ignored a message of the unknown type %.80q", r.channel, r.Header.Type)
}
