package zmtp

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"net"

	"github.com/go-zeromq/zmq4"
)

// The framing of ZMTP 3 (https://rfc.zeromq.org/spec/23/).
const (
	greetingSize = 64
	flagMore     = 1
	flagLong     = 2
	flagCommand  = 4
)

const (
	maxFrames    = 1024    // in one message
	maxHandshake = 8 << 10 // bytes in a peer's READY command
)

var errTooLarge = errors.New("message too large")

// A link is the connection that zmq4 sees. zmq4 allocates a frame from the
// length that the peer announces, so a link shows it only messages that are
// within the limit and have arrived whole. It also gathers zmq4's writes, two
// for each frame, into one.
type link struct {
	net.Conn
	in      *bufio.Reader
	out     *bufio.Writer
	arrived bytes.Buffer // checked bytes that zmq4 has yet to read
	greeted bool
	open    bool // the handshake is over
}

func newLink(conn net.Conn) *link {
	return &link{Conn: conn, in: bufio.NewReader(conn), out: bufio.NewWriter(conn)}
}

// handshake greets the peer as a socket of the given type.
func (l *link) handshake(kind zmq4.SocketType, server bool) (conn *zmq4.Conn, err error) {
	defer func() {
		// zmq4 panics on truncated metadata and on an unknown socket type.
		if cause := recover(); cause != nil {
			conn, err = nil, fmt.Errorf("malformed handshake: %v", cause)
		}
	}()
	if conn, err = zmq4.Open(l, nullMechanism{}, kind, nil, server, nil); err != nil {
		return nil, err
	}
	l.open = true
	return conn, nil
}

func (l *link) Write(p []byte) (int, error) {
	if !l.open {
		return l.Conn.Write(p)
	}
	return l.out.Write(p)
}

// Read serves what await has let through. During the handshake, which zmq4
// drives, it fetches the next part by itself.
func (l *link) Read(p []byte) (int, error) {
	if l.arrived.Len() == 0 && !l.open {
		var err error
		if l.greeted {
			_, err = l.await(maxHandshake)
		} else {
			_, err = io.CopyN(&l.arrived, l.in, greetingSize)
			l.greeted = true
		}
		if err != nil {
			return 0, err
		}
	}
	return l.arrived.Read(p)
}

// await waits for one whole message of at most limit bytes, and reports whether
// it is a command. Memory grows with the bytes that arrive, not those announced.
func (l *link) await(limit int) (command bool, err error) {
	if l.arrived.Cap() > 1<<20 {
		l.arrived = bytes.Buffer{}
	}
	room := uint64(limit)
	for range maxFrames {
		var header [9]byte
		head := header[:2]
		if _, err := io.ReadFull(l.in, head); err != nil {
			return false, err
		}
		flags, size := head[0], uint64(head[1])
		if flags&flagLong != 0 {
			head = header[:]
			if _, err := io.ReadFull(l.in, head[2:]); err != nil {
				return false, err
			}
			size = binary.BigEndian.Uint64(head[1:])
		}
		if size > room {
			return false, fmt.Errorf("%w: a frame of %d bytes takes it past the limit of %d", errTooLarge, size, limit)
		}
		room -= size
		l.arrived.Write(head)
		if _, err := io.CopyN(&l.arrived, l.in, int64(size)); err != nil {
			return false, err
		}
		command = command || flags&flagCommand != 0
		if flags&flagMore == 0 {
			return command, nil
		}
	}
	return false, fmt.Errorf("%w: more than %d frames", errTooLarge, maxFrames)
}

// nullMechanism is ZMTP's NULL security mechanism, which zmq4 does not export.
type nullMechanism struct{}

func (nullMechanism) Type() zmq4.SecurityType                    { return zmq4.NullSecurity }
func (nullMechanism) Encrypt(w io.Writer, p []byte) (int, error) { return w.Write(p) }
func (nullMechanism) Decrypt(w io.Writer, p []byte) (int, error) { return w.Write(p) }

func (nullMechanism) Handshake(conn *zmq4.Conn, _ bool) error {
	ours, err := conn.Meta.MarshalZMTP()
	if err != nil {
		return err
	}
	if err := conn.SendCmd(zmq4.CmdReady, ours); err != nil {
		return err
	}
	theirs, err := conn.RecvCmd()
	if err != nil {
		return err
	}
	if theirs.Name != zmq4.CmdReady {
		return fmt.Errorf("got the command %q in place of READY", theirs.Name)
	}
	return conn.Peer.Meta.UnmarshalZMTP(theirs.Body)
}
