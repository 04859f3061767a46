package check

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// The var declarations that open a cell are its prelude. Like those of a
// package, they may refer to one another in any order, and each is initialised
// after those that it depends on.

// separatePrelude gives each line of the prelude a statement of its own, in an
// order in which a block may declare them.
func (c *Cell) separatePrelude() {
	var prelude []ast.Stmt
	rest := c.Stmts
	for ; len(rest) > 0 && declaration(rest[0]) != nil; rest = rest[1:] {
		group := declaration(rest[0])
		if group.Tok != token.VAR || len(group.Specs) < 2 {
			prelude = append(prelude, rest[0])
			continue
		}
		for _, spec := range group.Specs {
			single := &ast.GenDecl{Doc: spec.(*ast.ValueSpec).Doc, TokPos: spec.Pos(), Tok: token.VAR, Specs: []ast.Spec{spec}}
			prelude = append(prelude, &ast.DeclStmt{Decl: single})
		}
	}
	declares := map[string]ast.Stmt{}
	for _, stmt := range slices.Backward(prelude) {
		for _, id := range definedBy(stmt) {
			declares[id.Name] = stmt
		}
	}
	prelude = ordered(prelude, func(stmt ast.Stmt) (needs []ast.Stmt) {
		for _, name := range namesUsed(declaration(stmt)) {
			if other := declares[name]; other != nil {
				needs = append(needs, other)
			}
		}
		return needs
	})
	c.Prelude, c.Stmts = len(prelude), append(prelude, rest...)
}

// orderPrelude puts the checked prelude in the order of initialisation, which
// follows references through the cell's functions as well.
func (c *Cell) orderPrelude() {
	prelude := c.Stmts[:c.Prelude]
	if len(prelude) < 2 || len(c.Funcs) == 0 {
		return
	}
	declares := map[token.Pos]ast.Node{}
	for _, f := range c.Funcs {
		declares[f.Object.Pos()] = f.Decl
	}
	names := map[string]bool{}
	for _, stmt := range prelude {
		for _, id := range definedBy(stmt) {
			if names[id.Name] {
				return // With a redefinition the written order is the meaning.
			}
			declares[id.Pos()], names[id.Name] = stmt, true
		}
	}
	written := slices.SortedFunc(slices.Values(prelude), func(a, b ast.Stmt) int { return int(a.Pos() - b.Pos()) })
	copy(prelude, ordered(written, func(stmt ast.Stmt) (needs []ast.Stmt) {
		reached := []ast.Node{stmt}
		for i := 0; i < len(reached); i++ {
			for _, obj := range Uses(c.Info, reached[i]) {
				node := declares[obj.Pos()]
				if node == nil || slices.Contains(reached, node) {
					continue
				}
				if other, ok := node.(ast.Stmt); ok {
					needs = append(needs, other)
				} else {
					reached = append(reached, node)
				}
			}
		}
		return needs
	}))
}

// Uses returns the objects that the identifiers within node refer to.
func Uses(info *types.Info, node ast.Node) []types.Object {
	var used []types.Object
	for node := range ast.Preorder(node) {
		if id, ok := node.(*ast.Ident); ok && info.Uses[id] != nil {
			used = append(used, info.Uses[id])
		}
	}
	return used
}

// ordered repeatedly takes the first statement whose needs are met, or in a
// cycle just the first.
func ordered(stmts []ast.Stmt, needsOf func(ast.Stmt) []ast.Stmt) []ast.Stmt {
	needs := map[ast.Stmt][]ast.Stmt{}
	for _, stmt := range stmts {
		needs[stmt] = needsOf(stmt)
	}
	waiting := slices.Clone(stmts)
	var result []ast.Stmt
	for len(waiting) > 0 {
		next := max(0, slices.IndexFunc(waiting, func(stmt ast.Stmt) bool {
			return !slices.ContainsFunc(needs[stmt], func(other ast.Stmt) bool {
				_, unmet := needs[other]
				return unmet && other != stmt
			})
		}))
		result = append(result, waiting[next])
		delete(needs, waiting[next])
		waiting = slices.Delete(waiting, next, next+1)
	}
	return result
}
