package tropical_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/tropkernel/tropkernel/internal/dev/testenv"
	"github.com/tropkernel/tropkernel/tropical"
)

// rulesOut is the check of a "no" that docs/algebra.md prints.
func rulesOut(A, B tropical.Matrix, proof []tropical.Obstacle) bool {
	_, n := A.Dims()
	place := map[int]int{}
	for p, o := range proof {
		place[o.Unknown] = p
	}
	for p, o := range proof {
		left := A.At(o.Row, o.Unknown).Mul(o.Weight)
		for k := range n {
			q, listed := place[k]
			order := B.At(o.Row, k).Mul(proof[q].Weight).Cmp(left)
			if order > 0 || order == 0 && q >= p || !listed && !B.At(o.Row, k).IsZero() {
				return false
			}
		}
	}
	return len(proof) > 0
}

// requireProved checks whichever answer SolveOne gives, and returns it.
func requireProved(t require.TestingT, s tropical.System) bool {
	f, err := s.SolveOne()
	require.NoError(t, err)
	if f.Regular {
		require.True(t, f.X.IsRegular() && s.Holds(f.X), "not a regular solution")
		require.Empty(t, f.Obstruction)
		return true
	}
	A, B, err := s.Cone()
	require.NoError(t, err)
	require.True(t, rulesOut(A, B, f.Obstruction), "not a proof: %v", f.Obstruction)
	return false
}

func TestSolveOneAgreesWithSolve(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		p := drawPalette(t)
		s := p.system(p.upTo(4), p.upTo(4))
		all, err := s.Solve()
		require.NoError(t, err)
		require.Equal(t, all.Regular, requireProved(t, s))
	})
}

func TestSolveOneProvesLargerSystems(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		p := drawPalette(t)
		m, n := p.upTo(30), p.upTo(20)
		requireProved(t, p.system(m, n))
		A, B := p.planted(m, n)
		require.True(t, requireProved(t, tropical.System{A: A, B: B}))
	})
}

// Value iteration would need about 10³⁰ steps to notice this cycle.
func TestSolveOneFindsACycleOfTinyWeight(t *testing.T) {
	A := tropical.MaxPlus.Identity(3)
	for last, regular := range map[string]bool{"0": true, "-1e-30": false} {
		B := tropical.MaxPlus.MustParse(". 1e30 -1e40; . . -1e30; " + last + " . -1")
		assert.Equal(t, regular, requireProved(t, tropical.System{A: A, B: B}))
	}
}

func TestTheCheckRejectsFalseProofs(t *testing.T) {
	f := tropical.MaxPlus
	A := f.Identity(2)
	proof := []tropical.Obstacle{{Unknown: 0, Row: 0, Weight: f.One()}, {Unknown: 1, Row: 1, Weight: f.One()}}
	assert.True(t, rulesOut(A, f.MustParse(". -1; 0 ."), proof))
	assert.False(t, rulesOut(A, f.MustParse(". 0; 0 ."), proof), "a cycle of ties")
	assert.False(t, rulesOut(A, f.MustParse(". -1; 1 ."), proof), "a greater term")
	assert.False(t, rulesOut(A, f.MustParse(". -1; 0 ."), proof[:1]), "an unknown left out")
	assert.False(t, rulesOut(f.Zeros(2, 2), f.Zeros(2, 2), proof), "a left side of 𝟘")
	assert.False(t, rulesOut(A, A, nil), "no obstacles")
}
