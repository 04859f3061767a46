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
// Those steps can be short, so after the first few the search also probes further
// on. A probe with no solution gives a proof like any other. Only Newton's step
// ends the search, so the probes affect the time and never the answer.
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
	// Position places a weight on the real line, roughly, so that ⊗ becomes +. Between returns a simple
	// weight near the middle of two positions. They only guide the search: any results would be safe.
	Position func(T) float64
	Between  func(low, high float64) T
}

type search[T any] struct {
	Problem[T]
	a, b *stacked[T]
	// The least θ that has been seen to have a solution is of index 1. Its
	// solution is where later games start, so they need not repeat its descent.
	enough Root[T]
	start  []T
}

// Least returns the least θ.
func Least[T any](p Problem[T]) Result[T] {
	a, b := stack(p.A), stack(p.B)
	m, n := a.Dims()
	s := &search[T]{Problem: p, a: &a, b: &b, start: weight.Filled(n, a.One())}
	// A least θ comes from a cycle of at most min(m, n) rows, and so exceeds Spread to minus that power.
	var r Result[T]
	for steps := 1; r.Proof == nil; steps *= 16 {
		r = s.play(Root[T]{a.Div(a.One(), a.Pow(p.Spread, min(steps, m, n))), 1})
		if r.Proof == nil && steps >= min(m, n) {
			return r
		}
	}
	var low Root[T]          // everything below it is ruled out,
	var proof []game.Step[T] // by this
	for round, gain := 0, 0.0; ; round++ {
		if r.Proof != nil {
			before := low
			if low, proof = s.stretch(r.Proof); proof == nil {
				return r
			}
			if round > 0 {
				gain = s.position(low) - s.position(before)
			}
		}
		if probe, ok := s.probe(low, gain); ok && round > 2 && round%4 != 2 {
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

// probe returns a θ to try beyond low: a few times the last gain further on, but
// at most halfway to one that is known to be enough.
func (s *search[T]) probe(low Root[T], gain float64) (_ Root[T], ok bool) {
	from := s.position(low)
	to := from + 8*gain
	if s.enough.Index > 0 {
		to = min(to, s.position(s.enough))
	}
	if !(from < to) || math.IsInf(to-from, 0) {
		return low, false
	}
	theta := Root[T]{s.Between(from, to), 1}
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
		s.enough, s.start = theta, x
	}
	return Result[T]{theta, x, proof}
}
