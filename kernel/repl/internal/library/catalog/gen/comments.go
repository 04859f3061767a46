package main

import (
	"go/ast"
	"go/doc"
	"strings"
)

// comments returns the package's doc comments under the names that catalog.Doc takes.
func (p *loaded) comments() map[string]string {
	comments := map[string]string{"": p.docs.Doc}
	add := func(name string, paragraphs ...string) {
		var kept []string
		for _, text := range paragraphs {
			if text != "" {
				kept = append(kept, text)
			}
		}
		if top, _, _ := strings.Cut(name, "."); p.Offers(top) && kept != nil {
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
	addAll(p.docs.Funcs, p.docs.Consts, p.docs.Vars)
	for _, t := range p.docs.Types {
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
