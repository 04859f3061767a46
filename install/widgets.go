package install

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

const (
	pinnedWidgets      = "3.0.17"
	widgetsRequirement = "jupyterlab_widgets==" + pinnedWidgets
)

// EnsureWidgets sees to it that a JupyterLab from [FindJupyterLab] can show
// controls, which takes the package jupyterlab_widgets. If that is missing, it is
// added to an environment that tropkernel made. The user's own environment is
// not changed: the package then goes in the cache folder, and the result is a
// data folder to add to JUPYTER_PATH.
func EnsureWidgets(ctx context.Context, lab []string, progress io.Writer) (dataDir string, err error) {
	python, searched := surroundings(ctx, lab)
	if slices.ContainsFunc(searched, hasWidgets) {
		return "", nil
	}
	cache, err := cacheFolder()
	if err != nil {
		return "", err
	}
	if strings.HasPrefix(python, cache+string(filepath.Separator)) {
		return "", addWidgets(ctx, python, progress)
	}

	folder := filepath.Join(cache, "widgets-"+pinnedWidgets)
	if dataDir = PrefixDataDir(folder); hasWidgets(dataDir) {
		return dataDir, nil
	}
	fill := func(attempt string) error { return addWidgets(ctx, python, progress, "--target", attempt) }
	if err := fillOnce(folder, fill); err != nil {
		return "", err
	}
	return dataDir, nil
}

// fillOnce makes a folder in the cache, which appears only when it is complete.
func fillOnce(folder string, fill func(attempt string) error) error {
	if err := os.MkdirAll(filepath.Dir(folder), 0o755); err != nil {
		return err
	}
	attempt, err := os.MkdirTemp(filepath.Dir(folder), "attempt-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(attempt) //nolint:errcheck // it has been moved, or is of no use
	if err := fill(attempt); err != nil {
		return err
	}
	err = os.Rename(attempt, folder)
	if _, missing := os.Stat(folder); missing == nil { // another attempt may have won
		return nil
	}
	return err
}

// surroundings returns a Python to install with, if there is one, and the data folders that a JupyterLab searches.
func surroundings(ctx context.Context, lab []string) (python string, searched []string) {
	const report = "import sys; sys.path[:] = filter(None, sys.path); import json, jupyter_core.paths as p; " +
		`print(json.dumps({"data": p.jupyter_path()}))`
	python, ask := lab[0], []string{lab[0], "-c", report}
	if len(lab) == 1 { // not a Python but the program jupyter-lab, which has the program jupyter beside it
		program, _ := filepath.EvalSymlinks(lab[0])
		found, _ := findPython(ctx)
		python, ask = found.Path, []string{filepath.Join(filepath.Dir(program), "jupyter"), "--paths", "--json"}
	}
	var paths struct{ Data []string }
	if line, ok := lastLine(ctx, ask...); !ok || json.Unmarshal([]byte(line), &paths) != nil {
		return python, nil
	}
	return python, paths.Data
}

func hasWidgets(dataDir string) bool {
	_, err := os.Stat(filepath.Join(widgetsIn(dataDir), "package.json"))
	return err == nil
}

func widgetsIn(dataDir string) string {
	return filepath.Join(dataDir, "labextensions", "@jupyter-widgets", "jupyterlab-manager")
}

func addWidgets(ctx context.Context, python string, progress io.Writer, options ...string) error {
	const what = "jupyterlab_widgets, for sliders and buttons"
	return addPackages(ctx, python, progress, what, append(options, widgetsRequirement))
}

// addPackages tries uv and then pip, since an environment that uv made has no pip.
func addPackages(ctx context.Context, python string, progress io.Writer, what string, args []string) error {
	var installers [][]string
	if uv, err := exec.LookPath("uv"); err == nil && python == "" {
		installers = append(installers, []string{uv, "pip", "install", "--quiet"})
	} else if err == nil {
		installers = append(installers, uvInstall(uv, python))
	}
	if python != "" {
		// With no network this fails at every start, so it must fail soon.
		installers = append(installers, append(pipInstall(python), "--retries", "1", "--timeout", "10"))
	}
	err := errors.New("there is no Python or uv on PATH")
	for _, installer := range installers {
		fmt.Fprintf(progress, "Installing %s; this happens once.\n", what)
		if err = runAloud(ctx, progress, slices.Concat(installer, args)); err == nil {
			return nil
		}
	}
	name, _, _ := strings.Cut(what, ",")
	return fmt.Errorf("cannot install %s: %w", name, err)
}
