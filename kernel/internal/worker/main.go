//go:build js

// Command worker is the kernel as WebAssembly, for a web worker in the static
// site. It is a second transport for package protocol, beside ZeroMQ.
//
// The script that starts it, internal/site/web/worker.js, provides the global
// object "tropkernel". Messages go out through its function send, and come in
// through the function receive, which this program adds. Each is a channel's
// name and four JSON texts: header, parent header, metadata and content.
package main

import (
	"context"
	"fmt"
	"log"
	"runtime/debug"
	"slices"
	"syscall/js"

	"github.com/tropkernel/tropkernel/kernel/internal/protocol"
	"github.com/tropkernel/tropkernel/kernel/wire"
)

func main() {
	// WebAssembly can address 4 GiB, never gives memory back, and ends the program
	// when it gets no more. Cells and solves measure their room against this limit.
	debug.SetMemoryLimit(1 << 30)
	if err := serve(js.Global().Get("tropkernel")); err != nil {
		log.Fatal(err)
	}
}

func serve(host js.Value) error {
	codec, err := wire.NewCodec("", "") // only the page can reach its worker, so nothing is signed
	if err != nil {
		return err
	}
	p := page{host, codec}
	server := protocol.New(context.Background(), protocol.Config{
		Codec:   codec,
		Publish: func(m *wire.Message) { p.send(protocol.IOPub, m) },
		Logf:    log.Printf,
	})
	host.Set("receive", js.FuncOf(func(_ js.Value, args []js.Value) any {
		// A call from JavaScript must not wait, as logging or a full queue would. It
		// returns only once every goroutine does wait, so messages keep their order.
		go func() {
			if err := p.receive(server, args[0].String(), args[1:]); err != nil {
				log.Printf("dropped a message: %v", err)
			}
		}()
		return nil
	}))
	host.Set("interrupt", js.FuncOf(func(js.Value, []js.Value) any {
		server.Interrupt()
		return nil
	}))
	return server.Serve(func() (protocol.Evaluator, error) {
		session, err := protocol.NewSession()
		if err == nil {
			host.Call("started")
		}
		return session, err
	})
}

// A page is the other end of the worker.
type page struct {
	host  js.Value
	codec *wire.Codec
}

func (p page) send(ch protocol.Channel, m *wire.Message) {
	args := []any{ch.String()}
	for _, part := range p.codec.Encode(m)[len(m.Route)+2:][:4] { // after the delimiter and the signature
		args = append(args, string(part))
	}
	p.host.Call("send", args...)
}

func (p page) receive(server *protocol.Server, channel string, parts []js.Value) error {
	inbound := []protocol.Channel{protocol.Shell, protocol.Control, protocol.Stdin}
	k := slices.IndexFunc(inbound, func(ch protocol.Channel) bool { return ch.String() == channel })
	if k < 0 {
		return fmt.Errorf("no request comes on the channel %.80q", channel)
	}
	frames := [][]byte{[]byte("<IDS|MSG>"), nil}
	for _, part := range parts {
		frames = append(frames, []byte(part.String()))
	}
	m, err := p.codec.Decode(frames)
	if err != nil {
		return err
	}
	return server.Receive(inbound[k], sender{p, inbound[k], m.Header.Session}, m)
}

// A sender is one of the page's connections to the kernel, as a protocol.Client.
type sender struct {
	page    page
	channel protocol.Channel
	session string
}

func (s sender) Identity() string { return s.session }

func (s sender) Reply(m *wire.Message) { s.page.send(s.channel, m) }

func (s sender) Ask(_ context.Context, m *wire.Message) error {
	s.page.send(protocol.Stdin, m)
	return nil
}
