package cli

import (
	"bufio"
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/internal/dev/testenv"
	"github.com/tropkernel/tropkernel/internal/notebook"
)

// writeNotebook saves code cells, the first tagged "parameters", and returns the file's content.
func writeNotebook(t *testing.T, path string, sources ...string) string {
	var cells []notebook.Cell
	for _, source := range sources {
		cells = append(cells, notebook.Cell{Type: notebook.Code, Source: source})
	}
	cells[0].Metadata = notebook.Tags("parameters")
	content := notebook.New(cells...).Bytes()
	require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o700))
	require.NoError(t, os.WriteFile(path, content, 0o600))
	return string(content)
}

func savedText(t *testing.T, path string) string {
	content, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(content)
}

func runNotebook(args ...string) (status int, stdout, stderr string) {
	var out, errs bytes.Buffer
	status = Run(append([]string{"run"}, args...), nil, &out, &errs)
	return status, out.String(), errs.String()
}

func TestRunPrintsSavesAndChecks(t *testing.T) {
	t.Chdir(t.TempDir())
	original := writeNotebook(t, "work/a.ipynb", "n := 2", "import \"os\"\ntext, _ := os.ReadFile(\"beside.txt\")\nfmt.Println(string(text))\nn * 21")
	require.NoError(t, os.WriteFile("work/beside.txt", []byte("found"), 0o600))

	status, stdout, stderr := runNotebook("work/a.ipynb")
	assert.Equal(t, []any{0, "found\n42\n", ""}, []any{status, stdout, stderr})

	status, stdout, stderr = runNotebook("work/a.ipynb", "-p", "n=3", "--output", "work/b.ipynb", "--html", "b.html")
	assert.Equal(t, []any{0, "", ""}, []any{status, stdout, stderr})
	assert.Contains(t, savedText(t, "b.html"), "63")
	assert.Equal(t, original, savedText(t, "work/a.ipynb"))

	status, stdout, _ = runNotebook("--check", "work/b.ipynb")
	assert.Equal(t, []any{0, "work/b.ipynb: every output is reproduced\n"}, []any{status, stdout})

	status, stdout, stderr = runNotebook("--check", "work/b.ipynb", "-p", "n=4")
	assert.Equal(t, []any{1, "tropkernel: work/b.ipynb: the output of 1 cell changed\n"}, []any{status, stderr})
	assert.Contains(t, stdout, "-63\n+84\n")
}

func TestRunSavesAFailureButNotOverTheInput(t *testing.T) {
	t.Chdir(t.TempDir())
	original := writeNotebook(t, "a.ipynb", "6 * 7", "nosuch")
	status, _, stderr := runNotebook("a.ipynb", "--output", "./a.ipynb")
	assert.Equal(t, 1, status)
	assert.Contains(t, stderr, "a.ipynb: cell 2 (id cell-2) failed:")
	assert.Equal(t, original, savedText(t, "a.ipynb"))

	status, _, _ = runNotebook("a.ipynb", "--output", "b.ipynb")
	assert.Equal(t, 1, status)
	assert.Contains(t, savedText(t, "b.ipynb"), "undefined: nosuch")

	status, _, _ = runNotebook("a.ipynb", "--output", "a.ipynb", "--allow-errors")
	assert.Zero(t, status)
	assert.Equal(t, savedText(t, "b.ipynb"), savedText(t, "a.ipynb"))
}

func TestRunRefusals(t *testing.T) {
	t.Chdir(t.TempDir())
	original := writeNotebook(t, "a.ipynb", "for {}")
	for _, c := range []struct {
		status int
		want   string
		args   []string
	}{
		{2, "would overwrite the notebook", []string{"a.ipynb", "--html", "./a.ipynb"}},
		{2, "both name", []string{"a.ipynb", "--html", "x", "--output", "./x"}},
		{2, "needs a file name", []string{"a.ipynb", "--output", ""}},
		{2, "NAME=VALUE", []string{"a.ipynb", "-p", "n"}},
		{2, "number of seconds", []string{"a.ipynb", "--timeout", "soon"}},
		{1, "there is no folder", []string{"a.ipynb", "--output", "gone/b.ipynb"}},
		{1, "it is a folder", []string{"a.ipynb", "--html", "."}},
		{1, "cannot read gone.ipynb", []string{"gone.ipynb"}},
		{1, "cell 1 (id cell-1) timed out after 50ms", []string{"a.ipynb", "--timeout", "0.05"}},
	} {
		status, _, stderr := runNotebook(c.args...)
		assert.Equal(t, c.status, status, c.args)
		assert.Contains(t, stderr, c.want)
	}
	assert.Equal(t, original, savedText(t, "a.ipynb"))
}

func TestRunStoppedMidwayLeavesEveryFile(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows cannot send Ctrl-C to one process")
	}
	binary := testenv.Binary(t)
	for _, signal := range []os.Signal{os.Interrupt, os.Kill} {
		dir := t.TempDir()
		path := filepath.Join(dir, "a.ipynb")
		original := writeNotebook(t, path, "n := 1", "for {}")
		// The warning about the unknown parameter tells that the run is under way.
		cmd := exec.CommandContext(t.Context(), binary, "run", path, "-p", "m=1", "--output", path, "--html", filepath.Join(dir, "a.html"))
		stderr, err := cmd.StderrPipe()
		require.NoError(t, err)
		require.NoError(t, cmd.Start())
		lines := bufio.NewScanner(stderr)
		require.True(t, lines.Scan())
		require.NoError(t, cmd.Process.Signal(signal))
		if signal == os.Interrupt {
			require.True(t, lines.Scan())
			assert.Contains(t, lines.Text(), "interrupted")
		}
		assert.Error(t, cmd.Wait())
		assert.Equal(t, original, savedText(t, path))
		files, err := os.ReadDir(dir)
		require.NoError(t, err)
		assert.Len(t, files, 1)
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space left") }

func TestRunFailsIfItCannotPrint(t *testing.T) {
	t.Chdir(t.TempDir())
	writeNotebook(t, "a.ipynb", "6 * 7")
	writeNotebook(t, "silent.ipynb", "n := 1")
	for _, args := range [][]string{{"run", "a.ipynb"}, {"run", "--check", "silent.ipynb"}, {"run", "a.ipynb", "--html", "-"}} {
		var stderr bytes.Buffer
		assert.Equal(t, exitFailure, Run(args, nil, fullDisk{}, &stderr), args)
		assert.Equal(t, "tropkernel: no space left\n", stderr.String(), args)
	}
}
