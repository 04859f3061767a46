package tropical

import "iter"

// A Candidate is one matrix G of Theorem 6, with its verdict. Rows that always
// hold take no part: see [Derivation.Rows].
type Candidate struct {
	Rows    []int // the rows of the refined matrices that G has
	Columns []int // for each of them, the column of the entry of B̂ that G keeps

	G   Matrix
	Sum Matrix // Â ⊕ B̂, less the entries that criterion 1 removed on the way to G
	H   Matrix // G⁻ ⊗ Sum, of order n
	F   Matrix // Sum ⊗ G⁻, of order m

	Trace    Scalar // tr Hⁿ
	Accepted bool   // whether tr Hⁿ ≤ 𝟙
	Star     Matrix // if accepted, H* = I ⊕ Hⁿ⁻¹, whose columns are solutions
	Cycle    Cycle  // if rejected, a cycle of H whose weight exceeds 𝟙
}

// Power returns Hᵏ, working in the lower of the orders m and n: for k ≥ 1,
// Hᵏ = G⁻Fᵏ⁻¹(Â ⊕ B̂). If it is cancelled it panics with the context's error.
func (c Candidate) Power(k int, opts ...Option) Matrix { return c.power(k, configure(opts)) }

func (c Candidate) power(k int, cfg *config) Matrix {
	if k < 1 || c.H.rows <= c.F.rows {
		return c.H.pow(k, cfg)
	}
	return c.G.Conj().mul(c.F.pow(k-1, cfg).mul(c.Sum, cfg), cfg)
}

// examine builds and judges the G at the end of a path through the tree.
func (t *tree) examine(p path) Candidate {
	c := Candidate{Rows: append([]int{}, t.rows...), Columns: p.columns}
	c.G = t.chosen(p.columns)
	c.Sum = t.Sum.Rows(t.rows...).mapEntries(func(k, j int) Scalar { return t.sumEntry(p, k, j) })
	conjugate := c.G.Conj()
	c.H, c.F = conjugate.mul(c.Sum, t.cfg), c.Sum.mul(conjugate, t.cfg)

	n := c.H.rows
	power := c.power(n-1, t.cfg)
	c.Trace = c.H.mul(power, t.cfg).Trace()
	if c.Accepted = c.Trace.Leq(c.H.field.One()); c.Accepted {
		c.Star = c.H.identity().Add(power)
	} else {
		c.Cycle, _ = c.H.cycleAboveOne(t.cfg)
	}
	return c
}

// chosen returns the first rows of G, given the column that each keeps.
func (t *tree) chosen(columns []int) Matrix {
	whole := t.Sum.Rows(t.rows[:len(columns)]...)
	return whole.mapEntries(func(k, j int) Scalar {
		if j == columns[k] {
			return whole.at(k, j)
		}
		return whole.field.Zero()
	})
}

// Candidates yields the G's that [Explain] would keep for Ax ≤ Bx, one at a
// time and with no limit on their number, so that a loop can count or sample
// them. An error is the last thing it yields.
func Candidates(A, B Matrix, opts ...Option) iter.Seq2[Candidate, error] {
	return System{A: A, B: B}.Candidates(opts...)
}

// Candidates is [Candidates] for any system.
func (s System) Candidates(opts ...Option) iter.Seq2[Candidate, error] {
	return catching(func(yield func(Candidate) bool) {
		t := newTree(Refine(s.mustCone()), configure(opts))
		t.walk(func(p path) bool { return yield(t.examine(p)) })
	})
}
