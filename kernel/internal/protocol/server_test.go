package protocol

import (
	"context"
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/kernel/wire"
)

// A mailbox is a whole transport, with no sockets.
type mailbox chan *wire.Message

func (mailbox) Identity() string                         { return "test" }
func (b mailbox) Reply(m *wire.Message)                  { b <- m }
func (mailbox) Ask(context.Context, *wire.Message) error { return errors.New("no input") }

func TestExitLeavesAConsoleUnlessItIsTheUsersName(t *testing.T) {
	codec, err := wire.NewCodec("", "")
	require.NoError(t, err)
	s := New(t.Context(), Config{Codec: codec, Publish: func(*wire.Message) {}, Logf: t.Logf})
	served, replies := make(chan error), make(mailbox, 1)
	go func() { served <- s.Serve(NewSession) }()
	t.Cleanup(func() { assert.NoError(t, <-served) })
	run := func(code string) string {
		require.NoError(t, s.Receive(Shell, replies, s.message("execute_request", nil, source{&code})))
		return string((<-replies).Content)
	}

	for _, code := range []string{"exit", " quit()\n"} {
		assert.Regexp(t, `"status":"ok".*"payload":\[\{"source":"ask_exit","keepkernel":false\}\]`, run(code))
	}
	run("exit := 1")
	assert.Contains(t, run("exit"), `"payload":[]`)
}
