// Package kernel is the Jupyter server: it speaks protocol 5.5 on the five
// ZeroMQ channels, and hands each cell to a session of package repl.
//
// Requests on the shell channel run one at a time, in the order of arrival,
// whichever client sent them. The control channel and the heartbeat answer
// while a cell runs. Nothing that the kernel sends waits for a client.
//
// This package is the transport. What each message means is in internal/protocol.
package kernel

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/tropkernel/tropkernel/kernel/internal/protocol"
)

// Run serves the Jupyter connection file at path until a client asks for a
// shutdown, ctx is cancelled, the process gets SIGTERM, or the process that
// launched it dies. While it runs, SIGINT interrupts the current cell. Dropped
// messages and connections are reported to log.
func Run(ctx context.Context, path string, log io.Writer) error {
	conn, err := readConnection(path)
	if err != nil {
		return err
	}
	// Signals are caught before the sockets open: from then on, clients may send them.
	signals := make(chan os.Signal, 4)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM, syscall.SIGPIPE)
	defer signal.Stop(signals)

	s, err := listen(ctx, conn, log)
	if err != nil {
		return err
	}
	if conn.registers() {
		if err := s.register(conn); err != nil {
			s.close()
			return fmt.Errorf("cannot tell the launcher which ports are open: %w", err)
		}
	}
	go s.obeySignals(signals)
	go s.watchLauncher()
	return s.serve(protocol.NewSession)
}

// obeySignals ignores SIGPIPE, which would end the session over a closed log.
func (s *server) obeySignals(signals <-chan os.Signal) {
	for {
		select {
		case <-s.ctx.Done():
			return
		case received := <-signals:
			switch received {
			case os.Interrupt:
				s.Interrupt()
			case syscall.SIGTERM:
				s.stop()
			}
		}
	}
}
