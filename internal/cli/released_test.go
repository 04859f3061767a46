package cli

import (
	"encoding/csv"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/internal/dev/testenv"
	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile"
)

// released holds what release 0.1.0 saved. Those files are never refreshed: if
// one of these tests fails, users' own files have stopped working too.
const released = "testdata/0.1.0"

func TestNotebooksOfTheFirstReleasePassTheCheck(t *testing.T) {
	dir := t.TempDir() // since a notebook may write files beside itself
	require.NoError(t, os.CopyFS(dir, os.DirFS(released)))
	paths, err := filepath.Glob(filepath.Join(dir, "*", "*.ipynb"))
	require.NoError(t, err)
	require.Len(t, paths, 10)
	for _, path := range paths {
		status, stdout, stderr := runNotebook("--check", path)
		assert.Zero(t, status, "%s%s", stdout, stderr)
	}
}

func TestACourseSolvedInTheFirstReleaseGetsFullMarks(t *testing.T) {
	out, err := exec.CommandContext(t.Context(), testenv.Binary(t), "grade", filepath.Join(released, "solved-course")).Output()
	require.NoError(t, err)
	records, err := csv.NewReader(strings.NewReader(string(out))).ReadAll()
	require.NoError(t, err)
	var rows []string
	for _, record := range records[1:] {
		rows = append(rows, strings.Join(record[3:6], " "))
	}
	assert.Equal(t, []string{"ok 3 3", "ok 3 3", "ok 8 8", "ok 4 4"}, rows)
}

func TestFilesOfTheFirstReleaseOpenWhole(t *testing.T) {
	f, rows, cols := tropical.MinPlus, []string{"early", "=late"}, []string{"harbour", "x 2"}
	want := tropical.System{
		A: f.MustParse("0 1/3; . -2.5"), B: f.MustParse("1 .; 7 1e30"), C: f.MustParse("1; ."), D: f.MustParse("2; 3"),
	}
	for _, extension := range []string{"json", "csv", "tsv", "tex"} {
		t.Run(extension, func(t *testing.T) {
			matrix, err := sysfile.ReadMatrix(filepath.Join(released, "files", "matrix."+extension), sysfile.WithSemifield(f))
			require.NoError(t, err)
			system, err := sysfile.ReadSystem(filepath.Join(released, "files", "system."+extension))
			require.NoError(t, err)
			for _, A := range []tropical.Matrix{matrix, system.A} {
				gotRows, gotCols := A.Labels()
				assert.True(t, A.Equal(want.A), "%v", A)
				assert.Equal(t, [][]string{rows, cols}, [][]string{gotRows, gotCols})
			}
			assert.True(t, system.B.Equal(want.B) && system.C.Equal(want.C) && system.D.Equal(want.D), "%v", system)
		})
	}
}

func TestResultsOfTheFirstReleaseOpenWhole(t *testing.T) {
	system, err := sysfile.ReadSystem(example2)
	require.NoError(t, err)
	solution, err := system.Solve()
	require.NoError(t, err)
	for _, name := range []string{"S.json", "S.csv", "S.tex"} {
		S, err := sysfile.ReadMatrix(filepath.Join(released, "files", name))
		require.NoError(t, err)
		assert.True(t, S.Equal(solution.S), "%s: %v", name, S)
	}
}
