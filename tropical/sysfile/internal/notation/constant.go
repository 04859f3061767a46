package notation

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/tropkernel/tropkernel/internal/base/lex"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
)

// A constant is an ordinary number: q, or an infinity if q is nil.
type constant struct {
	q        *big.Rat
	negative bool // for an infinity
}

func (a constant) sign() int {
	switch {
	case a.q != nil:
		return a.q.Sign()
	case a.negative:
		return -1
	}
	return 1
}

func (a constant) less(b constant) bool {
	if a.q != nil && b.q != nil {
		return a.q.Cmp(b.q) < 0
	}
	return a.q == nil && a.negative || b.q == nil && !b.negative
}

func (a constant) negated() constant {
	if a.q == nil {
		return constant{negative: !a.negative}
	}
	return constant{q: new(big.Rat).Neg(a.q)}
}

func (a constant) bits() int {
	if a.q == nil {
		return 0
	}
	return a.q.Num().BitLen() + a.q.Denom().BitLen()
}

func (a constant) plus(b constant) (constant, error) {
	switch {
	case a.sign() == 0: // nearly always, and big.Rat would work all the same
		return b, nil
	case b.sign() == 0:
		return a, nil
	case a.q != nil && b.q != nil:
		return constant{q: new(big.Rat).Add(a.q, b.q)}, nil
	case a.q == nil && b.q == nil && a.negative != b.negative:
		return a, errors.New("it takes infinity from infinity")
	case a.q == nil:
		return a, nil
	}
	return b, nil
}

func (a constant) times(b constant) (constant, error) {
	switch {
	case a.q != nil && b.q != nil:
		return constant{q: new(big.Rat).Mul(a.q, b.q)}, nil
	case a.sign()*b.sign() == 0:
		return a, errors.New("it multiplies infinity by 0")
	}
	return constant{negative: a.sign() != b.sign()}, nil
}

// combine applies the operation of a sum (lex.Plus) or a product to a and b or, if inverted, b's inverse.
func (a constant) combine(kind lex.Kind, b constant, inverted bool) (result constant, err error) {
	switch {
	case kind == lex.Plus && inverted:
		result, err = a.plus(b.negated())
	case kind == lex.Plus:
		result, err = a.plus(b)
	case !inverted:
		result, err = a.times(b)
	case b.q == nil || b.sign() == 0:
		err = errors.New("it divides by zero or infinity")
	default:
		result, err = a.times(constant{q: new(big.Rat).Inv(b.q)})
	}
	if err == nil && result.bits() > input.MaxConstantBits {
		err = fmt.Errorf("it is over the limit of %d bits", input.MaxConstantBits)
	}
	return result, err
}

// No operation changes a constant, so these can be shared.
var zero, one = constant{q: new(big.Rat)}, constant{q: big.NewRat(1, 1)}

func neutral(kind lex.Kind) constant {
	if kind == lex.Plus {
		return zero
	}
	return one
}
