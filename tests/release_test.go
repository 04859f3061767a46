//go:build unix

package tests

import (
	"debug/buildinfo"
	"debug/elf"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/internal/base/version"
	"github.com/tropkernel/tropkernel/internal/dev/testenv"
)

const module = "github.com/tropkernel/tropkernel"

var labModules = []string{"jupyterlab", "jupyterlab_widgets", "jupyterlite_core", "nbclient", "requests", "websocket"}

// checkProduct tries install and lab from a binary that is all the user has.
func (u *user) checkProduct(binary string) {
	t := u.t
	t.Helper()
	u.binary = binary
	u.env = append(u.env, "PATH="+filepath.Dir(strings.TrimSpace(u.run(u.python, "-c", "import sys; print(sys.executable)"))), "GOROOT=/none")
	assert.Contains(t, u.run(binary, "--version"), version.Number)

	u.run(binary, "install")
	assert.Contains(t, u.jupyter("kernelspec", "list"), "tropkernel")
	u.copyNotebooks()
	u.jupyter("execute", "02-example-2.ipynb")
	u.run(binary, "uninstall")
	assert.NoDirExists(t, filepath.Join(u.dir, ".jupyter_data_dir", "kernels", "tropkernel"))

	assert.Contains(t, u.checkLab(), "Using JupyterLab")
}

func TestReleaseArchive(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("tries the Linux archive")
	}
	u := newUser(t, labModules...)
	u.run("go", "-C", checkout(t), "run", "./internal/dev/release", "-out", u.dir, "linux/"+runtime.GOARCH)
	assert.Contains(t, u.run(testenv.Tool(t, "sha256sum"), "--check", "SHA256SUMS"), ": OK")

	name := "tropkernel-" + version.Number + "-linux-" + runtime.GOARCH
	u.run(testenv.Tool(t, "tar"), "-xzf", name+".tar.gz")
	assert.FileExists(t, filepath.Join(u.dir, name, "docs", "install.md"))
	assert.FileExists(t, filepath.Join(u.dir, name, "licenses", "github.com", "traefik", "yaegi", "LICENSE"))
	binary := filepath.Join(u.dir, name, "tropkernel")
	program, err := elf.Open(binary)
	require.NoError(t, err)
	assert.Nil(t, program.Section(".interp"), "a static program has no loader")
	require.NoError(t, program.Close())

	u.checkProduct(binary)
	assert.NotContains(t, u.checkSite(binary), "Compiling", "with no Go on PATH")
}

func TestGoInstallFromGit(t *testing.T) {
	git := testenv.Tool(t, "git")
	u := newUser(t, labModules...)
	repository := filepath.Join(t.TempDir(), "tropkernel.git")
	u.run(git, "init", "--quiet", "--bare", repository)
	for _, args := range [][]string{{"add", "--all"}, {"commit", "--quiet", "--message=Snapshot"}, {"tag", "v" + version.Number}} {
		u.run(append([]string{
			git, "-C", checkout(t), "--git-dir=" + repository, "--work-tree=.",
			"-c", "user.name=test", "-c", "user.email=test@localhost", "-c", "commit.gpgsign=false", "-c", "tag.gpgsign=false",
		}, args...)...)
	}

	// The module comes from that repository and its dependencies from the local
	// download cache, into a module cache of its own. With the release's flags,
	// most of the compiling is already done.
	u.run("go", "-C", checkout(t), "mod", "download")
	downloads := filepath.Join(strings.TrimSpace(u.run("go", "env", "GOMODCACHE")), "cache", "download")
	u.env = append(u.env,
		"GIT_CONFIG_COUNT=1", "GIT_CONFIG_KEY_0=url.file://"+repository+".insteadOf", "GIT_CONFIG_VALUE_0=https://"+module,
		"GIT_ALLOW_PROTOCOL=file", "GONOPROXY="+module, "GOPROXY=file://"+downloads, "GOSUMDB=off",
		"GOMODCACHE="+t.TempDir(), "GOBIN="+filepath.Join(u.dir, "bin"), "GOFLAGS=-trimpath -modcacherw", "CGO_ENABLED=0")
	u.run("go", "install", module+"/cmd/tropkernel@v"+version.Number)

	binary := filepath.Join(u.dir, "bin", "tropkernel")
	assert.Contains(t, u.checkSite(binary), "tropkernel@v"+version.Number, "the source in the module cache")
	u.checkProduct(binary)
}

func TestTropicalAloneLinksNoKernel(t *testing.T) {
	dir := t.TempDir()
	for name, content := range map[string]string{
		"go.mod": "module example.org/study\n\ngo 1.26.0\n\nrequire " + module + " v0.0.0\n\nreplace " + module + " => \"" + checkout(t) + "\"\n",
		"main.go": `package main

import (
	"fmt"

	"` + module + `/tropical"
)

func main() {
	solution, err := tropical.Solve(tropical.MaxPlus.MustParse("0 2 3; . -1 3; 3 2 -1"), tropical.MaxPlus.MustParse("2 -1 2; 1 0 2; -1 3 1"))
	fmt.Println(solution.Regular, err)
}
`,
	} {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o644))
	}
	sums, err := os.ReadFile("../go.sum")
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(filepath.Join(dir, "go.sum"), sums, 0o644))

	u := &user{t: t, dir: dir, env: append(os.Environ(), "GOFLAGS=-mod=mod", "GOWORK=off")}
	u.run("go", "build", "-buildvcs=false", "-o", "study")
	output, err := exec.Command(filepath.Join(dir, "study")).Output()
	require.NoError(t, err)
	assert.Equal(t, "true <nil>\n", string(output))

	info, err := buildinfo.ReadFile(filepath.Join(dir, "study"))
	require.NoError(t, err)
	require.Contains(t, info.String(), "dep\t"+module)
	assert.NotContains(t, info.String(), "yaegi")
	assert.NotContains(t, info.String(), "zmq4")
}
