package repl

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/tools/txtar"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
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
		name := strings.TrimSuffix(filepath.Base(path), ".txtar")
		t.Run(name, func(t *testing.T) {
			if slices.Contains([]string{"hot", "redefinition", "survival", "variables"}, name) {
				inEachMode(t, func(t *testing.T) { runScripts(t, path) })
			} else {
				runScripts(t, path)
			}
		})
	}
}

func runScripts(t *testing.T, path string) {
	archive, err := txtar.ParseFile(path)
	require.NoError(t, err)
	for _, script := range archive.Files {
		t.Run(script.Name, func(t *testing.T) {
			t.Parallel()
			n := newNotebook(t)
			for cell := range strings.SplitSeq(string(script.Data), "\n;;\n") {
				n.expect(cell)
			}
		})
	}
}

// inEachMode runs a test on yaegi alone, on the fast path alone, and moving from
// one to the other at a function's third call or turn.
func inEachMode(t *testing.T, test func(*testing.T)) {
	for _, mode := range [][2]string{{"yaegi", "never"}, {"fast", "0"}, {"midway", "2"}} {
		t.Run(mode[0], func(t *testing.T) {
			t.Setenv(vm.HotVariable, mode[1])
			test(t)
		})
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
