package kernel

import (
	"encoding/json"
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"testing"

	"github.com/go-zeromq/zmq4"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/kernel/internal/zmtp/zmtptest"
	"github.com/tropkernel/tropkernel/kernel/wire"
)

// supervise launches a kernel with a registration file, and gives its handshake the reply.
func supervise(t *testing.T, reply string) (c *client, opened ports, exited <-chan error) {
	registrar := zmq4.NewRep(t.Context(), zmq4.WithTimeout(zmtptest.Patience))
	require.NoError(t, registrar.Listen("tcp://127.0.0.1:0"))
	t.Cleanup(func() { _ = registrar.Close() })
	path := filepath.Join(t.TempDir(), "registration.json")
	file := fmt.Appendf(nil, `{"transport":"tcp","signature_scheme":"hmac-sha256","ip":"127.0.0.1","key":"k",
		"registration_port":%d}`, registrar.Addr().(*net.TCPAddr).Port)
	require.NoError(t, os.WriteFile(path, file, 0o600))
	result := make(chan error, 1)
	go func() { result <- Run(t.Context(), path, io.Discard) }()

	codec, err := wire.NewCodec("", "k")
	require.NoError(t, err)
	c = &client{t: t, codec: codec}
	sent, err := registrar.Recv()
	require.NoError(t, err)
	request, err := codec.Decode(sent.Frames)
	require.NoError(t, err)
	require.Equal(t, "handshake_request", request.Header.Type)
	require.NoError(t, json.Unmarshal(request.Content, &opened))
	_, frames := c.frames("handshake_reply", request, reply)
	require.NoError(t, registrar.Send(zmq4.NewMsgFrom(frames...)))
	return c, opened, result
}

func TestRegistrationNamesThePortsThatAnswer(t *testing.T) {
	c, opened, exited := supervise(t, `{"status":"ok","capabilities":{}}`)
	c.conns[shell] = zmtptest.Dial(t, &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1), Port: opened.Shell}, zmq4.Dealer, "a")
	var told ports
	require.NoError(t, json.Unmarshal([]byte(c.reply(shell, c.send(shell, "connect_request", "{}"))), &told))
	assert.Equal(t, opened, told)
	c.send(shell, "shutdown_request", "{}")
	assert.NoError(t, <-exited)
}

func TestRefusedRegistrationSaysWhy(t *testing.T) {
	_, _, exited := supervise(t, `{"status":"error","error":"too late"}`)
	assert.ErrorContains(t, <-exited, "too late")
}
