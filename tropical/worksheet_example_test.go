package tropical_test

import (
	"fmt"

	"github.com/tropkernel/tropkernel/tropical"
)

func ExampleBegin() {
	A := tropical.MaxPlus.MustParse("0 2 3; . -1 3; 3 2 -1")
	B := tropical.MaxPlus.MustParse("2 -1 2; 1 0 2; -1 3 1")
	w := tropical.Begin(A, B).Keep("b11")
	fmt.Println(w.Entry(1, 1).Reason)
	w = w.Keep("b21")
	fmt.Println(w.Choices())
	w = w.Keep("b33").Back().Keep("b32")
	fmt.Println(w.Done())
	fmt.Println(w.S())
	// Output:
	// criterion 2 removed b₂₂, because with b₁₁ kept, b₂₁r₂ = 1 ≥ 0 = b₂₂
	// [b32 b33]
	// true
	// 0  2
	// 0  2
	// .  0
}
