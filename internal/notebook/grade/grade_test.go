package grade

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/internal/notebook"
)

// TestMain lets the test binary be its own worker.
func TestMain(m *testing.M) {
	if slices.Contains(os.Args, "worker") {
		if err := Work(os.Stdin, os.Stdout); err != nil {
			os.Exit(1)
		}
		os.Exit(0)
	}
	os.Exit(m.Run())
}

const (
	setup = `A := tropical.MaxPlus.MustParse(". 2; -3 .")
star := exercise.Star("star", A)
mine, _ := exercise.Generate(student, exercise.Spec{Rows: 2, Cols: 3, Accepted: 1, Rejected: 1})
own := exercise.Generators("own", mine.A, mine.B).Worth(3)`
	rightStar = `star.Check("0 2; -3 0")`
	rightOwn  = "sol, _ := tropical.Solve(mine.A, mine.B)\nown.Check(sol.S)"
)

func homework(student string, sources ...string) *notebook.Notebook {
	cells := []notebook.Cell{{Type: notebook.Code, Source: fmt.Sprintf("student := %q", student), Metadata: notebook.Tags("parameters")}}
	for _, source := range append([]string{setup}, sources...) {
		cells = append(cells, notebook.Cell{Type: notebook.Code, Source: source})
	}
	return notebook.New(cells...)
}

func options(t *testing.T) Options {
	self, err := os.Executable()
	require.NoError(t, err)
	return Options{
		Assignments: []Assignment{{"hw.ipynb", homework("your name", `star.Check("")`, `own.Check("")`).Bytes()}},
		Worker:      []string{self, "worker"}, Timeout: time.Minute, Memory: 512 << 20, Jobs: 2,
	}
}

func folder(t *testing.T, files map[string][]byte) string {
	dir := t.TempDir()
	for name, content := range files {
		path := filepath.Join(dir, name)
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o700))
		require.NoError(t, os.WriteFile(path, content, 0o600))
	}
	return dir
}

// gradeAll returns "status points/total notes" by file.
func gradeAll(t *testing.T, opts Options, files map[string][]byte) map[string]string {
	rows, err := Folder(t.Context(), folder(t, files), opts)
	require.NoError(t, err)
	got := map[string]string{}
	for _, row := range rows {
		points, outOf := row.Sum()
		got[row.File] = strings.TrimSpace(fmt.Sprintf("%s %d/%d %s", row.Status, points, outOf, strings.Join(row.Notes, " | ")))
	}
	return got
}

func TestScoresComeOnlyFromTheAssignedChecks(t *testing.T) {
	savedOnly := homework("s5", `star.Check("")`, `own.Check("")`)
	savedOnly.Cells[2].Outputs = []notebook.Output{{Type: notebook.Stream, Name: "stdout", Text: "star: correct."}}
	assert.Equal(t, map[string]string{
		"right.ipynb":        "ok 4/4",
		"sub/part.IPYNB":     "ok 1/4",
		"repeated.ipynb":     "ok 1/4 own: never checked",
		"last counts.ipynb":  "ok 3/4",
		"saved.ipynb":        "ok 0/4",
		"printed.ipynb":      "ok 0/4 star: never checked | own: never checked",
		"easier.ipynb":       "ok 0/4 star: not the assigned problem | own: not the assigned problem",
		"other kind.ipynb":   "ok 3/4 star: not the assigned problem",
		"renamed late.ipynb": "ok 1/4 own: not the assigned problem",
		"twin 1.ipynb":       "ok 4/4 2 submissions have this student name",
		"twin 2.ipynb":       "ok 4/4 2 submissions have this student name",
	}, gradeAll(t, options(t), map[string][]byte{
		"right.ipynb":       homework("s1", rightStar, rightOwn).Bytes(),
		"sub/part.IPYNB":    homework("s2", rightStar, `own.Check("0 0 0")`).Bytes(),
		"repeated.ipynb":    homework("s3", rightStar, rightStar, `star.Worth(99).Check("0 2; -3 0")`, `exercise.Star("bonus", A).Check("0 2; -3 0")`).Bytes(),
		"last counts.ipynb": homework("s4", rightStar, `star.Check("0 0; 0 0")`, `own.Check("")`, rightOwn).Bytes(),
		"saved.ipynb":       savedOnly.Bytes(),
		"printed.ipynb":     homework("s6", `fmt.Println("star: correct.")`, `exercise.Result{Name: "own", Answered: true, Correct: true}`).Bytes(),
		"easier.ipynb": homework("s7", `exercise.Star("star", tropical.MaxPlus.Identity(1)).Check("0")`,
			`exercise.Generators("own", A, A).Check("0 .; . 0")`).Bytes(),
		"other kind.ipynb":                 homework("s8", `exercise.Value("star", A).Check(A)`, rightOwn).Bytes(),
		"renamed late.ipynb":               homework("s1", rightStar, rightOwn, `student = "s9"`).Bytes(),
		"twin 1.ipynb":                     homework("twin", rightStar, rightOwn).Bytes(),
		"twin 2.ipynb":                     homework("twin", rightStar, rightOwn).Bytes(),
		".ipynb_checkpoints/right-1.ipynb": nil,
		"._right.ipynb":                    nil,
		"notes.txt":                        nil,
	}))
}

