package exercise

import (
	"errors"
	"fmt"
	"slices"

	"github.com/tropkernel/tropkernel/tropical"
)

// Value asks for exactly the matrix or vector want, which it does not show. A
// wrong answer is told which entry is too large or too small.
func Value(name string, want tropical.Matrix) Exercise { return pose(name, valueKind, want) }

var valueKind = &kind{id: "value", question: "Find the value.", judge: judgeValue}

func judgeValue(given []tropical.Matrix, answer tropical.Matrix, _ []tropical.Option) string {
	want := given[0]
	answer, fault := fit(answer, height(want), width(want))
	if fault != "" {
		return fault
	}
	i, j, found := firstDifference(answer, want)
	if !found {
		return ""
	}
	size := "large"
	if answer.At(i, j).Leq(want.At(i, j)) {
		size = "small"
	}
	return fmt.Sprintf("%s is wrong: %s is too %s%s", entryName(want, i, j), number(answer.At(i, j)), size, inOrder(want.Semifield()))
}

// Product asks for A ⊗ B. A wrong entry is shown a term of its sum that exceeds
// it, or told that none reaches it.
func Product(name string, A, B tropical.Matrix) Exercise {
	e := pose(name, productKind, A, B)
	e.require(width(A) == height(B) && width(B) > 0, "A is %s and B is %s, so they have no product", shape(A), shape(B))
	return e
}

var productKind = &kind{id: "product", question: "Find the product $A ⊗ B$.", shown: []string{"A", "B"}, judge: judgeProduct}

func judgeProduct(given []tropical.Matrix, answer tropical.Matrix, opts []tropical.Option) string {
	A, B := given[0], given[1]
	answer, fault := fit(answer, height(A), width(B))
	if fault != "" {
		return fault
	}
	i, j, found := firstDifference(answer, A.Mul(B, opts...))
	if !found {
		return ""
	}
	yours, entry := answer.At(i, j), entryName(answer, i, j)
	for k := range width(A) {
		if term := A.At(i, k).Mul(B.At(k, j)); !term.Leq(yours) {
			return fmt.Sprintf("%s is too small: one term of its sum is %s ⊗ %s = %s", entry, number(A.At(i, k)), number(B.At(k, j)), exceeds(term, yours))
		}
	}
	return fmt.Sprintf("%s is too large%s: no term from row %d of A and column %d of B reaches %s", entry, inOrder(A.Semifield()), i+1, j+1, number(yours))
}

// Star asks for the Kleene star A*, or "none" if it diverges. A wrong entry is
// shown a path that outweighs it, or told that none reaches it.
func Star(name string, A tropical.Matrix) Exercise { return poseSquare(name, starKind, A) }

func poseSquare(name string, k *kind, A tropical.Matrix) Exercise {
	e := pose(name, k, A)
	e.require(height(A) == width(A), "A is %s, and must be square", shape(A))
	return e
}

var starKind = &kind{id: "star", question: "Find the Kleene star $A^*$.", shown: []string{"A"}, judge: judgeStar}

// starOrCycle returns A*, or else the cycle that makes it diverge.
func starOrCycle(A tropical.Matrix, opts []tropical.Option) (tropical.Matrix, *tropical.Cycle) {
	star, err := A.Star(opts...)
	if diverges, ok := errors.AsType[*tropical.CycleError](err); ok {
		return star, &diverges.Cycle
	}
	return must(star, err), nil
}

func judgeStar(given []tropical.Matrix, answer tropical.Matrix, opts []tropical.Option) string {
	A := given[0]
	star, cycle := starOrCycle(A, opts)
	if cycle != nil {
		if isNone(answer) {
			return ""
		}
		return "the powers of A grow without bound: " + heavyCycle(cycle)
	}
	answer, fault := fit(answer, height(A), height(A))
	if fault != "" {
		return fault
	}
	i, j, found := firstDifference(answer, star)
	if !found {
		return ""
	}
	yours, entry := answer.At(i, j), entryName(answer, i, j)
	switch {
	case !yours.Leq(star.At(i, j)):
		return fmt.Sprintf("%s is too large%s: no path from %d to %d reaches the weight %s", entry, inOrder(A.Semifield()), i+1, j+1, number(yours))
	case i == j:
		return fmt.Sprintf("%s is too small: the sum begins with I, which has %s", entry, exceeds(star.At(i, j), yours))
	}
	return fmt.Sprintf("%s is too small: the path %s has weight %s", entry, fromOne(heaviestPath(A, star, i, j), " → "), exceeds(star.At(i, j), yours))
}

