//go:build unix

package early

import (
	"fmt"
	"net"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestClientCanConnectBeforeTheKernelTakesItsSocket(t *testing.T) {
	rival, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	address := rival.Addr().String()
	try := func(command, transport string) {
		path := filepath.Join(t.TempDir(), "connection.json")
		content := fmt.Appendf(nil, `{"transport":%q,"ip":"127.0.0.1","shell_port":%d}`, transport, rival.Addr().(*net.TCPAddr).Port)
		require.NoError(t, os.WriteFile(path, content, 0o600))
		open([]string{"tropkernel", command, "-f", path})
	}
	try("kernel", "tcp")
	assert.Nil(t, Take(address), "the port is in use")
	require.NoError(t, rival.Close())
	try("kernel", "ipc")
	try("solve", "tcp")
	assert.Nil(t, Take(address))

	try("kernel", "tcp")
	client, err := net.Dial("tcp", address)
	require.NoError(t, err)
	file := Take(address)
	require.NotNil(t, file)
	assert.Nil(t, Take(address))
	listener, err := net.FileListener(file)
	require.NoError(t, err)
	accepted, err := listener.Accept()
	require.NoError(t, err)
	assert.Equal(t, client.LocalAddr(), accepted.RemoteAddr())
	for _, open := range []interface{ Close() error }{client, accepted, listener, file} {
		assert.NoError(t, open.Close())
	}
}
