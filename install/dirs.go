// Package install connects tropkernel to Jupyter: it writes the kernelspec,
// finds or sets up JupyterLab, fills a folder with notebooks, and writes the
// static site.
package install

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// UserDataDir returns the folder in which Jupyter looks for this user's kernels.
func UserDataDir() (string, error) { return userDataDir(runtime.GOOS) }

// userDataDir follows jupyter_core.paths.jupyter_data_dir.
func userDataDir(goos string) (string, error) {
	if dir := os.Getenv("JUPYTER_DATA_DIR"); dir != "" {
		return dir, nil
	}
	setting := strings.ToLower(os.Getenv("JUPYTER_PLATFORM_DIRS"))
	platformDirs := !slices.Contains([]string{"", "0", "0.0", "n", "no", "off", "false"}, setting)

	variable, inHome := "XDG_DATA_HOME", ".local/share/jupyter"
	switch {
	case goos == "darwin" && platformDirs:
		inHome = "Library/Application Support/jupyter"
	case goos == "darwin":
		variable, inHome = "", "Library/Jupyter"
	case goos == "windows" && platformDirs:
		variable, inHome = "LOCALAPPDATA", "AppData/Local/jupyter"
	case goos == "windows":
		variable, inHome = "APPDATA", ".jupyter/data"
	}
	base := os.Getenv(variable)
	if platformDirs && variable == "XDG_DATA_HOME" && !strings.HasPrefix(base, "/") {
		base = "" // Python's platformdirs ignores a relative path
	}
	if base != "" {
		return filepath.Join(base, "jupyter"), nil
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return "", fmt.Errorf("cannot find Jupyter's data folder (set JUPYTER_DATA_DIR): %w", err)
	}
	return filepath.Join(home, filepath.FromSlash(inHome)), nil
}

// PrefixDataDir returns Jupyter's data folder under an installation prefix, such as /usr/local.
func PrefixDataDir(prefix string) string { return filepath.Join(prefix, "share", "jupyter") }

// SysPrefix returns the prefix of the current Python environment: the active
// virtual environment, or else sys.prefix of the Python on PATH.
func SysPrefix(ctx context.Context) (string, error) {
	if prefix := os.Getenv("VIRTUAL_ENV"); prefix != "" {
		return prefix, nil
	}
	if python, found := findPython(ctx); found {
		return python.Prefix, nil
	}
	if prefix := os.Getenv("CONDA_PREFIX"); prefix != "" {
		return prefix, nil
	}
	return "", errors.New("there is no Python on PATH to take the prefix from: activate an environment, or give its folder as the prefix")
}
