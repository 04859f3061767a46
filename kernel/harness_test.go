package kernel

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/go-zeromq/zmq4"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/kernel/internal/protocol"
	"github.com/tropkernel/tropkernel/kernel/internal/zmtp/zmtptest"
	"github.com/tropkernel/tropkernel/kernel/repl"
	"github.com/tropkernel/tropkernel/kernel/wire"
)

type (
	channel = protocol.Channel
	ports   = protocol.Ports
)

const (
	shell, control, stdin = protocol.Shell, protocol.Control, protocol.Stdin
	iopub, heartbeat      = protocol.IOPub, protocol.Heartbeat
	channelCount          = protocol.ChannelCount
)

// A script is an evaluator whose cells are one word and an argument, so that
// these tests are about the protocol alone. tests/ has those with real Go.
type script struct{ release chan struct{} }

func (s script) Execute(ctx context.Context, code string, _ int, fe repl.Frontend) (display.Bundle, error) {
	verb, text, _ := strings.Cut(code, " ")
	switch verb {
	case "value":
		return display.Bundle{"text/plain": text}, nil
	case "print":
		fe.Stream("stdout", text)
	case "show":
		fe.Display("", display.Bundle{"text/plain": "a", "application/json": text})
		fe.Display("id", display.Bundle{"text/plain": "b"})
		fe.Update("id", display.Bundle{"text/plain": "c"})
		fe.Clear(true)
	case "ask":
		line, err := fe.Input(ctx, text)
		return display.Bundle{"text/plain": line}, err
	case "fail":
		return nil, &repl.Error{Name: "Failure", Message: text, Traceback: []string{"line 1"}}
	case "crash":
		panic(text)
	case "block":
		fe.Stream("stdout", "blocked")
		select {
		case <-ctx.Done():
		case <-s.release:
		}
		return nil, &repl.Error{Name: "Interrupted", Message: "stopped"}
	case "hang":
		fe.Stream("stdout", "blocked")
		<-s.release
	}
	return nil, nil
}

func (s script) Evaluate(ctx context.Context, expr string) (display.Bundle, error) {
	return s.Execute(ctx, expr, 0, nil)
}

// Receive answers each message with whether more were waiting.
func (script) Receive(_ context.Context, m repl.Comm, more bool, fe repl.WidgetFrontend) {
	m.Data = fmt.Appendf(nil, `{"more":%t}`, more)
	fe.Send(m)
}

func (script) Comms() map[string]string { return map[string]string{"c1": "t", "c2": "other"} }

// Complete offers to double the word before the cursor.
func (script) Complete(code string, offset int) repl.Completion {
	start := strings.LastIndexByte(code[:offset], ' ') + 1
	if word := code[start:offset]; word != "" {
		return repl.Completion{Start: start, End: offset, Matches: []repl.Match{{Text: word + word, Kind: "variable", Signature: "int"}}}
	}
	return repl.Completion{}
}

// Inspect knows every text but "unknown", and repeats what is before the cursor for each level of detail.
func (script) Inspect(code string, offset, detail int) (display.Bundle, bool) {
	if code == "crash" {
		panic("in Inspect")
	}
	return display.Bundle{"text/plain": strings.Repeat(code[:offset], detail+1)}, code != "unknown"
}

func (script) IsComplete(code string) (status, indent string) { return code, "\t" }

func (script) Close() error { return nil }

type lockedText struct {
	sync.Mutex
	text strings.Builder
}

func (l *lockedText) Write(p []byte) (int, error) {
	l.Lock()
	defer l.Unlock()
	return l.text.Write(p)
}

func (l *lockedText) String() string {
	l.Lock()
	defer l.Unlock()
	return l.text.String()
}

type testKernel struct {
	*server
	t       *testing.T
	key     string
	logged  lockedText
	release chan struct{}
	exited  chan struct{}
}

func startKernel(t *testing.T) *testKernel {
	return startKernelOn(t, connection{Transport: "tcp", IP: "127.0.0.1", Key: "secret"})
}

func startKernelOn(t *testing.T, conn connection) *testKernel {
	t.Helper()
	k := &testKernel{t: t, key: conn.Key, release: make(chan struct{}, 1), exited: make(chan struct{})}
	var err error
	k.server, err = listen(t.Context(), conn, &k.logged)
	require.NoError(t, err)
	go func() {
		defer close(k.exited)
		err = k.serve(func() (protocol.Evaluator, error) { return script{k.release}, nil })
	}()
	t.Cleanup(func() {
		close(k.release)
		k.awaitExit()
		require.NoError(t, err)
	})
	return k
}

