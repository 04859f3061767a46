package notebooks_test

import (
	"bytes"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/internal/cli"
	"github.com/tropkernel/tropkernel/internal/notebook"
	"github.com/tropkernel/tropkernel/notebooks"
	"github.com/tropkernel/tropkernel/notebooks/internal/course"
)

const remedy = `if the change is meant, run "go generate ./notebooks"`

func embedded(t *testing.T) map[string]*notebook.Notebook {
	all := map[string]*notebook.Notebook{}
	require.NoError(t, fs.WalkDir(notebooks.Files(), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := fs.ReadFile(notebooks.Files(), name)
		if err == nil {
			all[name], err = notebook.Parse(data)
		}
		return err
	}))
	require.Contains(t, all, "00-start-here.ipynb")
	return all
}

// Each notebook must reproduce its outputs, to the byte, and export with nothing left out.
func TestEveryNotebookReproduces(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, notebooks.Files()))
	for name := range embedded(t) {
		t.Run(name, func(t *testing.T) {
			input, output := filepath.Join(dir, name), filepath.Join(dir, "output.ipynb")
			var stdout, stderr bytes.Buffer
			status := cli.Run([]string{"run", "--check", input, "--output", output, "--html", filepath.Join(dir, "page.html")}, nil, &stdout, &stderr)
			require.Zero(t, status, "%s%s%s", &stdout, &stderr, remedy)
			assert.Empty(t, stderr.String())
			before, err := os.ReadFile(input)
			require.NoError(t, err)
			after, err := os.ReadFile(output)
			require.NoError(t, err)
			assert.True(t, bytes.Equal(before, after), "saving it again changes its bytes: %s", remedy)
		})
	}
}

func TestLinksBetweenNotebooksLead(t *testing.T) {
	all, link := embedded(t), regexp.MustCompile(`\]\(([^):]+\.ipynb)\)`)
	for name, nb := range all {
		for _, cell := range nb.Cells {
			for _, match := range link.FindAllStringSubmatch(cell.Source, -1) {
				assert.NotNil(t, all[path.Join(path.Dir(name), match[1])], "%s links to %s", name, match[1])
			}
		}
	}
}

func TestCourseHasNotDriftedFromItsSource(t *testing.T) {
	built, err := course.Build()
	require.NoError(t, err)
	for name, nb := range embedded(t) {
		if !strings.HasPrefix(name, "course/") {
			continue
		}
		require.Contains(t, built, name)
		for i := range nb.Cells {
			nb.Cells[i].Outputs, nb.Cells[i].Count = nil, nil
		}
		assert.Equal(t, string(built[name].Bytes()), string(nb.Bytes()), "%s: %s", name, remedy)
		delete(built, name)
	}
	assert.Empty(t, built, remedy)
}
