package game

import (
	"github.com/tropkernel/tropkernel/tropical/internal/arith/weight"
	"github.com/tropkernel/tropkernel/tropical/internal/graph/digraph"
)

// Step is one line of a proof that some unknowns are 𝟘 in every solution. With
// y the vector of the steps' weights, every b[Row][k] that is not 𝟘 has a step
// for k, and b[Row][k]·y[k] ≤ a[Row][Unknown]·y[Unknown], strictly unless k's
// step comes earlier.
type Step[T any] struct {
	Unknown, Row int
	Weight       T
}

// proof explains the first unknowns that an evaluation trapped. Their rows
// lead only to one another, and the x from before is a potential for them.
func proof[T any](a, b weight.Matrix[T], strategy []int32, oldX []T, trapped []int32) []Step[T] {
	_, n := b.Dims()
	// A component that leads to no other is a proof by itself, and a shorter one.
	inTrap := make([]bool, n)
	for _, j := range trapped {
		inTrap[j] = true
	}
	var core []int32
	for _, core = range digraph.Components(n, func(j int) []int32 {
		if !inTrap[j] {
			return nil
		}
		return b.Support(int(strategy[j]))
	}) {
		if inTrap[core[0]] {
			break
		}
	}

	y := weight.Filled(n, b.Zero())
	for _, j := range core {
		y[j] = oldX[j]
	}
	// Ties form no cycle, as each cycle weighs less than 𝟙, so they can be put in order.
	ties := make([][]int32, n)
	for _, j := range core {
		i := int(strategy[j])
		ties[j] = b.Reaching(nil, i, 1, y, a.Mul(a.At(i, int(j)), y[j]))
	}
	steps := make([]Step[T], 0, len(core))
	for _, single := range digraph.Components(n, func(j int) []int32 { return ties[j] }) {
		if j := single[0]; !b.IsZero(y[j]) {
			steps = append(steps, Step[T]{Unknown: int(j), Row: int(strategy[j]), Weight: y[j]})
		}
	}
	return steps
}
