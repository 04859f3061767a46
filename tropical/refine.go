package tropical

// A Refinement is an inequality Ax ≤ Bx before and after Lemma 5.
type Refinement struct {
	OriginalA, OriginalB Matrix

	A   Matrix // Â: keeps aᵢⱼ where aᵢⱼ > bᵢⱼ
	B   Matrix // B̂: keeps bᵢⱼ where bᵢⱼ ≥ aᵢⱼ
	Sum Matrix // Â ⊕ B̂
}

// Refine replaces with 𝟘 each entry of A and B that cannot matter to Ax ≤ Bx
// (Lemma 5). The solutions stay the same. Like arithmetic, it panics if the
// shapes or semifields differ.
func Refine(A, B Matrix) Refinement {
	A, B = System{A: A, B: B}.mustCone()
	A.requireFillable("the method")
	keep := func(side Matrix, whereLeq bool) Matrix {
		return side.mapEntries(func(i, j int) Scalar {
			if A.at(i, j).Leq(B.at(i, j)) == whereLeq {
				return side.at(i, j)
			}
			return side.field.Zero()
		})
	}
	return Refinement{OriginalA: A, OriginalB: B, A: keep(A, false), B: keep(B, true), Sum: A.Add(B)}
}

// classifyRows lists the rows that say something, where Â is not all 𝟘, and
// those among them that no regular vector satisfies, where B̂ is all 𝟘.
func (r Refinement) classifyRows() (rows, blocked []int) {
	for i := range r.A.rows {
		if r.A.countInRow(i, 1) == 0 {
			continue
		}
		rows = append(rows, i)
		if r.B.countInRow(i, 1) == 0 {
			blocked = append(blocked, i)
		}
	}
	return rows, blocked
}
