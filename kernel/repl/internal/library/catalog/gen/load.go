package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"go/doc"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog/comments"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog/manifest"
)

// A loaded package is one of the manifest as the installed toolchain sees it.
type loaded struct {
	manifest.Package
	types *types.Package
	docs  *doc.Package
	fset  *token.FileSet
}

// A listing is what go list says of a package.
type listing struct {
	ImportPath, Dir, Export string
	Error                   *struct{ Err string }
}

func load(list []manifest.Package) ([]*loaded, error) {
	listings, err := goList(list)
	if err != nil {
		return nil, err
	}
	fset := token.NewFileSet()
	compiled := importer.ForCompiler(fset, "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(listings[path].Export)
	})
	var pkgs []*loaded
	for _, entry := range list {
		l := listings[entry.Path]
		if l.Error != nil {
			return nil, fmt.Errorf("%s: %s", entry.Path, l.Error.Err)
		}
		p := &loaded{Package: entry, fset: fset}
		if p.types, err = compiled.Import(p.Path); err != nil {
			return nil, err
		}
		if p.docs, err = comments.Read(fset, l.Dir, p.Path); err != nil {
			return nil, err
		}
		pkgs = append(pkgs, p)
	}
	return pkgs, nil
}

func goList(list []manifest.Package) (map[string]listing, error) {
	cmd := exec.Command("go", "list", "-e", "-export", "-json=ImportPath,Dir,Export,Error")
	for _, p := range list {
		cmd.Args = append(cmd.Args, p.Path)
	}
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("go list: %w", err)
	}
	listings := map[string]listing{}
	for dec := json.NewDecoder(bytes.NewReader(out)); dec.More(); {
		var l listing
		if err := dec.Decode(&l); err != nil {
			return nil, fmt.Errorf("go list: %w", err)
		}
		listings[l.ImportPath] = l
	}
	return listings, nil
}

// objects returns what the package offers to cells, sorted by name.
func (p *loaded) objects() []types.Object {
	var objects []types.Object
	for _, name := range p.types.Scope().Names() {
		if token.IsExported(name) && p.Offers(name) {
			objects = append(objects, p.types.Scope().Lookup(name))
		}
	}
	return objects
}
