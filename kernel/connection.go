package kernel

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"strconv"
	"strings"

	"github.com/tropkernel/tropkernel/kernel/internal/protocol"
)

// A connection is the content of the file that Jupyter hands to a kernel.
type connection struct {
	protocol.Ports
	Transport string `json:"transport"`
	IP        string `json:"ip"`
	Key       string `json:"key"`
	Scheme    string `json:"signature_scheme"`

	// A launcher that leaves the choice of ports to the kernel waits on this one
	// to be told them. It is written as a number or as a string.
	RegistrationPort json.Number `json:"registration_port"`
	CurveKey         string      `json:"curve_secretkey"` // refused
}

func (c connection) registers() bool { return c.RegistrationPort != "" && c.Ports == protocol.Ports{} }

func readConnection(path string) (connection, error) {
	file, err := os.Open(path)
	if err != nil {
		return connection{}, fmt.Errorf("cannot read the connection file: %w", err)
	}
	defer file.Close() //nolint:errcheck // only read

	c := connection{Transport: "tcp", IP: "127.0.0.1"}
	if err := json.NewDecoder(io.LimitReader(file, 1<<20)).Decode(&c); err != nil {
		return connection{}, fmt.Errorf("%s is not a Jupyter connection file: %w", path, err)
	}
	if err := c.validate(); err != nil {
		return connection{}, fmt.Errorf("connection file %s: %w", path, err)
	}
	return c, nil
}

func (c connection) validate() error {
	switch {
	case c.CurveKey != "":
		return errors.New("it asks for CurveZMQ encryption, which this kernel does not offer: use the ipc transport to keep traffic private")
	case c.Transport != "tcp" && c.Transport != "ipc":
		return fmt.Errorf("the transport is %q, and must be tcp or ipc", c.Transport)
	case c.IP == "":
		return errors.New("the ip is empty")
	case c.registers() && c.Transport != "tcp":
		return errors.New("a registration_port needs the tcp transport")
	case c.registers():
		return nil
	}
	for ch := range protocol.ChannelCount {
		if port := *c.Of(ch); port <= 0 || port > 65535 && c.Transport == "tcp" {
			return fmt.Errorf("%s_port is missing or out of range (%d)", ch, port)
		}
	}
	return nil
}

// address returns the arguments of net.Listen for a channel.
func (c connection) address(ch protocol.Channel) (network, address string) {
	return c.endpoint(strconv.Itoa(*c.Of(ch)))
}

func (c connection) endpoint(port string) (network, address string) {
	switch {
	case c.Transport == "ipc":
		return "unix", c.IP + "-" + port
	case c.IP == "*": // ZeroMQ's name for every interface
		return "tcp", ":" + port
	}
	return "tcp", net.JoinHostPort(strings.Trim(c.IP, "[]"), port)
}
