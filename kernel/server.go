package kernel

import (
	"context"
	"fmt"
	"io"
	"net"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/go-zeromq/zmq4"

	"github.com/tropkernel/tropkernel/kernel/internal/zmtp"
	"github.com/tropkernel/tropkernel/kernel/wire"
)

const (
	maxRequest       = 128 << 20 // bytes in a message on shell, control or stdin
	maxPing          = 1 << 20   // bytes in a heartbeat
	maxSubscription  = 4 << 10
	maxQueue         = 64 << 20 // bytes waiting for one client
	maxPending       = 4096     // requests waiting on a channel; more stay in their senders' connections
	handshakeTimeout = 10 * time.Second

	// Jupyter sends SIGTERM 2.5 s after a shutdown request; these two fit inside that.
	cellGrace  = time.Second // for the running cell to end
	flushGrace = time.Second // for clients to take the last messages
)

type server struct {
	ctx     context.Context // ends when the server is to stop
	stop    context.CancelFunc
	log     *logger
	ports   ports
	codec   *wire.Codec
	session evaluator
	sockets [channelCount]*zmtp.Socket

	shellQueue   chan *request
	controlQueue chan *request
	lastArrival  atomic.Pointer[time.Time] // of a request on shell
	question     atomic.Pointer[question]  // the input_request that awaits its reply
	cancelCell   atomic.Pointer[context.CancelFunc]

	announce     func()          // publishes "starting", once
	audience     context.Context // ends when IOPub has a subscriber, or none is to be expected
	haveAudience context.CancelFunc

	// These belong to the goroutine that serves shell.
	count   int
	history history
	doomed  int // how many of the next requests were already queued when a cell failed
}

// listen binds the five channels. Clients can connect, but are not yet answered.
func listen(ctx context.Context, conn connection, log io.Writer) (*server, error) {
	codec, err := wire.NewCodec(conn.Scheme, conn.Key)
	if err != nil {
		return nil, err
	}
	s := &server{
		ports:        conn.ports,
		codec:        codec,
		shellQueue:   make(chan *request, maxPending),
		controlQueue: make(chan *request, maxPending),
	}
	for ch := range channelCount {
		if s.sockets[ch], err = zmtp.Listen(conn.address(ch)); err != nil {
			s.closeSockets()
			return nil, fmt.Errorf("cannot open the %s channel: %w", ch, err)
		}
		if bound, ok := s.sockets[ch].Addr().(*net.TCPAddr); ok {
			*s.ports.of(ch) = bound.Port // the system chooses in place of 0
		}
	}
	s.log = newLogger(log)
	s.ctx, s.stop = context.WithCancel(ctx)
	s.announce = sync.OnceFunc(func() { s.publishStatus(nil, "starting") })
	// ZeroMQ retries each socket by itself every 100 to 200 ms, so a client's first
	// cell can arrive before its subscription does, and the output would be lost.
	s.audience, s.haveAudience = context.WithTimeout(s.ctx, 500*time.Millisecond)
	return s, nil
}

// serve answers clients until the server is stopped, and then closes it.
func (s *server) serve(start func() (evaluator, error)) error {
	defer s.close()
	for ch, socket := range s.sockets {
		socket.Serve(s.socketConfig(channel(ch)))
	}
	var err error
	if s.session, err = start(); err != nil {
		return fmt.Errorf("cannot start the Go session: %w", err)
	}

	shellDone := make(chan error, 1)
	go func() {
		defer s.stop()
		shellDone <- s.serveShell()
	}()
	s.work(s.controlQueue, s.handle)

	select {
	case err := <-shellDone:
		return err
	case <-time.After(cellGrace):
		s.log.printf("exiting while a cell still runs")
		return nil
	}
}

func (s *server) close() {
	s.stop()
	s.closeSockets()
	s.log.close()
}

func (s *server) serveShell() error {
	s.work(s.shellQueue, func(r *request) {
		if s.doomed > 0 {
			s.doomed--
			r.aborted = true
		}
		if r.Header.Type == "execute_request" {
			<-s.audience.Done()
		}
		s.handle(r)
	})
	return s.session.Close()
}

func (s *server) work(queue <-chan *request, handle func(*request)) {
	for s.ctx.Err() == nil {
		select {
		case r := <-queue:
			handle(r)
		case <-s.ctx.Done():
		}
	}
}

func (s *server) socketConfig(ch channel) zmtp.Config {
	config := zmtp.Config{
		Type:       zmq4.Router,
		MaxMessage: maxRequest,
		MaxQueue:   maxQueue,
		Handshake:  handshakeTimeout,
		Logf:       func(format string, args ...any) { s.log.printf(ch.String()+": "+format, args...) },
	}
	switch ch {
	case iopub:
		config.Type, config.MaxMessage = zmq4.XPub, maxSubscription
		config.Welcome = s.welcome
		config.Subscribed = func() {
			s.announce()
			s.haveAudience()
		}
	case heartbeat:
		config.Type, config.MaxMessage, config.MaxQueue = zmq4.Rep, maxPing, 4*maxPing
		config.Receive = func(from *zmtp.Peer, frames [][]byte) { from.Send(frames) }
	default:
		config.Receive = func(from *zmtp.Peer, frames [][]byte) {
			if err := s.receive(ch, from, frames); err != nil {
				s.log.printf("%s: dropped a message: %v", ch, err)
			}
		}
	}
	return config
}

func (s *server) closeSockets() {
	deadline := time.Now().Add(flushGrace)
	var closing sync.WaitGroup
	for _, socket := range s.sockets {
		if socket != nil {
			closing.Go(func() { socket.Close(deadline) })
		}
	}
	closing.Wait()
}

// interrupt cancels the running cell, if there is one.
func (s *server) interrupt() {
	if cancel := s.cancelCell.Load(); cancel != nil {
		(*cancel)()
	}
}

// message is Codec.NewMessage for this package's content types, which always marshal.
func (s *server) message(msgType string, parent *wire.Message, content any) *wire.Message {
	m, err := s.codec.NewMessage(msgType, parent, content)
	if err != nil {
		panic(err)
	}
	return m
}

func (s *server) publish(parent *wire.Message, msgType string, content any) {
	m := s.message(msgType, parent, content)
	m.Route = [][]byte{[]byte("kernel." + m.Header.Session + "." + msgType)}
	s.sockets[iopub].Publish(s.codec.Encode(m))
}

func (s *server) publishStatus(parent *wire.Message, state string) {
	s.publish(parent, "status", statusContent{State: state})
}

func (s *server) welcome(topic []byte) [][]byte {
	m := s.message("iopub_welcome", nil, welcomeContent{Subscription: strings.ToValidUTF8(string(topic), "\uFFFD")})
	if len(topic) > 0 {
		m.Route = [][]byte{topic} // or the subscriber's own filter would drop it
	}
	return s.codec.Encode(m)
}
