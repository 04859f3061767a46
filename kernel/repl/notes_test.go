package repl

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/tools/txtar"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog"
)

func readJSON(t *testing.T, path string, into any) {
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(data, into))
}

// A mathematician's first attempts, each with a pattern to find in what the cell shows.
func TestFirstAttempts(t *testing.T) {
	var attempts []struct {
		Code, Says string
		Error      any // true, false or "either"
	}
	readJSON(t, "testdata/mistakes.json", &attempts)
	for _, attempt := range attempts {
		n := newNotebook(t)
		n.run(exampleMatrices)
		shown, failure := n.try(t.Context(), attempt.Code)
		if shown += n.stdout.String() + n.stderr.String(); failure != nil {
			shown += strings.Join(failure.Traceback, "\n")
		}
		assert.Regexp(t, attempt.Says, shown, attempt.Code)
		assert.Contains(t, []any{failure != nil, "either"}, attempt.Error, attempt.Code)
	}
}

// Saved notebooks are checked by an error's value, so hints stay out of it.
func TestHintsAreOnlyInTheTraceback(t *testing.T) {
	n := newNotebook(t)
	n.run(exampleMatrices)
	for _, c := range []struct{ code, value, hint string }{
		{"C = A", "undefined: C", "    C := A"},
		{"A[0][1]", "(an entry is A.At(i, j), counting from 0)", "    A.At(0, 1)"},
		{"prnt(1)", "undefined: prnt (did you mean print?)", "Hint: Did you mean print?"},
		{"xs := []int{1}; xs[1]", "with length 1", "Hint: Go counts from 0"},
		{"% text", "the commands are %help, %who, %reset, %time, %%solve, %%explain", "Hint: A comment starts"},
		{"%rn x.go", "unknown command %rn; the commands are %help, %who, %reset, %time, %%solve, %%explain",
			"mean %run?"},
		{"%matplotlib inline", "%%explain", "Hint: This notebook runs Go"},
		{"%load x.go", "%%explain", "Hint: %run"},
		{"%%latex", "%%explain", "display.LaTeX"},
	} {
		if _, failure := n.try(t.Context(), c.code); assert.NotNil(t, failure, c.code) {
			assert.True(t, strings.HasSuffix(failure.Message, c.value), failure.Message)
			assert.Contains(t, strings.Join(failure.Traceback, "\n"), c.hint)
		}
	}
}

// notesOf runs a cell, and returns its notes about a line.
func (n *notebook) notesOf(code string, mustCompile bool) (notes []string) {
	if _, failure := n.try(n.t.Context(), code); failure != nil && mustCompile {
		assert.NotEqual(n.t, "CompileError", failure.Name, failure.Message)
	}
	for line := range strings.Lines(n.stderr.String()) {
		if note, ok := strings.CutPrefix(line, "note: In ["); ok {
			_, note, _ = strings.Cut(note, ": ")
			notes = append(notes, strings.TrimSpace(note))
		}
	}
	return notes
}

func TestOurNotebooksGetNoNotes(t *testing.T) {
	if testing.Short() {
		t.Skip("runs every notebook")
	}
	dir := t.TempDir() // The notebooks write files.
	require.NoError(t, os.CopyFS(dir, os.DirFS("../../notebooks")))
	paths, _ := filepath.Glob(filepath.Join(dir, "*.ipynb"))
	deeper, _ := filepath.Glob(filepath.Join(dir, "*", "*.ipynb"))
	require.NotEmpty(t, paths)
	for _, path := range append(paths, deeper...) {
		var saved struct {
			Cells []struct {
				Type   string `json:"cell_type"`
				Source []string
			}
		}
		readJSON(t, path, &saved)
		t.Chdir(filepath.Dir(path))
		n := newNotebook(t)
		for _, cell := range saved.Cells {
			// A cell may show a note on purpose, and then says so.
			if code := strings.Join(cell.Source, ""); cell.Type == "code" && !strings.Contains(code, "a note") {
				assert.Empty(t, n.notesOf(code, false), "%s\n%s", filepath.Base(path), code)
			}
		}
	}
}

// The corpus is Go as those who know it write it. One line, var f float64 = 7 / 2, is there to show the trap.
func TestCorpusGetsNotesOnlyWithCause(t *testing.T) {
	if testing.Short() {
		t.Skip("runs every program of the corpus")
	}
	paths, _ := filepath.Glob("internal/differential/testdata/*.txtar")
	require.NotEmpty(t, paths)
	var notes []string
	for _, path := range paths {
		archive, err := txtar.ParseFile(path)
		require.NoError(t, err)
		for _, program := range archive.Files {
			n, code := newNotebook(t), string(program.Data)
			if !strings.Contains(code, "func main()") {
				code = "func main() {\n" + code + "}"
			}
			for _, qualified := range regexp.MustCompile(`(\w+)\.[A-Z]`).FindAllStringSubmatch(code, -1) {
				if paths := catalog.Named(qualified[1]); len(paths) > 0 { // The corpus leaves out its imports.
					n.run(`import "` + paths[0] + `"`)
				}
			}
			for _, note := range n.notesOf(code, true) {
				notes = append(notes, program.Name+": "+note)
			}
		}
	}
	require.Len(t, notes, 1)
	assert.Contains(t, notes[0], "constants: 7 / 2 is integer division")
}
