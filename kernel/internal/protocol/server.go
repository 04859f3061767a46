// Package protocol answers Jupyter's messages. It has no sockets: a transport
// passes it whole messages, verified, and carries away those that it sends.
//
// Requests on the shell channel run one at a time, in the order of arrival,
// whichever client sent them. The control channel answers while a cell runs.
package protocol

import (
	"context"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/tropkernel/tropkernel/kernel/wire"
)

const (
	maxPending = 4096        // requests waiting on a channel; past that, Receive blocks
	cellGrace  = time.Second // for the running cell to end when the server stops
)

// A Channel is one of the five ways between a kernel and its clients.
type Channel int

// The channels.
const (
	Shell Channel = iota
	Control
	Stdin
	IOPub
	Heartbeat
	ChannelCount
)

// String returns the channel's name in a connection file.
func (c Channel) String() string {
	return [...]string{"shell", "control", "stdin", "iopub", "hb"}[c]
}

// Ports are the numbers of the channels, if the transport has any.
type Ports struct {
	Shell     int `json:"shell_port"`
	Control   int `json:"control_port"`
	Stdin     int `json:"stdin_port"`
	IOPub     int `json:"iopub_port"`
	Heartbeat int `json:"hb_port"`
}

// Of returns the field for a channel.
func (p *Ports) Of(c Channel) *int {
	return [...]*int{&p.Shell, &p.Control, &p.Stdin, &p.IOPub, &p.Heartbeat}[c]
}

// A Client is the sender of a message, as its transport knows it.
type Client interface {
	// Identity is the same for one client's messages on every channel.
	Identity() string
	// Reply sends a message back on the channel that this one came by, and never blocks.
	Reply(*wire.Message)
	// Ask sends a message on the client's stdin channel.
	Ask(context.Context, *wire.Message) error
}

// A Config is what a Server needs of its transport. Any goroutine may call the functions.
type Config struct {
	Codec   *wire.Codec
	Publish func(*wire.Message) // on IOPub; it never blocks
	Logf    func(format string, args ...any)
	Ports   Ports
	// Cells wait until Audience is closed, if it is not nil, so that their output has a reader.
	Audience <-chan struct{}
}

// A Server is the kernel's side of the protocol.
type Server struct {
	config  Config
	ctx     context.Context // ends when the server is to stop
	stop    context.CancelFunc
	session Evaluator

	shellQueue   chan *request
	controlQueue chan *request
	backlog      backlog
	lastArrival  atomic.Pointer[time.Time] // of a request on shell
	question     atomic.Pointer[question]  // the input_request that awaits its reply
	cancelWork   atomic.Pointer[context.CancelFunc]
	announced    sync.Once

	// These belong to the goroutine that serves shell.
	count   int
	history history
	doomed  int // how many of the next requests were already queued when a cell failed
}

// New returns a server that stops when ctx ends, or when a client asks it to.
func New(ctx context.Context, config Config) *Server {
	s := &Server{
		config:       config,
		shellQueue:   make(chan *request, maxPending),
		controlQueue: make(chan *request, maxPending),
	}
	s.ctx, s.stop = context.WithCancel(ctx)
	return s
}

// Serve starts a session, such as [NewSession], and answers what is received until the server stops.
func (s *Server) Serve(start func() (Evaluator, error)) (err error) {
	defer s.stop()
	if s.session, err = start(); err != nil {
		return fmt.Errorf("cannot start the Go session: %w", err)
	}
	shellDone := make(chan error, 1)
	go func() {
		s.work(s.shellQueue, s.handleInTurn)
		shellDone <- s.session.Close()
	}()
	s.work(s.controlQueue, s.handle)

	select {
	case err := <-shellDone:
		return err
	case <-time.After(cellGrace):
		s.config.Logf("exiting while a cell still runs")
		return nil
	}
}

func (s *Server) work(queue <-chan *request, handle func(*request)) {
	for s.ctx.Err() == nil {
		select {
		case r := <-queue:
			handle(r)
		case <-s.ctx.Done():
		}
	}
}

func (s *Server) handleInTurn(r *request) {
	if s.doomed > 0 {
		s.doomed--
		r.aborted = true
	}
	if r.Header.Type == "execute_request" && s.config.Audience != nil {
		<-s.config.Audience
	}
	s.handle(r)
}

// Waiting returns how many requests wait for the running one to end.
func (s *Server) Waiting() int { return len(s.shellQueue) }

// Announce publishes the status "starting", if that has not been done.
func (s *Server) Announce() { s.announced.Do(func() { s.publishStatus(nil, "starting") }) }

// Interrupt cancels the running cell or callback, if there is one.
func (s *Server) Interrupt() {
	if cancel := s.cancelWork.Load(); cancel != nil {
		(*cancel)()
	}
}

// interruptible returns the context of work that Interrupt cancels.
func (s *Server) interruptible() (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(s.ctx)
	s.cancelWork.Store(&cancel)
	return ctx, cancel
}

// message is Codec.NewMessage for this package's content types, which always marshal.
func (s *Server) message(msgType string, parent *wire.Message, content any) *wire.Message {
	m, err := s.config.Codec.NewMessage(msgType, parent, content)
	if err != nil {
		panic(err)
	}
	return m
}

func (s *Server) publish(parent *wire.Message, msgType string, content any) {
	s.config.Publish(s.message(msgType, parent, content))
}

func (s *Server) publishStatus(parent *wire.Message, state string) {
	s.publish(parent, "status", statusContent{State: state})
}
