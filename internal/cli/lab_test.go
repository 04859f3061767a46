package cli

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestLabArgumentsYieldToTheUsers(t *testing.T) {
	const ip, root, tour = "--ServerApp.ip=127.0.0.1", "--ServerApp.root_dir=d", "--LabApp.default_url=/lab/tree/00-start-here.ipynb"
	assert.Equal(t, []string{ip, root, tour}, labArguments("d", false, nil))
	for extra, want := range map[string][]string{
		"--port 9000":                     {ip, root, tour, "--allow-root"},
		"--ip 0.0.0.0 --allow-root":       {root, tour},
		"--ServerApp.ip=::1":              {root, tour, "--allow-root"},
		"--notebook-dir=a.b":              {ip, "--allow-root"},
		"--LabApp.default_url=/lab --y=1": {ip, root, "--allow-root"},
	} {
		args := strings.Fields(extra)
		assert.Equal(t, append(want, args...), labArguments("d", true, args))
	}
}

func TestLabWithoutPythonNamesTheAlternative(t *testing.T) {
	home := t.TempDir()
	for _, name := range []string{"PATH", "HOME", "USERPROFILE", "XDG_CACHE_HOME", "JUPYTER_DATA_DIR"} {
		t.Setenv(name, home)
	}
	var stderr strings.Builder
	assert.Equal(t, exitFailure, Run([]string{"lab"}, nil, io.Discard, &stderr))
	tour := filepath.Join(home, labFolder, tourNotebook)
	assert.Contains(t, stderr.String(), "needs Python")
	assert.Contains(t, stderr.String(), `tropkernel run "`+tour+`" --html`)
	assert.FileExists(t, tour)
}

func TestInstallAndUninstallAgreeOnThePlace(t *testing.T) {
	base := t.TempDir()
	t.Setenv("JUPYTER_DATA_DIR", filepath.Join(base, "user"))
	t.Setenv("VIRTUAL_ENV", filepath.Join(base, "env"))
	for flag, dataDir := range map[string]string{
		"--user":           "user",
		"--sys-prefix":     "env/share/jupyter",
		"--prefix=" + base: "share/jupyter",
	} {
		dir := filepath.Join(base, dataDir, "kernels", "tropkernel")
		require.Equal(t, exitAnswer, Run([]string{"install", flag, "--env", "A=b=c"}, nil, io.Discard, os.Stderr))
		spec, err := os.ReadFile(filepath.Join(dir, "kernel.json"))
		require.NoError(t, err)
		assert.Contains(t, string(spec), `"A": "b=c"`)
		require.Equal(t, exitAnswer, Run([]string{"uninstall", flag}, nil, io.Discard, os.Stderr))
		assert.NoDirExists(t, dir)
	}
}

func TestWrongUsageOfTheJupyterCommands(t *testing.T) {
	t.Setenv("JUPYTER_DATA_DIR", t.TempDir())
	for _, line := range []string{"install --user --sys-prefix", "install --prefix=", "install --env A", "uninstall x", "lab a b", "kernel"} {
		assert.Equal(t, exitUsage, Run(strings.Fields(line), nil, io.Discard, io.Discard), line)
	}
}
