package formula

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"runtime"
	"strings"

	"github.com/tropkernel/tropkernel/tropical"
)

// An evaluator works out the nodes of one statement. It panics with an *Error.
type evaluator struct {
	ctx     context.Context
	text    string
	field   tropical.Semifield
	options []tropical.Option
	at      *node // whose operation is being done
	extent  int   // what "end" stands for
}

func (e *evaluator) fail(format string, args ...any) {
	panic(&Error{Offset: e.at.start, Message: fmt.Sprintf(format, args...)})
}

func (e *evaluator) source(n *node) string { return excerpt(e.text, n) }

func must[T any](result T, err error) T {
	if err != nil {
		panic(err)
	}
	return result
}

// try turns a refusal, ours or package tropical's, into an *Error. A bug panics on.
func (e *evaluator) try(work func()) (err error) {
	defer func() {
		recovered := recover()
		refusal, ok := recovered.(error)
		_, bug := recovered.(runtime.Error)
		placed, isPlaced := errors.AsType[*Error](refusal)
		cycle, isCycle := errors.AsType[*tropical.CycleError](refusal)
		switch {
		case recovered == nil:
		case !ok || bug:
			panic(recovered)
		case isPlaced:
			err = placed
		case isCycle:
			err = &Error{Offset: e.at.start, Message: fmt.Sprintf(
				"%s does not exist: the cycle %v exceeds 𝟙, so the series diverges", e.source(e.at), cycle.Cycle)}
		default:
			err = &Error{Offset: e.at.start, Message: strings.TrimPrefix(refusal.Error(), "tropical: ")}
		}
	}()
	work()
	return nil
}

// eval returns the one value of n.
func (e *evaluator) eval(n *node) value {
	v := e.results(n)
	if v.form == several {
		e.fail("%s has %d results, so it must stand alone, as in A, B = %s", n.function.name, len(v.items), e.source(n))
	}
	return v
}

func (e *evaluator) results(n *node) value {
	// An operation is the current one again once its operands are known.
	operand := func(k int) value {
		v := e.eval(n.operands[k])
		e.at = n
		return v
	}
	e.at = n
	if err := e.ctx.Err(); err != nil {
		panic(err)
	}
	switch n.kind {
	case number:
		return scalarValue(must(e.field.ParseScalar(n.text)))
	case name:
		return e.variable(n)
	case negation:
		return e.negate(operand(0))
	case binary:
		return n.infix.tropical(e, operand(0), operand(1))
	case raised:
		v := operand(0)
		if v.form == matrix {
			return matrixValue(n.postfix.apply(e, v.m))
		}
		v.x = n.postfix.apply(e, e.field.Vector(v.x)).At(0, 0)
		return v
	case power:
		exponent := e.ordinary(n.operands[1])
		return e.power(operand(0), exponent)
	case call:
		if n.operands == nil {
			return n.function.constant(e.field)
		}
		args := make([]value, len(n.operands))
		for k, arg := range n.operands {
			if n.function.ofSizes {
				args[k].size = e.whole(arg, "a size")
			} else {
				args[k] = operand(k)
			}
		}
		e.at = n
		return n.function.apply(e, args)
	case part:
		return e.part(e.matrix(operand(0)), n)
	case grid:
		return matrixValue(e.grid(n))
	default:
		e.fail("%s can stand only in a subscript", e.source(n))
		return value{}
	}
}

func (e *evaluator) variable(n *node) value {
	if field, ok := fieldOf(n.variable.content); ok && field != e.field {
		e.fail("%s is in %v, but this line is in %v, and semifields cannot be mixed: "+
			"name the semifield at the top of each cell that types a matrix, as in %%%%math %[4]v",
			n.text, field, e.field, max(field, e.field))
	}
	switch content := n.variable.content.(type) {
	case tropical.Matrix:
		return matrixValue(content)
	case tropical.Scalar:
		return scalarValue(content)
	case *big.Rat:
		return scalarValue(must(e.field.Rat(content)))
	}
	e.fail("%s is not defined", n.text)
	return value{}
}

