package kernel

import (
	"encoding/json"
	"fmt"
	"runtime/debug"
	"strings"
	"time"

	"github.com/tropkernel/tropkernel/kernel/internal/zmtp"
	"github.com/tropkernel/tropkernel/kernel/wire"
)

// A request is a verified, well-formed message from shell or control.
type request struct {
	*wire.Message
	channel channel
	from    *zmtp.Peer
	answer  func(*server, *request) // its handler, with the decoded content
	aborted bool                    // it was queued behind a cell that failed
}

// A handler decodes the content of one type of request, and returns what answers it.
type handler func(content json.RawMessage) (func(*server, *request), error)

// Every request may come on shell or on control, and is answered where it came.
// These use what cells change, so they wait their turn in the shell's queue.
var inTurn = map[string]handler{
	"execute_request":   handlerOf((*server).execute),
	"history_request":   handlerOf((*server).recall),
	"comm_info_request": handlerOf((*server).commInfo),
	"comm_open":         handlerOf((*server).commOpen),
	"comm_msg":          handlerOf((*server).ignore),
	"comm_close":        handlerOf((*server).ignore),
}

// On control, these are answered while a cell runs.
var atOnce = map[string]handler{
	"complete_request":    handlerOf((*server).complete),
	"inspect_request":     handlerOf((*server).inspect),
	"is_complete_request": handlerOf((*server).isComplete),
	"kernel_info_request": handlerOf((*server).kernelInfo),
	"connect_request":     handlerOf((*server).connect),
	"interrupt_request":   handlerOf((*server).interruptRequest),
	"shutdown_request":    handlerOf((*server).shutdown),
}

func handlerOf[Content any](answer func(*server, *request, Content)) handler {
	return func(text json.RawMessage) (func(*server, *request), error) {
		var content Content
		if err := json.Unmarshal(text, &content); err != nil {
			return nil, err
		}
		if checked, ok := any(content).(interface{ validate() error }); ok {
			if err := checked.validate(); err != nil {
				return nil, err
			}
		}
		return func(s *server, r *request) { answer(s, r, content) }, nil
	}
}

// receive verifies a message and queues it, or says why it is dropped.
func (s *server) receive(ch channel, from *zmtp.Peer, frames [][]byte) error {
	m, err := s.codec.Decode(frames)
	if err != nil {
		return err
	}
	if ch == stdin {
		return s.receiveInput(from, m)
	}
	r := &request{Message: m, channel: ch, from: from, answer: (*server).unknown}
	decode, waits := inTurn[m.Header.Type]
	if !waits {
		decode = atOnce[m.Header.Type]
	}
	if decode != nil {
		if r.answer, err = decode(m.Content); err != nil {
			return fmt.Errorf("%w: %s: %w", wire.ErrMalformed, m.Header.Type, err)
		}
	}
	queue := s.controlQueue
	if ch == shell || waits {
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
func (s *server) handle(r *request) {
	s.announce()
	s.publishStatus(r.Message, "busy")
	defer s.publishStatus(r.Message, "idle")
	if err := s.guard(func() error { r.answer(s, r); return nil }); err != nil {
		s.reply(r, errorReply{failed, describe(err)})
	}
}

// guard turns a panic, which is a bug of ours, into an error: the user keeps the session.
func (s *server) guard(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			s.log.printf("internal error: %v\n%s", cause, debug.Stack())
			err = fmt.Errorf("%v (a bug in tropkernel; the kernel's log has the details)", cause)
		}
	}()
	return work()
}

func (s *server) reply(r *request, content any) {
	m := s.message(strings.TrimSuffix(r.Header.Type, "_request")+"_reply", r.Message, content)
	m.Route = r.Route
	s.sockets[r.channel].Reply(r.from, s.codec.Encode(m))
}

func (s *server) unknown(r *request) {
	s.log.printf("%s: ignored a message of the unknown type %.80q", r.channel, r.Header.Type)
}

func (*server) ignore(*request, object) {}
