package fast

import (
	"go/ast"
	"go/token"
	"reflect"
	"sync/atomic"
)

// The call of a closure costs several times as much as the addition in it. So
// what is commonest is done without one: a block itself compares and adds ints
// and moves single words, and the check of an index or a pointer joins the move
// that follows it.

// TurnsPerCheck is how many turns of its loops a call makes, at most, between
// two runs of a checkpoint's op.
const TurnsPerCheck = 1 << 10

// A Block is a run of statements, with a choice of what follows. Nil is a return.
type Block struct {
	statements      []statement
	checkpoint      Step // after the statements, if the block ends a loop's turn
	choice          choice
	x, y            uintptr // the offsets of its operands
	test            Test
	then, otherwise *Block
}

// A statement is a step. If it has one of the forms, Run may do it instead.
type statement struct {
	form  form
	step  Step
	slot  uintptr // the result, or what is stored
	guard         // of a load or a store; otherwise its x and y are the operands
	far   place   // of a load or a store
}

type form uint8

const (
	onlyStep form = iota
	addInts
	subtractInts
	multiplyInts
	copyWord
	loadWord
	storeWord
	loadByte
	loadSlice
)

var (
	intForms  = map[token.Token]form{token.ADD: addInts, token.SUB: subtractInts, token.MUL: multiplyInts}
	loadForms = map[mover]form{
		moverAs[uint64]{}: loadWord, moverAs[uint8]{}: loadByte, moverAs[SliceHeader]{}: loadSlice,
	}
)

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
		for i := range b.statements {
			s := &b.statements[i]
			switch s.form {
			case addInts:
				*At[int](f, s.slot) = *At[int](f, s.x) + *At[int](f, s.y)
				continue
			case subtractInts:
				*At[int](f, s.slot) = *At[int](f, s.x) - *At[int](f, s.y)
				continue
			case multiplyInts:
				*At[int](f, s.slot) = *At[int](f, s.x) * *At[int](f, s.y)
				continue
			case copyWord:
				*At[uint64](f, s.slot) = *At[uint64](f, s.x)
				continue
			case loadWord:
				if !s.doubts(f) {
					*At[uint64](f, s.slot) = *(*uint64)(s.far.element(f))
					continue
				}
			case storeWord:
				if !s.doubts(f) {
					*(*uint64)(s.far.element(f)) = *At[uint64](f, s.slot)
					continue
				}
			case loadByte:
				if !s.doubts(f) {
					*At[byte](f, s.slot) = *(*byte)(s.far.element(f))
					continue
				}
			case loadSlice:
				if !s.doubts(f) {
					*At[SliceHeader](f, s.slot) = *(*SliceHeader)(s.far.element(f))
					continue
				}
			}
			s.step(f)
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
	if next := b.then; b.choice == always && next != nil && next.statements == nil && next.checkpoint == nil {
		b.choice, b.x, b.y, b.test = next.choice, next.x, next.y, next.test
		b.then, b.otherwise = next.then.firstWithWork(), next.otherwise.firstWithWork()
	}
}

// firstWithWork passes over blocks that only jump. Every loop has a checkpoint,
// so there is no cycle of those.
func (b *Block) firstWithWork() *Block {
	for b != nil && b.statements == nil && b.checkpoint == nil && b.choice == always {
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

// move emits to = from.
func (t *translator) move(to, from place) {
	m := moverOf(to.typ)
	isWord := m == moverAs[uint64]{}
	if to.inFrame() && from.inFrame() {
		s := statement{step: m.withinFrame(to.offset, from.offset), slot: to.offset, guard: guard{x: from.offset}}
		if isWord {
			s.form = copyWord
		}
		if to.offset != from.offset {
			t.add(s)
		}
		return
	}
	s := statement{guard: t.takeGuard()}
	switch s.step = m.guarded(s.guard, to, from); {
	case to.inFrame() && from.indirect:
		s.form, s.slot, s.far = loadForms[m], to.offset, from
	case isWord && to.indirect && from.inFrame():
		s.form, s.slot, s.far = storeWord, from.offset, to
	}
	t.add(s)
}

// arithmetic emits to = x op y.
func (t *translator) arithmetic(to Slot, op token.Token, x, y uintptr) {
	step := operatorsOf[to.Type.Kind()].binary(op, to.Offset, x, y)
	s := statement{step: step, slot: to.Offset, guard: guard{x: x, y: y}}
	if to.Type.Kind() == reflect.Int {
		s.form = intForms[op]
	}
	t.add(s)
}
