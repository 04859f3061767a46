package kernel

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"

	"github.com/tropkernel/tropkernel/kernel/internal/zmtp"
)

// register tells the launcher which ports the kernel has opened. Positron's
// supervisor expects this of every kernelspec that declares protocol 5.5.
func (s *server) register(conn connection) error {
	ctx, cancel := context.WithTimeout(s.ctx, handshakeTimeout)
	defer cancel()
	network, address := conn.endpoint(conn.RegistrationPort.String())
	request, _ := s.codec.NewMessage("handshake_request", nil, s.ports) // numbers always marshal
	frames, err := zmtp.Ask(ctx, network, address, s.codec.Encode(request), maxPing)
	if err != nil {
		return fmt.Errorf("no answer from %s: %w", address, cmp.Or(ctx.Err(), err))
	}
	reply, err := s.codec.Decode(frames)
	if err != nil {
		return fmt.Errorf("the answer from %s: %w", address, err)
	}
	var verdict struct{ Status string }
	if json.Unmarshal(reply.Content, &verdict) != nil || verdict.Status != "ok" {
		return fmt.Errorf("%s refused them: %.200s", address, reply.Content)
	}
	return nil
}
