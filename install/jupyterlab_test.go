//go:build unix

package install

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// machine makes PATH hold only these shell scripts, and gives the user an empty
// cache. tests/ sets up a real JupyterLab.
func machine(t *testing.T, programs map[string]string) (bin, cache string) {
	t.Helper()
	bin = t.TempDir()
	for name, script := range programs {
		writeFile(t, filepath.Join(bin, name), "#!/bin/sh\nPATH=/bin:/usr/bin\n"+script+"\n")
	}
	t.Setenv("PATH", bin)
	t.Setenv("HOME", t.TempDir())
	t.Setenv("XDG_CACHE_HOME", "")
	cache, err := os.UserCacheDir()
	require.NoError(t, err)
	return bin, filepath.Join(cache, "tropkernel")
}

// fakePython has JupyterLab once its pip has run the given command with success.
func fakePython(minor int, pip string) string {
	return fmt.Sprintf(`case "$*" in
*sys.prefix*) echo "a greeting"; echo "{\"path\": \"$0\", \"prefix\": \"/env\", \"version\": [3, %d]}";;
*labapp*) test -e "$0.lab" && echo 4.1.0;;
"-m venv"*) mkdir "$3/bin" && cp "$0" "$3/bin/python";;
"-m pip"*) %s && echo "$*" > "$0.lab";;
esac`, minor, pip)
}

func find(t *testing.T) (command []string, said string, err error) {
	var progress strings.Builder
	command, err = FindJupyterLab(t.Context(), &progress)
	return command, progress.String(), err
}

func TestLabOnPathIsUsed(t *testing.T) {
	bin, _ := machine(t, map[string]string{"jupyter-lab": "echo 4.2.5"})
	command, said, err := find(t)
	require.NoError(t, err)
	assert.Equal(t, []string{filepath.Join(bin, "jupyter-lab")}, command)
	assert.Contains(t, said, "Using JupyterLab 4.2.5")
}

func TestBrokenAndOldProgramsArePassedOver(t *testing.T) {
	for _, lab := range []string{"exit 127", "echo 2.3.2"} {
		bin, _ := machine(t, map[string]string{"jupyter-lab": lab, "python3": "exit 1", "python": fakePython(12, "true"), "python.lab": ""})
		command, _, err := find(t)
		require.NoError(t, err)
		assert.Equal(t, filepath.Join(bin, "python"), command[0])
	}
}

func TestLabIsSetUpOnce(t *testing.T) {
	_, cache := machine(t, map[string]string{"python3": fakePython(12, "true"), "uv": "exit 1"})
	command, said, err := find(t)
	require.NoError(t, err)
	assert.Contains(t, said, "with uv")
	assert.Contains(t, said, "installing JupyterLab with pip")
	assert.Contains(t, command[0], cache)
	assert.Contains(t, readFile(t, command[0]+".lab"), "jupyterlab=="+pinnedLab)

	again, said, err := find(t)
	require.NoError(t, err)
	assert.Equal(t, command, again)
	assert.NotContains(t, said, "Setting one up")

	require.NoError(t, os.Remove(command[0]))
	_, said, err = find(t)
	require.NoError(t, err)
	assert.Contains(t, said, "Setting one up", "a broken one is replaced")
}

func TestFailedSetUpLeavesNothing(t *testing.T) {
	_, cache := machine(t, map[string]string{"python3": fakePython(12, "echo no route >&2 && false")})
	_, said, err := find(t)
	require.ErrorContains(t, err, "installing JupyterLab with pip failed")
	assert.Contains(t, said, "no route")
	left, err := os.ReadDir(cache)
	require.NoError(t, err)
	assert.Empty(t, left)
}

func TestWithoutAUsablePython(t *testing.T) {
	machine(t, nil)
	_, _, err := find(t)
	require.ErrorIs(t, err, ErrNoPython)

	machine(t, map[string]string{"python3": fakePython(6, "true")})
	_, _, err = find(t)
	assert.ErrorContains(t, err, "needs Python 3.9 or later")
}

func TestSysPrefix(t *testing.T) {
	t.Setenv("VIRTUAL_ENV", "")
	t.Setenv("CONDA_PREFIX", "")
	machine(t, nil)
	_, err := SysPrefix(t.Context())
	require.ErrorContains(t, err, "no Python on PATH")

	machine(t, map[string]string{"python3": fakePython(12, "true")})
	prefix, err := SysPrefix(t.Context())
	require.NoError(t, err)
	assert.Equal(t, "/env", prefix)

	t.Setenv("VIRTUAL_ENV", "/active")
	prefix, err = SysPrefix(t.Context())
	require.NoError(t, err)
	assert.Equal(t, "/active", prefix)
}
