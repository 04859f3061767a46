package notation

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/lex"
	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
)

// A form is a tropical linear form, as a list of terms to be added by ⊕. The
// Col of each is the number of its unknown, or constantTerm.
type form []input.Entry

const constantTerm = -1

// A linearizer turns the sides of statements into linear forms.
type linearizer struct {
	*input.Source
	text               string
	add, dual, mul     lex.Kind // ⊕, the other of max and min, and ⊗
	juxtaposes, unsure bool     // 2x is 2 ⊗ x; or may be, in a text that writes ⊕ but names no semifield
	unknowns           []unknown
	columns            map[string]int32 // the place among them of each key
	declared           bool             // there can be no more
}

func newLinearizer(in *input.Source, text string) *linearizer {
	l := &linearizer{Source: in, text: text, add: lex.Max, dual: lex.Min, mul: lex.Plus, columns: map[string]int32{}}
	if in.Field().IsMin() {
		l.add, l.dual = lex.Min, lex.Max
	}
	if in.Field().IsTimes() {
		l.mul = lex.Times
	}
	return l
}

// operation returns the ordinary operation that a node stands for.
func (l *linearizer) operation(e *expr) lex.Kind {
	switch e.kind {
	case lex.Oplus:
		return l.add
	case lex.Otimes:
		return l.mul
	case juxtaposed:
		if l.juxtaposes {
			return l.mul
		}
		return lex.Times
	}
	return e.kind
}

func (l *linearizer) show(e *expr) string { return wording.Quote(l.text[e.start:e.end]) }

func (l *linearizer) notLinear(e *expr, why string, args ...any) error {
	return input.ErrorAt(l.text, e.start, "%s is not tropically linear in %v: %s",
		l.show(e), l.Field(), fmt.Sprintf(why, args...))
}

func (l *linearizer) badConstant(e *expr, cause error) error {
	return input.ErrorAt(l.text, e.start, "cannot use %s: %w", l.show(e), cause)
}

// forms returns e ⊗ factor as linear forms. There is one, unless e is on the
// greater side of an inequality: there y ≤ min(u, v) says y ≤ u and y ≤ v.
func (l *linearizer) forms(e *expr, factor constant, greater bool) ([]form, error) {
	kind := l.operation(e)
	switch {
	case greater && e.variable && kind == l.mul:
		inner, factor, err := l.split(e, factor)
		if err != nil {
			return nil, err
		}
		return l.forms(inner, factor, true)
	case greater && e.variable && kind == l.dual:
		var all []form
		for _, operand := range e.operands {
			some, err := l.forms(operand, factor, true)
			if err != nil {
				return nil, err
			}
			all = append(all, some...)
		}
		return all, nil
	}
	var f form
	err := l.collect(&f, e, factor)
	return []form{f}, err
}

// collect adds e ⊗ factor to f.
func (l *linearizer) collect(f *form, e *expr, factor constant) error {
	switch kind := l.operation(e); {
	case !e.variable:
		value, err := l.evaluate(e)
		if err != nil {
			return err
		}
		if factor, err = l.scale(e, factor, value); err != nil {
			return err
		}
		return l.addTerm(f, constantTerm, e, factor)
	case kind == lex.Name:
		column, err := l.column(e.text, e.start)
		if err != nil {
			return err
		}
		return l.addTerm(f, column, e, factor)
	case kind == l.add || kind == l.dual && len(e.operands) == 1:
		for _, operand := range e.operands {
			if err := l.collect(f, operand, factor); err != nil {
				return err
			}
		}
		return nil
	case kind == l.mul:
		inner, factor, err := l.split(e, factor)
		if err != nil {
			return err
		}
		return l.collect(f, inner, factor)
	}
	return l.refuse(e)
}

// refuse says why an operation on unknowns has no place in the semifield.
func (l *linearizer) refuse(e *expr) error {
	unknowns := 0
	for _, operand := range e.operands {
		if operand.variable {
			unknowns++
		}
	}
	switch {
	case e.kind == lex.Min:
		return l.notLinear(e, "min can stand only as the whole of the greater side, as in x <= min(y, z)")
	case e.kind == lex.Max:
		return l.notLinear(e, "max can stand only as the whole of the smaller side, as in max(x, y) <= z")
	case e.kind == lex.Minus:
		return l.notLinear(e, "an unknown cannot be negated")
	case e.kind == lex.Plus:
		return l.notLinear(e, "an unknown can be multiplied by a constant, but nothing can be added to it")
	case unknowns > 1:
		return l.notLinear(e, "a term has at most one unknown")
	}
	times := tropical.MaxTimes
	if l.Field().IsMin() {
		times = tropical.MinTimes
	}
	plus := map[lex.Kind]tropical.Semifield{lex.Max: tropical.MaxPlus, lex.Min: tropical.MinPlus}[l.add]
	if e.kind == juxtaposed && l.unsure {
		return input.ErrorAt(l.text, e.start,
			"beside ⊕, %s is a product by ⊗, which depends on the semifield: start with the line "+
				`"semifield: %v" if ⊗ adds, or "semifield: %v" if it multiplies, or use %s`, l.show(e), plus, times,
			input.FixSemifield)
	}
	if e.kind == juxtaposed {
		l.Note(input.LineAt(l.text, e.start), "if %s is a product in %v, write + or ⊗ in it", l.show(e), plus)
	}
	return l.notLinear(e, "a constant can be added to an unknown, but cannot multiply it (for that, "+
		"start with the line \"semifield: %v\")", times)
}

