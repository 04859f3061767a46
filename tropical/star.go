package tropical

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/tropical/internal/arith/dense"
)

// A Cycle is a cycle in the digraph of a square matrix, which has an arc from i
// to j of weight aᵢⱼ wherever aᵢⱼ ≠ 𝟘.
type Cycle struct {
	Nodes  []int  // from 0, each once, the lowest first; the last leads back to the first
	Weight Scalar // the product of its arcs
}

// cycleThrough returns the cycle of a that visits nodes in that order.
func (a Matrix) cycleThrough(nodes []int) Cycle {
	first := slices.Index(nodes, slices.Min(nodes))
	cycle := Cycle{Nodes: slices.Concat(nodes[first:], nodes[:first]), Weight: a.field.One()}
	for k, i := range nodes {
		cycle.Weight = cycle.Weight.Mul(a.at(i, nodes[(k+1)%len(nodes)]))
	}
	return cycle
}

// String returns the cycle with its nodes counted from 1: "1 → 3 → 1 of weight 4".
func (c Cycle) String() string {
	if len(c.Nodes) == 0 {
		return "no cycle"
	}
	var text strings.Builder
	for _, node := range c.Nodes {
		fmt.Fprintf(&text, "%d → ", node+1)
	}
	return fmt.Sprintf("%s%d of weight %v", &text, c.Nodes[0]+1, c.Weight)
}

// A CycleError reports that Tr A > 𝟙, with a cycle that proves it.
type CycleError struct {
	Cycle Cycle
}

func (e *CycleError) Error() string {
	return fmt.Sprintf("tropical: the Kleene star does not exist: the cycle %v exceeds 𝟙 = %v", e.Cycle, e.Cycle.Weight.field.One())
}

// Star returns the Kleene star A* = I ⊕ A ⊕ … ⊕ Aⁿ⁻¹, the sum of all powers of
// A. If Tr A > 𝟙 that series diverges, and the error is a [*CycleError].
func (a Matrix) Star(opts ...Option) (_ Matrix, err error) {
	defer catch(&err)
	return a.star(configure(opts))
}

func (a Matrix) star(cfg *config) (Matrix, error) {
	a.requireSquare("the Kleene star")
	a.requireFillable("the Kleene star")
	cfg.poll()
	a = a.filled()
	if p := pack(a); p != nil {
		if reach := p[0].reach(); reach < dense.Limit[int64]() {
			inLanes := narrowest(reach,
				closeInLanes[int16], closeInLanes[int32], closeInLanes[float64], closeInLanes[int64])
			if values := inLanes(p[0], cfg); values != nil {
				return a.field.fromPacked(a.rows, a.cols, values, p[0].den).labelled(a.rowLabels, a.colLabels), nil
			}
		}
	}
	e := newEstimator(a)
	upper := e.upperBounds(a, cfg)
	if cycle, found := a.bellmanFord(e, upper, cfg); found {
		return Matrix{}, &CycleError{cycle}
	}
	if s := a.fixed(); s != nil && s.bits+bits.Len(uint(a.rows)) <= maxFixedBits {
		return e.onFixed(s, cfg).star(s.values, upper).labelled(a.rowLabels, a.colLabels), nil
	}
	return e.onScalars(a.field, cfg).star(a.flat(), upper).labelled(a.rowLabels, a.colLabels), nil
}

// Subeigenvectors solves Ax ≤ x (Theorem 3). The regular solutions are A*u for
// regular u, and the result is the independent columns of A*. If Tr A > 𝟙 there
// is no regular solution, and the error is a [*CycleError].
func Subeigenvectors(A Matrix, opts ...Option) (_ Matrix, err error) {
	defer catch(&err)
	cfg := configure(opts)
	star := must(A.star(cfg))
	// Columns of a Kleene star depend on one another only by being collinear.
	return star.Cols(star.distinctColumns(cfg)...).labelled(A.colLabels, nil), nil
}

// SomeSolutions returns (B⁻A)*, whose columns solve Ax ≤ Bx but need not
// generate every solution (Lemma 4). B must be row-regular. If Tr(B⁻A) > 𝟙 the
// lemma says nothing, and the error is a [*CycleError].
func SomeSolutions(A, B Matrix, opts ...Option) (_ Matrix, err error) {
	defer catch(&err)
	cfg := configure(opts)
	if err := (System{A: A, B: B}).Validate(); err != nil {
		return Matrix{}, err
	}
	for i := range B.rows {
		if B.countInRow(i, 1) == 0 {
			return Matrix{}, errorf("B must be row-regular, and its row %d is all 𝟘", i+1)
		}
	}
	return B.Conj().mul(A, cfg).star(cfg)
}
