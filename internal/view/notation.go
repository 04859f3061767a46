package view

import (
	"hash/maphash"
	"strings"

	"github.com/tropkernel/tropkernel/internal/doc"
	"github.com/tropkernel/tropkernel/tropical"
)

func sumName(f tropical.Semifield) doc.Text {
	if f.IsMin() {
		return doc.F("$min$")
	}
	return doc.F("$max$")
}

// A form is the sum of some coefficients times their variables.
type form struct {
	field       tropical.Semifield
	len         int
	coefficient func(j int) tropical.Scalar
	variable    Names // nil text for a constant
}

func rowForm(m tropical.Matrix, i int, variables Names) form {
	return form{m.Semifield(), cols(m), func(j int) tropical.Scalar { return m.At(i, j) }, variables}
}

// ordinary writes the form in ordinary notation, as in max(v₁, v₂ + 2).
func (f form) ordinary() doc.Text {
	var present []int
	for j := range f.len {
		if !f.coefficient(j).IsZero() {
			present = append(present, j)
		}
	}
	item := func(k int) doc.Text { return term(f.coefficient(present[k]), f.variable(present[k])) }
	switch len(present) {
	case 0:
		return Scalar(f.field.Zero())
	case 1:
		return item(0)
	}
	return doc.F("$%v(%v)$", sumName(f.field), commas(len(present), item))
}

func term(coefficient tropical.Scalar, variable doc.Text) doc.Text {
	switch {
	case variable == nil:
		return Scalar(coefficient)
	case coefficient.IsOne():
		return doc.F("$%v$", variable)
	case coefficient.Semifield().IsTimes():
		if q, root := coefficient.Radical(); root == 1 && !q.IsInt() {
			return doc.F("$%v%v%v·%v$", doc.F("$($").With(doc.ScreenOnly), Scalar(coefficient), doc.F("$)$").With(doc.ScreenOnly), variable)
		}
		return doc.F("$%v·%v$", Scalar(coefficient), variable)
	}
	if magnitude, negative := strings.CutPrefix(coefficient.String(), "-"); negative {
		return doc.F("$%v − %v$", variable, doc.Number(magnitude))
	}
	return doc.F("$%v + %v$", variable, Scalar(coefficient))
}

// sign returns the relation's symbol.
func sign(r tropical.Relation) doc.Text {
	return doc.F(map[tropical.Relation]string{tropical.Leq: "$≤$", tropical.Geq: "$≥$", tropical.Eq: "$=$"}[r])
}

// numericSign returns the sign that a relation in the semifield's order has between numbers.
func numericSign(f tropical.Semifield, r tropical.Relation) doc.Text {
	if f.IsMin() && r != tropical.Eq {
		return sign(tropical.Leq + tropical.Geq - r)
	}
	return sign(r)
}

// Inequality returns row i of a valid system in ordinary notation.
func Inequality(s tropical.System, i int) doc.Text {
	n, names := cols(s.A), Unknowns(s)
	side := func(m, constants tropical.Matrix) doc.Text {
		f := rowForm(m, i, names)
		if rows(constants) > 0 {
			f.len++
			f.coefficient = func(j int) tropical.Scalar {
				if j == n {
					return constants.At(i, 0)
				}
				return m.At(i, j)
			}
			f.variable = func(j int) doc.Text {
				if j == n {
					return nil
				}
				return names(j)
			}
		}
		return f.ordinary()
	}
	return doc.F("$%v %v %v$", side(s.A, s.C), numericSign(s.A.Semifield(), s.Relation), side(s.B, s.D))
}

// mostParameters is the most generators that are written out again in ordinary
// notation. Past it that would only double an output that nobody reads as formulas.
const mostParameters = 2000

// parametric writes x = Mv in ordinary notation, with equal unknowns on one line.
func parametric(m tropical.Matrix, unknowns, parameters Names) doc.Block {
	if cols(m) > mostParameters {
		return note("With more than %v generators it is not written out in ordinary notation.", doc.Thousands(mostParameters))
	}
	groups := equalRows(m)
	return doc.List{Len: len(groups), Noun: lineNoun, Item: func(k int) doc.Text {
		left := doc.Join(len(groups[k]), doc.F("$ = $"), unknowns.pick(groups[k]))
		return doc.F("$%v = %v$", left, rowForm(m, groups[k][0], parameters).ordinary())
	}}
}

// equalRows groups the rows of m that are equal, in the order of their first.
func equalRows(m tropical.Matrix) (groups [][]int) {
	var hash maphash.Hash
	groupOf := map[uint64]int{}
	for i := range rows(m) {
		hash.Reset()
		for j := range cols(m) {
			maphash.WriteComparable(&hash, m.At(i, j))
		}
		if k, seen := groupOf[hash.Sum64()]; seen && m.Row(i).Equal(m.Row(groups[k][0])) {
			groups[k] = append(groups[k], i)
			continue
		}
		groupOf[hash.Sum64()] = len(groups)
		groups = append(groups, []int{i})
	}
	return groups
}

// ParameterLetters returns letters for the weights of points and of rays that
// the user has not taken for unknowns.
func ParameterLetters(unknowns []string) (points, rays string) {
	var free []string
	for _, letter := range []string{"v", "u", "t", "s", "w", "λ", "μ"} {
		taken := false
		for _, name := range unknowns {
			taken = taken || strings.TrimRight(name, "_0123456789₀₁₂₃₄₅₆₇₈₉") == letter
		}
		if !taken {
			free = append(free, letter)
		}
	}
	free = append(free, "ξ", "η")
	return free[1], free[0]
}

// series returns "v₁", "v₁, v₂" or "v₁, …, v₉".
func series(letter string, n int) doc.Text {
	if n > 3 {
		return doc.F("$%v, …, %v$", doc.Indexed(letter, 1), doc.Indexed(letter, n))
	}
	return commas(n, indexed(letter))
}

// anyValues says what the parameters range over: "any real numbers v₁, v₂".
func anyValues(f tropical.Semifield, letter string, n int, zeroToo bool) doc.Text {
	kind := "real"
	if f.IsTimes() {
		kind = "positive"
	}
	text := doc.F("any %v %v", kind, series(letter, n))
	if zeroToo {
		return doc.F("%v (or %v)", text, Scalar(f.Zero()))
	}
	return text
}
