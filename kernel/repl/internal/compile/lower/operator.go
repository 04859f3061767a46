package lower

import (
	"fmt"
	"go/ast"
	"go/token"
	"reflect"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/box"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/shortcut"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

// longString is the length past which a concatenation asks for room to double again.
const longString = 1 << 24

func runtimeError(format string, args ...any) error {
	return box.RuntimeError("runtime error: " + fmt.Sprintf(format, args...))
}

func (f *function) unary(e *ast.UnaryExpr) value {
	switch e.Op {
	case token.ADD:
		return f.expr(e.X)
	case token.AND:
		if literal, ok := ast.Unparen(e.X).(*ast.CompositeLit); ok {
			return f.literalAddress(literal, f.typeOf(e))
		}
		return f.addressOf(f.place(e.X, false)())
	}
	x := f.variable(f.expr(e.X))
	return f.define(x.typ, "%s%s", e.Op, x.name)
}

func isComparison(op token.Token) bool { return op.Precedence() == token.EQL.Precedence() }

func (f *function) binary(e *ast.BinaryExpr) value {
	switch {
	case isComparison(e.Op):
		return f.convert(f.define(f.basic(reflect.Bool), "%s", f.comparison(e).text), f.typeOf(e))
	case e.Op == token.LAND || e.Op == token.LOR:
		result, decided, end := f.temp(f.basic(reflect.Bool)), f.newLabel(), f.newLabel()
		f.branch(e, false, decided)
		f.move(result.name, f.boolean(true))
		f.jump(end)
		f.mark(decided)
		f.move(result.name, f.boolean(false))
		f.mark(end)
		return f.convert(result, f.typeOf(e))
	}
	x, y := f.expr(e.X), f.rightOperand(e.Op, e.Y)
	f.atPos(e.OpPos)
	return f.arithmetic(e.Op, x, y)
}

// rightOperand is expr, except that a constant shift count may be of any kind and size.
func (f *function) rightOperand(op token.Token, e ast.Expr) value {
	if count := f.info.Types[e].Value; count != nil && (op == token.SHL || op == token.SHR) {
		return f.constant(count, f.basic(reflect.Uint64))
	}
	return f.expr(e)
}

func (f *function) arithmetic(op token.Token, x, y value) value {
	if y.isConstant() {
		x = f.variable(x)
	}
	switch {
	case op == token.SHL || op == token.SHR:
		if y.typ.Signed() && !y.isConstant() {
			f.panicIf(y.name+" < "+f.text(f.zero(y.typ)), runtimeError("negative shift amount"))
		}
		x, y = f.variable(x), f.convert(y, f.basic(reflect.Uint64))
	case (op == token.QUO || op == token.REM) && (!y.isConstant() || y.constant.IsZero()):
		if y = f.variable(y); x.typ.Integer() {
			f.panicIf(y.name+" == "+f.text(f.zero(y.typ)), runtimeError("integer divide by zero"))
		}
	}
	result := f.define(x.typ, "%s %s %s", f.text(x), op, f.text(y))
	if x.typ.Kind == reflect.String {
		f.when(fmt.Sprintf("len(%s) > %s", result.name, f.text(f.integer(longString))), func() {
			f.do(effect(func(args []reflect.Value) { vm.Reserve(args[0].Len(), 2) }), nil, result)
		})
	}
	return result
}

// A condition is a one-step boolean expression.
type condition struct {
	text     string
	opposite string // "" if there is none, as with < on floats
}

var opposites = map[token.Token]token.Token{
	token.EQL: token.NEQ, token.NEQ: token.EQL,
	token.LSS: token.GEQ, token.GEQ: token.LSS, token.GTR: token.LEQ, token.LEQ: token.GTR,
}

func relation(x string, op token.Token, y string) condition {
	return condition{fmt.Sprintf("%s %s %s", x, op, y), fmt.Sprintf("%s %s %s", x, opposites[op], y)}
}

func (f *function) truth(v value) condition {
	name := f.variable(f.convert(v, f.basic(reflect.Bool))).name
	return condition{name, "!" + name}
}

func (f *function) comparison(e *ast.BinaryExpr) condition {
	if f.info.Types[e.X].IsNil() {
		return relation(f.variable(f.expr(e.Y)).name, e.Op, "nil")
	}
	return f.compareWith(f.expr(e.X), e.Op, e.Y)
}

func (f *function) compareWith(x value, op token.Token, other ast.Expr) condition {
	if f.info.Types[other].IsNil() {
		return relation(f.variable(x).name, op, "nil")
	}
	y := f.expr(other)
	if x.typ.Kind == reflect.Interface || y.typ.Kind == reflect.Interface {
		x, y = f.convert(x, native[any](f.Compiler)), f.convert(y, native[any](f.Compiler))
	}
	return f.compare(x, op, f.convert(y, x.typ))
}

func (f *function) compare(x value, op token.Token, y value) condition {
	if x.typ.Is(reflect.Interface, reflect.Struct, reflect.Array) {
		quick := shortcut.Equal(op == token.EQL)
		return f.truth(f.computeOr(quick, f.basic(reflect.Bool), func(args []reflect.Value) reflect.Value {
			return reflect.ValueOf(box.Equal(args[0].Interface(), args[1].Interface()) == (op == token.EQL))
		}, x, y))
	}
	if y.isConstant() {
		x = f.variable(x)
	}
	c := relation(f.text(x), op, f.text(y))
	if x.typ.Is(reflect.Float32, reflect.Float64) && op != token.EQL && op != token.NEQ {
		c.opposite = ""
	}
	return c
}

// branch jumps to target if e has the truth value, and otherwise goes on.
func (f *function) branch(e ast.Expr, value bool, target *label) {
	if c := f.info.Types[e].Value; c == nil {
		switch e := ast.Unparen(e).(type) {
		case *ast.UnaryExpr:
			if e.Op == token.NOT {
				f.branch(e.X, !value, target)
				return
			}
		case *ast.BinaryExpr:
			f.branchBinary(e, value, target)
			return
		}
	}
	f.scoped(func() { f.jumpIf(f.truth(f.eval(e)), value, target) })
}

func (f *function) branchBinary(e *ast.BinaryExpr, value bool, target *label) {
	switch decisive := e.Op == token.LOR; {
	case isComparison(e.Op):
		f.scoped(func() {
			f.hoist(e)
			f.jumpIf(f.comparison(e), value, target)
		})
	case decisive == value:
		f.branch(e.X, value, target)
		f.branch(e.Y, value, target)
	default:
		skip := f.newLabel()
		f.branch(e.X, decisive, skip)
		f.branch(e.Y, value, target)
		f.mark(skip)
	}
}

func (f *function) jumpIf(c condition, value bool, target *label) {
	switch {
	case value:
		f.when(c.text, func() { f.jump(target) })
	case c.opposite != "":
		f.when(c.opposite, func() { f.jump(target) })
	default:
		skip := f.newLabel()
		f.jumpIf(c, true, skip)
		f.jump(target)
		f.mark(skip)
	}
}

// extreme is the built-in function min, with op token.LSS, or max.
func (f *function) extreme(op token.Token, t *rtype.Type, operands []value) value {
	best := f.temp(t)
	f.emit("%s = %s", best.name, f.text(operands[0]))
	for _, v := range operands[1:] {
		if !t.Is(reflect.Float32, reflect.Float64) {
			f.when(f.compare(v, op, best).text, func() { f.emit("%s = %s", best.name, f.text(v)) })
			continue
		}
		// A comparison cannot settle NaN, or zeros of either sign.
		f.move(best.name, f.computeOr(shortcut.Extreme(op == token.LSS), t, func(args []reflect.Value) reflect.Value {
			x := max(args[0].Float(), args[1].Float())
			if op == token.LSS {
				x = min(args[0].Float(), args[1].Float())
			}
			return reflect.ValueOf(x).Convert(t.Rep())
		}, best, v))
	}
	return best
}
