// Package check type-checks cells with go/types, against the names that
// earlier cells left.
//
// The cost of a check depends on the cell alone: the package scope is emptied
// and seeded with just the live objects that the cell mentions. A cell takes up
// to three passes. The first declares its types, constants and signatures. The
// second checks its statements as the body of a function, so that x := x + 1
// reads the old x. The third checks its functions' bodies, which by then see
// the new variables too.
package check

import (
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/source"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog"
)

// A Name is a live top-level name.
type Name struct {
	Object    types.Object // a *types.PkgName for an import
	Source    string       // the declaration as the user wrote it
	Doc       string       // the comment above it
	Preloaded bool         // a package that needs no import

	identity *identity      // of a type or constant
	builtOn  []types.Object // the names in the declaration of a type or constant, or in the type of a variable
	captured []types.Object // the names used by the closures that a variable holds, or that a function makes
}

// A Scope holds the live names of a session. It is not safe for concurrent use.
type Scope struct {
	sources   *source.Set
	importer  types.Importer
	pkg       *types.Package
	names     map[string]*Name
	methods   map[token.Pos]*Name // by the position of the method's name
	preloaded map[string]string
	dotted    []*types.Package // imported as "."
	libraries map[string]*Library
	// dependents holds the functions that use each name, all by label.
	dependents map[string]map[string]*dependent

	// amended is set once a generic type has had its methods changed, which
	// leaves the instances that go/types has cached out of date.
	amended bool
}

// NewScope returns a scope with only the preloaded packages in it.
func NewScope(sources *source.Set) *Scope {
	return &Scope{
		sources:    sources,
		importer:   catalog.NewImporter(sources.Files),
		pkg:        types.NewPackage("main", "main"),
		names:      map[string]*Name{},
		methods:    map[token.Pos]*Name{},
		preloaded:  catalog.Preloaded(),
		libraries:  map[string]*Library{},
		dependents: map[string]map[string]*dependent{},
	}
}

// Package returns the package to which the cells' objects belong. Its scope is
// scratch space: use Lookup.
func (s *Scope) Package() *types.Package { return s.pkg }

// Importer returns the importer that cells are checked with.
func (s *Scope) Importer() types.Importer { return s.importer }

// Lookup returns the live name, or nil.
func (s *Scope) Lookup(name string) *Name {
	if n := s.names[name]; n != nil {
		return n
	}
	if obj := lookupDotted(s.dotted, name); obj != nil {
		return &Name{Object: obj}
	}
	if path, ok := s.preloaded[name]; ok {
		if imported, err := s.importer.Import(path); err == nil {
			s.names[name] = &Name{Object: types.NewPkgName(token.NoPos, s.pkg, name, imported), Preloaded: true}
		}
	}
	return s.names[name]
}

// Define makes a name live.
func (s *Scope) Define(n *Name) { s.names[n.Object.Name()] = n }

// Method returns the declaration of a method that a cell declared, or nil.
func (s *Scope) Method(method *types.Func) *Name { return s.methods[method.Pos()] }

// Names returns the live names in order.
func (s *Scope) Names() []*Name {
	for name := range s.preloaded {
		s.Lookup(name)
	}
	return slices.SortedFunc(maps.Values(s.names), func(a, b *Name) int {
		return strings.Compare(a.Object.Name(), b.Object.Name())
	})
}

func lookupDotted(packages []*types.Package, name string) types.Object {
	for _, pkg := range slices.Backward(packages) {
		if obj := pkg.Scope().Lookup(name); obj != nil && obj.Exported() {
			return obj
		}
	}
	return nil
}

// overwrite changes an object of go/types in place, so that all that refers to
// it sees the change, and returns a function that undoes it. The package has no
// other way to empty a scope or to take a method away.
func overwrite[T any](target, replacement *T) (undo func()) {
	saved := *target
	*target = *replacement
	return func() { *target = saved }
}
