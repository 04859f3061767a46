package check

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// checkDeclarations is the pass over types, constants and signatures.
func (c *Cell) checkDeclarations() {
	decls := c.deferConstants(c.syntax.Decls)
	if len(decls) == 0 {
		return
	}
	identities := c.identify(decls)
	hidden, fresh := map[string]bool{}, map[string]bool{}
	var checked []ast.Decl
	for _, decl := range decls {
		group, ok := decl.(*ast.GenDecl)
		if !ok {
			continue
		}
		changed := *group
		changed.Specs = slices.DeleteFunc(slices.Clone(group.Specs), func(spec ast.Spec) bool {
			typ, ok := spec.(*ast.TypeSpec)
			if ok && !c.unchanged(typ.Name.Name, identities) {
				fresh[typ.Name.Name] = !typ.Assign.IsValid()
				return false
			}
			return ok
		})
		for _, id := range declaredBy(&changed) {
			hidden[id.Name] = true
		}
		if len(changed.Specs) > 0 {
			checked = append(checked, &changed)
		}
	}
	c.shieldOldTypes(decls, hidden)
	funcs := map[*ast.FuncDecl]*ast.FuncDecl{} // as checked, by as written
	for _, decl := range decls {
		if f, ok := decl.(*ast.FuncDecl); ok {
			funcs[f] = f
			if f.Recv == nil {
				hidden[f.Name.Name] = true
			} else if !fresh[receiverName(f)] {
				funcs[f] = blank(f) // go/types cannot add a method to a type from an earlier check.
			}
			checked = append(checked, funcs[f])
		}
	}
	c.run(checked, hidden, false)

	for _, decl := range decls {
		switch decl := decl.(type) {
		case *ast.GenDecl:
			c.declareGroup(decl, identities)
		case *ast.FuncDecl:
			if obj, ok := c.Info.Defs[funcs[decl].Name].(*types.Func); ok && obj.Type() != nil {
				c.declareFunc(decl, obj)
			}
		}
	}
}

// shieldOldTypes writes type T Old as type T (Old). Otherwise go/types, in
// search of a cycle, would look for the declaration of Old in this cell.
func (c *Cell) shieldOldTypes(decls []ast.Decl, declared map[string]bool) {
	for _, decl := range decls {
		group, ok := decl.(*ast.GenDecl)
		if !ok || group.Tok != token.TYPE {
			continue
		}
		for _, spec := range group.Specs {
			spec := spec.(*ast.TypeSpec)
			if id, ok := spec.Type.(*ast.Ident); ok && !declared[id.Name] {
				spec.Type = &ast.ParenExpr{Lparen: id.Pos(), X: id, Rparen: id.End() - 1}
			}
		}
	}
}

func (c *Cell) declareGroup(group *ast.GenDecl, identities map[string]*identity) {
	for _, id := range declaredBy(group) {
		obj := c.Info.Defs[id]
		if obj == nil && c.unchanged(id.Name, identities) {
			obj = c.scope.names[id.Name].Object
		}
		if obj != nil {
			c.declared[id.Name] = c.describe(obj, group, group.Doc)
			c.declared[id.Name].identity = identities[id.Name]
		}
	}
}

func (c *Cell) declareFunc(decl *ast.FuncDecl, obj *types.Func) {
	name := decl.Name.Name
	switch {
	case decl.Body == nil:
		c.errorf(decl.Name.Pos(), "missing function body")
		return
	case decl.Recv != nil:
		if obj.Name() != name {
			obj = types.NewFunc(obj.Pos(), obj.Pkg(), name, obj.Signature())
			c.attach(obj)
		}
		c.methods = append(c.methods, c.describe(obj, decl, decl.Doc))
	case name != "init" && name != "_":
		c.declared[name] = c.describe(obj, decl, decl.Doc)
		if name == "main" && !slices.ContainsFunc(c.Stmts, func(s ast.Stmt) bool { return declaration(s) == nil }) {
			c.Main = obj
		}
	}
	c.Funcs = append(c.Funcs, Func{Object: obj, Decl: decl, Info: c.Info})
}

func (c *Cell) describe(obj types.Object, node ast.Node, doc *ast.CommentGroup) *Name {
	return &Name{Object: obj, Source: c.syntax.Slice(node.Pos(), node.End()), Doc: doc.Text()}
}

// deferConstants moves among the statements each constant declaration that
// needs a variable of the cell, as const n = len(table) does. It returns the
// other declarations.
func (c *Cell) deferConstants(decls []ast.Decl) []ast.Decl {
	late := map[string]bool{}
	for _, stmt := range c.Stmts {
		for _, id := range definedBy(stmt) {
			late[id.Name] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(decls), func(decl ast.Decl) bool {
		group, ok := decl.(*ast.GenDecl)
		if !ok || group.Tok != token.CONST || !slices.ContainsFunc(namesUsed(group), func(name string) bool { return late[name] }) {
			return false
		}
		for _, id := range declaredBy(group) {
			late[id.Name] = true
		}
		after := slices.IndexFunc(c.Stmts, func(s ast.Stmt) bool { return s.Pos() > group.Pos() })
		if after < 0 {
			after = len(c.Stmts)
		}
		c.Stmts = slices.Insert(c.Stmts, after, ast.Stmt(&ast.DeclStmt{Decl: group}))
		return true
	})
}

// declaredBy returns the names that a group declares, without blanks.
func declaredBy(group *ast.GenDecl) []*ast.Ident {
	var names []*ast.Ident
	for _, spec := range group.Specs {
		switch spec := spec.(type) {
		case *ast.TypeSpec:
			names = append(names, spec.Name)
		case *ast.ValueSpec:
			names = append(names, spec.Names...)
		}
	}
	return slices.DeleteFunc(names, func(id *ast.Ident) bool { return id.Name == "_" })
}

// namesUsed returns the identifiers in a group of variables or constants, other
// than the declared names and what follows a dot.
func namesUsed(group *ast.GenDecl) []string {
	declared := declaredBy(group)
	var names []string
	var visit func(ast.Node) bool
	visit = func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.SelectorExpr:
			ast.Inspect(node.X, visit)
			return false
		case *ast.Ident:
			if !slices.Contains(declared, node) {
				names = append(names, node.Name)
			}
		}
		return true
	}
	ast.Inspect(group, visit)
	return names
}

// receiverName returns the name of the type that a method is declared on.
func receiverName(method *ast.FuncDecl) string {
	for node := range ast.Preorder(method.Recv) {
		if field, ok := node.(*ast.Field); ok {
			for node := range ast.Preorder(field.Type) {
				if id, ok := node.(*ast.Ident); ok {
					return id.Name
				}
			}
		}
	}
	return ""
}
