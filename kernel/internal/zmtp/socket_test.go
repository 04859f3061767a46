package zmtp

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"net"
	"os"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/go-zeromq/zmq4"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/kernel/internal/zmtp/zmtptest"
)

const testLimit = 1 << 20

var greeting = slices.Concat([]byte{0xff}, make([]byte, 8), []byte("\x7f\x03\x00NULL"), make([]byte, 48))

// start serves a socket that echoes, or publishes, and returns it with its log.
func start(t *testing.T, kind zmq4.SocketType, adjust ...func(*Config)) (*Socket, <-chan string) {
	t.Helper()
	socket, err := Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	t.Cleanup(func() { socket.Close(time.Now()) })
	log := make(chan string, 1000)
	config := Config{
		Type: kind, MaxMessage: testLimit, MaxQueue: 4 * testLimit, Handshake: zmtptest.Patience,
		Logf:       func(format string, args ...any) { log <- fmt.Sprintf(format, args...) },
		Receive:    socket.Reply,
		Welcome:    func(topic []byte) [][]byte { return [][]byte{topic, []byte("welcome")} },
		Subscribed: func() {},
	}
	for _, change := range adjust {
		change(&config)
	}
	socket.Serve(config)
	return socket, log
}

func next[T any](t *testing.T, values <-chan T) T {
	t.Helper()
	select {
	case value := <-values:
		return value
	case <-time.After(zmtptest.Patience):
		require.FailNow(t, "nothing came")
		panic("unreachable")
	}
}

func requireEcho(t *testing.T, client *zmtptest.Client) {
	t.Helper()
	frames := [][]byte{{}, []byte("short"), bytes.Repeat([]byte("long"), 1000)}
	client.Send(frames...)
	require.Equal(t, frames, client.Receive())
}

func subscriber(t *testing.T, socket *Socket, topic string) *zmtptest.Client {
	t.Helper()
	client := zmtptest.Dial(t, socket.Addr(), zmq4.Sub, "")
	client.Subscribe(topic)
	require.Equal(t, [][]byte{[]byte(topic), []byte("welcome")}, client.Receive())
	return client
}

func longFrame(flags byte, size uint64) []byte {
	return binary.BigEndian.AppendUint64([]byte{flags | flagLong}, size)
}

func TestSilentConnectionHoldsUpNobody(t *testing.T) {
	socket, _ := start(t, zmq4.Router)
	zmtptest.Connect(t, socket.Addr())
	_, err := zmtptest.Connect(t, socket.Addr()).Write([]byte("GET /"))
	require.NoError(t, err)
	requireEcho(t, zmtptest.Dial(t, socket.Addr(), zmq4.Dealer, ""))
}

func TestSilentConnectionIsClosedAtTheDeadline(t *testing.T) {
	socket, log := start(t, zmq4.Router, func(c *Config) { c.Handshake = 10 * time.Millisecond })
	_, err := io.ReadAll(zmtptest.Connect(t, socket.Addr()))
	require.NoError(t, err)
	assert.Contains(t, next(t, log), "timeout")
}

func TestBadHandshakeIsLogged(t *testing.T) {
	command := func(body string) []byte {
		return slices.Concat(greeting, []byte{flagCommand, byte(len(body))}, []byte(body))
	}
	socket, log := start(t, zmq4.Router)
	for want, sent := range map[string][]byte{
		"invalid ZMTP signature": bytes.Repeat([]byte("x"), greetingSize),
		"too large":              slices.Concat(greeting, longFrame(flagCommand, 1<<40)),
		"in place of READY":      command("\x05HELLO"),
		"malformed handshake":    command("\x05READY\x01x"),
		"unknown socket-type":    command("\x05READY\x0bSocket-Type\x00\x00\x00\x03ODD"),
		"not compatible":         command("\x05READY\x0bSocket-Type\x00\x00\x00\x03PUB"),
	} {
		_, err := zmtptest.Connect(t, socket.Addr()).Write(sent)
		require.NoError(t, err)
		assert.Contains(t, next(t, log), want)
	}
	requireEcho(t, zmtptest.Dial(t, socket.Addr(), zmq4.Dealer, ""))
}

