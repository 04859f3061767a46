//go:build unix

package early

import (
	"encoding/json"
	"io"
	"os"
	"strconv"
	"syscall"
)

func init() { open(os.Args) }

// open acts on the command line in the kernelspec, and on Jupyter's default transport.
func open(args []string) {
	if len(args) < 4 || args[1] != "kernel" || args[2] != "-f" {
		return
	}
	// The kernel reads the file again, which a pipe would not allow.
	if info, err := os.Stat(args[3]); err != nil || !info.Mode().IsRegular() {
		return
	}
	file, err := os.Open(args[3])
	if err != nil {
		return
	}
	defer file.Close() //nolint:errcheck // only read

	// A struct would cost more to set up than the whole file takes to read.
	var fields map[string]any
	if json.NewDecoder(io.LimitReader(file, 1<<20)).Decode(&fields) != nil || fields["transport"] != "tcp" || fields["ip"] != "127.0.0.1" {
		return
	}
	// In the order in which a client connects.
	for _, name := range []string{"control_port", "iopub_port", "shell_port", "stdin_port", "hb_port"} {
		if port, _ := fields[name].(float64); port >= 1 && port <= 65535 {
			listen(int(port))
		}
	}
}

func listen(port int) {
	fd, err := syscall.Socket(syscall.AF_INET, syscall.SOCK_STREAM, 0)
	if err != nil {
		return
	}
	syscall.CloseOnExec(fd)
	if syscall.SetsockoptInt(fd, syscall.SOL_SOCKET, syscall.SO_REUSEADDR, 1) != nil ||
		syscall.Bind(fd, &syscall.SockaddrInet4{Addr: [4]byte{127, 0, 0, 1}, Port: port}) != nil ||
		syscall.Listen(fd, syscall.SOMAXCONN) != nil {
		_ = syscall.Close(fd)
		return
	}
	address := "127.0.0.1:" + strconv.Itoa(port)
	opened.Store(address, os.NewFile(uintptr(fd), address))
}
