//go:build unix

package cli

import (
	"bufio"
	"encoding/json"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/internal/dev/testenv"
)

func TestStoppingAnEndlessSearch(t *testing.T) {
	binary := testenv.Binary(t)
	start := func(t *testing.T, flags ...string) (*exec.Cmd, io.ReadCloser, *strings.Builder) {
		command := exec.CommandContext(t.Context(), binary, append([]string{"solve", "-", "--threads=1"}, flags...)...)
		stderr := new(strings.Builder)
		command.Stdin, command.Stderr = strings.NewReader(wideProblem(20, 200)), stderr
		stdout, err := command.StdoutPipe()
		require.NoError(t, err)
		require.NoError(t, command.Start())
		return command, stdout, stderr
	}
	firstLine := func(t *testing.T, stdout io.Reader) {
		line, err := bufio.NewReader(stdout).ReadBytes('\n')
		require.NoError(t, err)
		require.True(t, json.Valid(line))
	}

	t.Run("by closing the pipe", func(t *testing.T) {
		command, stdout, stderr := start(t, "--stream")
		firstLine(t, stdout)
		require.NoError(t, stdout.Close())
		require.NoError(t, command.Wait())
		require.Empty(t, stderr.String())
	})
	t.Run("by Ctrl-C, while nobody reads", func(t *testing.T) {
		command, stdout, stderr := start(t, "--stream")
		firstLine(t, stdout)
		require.NoError(t, command.Process.Signal(os.Interrupt))
		require.EqualError(t, command.Wait(), "exit status 1")
		require.Equal(t, "tropkernel: interrupted: the answer is incomplete\n", stderr.String())
	})
	t.Run("by a batch system, which leaves no file", func(t *testing.T) {
		dir := t.TempDir()
		files := func() int { list, _ := os.ReadDir(dir); return len(list) }
		command, _, stderr := start(t, "--count", "--output", filepath.Join(dir, "count.json"))
		require.Eventually(t, func() bool { return files() == 1 }, time.Minute, 5*time.Millisecond)
		require.NoError(t, command.Process.Signal(syscall.SIGTERM))
		require.EqualError(t, command.Wait(), "exit status 1")
		require.Contains(t, stderr.String(), "count.json was not written")
		require.Zero(t, files())
	})
}
