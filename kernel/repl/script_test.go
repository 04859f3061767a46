package repl

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/tools/txtar"
)

// TestScripts runs each file of each archive in testdata/scripts in a session of
// its own. Cells are separated by a line ";;", and end with all that they show:
//
//	#> a line of standard output
//	#2 a line of standard error
//	#| a display, update or clear
//	#= the result
//	#! the error
//
// An expected line that ends in "…" stands for any that begins like it.
func TestScripts(t *testing.T) {
	archives, err := filepath.Glob("testdata/scripts/*.txtar")
	require.NoError(t, err)
	require.NotEmpty(t, archives)
	for _, path := range archives {
		archive, err := txtar.ParseFile(path)
		require.NoError(t, err)
		for _, script := range archive.Files {
			t.Run(strings.TrimSuffix(filepath.Base(path), ".txtar")+"/"+script.Name, func(t *testing.T) {
				t.Parallel()
				n := newNotebook(t)
				for cell := range strings.SplitSeq(string(script.Data), "\n;;\n") {
					n.expect(cell)
				}
			})
		}
	}
}

func (n *notebook) expect(cell string) {
	var code, want, got []string
	for line := range strings.SplitSeq(strings.TrimSpace(cell), "\n") {
		if strings.HasPrefix(line, "#") {
			want = append(want, line)
		} else {
			code = append(code, line)
		}
	}
	result, failure := n.try(n.t.Context(), strings.Join(code, "\n"))
	add := func(mark, text string) {
		for line := range strings.Lines(text) {
			line = strings.TrimRight(mark+" "+line, " \n")
			if i := len(got); i < len(want) && strings.HasSuffix(want[i], "…") && strings.HasPrefix(line, strings.TrimSuffix(want[i], "…")) {
				line = want[i]
			}
			got = append(got, line)
		}
	}
	add("#>", n.stdout.String())
	add("#2", n.stderr.String())
	add("#|", strings.Join(n.shown, "\n"))
	add("#=", result)
	if failure != nil {
		add("#!", failure.Error())
	}
	assert.Equal(n.t, strings.Join(want, "\n"), strings.Join(got, "\n"), strings.Join(code, "\n"))
}
