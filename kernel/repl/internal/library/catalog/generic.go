package catalog

import "embed"

//go:embed generic/*/source.go
var generic embed.FS

var genericDirs = map[string]string{
	"cmp": "cmp", "container/heap": "heap", "errors": "errors", "iter": "iter", "maps": "maps", "math/rand/v2": "rand",
	"slices": "slices", "sync": "sync", "sync/atomic": "atomic",
}

// GenericSource returns one Go file that declares the generic functions of the
// package with the full path, and its generic types that have methods, under
// the same names and with the same type parameters. The interpreter cannot call
// compiled generics, so a session compiles these in their place.
//
// The file imports only packages of the catalog, which may include the real
// package that it stands in for.
func GenericSource(path string) (src string, ok bool) {
	dir, ok := genericDirs[path]
	if !ok {
		return "", false
	}
	text, err := generic.ReadFile("generic/" + dir + "/source.go")
	return string(text), err == nil
}

// RunsFromSource reports whether [GenericSource] stands in for all the package's
// functions, generic or not. Those of container/heap do little but call a cell's
// methods, and from source such calls are direct.
func RunsFromSource(path string) bool { return path == "container/heap" }
