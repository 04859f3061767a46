package cli

import (
	"bytes"
	"encoding/csv"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/internal/dev/testenv"
	"github.com/tropkernel/tropkernel/notebooks"
)

func TestGradeGivesTheCourseSolutionsFullMarksAndBlanksNone(t *testing.T) {
	dir, scores := t.TempDir(), filepath.Join(t.TempDir(), "scores.csv")
	course, err := fs.Sub(notebooks.Files(), "course")
	require.NoError(t, err)
	require.NoError(t, os.CopyFS(dir, course))
	personal := filepath.Join(dir, "solutions", "3-two-sided-systems.ipynb")
	require.NoError(t, os.WriteFile(personal, []byte(strings.Replace(savedText(t, personal), `\"your name\"`, `\"=Zoë\"`, 1)), 0o600))

	out, err := exec.CommandContext(t.Context(), testenv.Binary(t), "grade", dir, "--output", scores).CombinedOutput()
	require.NoError(t, err, "%s", out)
	records, err := csv.NewReader(strings.NewReader(savedText(t, scores))).ReadAll()
	require.NoError(t, err)
	var rows []string
	for _, record := range records[1:] {
		assert.Equal(t, filepath.Base(record[0]), record[2])
		rows = append(rows, strings.TrimSpace(strings.Join([]string{record[3], record[4], record[5], record[1], record[len(record)-1]}, " ")))
	}
	assert.Equal(t, []string{"ok 0 3", "ok 0 3", "ok 0 8 your name", "ok 0 4", "ok 3 3", "ok 3 3", "ok 8 8 '=Zoë", "ok 4 4"}, rows)
	assert.Len(t, records[0], 7+13)
}

func TestGradeRefusals(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("file", nil, 0o600))
	for args, want := range map[string]string{
		".":                   "there is no .ipynb file under .",
		"gone":                "cannot read gone",
		"file":                "file is not a folder",
		". --assignment gone": "cannot read an assignment",
		". --output a.ipynb":  "should name a CSV file",
		". --output gone/a":   "there is no folder gone",
		". --timeout 0":       "--timeout must be more than 0",
		". --jobs 0":          "--jobs must be at least 1",
		". --memory 2000K":    "not 1.953 MiB",
		". --memory 100b":     "not 100 bytes",
		". --memory 63":       "not 63 MiB",
		". --memory 1":        "--memory must be from 64",
	} {
		var stdout, stderr bytes.Buffer
		assert.NotZero(t, Run(strings.Fields("grade "+args), nil, &stdout, &stderr))
		assert.Contains(t, stderr.String(), want)
		assert.Empty(t, stdout.String())
	}
}
