//go:build unix

package tests

import (
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/internal/dev/testenv"
)

// TestSite builds the shipped site, and uses it in Chromium.
func TestSite(t *testing.T) {
	u := visiting(t)
	assert.NoDirExists(t, filepath.Join(u.dir, "public", "files", "course", "solutions"))
	for _, name := range []string{"Lesson", "Cells", "Notebooks"} {
		t.Run(name, func(t *testing.T) { u.in(t).unittest("test_site." + name) })
	}
}

// BenchmarkSite prints the time from opening Example 1 to its first result, beside JupyterLite's own start-up.
func BenchmarkSite(b *testing.B) {
	visiting(b).report("site_startup")
	b.SkipNow() // the table is the result; the time of the whole is not
}

// checkSite has a program write the shipped site to the folder "public", and returns what it said.
func (u *user) checkSite(binary string) string {
	t := u.t
	t.Helper()
	said := u.run(binary, "site", "--output", "public")
	assert.FileExists(t, filepath.Join(u.dir, "public", "files", "01-example-1.ipynb"))

	kernel, err := filepath.Glob(filepath.Join(u.dir, "public", "extensions", "tropkernel", "*", "*"))
	require.NoError(t, err)
	var size int64
	for _, name := range kernel {
		info, err := os.Stat(name)
		require.NoError(t, err)
		size += info.Size()
	}
	assert.Greater(t, size, int64(1e6), "the program is among the kernel's files")
	assert.LessOrEqual(t, size, int64(8e6), "bytes of kernel, from a host that does not compress")
	return said
}

// visiting returns a user who has Chromium, and a plain file server with the site under a sub-path.
func visiting(t testing.TB) *user {
	chromium := testenv.Tool(t, "chromium")
	u := newUser(t, "jupyterlab_widgets", "jupyterlite_core", "nbformat", "playwright")
	u.binary = testenv.Binary(t)
	u.checkSite(u.binary)

	const place = "/~lecturer/tropical/"
	public := filepath.Join(u.dir, "public")
	server := httptest.NewServer(http.StripPrefix(place, http.FileServer(http.Dir(public))))
	t.Cleanup(server.Close)
	u.env = append(u.env, "CHROMIUM="+chromium, "TROPKERNEL="+u.binary,
		"LAB_URL="+server.URL+place, "LAB_FOLDER="+filepath.Join(public, "files"))
	if *shots != "" {
		folder, err := filepath.Abs(*shots)
		require.NoError(t, err)
		u.env = append(u.env, "SHOTS="+folder)
	}
	return u
}
