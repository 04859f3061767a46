package tropical

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"
)

// Estimates are scaled into the range of floating point, whose end lies near
// 10³⁰⁸. In max-plus, multiplying every entry by one number changes nothing but
// the size of the answers, so each result must be that of the small matrices, scaled.
func TestAnswersAreTheSameAtEveryMagnitude(t *testing.T) {
	f := MaxPlus
	system, square := f.RandomSystem(4, 5, -9, 9, 1), f.Random(9, 9, -9, -1, 2)
	for exponent := -420; exponent <= 420; exponent += 7 {
		scaled := func(m Matrix) Matrix {
			rows, cols := m.Dims()
			return f.Build(rows, cols, func(i, j int) Scalar {
				if m.At(i, j).IsZero() {
					return f.Zero()
				}
				return f.MustParseScalar(fmt.Sprintf("%ve%d", m.At(i, j), exponent))
			})
		}
		for name, operation := range map[string]func(A, B, M Matrix) Matrix{
			"product": func(_, _, M Matrix) Matrix { return M.Mul(M) },
			"star":    func(_, _, M Matrix) Matrix { return must(M.Star()) },
			"basis":   func(_, _, M Matrix) Matrix { return M.Join(M.Mul(M)).Basis() },
			"S":       func(A, B, _ Matrix) Matrix { return must(Solve(A, B)).S },
			"det":     func(_, _, M Matrix) Matrix { return f.Vector(must(Det(M)).Value) },
		} {
			want := scaled(operation(system.A, system.B, square))
			require.True(t, want.Equal(operation(scaled(system.A), scaled(system.B), scaled(square))), "%s at 1e%d", name, exponent)
		}
	}
}
