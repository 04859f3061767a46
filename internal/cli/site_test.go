package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestSiteRefusesBeforeItFetchesOrWrites(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("PATH", "")
	require.NoError(t, os.MkdirAll("course/week", 0o755))
	require.NoError(t, os.WriteFile(filepath.Join("course", "a.ipynb"), []byte("{}"), 0o644))
	for _, c := range []struct {
		args   string
		status int
		says   string
	}{
		{"", exitUsage, "--output"},
		{"missing -o public", exitFailure, "missing"},
		{"course/a.ipynb -o public", exitUsage, "is a file"},
		{"course -o course/", exitUsage, "would replace the notebooks"},
		{"course/week -o .", exitUsage, "would replace the notebooks"},
		{"-o course", exitFailure, "holds a.ipynb"},
	} {
		var said strings.Builder
		assert.Equal(t, c.status, Run(strings.Fields("site "+c.args), nil, &said, &said), c.args)
		assert.Contains(t, said.String(), c.says)
	}
	assert.NoDirExists(t, "public")
}
