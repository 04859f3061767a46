package console

import (
	"errors"
	"os"
	"sync/atomic"
)

// files are the session's os.Stdin, os.Stdout and os.Stderr.
type files struct {
	open                           atomic.Bool // the files below exist
	stdin, stdout, stderr          *os.File
	stdinVar, stdoutVar, stderrVar *os.File // the variables, which a cell may assign to

	pipes []*pipe // guarded by the console's mu
}

// A pipe carries what is written to a file into a stream. It is only ever read
// with the console's mu held, and without waiting, so all that a goroutine has
// written to the file comes before its next output of any other kind.
type pipe struct {
	r, w   *os.File
	stream *stream
	buf    []byte
	ended  bool
}

// A new pipe holds at most pipeReads reads of readSize bytes, on any system.
const readSize, pipeReads = 64 << 10, 16

func (c *Console) openFiles() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	f := &c.files
	if f.open.Load() {
		return nil
	}
	stdin, err := os.Open(os.DevNull)
	if err != nil {
		return err
	}
	var pipes []*pipe
	for _, s := range []*stream{&c.stdout, &c.stderr} {
		r, w, err := openPipe(s)
		if err != nil {
			return errors.Join(err, stdin.Close(), closePipes(pipes))
		}
		pipes = append(pipes, &pipe{r: r, w: w, stream: s, buf: make([]byte, readSize)})
	}
	f.pipes = pipes
	f.stdin, f.stdout, f.stderr = stdin, pipes[0].w, pipes[1].w
	f.resetVariables()
	f.open.Store(true)
	for _, p := range pipes {
		go watch(p.r, func() (ended bool) {
			c.edit(func(*page) { ended = p.ended || c.files.pipes == nil })
			return ended
		})
	}
	return nil
}

func (f *files) resetVariables() { f.stdinVar, f.stdoutVar, f.stderrVar = f.stdin, f.stdout, f.stderr }

func (p *pipe) drain(to *page) {
	for i, n := 0, readSize; i < pipeReads && n == readSize && !p.ended; i++ {
		n, p.ended = readAvailable(p.r, p.buf)
		p.stream.write(to, p.buf[:n])
	}
}

func closePipes(pipes []*pipe) error {
	var errs []error
	for _, p := range pipes {
		errs = append(errs, closeIfOpen(p.w), p.r.Close())
	}
	return errors.Join(errs...)
}

// closeIfOpen closes a file that a cell may have closed already.
func closeIfOpen(file *os.File) error {
	if err := file.Close(); !errors.Is(err, os.ErrClosed) {
		return err
	}
	return nil
}
