package tropical

import (
	"math/big"
	"slices"
)

// LeftResidual returns A\B, the greatest X with AX ≤ B. Its entry (j, k) is the
// least bᵢₖaᵢⱼ⁻¹ over the rows i with aᵢⱼ ≠ 𝟘.
//
// If column j of A is all 𝟘, nothing bounds row j of X. Toolboxes put a top
// element there, +∞ in max-plus. A semifield has none, so that is an error.
// [SolveLeq] solves for one column of B, and lists such unknowns as free.
func LeftResidual(A, B Matrix, opts ...Option) (_ Matrix, err error) {
	defer catch(&err)
	if A.field != B.field || A.rows != B.rows {
		failf(`A\B needs the same semifield and number of rows: A is %s and B is %s`, A.describe(), B.describe())
	}
	return residual(A, B, `A\B`, "column", "row", configure(opts)), nil
}

// RightResidual returns B/A, the greatest X with XA ≤ B. Its entry (k, i) is the
// least bₖⱼaᵢⱼ⁻¹ over the columns j with aᵢⱼ ≠ 𝟘. A row of A that is all 𝟘 is an
// error, as a column is for [LeftResidual].
func RightResidual(B, A Matrix, opts ...Option) (_ Matrix, err error) {
	defer catch(&err)
	if A.field != B.field || A.cols != B.cols {
		failf("B/A needs the same semifield and number of columns: B is %s and A is %s", B.describe(), A.describe())
	}
	return residual(A.T(), B.T(), "B/A", "row", "column", configure(opts)).T(), nil
}

// residual returns a\b. The words are for the error, in which the operands may have been transposed.
func residual(a, b Matrix, name, line, across string, cfg *config) Matrix {
	requireSameSpace("A", a, "B", b)
	columns := a.T()
	for j := range a.cols {
		if b.cols > 0 && columns.countInRow(j, 1) == 0 {
			failf("%s does not exist: %s %d of the divisor is all 𝟘, so nothing bounds %s %[3]d of the result, "+
				"and %[5]v has no top element to put there", name, line, j+1, across, a.field)
		}
	}
	// (B⁻A)⁻ takes the least quotient, but passes over those with bᵢₖ = 𝟘, which make the entry 𝟘.
	x := b.Conj().mul(a, cfg).Conj()
	if b.IsRegular() {
		return x
	}
	needed, present := columns.rowSupports(), b.T().rowSupports()
	var missing big.Int
	return x.withTerms(slices.DeleteFunc(x.Terms(), func(t Term) bool {
		cfg.poll()
		return missing.AndNot(&needed[t.Row], &present[t.Col]).Sign() != 0
	}))
}

// rowSupports returns, for each row, the set of its columns with an entry other than 𝟘.
func (a Matrix) rowSupports() []big.Int {
	sets := make([]big.Int, a.rows)
	for i := range sets {
		for j := range a.inRow(i) {
			sets[i].SetBit(&sets[i], j, 1)
		}
	}
	return sets
}

// KleenePlus returns A⁺ = A ⊕ A² ⊕ … ⊕ Aⁿ = AA*, the greatest weights of paths
// of at least one arc. If Tr A > 𝟙 the sum of all those powers diverges, and the
// error is a [*CycleError].
func (a Matrix) KleenePlus(opts ...Option) (_ Matrix, err error) {
	defer catch(&err)
	a.requireSquare("A⁺")
	cfg := configure(opts)
	return a.mul(must(a.star(cfg)), cfg), nil
}
