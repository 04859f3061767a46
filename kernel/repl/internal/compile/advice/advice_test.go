package advice

import (
	"flag"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/tools/txtar"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/check"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/source"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/split"
)

var update = flag.Bool("update", false, "rewrite the expected hints")

const (
	scriptPath = "testdata/hints.txtar"
	separator  = "\n;;\n"
	mark       = "=> "
)

// scopeAfter returns the names that a cell would leave.
func scopeAfter(t testing.TB, code string) *check.Scope {
	sources := source.NewSet()
	scope := check.NewScope(sources)
	syntax, err := split.Parse(sources.Add("", code))
	require.NoError(t, err)
	cell, err := scope.Check(syntax)
	require.NoError(t, err)
	cell.Commit()
	for v := range cell.Vars {
		cell.CommitVariable(v)
	}
	return scope
}

func readScript(t testing.TB) (*txtar.Archive, *check.Scope) {
	archive, err := txtar.ParseFile(scriptPath)
	require.NoError(t, err)
	return archive, scopeAfter(t, string(archive.Comment))
}

func cellsOf(file txtar.File) (cells []string) {
	for cell := range strings.SplitSeq(strings.TrimSuffix(string(file.Data), "\n"), separator) {
		code, _, _ := strings.Cut(cell, "\n"+mark)
		cells = append(cells, code)
	}
	return cells
}

// TestHints reads a script whose opening text defines some names. Each of its cells is
// a mistake, followed by its hints. What a hint says to try must compile.
func TestHints(t *testing.T) {
	archive, scope := readScript(t)
	used := map[int]bool{}
	for i, file := range archive.Files {
		cells := cellsOf(file)
		for k, code := range cells {
			hints := Hints(scope, code)
			assert.NotEmpty(t, hints, code)
			cells[k] = strings.Join(append([]string{code}, hints...), "\n"+mark)
			last, fixes := mend(scope, code)
			for _, f := range fixes {
				used[f.rule] = true
			}
			if strings.Contains(cells[k], "Try:") {
				assert.Empty(t, last.faults, last.code)
			}
		}
		if got := strings.Join(cells, separator) + "\n"; *update {
			archive.Files[i].Data = []byte(got)
		} else {
			assert.Equal(t, string(file.Data), got, file.Name)
		}
	}
	if *update {
		require.NoError(t, os.WriteFile(scriptPath, txtar.Format(archive), 0o600))
	}
	for k, r := range table() {
		assert.True(t, used[k] || r.stage == elsewhere, "no cell tests the rule for %s %s %s", r.fault, r.code, r.why)
	}
}

func TestFreshKernelSuggestsTheCellsAbove(t *testing.T) {
	for _, code := range []string{"A.Mul(B)", "sol.S", "tropical.Solve(A, B)", "C = A*B", "A*x <= B*x", "n = n + 1",
		"c", "c.T()", "I", "sum"} {
		assert.Contains(t, strings.ToLower(strings.Join(Hints(scopeAfter(t, ""), code), "\n")), "run the cells above",
			code)
	}
}

// FuzzMend checks that no rule panics, which Hints would hide.
func FuzzMend(f *testing.F) {
	archive, scope := readScript(f)
	for _, file := range archive.Files {
		for _, code := range cellsOf(file) {
			f.Add(code[:len(code)*2/3])
		}
	}
	f.Fuzz(func(_ *testing.T, code string) {
		last, _ := mend(scope, code)
		last.hasGarbledLine(code)
		changedLines(code, last.code)
	})
}