// split takes a ⊗-product apart into its one operand with unknowns, and factor times the rest.
func (l *linearizer) split(e *expr, factor constant) (*expr, constant, error) {
	var inner *expr
	rest := neutral(l.mul)
	for _, operand := range e.operands {
		switch {
		case operand.variable && operand.inverted && l.mul == lex.Plus:
			return nil, factor,
				l.notLinear(e, "an unknown cannot be subtracted; add %s to the other side instead", l.show(operand))
		case operand.variable && operand.inverted:
			return nil, factor, l.notLinear(e, "an unknown cannot be a divisor; multiply the other side by %s instead",
				l.show(operand))
		case e.kind == juxtaposed && l.mul == lex.Plus && operand.kind == lex.Times &&
			strings.ContainsAny(l.text[operand.start:operand.end], "*·⋅×"):
			return nil, factor, l.notLinear(e, "it has products both with a sign and without: write ⊗ for each")
		case operand.variable && inner != nil:
			if inner.text == "e" {
				l.Note(input.LineAt(l.text, e.start), whyE)
			}
			return nil, factor, l.notLinear(e, "a term has at most one unknown")
		case operand.variable:
			inner = operand
			continue
		}
		value, err := l.evaluate(operand)
		if err != nil {
			return nil, factor, err
		}
		if rest, err = rest.combine(l.mul, value, operand.inverted); err != nil {
			return nil, factor, l.badConstant(e, err)
		}
	}
	factor, err := l.scale(e, factor, rest)
	return inner, factor, err
}

// scale returns factor ⊗ value, where value comes from e and must lie in the semifield.
func (l *linearizer) scale(e *expr, factor, value constant) (constant, error) {
	_, err := l.scalar(value)
	if err == nil {
		factor, err = factor.combine(l.mul, value, false)
	}
	if err != nil {
		return factor, l.badConstant(e, err)
	}
	return factor, nil
}

func (l *linearizer) addTerm(f *form, column int32, e *expr, coefficient constant) error {
	x, err := l.scalar(coefficient)
	if err != nil {
		return l.badConstant(e, err)
	}
	*f = append(*f, input.Entry{Col: column, Value: x})
	return nil
}

func (l *linearizer) scalar(a constant) (tropical.Scalar, error) {
	field := l.Field()
	if a.q == nil {
		if field == tropical.MaxTimes || a.negative == field.IsMin() {
			return tropical.Scalar{}, fmt.Errorf("this infinity is not in %v, whose 𝟘 is %v", field, field.Zero())
		}
		return field.Zero(), nil
	}
	if err := l.SpendDigits(a.bits() / 3); err != nil {
		return tropical.Scalar{}, err
	}
	x, err := field.Rat(a.q)
	if err != nil {
		return x, input.Unprefixed(err)
	}
	return x, nil
}

// evaluate returns the value of an expression with no unknowns.
func (l *linearizer) evaluate(e *expr) (constant, error) {
	kind := l.operation(e)
	switch kind {
	case lex.Number:
		x, err := tropical.MaxPlus.ParseScalar(e.text)
		if err != nil {
			return constant{}, input.ErrorAt(l.text, e.start, "%w", err)
		}
		q, _ := x.Rat()
		return constant{q: q}, nil
	case lex.One:
		return neutral(l.mul), nil
	case lex.Infinity:
		return constant{}, nil
	case lex.Zero:
		if l.Field() == tropical.MaxTimes {
			return constant{q: new(big.Rat)}, nil
		}
		return constant{negative: !l.Field().IsMin()}, nil
	}
	result := neutral(kind)
	for i, operand := range e.operands {
		value, err := l.evaluate(operand)
		switch {
		case err != nil:
			return value, err
		case kind == lex.Minus:
			result = value.negated()
		case kind == lex.Plus || kind == lex.Times:
			if result, err = result.combine(kind, value, operand.inverted); err != nil {
				return result, l.badConstant(e, err)
			}
		case i == 0 || kind == lex.Max && result.less(value) || kind == lex.Min && value.less(result):
			result = value
		}
	}
	return result, nil
}