// negate returns the ordinary negative of a number, as in [0 -t].
func (e *evaluator) negate(v value) value {
	r, ok := v.x.Rat()
	if v.form != scalar || !ok || e.field.IsTimes() {
		e.fail("%s has no negative in %v; its conjugate is %[1]s^-", e.source(e.at.operands[0]), e.field)
	}
	return scalarValue(must(e.field.Rat(new(big.Rat).Neg(r))))
}

func (e *evaluator) power(base value, exponent *big.Rat) value {
	p, q := exponent.Num(), exponent.Denom()
	if limit := big.NewInt(math.MaxInt); p.CmpAbs(limit) > 0 || q.Cmp(limit) > 0 {
		e.fail("this exponent is too large")
	}
	k := int(p.Int64())
	if x, ok := base.scalar(); ok || base.form == identity {
		x = x.Pow(k).Root(int(q.Int64()))
		if base.form == matrix {
			return matrixValue(e.field.Vector(x))
		}
		return value{form: base.form, x: x}
	}
	m, written := e.square(base.m), e.source(e.at.operands[0])
	switch {
	case !exponent.IsInt():
		e.fail("the power of a matrix must be a whole number, not %s", exponent.RatString())
	case k < 0 && (!m.IsRowMonomial() || !m.T().IsRowMonomial()):
		e.fail("%s has no inverse, which takes exactly one entry other than 𝟘 in each row and column; "+
			"its conjugate is %[1]s^-", written)
	case k < 0:
		m, k = m.Conj(), -k
	}
	return matrixValue(m.Pow(k, e.options...))
}

// ordinary returns the value of an exponent or subscript.
func (e *evaluator) ordinary(n *node) *big.Rat {
	const mostBits = 1 << 12
	var r *big.Rat
	switch n.kind {
	case last:
		return big.NewRat(int64(e.extent), 1)
	case negation:
		return new(big.Rat).Neg(e.ordinary(n.operands[0]))
	case binary:
		if n.infix.ordinary == nil {
			break
		}
		a, b := e.ordinary(n.operands[0]), e.ordinary(n.operands[1])
		if e.at = n; n.infix.sign == "/" && b.Sign() == 0 {
			e.fail("%s divides by zero", e.source(n))
		}
		r = n.infix.ordinary(new(big.Rat), a, b)
	case power:
		base, k := e.ordinary(n.operands[0]), e.whole(n.operands[1], "a power within an exponent or subscript")
		if e.at = n; k > mostBits {
			e.fail("%s is too large", e.source(n))
		}
		raise := func(x *big.Int) *big.Int { return new(big.Int).Exp(x, big.NewInt(int64(k)), nil) }
		r = new(big.Rat).SetFrac(raise(base.Num()), raise(base.Denom()))
	default:
	}
	if r == nil {
		r = e.asNumber(n)
	}
	if e.at = n; max(r.Num().BitLen(), r.Denom().BitLen()) > mostBits {
		e.fail("%s is too large", e.source(n))
	}
	return r
}

// asNumber returns the ordinary number that a node stands for, whatever its semifield.
func (e *evaluator) asNumber(n *node) *big.Rat {
	inner := *e
	if field, ok := fieldOf(n.variable.content); ok || n.kind == number || n.kind == name {
		inner.field = field
	}
	e.at = n
	x, ok := inner.eval(n).scalar()
	r, rational := x.Rat()
	switch {
	case ok && x.IsZero() && x.Semifield() == tropical.MaxTimes:
		return new(big.Rat)
	case !ok || !rational:
		e.fail("an exponent or a subscript must be an ordinary number, and %s is not", e.source(n))
	}
	return r
}

// whole returns the value of a node that counts something.
func (e *evaluator) whole(n *node, what string) int {
	r := e.ordinary(n)
	if !r.IsInt() || r.Sign() < 0 {
		e.fail("%s must be a whole number, not %s", what, r.RatString())
	}
	if r.Num().BitLen() > 31 {
		e.fail("%s is too large", e.source(n))
	}
	return int(r.Num().Int64())
}
