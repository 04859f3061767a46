package main

import (
	"fmt"
	"go/token"
	"go/types"
	"go/version"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog"
)

const stale = "%s is out of date: run go generate ./kernel/repl/internal/library/catalog"

// generatedWith is the release of Go whose standard library the catalog holds.
// Later releases only add to it.
const generatedWith = "go1.26"

func TestOwnPartIsCurrent(t *testing.T) {
	t.Chdir("..")
	pkgs, err := load(listed(true))
	require.NoError(t, err)
	files, err := generate(pkgs, true)
	require.NoError(t, err)
	for _, p := range pkgs {
		assert.Equal(t, api(p.types, p), api(embedded(t, p), p), stale, p.TypesFile())
		delete(files, p.TypesFile())
	}
	for name, want := range files {
		got, err := read(name)
		require.NoError(t, err)
		assert.True(t, string(want) == string(got), stale, name)
	}
}

// Only the API is compared: unexported fields differ between systems and between patch releases.
func TestStandardPartIsCurrent(t *testing.T) {
	t.Chdir("..")
	pkgs, err := load(listed(false))
	require.NoError(t, err)
	files, err := generate(pkgs, false)
	require.NoError(t, err)
	for _, p := range pkgs {
		for name := range catalog.Symbols(p.Path) {
			assert.NotNil(t, embedded(t, p).Scope().Lookup(name), stale, p.TypesFile())
		}
		for _, obj := range p.objects() {
			actual, constant := obj.(*types.Const)
			if known, ok := embedded(t, p).Scope().Lookup(obj.Name()).(*types.Const); ok && constant {
				assert.Equal(t, actual.Val().ExactString(), known.Val().ExactString(), "add %v to declareLocalConstants", obj)
			}
		}
	}
	if version.Lang(runtime.Version()) != generatedWith {
		t.Skipf("the catalog describes %s", generatedWith)
	}
	for _, p := range pkgs {
		assert.Equal(t, api(p.types, p), api(embedded(t, p), p), stale, p.TypesFile())
	}
	got, err := read("symbols_std.go")
	require.NoError(t, err)
	assert.True(t, string(files["symbols_std.go"]) == string(got), stale, "symbols_std.go")
}

func TestReferenceLinksLeadToHeadings(t *testing.T) {
	page, err := read("../" + referenceFile)
	require.NoError(t, err)
	headings := map[string]bool{}
	for _, m := range regexp.MustCompile(`(?m)^###? (.*)`).FindAllSubmatch(page, -1) {
		headings[anchor(string(m[1]))] = true
	}
	links := regexp.MustCompile(`\]\((#[^)]*)\)`).FindAllSubmatch(page, -1)
	require.NotEmpty(t, links)
	for _, m := range links {
		assert.True(t, headings[string(m[1])], "%s", m[1])
	}
}

var catalogImporter = catalog.NewImporter(token.NewFileSet())

func embedded(t *testing.T, p *loaded) *types.Package {
	pkg, err := catalogImporter.Import(p.Path)
	require.NoError(t, err)
	return pkg
}

// api lists all that a cell can see of pkg.
func api(pkg *types.Package, p *loaded) []string {
	var lines []string
	add := func(parts ...any) {
		// Export data does not keep the difference.
		lines = append(lines, strings.ReplaceAll(fmt.Sprintln(parts...), "interface{}", "any"))
	}
	for _, listed := range p.objects() {
		switch obj := pkg.Scope().Lookup(listed.Name()).(type) {
		case *types.Const:
			add(obj, obj.Val())
		case *types.TypeName:
			if fields, ok := obj.Type().Underlying().(*types.Struct); ok {
				add(obj.Type(), "comparable:", types.Comparable(fields))
				for field := range fields.Fields() {
					if field.Exported() {
						add(obj.Name(), field)
					}
				}
			} else if !types.IsInterface(obj.Type()) {
				add(obj)
			}
			for _, receiver := range []types.Type{obj.Type(), types.NewPointer(obj.Type())} {
				for method := range types.NewMethodSet(receiver).Methods() {
					if method.Obj().Exported() {
						add(method)
					}
				}
			}
		default:
			add(obj)
		}
	}
	return lines
}
