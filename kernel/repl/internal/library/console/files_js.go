package console

import (
	"errors"
	"os"
	"syscall/js"
)

// openPipe makes do without pipes, which a browser lacks. Both ends are the null
// device, and the worker's file system hands the stream what is written to w.
func openPipe(s *stream) (r, w *os.File, err error) {
	if r, err = os.Open(os.DevNull); err != nil {
		return nil, nil, err
	}
	if w, err = os.OpenFile(os.DevNull, os.O_WRONLY, 0); err != nil {
		return nil, nil, errors.Join(err, r.Close())
	}
	js.Global().Get("fs").Call("divert", w.Fd(), js.FuncOf(func(_ js.Value, args []js.Value) any {
		text := make([]byte, args[0].Length())
		js.CopyBytesToGo(text, args[0])
		_, _ = s.Write(text) // never fails
		return nil
	}))
	return r, w, nil
}

func readAvailable(*os.File, []byte) (n int, ended bool) { return 0, true }

func watch(*os.File, func() (ended bool)) {}
