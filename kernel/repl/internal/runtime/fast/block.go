package fast

import (
	"go/ast"
	"go/token"
	"reflect"
	"sync/atomic"
)

// The call of a closure costs several times as much as the addition in it. So
// what is commonest is done without one: a block tests a bool or compares two
// ints itself, and the check of an index or a pointer joins the move that follows.

// TurnsPerCheck is how many turns of its loops a call makes, at most, between
// two runs of a checkpoint's op.
const TurnsPerCheck = 1 << 10

// A Block is a run of steps, with a choice of what follows. Nil is a return.
type Block struct {
	steps           []Step
	checkpoint      Step // after the steps, if the block ends a loop's turn
	choice          choice
	x, y            uintptr // the offsets of its operands
	test            Test
	then, otherwise *Block
}

// A choice is the condition on which a block goes on to then.
type choice uint8

const (
	always choice = iota
	ifLess
	ifEqual
	ifTrue
	ifTest
)

// Run runs the function from this block until it returns. While stop is set, it
// takes every checkpoint's op.
func (b *Block) Run(f *Frame, stop *atomic.Bool) {
	for turns := uint(0); b != nil; {
		for _, step := range b.steps {
			step(f)
		}
		if b.checkpoint != nil {
			if turns++; turns%TurnsPerCheck == 0 || stop.Load() {
				b.checkpoint(f)
			}
		}
		switch c := b.choice; {
		case c == always,
			c == ifLess && *At[int](f, b.x) < *At[int](f, b.y),
			c == ifEqual && *At[uintptr](f, b.x) == *At[uintptr](f, b.y),
			c == ifTrue && *At[bool](f, b.x),
			c == ifTest && b.test(f):
			b = b.then
		default:
			b = b.otherwise
		}
	}
}

// shorten has the block jump past those that only jump, and make the choice of
// one that only chooses, as the top of a loop does.
func (b *Block) shorten() {
	b.then, b.otherwise = b.then.firstWithWork(), b.otherwise.firstWithWork()
	if next := b.then; b.choice == always && next != nil && next.steps == nil && next.checkpoint == nil {
		b.choice, b.x, b.y, b.test = next.choice, next.x, next.y, next.test
		b.then, b.otherwise = next.then.firstWithWork(), next.otherwise.firstWithWork()
	}
}

// firstWithWork passes over blocks that only jump. Every loop has a checkpoint,
// so there is no cycle of those.
func (b *Block) firstWithWork() *Block {
	for b != nil && b.steps == nil && b.checkpoint == nil && b.choice == always {
		b = b.then
	}
	return b
}

// decide has a block go on to then if the condition holds.
func (t *translator) decide(b *Block, condition ast.Expr) {
	negate := func() { b.then, b.otherwise = b.otherwise, b.then }
	switch e := condition.(type) {
	case *ast.Ident:
		b.choice, b.x = ifTrue, t.slot(e).Offset
		return
	case *ast.UnaryExpr:
		t.decide(b, e.X)
		negate()
		return
	case *ast.BinaryExpr:
		if x, y, ok := t.words(e); ok {
			switch b.choice, b.x, b.y = ifLess, x, y; e.Op {
			case token.EQL, token.NEQ:
				b.choice = ifEqual
			case token.GTR, token.LEQ:
				b.x, b.y = y, x
			}
			if e.Op == token.NEQ || e.Op == token.GEQ || e.Op == token.LEQ {
				negate()
			}
			return
		}
	}
	b.choice, b.test = ifTest, t.test(condition)
}

// words returns the offsets of a comparison's operands, if they are ints or one
// is nil. Whatever can be nil then has a first word of zero.
func (t *translator) words(e *ast.BinaryExpr) (x, y uintptr, ok bool) {
	switch {
	case e.Op == token.LOR:
		return 0, 0, false
	case isName(e.Y, "nil"):
		return t.slot(e.X).Offset, t.number(0), true
	}
	left := t.compared(e.X)
	isInt := left.typ.Kind() == reflect.Int || left.typ.Kind() == reflect.Int64 && left.typ.Size() == word
	return left.offset, t.compared(e.Y).offset, isInt
}

// number returns the offset of a constant int.
func (t *translator) number(n int) uintptr { return t.layout.Constant(reflect.ValueOf(n)).Offset }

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

// move emits to = from.
func (t *translator) move(to, from place) {
	switch {
	case !to.inFrame() || !from.inFrame():
		t.emit(moverOf(to.typ).guarded(t.takeGuard(), to, from))
	case to.offset != from.offset:
		t.emit(moverOf(to.typ).withinFrame(to.offset, from.offset))
	}
}
