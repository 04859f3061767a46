package fast

import (
	"go/ast"
	"go/token"
)

// A guard stands for an if statement that has no jump in it, and whose condition
// cannot hold while one word is below another, both taken as unsigned:
//
//	i >= len(s) || i < 0    while i < len(s)
//	p == nil                while 0 < p
//
// So the statement, which is nearly always a check that passes, is run only otherwise.
type guard struct {
	x, y  uintptr
	check *Block
}

func (g *guard) doubts(f *Frame) bool { return *At[uintptr](f, g.x) >= *At[uintptr](f, g.y) }

// guardFor returns the guard for a statement, with its check still empty, or nil.
func (t *translator) guardFor(s *ast.IfStmt) *guard {
	e, ok := s.Cond.(*ast.BinaryExpr)
	for _, inner := range s.Body.List {
		switch inner.(type) {
		case *ast.AssignStmt, *ast.ExprStmt:
		default:
			ok = false
		}
	}
	if !ok {
		return nil
	}
	if e.Op == token.LOR {
		e = e.X.(*ast.BinaryExpr)
	}
	x, y, ok := t.words(e)
	_, isLength := e.Y.(*ast.CallExpr)
	switch {
	case ok && e.Op == token.EQL && y == t.number(0):
		return &guard{y, x, t.newBlock()}
	case ok && e.Op == token.GEQ && (isLength || t.isPositive(e.Y)):
		return &guard{x, y, t.newBlock()}
	}
	return nil
}

func (t *translator) isPositive(e ast.Expr) bool {
	constant := t.Symbols[e.(*ast.Ident).Name]
	return constant.IsValid() && constant.Int() > 0
}

// takeGuard returns the guard that awaits a step, or else one that always passes.
func (t *translator) takeGuard() guard {
	g := t.guard
	if t.guard = nil; g == nil {
		return guard{x: t.number(0), y: t.number(1)}
	}
	return *g
}

// flushGuard emits the guard that awaits a step, if any, as a step of its own.
//
//go:noinline
func (t *translator) flushGuard() {
	if g := t.guard; g != nil {
		t.guard = nil
		t.emit(func(f *Frame) {
			if g.doubts(f) {
				g.check.Run(f, nil)
			}
		})
	}
}
