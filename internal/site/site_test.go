package site

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func tree(names ...string) fstest.MapFS {
	files := fstest.MapFS{}
	for _, name := range names {
		files[name] = &fstest.MapFile{Data: []byte(name)}
	}
	return files
}

// smallParts stands in for JupyterLite, with the given further members in its archive.
func smallParts(t *testing.T, members ...string) Parts {
	var archive bytes.Buffer
	zipped := gzip.NewWriter(&archive)
	w := tar.NewWriter(zipped)
	const content = `{"jupyter-config-data": {"appUrl": "./lab"}}`
	for _, name := range append(members, "jupyter-lite.json", "lab/index.html", "build/a.js.map") {
		require.NoError(t, w.WriteHeader(&tar.Header{Name: "package/" + name, Size: int64(len(content))}))
		_, err := w.Write([]byte(content))
		require.NoError(t, err)
	}
	require.NoError(t, w.Close())
	require.NoError(t, zipped.Close())
	pages := filepath.Join(t.TempDir(), "app.tgz")
	require.NoError(t, os.WriteFile(pages, archive.Bytes(), 0o644))
	return Parts{Pages: pages, Kernel: map[string][]byte{programName: []byte("program")}, Widgets: fstest.MapFS{
		"package.json": {Data: []byte(`{"jupyterlab": {"_build": {"load": "w.js", "extension": "./extension"}}}`)},
		"schemas/" + widgetsName + "/plugin.json": {Data: []byte("{}")},
	}}
}

func write(t *testing.T, out string, parts Parts, files fs.FS) error {
	contents, err := Select(files, false)
	require.NoError(t, err)
	return Write(out, parts, contents)
}

func kernelScript(t *testing.T, out string) string {
	var config struct {
		Data struct {
			AppURL     string
			Extensions []extension `json:"federated_extensions"`
		} `json:"jupyter-config-data"`
	}
	require.NoError(t, readJSON(os.DirFS(out), "jupyter-lite.json", &config))
	assert.Equal(t, "./lab", config.Data.AppURL, "JupyterLite's own settings stay")
	require.Len(t, config.Data.Extensions, 2)
	assert.Equal(t, extension{widgetsName, "w.js", "./extension"}, config.Data.Extensions[0])
	return filepath.Join(out, "extensions", "tropkernel", config.Data.Extensions[1].Load)
}

func TestASiteListsAndHoldsItsFiles(t *testing.T) {
	out := t.TempDir()
	require.NoError(t, write(t, out, smallParts(t), tree("a.ipynb", "week 1/données.csv")))
	assert.FileExists(t, kernelScript(t, out))
	assert.FileExists(t, filepath.Join(out, "lab", "index.html"))
	assert.NoFileExists(t, filepath.Join(out, "build", "a.js.map"))
	assert.FileExists(t, filepath.Join(out, "files", "week 1", "données.csv"))

	for listing, want := range map[string][]string{
		"all.json":        {"a.ipynb", "notebook", "week 1", "directory"},
		"week 1/all.json": {"week 1/données.csv", "file"},
	} {
		var folder struct{ Content []entry }
		require.NoError(t, readJSON(os.DirFS(out), "api/contents/"+listing, &folder))
		var got []string
		for _, e := range folder.Content {
			got = append(got, e.Path, e.Type)
		}
		assert.Equal(t, want, got)
	}
}

func TestWhatIsLeftOut(t *testing.T) {
	files := tree("a.ipynb", "b.csv", ".env", ".ipynb_checkpoints/a.ipynb", "course/Solutions/a.ipynb", "no #1.csv",
		"public/"+marker, "public/files/a.ipynb")
	c, err := Select(files, false)
	require.NoError(t, err)
	assert.Equal(t, [2]int{1, 1}, [2]int{c.Notebooks, c.Others})
	assert.Equal(t, []string{
		"course/Solutions (--solutions publishes it)",
		"no #1.csv (JupyterLite cannot fetch a name with %, # or ?)",
		"public (a site)",
	}, c.LeftOut)

	c, err = Select(files, true)
	require.NoError(t, err)
	assert.Equal(t, 2, c.Notebooks)
}

func TestAnEarlierSiteIsReplacedOnlyByAWholeOne(t *testing.T) {
	out, parts := t.TempDir(), smallParts(t)
	require.NoError(t, os.CopyFS(out, tree(".git/HEAD")))
	require.NoError(t, write(t, out, parts, tree("old.ipynb")))
	require.NoError(t, os.CopyFS(out, tree("CNAME")))
	oldScript := kernelScript(t, out)

	require.ErrorContains(t, write(t, out, smallParts(t, "../escape"), tree("new.ipynb")), "outside the site")
	assert.FileExists(t, filepath.Join(out, "files", "old.ipynb"))

	parts.Kernel[programName] = []byte("another program")
	require.NoError(t, write(t, out, parts, tree()))
	assert.NoFileExists(t, filepath.Join(out, "files", "old.ipynb"))
	assert.NotEqual(t, oldScript, kernelScript(t, out), "a cached kernel is not used")
	assert.FileExists(t, filepath.Join(out, "CNAME"))
	assert.FileExists(t, filepath.Join(out, ".git", "HEAD"))
	drafts, err := filepath.Glob(filepath.Join(out, ".draft*"))
	require.NoError(t, err)
	assert.Empty(t, drafts)
}

func TestAnotherFolderIsNotWrittenTo(t *testing.T) {
	out := t.TempDir()
	require.NoError(t, os.CopyFS(out, tree("index.html")))
	require.ErrorContains(t, write(t, out, smallParts(t), tree()), "holds index.html")
	assert.Error(t, CheckOutput(filepath.Join(out, "index.html")), "a file")
}

func TestOnlyThisReleaseIsSource(t *testing.T) {
	assert.True(t, isSource("../.."))
	other := t.TempDir()
	older := fstest.MapFS{"internal/base/version/version.go": {Data: []byte(`const Number = "0.1.0"`)}}
	require.NoError(t, os.CopyFS(other, older))
	assert.False(t, isSource(other))
}
