package tropical_test

import (
	"fmt"
	"math"

	"github.com/tropkernel/tropkernel/tropical"
)

// Example 1 of the paper.
var (
	paperA = tropical.MaxPlus.MustParse("0 2 3; . -1 3; 3 2 -1")
	paperB = tropical.MaxPlus.MustParse("2 -1 2; 1 0 2; -1 3 1")
)

func ExampleSemifield_Parse() {
	A, _ := tropical.MaxPlus.Parse("0 0.1; -inf 1/3")
	fmt.Println(A)
	_, err := tropical.MaxTimes.Parse("1 2; 3 -4")
	fmt.Println(err)
	// Output:
	// 0  1/10
	// .   1/3
	// tropical: row 2, column 2: cannot read "-4": max-times has no negative numbers
}

func ExampleSemifield_FromFloats() {
	A, _ := tropical.MinPlus.FromFloats([][]float64{{0.1, math.Inf(1)}})
	fmt.Println(A)
	// Output: 1/10  .
}

func ExampleScalar() {
	x, y := tropical.MaxPlus.Int(2), tropical.MaxPlus.Int(5)
	fmt.Println(x.Add(y), x.Mul(y), x.Inv(), y.Pow(3), y.Root(2))
	// Output: 5 7 -2 15 5/2
}

func ExampleScalar_Root() {
	root := tropical.MaxTimes.Int(8).Root(6)
	fmt.Println(root, root.Mul(root))
	// Output: 2^(1/2) 2
}

func ExampleScalar_Leq() {
	// In min-plus 5 ⊕ 2 = 2, so 5 is the lesser.
	fmt.Println(tropical.MinPlus.Int(5).Leq(tropical.MinPlus.Int(2)))
	// Output: true
}

func ExampleMatrix_Mul() {
	A := tropical.MaxPlus.MustParse("2 5; 3 3")
	x := tropical.MaxPlus.MustParse("0; 1")
	fmt.Println(A.Pow(3).Mul(x).T())
	// Output: 14  12
}

func ExampleMatrix_Conj() {
	fmt.Println(tropical.MaxPlus.MustParse("1 . -3").Conj())
	// Output:
	// -1
	//  .
	//  3
}

func ExampleMatrix_Trace() {
	fmt.Println(tropical.MaxPlus.MustParse("-1 4; 3 -2").Trace())
	// Output: -1
}

func ExampleMatrix_Tr() {
	fmt.Println(tropical.MaxPlus.MustParse("-1 4; 3 -2").Tr())
	// Output: 7
}

func ExampleMatrix_Star() {
	star, _ := tropical.MinPlus.MustParse(". 1 9; . . 2; 4 . .").Star()
	fmt.Println(star) // the lengths of the shortest paths
	_, err := tropical.MaxPlus.MustParse("-1 4; 3 -2").Star()
	fmt.Println(err)
	// Output:
	// 0  1  3
	// 6  0  2
	// 4  5  0
	// tropical: the Kleene star does not exist: the cycle 1 → 2 → 1 of weight 7 exceeds 𝟙 = 0
}

func ExampleMatrix_IsRegular() {
	fmt.Println(tropical.MaxPlus.MustParse("0; 1").IsRegular(), tropical.MaxPlus.MustParse("0; .").IsRegular())
	// Output: true false
}

func ExampleMatrix_IsRowRegular() {
	A := tropical.MaxPlus.MustParse("0 .; 1 .")
	fmt.Println(A.IsRowRegular(), A.T().IsRowRegular())
	// Output: true false
}

// Lemma 1: a strictly row-monomial G has G⁻G ≤ I ≤ GG⁻.
func ExampleMatrix_IsRowMonomial() {
	G, I := tropical.MaxPlus.MustParse("2 . .; 1 . .; . 3 ."), tropical.MaxPlus.Identity(3)
	fmt.Println(G.IsRowMonomial(), G.Conj().Mul(G).Leq(I), I.Leq(G.Mul(G.Conj())))
	// Output: true true true
}

func ExampleMatrix_Spans() {
	A := tropical.MaxPlus.MustParse("0 2; 0 2; . 0")
	fmt.Println(A.Spans(tropical.MaxPlus.MustParse("5; 5; 0")), A.Spans(tropical.MaxPlus.MustParse("1; 1; 0")))
	// Output: true false
}

