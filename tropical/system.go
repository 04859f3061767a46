package tropical

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/tropkernel/tropkernel/internal/base/unwind"
)

// A Relation joins the two sides of a system, in the semifield's order.
type Relation uint8

// The relations.
const (
	Leq Relation = iota // ≤
	Geq                 // ≥
	Eq                  // =
)

// String returns "<=", ">=" or "=".
func (r Relation) String() string {
	if r > Eq {
		return fmt.Sprintf("Relation(%d)", uint8(r))
	}
	return [...]string{"<=", ">=", "="}[r]
}

// A System is Ax ≤ Bx or, with constants, the affine Ax ⊕ c ≤ Bx ⊕ d; Relation
// can replace ≤. The column labels of A or B name the unknowns.
type System struct {
	A, B     Matrix
	Relation Relation
	C, D     Matrix // optional vectors; one that is left out is all 𝟘
}

// IsAffine reports whether the system has constants.
func (s System) IsAffine() bool { return s.C.given() || s.D.given() }

func (a Matrix) given() bool { return a.rows > 0 || a.cols > 0 }

// Unknowns returns the names of the unknowns, or nil if they have none.
func (s System) Unknowns() []string { return slices.Clone(eitherLabels(s.A.colLabels, s.B.colLabels)) }

// Validate returns an error unless the parts of the system fit together.
func (s System) Validate() error {
	A, B := s.A, s.B
	switch {
	case A.field != B.field:
		return errorf("A is %s and B is %s: their semifields must be the same", A.describe(), B.describe())
	case !A.sameShape(B):
		return errorf("A is %s and B is %s: their shapes must be the same", A.describe(), B.describe())
	case A.cols == 0:
		return errorf("A and B have no columns, so there are no unknowns")
	case s.Relation > Eq:
		return errorf("%v is not a relation: use Leq, Geq or Eq", s.Relation)
	}
	// Sides whose columns are named in different orders would be solved wrongly without a word.
	for j := range min(len(A.colLabels), len(B.colLabels)) {
		if A.colLabels[j] != B.colLabels[j] {
			return errorf("column %d is named %s in A and %s in B: both must list the same unknowns in the same order",
				j+1, quote(A.colLabels[j]), quote(B.colLabels[j]))
		}
	}
	for k, constant := range []Matrix{s.C, s.D} {
		if constant.given() && (constant.field != A.field || constant.rows != A.rows || constant.cols != 1) {
			return errorf("%c is %s, and must be a %d×1 %v vector", "cd"[k], constant.describe(), A.rows, A.field)
		}
	}
	return nil
}

// Cone returns the system in the form Ax ≤ Bx. For ≥ the sides change places.
// An equation of m rows becomes its m rows of ≤ and then its m rows of ≥. The
// constants of an affine system become a last column, whose unknown stands for 𝟙.
func (s System) Cone() (A, B Matrix, err error) {
	defer catch(&err)
	if err := s.Validate(); err != nil {
		return Matrix{}, Matrix{}, err
	}
	A, B = s.A, s.B
	rows, unknowns := eitherLabels(A.rowLabels, B.rowLabels), s.Unknowns()
	if s.IsAffine() {
		A, B = A.Join(s.constant(s.C)), B.Join(s.constant(s.D))
		if unknowns != nil {
			unknowns = append(unknowns, constantLabel)
		}
	}
	switch s.Relation {
	case Geq:
		A, B = B, A
	case Eq:
		rows = slices.Concat(suffixed(rows, A.rows, " (≤)"), suffixed(rows, A.rows, " (≥)"))
		A, B = A.Stack(B), B.Stack(A)
	}
	return A.labelled(rows, unknowns), B.labelled(rows, unknowns), nil
}

func (s System) mustCone() (A, B Matrix) {
	A, B, err := s.Cone()
	if err != nil {
		unwind.With(err)
	}
	return A, B
}

func (s System) constant(c Matrix) Matrix {
	if c.given() {
		return c
	}
	return s.A.field.Zeros(s.A.rows, 1)
}

// suffixed labels the halves of an equation's rows, numbering rows that have no label.
func suffixed(labels []string, count int, suffix string) []string {
	result := make([]string, count)
	for i := range result {
		result[i] = strconv.Itoa(i+1) + suffix
		if labels != nil {
			result[i] = labels[i] + suffix
		}
	}
	return result
}

// Holds reports whether every column of x satisfies the system. Like
// arithmetic, it panics if shapes or semifields do not fit.
func (s System) Holds(x Matrix, opts ...Option) bool {
	A, B := s.mustCone()
	s.A.require("multiply", x, s.A.cols == x.rows)
	if s.IsAffine() {
		x = x.Stack(x.field.Build(1, x.cols, func(int, int) Scalar { return x.field.One() }))
	}
	return A.Mul(x, opts...).Leq(B.Mul(x, opts...))
}

// pointsAndRays splits the generators of an affine system's cone. For another
// system it returns zero values.
func (s System) pointsAndRays(S Matrix) (points, rays Matrix) {
	if !s.IsAffine() {
		return Matrix{}, Matrix{}
	}
	last := S.rows - 1
	var finite, infinite []int
	for j := range S.cols {
		if S.at(last, j).IsZero() {
			infinite = append(infinite, j)
		} else {
			finite = append(finite, j)
		}
	}
	points = S.field.Build(last, len(finite), func(i, j int) Scalar { return S.at(i, finite[j]).Div(S.at(last, finite[j])) })
	rays = S.field.Build(last, len(infinite), func(i, j int) Scalar { return S.at(i, infinite[j]) })
	return points.labelled(s.Unknowns(), nil), rays.labelled(s.Unknowns(), nil)
}
