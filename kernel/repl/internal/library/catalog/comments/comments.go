// Package comments reads the doc comments of a package from its source.
package comments

import (
	"go/ast"
	"go/build"
	"go/doc"
	"go/parser"
	"go/token"
	"path/filepath"
	"strings"
)

// Read parses the package in dir, which has the import path.
func Read(fset *token.FileSet, dir, path string) (*doc.Package, error) {
	listing, err := build.ImportDir(dir, 0)
	if err != nil {
		return nil, err
	}
	var files []*ast.File
	for _, name := range listing.GoFiles {
		file, err := parser.ParseFile(fset, filepath.Join(dir, name), nil, parser.ParseComments)
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	return doc.NewFromFiles(fset, files, path, doc.AllMethods)
}

// Index returns the package's doc comments under the names that catalog.Doc takes.
func Index(pkg *doc.Package) map[string]string {
	comments := map[string]string{"": pkg.Doc}
	add := func(name string, paragraphs ...string) {
		var kept []string
		for _, text := range paragraphs {
			if text != "" {
				kept = append(kept, text)
			}
		}
		if kept != nil {
			comments[name] = strings.Join(kept, "\n")
		}
	}
	addAll := func(funcs []*doc.Func, groups ...[]*doc.Value) {
		for _, f := range funcs {
			add(f.Name, f.Doc)
		}
		for _, values := range groups {
			for _, group := range values {
				for _, spec := range group.Decl.Specs {
					spec := spec.(*ast.ValueSpec)
					for _, name := range spec.Names {
						add(name.Name, spec.Doc.Text(), spec.Comment.Text(), group.Doc)
					}
				}
			}
		}
	}
	addAll(pkg.Funcs, pkg.Consts, pkg.Vars)
	for _, t := range pkg.Types {
		add(t.Name, t.Doc)
		addAll(t.Funcs, t.Consts, t.Vars)
		for _, m := range t.Methods {
			add(t.Name+"."+m.Name, m.Doc)
		}
		for _, field := range members(t) {
			for _, name := range field.Names {
				add(t.Name+"."+name.Name, field.Doc.Text(), field.Comment.Text())
			}
		}
	}
	return comments
}

// members returns the fields of a struct type or the methods of an interface type.
func members(t *doc.Type) []*ast.Field {
	switch typ := t.Decl.Specs[0].(*ast.TypeSpec).Type.(type) {
	case *ast.StructType:
		return typ.Fields.List
	case *ast.InterfaceType:
		return typ.Methods.List
	}
	return nil
}
