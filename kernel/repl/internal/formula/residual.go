package formula

import (
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/lex"
	"github.com/tropkernel/tropkernel/internal/base/tex"
	"github.com/tropkernel/tropkernel/tropical"
)

// backslash is the sign of A\B. Package lex has no kind for it, as there it always starts a LaTeX command.
const backslash = lex.Ignored + 1

// endsOperand reports whether a residual's sign can follow t, which comes after a token of the given kind.
func (t token) endsOperand(before lex.Kind) bool {
	ends := []lex.Kind{lex.Number, lex.Infinity, lex.Zero, lex.Name, lex.Close, lex.Superscript}
	return slices.Contains(ends, t.Kind) || before == lex.Power || t.is(lex.Times, "*") && !t.spaced
}

// atResidual reports whether the scanner is at a backslash that stands between
// two operands, and is not one of LaTeX's: A\B and A\(B C), but not A\oplus B or A\mu.
func (s *scanner) atResidual() bool {
	rest, found := strings.CutPrefix(s.Text[s.Pos:], `\`)
	if !found || !s.afterOperand || s.inLaTeX {
		return false
	}
	command := lex.CommandName(rest)
	switch _, known := tex.Symbols[command]; {
	case command == " ":
		ahead := newScanner(rest)
		return ahead.next().startsOperand()
	case command == "[", command == "(":
		return true
	case command == `\`, known && len(command) > 1, strings.HasPrefix(rest[len(command):], "{"):
		return false
	}
	ahead := s.Lexer
	kind, _ := ahead.Scan()
	return kind == lex.Invalid
}

// residual scans the sign at which atResidual holds.
func (s *scanner) residual() lex.Token {
	t := lex.Token{Kind: backslash, Start: s.Pos, End: s.Pos + 1, Text: `\`}
	if s.Pos++; s.Text[t.Start-1] != ' ' && strings.HasPrefix(s.Text[s.Pos:], " ") {
		t.Kind, t.Text = lex.Invalid, `"\ " is ambiguous, as in LaTeX it is a blank: `+
			`write A\B or A \ B for the residual, or A B for the product`
	}
	return t
}

// clash reports whether two signs in a row need parentheses. Papers read
// A\BC as A\(BC), and programs as (A\B)C.
func clash(first, second *infix) bool {
	return first.level == second.level && (first.residual || second.residual)
}

func isFraction(n *node) bool { return n.kind == number && strings.Contains(n.text, "/") }

// checkResidual refuses "left op right" if left ends in an operand that op might take for itself.
func (p *parser) checkResidual(left *node, op *infix, right *node) {
	if op.residual && op.sign == "/" && isFraction(right) && !right.grouped {
		top, bottom, _ := strings.Cut(right.text, "/")
		p.ambiguous(left.start, right.end, "(%s/%s)/%s or %[1]s/(%[2]s/%[3]s)", p.source(left), top, bottom)
	}
	if left.kind != binary || left.grouped || !clash(left.infix, op) {
		return
	}
	written := func(op *infix) string { return strings.Replace(op.sign, "⊗", " ", 1) }
	p.ambiguous(left.start, right.end, "(%s%s%s)%s%s or %[1]s%[2]s(%[3]s%[4]s%[5]s)",
		p.source(left.operands[0]), written(left.infix), p.source(left.operands[1]), written(op), p.source(right))
}

func (e *evaluator) leftResidual(a, b value) value {
	if a.form != matrix {
		return e.multiply(e.inverse(a), b)
	}
	dividend := e.dividend(b, rows(a.m))
	if rows(dividend) != rows(a.m) {
		e.mismatch(a, b, "this residual needs the same number of rows on both sides")
	}
	return e.quotient(tropical.LeftResidual(a.m, dividend, e.options...))
}

func (e *evaluator) rightResidual(b, a value) value {
	// In max-plus the residual t/2 would be t − 2, and whoever writes it means a half.
	if a.form == scalar && !e.field.IsTimes() {
		e.fail("%q is ambiguous, as a division by a number: write %s ⊗ %s^(-1) for the residual, which subtracts, "+
			"or %[2]s^(1/%[3]s) for the ordinary quotient of two numbers",
			e.source(e.at), e.source(e.at.operands[0]), e.source(e.at.operands[1]))
	}
	if a.form != matrix {
		return e.multiply(b, e.inverse(a))
	}
	dividend := e.dividend(b, cols(a.m))
	if cols(dividend) != cols(a.m) {
		e.mismatch(b, a, "this residual needs the same number of columns on both sides")
	}
	return e.quotient(tropical.RightResidual(dividend, a.m, e.options...))
}

// inverse returns that of a number, or of a multiple of I, by which a residual divides.
func (e *evaluator) inverse(v value) value {
	if v.isZero() {
		e.fail("%s does not exist: it divides by 𝟘, and %v has no top element", e.source(e.at), e.field)
	}
	return value{form: v.form, x: v.x.Inv()}
}

// dividend returns v as a matrix. I and 𝟘 take the given order.
func (e *evaluator) dividend(v value, order int) tropical.Matrix {
	if m, ok := e.fit(v, order, order); ok {
		return m
	}
	return e.matrix(v)
}

// quotient returns a residual as a value, or its error in the words of the formula.
func (e *evaluator) quotient(x tropical.Matrix, err error) value {
	if err != nil {
		if _, why, found := strings.Cut(err.Error(), " does not exist: "); found {
			e.fail("%s does not exist: %s", e.source(e.at), why)
		}
	}
	if number, ok := matrixValue(must(x, err)).scalar(); ok {
		return scalarValue(number)
	}
	return matrixValue(x)
}
