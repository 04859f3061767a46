//go:build !js

package console

import "os"

func openPipe(*stream) (r, w *os.File, err error) { return os.Pipe() }
