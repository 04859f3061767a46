package tropical_test

import (
	"fmt"

	"github.com/tropkernel/tropkernel/tropical"
)

func ExampleSolveOne() {
	A := tropical.MaxPlus.MustParse("0 2 3; . -1 3; 3 2 -1")
	B := tropical.MaxPlus.MustParse("2 -1 2; 1 0 2; -1 3 1")
	f, _ := tropical.SolveOne(A, B)
	fmt.Println(f.Regular, f.X.T())
	// Output: true 2  2  0
}

// Here x₁ ≤ x₂ − 3 and x₂ ≤ x₁ + 2, which only 𝟘 satisfies.
func ExampleSystem_SolveOne() {
	s := tropical.System{A: tropical.MaxPlus.Identity(2), B: tropical.MaxPlus.MustParse(". -3; 2 .")}
	f, _ := s.SolveOne()
	fmt.Println(f.Regular)
	for _, o := range f.Obstruction {
		fmt.Printf("unknown %d, row %d, weight %v\n", o.Unknown+1, o.Row+1, o.Weight)
	}
	// Output:
	// false
	// unknown 2, row 2, weight 0
	// unknown 1, row 1, weight -3
}

func ExampleSolveLeq() {
	A := tropical.MaxPlus.MustParse("1 3 .; 2 0 .")
	r, _ := tropical.SolveLeq(A, tropical.MaxPlus.MustParse("5; 4"))
	fmt.Println(r.X.Rows(0, 1).T(), "and any value for", r.Free)
	// Output: 2  2 and any value for [2]
}

func ExampleSolveEq() {
	A := tropical.MaxPlus.MustParse("1 3; 2 0")
	r, _ := tropical.SolveEq(A, tropical.MaxPlus.MustParse("5; 4"))
	fmt.Println(r.Solvable, r.Unique, r.X.T())
	r, _ = tropical.SolveEq(A, tropical.MaxPlus.MustParse("9; 4"))
	fmt.Println(r.Solvable, r.Uncovered)
	// Output:
	// true true 2  2
	// false [0]
}

// In min-plus, x = Ax ⊕ b gives the length of the shortest path to node 3.
func ExampleSolveFixedPoint() {
	A := tropical.MinPlus.MustParse(". 2 7; 1 . 3; . . .")
	p, _ := tropical.SolveFixedPoint(A, tropical.MinPlus.MustParse(".; .; 0"))
	fmt.Println(p.X.T())
	// Output: 5  3  0
}

func ExampleSolveSeparated() {
	s, _ := tropical.SolveSeparated(tropical.MaxPlus.MustParse("0 1"), tropical.MaxPlus.MustParse("3"))
	fmt.Printf("X:\n%v\nY:\n%v\n", s.X, s.Y)
	// Output:
	// X:
	// 3  .
	// .  2
	// Y:
	// 0  0
}

// A reducible matrix can have several eigenvalues.
func ExampleEigen() {
	s, _ := tropical.Eigen(tropical.MaxPlus.MustParse("1 0 .; . . 2; . 3 ."))
	for _, e := range s.Eigenspaces {
		fmt.Printf("λ = %v on the cycle %v, x = %v\n", e.Value, e.Cycles[0], e.Vectors.T())
	}
	// Output:
	// λ = 5/2 on the cycle 2 → 3 → 2 of weight 5, x = -5/2  0  1/2
	// λ = 1 on the cycle 1 → 1 of weight 1, x = 0  .  .
}

// In max-times the mean is geometric, and an irrational one stays exact.
func ExampleMaxCycleMean() {
	best, _ := tropical.MaxCycleMean(tropical.MaxTimes.MustParse("1 2; 3 2"))
	fmt.Println(best.Mean, "on", best.Cycle)
	// Output: 6^(1/2) on 1 → 2 → 1 of weight 6
}

func ExampleDet() {
	costs := tropical.MinPlus.MustParse("4 1 3; 2 0 5; 3 2 2")
	d, _ := tropical.Det(costs)
	fmt.Println(d.Value, d.Assignment, d.Singular)
	// Output: 5 [1 0 2] false
}

func ExampleMember() {
	S := tropical.MaxPlus.MustParse("0 2; 0 2; . 0")
	m, _ := tropical.Member(S, tropical.MaxPlus.MustParse("5; 5; 1"))
	fmt.Println(m.Member, m.Coefficients.T())
	// Output: true 5  1
}

func ExampleProject() {
	S := tropical.MaxPlus.MustParse("0 2; 0 2; . 0")
	nearest, _ := tropical.Project(S, tropical.MaxPlus.MustParse("5; 3; 4"))
	fmt.Println(nearest.T())
	// Output: 3  3  1
}

func ExampleCompareCones() {
	c, _ := tropical.CompareCones(tropical.MaxPlus.MustParse("1 2; 0 0"), tropical.MaxPlus.MustParse("0 2; 0 0"))
	fmt.Println(c.Subset, c.Equal, c.OnlyInT.X.T())
	// Output: true false 0  0
}

func ExampleIntersect() {
	both, _ := tropical.Intersect(tropical.MaxPlus.MustParse("0 3; 0 0"), tropical.MaxPlus.MustParse("1 5; 0 0"))
	fmt.Println(both)
	// Output:
	// 1  3
	// 0  0
}

// The cone is 1 ≤ x₁ − x₂ ≤ 3.
func ExampleInequalities() {
	s, _ := tropical.Inequalities(tropical.MaxPlus.MustParse("1 3; 0 0"))
	fmt.Printf("A:\n%v\nB:\n%v\n", s.A, s.B)
	// Output:
	// A:
	// 0  .
	// .  0
	// B:
	//  .  3
	// -1  .
}

// The least max(x₁, x₂ + 1) with 4 ≤ x₁ and x₁ + 2 ≤ x₂.
func ExampleSystem_Minimize() {
	f := tropical.MaxPlus
	s := tropical.System{A: f.MustParse(". .; 2 ."), C: f.MustParse("4; ."), B: f.MustParse("0 .; . 0")}
	best, _ := s.Minimize(f.MustParse("0 1"))
	fmt.Println(best.Status, best.Value, best.X.T())
	// Output: optimal 7 4  6
}

// With only x₁ ≤ 5, the first unknown has a maximum and the second has none.
func ExampleSystem_Maximize() {
	f := tropical.MaxPlus
	s := tropical.System{A: f.MustParse("0 ."), B: f.MustParse(". ."), D: f.MustParse("5")}
	first, _ := s.Maximize(f.MustParse("0 ."))
	second, _ := s.Maximize(f.MustParse(". 0"))
	fmt.Println(first.Status, first.Value)
	fmt.Println(second.Status, second.Ray.T())
	// Output:
	// optimal 5
	// unbounded .  0
}
