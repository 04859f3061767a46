// Package parametric finds the least θ for which ax ≤ bx has a regular solution,
// where the right side of each row from a given one on is multiplied by θ.
//
// It is Newton's method on mean-payoff games, after Gaubert, Katz and Sergeev
// (arXiv 1101.3431). At a θ that is too small the game returns a proof: unknowns,
// each held down by a row, whose cycles all weigh less than 𝟙. That proof lasts
// until θ has grown enough to bring one of the cycles up to 𝟙, so the next game is
// played there. No proof comes twice, and the first θ with a solution is the least.
//
// For example, x₁ + 3 ≤ x₂ and x₂ ≤ θ + x₁ form a cycle of weight θ − 3, which
// rules out every θ below 3.
//
// Those steps can be short, so after the first two the search also probes further
// on. A probe with no solution gives a proof like any other, and one with a solution
// bounds θ from above. Only Newton's step ends the search, so the probes affect the
// time and never the answer.
//
// A value of θ is kept as a weight and an index, and its game is played with all
// entries raised to that index, so no root is ever taken here.
package parametric

import (
	"math"

	"github.com/tropkernel/tropkernel/tropical/internal/arith/weight"
	"github.com/tropkernel/tropkernel/tropical/internal/graph/game"
)

// A Root is Weight^(1/Index).
type Root[T any] struct {
	Weight T
	Index  int
}

// A Result is the least θ. With no X there is no θ at all, and with no Proof every θ will do.
type Result[T any] struct {
	// Theta is the least θ. If every θ will do, it is one below any that could have been the least.
	Theta Root[T]
	// X is a regular solution at Theta, raised to its index.
	X []T
	// Proof holds for every θ below Theta, or for every θ if there is no X. Its
	// weights are raised to Theta's index.
	Proof []game.Step[T]
}

// A Problem is a system whose rows from First on, which are all in the bottom blocks, have θ.
type Problem[T any] struct {
	A, B  Side[T]
	First int
	// Spread exceeds 𝟙 and every quotient of an entry of B by one of A.
	Spread T

	// The rest only guides the search: any values would be safe.

	// Position places a weight on the real line, roughly, so that ⊗ becomes +.
	Position func(T) float64
	// Near returns a simple weight within the given distance of a position.
	Near func(position, within float64) T
	// Guess, if its index is not 0, is thought to be just below the least θ.
	Guess Root[T]
}

type search[T any] struct {
	Problem[T]
	a, b *stacked[T]
	// Games start from the last solution found, so that they need not repeat its
	// descent. enough is the least θ at which that is a solution, if there has been one.
	start  []T
	enough Root[T]

	// These guide the probes, and are distances between positions.
	gain      float64 // how far the last proof held beyond the θ at which it was found
	stride    float64 // how far it held beyond the proof before it
	overshots int     // the games since then, all of which had a solution
}

// Least returns the least θ.
func Least[T any](p Problem[T]) Result[T] {
	a, b := stack(p.A), stack(p.B)
	m, n := a.Dims()
	s := &search[T]{Problem: p, a: &a, b: &b, start: weight.Filled(n, a.One())}
	var r Result[T]
	if p.Guess.Index > 0 {
		r = s.play(p.Guess)
	}
	// A least θ comes from a cycle of at most min(m, n) rows, and so exceeds Spread to minus that power.
	for steps := 1; r.Proof == nil; steps *= 16 {
		r = s.play(Root[T]{a.Div(a.One(), a.Pow(p.Spread, min(steps, m, n))), 1})
		if r.Proof == nil && steps >= min(m, n) {
			return r
		}
	}
	var low Root[T]          // everything below it is ruled out,
	var proof []game.Step[T] // by this
	for round := 0; ; round++ {
		if r.Proof == nil {
			s.overshots++
		} else {
			s.overshots = 0
			before := low
			if low, proof = s.stretch(r.Proof); proof == nil {
				return r
			}
			if round > 0 {
				s.gain, s.stride = s.position(low)-s.position(r.Theta), s.position(low)-s.position(before)
			}
		}
		if probe, ok := s.probe(low); ok && round >= 2 {
			r = s.play(probe)
		} else if r = s.play(low); r.Proof == nil {
			r.Proof = proof
			return r
		}
	}
}

func (s *search[T]) position(theta Root[T]) float64 {
	return s.Position(theta.Weight) / float64(theta.Index)
}

// probe returns a θ to try beyond low, unless Newton's step promises more.
//
// Until some θ is known to be enough, each probe goes many strides on. Then it goes
// three quarters of the way to that θ, because a game with a solution is the cheaper
// kind, and gives the next one a better start. Each overshot makes it likelier that
// low is the answer, so the next probe goes less far, and after five there is none.
func (s *search[T]) probe(low Root[T]) (_ Root[T], ok bool) {
	from := s.position(low)
	length := 32 * s.stride
	if s.enough.Index > 0 {
		width := s.position(s.enough) - from
		if width < 3*s.gain {
			return low, false
		}
		length = min(length, width*0.15*float64(5-s.overshots))
	}
	if !(length > 0) || math.IsInf(length, 0) {
		return low, false
	}
	theta := Root[T]{s.Near(from+length, length/4), 1}
	return theta, less(s.a, low, theta) && (s.enough.Index == 0 || less(s.a, theta, s.enough))
}

// play returns a solution at θ, or the proof that there is none.
func (s *search[T]) play(theta Root[T]) Result[T] {
	a, b := *s.a, *s.b
	a.index, b.index, a.first, a.divisor = theta.Index, theta.Index, s.First, theta.Weight
	start := make([]T, len(s.start))
	for j, v := range s.start {
		start[j] = a.Pow(v, theta.Index)
	}
	x, proof := game.RegularBelow[T](&a, &b, start)
	if proof == nil && theta.Index == 1 {
		s.start, s.enough = x, Root[T]{s.needed(x, theta.Weight), 1}
	}
	return Result[T]{theta, x, proof}
}

// needed returns the least θ that the solution x needs, or else the one given, if any will do.
func (s *search[T]) needed(x []T, given T) T {
	a, most := s.a, s.a.Zero()
	m, _ := a.Dims()
	for i := s.First; i < m; i++ {
		if left, j := a.Dot(i, 1, x); j != none {
			right, _ := s.b.Dot(i, 1, x)
			if quotient := a.Div(left, right); a.Cmp(quotient, most) > 0 {
				most = quotient
			}
		}
	}
	if a.IsZero(most) {
		return given
	}
	return most
}
