package tropical

import "iter"

// A Solution is the whole solution set of a system.
type Solution struct {
	System System

	// S has the extreme rays of the cone as its columns, in the form that
	// [Matrix.Canonical] gives. The solutions are Sv. It has no columns when
	// only the 𝟘 vector is one. For an affine system it belongs to
	// [System.Cone], and so has one row more than there are unknowns.
	S Matrix

	// Regular reports whether some solution has no 𝟘 entry.
	Regular bool

	// Points and Rays are set for an affine system. Its solutions are
	// Points⊗u ⊕ Rays⊗v, where the greatest entry of u is 𝟙.
	Points, Rays Matrix
}

// Solve returns every solution of Ax ≤ Bx, those with 𝟘 entries included. See [System.Solve].
func Solve(A, B Matrix, opts ...Option) (*Solution, error) {
	return System{A: A, B: B}.Solve(opts...)
}

// Solve returns every solution of the system, those with 𝟘 entries included.
// It is exact for entries of any size, and uses every core.
//
// S can be exponentially large. When it outgrows the memory limit, by default
// half of what the process can still get, Solve returns a [*MemoryError] and no
// part of S; [System.Count] and [System.Generators] need no room for it.
func (s System) Solve(opts ...Option) (_ *Solution, err error) {
	defer catch(&err)
	j := s.newJob(opts)
	defer j.close()
	if j.cfg.shards > 1 {
		failf("a shard holds only part of S: use it with Count or Generators, not with Solve")
	}
	j.keeping = true
	S := j.prepare().collect() // which also settles j.result
	solution := &Solution{System: s, S: S, Regular: j.result.Regular}
	if s.IsAffine() {
		solution.Points, solution.Rays = splitCanonical(solution.S, s.Unknowns())
	}
	return solution, nil
}

// A Count tells the size of S.
type Count struct {
	// Generators is the number of columns of S: for an affine system, its points and rays together.
	Generators int64

	// Regular reports whether some solution has no 𝟘 entry. A shard reports
	// that of its own generators' combinations, so false there settles nothing.
	Regular bool
}

// Count counts the columns of S without keeping them. With [WithShard] it counts one part.
func (s System) Count(opts ...Option) (_ Count, err error) {
	defer catch(&err)
	j := s.newJob(opts)
	defer j.close()
	j.prepare().count()
	return Count{Generators: j.result.Rays, Regular: j.result.Regular}, nil
}

// Generators yields the columns of S as they are found, each once, in no fixed
// order, and keeps none of them. With [WithShard] it yields one part.
//
// The loop's body runs on the caller's goroutine, and leaving the loop stops
// the search. If the search fails, the last pair holds the error and no vector.
func (s System) Generators(opts ...Option) iter.Seq2[Matrix, error] {
	return catching(func(yield func(Matrix) bool) {
		j := s.newJob(opts)
		defer j.close()
		j.stream(yield)
	})
}
