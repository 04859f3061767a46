package tropical

import (
	"math/bits"
	"math/rand/v2"
)

// Random returns a matrix of whole numbers from low to high, both included.
// The same arguments give the same matrix in every release, so a seed in a paper
// is enough to repeat an experiment. In the times semifields low must be positive.
func (f Semifield) Random(rows, cols, low, high, seed int) Matrix {
	return f.newDice(low, high, seed).matrix(rows, cols)
}

// RandomSystem returns a system Ax ≤ Bx that has a regular solution. It draws A, B
// and a vector x as [Semifield.Random] does, and the two sides change places in each
// row that x violates. The same arguments give the same system in every release.
func (f Semifield) RandomSystem(rows, unknowns, low, high, seed int) System {
	d := f.newDice(low, high, seed)
	A := d.matrix(rows, unknowns)
	B := d.matrix(rows, unknowns)
	x := d.matrix(unknowns, 1)
	left, right := A.Mul(x), B.Mul(x)
	side := func(ifHolds, ifViolated Matrix) Matrix {
		return f.Build(rows, unknowns, func(i, j int) Scalar {
			if left.at(i, 0).Leq(right.at(i, 0)) {
				return ifHolds.at(i, j)
			}
			return ifViolated.at(i, j)
		})
	}
	return System{A: side(A, B), B: side(B, A)}
}

// dice draw whole numbers from a range. They use only the raw output of PCG,
// which is a published algorithm, and not the methods that Go builds on it.
type dice struct {
	field     Semifield
	source    *rand.PCG
	low, high int64
}

func (f Semifield) newDice(low, high, seed int) dice {
	if low > high {
		failf("there are no numbers from %d to %d: give the lower end first", low, high)
	}
	if f.IsTimes() && low <= 0 {
		failf("random entries of %v must be positive, so they cannot start at %d", f, low)
	}
	return dice{f, rand.NewPCG(uint64(seed), 0), int64(low), int64(high)}
}

func (d dice) matrix(rows, cols int) Matrix {
	return d.field.Build(rows, cols, func(int, int) Scalar { return must(d.field.fraction(d.roll(), 1)) })
}

// roll draws as many bits as the range needs until they fall inside it, so that no number is favoured.
func (d dice) roll() int64 {
	width := uint64(d.high - d.low)
	for {
		if step := d.source.Uint64() >> bits.LeadingZeros64(width); step <= width {
			return d.low + int64(step)
		}
	}
}
