package install

import (
	"encoding/json"
	"fmt"
	"image/png"
	"os"
	"path/filepath"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func writeFile(t *testing.T, path, content string) string {
	t.Helper()
	require.NoError(t, os.WriteFile(path, []byte(content), 0o755))
	return path
}

func readFile(t *testing.T, path ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(path...))
	require.NoError(t, err)
	return string(content)
}

func readSpec(t *testing.T, dir string) (s spec) {
	t.Helper()
	require.NoError(t, json.Unmarshal([]byte(readFile(t, dir, specFile)), &s))
	return s
}

func TestKernelspecOutlivesItsProgram(t *testing.T) {
	t.Chdir(t.TempDir())
	dir, err := WriteKernelspec("data", writeFile(t, "temporary", "one"), nil)
	require.NoError(t, err)
	require.NoError(t, os.Remove("temporary"))

	s := readSpec(t, dir)
	assert.True(t, filepath.IsAbs(s.Argv[0]))
	assert.Equal(t, "one", readFile(t, s.Argv[0]))
	assert.Equal(t, []string{"kernel", "-f", "{connection_file}"}, s.Argv[1:])
	assert.Equal(t, "message", s.InterruptMode)
	for _, size := range []int{32, 64} {
		logo, err := os.Open(filepath.Join(dir, fmt.Sprintf("logo-%dx%[1]d.png", size)))
		require.NoError(t, err)
		image, err := png.DecodeConfig(logo)
		require.NoError(t, err)
		require.NoError(t, logo.Close())
		assert.Equal(t, size, image.Width)
	}

	_, err = WriteKernelspec("data", s.Argv[0], nil)
	require.NoError(t, err, "installing from the installed copy")
	_, err = WriteKernelspec("data", "missing", nil)
	require.ErrorContains(t, err, "cannot read the program")
	assert.Equal(t, "one", readFile(t, s.Argv[0]))
	_, err = WriteKernelspec("data", writeFile(t, "upgrade", "two"), nil)
	require.NoError(t, err)
	assert.Equal(t, "two", readFile(t, s.Argv[0]))
}

func TestEnvironmentSurvivesAnUpgrade(t *testing.T) {
	t.Chdir(t.TempDir())
	program := writeFile(t, "program", "one")
	_, err := WriteKernelspec("data", program, map[string]string{"A": "1", "B": "2"})
	require.NoError(t, err)
	dir, err := WriteKernelspec("data", program, map[string]string{"B": "", "C": "3"})
	require.NoError(t, err)
	assert.Equal(t, map[string]string{"A": "1", "C": "3"}, readSpec(t, dir).Env)
}

func TestRemoveKernelspec(t *testing.T) {
	t.Chdir(t.TempDir())
	written, err := WriteKernelspec("data", writeFile(t, "program", "one"), nil)
	require.NoError(t, err)
	other := writeFile(t, filepath.Join("data", "kernels", "other"), "")
	for _, want := range []bool{true, false} {
		dir, existed, err := RemoveKernelspec("data")
		require.NoError(t, err)
		assert.Equal(t, written, dir)
		assert.Equal(t, want, existed)
		assert.NoDirExists(t, dir)
	}
	assert.FileExists(t, other)
}

func TestUserDataDir(t *testing.T) {
	for _, test := range []struct {
		goos string
		env  map[string]string
		want string
	}{
		{"linux", nil, "home/.local/share/jupyter"},
		{"linux", map[string]string{"XDG_DATA_HOME": "xdg"}, "xdg/jupyter"},
		{"linux", map[string]string{"XDG_DATA_HOME": "xdg", "JUPYTER_DATA_DIR": "chosen"}, "chosen"},
		{"darwin", map[string]string{"XDG_DATA_HOME": "xdg", "JUPYTER_PLATFORM_DIRS": "No"}, "home/Library/Jupyter"},
		{"darwin", map[string]string{"JUPYTER_PLATFORM_DIRS": "1"}, "home/Library/Application Support/jupyter"},
		{"darwin", map[string]string{"XDG_DATA_HOME": "/xdg", "JUPYTER_PLATFORM_DIRS": "1"}, "/xdg/jupyter"},
		{"linux", map[string]string{"XDG_DATA_HOME": "xdg", "JUPYTER_PLATFORM_DIRS": "1"}, "home/.local/share/jupyter"},
		{"windows", map[string]string{"APPDATA": "roaming", "LOCALAPPDATA": "local"}, "roaming/jupyter"},
		{"windows", map[string]string{"LOCALAPPDATA": "local", "JUPYTER_PLATFORM_DIRS": "1"}, "local/jupyter"},
	} {
		for _, name := range []string{"JUPYTER_DATA_DIR", "JUPYTER_PLATFORM_DIRS", "XDG_DATA_HOME", "APPDATA", "LOCALAPPDATA"} {
			t.Setenv(name, test.env[name])
		}
		t.Setenv("HOME", "home")
		t.Setenv("USERPROFILE", "home")
		dir, err := userDataDir(test.goos)
		require.NoError(t, err)
		assert.Equal(t, test.want, filepath.ToSlash(dir))
	}
}

func TestCopyMissingKeepsEdits(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new", "folder")
	files := fstest.MapFS{"a.ipynb": {Data: []byte("a")}, "course/b.ipynb": {Data: []byte("b")}}
	copied, err := CopyMissing(dir, files)
	require.NoError(t, err)
	assert.Equal(t, 2, copied)

	edited := writeFile(t, filepath.Join(dir, "a.ipynb"), "edited")
	require.NoError(t, os.Remove(filepath.Join(dir, "course", "b.ipynb")))
	copied, err = CopyMissing(dir, files)
	require.NoError(t, err)
	assert.Equal(t, 1, copied)
	assert.Equal(t, "edited", readFile(t, edited))
	assert.Equal(t, "b", readFile(t, dir, "course", "b.ipynb"))

	_, err = CopyMissing(edited, files)
	assert.ErrorContains(t, err, "cannot copy the notebooks to "+edited)
}
