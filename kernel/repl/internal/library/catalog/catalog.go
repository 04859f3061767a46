// Package catalog holds what a session knows of the packages that cells can
// import: their types for the checker, their values for the interpreter, source
// for their generic functions, and their doc comments. All but the standard
// library's comments is embedded, so no Go toolchain is needed at run time, and
// none of it is unpacked until used.
//
// The packages are listed in package manifest. Run go generate here after
// changing that list, or the API or doc comments of a package in it.
package catalog

//go:generate go run ./gen

import (
	"bytes"
	"compress/gzip"
	"embed"
	"fmt"
	"io"
	"reflect"
	"strings"
	_ "time/tzdata" // Windows has no zone files for a cell's time.LoadLocation.

	"github.com/tropkernel/tropkernel/internal/base/spell"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog/manifest"
)

//go:embed data
var data embed.FS

// Paths returns the full import paths of the packages that cells can import.
func Paths() []string {
	var paths []string
	for _, p := range manifest.Packages {
		paths = append(paths, p.Path)
	}
	return paths
}

// ShortPaths is like [Paths], with this module's packages under their bare names.
func ShortPaths() []string {
	var paths []string
	for _, p := range manifest.Packages {
		paths = append(paths, p.ShortPath())
	}
	return paths
}

// Preloaded maps the name of each package that needs no import to its path.
func Preloaded() map[string]string {
	paths := map[string]string{}
	for _, p := range manifest.Packages {
		if p.Preloaded {
			paths[p.Name()] = p.Path
		}
	}
	return paths
}

// Named returns the paths of the packages that have the name, such as
// "math/big" for big.
func Named(name string) []string {
	var paths []string
	for _, p := range manifest.Packages {
		if p.Name() == name {
			paths = append(paths, p.Path)
		}
	}
	return paths
}

// Resolve returns the full path of the package that a cell imports as
// importPath. This module's packages also go by their bare names and by their
// paths within the module. The error is one line that says what is available.
func Resolve(importPath string) (string, error) {
	for _, p := range manifest.Packages {
		if importPath == p.Path || importPath == p.ShortPath() || manifest.Module+"/"+importPath == p.Path {
			return p.Path, nil
		}
	}
	hint := ""
	if meant := likelyPath(importPath); meant != "" {
		hint = fmt.Sprintf(" (did you mean %q?)", meant)
	}
	return "", fmt.Errorf("package %q is not available%s; cells can import %s",
		importPath, hint, strings.Join(ShortPaths(), ", "))
}

func likelyPath(importPath string) string {
	last := importPath[strings.LastIndexByte(importPath, '/')+1:]
	for _, p := range manifest.Packages {
		if p.Name() == last {
			return p.ShortPath()
		}
	}
	return spell.Nearest(importPath, ShortPaths())
}

// Symbols returns a new map of the values of the package with the full path, or
// nil if there is no such package. It follows yaegi's convention: a function is
// its value, a variable is addressable, and a type is a nil pointer to it.
// Constants are left to the type checker, and generics to [GenericSource].
func Symbols(path string) map[string]reflect.Value {
	if symbols := ownSymbols(path); symbols != nil {
		return symbols
	}
	return stdSymbols(path)
}

func unpack(name string) ([]byte, error) {
	packed, err := data.ReadFile(name)
	if err != nil {
		return nil, err
	}
	r, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(r)
}
