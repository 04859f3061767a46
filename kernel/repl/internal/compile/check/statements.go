package check

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// checkStatements is the pass over the top-level statements.
func (c *Cell) checkStatements() {
	if len(c.Stmts) == 0 {
		return
	}
	c.separatePrelude()
	checked := slices.Clone(c.Stmts)
	last := len(checked) - 1
	if stmt, ok := checked[last].(*ast.ExprStmt); ok {
		c.Result, c.Stmts = stmt.X, c.Stmts[:last]
		if _, call := ast.Unparen(stmt.X).(*ast.CallExpr); !call {
			// An assignment gives untyped operands their default types.
			discard := &ast.Ident{NamePos: stmt.Pos(), Name: "_"}
			checked[last] = &ast.AssignStmt{Lhs: []ast.Expr{discard}, TokPos: stmt.Pos(), Tok: token.ASSIGN, Rhs: []ast.Expr{stmt.X}}
		}
	}
	start, end := c.bounds()
	c.run([]ast.Decl{&ast.FuncDecl{
		Name: &ast.Ident{NamePos: start, Name: "_"},
		Type: &ast.FuncType{Func: start, Params: &ast.FieldList{Opening: start, Closing: start}},
		Body: &ast.BlockStmt{Lbrace: start, List: nest(checked, end), Rbrace: end},
	}}, nil, true)

	for _, stmt := range c.Stmts {
		var doc *ast.CommentGroup
		if group := declaration(stmt); group != nil {
			doc = group.Doc
		}
		for _, id := range definedBy(stmt) {
			obj := c.Info.Defs[id]
			if obj == nil || obj.Type() == nil {
				continue
			}
			c.defined = append(c.defined, c.describe(obj, stmt, doc))
			if v, ok := obj.(*types.Var); ok {
				c.Vars[v] = c.defined[len(c.defined)-1]
			}
		}
	}
}

// nest opens a block wherever Go would object that a statement declares a name
// again. At the top of a notebook that is a redefinition.
func nest(stmts []ast.Stmt, end token.Pos) []ast.Stmt {
	seen := map[string]bool{}
	for i, stmt := range stmts {
		names := definedBy(stmt)
		again := 0
		for _, id := range names {
			if seen[id.Name] {
				again++
			}
		}
		if again > 0 && (again == len(names) || declaration(stmt) != nil) {
			return append(stmts[:i:i], &ast.BlockStmt{Lbrace: stmt.Pos(), List: nest(stmts[i:], end), Rbrace: end})
		}
		for _, id := range names {
			seen[id.Name] = true
		}
	}
	return stmts
}

// declaration returns the group that stmt is, or nil.
func declaration(stmt ast.Stmt) *ast.GenDecl {
	if decl, ok := stmt.(*ast.DeclStmt); ok {
		group, _ := decl.Decl.(*ast.GenDecl)
		return group
	}
	return nil
}

// definedBy returns the names that a statement may add to its block.
func definedBy(stmt ast.Stmt) []*ast.Ident {
	if group := declaration(stmt); group != nil {
		return declaredBy(group)
	}
	var names []*ast.Ident
	switch stmt := stmt.(type) {
	case *ast.LabeledStmt:
		return definedBy(stmt.Stmt)
	case *ast.AssignStmt:
		for _, target := range stmt.Lhs {
			if id, ok := target.(*ast.Ident); ok && stmt.Tok == token.DEFINE && id.Name != "_" {
				names = append(names, id)
			}
		}
	}
	return names
}
