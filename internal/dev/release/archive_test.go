package main

import (
	"archive/zip"
	"bytes"
	"io"
	"io/fs"
	"os"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var testMembers = []member{{"bin/program", "source", 0o755}}

func pack(t *testing.T, write func(io.Writer, string, []member) error) []byte {
	t.Helper()
	var archive bytes.Buffer
	require.NoError(t, write(&archive, "top", testMembers))
	return archive.Bytes()
}

// tests/ unpacks a real tar archive and runs what is in it.
func TestArchivesDependOnContentAlone(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("source", []byte("content"), 0o600))
	tarred, zipped := pack(t, writeTar), pack(t, writeZip)

	require.NoError(t, os.Chtimes("source", time.Unix(1e9, 0), time.Unix(1e9, 0)))
	assert.Equal(t, tarred, pack(t, writeTar))
	assert.Equal(t, zipped, pack(t, writeZip))

	archive, err := zip.NewReader(bytes.NewReader(zipped), int64(len(zipped)))
	require.NoError(t, err)
	content, err := fs.ReadFile(archive, "top/bin/program")
	require.NoError(t, err)
	assert.Equal(t, "content", string(content))
}
