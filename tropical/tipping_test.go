package tropical_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/tropkernel/tropkernel/internal/dev/testenv"
	"github.com/tropkernel/tropkernel/tropical"
)

func TestTippingPointsAgreeWithSolve(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		p := drawPalette(t)
		for range 6 {
			m, n := p.upTo(3), p.upTo(4)
			s, i, j, inB := p.system(m, n), p.random.IntN(m), p.random.IntN(n), p.random.IntN(2) == 0
			find := s.TippingPointA
			if inB {
				find = s.TippingPointB
			}
			r, err := find(i, j)
			require.NoError(t, err)
			with := func(value tropical.Scalar) tropical.System {
				changed := s
				if inB {
					changed.B = s.B.With(i, j, value)
				} else {
					changed.A = s.A.With(i, j, value)
				}
				return changed
			}
			values := []tropical.Scalar{p.Zero(), p.regular(), p.regular().Pow(20), p.regular().Pow(-20)}
			for outwards, end := range map[int]*tropical.TippingEnd{-1: r.Low, 1: r.High} {
				if end == nil {
					continue
				}
				require.True(t, end.X.IsRegular() && with(end.Value).Holds(end.X))
				for _, nudge := range nudges(p.Semifield) {
					requireRuledOut(t, with(end.Value.Mul(nudge.Pow(outwards))), end.Obstruction)
					values = append(values, end.Value.Div(nudge.Pow(outwards)))
				}
			}
			if !r.Finite {
				requireRuledOut(t, with(p.regular()), r.Obstruction)
			}
			for _, v := range values {
				inside := r.Finite && (r.Low == nil || r.Low.Value.Leq(v)) && (r.High == nil || v.Leq(r.High.Value))
				if v.IsZero() {
					inside = r.AtZero
				}
				all, err := with(v).Solve()
				require.NoError(t, err)
				require.Equal(t, all.Regular, inside, "at %v", v)
			}
		}
	})
}

func TestTippingPointNamesAMissingEntry(t *testing.T) {
	I := tropical.MaxPlus.Identity(2)
	assert.ErrorContains(t, errorOf(tropical.System{A: I, B: I}.TippingPointB(2, 0)), "indices start at 0")
}

func ExampleSystem_TippingPointB() {
	A := tropical.MaxPlus.MustParse("0 2 3; . -1 3; 3 2 -1")
	B := tropical.MaxPlus.MustParse("2 -1 2; 1 0 2; -1 3 1")
	t, _ := tropical.System{A: A, B: B}.TippingPointB(0, 0)
	fmt.Println(t.Low.Value, t.High == nil)
	// Output: 2 true
}
