package check

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/split"
)

// An identity is what a declaration of a type or constant means. Running the
// same declaration again keeps it, and with it the type: otherwise every value
// and function of that type would stop fitting the new one.
type identity struct {
	text    string
	names   []string       // the identifiers in text
	needs   map[string]any // what each of those meant: an *identity or a *types.Package
	methods []string       // declared in the same cell
}

// identify returns the identity of each type and constant in decls, which is
// the live name's own if nothing has changed.
func (c *Cell) identify(decls []ast.Decl) map[string]*identity {
	fresh := map[string]*identity{}
	add := func(name string, node ast.Node) {
		text, names := split.Fingerprint(c.syntax.Slice(node.Pos(), node.End()))
		fresh[name] = &identity{text: text, names: names, needs: map[string]any{}}
	}
	for _, decl := range decls {
		if group, ok := decl.(*ast.GenDecl); ok {
			for _, spec := range group.Specs {
				switch spec := spec.(type) {
				case *ast.TypeSpec:
					add(spec.Name.Name, spec)
				case *ast.ValueSpec:
					for _, id := range spec.Names {
						add(id.Name, group) // Its value may depend on its place in the group.
					}
				}
			}
		}
	}
	for _, decl := range decls {
		if f, ok := decl.(*ast.FuncDecl); ok && f.Recv != nil && fresh[receiverName(f)] != nil {
			owner := fresh[receiverName(f)]
			owner.methods = append(owner.methods, f.Name.Name)
		}
	}

	// Assume that the same text means the same, then withdraw that wherever it
	// rests on a name that has changed.
	result := map[string]*identity{}
	for name, id := range fresh {
		result[name] = id
		if live := c.scope.names[name]; live != nil && live.identity != nil && live.identity.repeatedBy(id) {
			result[name] = live.identity
		}
	}
	for settled := false; !settled; {
		settled = true
		for name, id := range result {
			moved := func(used string) bool { return id.needs[used] != nil && id.needs[used] != c.meaning(used, result) }
			if id != fresh[name] && slices.ContainsFunc(id.names, moved) {
				result[name], settled = fresh[name], false
			}
		}
	}
	for name, id := range fresh {
		for _, used := range id.names {
			id.needs[used] = c.meaning(used, result)
		}
		if kept := result[name]; kept != id {
			methods := kept.methods
			kept.methods = id.methods
			c.undo = append(c.undo, func() { kept.methods = methods })
		}
	}
	return result
}

// repeatedBy reports whether a new declaration has the same text and drops no method.
func (id *identity) repeatedBy(other *identity) bool {
	return id.text == other.text && !slices.ContainsFunc(id.methods, func(m string) bool { return !slices.Contains(other.methods, m) })
}

// meaning returns a comparable stand-in for what a name means in a type
// declaration, or nil if it can only be the name of a field or parameter.
func (c *Cell) meaning(name string, identities map[string]*identity) any {
	if id := identities[name]; id != nil {
		return id
	}
	n := c.lookup(name)
	if n == nil {
		return types.Universe.Lookup(name)
	}
	switch obj := n.Object.(type) {
	case *types.PkgName:
		return obj.Imported()
	case *types.Func:
		return nil
	case *types.Var:
		if _, sized := obj.Type().Underlying().(*types.Array); !sized {
			return nil
		}
	}
	if n.identity != nil {
		return n.identity
	}
	return n.Object
}

func (c *Cell) unchanged(name string, identities map[string]*identity) bool {
	live := c.scope.names[name]
	return live != nil && live.identity != nil && live.identity == identities[name]
}
