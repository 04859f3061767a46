package repl

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func writeFiles(t *testing.T, files map[string]string) {
	t.Chdir(t.TempDir())
	for name, text := range files {
		require.NoError(t, os.WriteFile(name, []byte(text), 0o600))
	}
}

func TestRunBringsInAFile(t *testing.T) {
	writeFiles(t, map[string]string{
		"helpers.go": "\ufeffpackage main\r\n\r\nfunc nth(xs []int, i int) int {\r\n\treturn xs[i]\r\n}\r\n",
		"my data.go": "xs := []int{4, 5}\nlen(xs)",
	})
	n := newNotebook(t)
	assert.Equal(t, "5", n.run("%run helpers.go // shared\n%run \"my data.go\"\nnth(xs, 1)"))
	assert.Empty(t, n.run("%run my data.go"))

	_, failure := n.try(t.Context(), "nth(xs, 2)")
	require.NotNil(t, failure)
	assert.Contains(t, strings.Join(failure.Traceback, "\n"), "helpers.go, line 4, in nth\n    return xs[i]")

	require.NoError(t, os.WriteFile("helpers.go", []byte("func nth(xs []int, i int) int { return -1 }"), 0o600))
	assert.Equal(t, "-1", n.run("%run helpers.go\nnth(xs, 2)"))
}

func TestRunRefuses(t *testing.T) {
	writeFiles(t, map[string]string{
		"helpers.go": "x := 1\ny := nosuch", "wide.go": "\xff\xfex\x00", "other.ipynb": "{}",
		"huge.go": strings.Repeat(" ", maxScriptSize+1),
	})
	n := newNotebook(t)
	for code, want := range map[string]string{
		"%run":             "there is no file to run",
		"%run helper":      "1:6: cannot run helper: there is no such file (did you mean helpers.go?)",
		"%run .":           "it is a folder",
		"%run wide.go":     "not text in UTF-8",
		"%run other.ipynb": "it is a notebook",
		"%run huge.go":     "larger than 4",
		"%run helpers.go":  "helpers.go:2:6: undefined: nosuch",
	} {
		if _, failure := n.try(t.Context(), code); assert.NotNil(t, failure, code) {
			assert.Contains(t, failure.Message, want)
		}
	}
}
