package view

import (
	"hash/maphash"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/tropical"
)

func sumName(f tropical.Semifield) document.Text {
	if f.IsMin() {
		return document.F("$min$")
	}
	return document.F("$max$")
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
func (f form) ordinary() document.Text {
	var present []int
	for j := range f.len {
		if !f.coefficient(j).IsZero() {
			present = append(present, j)
		}
	}
	item := func(k int) document.Text { return term(f.coefficient(present[k]), f.variable(present[k])) }
	switch len(present) {
	case 0:
		return Scalar(f.field.Zero())
	case 1:
		return item(0)
	}
	return document.F("$%v(%v)$", sumName(f.field), commas(len(present), item))
}

func term(coefficient tropical.Scalar, variable document.Text) document.Text {
	switch {
	case variable == nil:
		return Scalar(coefficient)
	case coefficient.IsOne():
		return document.F("$%v$", variable)
	case coefficient.Semifield().IsTimes():
		if q, root := coefficient.Radical(); root == 1 && !q.IsInt() {
			return document.F("$%v%v%v·%v$", document.F("$($").With(document.ScreenOnly), Scalar(coefficient), document.F("$)$").With(document.ScreenOnly), variable)
		}
		return document.F("$%v·%v$", Scalar(coefficient), variable)
	}
	if magnitude, negative := strings.CutPrefix(coefficient.String(), "-"); negative {
		return document.F("$%v − %v$", variable, document.Number(magnitude))
	}
	return document.F("$%v + %v$", variable, Scalar(coefficient))
}

// sign returns the relation's symbol.
func sign(r tropical.Relation) document.Text {
	return document.F(map[tropical.Relation]string{tropical.Leq: "$≤$", tropical.Geq: "$≥$", tropical.Eq: "$=$"}[r])
}

// numericSign returns the sign that a relation in the semifield's order has between numbers.
func numericSign(f tropical.Semifield, r tropical.Relation) document.Text {
	if f.IsMin() && r != tropical.Eq {
		return sign(tropical.Leq + tropical.Geq - r)
	}
	return sign(r)
}

// Inequality returns row i of a valid system in ordinary notation.
func Inequality(s tropical.System, i int) document.Text {
	n, names := cols(s.A), Unknowns(s)
	side := func(m, constants tropical.Matrix) document.Text {
		f := rowForm(m, i, names)
		if rows(constants) > 0 {
			f.len++
			f.coefficient = func(j int) tropical.Scalar {
				if j == n {
					return constants.At(i, 0)
				}
				return m.At(i, j)
			}
			f.variable = func(j int) document.Text {
				if j == n {
					return nil
				}
				return names(j)
			}
		}
		return f.ordinary()
	}
	return document.F("$%v %v %v$", side(s.A, s.C), numericSign(s.A.Semifield(), s.Relation), side(s.B, s.D))
}

// mostParameters is the most generators that are written out again in ordinary
// notation. Past it that would only double an output that nobody reads as formulas.
const mostParameters = 2000

// parametric writes x = Mv in ordinary notation, with equal unknowns on one line.
func parametric(m tropical.Matrix, unknowns, parameters Names) document.Block {
	if cols(m) > mostParameters {
		return note("With more than %v generators it is not written out in ordinary notation.", wording.Thousands(mostParameters))
	}
	groups := equalRows(m)
	return document.List{Len: len(groups), Noun: lineNoun, Item: func(k int) document.Text {
		left := document.Join(len(groups[k]), document.F("$ = $"), unknowns.pick(groups[k]))
		return document.F("$%v = %v$", left, rowForm(m, groups[k][0], parameters).ordinary())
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
func series(letter string, n int) document.Text {
	if n > 3 {
		return document.F("$%v, …, %v$", document.Indexed(letter, 1), document.Indexed(letter, n))
	}
	return commas(n, indexed(letter))
}

// anyValues says what the parameters range over: "any real numbers v₁, v₂".
func anyValues(f tropical.Semifield, letter string, n int, zeroToo bool) document.Text {
	kind := "real"
	if f.IsTimes() {
		kind = "positive"
	}
	text := document.F("any %v %v", kind, series(letter, n))
	if zeroToo {
		return document.F("%v (or %v)", text, Scalar(f.Zero()))
	}
	return text
}
