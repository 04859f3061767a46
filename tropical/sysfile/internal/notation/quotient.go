package notation

import (
	"errors"
	"fmt"
	"slices"

	"github.com/tropkernel/tropkernel/internal/base/lex"
	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
)

// A quotient is one linear form over another. An objective is the ⊕ of some, or
// the inverse of that. In max-plus, max(f, g) - min(s, t) is (f ⊕ g)/s ⊕ (f ⊕ g)/t,
// and a lone x is x/𝟙. Quotients share their forms, which are never changed.
type quotient struct{ above, below form }

var errNotQuotient = errors.New("is outside the objectives that can be solved")

func (l *linearizer) notQuotient(e *expr, why string, args ...any) error {
	return input.ErrorAt(l.text, e.start, "%s %w: %s", l.show(e), errNotQuotient, fmt.Sprintf(why, args...))
}

// quotients returns e, or its inverse, as the ⊕ of quotients.
func (l *linearizer) quotients(e *expr, inverse bool) ([]quotient, error) {
	switch kind := l.operation(e); {
	case !e.variable, kind == lex.Name:
		return l.leaf(e, inverse)
	case kind == lex.Minus && l.mul == lex.Plus:
		return l.quotients(e.operands[0], !inverse)
	case kind == l.mul:
		return l.product(e, inverse)
	case kind == l.add || kind == l.dual:
		return l.extreme(e, inverse, (kind == l.dual) != inverse && len(e.operands) > 1)
	case l.mul == lex.Times:
		return nil, l.notQuotient(e, "unknowns can be multiplied and divided, but not added or negated")
	}
	return nil, l.notQuotient(e, "unknowns can be added and subtracted, but not multiplied or divided")
}

func (l *linearizer) leaf(e *expr, inverse bool) ([]quotient, error) {
	q := quotient{below: form{{Col: constantTerm, Value: l.Field().One()}}}
	switch err := l.collect(&q.above, e, neutral(l.mul)); {
	case err != nil:
		return nil, err
	case q.above[0].Value.IsZero() && inverse:
		return nil, l.badConstant(e, errors.New("it is 𝟘, which has no inverse"))
	case q.above[0].Value.IsZero():
		return nil, nil
	case inverse:
		q.above, q.below = q.below, q.above
	}
	return []quotient{q}, nil
}

// extreme is quotients for a max or a min. If opposed, that asks for the least of its operands where ⊕ gives
// the greatest. It is then the inverse of the ⊕ of their inverses, which must be a single quotient.
func (l *linearizer) extreme(e *expr, inverse, opposed bool) (all []quotient, err error) {
	for _, operand := range e.operands {
		some, err := l.quotients(operand, inverse != opposed)
		if err != nil && (!opposed || !errors.Is(err, errNotQuotient)) {
			return nil, err
		} else if err != nil {
			return nil, l.notQuotient(e, chooses)
		}
		all = append(all, some...)
	}
	switch all = merged(all); {
	case !opposed:
		return all, nil
	case len(all) != 1:
		return nil, l.notQuotient(e, chooses)
	}
	return []quotient{{all[0].below, all[0].above}}, nil
}

const chooses = "any one of its terms could decide it, so solve one problem for each and take the best"

func (l *linearizer) product(e *expr, inverse bool) ([]quotient, error) {
	var all []quotient
	for k, operand := range e.operands {
		factor, err := l.quotients(operand, inverse != operand.inverted)
		if err != nil {
			return nil, err
		}
		if k == 0 {
			all = factor
			continue
		}
		var products []quotient
		for _, p := range all {
			for _, q := range factor {
				pq, ok := p.times(q)
				if !ok {
					return nil, l.notQuotient(e, "it puts two unknowns together, as a sum of costs does")
				}
				l.Spend(64 * len(pq.below))
				products = input.Append(l.Source, products, pq)
			}
		}
		all = products
	}
	return all, nil
}

// times returns p ⊗ q, if a term above cancels one below and so leaves a quotient.
func (p quotient) times(q quotient) (quotient, bool) {
	above, below := [2]form{p.above, q.above}, [2]form{p.below, q.below}
	for i, a := range above {
		for j, b := range below {
			if len(a) != 1 || len(b) != 1 || a[0].Col != b[0].Col {
				continue
			}
			// A lone term keeps its coefficient, as it was written. A longer form stays shared.
			rest, factor := quotient{above[1-i], below[1-j]}, a[0].Value.Div(b[0].Value)
			if len(rest.above) == 1 {
				return quotient{rest.above.scaled(factor), rest.below}, true
			}
			return quotient{rest.above, rest.below.scaled(factor.Inv())}, true
		}
	}
	return quotient{}, false
}

func (f form) scaled(factor tropical.Scalar) form {
	if factor.IsOne() {
		return f
	}
	f = slices.Clone(f)
	for k := range f {
		f[k].Value = f[k].Value.Mul(factor)
	}
	return f
}

// is reports whether f and g are one shared form.
func (f form) is(g form) bool { return len(f) == len(g) && &f[0] == &g[0] }

// merged makes one quotient of those whose denominators are multiples of the same unknown, or constants.
func merged(all []quotient) (result []quotient) {
	places, grown := map[int32]int{}, map[int]bool{}
	for _, q := range all {
		k, seen := places[q.below[0].Col]
		if len(q.below) > 1 || !seen {
			if len(q.below) == 1 {
				places[q.below[0].Col] = len(result)
			}
			result = append(result, q)
			continue
		}
		first := &result[k]
		if !grown[k] {
			first.above, grown[k] = slices.Clone(first.above), true
		}
		first.above = append(first.above, q.above.scaled(first.below[0].Value.Div(q.below[0].Value))...)
	}
	return result
}
