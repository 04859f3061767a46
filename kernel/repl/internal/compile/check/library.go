package check

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/types"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog"
)

// A Library is the checked source that stands in for the generic part of a
// compiled package. Its package has the same path as the real one.
type Library struct {
	Package *types.Package
	Funcs   []Func
}

// Library returns the stand-in for the package, or nil if it has none.
func (s *Scope) Library(path string) (*Library, error) {
	if library, ok := s.libraries[path]; ok {
		return library, nil
	}
	text, ok := catalog.GenericSource(path)
	if !ok {
		return nil, nil
	}
	file, err := parser.ParseFile(s.sources.Files, path, text, parser.SkipObjectResolution)
	if err != nil {
		return nil, fmt.Errorf("reading the source of %s: %w", path, err)
	}
	info := newInfo()
	config := types.Config{GoVersion: goVersion, Importer: s.importer}
	pkg, err := config.Check(path, s.sources.Files, []*ast.File{file}, info)
	if err != nil {
		return nil, fmt.Errorf("checking the source of %s: %w", path, err)
	}
	library := &Library{Package: pkg}
	for _, decl := range file.Decls {
		if decl, ok := decl.(*ast.FuncDecl); ok {
			obj := info.Defs[decl.Name].(*types.Func)
			library.Funcs = append(library.Funcs, Func{Object: obj, Decl: decl, Signature: obj.Signature(), Info: info})
		}
	}
	s.libraries[path] = library
	return library, nil
}
