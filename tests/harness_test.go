package tests

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/internal/dev/testenv"
	"github.com/tropkernel/tropkernel/notebooks"
)

// A user has an empty home for Jupyter, so that tests neither see nor change the real one.
type user struct {
	t      testing.TB
	binary string
	python string
	dir    string // where commands run: outside the checkout
	env    []string
}

// newUser returns a user who has a Python with the modules, and no tropkernel.
func newUser(t testing.TB, modules ...string) *user {
	t.Helper()
	u := &user{t: t, python: testenv.Python(t, modules...), dir: t.TempDir()}
	scripts, err := filepath.Abs("python")
	require.NoError(t, err)
	u.env = append(os.Environ(), "PYTHONPATH="+scripts, "PYTHONDONTWRITEBYTECODE=1", "PYTHONUTF8=1", "JUPYTER_PATH=", "JUPYTER_PREFER_ENV_PATH=0")
	for _, name := range []string{
		"JUPYTER_DATA_DIR", "JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR", "JUPYTERLAB_SETTINGS_DIR", "JUPYTERLAB_WORKSPACES_DIR",
	} {
		u.env = append(u.env, name+"="+filepath.Join(u.dir, "."+strings.ToLower(name)))
	}
	return u
}

// withKernel returns a user who has run "tropkernel install".
func withKernel(t testing.TB, modules ...string) *user {
	t.Helper()
	u := newUser(t, modules...)
	u.binary = testenv.Binary(t)
	u.run(u.binary, "install")
	return u
}

// in returns the same user for a subtest.
func (u user) in(t testing.TB) *user {
	u.t = t
	return &u
}

func (u *user) command(ctx context.Context, argv ...string) *exec.Cmd {
	command := exec.CommandContext(ctx, argv[0], argv[1:]...)
	command.Dir, command.Env = u.dir, u.env
	command.WaitDelay = 10 * time.Second
	return command
}

// run returns the output of a command, which must succeed.
func (u *user) run(argv ...string) string {
	u.t.Helper()
	ctx, cancel := context.WithTimeout(u.t.Context(), 9*time.Minute)
	defer cancel()
	output, err := u.command(ctx, argv...).CombinedOutput()
	if err != nil {
		u.t.Fatalf("%s: %v\n%s", strings.Join(argv, " "), err, output)
	}
	return string(output)
}

func (u *user) jupyter(args ...string) string {
	u.t.Helper()
	return u.run(append([]string{u.python, "-m", "jupyter"}, args...)...)
}

// unittest runs a module, class or method in python/, none of which may be skipped.
func (u *user) unittest(name string) {
	u.t.Helper()
	output := u.run(u.python, "-m", "unittest", "-v", name)
	require.Regexp(u.t, `\nRan [1-9]\d* tests? in .*\s+OK\s*$`, output)
	u.t.Log(output)
}

// report runs a script in python/ whose output is for the reader.
func (u *user) report(module string, args ...string) {
	u.t.Helper()
	command := u.command(u.t.Context(), append([]string{u.python, "-m", module}, args...)...)
	command.Stdout, command.Stderr = os.Stdout, os.Stderr
	fmt.Println()
	require.NoError(u.t, command.Run())
}

// copyNotebooks writes the embedded notebooks to the user's folder, and returns their names.
func (u *user) copyNotebooks() []string {
	u.t.Helper()
	require.NoError(u.t, os.CopyFS(u.dir, notebooks.Files()))
	var names []string
	require.NoError(u.t, fs.WalkDir(notebooks.Files(), ".", func(name string, _ fs.DirEntry, err error) error {
		if filepath.Ext(name) == ".ipynb" {
			names = append(names, name)
		}
		return err
	}))
	require.NotEmpty(u.t, names)
	return names
}

func checkout(t testing.TB) string {
	t.Helper()
	root, err := filepath.Abs("..")
	require.NoError(t, err)
	return root
}
