package zmtp

import (
	"context"
	"net"

	"github.com/go-zeromq/zmq4"
)

// Ask connects to a REP socket, sends it one message, and returns its answer,
// which may have up to limit bytes.
func Ask(ctx context.Context, network, address string, frames [][]byte, limit int) ([][]byte, error) {
	raw, err := new(net.Dialer).DialContext(ctx, network, address)
	if err != nil {
		return nil, err
	}
	defer raw.Close() //nolint:errcheck // the exchange is over
	defer context.AfterFunc(ctx, func() { _ = raw.Close() })()

	l := newLink(raw)
	conn, err := l.handshake(zmq4.Req, false)
	if err != nil {
		return nil, err
	}
	envelope := [][]byte{{}} // a REQ socket starts each message with an empty frame
	if err := conn.SendMsg(zmq4.NewMsgFrom(append(envelope, frames...)...)); err != nil {
		return nil, err
	}
	if err := l.out.Flush(); err != nil {
		return nil, err
	}
	if _, err := l.await(limit); err != nil {
		return nil, err
	}
	answer, err := conn.RecvMsg()
	return answer.Frames, err
}
