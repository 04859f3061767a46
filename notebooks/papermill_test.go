package notebooks_test

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/internal/cli"
	"github.com/tropkernel/tropkernel/internal/dev/testenv"
	"github.com/tropkernel/tropkernel/internal/notebook"
)

// papermill knows no Go, but what it writes for C# is Go too. The manual recommends that.
func TestPapermillCanInjectParameters(t *testing.T) {
	python, dir := testenv.Python(t, "papermill"), t.TempDir()
	command := func(args ...string) {
		cmd := exec.CommandContext(t.Context(), args[0], args[1:]...)
		cmd.Env = append(os.Environ(), "JUPYTER_PATH="+filepath.Join(dir, "share", "jupyter"), "JUPYTER_RUNTIME_DIR="+dir)
		out, err := cmd.CombinedOutput()
		require.NoError(t, err, "%s", out)
	}
	input, output := filepath.Join(dir, "in.ipynb"), filepath.Join(dir, "out.ipynb")
	require.NoError(t, os.WriteFile(input, notebook.New(
		notebook.Cell{Type: notebook.Code, Source: `n, rate, name, loud := 1, 0.5, "a", false`, Metadata: notebook.Tags("parameters")},
		notebook.Cell{Type: notebook.Code, Source: "fmt.Println(n, rate/2, name, loud)"},
	).Bytes(), 0o600))
	command(testenv.Binary(t), "install", "--prefix", dir)
	command(python, "-m", "papermill", input, output, "--language", ".net-csharp",
		"-p", "n", "8", "-p", "rate", "1.0", "-p", "name", `"b"`, "-p", "loud", "True")

	nb, err := notebook.ReadFile(output)
	require.NoError(t, err)
	assert.Equal(t, "8 0.5 \"b\" true\n", notebook.Coalesce(nb.Cells[2].Outputs)[0].Text)
	var report bytes.Buffer
	assert.Zero(t, cli.Run([]string{"run", "--check", output}, nil, &report, &report), "%s", &report)
}
