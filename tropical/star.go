package tropical

import (
	"fmt"
	"slices"
	"strings"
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

// star is Floyd–Warshall. It stops at the first cycle above 𝟙, so every value
// is the weight of a simple path, or of two joined.
func (a Matrix) star(cfg *config) (Matrix, error) {
	a.requireSquare("the Kleene star")
	start := a.identity().Add(a)
	closeUp := start.closeScalars
	if p := pack(start); p != nil && p[0].bound <= maxPacked/int64(a.rows+1) {
		closeUp = p[0].close
	}
	closed, ok := closeUp(cfg)
	if !ok {
		cycle, _ := a.cycleAboveOne(cfg)
		return Matrix{}, &CycleError{cycle}
	}
	return closed.labelled(a.rowLabels, a.colLabels), nil
}

func (p *packed) close(cfg *config) (Matrix, bool) {
	n, d := p.cols, slices.Clone(p.values)
	for k := range n {
		if d[k*n+k] > 0 {
			return Matrix{}, false
		}
		cfg.poll()
		for i := range n {
			if weight := d[i*n+k]; weight != packedZero {
				relax(d[i*n:], weight, d[k*n:(k+1)*n])
			}
		}
	}
	return p.field.fromPacked(n, n, d, p.den), true
}

func (a Matrix) closeScalars(cfg *config) (Matrix, bool) {
	n, d := a.cols, a.entries()
	for k := range n {
		if !d[k*n+k].IsOne() {
			return Matrix{}, false
		}
		for i := range n {
			if weight := d[i*n+k]; !weight.IsZero() {
				cfg.poll()
				relaxScalars(d[i*n:], weight, d[k*n:(k+1)*n])
			}
		}
	}
	return a.field.fromEntries(n, n, d), true
}

// cycleAboveOne finds a cycle of weight above 𝟙 by Bellman–Ford: any cycle
// among the arcs that last improved each node is one.
func (a Matrix) cycleAboveOne(cfg *config) (Cycle, bool) {
	best := slices.Repeat([]Scalar{a.field.One()}, a.rows)
	next := slices.Repeat([]int{-1}, a.rows)
	for improved := true; improved; {
		improved = false
		for i := range a.rows {
			cfg.poll()
			for j := range a.cols {
				if walk := a.at(i, j).Mul(best[j]); !walk.Leq(best[i]) {
					best[i], next[i], improved = walk, j, true
				}
			}
		}
		if nodes := findLoop(next); nodes != nil {
			return a.cycleThrough(nodes), true
		}
	}
	return Cycle{}, false
}

// findLoop returns a cycle of the map i → next[i], in which −1 leads nowhere.
func findLoop(next []int) []int {
	reachedFrom := slices.Repeat([]int{-1}, len(next))
	for start := range next {
		i := start
		for ; i >= 0 && reachedFrom[i] < 0; i = next[i] {
			reachedFrom[i] = start
		}
		if i >= 0 && reachedFrom[i] == start {
			nodes := []int{i}
			for j := next[i]; j != i; j = next[j] {
				nodes = append(nodes, j)
			}
			return nodes
		}
	}
	return nil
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