// heaviestPath searches breadth first along the arcs that lie on heaviest paths to the node to.
func heaviestPath(A, star tropical.Matrix, from, to int) []int {
	paths := map[int][]int{from: {from}}
	for queue := []int{from}; paths[to] == nil; queue = queue[1:] {
		at := queue[0]
		for next := range width(A) {
			if paths[next] == nil && A.At(at, next).Mul(star.At(next, to)) == star.At(at, to) {
				paths[next] = append(slices.Clone(paths[at]), next)
				queue = append(queue, next)
			}
		}
	}
	return paths[to]
}

func heavyCycle(c *tropical.Cycle) string {
	return fmt.Sprintf("the cycle %s → %d has weight %s", fromOne(c.Nodes, " → "), c.Nodes[0]+1, exceeds(c.Weight, c.Weight.Semifield().One()))
}

// Cycle asks for a proof that Ax ≤ x has no regular solution: the nodes, from 1,
// of any cycle of A whose weight exceeds 𝟙, or "none". The first node may be
// repeated at the end.
func Cycle(name string, A tropical.Matrix) Exercise { return poseSquare(name, cycleKind, A) }

var cycleKind = &kind{
	id: "cycle", question: "List the nodes of a cycle of $A$ whose weight exceeds 𝟙.",
	shown: []string{"A"}, indices: true, judge: judgeCycle,
}

func judgeCycle(given []tropical.Matrix, answer tropical.Matrix, opts []tropical.Option) string {
	A := given[0]
	if isNone(answer) {
		if _, cycle := starOrCycle(A, opts); cycle != nil {
			return fmt.Sprintf("there is such a cycle, through node %d", cycle.Nodes[0]+1)
		}
		return ""
	}
	if width(answer) == 1 {
		answer = answer.T()
	}
	if height(answer) != 1 {
		return fmt.Sprintf("your answer is %s, and should be one list of nodes", shape(answer))
	}
	nodes, fault := indices(answer, 0, height(A), "node")
	if fault != "" {
		return fault
	}
	if len(nodes) == 1 || nodes[0] != nodes[len(nodes)-1] {
		nodes = append(nodes, nodes[0])
	}
	one := A.Semifield().One()
	weight := one
	for k, to := range nodes[1:] {
		if A.At(nodes[k], to).IsZero() {
			return fmt.Sprintf("there is no arc from %d to %d: that entry is 𝟘", nodes[k]+1, to+1)
		}
		weight = weight.Mul(A.At(nodes[k], to))
	}
	if weight.Leq(one) {
		return fmt.Sprintf("the cycle %s has weight %s, which does not exceed %s%s", fromOne(nodes, " → "), number(weight), number(one), inOrder(A.Semifield()))
	}
	return ""
}

// Greatest asks for the greatest vector x with Ax ≤ b. No column of A may be
// all 𝟘. A wrong answer is shown the row that it breaks, or an entry that can rise.
func Greatest(name string, A, b tropical.Matrix) Exercise {
	e := pose(name, greatestKind, A, b)
	e.require(height(b) == height(A) && width(b) == 1, "A is %s, so b must be %d×1, not %s", shape(A), height(A), shape(b))
	e.require(A.T().IsRowRegular(), "a column of A is all 𝟘, so no solution is the greatest")
	return e
}

var greatestKind = &kind{id: "greatest", question: "Find the greatest $x$ with $Ax ≤ b$.", shown: []string{"A", "b"}, judge: judgeGreatest}

func judgeGreatest(given []tropical.Matrix, answer tropical.Matrix, opts []tropical.Option) string {
	A, b := given[0], given[1]
	x, fault := fit(answer, width(A), 1)
	if fault != "" {
		return fault
	}
	if fault := broken(A.Mul(x, opts...), b); fault != "" {
		return "your vector " + fault
	}
	for j := range width(A) {
		if x.At(j, 0) != fittingFactor(A.Col(j), b) {
			return fmt.Sprintf("your vector is a solution, but not the greatest: entry %d can rise above %s%s and break no row", j+1, number(x.At(j, 0)), inOrder(A.Semifield()))
		}
	}
	return ""
}
