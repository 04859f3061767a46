// Package early opens a kernel's ports before the rest of the program has been
// initialised.
//
// A Jupyter client connects about 3 ms after it launches the kernel, and if it
// is refused, ZeroMQ waits 100 to 200 ms before it tries again. Reaching main
// takes longer than 3 ms, so that wait would be most of the start-up time. This
// package imports so little (not even net) that Go initialises it among the
// first. It is only a short cut: whatever it cannot open, it leaves to the
// kernel, which also reports the errors.
package early

import (
	"os"
	"sync"
)

// opened maps an address to its *os.File.
var opened sync.Map

// Take hands over the socket that already listens on a TCP address such as
// "127.0.0.1:5000", or returns nil.
func Take(address string) *os.File {
	socket, _ := opened.LoadAndDelete(address)
	file, _ := socket.(*os.File)
	return file
}