func TestOversizedMessageIsRefusedOnItsHeader(t *testing.T) {
	socket, log := start(t, zmq4.Router)
	for name, sent := range map[string][]byte{
		"a terabyte":     longFrame(0, 1<<40),
		"the top bit":    longFrame(0, 1<<63),
		"one byte over":  longFrame(0, testLimit+1),
		"in sum":         slices.Concat([]byte{flagMore, 1, 0}, longFrame(0, testLimit)),
		"endless frames": bytes.Repeat([]byte{flagMore, 0}, maxFrames),
	} {
		_, err := zmtptest.Dial(t, socket.Addr(), zmq4.Dealer, "").Raw.Write(sent)
		require.NoError(t, err)
		assert.Contains(t, next(t, log), "too large", name)
	}
	client := zmtptest.Dial(t, socket.Addr(), zmq4.Dealer, "")
	client.Send(make([]byte, testLimit))
	assert.Len(t, client.Receive()[0], testLimit)
}

func TestAnnouncedBytesAreNotAllocated(t *testing.T) {
	l := &link{in: bufio.NewReader(bytes.NewReader(longFrame(0, 1<<29)))}
	_, err := l.await(1 << 30)
	require.ErrorIs(t, err, io.EOF)
	assert.Less(t, l.arrived.Cap(), 1<<16)
}

func TestStalledSubscriberLosesItsOldestAndHoldsUpNobody(t *testing.T) {
	socket, log := start(t, zmq4.XPub)
	stalled, healthy := subscriber(t, socket, ""), subscriber(t, socket, "")
	const messages = 200 // far more than the queue and the system's buffers hold
	payload := make([]byte, testLimit/4)
	for i := range messages {
		socket.Publish([][]byte{[]byte(strconv.Itoa(i)), payload})
		require.Equal(t, strconv.Itoa(i), string(healthy.Receive()[0]))
	}
	assert.Contains(t, next(t, log), "stopped reading")

	received := 1
	for string(stalled.Receive()[0]) != strconv.Itoa(messages-1) {
		received++
	}
	assert.Less(t, received, messages)
}

func TestStalledDealerHoldsUpNeitherOthersNorClose(t *testing.T) {
	socket, log := start(t, zmq4.Router)
	stalled := zmtptest.Dial(t, socket.Addr(), zmq4.Dealer, "")
	for range 50 {
		stalled.Send(make([]byte, testLimit))
	}
	assert.Contains(t, next(t, log), "stopped reading")
	requireEcho(t, zmtptest.Dial(t, socket.Addr(), zmq4.Dealer, ""))

	closed := make(chan bool)
	go func() {
		socket.Close(time.Now().Add(10 * time.Millisecond))
		close(closed)
	}()
	next(t, closed)
}

func TestCloseFlushes(t *testing.T) {
	socket, _ := start(t, zmq4.XPub)
	client := subscriber(t, socket, "")
	for i := range 1000 {
		socket.Publish([][]byte{[]byte(strconv.Itoa(i)), make([]byte, 1000)})
	}
	go socket.Close(time.Now().Add(zmtptest.Patience))
	for i := range 1000 {
		require.Equal(t, strconv.Itoa(i), string(client.Receive()[0]))
	}
	_, err := client.Conn.RecvMsg()
	assert.ErrorIs(t, err, io.EOF)
}

func TestTopicsFilterUntilCancelled(t *testing.T) {
	socket, _ := start(t, zmq4.XPub)
	client := subscriber(t, socket, "a")
	socket.Publish([][]byte{[]byte("b1")})
	socket.Publish([][]byte{[]byte("a1")})
	assert.Equal(t, "a1", string(client.Receive()[0]))

	client.Send([]byte("\x00a"))
	require.NoError(t, client.Conn.SendCmd(zmq4.CmdSubscribe, []byte("b")))
	assert.Equal(t, "welcome", string(client.Receive()[1]))
	socket.Publish([][]byte{[]byte("a2")})
	socket.Publish([][]byte{[]byte("b2")})
	assert.Equal(t, "b2", string(client.Receive()[0]))
}

