package kernel

import (
	"fmt"
	"io"
	"sync/atomic"
	"time"
)

// A logger writes lines from its own goroutine. Anyone who can reach a port can
// cause a line, so a log that is slow or never read loses lines, with a count
// of them, and holds up nothing.
type logger struct {
	lines chan string
	lost  atomic.Int64
	done  chan struct{}
}

func newLogger(w io.Writer) *logger {
	l := &logger{lines: make(chan string, 256), done: make(chan struct{})}
	go func() {
		defer close(l.done)
		for line := range l.lines {
			if lost := l.lost.Swap(0); lost > 0 {
				fmt.Fprintf(w, "[tropkernel] %d log lines were left out\n", lost)
			}
			if line == "" {
				return
			}
			fmt.Fprintf(w, "[tropkernel %s] %s\n", time.Now().Format(time.DateTime), line)
		}
	}()
	return l
}

func (l *logger) printf(format string, args ...any) {
	select {
	case l.lines <- fmt.Sprintf(format, args...):
	default:
		l.lost.Add(1)
	}
}

// close writes the lines that are waiting, if the log takes them promptly.
func (l *logger) close() {
	timeout := time.After(200 * time.Millisecond)
	select {
	case l.lines <- "":
	case <-timeout:
		return
	}
	select {
	case <-l.done:
	case <-timeout:
	}
}
