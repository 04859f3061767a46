package tropical_test

import (
	"fmt"
	"os"

	"github.com/tropkernel/tropkernel/tropical"
)

func ExampleSolve() {
	A := tropical.MaxPlus.MustParse("0 2 3; . -1 3; 3 2 -1")
	B := tropical.MaxPlus.MustParse("2 -1 2; 1 0 2; -1 3 1")
	solution, _ := tropical.Solve(A, B)
	fmt.Println(solution.S.Dims())
	fmt.Println(solution.Regular, A.Mul(solution.S).Leq(B.Mul(solution.S)))
	// Output:
	// 3 2
	// true true
}

func ExampleSystem_Solve() {
	// max(x, 1) ≤ y + 2
	system := tropical.System{
		A: tropical.MaxPlus.MustParse("0 ."), C: tropical.MaxPlus.MustParse("1"),
		B: tropical.MaxPlus.MustParse(". 2"),
	}
	solution, _ := system.Solve()
	_ = solution.Points.WriteColumns(os.Stdout, " ")
	fmt.Print(" and the rays ")
	_ = solution.Rays.WriteColumns(os.Stdout, " ")
	// Output: [null, -1] and the rays [null, 0] [2, 0]
}

func ExampleSystem_Count() {
	system := tropical.System{A: tropical.MaxPlus.MustParse("0 1 . ."), B: tropical.MaxPlus.MustParse(". . 2 3")}
	count, _ := system.Count()
	fmt.Println(count.Generators, count.Regular)
	// Output: 6 true
}

func ExampleSystem_Generators() {
	system := tropical.System{A: tropical.MaxPlus.MustParse("0 1 . ."), B: tropical.MaxPlus.MustParse(". . 2 3")}
	for x, err := range system.Generators() {
		if err != nil {
			fmt.Println(err)
		} else if !x.At(0, 0).IsZero() && !x.At(3, 0).IsZero() {
			fmt.Println(x.At(0, 0), x.At(3, 0))
			break // this stops the search
		}
	}
	// Output: 3 0
}

func ExampleSystem_WriteGenerators() {
	system := tropical.System{A: tropical.MaxPlus.MustParse("0 ."), B: tropical.MaxPlus.MustParse(". 1/3")}
	_, _ = system.WriteGenerators(os.Stdout)
	// Unordered output:
	// [null, 0]
	// ["1/3", 0]
}

func ExampleMatrix_WriteColumns() {
	_ = tropical.MaxPlus.MustParse("1 .; 0.5 2").WriteColumns(os.Stdout, "\n")
	// Output:
	// [1, "1/2"]
	// [null, 2]
}

func ExampleWithShard() {
	system := tropical.System{A: tropical.MaxPlus.MustParse("0 1 . ."), B: tropical.MaxPlus.MustParse(". . 2 3")}
	var total int64
	for k := 1; k <= 3; k++ {
		part, _ := system.Count(tropical.WithShard(k, 3))
		total += part.Generators
	}
	fmt.Println(total)
	// Output: 6
}