func TestABadNotebookCostsOnlyItsOwnRow(t *testing.T) {
	python := homework("s5")
	python.Metadata = notebook.Object{"language_info": notebook.Object{"name": "python"}}
	opts := options(t)
	opts.Memory = 256 << 20
	got := gradeAll(t, opts, map[string][]byte{
		"cut.ipynb":    homework("s1").Bytes()[:100],
		"error.ipynb":  homework("s2", `panic("oops")`, "import \"os\"\nos.Exit(0)", rightStar, rightOwn).Bytes(),
		"greedy.ipynb": homework("s3", rightStar, "var all [][]byte\nfor { all = append(all, make([]byte, 1<<24)) }").Bytes(),
		"python.ipynb": python.Bytes(),
		"right.ipynb":  homework("s6", rightStar, rightOwn).Bytes(),
	})
	assert.Regexp(t, `^corrupt 0/4 line \d+, column \d+: the file ends too soon`, got["cut.ipynb"])
	assert.Regexp(t, `^ok 4/4 cell 3 \(id cell-3\) failed: .*oops`, got["error.ipynb"])
	assert.Regexp(t, "^(ok|memory) 1/4 .*memory", got["greedy.ipynb"], "the session or the worker stops it")
	assert.Contains(t, got["python.ipynb"], `corrupt 0/4 the notebook's language is "python"`)
	assert.Equal(t, "ok 4/4", got["right.ipynb"])
}

func TestLimitsAndCrash(t *testing.T) {
	opts := options(t)
	opts.Timeout = 300 * time.Millisecond
	got := gradeAll(t, opts, map[string][]byte{"a.ipynb": homework("s", "for {}").Bytes()})
	assert.Equal(t, "timeout 0/4 stopped at the time limit of 300ms", got["a.ipynb"])

	opts = options(t)
	opts.Memory = 1 << 20
	got = gradeAll(t, opts, map[string][]byte{"a.ipynb": homework("s", "for {}").Bytes()})
	assert.Regexp(t, "^memory 0/4 stopped at the memory limit of 1 MiB", got["a.ipynb"])

	opts = options(t)
	opts.Worker = []string{opts.Worker[0], "-no-such-flag"}
	result, err := launch(t.Context(), request{}, opts)
	require.NoError(t, err)
	assert.Equal(t, statusCrashed, result.status)
	assert.Contains(t, result.detail, "its process ended early: flag provided but not defined")
}

func TestOnlyLinesWithTheSecretCount(t *testing.T) {
	mark := func(name string) string {
		return `{"Mark": {"exercise": "` + name + `", "correct": true}}` + "\n"
	}
	stream := mark("bare") + "guess" + mark("guessed") + strings.Repeat("x", 3*maxEventSize) + "\nsecret" + mark("real")
	assert.Equal(t, []string{"real"}, readEvents(strings.NewReader(stream), "secret").exercises)
}

