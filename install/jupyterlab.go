package install

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/atomicfile"
)

// ErrNoPython is the error of FindJupyterLab on a machine with neither Python nor uv.
var ErrNoPython = errors.New("JupyterLab needs Python, and there is no python3, python or uv on PATH")

const (
	// The releases that are set up: the second is for Python 3.9 and 3.10,
	// which the first no longer supports.
	pinnedLab      = "4.7.0"
	pinnedOlderLab = "4.4.10"
	oldestPython   = 9 // the minor version of Python 3
	oldestLab      = 3 // earlier ones run on another server, with other options
)

// FindJupyterLab returns the command that starts JupyterLab: the one on PATH,
// the one in the Python on PATH, or a pinned one of its own in the user's cache
// folder. It sets that up if need be, with uv or else with venv and pip, which
// takes a network. It says on progress what it is doing.
func FindJupyterLab(ctx context.Context, progress io.Writer) ([]string, error) {
	usable := func(command ...string) bool {
		version, ok := lastLine(ctx, append(command, "--version")...)
		var major int
		if _, err := fmt.Sscanf(version, "%d.", &major); !ok || err != nil {
			return false
		}
		if major < oldestLab {
			fmt.Fprintf(progress, "JupyterLab %s (%s) is too old to use.\n", version, command[0])
			return false
		}
		fmt.Fprintf(progress, "Using JupyterLab %s (%s).\n", version, command[0])
		return true
	}
	if path, err := exec.LookPath("jupyter-lab"); err == nil && usable(path) {
		return []string{path}, nil
	}
	python, havePython := findPython(ctx)
	if havePython && usable(labOf(python.Path)...) {
		return labOf(python.Path), nil
	}

	cache, err := cacheFolder()
	if err != nil {
		return nil, fmt.Errorf("found no JupyterLab, and no cache folder to set one up in: %w", err)
	}
	// A virtual environment cannot be moved into place, so each attempt has its
	// own folder and this file names the one that succeeded. An attempt that is
	// killed, or runs beside another, then damages nothing.
	pointer := filepath.Join(cache, "jupyterlab-"+pinnedLab+".txt")
	if name, err := os.ReadFile(pointer); err == nil {
		command := labOf(pythonIn(filepath.Join(filepath.Dir(pointer), strings.TrimSpace(string(name)))))
		if usable(command...) {
			return command, nil
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}

	var methods []setupMethod
	if uv, err := exec.LookPath("uv"); err == nil {
		methods = append(methods, withUV(uv))
	}
	if havePython && python.Version[1] >= oldestPython {
		methods = append(methods, withPip(python.Path))
	}
	switch {
	case len(methods) == 0 && havePython:
		return nil, fmt.Errorf("JupyterLab needs Python 3.%d or later, and %s is 3.%d: install a newer one, or uv",
			oldestPython, python.Path, python.Version[1])
	case len(methods) == 0:
		return nil, ErrNoPython
	}
	fmt.Fprintf(progress, "Found no JupyterLab. Setting one up in %s; this happens once, and takes a minute or two.\n", filepath.Dir(pointer))
	for _, method := range methods {
		var env string
		if env, err = setUp(ctx, method, pointer, progress); err == nil {
			return labOf(pythonIn(env)), nil
		}
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	return nil, fmt.Errorf("cannot set up JupyterLab: %w", err)
}

// A setupMethod lists the steps that make an environment with JupyterLab in a folder.
type setupMethod func(env string) []setupStep

type setupStep struct {
	doing string
	argv  []string
	hint  string // what to try if it fails
}

const networkHint = "check the network, or install JupyterLab yourself and put jupyter-lab on PATH"

var requirements = []string{
	"jupyterlab==" + pinnedLab + "; python_version >= '3.11'",
	"jupyterlab==" + pinnedOlderLab + "; python_version < '3.11'",
	widgetsRequirement,
}

func cacheFolder() (string, error) {
	cache, err := os.UserCacheDir()
	return filepath.Join(cache, "tropkernel"), err
}

func uvInstall(uv, python string) []string {
	return []string{uv, "pip", "install", "--quiet", "--python", python}
}

func pipInstall(python string) []string {
	return []string{python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-input", "--no-compile"}
}

func runAloud(ctx context.Context, progress io.Writer, argv []string) error {
	command := exec.CommandContext(ctx, argv[0], argv[1:]...)
	command.Stdout, command.Stderr = progress, progress
	return command.Run()
}

func withUV(uv string) setupMethod {
	return func(env string) []setupStep {
		python := fmt.Sprintf(">=3.%d", oldestPython)
		return []setupStep{
			{"creating a Python environment with uv", []string{uv, "venv", "--quiet", "--no-project", "--python", python, env}, "install Python 3"},
			{"installing JupyterLab with uv", append(uvInstall(uv, pythonIn(env)), requirements...), networkHint},
		}
	}
}

func withPip(python string) setupMethod {
	return func(env string) []setupStep {
		return []setupStep{
			{"creating a Python environment with venv", []string{python, "-m", "venv", env}, "on Debian and Ubuntu, install the package python3-venv"},
			{"installing JupyterLab with pip", append(pipInstall(pythonIn(env)), requirements...), networkHint},
		}
	}
}

func setUp(ctx context.Context, method setupMethod, pointer string, progress io.Writer) (string, error) {
	if err := os.MkdirAll(filepath.Dir(pointer), 0o755); err != nil {
		return "", err
	}
	env, err := os.MkdirTemp(filepath.Dir(pointer), "jupyterlab-")
	if err != nil {
		return "", err
	}
	for _, step := range method(env) {
		fmt.Fprintf(progress, "  %s\n", step.doing)
		if err := runAloud(ctx, progress, step.argv); err != nil {
			return "", errors.Join(fmt.Errorf("%s failed (%w): %s", step.doing, err, step.hint), os.RemoveAll(env))
		}
	}
	return env, atomicfile.WriteBytes(pointer, 0o644, []byte(filepath.Base(env)+"\n"))
}

// labOf starts a Python's JupyterLab. Unlike "-m", it first takes the current
// folder off the module path, where a stray random.py would break the server.
func labOf(python string) []string {
	const start = "import sys; sys.path[:] = filter(None, sys.path); from jupyterlab.labapp import main; sys.exit(main())"
	return []string{python, "-c", start}
}

func pythonIn(env string) string {
	if runtime.GOOS == "windows" {
		return filepath.Join(env, "Scripts", "python.exe")
	}
	return filepath.Join(env, "bin", "python")
}
