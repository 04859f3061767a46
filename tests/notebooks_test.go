package tests

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// TestNotebooks runs every embedded notebook, unchanged, in each of Jupyter's runners.
func TestNotebooks(t *testing.T) {
	u := withKernel(t, "nbclient", "nbconvert", "papermill")
	names := u.copyNotebooks()

	t.Run("execute", func(t *testing.T) {
		u.in(t).jupyter(append([]string{"execute", "--timeout=120"}, names...)...)
	})
	t.Run("nbconvert", func(t *testing.T) {
		u.in(t).jupyter(append([]string{"nbconvert", "--execute", "--to=html"}, names...)...)
		for _, name := range names {
			assert.FileExists(t, filepath.Join(u.dir, strings.TrimSuffix(name, ".ipynb")+".html"))
		}
		page, err := os.ReadFile(filepath.Join(u.dir, "01-example-1.html"))
		require.NoError(t, err)
		assert.True(t, strings.Contains(string(page), "<table"), "Example 1 has tables")
	})
	t.Run("papermill", func(t *testing.T) {
		u := u.in(t)
		u.run(append([]string{u.python, "-m", "mill"}, names...)...)
		for _, name := range names {
			// The live kernel and the runner that needs no Jupyter must agree.
			u.run(u.binary, "run", "--check", strings.TrimSuffix(name, ".ipynb")+"-ran.ipynb")
		}
	})
}
