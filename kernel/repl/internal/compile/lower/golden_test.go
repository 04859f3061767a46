package lower

import (
	"flag"
	"fmt"
	"go/format"
	"os"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/tools/txtar"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/check"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/source"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/split"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/console"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/guarded"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

var update = flag.Bool("update", false, "rewrite the lowered code in testdata")

const goldenFile = "testdata/constructs.txtar"

// The archive holds pairs of files: a cell, and what it is lowered to.
func TestConstructs(t *testing.T) {
	archive, err := txtar.ParseFile(goldenFile)
	require.NoError(t, err)
	require.NotEmpty(t, archive.Files)
	for i := 0; i < len(archive.Files); i += 2 {
		cell, want := archive.Files[i], &archive.Files[i+1]
		t.Run(cell.Name, func(t *testing.T) {
			got := lowered(t, string(cell.Data))
			if *update {
				want.Data = []byte(got)
			}
			assert.Equal(t, string(want.Data), got)
		})
	}
	if *update {
		require.NoError(t, os.WriteFile(goldenFile, txtar.Format(archive), 0o644))
	}
}

func TestThePackageCommentShowsRealOutput(t *testing.T) {
	text, err := os.ReadFile("doc.go")
	require.NoError(t, err)
	var examples []string
	for _, block := range regexp.MustCompile(`(?m)(^//\t.*\n)+`).FindAllString(string(text), -1) {
		examples = append(examples, strings.ReplaceAll(block, "//\t", ""))
	}
	require.Len(t, examples, 2)
	remark := regexp.MustCompile(` +//.*`)
	assert.Equal(t, lowered(t, examples[0]), remark.ReplaceAllString(examples[1], ""))
}

// lowered returns the functions that a cell becomes, the inner ones first.
func lowered(t *testing.T, text string) string {
	sources := source.NewSet()
	scope := check.NewScope(sources)
	syntax, err := split.Parse(sources.Add("cell", text))
	require.NoError(t, err)
	cell, err := scope.Check(syntax)
	require.NoError(t, err)

	var listings []string
	compiler := New(scope, guarded.New(console.New()), vm.NewMachine(nil))
	compiler.observe = func(code *vm.Code) { listings = append(listings, listing(t, code)) }
	_, err = compiler.Lower(cell)
	require.NoError(t, err)
	return strings.Join(listings, "\n")
}

// listing returns a function's source, with types and constants in place of their symbols.
func listing(t *testing.T, code *vm.Code) string {
	text := regexp.MustCompile(`\b[TK]\d+\b`).ReplaceAllStringFunc(code.Source, func(name string) string {
		switch symbol := code.Symbols[name]; {
		case name[0] == 'T':
			return strings.ReplaceAll(symbol.Type().Elem().String(), "interface {}", "any")
		case symbol.Kind() == reflect.String:
			return fmt.Sprintf("%q", symbol)
		case symbol.CanInt() || symbol.CanUint() || symbol.CanFloat() || symbol.Kind() == reflect.Bool:
			return fmt.Sprint(symbol)
		}
		return name
	})
	formatted, err := format.Source([]byte(text))
	require.NoError(t, err, text)
	return string(formatted)
}
