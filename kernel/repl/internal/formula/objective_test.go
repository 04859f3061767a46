package formula

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/tropical"
)

// Whatever is accepted as an objective has, at any x, the value that %%math gives the same formula.
func TestAnObjectiveIsItsFormula(t *testing.T) {
	factors := strings.Split("x|x|x^-|x^-|x^-|A|B|p|q|p^-|q^T|t|(I x)|(A x)^-|(q^- x)|(q^- x)^-|(q^T x)^(-1)|(x^- p)|"+
		"(B x ⊕ p)|(x ⊕ q)^-|(p q^T)|(p^- q)|(x x^-)|(p x^-)|(x^- A x ⊕ t)", "|")
	random, accepted := rand.New(rand.NewPCG(5, 6)), 0
	for range 6000 {
		field := tropical.Semifield(random.IntN(4))
		matrix := func(m, n int) tropical.Matrix {
			return field.Build(m, n, func(int, int) tropical.Scalar { return field.Int(1 + random.IntN(9)) })
		}
		n := 1 + random.IntN(3)
		notebook := values{"A": matrix(n, n), "B": matrix(n, n), "p": matrix(n, 1), "q": matrix(n, 1), "t": 3}
		formula := factors[random.IntN(len(factors))]
		for range random.IntN(5) {
			formula += []string{" ", " ", " ", " ⊕ "}[random.IntN(4)] + factors[random.IntN(len(factors))]
		}
		verb := map[bool]string{false: "minimize: ", true: "maximize: "}[field.IsMin()]
		read, err := ReadSystem(t.Context(), verb+formula+"\nA x <= B x", &field, notebook.notebook())
		if err != nil {
			continue
		}
		x := matrix(n, 1)
		notebook["x"] = x
		line, err := NewCell("value := "+formula, &field, notebook.notebook()).Next(t.Context())
		if err != nil { // it multiplies strictly from the left, and so refuses x⁻ p⁻p q
			require.ErrorContains(t, err, "a product needs", formula)
			continue
		}
		accepted++
		want := line.Defined[0].Value
		if m, ok := want.(tropical.Matrix); ok && rows(m) == 1 && cols(m) == 1 {
			want = m.At(0, 0)
		}
		o := read.Objective
		if cols(o.C) > n {
			x = x.Stack(field.Vector(field.One()))
		}
		require.False(t, o.Maximize)
		require.Equal(t, want, o.D.Mul(x).Conj().Mul(o.C.Mul(x)).At(0, 0), "%s, of order %d", formula, n)
	}
	require.Greater(t, accepted, 500)
}