func TestStudentFromPath(t *testing.T) {
	opts := options(t)
	opts.StudentFromPath = true
	work := homework("é1", rightStar, rightOwn).Bytes()
	assert.Equal(t, map[string]string{"e\u03011/hw.ipynb": "ok 4/4", "s2.ipynb": "ok 1/4 own: not the assigned problem"},
		gradeAll(t, opts, map[string][]byte{"e\u03011/hw.ipynb": work, "s2.ipynb": work}))
}

func TestFileNameInALegacyCodePage(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux allows such a name")
	}
	got := gradeAll(t, options(t), map[string][]byte{"\xfc.ipynb": homework("s", rightStar, rightOwn).Bytes()})
	assert.Equal(t, map[string]string{"\xfc.ipynb": "ok 4/4"}, got)
}

func TestSeveralAssignmentsAndData(t *testing.T) {
	reading := func(answer string) []byte {
		return notebook.New(notebook.Cell{Type: notebook.Code, ID: "reading", Source: `import "os"
text, _ := os.ReadFile("a.txt")
os.Remove("a.txt")
exercise.Value("read", tropical.MaxPlus.MustParse(string(text))).Check(` + answer + ")"}).Bytes()
	}
	opts := options(t)
	opts.Assignments = append(opts.Assignments, Assignment{"reading.ipynb", reading("nil")})
	opts.Data = folder(t, map[string][]byte{"a.txt": []byte("5")})
	assert.Equal(t, map[string]string{
		"a.ipynb": "ok 1/1", "b.ipynb": "ok 4/4", "c.ipynb": "unmatched 0/0 it matches no assignment: name its own with --assignment",
	}, gradeAll(t, opts, map[string][]byte{
		"a.ipynb": reading("5"), "b.ipynb": homework("s", rightStar, rightOwn).Bytes(), "c.ipynb": notebook.New().Bytes(),
	}))
}

func TestFaultyAssignments(t *testing.T) {
	untagged := homework("s", rightStar)
	untagged.Cells[0].Metadata = nil
	dir := folder(t, map[string][]byte{"a.ipynb": nil})
	for want, nb := range map[string]*notebook.Notebook{
		"checks no exercise":                      homework("s"),
		"does not run: cell 3 (id cell-3) failed": homework("s", "nosuch"),
		`different problems named "star"`:         homework("s", rightStar, `exercise.Basis("star", A).Check("")`),
		`in the cell tagged "parameters"`:         untagged,
	} {
		opts := options(t)
		opts.Assignments[0].Content = nb.Bytes()
		_, err := Folder(t.Context(), dir, opts)
		assert.ErrorContains(t, err, want)
	}
}

func TestCSV(t *testing.T) {
	var out bytes.Buffer
	require.NoError(t, WriteCSV(&out, []Row{
		{File: "=1+1.ipynb", Student: " @x", Assignment: "b", Status: "ok", Scores: []Score{{"+two", 2, 2}}, Notes: []string{"a;=b", "c\nd"}},
		{File: "x, \"y\".ipynb", Student: "\t-1", Assignment: "a", Status: "ok", Scores: []Score{{"one", 0, 1}}},
		{File: "z-1.ipynb", Status: "corrupt"},
	}))
	records, err := csv.NewReader(&out).ReadAll()
	require.NoError(t, err)
	assert.Equal(t, [][]string{
		{"file", "student", "assignment", "status", "score", "total", "one", "'+two", "notes"},
		{"'=1+1.ipynb", "' @x", "b", "ok", "2", "2", "", "2", "a;'=b | c d"},
		{"x, \"y\".ipynb", "' -1", "a", "ok", "0", "1", "0", "", ""},
		{"z-1.ipynb", "", "", "corrupt", "0", "", "", "", ""},
	}, records)
}
