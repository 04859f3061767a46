package catalog

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog/manifest"
)

func TestResolve(t *testing.T) {
	for given, want := range map[string]string{
		"math/big":                   "math/big",
		"display":                    manifest.Module + "/display",
		manifest.Module + "/display": manifest.Module + "/display",
	} {
		got, err := Resolve(given)
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
	for given, want := range map[string]string{
		"big":              `package "big" is not available (did you mean "math/big"?); cells can import `,
		"stirngs":          `(did you mean "strings"?)`,
		"example.org/none": `package "example.org/none" is not available; cells can import `,
		"":                 "math/rand/v2",
	} {
		_, err := Resolve(given)
		require.ErrorContains(t, err, want)
		assert.NotContains(t, err.Error(), "\n")
	}
}

func TestPackagesShareTheirTypes(t *testing.T) {
	importer := NewImporter(token.NewFileSet())
	bufio, err := importer.Import("bufio")
	require.NoError(t, err)
	io, err := importer.Import("io")
	require.NoError(t, err)
	param := bufio.Scope().Lookup("NewReader").(*types.Func).Signature().Params().At(0)
	assert.Same(t, io.Scope().Lookup("Reader").Type(), param.Type())
}

// Whatever the checker accepts, the interpreter must be able to run.
func TestEveryNameHasAValueOrSource(t *testing.T) {
	fset := token.NewFileSet()
	importer := NewImporter(fset)
	for _, path := range Paths() {
		pkg, err := importer.Import(path)
		require.NoError(t, err)
		standIn := types.NewPackage("", "")
		if src, ok := GenericSource(path); ok {
			file, err := parser.ParseFile(fset, path, src, 0)
			require.NoError(t, err)
			standIn, err = (&types.Config{Importer: importer}).Check("generic/"+path, fset, []*ast.File{file}, nil)
			require.NoError(t, err)
		}
		symbols := Symbols(path)
		for _, name := range pkg.Scope().Names() {
			if !token.IsExported(name) {
				continue
			}
			value, other := symbols[name], standIn.Scope().Lookup(name)
			switch obj := pkg.Scope().Lookup(name).(type) {
			case *types.Var:
				assert.True(t, value.CanSet(), obj)
			case *types.Func:
				if other == nil {
					assert.Equal(t, reflect.Func, value.Kind(), obj)
				} else {
					assertSameSignature(t, obj, other)
				}
			case *types.TypeName:
				if named, ok := obj.Type().(*types.Named); ok && named.NumMethods() > 0 {
					assert.True(t, value.IsValid() || other != nil, obj)
				}
			}
		}
	}
}

func assertSameSignature(t *testing.T, actual *types.Func, standIn types.Object) {
	t.Helper()
	var args []types.Type
	for param := range actual.Signature().TypeParams().TypeParams() {
		args = append(args, param)
	}
	if args == nil { // a stand-in that is there for speed, not for its type parameters
		assert.Equal(t, types.TypeString(actual.Type(), (*types.Package).Name), types.TypeString(standIn.Type(), (*types.Package).Name))
		return
	}
	want, err := types.Instantiate(nil, actual.Type(), args, true)
	require.NoError(t, err)
	got, err := types.Instantiate(nil, standIn.Type(), args, true)
	require.NoError(t, err)
	assert.True(t, types.Identical(want, got), "%v stands in for %v", standIn, actual)
}

func TestPartOfAPackage(t *testing.T) {
	pkg, err := NewImporter(token.NewFileSet()).Import("reflect")
	require.NoError(t, err)
	assert.Contains(t, pkg.Scope().Names(), "DeepEqual")
	assert.NotContains(t, pkg.Scope().Names(), "ValueOf")
	assert.NotContains(t, Symbols("reflect"), "ValueOf")
}

// Cells reach a field by its number in the export data, which a later Go would
// upset by putting a private field before it.
func TestFieldsAreWhereTheCheckerExpects(t *testing.T) {
	importer := NewImporter(token.NewFileSet())
	for _, path := range Paths() {
		pkg, err := importer.Import(path)
		require.NoError(t, err)
		for name, symbol := range Symbols(path) {
			obj, isType := pkg.Scope().Lookup(name).(*types.TypeName)
			if !isType {
				continue
			}
			described, isStruct := obj.Type().Underlying().(*types.Struct)
			if !isStruct {
				continue
			}
			for i := range described.NumFields() {
				if field := described.Field(i); field.Exported() {
					assert.Equal(t, field.Name(), symbol.Type().Elem().Field(i).Name, obj)
				}
			}
		}
	}
}

func TestWithoutGoThereAreNoStandardComments(t *testing.T) {
	assert.Empty(t, installedDocs("", "math"))
	assert.Empty(t, installedDocs(t.TempDir(), "math"))
}

func TestDoc(t *testing.T) {
	assert.Contains(t, Doc(manifest.Module+"/tropical", "Matrix.Mul"), "⊗")
	for _, p := range manifest.Packages {
		assert.Contains(t, Doc(p.Path, ""), "Package "+p.Name())
	}
	assert.Contains(t, Doc("math", "Sqrt"), "square root")
	assert.Contains(t, Doc("math/big", "Rat.Inv"), "1/x")
	assert.Contains(t, Doc("encoding/csv", "Reader.Comma"), "delimiter")
	assert.Contains(t, Doc("sort", "Interface.Len"), "number of elements")
	assert.Contains(t, Doc("time", "Second"), "durations")
	assert.Empty(t, Doc("math", "Nothing"))
	assert.Empty(t, Doc("nothing", ""))
}
