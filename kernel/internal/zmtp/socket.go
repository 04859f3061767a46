// Package zmtp is the listening side of ZeroMQ sockets. zmq4 speaks the wire
// format, but its own sockets let one silent or stalled peer hold up the rest,
// and lose messages when closed. Here every peer has its own reader, writer and
// bounded queue.
package zmtp

import (
	"errors"
	"io"
	"io/fs"
	"net"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/go-zeromq/zmq4"

	"github.com/tropkernel/tropkernel/kernel/internal/early"
)

// A Config describes a Socket. Its functions are called from the goroutine that
// reads a peer, so one that blocks holds up only that peer.
type Config struct {
	Type       zmq4.SocketType
	MaxMessage int           // bytes in an incoming message; a peer that announces more is cut off
	MaxQueue   int           // bytes waiting for one peer, beyond which its oldest messages are dropped
	Handshake  time.Duration // how long a new connection has to introduce itself
	Logf       func(format string, args ...any)

	// Receive takes each incoming message, unless the type is XPub.
	Receive func(from *Peer, frames [][]byte)
	// On XPub, Welcome makes the first message of a subscription, and Subscribed
	// is called once the subscription is in force.
	Welcome    func(topic []byte) [][]byte
	Subscribed func()
}

// A Socket serves the peers that connect to one address.
type Socket struct {
	config   Config
	listener net.Listener
	serving  sync.WaitGroup

	mu     sync.Mutex
	conns  map[net.Conn]bool // those still in their handshake too
	peers  []*Peer           // oldest first
	closed bool
}

// Listen binds a "tcp" or "unix" address. Connections wait until Serve is called.
func Listen(network, address string) (*Socket, error) {
	listener, err := bind(network, address)
	if err != nil {
		return nil, err
	}
	return &Socket{listener: listener, conns: map[net.Conn]bool{}}, nil
}

func bind(network, address string) (net.Listener, error) {
	if network == "unix" {
		removeStale(address)
	} else if file := early.Take(address); file != nil {
		defer file.Close() //nolint:errcheck // the listener has its own copy
		return net.FileListener(file)
	}
	return net.Listen(network, address)
}

// removeStale removes a socket file on which nobody listens, such as a killed
// kernel leaves for the one that replaces it.
func removeStale(path string) {
	if info, err := os.Lstat(path); err != nil || info.Mode().Type() != fs.ModeSocket {
		return
	}
	if conn, err := net.DialTimeout("unix", path, time.Second); err == nil {
		_ = conn.Close()
		return
	}
	_ = os.Remove(path) // if it stays, Listen says so
}

// Addr returns the address that the socket is bound to.
func (s *Socket) Addr() net.Addr { return s.listener.Addr() }

// Serve starts to accept peers, and returns.
func (s *Socket) Serve(config Config) {
	s.config = config
	go s.accept()
}

func (s *Socket) accept() {
	for {
		conn, err := s.listener.Accept()
		if errors.Is(err, net.ErrClosed) {
			return
		}
		if err != nil {
			// Most likely out of file descriptors, which passes.
			s.config.Logf("cannot accept a connection: %v", err)
			time.Sleep(100 * time.Millisecond)
			continue
		}
		s.mu.Lock()
		if s.closed {
			_ = conn.Close()
		} else {
			s.conns[conn] = true
			go s.serve(conn)
		}
		s.mu.Unlock()
	}
}

func (s *Socket) serve(conn net.Conn) {
	peer := &Peer{socket: s, link: newLink(conn)}
	peer.changed.L = &peer.mu
	err := s.admit(peer)
	if err == nil {
		err = peer.read()
	}
	peer.finish()
	_ = conn.Close()

	s.mu.Lock()
	delete(s.conns, conn)
	s.peers = slices.DeleteFunc(s.peers, func(p *Peer) bool { return p == peer })
	s.mu.Unlock()
	if !isDeparture(err) {
		s.config.Logf("closed a connection: %v", err)
	}
}

// admit shakes hands with a peer and starts its writer.
func (s *Socket) admit(peer *Peer) (err error) {
	if err := peer.link.SetDeadline(time.Now().Add(s.config.Handshake)); err != nil {
		return err
	}
	if peer.conn, err = peer.link.handshake(s.config.Type, true); err != nil {
		return err
	}
	if err := peer.link.SetDeadline(time.Time{}); err != nil {
		return err
	}
	peer.Identity = peer.conn.Peer.Meta["Identity"]

	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed {
		return net.ErrClosed
	}
	s.peers = append(s.peers, peer)
	s.serving.Go(peer.write)
	return nil
}

// isDeparture reports whether err only says that one side has hung up.
func isDeparture(err error) bool {
	var failure *net.OpError
	return errors.Is(err, io.EOF) || errors.Is(err, net.ErrClosed) || errors.As(err, &failure) && !failure.Timeout()
}

// Find returns the newest peer with the identity, or nil.
func (s *Socket) Find(identity string) *Peer {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, peer := range slices.Backward(s.peers) {
		if identity != "" && peer.Identity == identity {
			return peer
		}
	}
	return nil
}

// Reply sends a message to a peer or, if that has gone, to its successor: the
// connection that has come back under the same identity.
func (s *Socket) Reply(to *Peer, frames [][]byte) {
	if to.Send(frames) {
		return
	}
	if successor := s.Find(to.Identity); successor != nil {
		successor.Send(frames)
	}
}

// Publish sends a message to every peer that subscribes to a prefix of its first frame.
func (s *Socket) Publish(frames [][]byte) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, peer := range s.peers {
		peer.publish(frames)
	}
}

// Close stops listening, writes what is queued until the deadline at the
// latest, and hangs up.
func (s *Socket) Close(deadline time.Time) {
	_ = s.listener.Close()
	s.mu.Lock()
	s.closed = true
	for _, peer := range s.peers {
		_ = peer.link.SetWriteDeadline(deadline)
		peer.finish()
	}
	s.mu.Unlock()

	s.serving.Wait()

	s.mu.Lock()
	defer s.mu.Unlock()
	for conn := range s.conns {
		_ = conn.Close()
	}
}
