//go:build unix

package tests

import (
	"flag"
	"io"
	"net"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/internal/dev/testenv"
)

var (
	shots = flag.String("shots", "", "save the browser's screenshots in this `folder`")
	setUp = flag.Bool("setup", false, "let lab download and set up a JupyterLab")
)

var labLink = regexp.MustCompile(`http://127\.0\.0\.1:\d+/\S*\?token=\w+\s`)

// startLab runs "tropkernel lab" until the test ends. It returns the link that
// a user would follow, which the scripts find in LAB_URL, and all that was said.
func (u *user) startLab(folder string) (link *url.URL, said string) {
	t := u.t
	t.Helper()
	probe, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	port := strconv.Itoa(probe.Addr().(*net.TCPAddr).Port)
	require.NoError(t, probe.Close())
	log, err := os.Create(filepath.Join(t.TempDir(), "lab.log"))
	require.NoError(t, err)

	// The last three keep JupyterLab from asking the internet for news and extensions.
	lab := u.command(t.Context(), u.binary, "lab", folder, "--", "--no-browser", "--port", port, "--LabApp.news_url=None",
		"--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate", "--LabApp.extension_manager=readonly")
	lab.Stdout, lab.Stderr = log, log
	lab.Cancel = func() error { return lab.Process.Signal(syscall.SIGTERM) }
	require.NoError(t, lab.Start())
	exited := make(chan struct{})
	go func() {
		_ = lab.Wait() // it ends by a signal
		_ = log.Close()
		close(exited)
	}()
	t.Cleanup(func() { <-exited })

	for deadline := time.After(8 * time.Minute); ; {
		text, err := os.ReadFile(log.Name())
		require.NoError(t, err)
		if found := strings.TrimSpace(string(labLink.Find(text))); found != "" {
			link, err = url.Parse(found)
			require.NoError(t, err)
			u.env = append(u.env, "LAB_URL="+found)
			// Jupyter prints the link a moment before it listens.
			require.Eventually(t, func() bool {
				conn, err := net.Dial("tcp", link.Host)
				return err == nil && conn.Close() == nil
			}, time.Minute, 50*time.Millisecond)
			return link, string(text)
		}
		select {
		case <-time.After(100 * time.Millisecond):
			continue
		case <-exited:
		case <-deadline:
		}
		text, _ = os.ReadFile(log.Name())
		t.Fatalf("lab gave no link:\n%s", text)
	}
}

// checkLab follows a new user from "tropkernel lab" to a notebook that has run.
func (u *user) checkLab() (said string) {
	t := u.t
	t.Helper()
	edited := filepath.Join(u.dir, "my work", "01-example-1.ipynb")
	require.NoError(t, os.MkdirAll(filepath.Dir(edited), 0o755))
	require.NoError(t, os.WriteFile(edited, []byte("mine"), 0o644))

	link, said := u.startLab("my work")
	assert.Equal(t, "/lab/tree/00-start-here.ipynb", link.Path)
	kept, err := os.ReadFile(edited)
	require.NoError(t, err)
	assert.Equal(t, "mine", string(kept))

	client := http.Client{Transport: &http.Transport{}} // with no proxy
	response, err := client.Get("http://" + link.Host + "/api/contents")
	require.NoError(t, err)
	_, _ = io.Copy(io.Discard, response.Body)
	require.NoError(t, response.Body.Close())
	assert.Equal(t, http.StatusForbidden, response.StatusCode, "without the token")

	u.unittest("test_lab")
	return said
}

func TestLabSetsUpJupyterLab(t *testing.T) {
	if !*setUp {
		t.Skip("downloads JupyterLab; run with -setup")
	}
	u := newUser(t, "requests", "websocket")
	u.binary = testenv.Binary(t)
	bare := t.TempDir()
	u.run(u.python, "-m", "venv", "--without-pip", bare)
	u.env = append(u.env, "PATH="+filepath.Join(bare, "bin"), "XDG_CACHE_HOME="+t.TempDir())
	assert.Contains(t, u.checkLab(), "installing JupyterLab with pip")
}

func TestKernelOutlivesGoRun(t *testing.T) {
	u := newUser(t, "nbclient")
	install := exec.Command("go", "run", "../cmd/tropkernel", "install")
	install.Env = u.env
	output, err := install.CombinedOutput()
	require.NoError(t, err, "%s", output)

	spec, err := os.ReadFile(filepath.Join(u.dir, ".jupyter_data_dir", "kernels", "tropkernel", "kernel.json"))
	require.NoError(t, err)
	assert.NotContains(t, string(spec), "go-build", "neither Go's temporary folder nor its cache lasts")
	u.copyNotebooks()
	u.jupyter("execute", "01-example-1.ipynb")
}

// TestBrowser works through the notebooks in Chromium and real JupyterLab.
func TestBrowser(t *testing.T) {
	u := browsing(t)
	for _, name := range []string{"Example", "Legibility", "Exercise"} {
		t.Run(name, func(t *testing.T) { u.in(t).unittest("test_browser." + name) })
	}
}
