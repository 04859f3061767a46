package dev

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const module = "github.com/tropkernel/tropkernel/"

// layers lists the folders from the top down. A package belongs to the longest
// folder that holds it, and may import its own layer and those below. The
// development tools are on top, so that the product cannot link them.
var layers = []string{
	"tests",
	"internal/dev",
	"cmd",
	"internal/cli",
	"install",
	"internal/site",
	"notebooks",
	"internal/notebook",
	"kernel",
	"kernel/repl",
	"kernel/repl/internal/compile",
	"kernel/repl/internal/library",
	"kernel/repl/internal/runtime",
	"exercise",
	"display",
	"tropical/sysfile",
	"internal/render/widget",
	"internal/render/view",
	"internal/render/document",
	"internal/render/mime",
	"tropical",
	"tropical/internal/enumerate",
	"tropical/internal/graph",
	"tropical/internal",
	"internal/base",
}

// layerOf returns the index in layers of a package's folder, or -1.
func layerOf(dir string) int {
	for ; dir != "."; dir = path.Dir(dir) {
		if k := slices.Index(layers, dir); k >= 0 {
			return k
		}
	}
	return -1
}

// upwardImports describes each import of the tree that does not run downwards.
// Tests, and packages of helpers for tests, may import anything.
func upwardImports(t *testing.T, tree fs.FS) (faults []string) {
	require.NoError(t, fs.WalkDir(tree, ".", func(name string, entry fs.DirEntry, err error) error {
		switch dir := path.Dir(name); {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && (entry.Name() == "testdata" || entry.Name()[0] == '.'):
			return fs.SkipDir
		case path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") || strings.HasSuffix(dir, "test"):
		case layerOf(dir) < 0:
			faults = append(faults, dir+" is in no layer")
		default:
			for _, imported := range ownImports(t, tree, name) {
				if layerOf(imported) < layerOf(dir) {
					faults = append(faults, name+" imports "+imported)
				}
			}
		}
		return nil
	}))
	return faults
}

func ownImports(t *testing.T, tree fs.FS, name string) (dirs []string) {
	text, err := fs.ReadFile(tree, name)
	require.NoError(t, err)
	file, err := parser.ParseFile(token.NewFileSet(), name, text, parser.ImportsOnly)
	require.NoError(t, err)
	for _, spec := range file.Imports {
		imported, err := strconv.Unquote(spec.Path.Value)
		require.NoError(t, err)
		if dir, own := strings.CutPrefix(imported, module); own {
			dirs = append(dirs, dir)
		}
	}
	return dirs
}

func TestImportsRunDownwards(t *testing.T) {
	assert.Empty(t, upwardImports(t, os.DirFS("../..")))
}

func TestAnUpwardImportIsFound(t *testing.T) {
	importing := func(dir string) *fstest.MapFile {
		return &fstest.MapFile{Data: []byte("package p; import _ " + strconv.Quote(module+dir))}
	}
	assert.Equal(t, []string{"cmd/x/a.go imports internal/dev/peers", "stray is in no layer", "tropical/a.go imports display"},
		upwardImports(t, fstest.MapFS{
			"cmd/x/a.go":         importing("internal/dev/peers"),
			"display/a.go":       importing("tropical"),
			"stray/a.go":         importing("tropical"),
			"tropical/a.go":      importing("display"),
			"tropical/a_test.go": importing("display"),
		}))
}
