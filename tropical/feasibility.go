package tropical

import "github.com/tropkernel/tropkernel/tropical/internal/graph/game"

// A Feasibility says whether a system has a regular solution, one with no 𝟘
// entry, and carries the proof either way.
type Feasibility struct {
	System  System
	Regular bool

	// X is a regular solution, if there is one. Unless the system is affine it
	// is scaled so that its last entry is 𝟙.
	X Matrix

	// Obstruction is set if there is none. It lists unknowns that are 𝟘 in every
	// solution of Ax ≤ Bx, with A and B as [System.Cone] returns them. To check it,
	// see that for each obstacle (j, i, yⱼ), and every k with bᵢₖ ≠ 𝟘,
	//
	//	k is listed too, and bᵢₖyₖ ≤ aᵢⱼyⱼ ≠ 𝟘, with equality only if k is listed before j.
	//
	// Then any x that is not 𝟘 on all of them breaks a row: that of the first
	// listed j with the greatest xⱼyⱼ⁻¹. If the last column of an affine system is
	// listed, the system has no solution at all.
	Obstruction []Obstacle
}

// An Obstacle is one line of the proof that a system has no regular solution:
// see [Feasibility].
type Obstacle struct {
	Unknown int    // j, from 0
	Row     int    // i, from 0: the row that cannot hold if this unknown leads
	Weight  Scalar // yⱼ, never 𝟘
}

// SolveOne finds one regular solution of Ax ≤ Bx, or proves that there is none.
// It solves a mean-payoff game by strategy iteration, whose number of steps does
// not depend on the size of the entries, and suits systems far too large for [Solve].
func SolveOne(A, B Matrix, opts ...Option) (*Feasibility, error) {
	return System{A: A, B: B}.SolveOne(opts...)
}

// SolveOne finds one regular solution of the system, or proves that there is none.
func (s System) SolveOne(opts ...Option) (_ *Feasibility, err error) {
	defer catch(&err)
	A, B, err := s.Cone()
	if err != nil {
		return nil, err
	}
	cfg, meter := configure(opts).metered()
	defer meter.finish()
	f := onWeights(cfg, feasibility[int64], feasibility[exactWeight], A, B)
	f.System = s
	if f.Regular {
		f.X = s.point(f.X)
	}
	return f, nil
}

func feasibility[T any](w weights[T]) *Feasibility {
	x, proof := game.Regular(w.matrices[0], w.matrices[1])
	if proof == nil {
		return &Feasibility{Regular: true, X: w.vector(x)}
	}
	f := &Feasibility{}
	for _, step := range proof {
		f.Obstruction = append(f.Obstruction, Obstacle{Unknown: step.Unknown, Row: step.Row, Weight: w.scalar(step.Weight)})
	}
	return f
}

// point scales a vector of the system's cone so that its last entry is 𝟙, and
// drops that entry if it stands for the constants.
func (s System) point(x Matrix) Matrix {
	return s.unknownsOf(x.Scale(x.at(x.rows-1, 0).Inv()))
}

// unknownsOf returns the entries of a vector of the cone that are the system's unknowns.
func (s System) unknownsOf(x Matrix) Matrix {
	if x.rows > s.A.cols {
		x = x.Rows(upTo(s.A.cols)...)
	}
	return x.labelled(eitherLabels(s.A.colLabels, s.B.colLabels), nil)
}
