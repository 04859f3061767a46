//go:build linux

package tests

import (
	"flag"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/tropkernel/tropkernel/internal/dev/testenv"
)

var students = flag.Int("students", 30, "the size of the class in BenchmarkClass")

// BenchmarkClass tries deploy/jupyterhub_config.py, and prints the table in docs/hub.md.
func BenchmarkClass(b *testing.B) {
	testenv.Tool(b, "configurable-http-proxy")
	u := newUser(b, "jupyterhub", "jupyterlab", "ipykernel", "psutil", "requests", "websocket")
	u.run(testenv.Binary(b), "install", "--prefix", u.dir)
	u.env = append(u.env, "JUPYTER_PATH="+filepath.Join(u.dir, "share", "jupyter"))
	u.report("classroom", strconv.Itoa(*students))
	b.SkipNow() // the table is the result; the time of the whole is not
}