func TestPingGetsItsContextBack(t *testing.T) {
	socket, _ := start(t, zmq4.Router)
	client := zmtptest.Dial(t, socket.Addr(), zmq4.Dealer, "")
	require.NoError(t, client.Conn.SendCmd(zmq4.CmdPing, []byte("\x00\x0acontext")))
	pong, err := client.Conn.RecvCmd()
	require.NoError(t, err)
	assert.Equal(t, zmq4.Cmd{Name: zmq4.CmdPong, Body: []byte("context")}, pong)
}

func TestReplyGoesToTheAskerOrItsSuccessor(t *testing.T) {
	askers := make(chan *Peer, 2)
	socket, _ := start(t, zmq4.Router, func(c *Config) { c.Receive = func(p *Peer, _ [][]byte) { askers <- p } })
	first := zmtptest.Dial(t, socket.Addr(), zmq4.Dealer, "tab")
	first.Send([]byte("?"))
	asker := next(t, askers)
	second := zmtptest.Dial(t, socket.Addr(), zmq4.Dealer, "tab")
	second.Send([]byte("?"))
	assert.Same(t, next(t, askers), socket.Find("tab"))

	socket.Reply(asker, [][]byte{[]byte("one")})
	assert.Equal(t, "one", string(first.Receive()[0]))

	require.NoError(t, first.Raw.Close())
	require.Eventually(t, func() bool { return !asker.Send([][]byte{{}}) }, zmtptest.Patience, time.Millisecond)
	socket.Reply(asker, [][]byte{[]byte("two")})
	assert.Equal(t, "two", string(second.Receive()[0]))
}

func TestOnlyAStaleSocketFileIsReplaced(t *testing.T) {
	t.Chdir(t.TempDir()) // the path of a socket must be short
	dead, err := net.ListenUnix("unix", &net.UnixAddr{Name: "k-1", Net: "unix"})
	require.NoError(t, err)
	dead.SetUnlinkOnClose(false)
	require.NoError(t, dead.Close())

	socket, err := Listen("unix", "k-1")
	require.NoError(t, err)
	_, err = Listen("unix", "k-1")
	require.Error(t, err, "a live socket")
	socket.Close(time.Now())
	assert.NoFileExists(t, "k-1")

	require.NoError(t, os.WriteFile("k-2", []byte("data"), 0o600))
	_, err = Listen("unix", "k-2")
	require.Error(t, err)
	assert.FileExists(t, "k-2")
}

// recording is a connection that plays bytes and ignores what it is sent.
type recording struct {
	net.Conn
	played io.Reader
}

func (r recording) Read(p []byte) (int, error)  { return r.played.Read(p) }
func (r recording) Write(p []byte) (int, error) { return len(p), nil }

func FuzzStream(f *testing.F) {
	const ready = "\x04\x1c\x05READY\x0bSocket-Type\x00\x00\x00\x06DEALER"
	f.Add([]byte(ready + "\x01\x01a\x00\x02bc" + "\x04\x07\x04PING\x00\x00"))
	f.Add(append([]byte(ready), longFrame(0, 1<<50)...))
	f.Fuzz(func(t *testing.T, stream []byte) {
		const limit = 100
		config := Config{Type: zmq4.Router, MaxMessage: limit, MaxQueue: testLimit}
		config.Receive = func(_ *Peer, frames [][]byte) { assert.LessOrEqual(t, len(slices.Concat(frames...)), limit) }
		peer := &Peer{socket: &Socket{config: config}, link: newLink(recording{played: bytes.NewReader(slices.Concat(greeting, stream))})}
		var err error
		if peer.conn, err = peer.link.handshake(config.Type, true); err == nil {
			assert.Error(t, peer.read(), "every stream ends")
		}
	})
}
