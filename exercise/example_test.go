package exercise_test

import (
	"fmt"

	"github.com/tropkernel/tropkernel/exercise"
	"github.com/tropkernel/tropkernel/tropical"
)

func ExampleValue() {
	sum := tropical.MaxPlus.MustParse("3 0").Add(tropical.MaxPlus.MustParse("5 ."))
	fmt.Println(exercise.Value("sum", sum).Check("8 0"))
	// Output:
	// sum: not yet, entry 1 is wrong: 8 is too large.
}

func ExampleProduct() {
	A, B := tropical.MaxPlus.MustParse("1 4"), tropical.MaxPlus.MustParse("5; 3")
	fmt.Println(exercise.Product("product", A, B).Check(6))
	// Output:
	// product: not yet, entry 1 is too small: one term of its sum is 4 ⊗ 3 = 7 > 6.
}

func ExampleStar() {
	A := tropical.MaxPlus.MustParse(". 2 -1; . . 1; . . .")
	fmt.Println(exercise.Star("star", A).Check("0 2 -1; . 0 1; . . 0"))
	// Output:
	// star: not yet, entry (1, 3) is too small: the path 1 → 2 → 3 has weight 3 > -1.
}

func ExampleCycle() {
	A := tropical.MaxPlus.MustParse(". 2 .; -2 . 1; -2 . .")
	fmt.Println(exercise.Cycle("cycle", A).Check("1 2"))
	fmt.Println(exercise.Cycle("cycle", A).Check("2 3 1"))
	// Output:
	// cycle: not yet, the cycle 1 → 2 → 1 has weight 0, which does not exceed 0.
	// cycle: correct.
}

func ExampleGreatest() {
	A, b := tropical.MaxPlus.MustParse("2 0; 1 3"), tropical.MaxPlus.MustParse("5; 4")
	fmt.Println(exercise.Greatest("residuation", A, b).Check("3 2"))
	// Output:
	// residuation: not yet, your vector breaks row 2: 5 > 4.
}

func ExampleBasis() {
	A := tropical.MaxPlus.MustParse("0 . 2; . 0 1")
	fmt.Println(exercise.Basis("basis", A).Check(A))
	// Output:
	// basis: not yet, column 3 is redundant: it equals 2 ⊗ column 1 ⊕ 1 ⊗ column 2.
}

func ExampleSolution() {
	A, B := tropical.MaxPlus.MustParse("2 ."), tropical.MaxPlus.MustParse(". 0")
	fmt.Println(exercise.Solution("any", A, B).Check(". 0"))
	// Output:
	// any: not yet, your vector is a solution, but not a regular one: entry 1 is 𝟘.
}

func ExampleRefinement() {
	A, B := tropical.MaxPlus.MustParse("2 1"), tropical.MaxPlus.MustParse("0 1")
	fmt.Println(exercise.Refinement("refine", A, B).Check("2 1 | . 1"))
	// Output:
	// refine: not yet, entry (1, 2) of A becomes 𝟘: there a = 1 ≤ 1 = b.
}

func ExampleAccepted() {
	A := tropical.MaxPlus.MustParse("0 2 3; . -1 3; 3 2 -1")
	B := tropical.MaxPlus.MustParse("2 -1 2; 1 0 2; -1 3 1")
	fmt.Println(exercise.Accepted("choices", A, B).Check("1 1 2; 1 1 3"))
	// Output:
	// choices: not yet, the G (1, 1, 3) is rejected: in its H, the cycle 1 → 3 → 1 has weight 4 > 0.
}

func ExampleGenerators() {
	A := tropical.MaxPlus.MustParse("0 2 3; . -1 3; 3 2 -1")
	B := tropical.MaxPlus.MustParse("2 -1 2; 1 0 2; -1 3 1")
	problem := exercise.Generators("example-1", A, B)
	fmt.Println(problem.Check("0 2; 0 3; . 0"))
	fmt.Println(problem.Check("0; 0; ."))
	fmt.Println(problem.Check("0 7; 0 7; -2 ."))
	// Output:
	// example-1: not yet, column 2 breaks row 1: 5 > 4.
	// example-1: not yet, this solution is not in your span: (2, 2, 0).
	// example-1: correct.
}

func ExampleMissed() {
	A, B := tropical.MaxPlus.MustParse("2 ."), tropical.MaxPlus.MustParse(". 0")
	claimed := tropical.MaxPlus.MustParse("0; 2")
	fmt.Println(exercise.Missed("refute", A, B, claimed).Check("1 3"))
	fmt.Println(exercise.Missed("refute", A, B, claimed).Check("0 3"))
	// Output:
	// refute: not yet, your vector is a solution, but S has it: it equals 1 ⊗ column 1.
	// refute: correct.
}

func ExampleExercise_Worth() {
	fmt.Println(exercise.Star("star", tropical.MaxPlus.MustParse(". 2; -3 .")).Worth(3))
	// Output:
	// star (3 points, max-plus). Find the Kleene star A*.
	//
	// A =
	//  .  2
	// -3  .
}

func ExampleExercise_Check() {
	problem := exercise.Value("half", tropical.MaxPlus.MustParse("1/2"))
	fmt.Println(problem.Check(""))
	fmt.Println(problem.Check(0.5).Correct)
	fmt.Println(problem.Check(1).Feedback)
	// Output:
	// half: no answer yet.
	// true
	// entry 1 is wrong: 1 is too large
}

func ExampleGenerate() {
	system, err := exercise.Generate("s1234567", exercise.Spec{Rows: 3, Cols: 3, Accepted: 2, Rejected: 2})
	if err != nil {
		panic(err)
	}
	fmt.Printf("A:\n%v\nB:\n%v\n", system.A, system.B)
	// Output:
	// A:
	//  5  -1  -3
	// -5   5  -3
	//  .  -2  -5
	// B:
	//  0   3  1
	//  3  -2  3
	// -4   3  .
}