func (k *testKernel) awaitExit() {
	k.t.Helper()
	select {
	case <-k.exited:
	case <-time.After(zmtptest.Patience):
		require.NoError(k.t, errors.New("the kernel did not exit"))
	}
}

func (k *testKernel) awaitLog(text string) {
	k.t.Helper()
	require.Eventually(k.t, func() bool { return strings.Contains(k.logged.String(), text) },
		zmtptest.Patience, time.Millisecond, "the log lacks %q", text)
}

type client struct {
	t     *testing.T
	codec *wire.Codec
	conns [channelCount]*zmtptest.Client
}

// attach connects a client to every channel, and waits for its welcome.
func (k *testKernel) attach(identity string) *client {
	k.t.Helper()
	codec, err := wire.NewCodec("", k.key)
	require.NoError(k.t, err)
	c := &client{t: k.t, codec: codec}
	for ch, kind := range [channelCount]zmq4.SocketType{zmq4.Dealer, zmq4.Dealer, zmq4.Dealer, zmq4.Sub, zmq4.Req} {
		c.conns[ch] = zmtptest.Dial(k.t, k.sockets[ch].Addr(), kind, identity)
	}
	c.conns[iopub].Subscribe("")
	welcome := c.receive(iopub)
	require.Equal(k.t, `iopub_welcome {"subscription":""}`, summary(welcome))
	require.Equal(k.t, "{}", string(welcome.Parent))
	return c
}

func (c *client) frames(msgType string, parent *wire.Message, content string) (*wire.Message, [][]byte) {
	c.t.Helper()
	m, err := c.codec.NewMessage(msgType, parent, json.RawMessage(content))
	require.NoError(c.t, err)
	return m, c.codec.Encode(m)
}

func (c *client) send(ch channel, msgType, content string) *wire.Message {
	c.t.Helper()
	m, frames := c.frames(msgType, nil, content)
	c.conns[ch].Send(frames...)
	return m
}

func (c *client) receive(ch channel) *wire.Message {
	c.t.Helper()
	m, err := c.codec.Decode(c.conns[ch].Receive())
	require.NoError(c.t, err)
	return m
}

func summary(m *wire.Message) string { return m.Header.Type + " " + string(m.Content) }

func parentID(m *wire.Message) string {
	var parent wire.Header
	_ = json.Unmarshal(m.Parent, &parent) // Decode has checked it
	return parent.ID
}

// reply returns the content of the next message on a channel, which must answer the request.
func (c *client) reply(ch channel, request *wire.Message) string {
	c.t.Helper()
	m := c.receive(ch)
	require.Equal(c.t, request.Header.ID, parentID(m), summary(m))
	require.Equal(c.t, strings.Replace(request.Header.Type, "_request", "_reply", 1), m.Header.Type)
	return string(m.Content)
}

// published returns the next message on IOPub that the request caused.
func (c *client) published(request *wire.Message) string {
	c.t.Helper()
	for {
		if m := c.receive(iopub); parentID(m) == request.Header.ID {
			return summary(m)
		}
	}
}

// outputs returns what was published between the request's busy and its idle.
func (c *client) outputs(request *wire.Message) []string {
	c.t.Helper()
	require.Equal(c.t, `status {"execution_state":"busy"}`, c.published(request))
	var outputs []string
	for {
		output := c.published(request)
		if output == `status {"execution_state":"idle"}` {
			return outputs
		}
		outputs = append(outputs, output)
	}
}

func (c *client) ask(ch channel, msgType, content string) (reply string, outputs []string) {
	c.t.Helper()
	request := c.send(ch, msgType, content)
	return c.reply(ch, request), c.outputs(request)
}

func (c *client) execute(content string) (reply string, outputs []string) {
	c.t.Helper()
	return c.ask(shell, "execute_request", content)
}

// block starts a cell that prints "blocked", and waits until it has.
func (c *client) block(content string) *wire.Message {
	c.t.Helper()
	request := c.send(shell, "execute_request", content)
	for !strings.Contains(c.published(request), "blocked") {
		continue
	}
	return request
}