func ExampleMatrix_Basis() {
	// The first column is the sum of the other two.
	fmt.Println(tropical.MaxPlus.MustParse("0 0 .; 1 . 1").Basis())
	// Output:
	// 0  .
	// .  1
}

func ExampleMatrix_Canonical() {
	fmt.Println(tropical.MaxPlus.MustParse("7 4; 5 .").Canonical())
	// Output:
	// 0  2
	// .  0
}

func ExampleSubeigenvectors() {
	// x₂ + 1 ≤ x₁ and x₁ − 3 ≤ x₂.
	S, _ := tropical.Subeigenvectors(tropical.MaxPlus.MustParse(". 1; -3 ."))
	fmt.Println(S)
	// Output:
	//  0  1
	// -3  0
}

func ExampleSomeSolutions() {
	// x₁ + 1 ≤ max(x₂, x₃): the lemma finds those with x₁ + 1 below both.
	S, _ := tropical.SomeSolutions(tropical.MaxPlus.MustParse("1 . ."), tropical.MaxPlus.MustParse(". 0 0"))
	fmt.Println(S)
	// Output:
	// 0  .  .
	// 1  0  .
	// 1  .  0
}

func ExampleRefine() {
	r := tropical.Refine(paperA, paperB)
	fmt.Printf("%v\n\n%v\n", r.A, r.B)
	// Output:
	// .  2  3
	// .  .  3
	// 3  .  .
	//
	// 2  .  .
	// 1  0  .
	// .  3  1
}

func ExampleExplain() {
	d, _ := tropical.Explain(paperA, paperB)
	for _, c := range d.Candidates {
		fmt.Println(c.Columns, c.Trace, c.Accepted, c.Cycle)
	}
	fmt.Println(d.S)
	// Output:
	// [0 0 1] 0 true no cycle
	// [0 0 2] 4 false 1 → 3 → 1 of weight 4
	// 0  2
	// 0  2
	// .  0
}

func ExampleCut() {
	// Once row 1 has chosen x₂, row 2 holds through x₂ alone.
	A, B := tropical.MaxPlus.MustParse(". . 0; . . -2"), tropical.MaxPlus.MustParse(". -1 .; 0 -2 .")
	d, _ := tropical.Explain(A, B)
	cut := d.Tree[0].Cuts[0]
	fmt.Println("criterion", cut.Criterion, "removes columns", cut.Removed, "of row", cut.Row)
	// Output: criterion 1 removes columns [0] of row 1
}

func ExampleWithPruning() {
	for _, p := range []tropical.Pruning{tropical.NoPruning, tropical.Criteria, tropical.Closure} {
		d, _ := tropical.Explain(paperA, paperB, tropical.WithPruning(p))
		fmt.Println(p, len(d.Candidates))
	}
	// Output:
	// none 4
	// criteria 2
	// closure 1
}

func ExampleCandidates() {
	for c, err := range tropical.Candidates(paperA, paperB) {
		fmt.Println(c.Columns, c.Accepted, err)
	}
	// Output:
	// [0 0 1] true <nil>
	// [0 0 2] false <nil>
}

// With one inequality in four unknowns, powers of H come from those of a 1×1 F.
func ExampleCandidate_Power() {
	d, _ := tropical.Explain(tropical.MaxPlus.MustParse(". 1 2 3"), tropical.MaxPlus.MustParse("0 . . ."))
	c := d.Candidates[0]
	fmt.Println(c.F.Dims())
	fmt.Println(c.Power(4).Equal(c.H.Pow(4)))
	// Output:
	// 1 1
	// true
}

// The affine system max(x, 1) ≤ 4 in one unknown.
func ExampleSystem() {
	parse := tropical.MaxPlus.MustParse
	s := tropical.System{A: parse("0"), C: parse("1"), B: parse("."), D: parse("4")}
	solution, _ := s.Solve()
	fmt.Println(solution.Points)
	fmt.Println(s.Holds(parse("3")), s.Holds(parse("5")))
	// Output:
	// .  4
	// true false
}
