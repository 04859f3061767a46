package tropical

import (
	"regexp"
	"slices"
	"strconv"

	"github.com/tropkernel/tropkernel/internal/base/wording"
)

// An Objective asks to minimize the greatest of the quotients (Cx)ᵢ ⊗ (Dx)ᵢ⁻¹ or,
// with Maximize, to maximize the least of them. So the minimum is the least θ
// with Cx ≤ θ ⊗ Dx. All of this is in the semifield's order, which in min-plus and
// min-times is the reverse of the numeric one.
//
// Either matrix may have a single row, which then serves every row of the other.
// Each has a column for each unknown, and may have one more for constants. If the
// columns have labels they are matched to the unknowns by name instead, and an
// unknown can be left out. The constants are named "𝟙", and unknowns that have no
// names answer to x1, x2 and so on. A matrix without labels takes the other's.
//
//	x⁻Ax             Objective{C: A, D: I}
//	max(x) − min(x)  Objective{C: a row of 𝟙's, D: I}
//	px ⊗ (qx)⁻¹      Objective{C: p, D: q}
//
// sysfile.ParseObjective makes one from ordinary notation.
type Objective struct {
	C, D     Matrix
	Maximize bool
}

// constantLabel names the column of a cone whose unknown stands for 𝟙.
const constantLabel = "𝟙"

// defaultName matches the labels that mean something in a system without names.
var defaultName = regexp.MustCompile(`^(?:x\d+|` + constantLabel + `)$`)

// orFree returns s or, for the zero System, one with no rows in the objective's unknowns.
func (s System) orFree(o Objective) System {
	if s.A.given() || s.B.given() || s.IsAffine() {
		return s
	}
	names, n := eitherLabels(o.C.colLabels, o.D.colLabels), min(o.C.cols, o.D.cols)
	if k := slices.Index(names, constantLabel); k >= 0 {
		names = slices.Delete(slices.Clone(names), k, k+1)
	}
	if names != nil {
		n = len(names)
	}
	free := o.C.field.Zeros(0, n).labelled(nil, names)
	return System{A: free, B: free}
}

// A program is a system with an objective, in the form: the least θ with Ax ≤ Bx
// and Cx ≤ θ ⊗ Dx. Its matrices have a last column for constants if any has need
// of one. C has one row, or as many as D.
type program struct {
	system    System // affine if there is that column
	objective Objective
	C, D      Matrix
}

func (s System) program(o Objective) program {
	must(0, s.Validate())
	if o.C.cols == o.D.cols {
		// The I of x⁻Ax has no labels, and must move with A's columns.
		o.C, o.D = o.C.labelled(nil, eitherLabels(o.C.colLabels, o.D.colLabels)),
			o.D.labelled(nil, eitherLabels(o.D.colLabels, o.C.colLabels))
	}
	C, D := s.aligned("C", o.C), s.aligned("D", o.D)
	if C.rows != D.rows && C.rows != 1 && D.rows != 1 {
		failf("the objective's C has %d rows and its D has %d: they need the same number, or one of them a single row",
			C.rows, D.rows)
	}
	if s.IsAffine() || max(C.cols, D.cols) > s.A.cols {
		if !s.IsAffine() {
			s.C, s.D = s.constant(s.C), s.constant(s.D)
		}
		C, D = C.widened(s.A.cols+1), D.widened(s.A.cols+1)
	}
	for k, side := range []Matrix{C, D} {
		if !side.IsRowRegular() && (k == 1 || o.Maximize || side.IsZero()) {
			failf("the objective's %c has a row of 𝟘's, so a quotient is %s", "CD"[k], []string{"𝟘", "undefined"}[k])
		}
	}
	p := program{s, Objective{C, D, o.Maximize}, C, D}
	if o.Maximize {
		p.C, p.D = D, C
	}
	if p.D.rows == 1 && p.C.rows > 1 {
		p.C = s.A.field.ones(1, p.C.rows).Mul(p.C)
	}
	return p
}

// aligned returns a side of an objective with its columns in the order of the unknowns, and with no labels.
func (s System) aligned(name string, m Matrix) Matrix {
	unknowns, n := s.Unknowns(), s.A.cols
	if unknowns == nil && slices.ContainsFunc(m.colLabels, defaultName.MatchString) {
		for j := range n {
			unknowns = append(unknowns, "x"+strconv.Itoa(j+1))
		}
	}
	byName := unknowns != nil && m.colLabels != nil
	switch {
	case m.rows == 0:
		failf("the objective's %s has no rows", name)
	case m.field != s.A.field:
		failf("the objective's %s is %s, and the system is in %v", name, m.describe(), s.A.field)
	case !byName && m.cols != n && m.cols != n+1:
		failf("the objective's %s is %s: it needs %s, one for each unknown, or one more for constants",
			name, m.describe(), wording.Count(n, "column", "columns"))
	}
	if !byName || slices.Equal(unknowns, m.colLabels) {
		return m.labelled(nil, nil)
	}
	places := map[string]int{constantLabel: n}
	for j, unknown := range unknowns {
		if _, twice := places[unknown]; twice {
			failf("the objective cannot be matched to the unknowns by name, as %s occurs twice", quote(unknown))
		}
		places[unknown] = j
	}
	terms, cols := m.Terms(), n
	for _, label := range m.colLabels {
		if _, known := places[label]; !known {
			failf("the objective has %s, and the system has no such unknown", quote(label))
		}
		cols = max(cols, places[label]+1)
	}
	for k, t := range terms {
		terms[k].Col = places[m.colLabels[t.Col]]
	}
	return must(m.field.FromTerms(m.rows, cols, terms))
}

// widened adds columns of 𝟘's to make so many.
func (a Matrix) widened(cols int) Matrix {
	if a.cols == cols {
		return a
	}
	return a.Join(a.field.Zeros(a.rows, cols-a.cols))
}

func (f Semifield) ones(rows, cols int) Matrix {
	return f.Build(rows, cols, func(int, int) Scalar { return f.One() })
}

// Within returns the system of the solutions at which the objective is no worse
// than bound: those that meet a deadline, say. Its rows are those of
// [System.Cone], and then those of Cx ≤ bound ⊗ Dx, or of ≥ for a maximum.
func (s System) Within(o Objective, bound Scalar) (_ System, err error) {
	defer catch(&err)
	return s.orFree(o).program(o).within(bound), nil
}

func (p program) within(bound Scalar) System {
	f, n := p.C.field, p.system.A.cols
	if bound.field != f || bound.IsZero() {
		failf("the bound must be a %v scalar other than 𝟘, not the %v scalar %v", f, bound.field, bound)
	}
	C, D := p.C, p.D
	if C.rows < D.rows {
		C = C.Rows(make([]int, D.rows)...)
	}
	if p.objective.Maximize {
		C = C.Scale(bound)
	} else {
		D = D.Scale(bound)
	}
	A, B := p.system.mustCone()
	labels := A.rowLabels
	if labels != nil {
		labels = append(slices.Clip(labels), suffixed(nil, D.rows, " (objective)")...)
	}
	A, B = A.Stack(C).labelled(labels, nil), B.Stack(D).labelled(labels, nil)
	var s System
	if A.cols > n {
		s.C, s.D, A, B = A.Col(n), B.Col(n), A.Cols(upTo(n)...), B.Cols(upTo(n)...)
	}
	s.A, s.B = A.labelled(labels, p.system.Unknowns()), B.labelled(labels, p.system.Unknowns())
	return s
}
