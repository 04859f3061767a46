//go:build unix

package install

import (
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// widgetPython searches the data folder of its prefix. Its pip installs the widgets there, or in a --target.
const widgetPython = `prefix=$(dirname "$(dirname "$0")")
case "$*" in
*sys.prefix*) echo "{\"path\": \"$0\", \"version\": [3, 12]}";;
*jupyter_path*|--paths*) echo "{\"data\": [\"$prefix/share/jupyter\"]}";;
"-m pip"*jupyterlab_widgets*)
	test -e "$0.offline" && exit 1
	for arg; do test "$before" = --target && prefix=$arg; before=$arg; done
	folder="$prefix/share/jupyter/labextensions/@jupyter-widgets/jupyterlab-manager"
	mkdir -p "$folder" && touch "$folder/package.json";;
esac`

func TestWidgetsAreAddedToAnEnvironmentOfOurs(t *testing.T) {
	bin, cache := machine(t, map[string]string{"python3": widgetPython, "uv": "exit 1"})
	env := filepath.Join(cache, "jupyterlab-1")
	require.NoError(t, os.MkdirAll(filepath.Join(env, "bin"), 0o755))
	python := writeFile(t, pythonIn(env), readFile(t, bin, "python3"))
	for range 2 {
		dataDir, err := EnsureWidgets(t.Context(), labOf(python), io.Discard)
		require.NoError(t, err)
		assert.Empty(t, dataDir)
		assert.True(t, hasWidgets(PrefixDataDir(env)))
		writeFile(t, python+".offline", "") // the second time needs no network
	}
}

func TestWidgetsGoBesideTheUsersOwnLab(t *testing.T) {
	bin, cache := machine(t, map[string]string{"python3": widgetPython, "jupyter": widgetPython, "jupyter-lab": ""})
	lab, offline := []string{filepath.Join(bin, "jupyter-lab")}, filepath.Join(bin, "python3.offline")
	writeFile(t, offline, "")
	_, err := EnsureWidgets(t.Context(), lab, io.Discard)
	require.ErrorContains(t, err, "cannot install jupyterlab_widgets")
	left, _ := os.ReadDir(cache)
	assert.Empty(t, left)

	require.NoError(t, os.Remove(offline))
	for range 2 {
		dataDir, err := EnsureWidgets(t.Context(), lab, io.Discard)
		require.NoError(t, err)
		assert.Contains(t, dataDir, cache)
		assert.True(t, hasWidgets(dataDir))
		assert.False(t, hasWidgets(PrefixDataDir(filepath.Dir(bin))))
		writeFile(t, offline, "")
	}
}
