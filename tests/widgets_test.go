//go:build unix

package tests

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/internal/dev/testenv"
)

// TestWidgets clicks through the paper's examples in Chromium, in JupyterLab and in Voilà.
func TestWidgets(t *testing.T) {
	u := browsing(t, "jupyterlab_widgets", "voila")
	for _, name := range []string{"Lab", "Voila"} {
		t.Run(name, func(t *testing.T) { u.in(t).unittest("test_widgets." + name) })
	}
}

// BenchmarkClicks prints the time from a click to its new display, beside ipykernel's.
func BenchmarkClicks(b *testing.B) {
	withKernel(b, "jupyter_client", "ipykernel", "ipywidgets", "psutil").report("clicks")
	b.SkipNow() // the table is the result; the time of the whole is not
}

// browsing returns a user who has Chromium, and has started JupyterLab in the folder "work".
func browsing(t *testing.T, modules ...string) *user {
	chromium := testenv.Tool(t, "chromium")
	u := newUser(t, append(modules, "jupyterlab", "playwright")...)
	u.binary = testenv.Binary(t)
	u.env = append(u.env, "CHROMIUM="+chromium, "LAB_FOLDER="+filepath.Join(u.dir, "work"), "TROPKERNEL="+u.binary)
	if *shots != "" {
		folder, err := filepath.Abs(*shots)
		require.NoError(t, err)
		u.env = append(u.env, "SHOTS="+folder)
	}
	u.startLab("work")
	return u
}
