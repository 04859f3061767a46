// Package testenv gives tests what lies outside Go: other programs, the built
// binary, and a fixed seed.
package testenv

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// missing skips a test on a machine that lacks something, but never in CI.
func missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf("CI must provide %s", what)
	}
	t.Skipf("needs %s", what)
}

// Tool returns the path of a program on PATH. A short run leaves out the tests that need one.
func Tool(t testing.TB, name string) string {
	t.Helper()
	if testing.Short() {
		t.Skipf("needs %s, which a short run leaves out", name)
	}
	path, err := exec.LookPath(name)
	if err != nil {
		missing(t, name+" on PATH")
	}
	return path
}

// Python returns the path of a Python that can import the modules.
func Python(t testing.TB, modules ...string) string {
	t.Helper()
	python := Tool(t, "python3")
	const probe = "import sys, importlib.util as u; sys.exit(not all(map(u.find_spec, sys.argv[1:])))"
	if exec.Command(python, append([]string{"-c", probe}, modules...)...).Run() != nil {
		missing(t, "a python3 with "+strings.Join(modules, ", "))
	}
	return python
}

// Binary returns the path of the tropkernel command, built from this tree.
func Binary(t testing.TB) string {
	t.Helper()
	// "go run" keeps its binary in the build cache, so only the first caller
	// pays for linking. Told to use "cp" as the runner, it hands over a copy.
	const command = "github.com/tropkernel/tropkernel/cmd/tropkernel"
	path := filepath.Join(t.TempDir(), "tropkernel")
	if runtime.GOOS == "windows" {
		path += ".exe"
	}
	build := exec.Command("go", "build", "-o", path, command)
	if _, err := exec.LookPath("cp"); err == nil {
		build = exec.Command("go", "run", "-exec", "cp", command, path)
	}
	build.Dir, build.Env = startDir, startEnv
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("building tropkernel: %v\n%s", err, output)
	}
	return path
}

// Tests change both before they ask for the binary.
var (
	startDir, _ = os.Getwd()
	startEnv    = os.Environ()
)

func init() {
	// Defaults only: -rapid.seed on the command line is parsed later, and wins.
	_ = flag.Set("rapid.seed", "1")
	_ = flag.Set("rapid.nofailfile", "true")
}

// Check tests a property on the same random cases in every run.
func Check(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	rapid.Check(t, property)
}
