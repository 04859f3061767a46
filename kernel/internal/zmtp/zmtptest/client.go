// Package zmtptest is the connecting side of a socket, for tests. It has no
// goroutines and no queues, so a test decides exactly when it reads.
package zmtptest

import (
	"net"
	"testing"
	"time"

	"github.com/go-zeromq/zmq4"
	"github.com/go-zeromq/zmq4/security/null"
	"github.com/stretchr/testify/require"
)

// Patience is how long a test waits for what must come, on however busy a machine.
const Patience = 30 * time.Second

// A Client is one connection. Its methods fail the test on an error.
type Client struct {
	Raw  net.Conn
	Conn *zmq4.Conn
	t    testing.TB
}

// Connect opens a connection, which closes with the test, and says nothing on it.
func Connect(t testing.TB, addr net.Addr) net.Conn {
	t.Helper()
	raw, err := net.Dial(addr.Network(), addr.String())
	require.NoError(t, err)
	t.Cleanup(func() { _ = raw.Close() })
	require.NoError(t, raw.SetDeadline(time.Now().Add(Patience)))
	return raw
}

// Dial connects and shakes hands.
func Dial(t testing.TB, addr net.Addr, kind zmq4.SocketType, identity string) *Client {
	t.Helper()
	raw := Connect(t, addr)
	conn, err := zmq4.Open(raw, null.Security(), kind, zmq4.SocketIdentity(identity), false, nil)
	require.NoError(t, err)
	return &Client{Raw: raw, Conn: conn, t: t}
}

// Send writes a message.
func (c *Client) Send(frames ...[]byte) {
	c.t.Helper()
	require.NoError(c.t, c.Conn.SendMsg(zmq4.NewMsgFrom(frames...)))
}

// Receive reads a message.
func (c *Client) Receive() [][]byte {
	c.t.Helper()
	message, err := c.Conn.RecvMsg()
	require.NoError(c.t, err)
	return message.Frames
}

// Subscribe asks a publisher for the messages that start with topic.
func (c *Client) Subscribe(topic string) {
	c.t.Helper()
	c.Send([]byte("\x01" + topic))
}
