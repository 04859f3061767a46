package check

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"
)

// A function can be checked again after a redefinition. A constant, a type or a
// value cannot, since that would mean running its cell. So each Name keeps what
// it was built on, and the user is told when one of those is replaced.

// recordFoundations fills in builtOn for the names that the cell declares or assigns to.
func (c *Cell) recordFoundations() {
	for _, decl := range c.syntax.Decls {
		group, ok := decl.(*ast.GenDecl)
		if !ok {
			continue
		}
		var values ast.Node // which a constant without its own repeats
		for _, spec := range group.Specs {
			if constant, ok := spec.(*ast.ValueSpec); !ok || len(constant.Values) > 0 {
				values = spec
			}
			for _, id := range declaredBy(&ast.GenDecl{Specs: []ast.Spec{spec}}) {
				if n, old := c.lookup(id.Name), c.scope.names[id.Name]; old != nil && old.Object == n.Object {
					n.builtOn = old.builtOn // The same type again, which was not checked anew.
				} else {
					n.builtOn = c.topLevel(Uses(c.Info, values))
				}
			}
		}
	}
	for _, f := range c.Funcs {
		if n := c.declared[f.Object.Name()]; n != nil && n.Object == f.Object {
			n.captured = c.captured(f.Decl)
		}
	}
	for v, n := range c.Vars {
		n.builtOn = c.topLevel(namedIn(v.Type()))
	}
	for _, stmt := range c.Stmts {
		ast.Inspect(stmt, func(node ast.Node) bool {
			switch node := node.(type) {
			case *ast.FuncLit:
				return false
			case *ast.AssignStmt:
				for _, target := range node.Lhs {
					c.recordClosures(target, node)
				}
			case *ast.ValueSpec:
				for _, target := range node.Names {
					c.recordClosures(target, node)
				}
			}
			return true
		})
	}
}

// recordClosures notes what the closures use that an assignment may put in its target.
func (c *Cell) recordClosures(target ast.Expr, assignment ast.Node) {
	if !holdsFunction(c.Info.TypeOf(target), 0) {
		return
	}
	for node := range ast.Preorder(target) {
		root, ok := node.(*ast.Ident) // the table of table["a"].run
		if !ok {
			continue
		}
		v, _ := c.Info.ObjectOf(root).(*types.Var)
		n := c.Vars[v]
		if n == nil {
			n = c.scope.names[root.Name]
		}
		if v == nil || n == nil || n.Object != v {
			return
		}
		if _, single := v.Type().Underlying().(*types.Signature); single {
			n.captured = nil // The one that it held is gone.
		}
		n.captured = append(n.captured, c.captured(assignment)...)
		return
	}
}

// captured returns the top-level objects that are used by the function literals
// in node, and by those in the functions that it calls.
func (c *Cell) captured(node ast.Node) (used []types.Object) {
	ast.Inspect(node, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.FuncLit:
			used = append(used, c.topLevel(Uses(c.Info, node))...)
			return false
		case *ast.CallExpr:
			if id, ok := node.Fun.(*ast.Ident); ok {
				_, function := c.Info.Uses[id].(*types.Func)
				if n := c.lookup(id.Name); function && n != nil {
					used = append(used, n.captured...)
				}
			}
		}
		return true
	})
	return used
}

// topLevel keeps those of some objects that are the session's own names, once each.
func (c *Cell) topLevel(objects []types.Object) (kept []types.Object) {
	for _, obj := range objects {
		_, imported := obj.(*types.PkgName)
		if n := c.lookup(obj.Name()); n != nil && n.Object == obj && !imported && !slices.Contains(kept, obj) {
			kept = append(kept, obj)
		}
	}
	return kept
}

// namedIn returns the named types of which t is composed, without looking inside them.
func namedIn(t types.Type) (names []types.Object) {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		for arg := range t.TypeArgs().Types() {
			names = append(names, namedIn(arg)...)
		}
		return append(names, t.Obj())
	case *types.Map:
		return append(namedIn(t.Key()), namedIn(t.Elem())...)
	case interface{ Elem() types.Type }:
		return namedIn(t.Elem())
	}
	return nil
}

func holdsFunction(t types.Type, depth int) bool {
	const deepest = 3 // A type may contain itself.
	if t == nil || depth > deepest {
		return false
	}
	switch t := t.Underlying().(type) {
	case *types.Signature:
		return true
	case *types.Struct:
		return slices.ContainsFunc(slices.Collect(t.Fields()), func(field *types.Var) bool {
			return field.Pkg().Path() == "main" && holdsFunction(field.Type(), depth+1)
		})
	case interface{ Elem() types.Type }:
		return holdsFunction(t.Elem(), depth+1)
	}
	return false
}

// outlived returns notes on what is lost, or left on the old definition, now that
// current has taken the place of old. It passes over the names that are about to be
// defined again.
func (s *Scope) outlived(old, current *Name, coming []*Name) (stale []Stale) {
	name := current.Object.Name()
	outdated := func(used types.Object) bool { return used.Name() == name && interchangeable(used, old.Object) }
	var users []string
	for user, n := range s.names {
		if _, function := n.Object.(*types.Func); function || n == current ||
			!slices.ContainsFunc(n.builtOn, outdated) && !slices.ContainsFunc(n.captured, outdated) {
			continue
		}
		if !slices.ContainsFunc(coming, func(next *Name) bool { return next.Object.Name() == user }) {
			users = append(users, user)
		}
	}
	if slices.Sort(users); len(users) > 0 {
		stale = append(stale, Stale{Note: stillUse(users, name)})
	}
	if lost := lostMethods(old, current); len(lost) == 1 {
		stale = append(stale, Stale{Note: fmt.Sprintf("the new %s lacks the method %s, until its cell is run again", name, lost[0])})
	} else if len(lost) > 1 {
		stale = append(stale, Stale{Note: fmt.Sprintf("the new %s lacks the methods %s, until their cells are run again", name, list(lost))})
	}
	return stale
}

// lostMethods returns the methods that other cells gave to the old type, and that
// the new one lacks. One that was struck from the type's own cell is meant to go.
func lostMethods(old, current *Name) (lost []string) {
	before, wasType := old.Object.Type().(*types.Named)
	after, isType := current.Object.(*types.TypeName)
	if !wasType || !isType || before.Obj() != old.Object {
		return nil
	}
	for method := range before.Methods() {
		kept, _, _ := types.LookupFieldOrMethod(after.Type(), true, method.Pkg(), method.Name())
		if kept == nil && (old.identity == nil || !slices.Contains(old.identity.methods, method.Name())) {
			lost = append(lost, method.Name())
		}
	}
	return lost
}

func stillUse(users []string, name string) string {
	if len(users) == 1 {
		return fmt.Sprintf("%s still uses the old %s, until its cell is run again", users[0], name)
	}
	return fmt.Sprintf("%s still use the old %s, until their cells are run again", list(users), name)
}

// list joins several names as "a, b and c".
func list(names []string) string {
	const most = 8
	last := len(names) - 1
	if last > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names[:last], ", ") + " and " + names[last]
}
