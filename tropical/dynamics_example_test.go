package tropical_test

import (
	"fmt"

	"github.com/tropkernel/tropkernel/tropical"
)

func ExampleLeftResidual() {
	A, B := tropical.MaxPlus.MustParse("0 2; 1 ."), tropical.MaxPlus.MustParse("4; 3")
	X, _ := tropical.LeftResidual(A, B)
	fmt.Println(X.At(0, 0), X.At(1, 0), A.Mul(X).Equal(B))
	// Output: 2 2 true
}

func ExampleCycleTime() {
	for _, text := range []string{"2 1; . 0", "3 .; 2 4"} {
		times, _ := tropical.CycleTime(tropical.MaxPlus.MustParse(text))
		fmt.Println(times.Vector.At(0, 0), times.Vector.At(1, 0))
	}
	// Output:
	// 2 0
	// 3 4
}

func ExampleMaxCycleRatio() {
	times, tokens := tropical.MaxPlus.MustParse("2 5; 3 3"), tropical.MaxPlus.MustParse("1 0; 3 2")
	best, _ := tropical.MaxCycleRatio(times, tokens)
	fmt.Println(best.Ratio, "on", best.Cycle, "with", best.Count, "tokens")
	// Output: 8/3 on 1 → 2 → 1 of weight 8 with 3 tokens
}

func ExampleIterate() {
	orbit, _ := tropical.Iterate(tropical.MaxPlus.MustParse("2 5; 3 3"), tropical.MaxPlus.MustParse("0; 4"))
	fmt.Println(orbit.Transient, orbit.Period, orbit.Rates.At(0, 0), orbit.At(1000000).At(0, 0))
	// Output: 1 2 4 4000004
}
