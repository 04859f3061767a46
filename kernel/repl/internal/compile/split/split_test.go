package split

import (
	"go/ast"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/source"
)

var samples = map[string]Kind{
	"package main":                           PackageClause,
	`import ("fmt"; s "strings")`:            Import,
	"func f() {}":                            Declaration,
	"func f[T any](x T) {}":                  Declaration,
	"func (t *T) m() (int, error) { a; b }":  Declaration,
	"// doc\ntype T struct{ a int; b bool }": Declaration,
	"const (\n\ta = iota\n\tb\n)":            Declaration,
	"var x = 1":                              Statement,
	"func() {}()":                            Statement,
	"func(x int) T { return x }(1)":          Statement,
	"func() Pair[int] { return p }()":        Statement,
	"func() (a, b int) { return }()":         Statement,
	"for i := 0; i < 3; i++ { const c = 1 }": Statement,
	"if x := 1; func() bool { a }() {}":      Statement,
	"x := `\nfunc f() {}\n`":                 Statement,
	"x := 1 /* ;\ntype T int */":             Statement,
}

func TestKinds(t *testing.T) {
	for code, kind := range samples {
		for _, segment := range Segments(code) {
			assert.Equal(t, kind, segment.Kind, code)
		}
		_, err := Parse(source.NewSet().Add("cell", code))
		assert.NoError(t, err, code)
	}
}

func TestNodesKeepTheirPlaces(t *testing.T) {
	sources := source.NewSet()
	sources.Add("earlier", "x")
	cell, err := Parse(sources.Add("cell", "\ufeffx := \"𝟘\"; func f() {}\r\n  import \"fmt\"\nf()"))
	require.NoError(t, err)
	require.Len(t, cell.Stmts, 2)
	for node, want := range map[ast.Node][2]int{cell.Decls[0]: {1, 12}, cell.Imports[0]: {2, 10}, cell.Stmts[1]: {3, 1}} {
		place, ok := sources.Place(node.Pos())
		require.True(t, ok)
		assert.Equal(t, want, [2]int{place.Line, place.Column})
	}
}

func FuzzParse(f *testing.F) {
	for code := range samples {
		f.Add(code)
		f.Add(code[:len(code)/2] + "\n" + code)
	}
	f.Fuzz(func(t *testing.T, code string) {
		var joined strings.Builder
		for _, segment := range Segments(code) {
			joined.WriteString(code[segment.Start:segment.End])
		}
		require.Equal(t, code, joined.String())

		sources := source.NewSet()
		cell, err := Parse(sources.Add("cell", code))
		if faults := source.Errors(nil); err != nil {
			require.ErrorAs(t, err, &faults)
			_, ok := sources.Place(faults[0].Pos)
			require.True(t, ok, "the error is outside the cell")
			return
		}
		// Every identifier of the cell is in some tree, at its own place.
		_, names := Fingerprint(code)
		found := 0
		visit := func(root ast.Node) {
			for node := range ast.Preorder(root) {
				if id, ok := node.(*ast.Ident); ok && id.Name != "." {
					require.Equal(t, id.Name, cell.Slice(id.Pos(), id.End()))
					found++
				}
			}
		}
		for _, spec := range cell.Imports {
			visit(spec)
		}
		for _, decl := range cell.Decls {
			visit(decl)
		}
		for _, stmt := range cell.Stmts {
			visit(stmt)
		}
		if cell.Program {
			found++
		}
		require.Equal(t, len(names), found)
	})
}
