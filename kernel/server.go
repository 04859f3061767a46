package kernel

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"strings"
	"sync"
	"time"

	"github.com/go-zeromq/zmq4"

	"github.com/tropkernel/tropkernel/kernel/internal/protocol"
	"github.com/tropkernel/tropkernel/kernel/internal/zmtp"
	"github.com/tropkernel/tropkernel/kernel/wire"
)

const (
	maxRequest       = 128 << 20 // bytes in a message on shell, control or stdin
	maxPing          = 1 << 20   // bytes in a heartbeat
	maxSubscription  = 4 << 10
	maxQueue         = 64 << 20 // bytes waiting for one client
	handshakeTimeout = 10 * time.Second

	// flushGrace is how long clients have to take the last messages. Jupyter sends
	// SIGTERM 2.5 s after a shutdown request, and the running cell gets 1 s of that.
	flushGrace = time.Second
)

// A server carries the protocol's messages over ZeroMQ.
type server struct {
	*protocol.Server
	ctx          context.Context // ends when the server is to stop
	stop         context.CancelFunc
	log          *logger
	ports        protocol.Ports
	codec        *wire.Codec
	sockets      [protocol.ChannelCount]*zmtp.Socket
	haveAudience context.CancelFunc // IOPub has a subscriber
}

// listen binds the five channels. Clients can connect, but are not yet answered.
func listen(ctx context.Context, conn connection, log io.Writer) (*server, error) {
	codec, err := wire.NewCodec(conn.Scheme, conn.Key)
	if err != nil {
		return nil, err
	}
	s := &server{ports: conn.Ports, codec: codec}
	for ch := range protocol.ChannelCount {
		if s.sockets[ch], err = zmtp.Listen(conn.address(ch)); err != nil {
			s.closeSockets()
			return nil, fmt.Errorf("cannot open the %s channel: %w", ch, err)
		}
		if bound, ok := s.sockets[ch].Addr().(*net.TCPAddr); ok {
			*s.ports.Of(ch) = bound.Port // the system chooses in place of 0
		}
	}
	s.log = newLogger(log)
	s.ctx, s.stop = context.WithCancel(ctx)
	// ZeroMQ retries each socket by itself every 100 to 200 ms, so a client's first
	// cell can arrive before its subscription does, and the output would be lost.
	var audience context.Context
	audience, s.haveAudience = context.WithTimeout(s.ctx, 500*time.Millisecond)
	s.Server = protocol.New(s.ctx, protocol.Config{
		Codec: codec, Publish: s.publish, Logf: s.log.printf, Ports: s.ports, Audience: audience.Done(),
	})
	return s, nil
}

// serve answers clients until the server is stopped, and then closes it.
func (s *server) serve(start func() (protocol.Evaluator, error)) error {
	defer s.close()
	for ch, socket := range s.sockets {
		socket.Serve(s.socketConfig(protocol.Channel(ch)))
	}
	return s.Serve(start)
}

func (s *server) close() {
	s.stop()
	s.closeSockets()
	s.log.close()
}

func (s *server) socketConfig(ch protocol.Channel) zmtp.Config {
	config := zmtp.Config{
		Type:       zmq4.Router,
		MaxMessage: maxRequest,
		MaxQueue:   maxQueue,
		Handshake:  handshakeTimeout,
		Logf:       func(format string, args ...any) { s.log.printf(ch.String()+": "+format, args...) },
	}
	switch ch {
	case protocol.IOPub:
		config.Type, config.MaxMessage = zmq4.XPub, maxSubscription
		config.Welcome = s.welcome
		config.Subscribed = func() {
			s.Announce()
			s.haveAudience()
		}
	case protocol.Heartbeat:
		config.Type, config.MaxMessage, config.MaxQueue = zmq4.Rep, maxPing, 4*maxPing
		config.Receive = func(from *zmtp.Peer, frames [][]byte) { from.Send(frames) }
	default:
		config.Receive = func(from *zmtp.Peer, frames [][]byte) {
			m, err := s.codec.Decode(frames)
			if err == nil {
				err = s.Receive(ch, sender{s, ch, from}, m)
			}
			if err != nil {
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

func (s *server) publish(m *wire.Message) {
	m.Route = [][]byte{[]byte("kernel." + m.Header.Session + "." + m.Header.Type)}
	s.sockets[protocol.IOPub].Publish(s.codec.Encode(m))
}

func (s *server) welcome(topic []byte) [][]byte {
	content := map[string]string{"subscription": strings.ToValidUTF8(string(topic), "\uFFFD")}
	m, _ := s.codec.NewMessage("iopub_welcome", nil, content) // strings always marshal
	if len(topic) > 0 {
		m.Route = [][]byte{topic} // or the subscriber's own filter would drop it
	}
	return s.codec.Encode(m)
}

// A sender is a connection on one channel, as a protocol.Client.
type sender struct {
	server  *server
	channel protocol.Channel
	peer    *zmtp.Peer
}

func (c sender) Identity() string { return c.peer.Identity }

func (c sender) Reply(m *wire.Message) {
	c.server.sockets[c.channel].Reply(c.peer, c.server.codec.Encode(m))
}

// Ask waits a little for the client's stdin connection, which may be behind its shell connection.
func (c sender) Ask(ctx context.Context, m *wire.Message) error {
	const step, patience = 10 * time.Millisecond, time.Second
	for range patience / step {
		if peer := c.server.sockets[protocol.Stdin].Find(c.Identity()); peer != nil {
			sender{c.server, protocol.Stdin, peer}.Reply(m)
			return nil
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(step):
		}
	}
	return errors.New("the front end that ran this cell is not connected for input")
}
