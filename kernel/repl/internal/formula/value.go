package formula

import (
	"fmt"

	"github.com/tropkernel/tropkernel/tropical"
)

type form uint8

const (
	scalar   form = iota // x; 𝟘 also serves as the zero matrix of any size
	matrix               // m
	identity             // x ⊗ I, of whatever order fits
	several              // items, the results of one function
)

// A value is what a node comes to.
type value struct {
	form  form
	x     tropical.Scalar
	m     tropical.Matrix
	items []value
	size  int // in place of all these, for an argument such as that of I(3)
}

func scalarValue(x tropical.Scalar) value { return value{form: scalar, x: x} }
func matrixValue(m tropical.Matrix) value { return value{form: matrix, m: m} }

func rows(m tropical.Matrix) int { n, _ := m.Dims(); return n }
func cols(m tropical.Matrix) int { _, n := m.Dims(); return n }

func (v value) isZero() bool { return v.form != matrix && v.x.IsZero() }

// scalar returns v as a number, which a 1×1 matrix also is.
func (v value) scalar() (tropical.Scalar, bool) {
	if v.form == matrix && rows(v.m) == 1 && cols(v.m) == 1 {
		return v.m.At(0, 0), true
	}
	return v.x, v.form == scalar
}

func (v value) equal(w value) bool { return v.form == w.form && v.x == w.x && v.m.Equal(w.m) }

// String describes v in a message.
func (v value) String() string {
	switch v.form {
	case matrix:
		return fmt.Sprintf("%d×%d", rows(v.m), cols(v.m))
	case identity:
		return "square"
	default:
		return "a number"
	}
}

// fit returns v as a matrix of the given size, if it can be one.
func (e *evaluator) fit(v value, m, n int) (_ tropical.Matrix, ok bool) {
	switch {
	case v.form == matrix:
		return v.m, rows(v.m) == m && cols(v.m) == n
	case v.isZero():
		return e.field.Zeros(m, n), true
	case m == n && (v.form == identity || n == 1):
		return e.field.Identity(n).Scale(v.x), true
	}
	return tropical.Matrix{}, false
}

// matrix returns v as a matrix, which for a number is 1×1.
func (e *evaluator) matrix(v value) tropical.Matrix {
	switch v.form {
	case identity:
		e.fail("nothing here tells the order of I: write it, as in I(3)")
	case scalar:
		return e.field.Vector(v.x)
	default:
	}
	return v.m
}

func (e *evaluator) square(m tropical.Matrix) tropical.Matrix {
	if rows(m) != cols(m) {
		e.fail("%s needs a square matrix, but %s is %v", e.source(e.at), e.source(e.at.operands[0]), matrixValue(m))
	}
	return m
}

// alike returns the two operands of the current node as matrices of one size.
func (e *evaluator) alike(a, b value) (x, y tropical.Matrix) {
	model := a
	if a.form != matrix && (b.form == matrix || a.form == identity) {
		model = b
	}
	m, n := e.matrix(model).Dims()
	x, okX := e.fit(a, m, n)
	y, okY := e.fit(b, m, n)
	if !okX || !okY {
		e.mismatch(a, b, "their sizes must be the same")
	}
	return x, y
}

func (e *evaluator) mismatch(a, b value, rule string) {
	e.fail("%s is %v and %s is %v: %s", e.source(e.at.operands[0]), a, e.source(e.at.operands[1]), b, rule)
}

func (e *evaluator) add(a, b value) value {
	_, isA := a.scalar()
	_, isB := b.scalar()
	switch {
	case a.form == b.form && a.form != matrix:
		return value{form: a.form, x: a.x.Add(b.x)}
	case a.isZero():
		return b
	case b.isZero():
		return a
	case isA != isB && (a.form == scalar || b.form == scalar):
		x, m := e.source(e.at.operands[0]), e.source(e.at.operands[1])
		if isB {
			x, m = m, x
		}
		e.fail("%q is ambiguous, as a sum of a matrix and a number: write %s ⊕ %s I to add it on the diagonal, "+
			"or %[3]s ⊗ %[2]s to multiply every entry by it", e.source(e.at), m, x)
	}
	x, y := e.alike(a, b)
	return matrixValue(x.Add(y))
}

func (e *evaluator) multiply(a, b value) value {
	switch {
	case a.form != matrix && b.form != matrix:
		return value{form: max(a.form, b.form), x: a.x.Mul(b.x)}
	case a.form != matrix:
		return matrixValue(b.m.Scale(a.x))
	case b.form != matrix:
		return matrixValue(a.m.Scale(b.x))
	case cols(a.m) == rows(b.m):
		product := matrixValue(a.m.Mul(b.m, e.options...))
		if x, ok := product.scalar(); ok { // as in x⁻Ax
			return scalarValue(x)
		}
		return product
	}
	if x, ok := a.scalar(); ok {
		return matrixValue(b.m.Scale(x))
	}
	x, ok := b.scalar()
	if !ok {
		e.mismatch(a, b, "a product needs as many columns on the left as there are rows on the right")
	}
	return matrixValue(a.m.Scale(x))
}

func (e *evaluator) diagonal(args []value) value {
	x := e.matrix(args[0])
	if rows(x) == 1 {
		x = x.T()
	}
	if cols(x) != 1 {
		e.fail("diag needs a vector, but %s is %v", e.source(e.at.operands[0]), args[0])
	}
	return matrixValue(e.field.Build(rows(x), rows(x), func(i, j int) tropical.Scalar {
		if i == j {
			return x.At(i, 0)
		}
		return e.field.Zero()
	}))
}

// fieldOf returns the semifield of a variable's content, if it has one.
func fieldOf(content any) (_ tropical.Semifield, ok bool) {
	switch content := content.(type) {
	case tropical.Matrix:
		return content.Semifield(), true
	case tropical.Scalar:
		return content.Semifield(), true
	}
	return tropical.MaxPlus, false
}
