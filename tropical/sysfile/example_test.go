package sysfile_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile"
)

func ExampleParseSystem() {
	system, _ := sysfile.ParseSystem(`
		max(x2 + 2, x3 + 3) <= x1 + 2
		x3 + 3 <= max(x1 + 1, x2)
		x1 + 3 <= max(x2 + 3, x3 + 1)`)
	solution, _ := system.Solve()
	fmt.Println(system.Unknowns())
	fmt.Println(solution.S)
	// Output:
	// [x1 x2 x3]
	// 0  2
	// 0  2
	// .  0
}

func ExampleParseMatrix() {
	A, _ := sysfile.ParseMatrix("np.array([[0, 2.5], [-np.inf, -1]])")
	fmt.Println(A)
	// Output:
	// 0  5/2
	// .   -1
}

func ExampleParseForm() {
	system, _ := sysfile.ParseSystem("harbour >= 10\nairport >= harbour + 5")
	arrival, _ := sysfile.ParseForm("max(harbour + 40, airport + 45)")
	best, _ := system.Minimize(arrival)
	fmt.Println(best.Value)
	// Output: 60
}

func ExampleError() {
	_, err := sysfile.ParseSystem("x <= y\nmax(x, x + y) <= 3")
	if fault, ok := errors.AsType[*sysfile.Error](err); ok {
		fmt.Println(fault.Line, fault.Column, fault.Err)
	}
	// Output: 2 8 "x + y" is not tropically linear in max-plus: a term has at most one unknown
}

func ExampleReadSystem() {
	system, _ := sysfile.ReadSystem("../../examples/connections.txt")
	fmt.Println(system.Unknowns(), system.IsAffine())
	// Output: [bus tram train] true
}

func ExampleReadMatrix() {
	A, _ := sysfile.ReadMatrix("../../examples/example-1-A.csv")
	_, names := A.Labels()
	fmt.Println(names)
	fmt.Println(A)
	// Output:
	// [x1 x2 x3]
	// 0   2   3
	// .  -1   3
	// 3   2  -1
}

func ExampleReadPair() {
	system, _ := sysfile.ReadPair("../../examples/example-1-A.csv", "../../examples/example-1-B.csv")
	count, _ := system.Count()
	fmt.Println(count.Generators)
	// Output: 2
}

func ExampleDecodeSystem() {
	system, _ := sysfile.DecodeSystem(strings.NewReader(`{"A": [[0, null]], "B": [[null, "1/3"]]}`))
	fmt.Println(system.B)
	// Output: .  1/3
}

func ExampleDecodePair() {
	// The columns of B are matched to those of A by name.
	system, _ := sysfile.DecodePair(strings.NewReader("x,y\n1,2"), strings.NewReader("y,x\n4,3"))
	fmt.Println(system.B)
	// Output: 3  4
}

func ExampleEncodeMatrix() {
	A := tropical.MaxPlus.MustParse("0 1/4; . 1/3").WithLabels([]string{"p", "=q"}, []string{"x", "y"})
	_ = sysfile.EncodeMatrix(os.Stdout, A, sysfile.CSV)
	// Output:
	// ,x,y
	// p,0,0.25
	// '=q,-inf,1/3
}

func ExampleEncodeSystem() {
	system, _ := sysfile.ParseSystem("max(x, 3) <= y + 1")
	_ = sysfile.EncodeSystem(os.Stdout, system, sysfile.JSON)
	// Output:
	// {
	//   "semifield": "max-plus",
	//   "relation": "<=",
	//   "names": ["x","y"],
	//   "A": [
	//     [0, null]
	//   ],
	//   "B": [
	//     [null, 1]
	//   ],
	//   "c": [3],
	//   "d": [null]
	// }
}

func ExampleWriteMatrix() {
	dir, _ := os.MkdirTemp("", "example")
	defer func() { _ = os.RemoveAll(dir) }()
	path := filepath.Join(dir, "A.tex")

	A := tropical.MaxTimes.MustParse("2^(1/2) 0; 1/3 5")
	_ = sysfile.WriteMatrix(path, A)
	again, _ := sysfile.ReadMatrix(path)
	fmt.Println(again.Equal(A))
	// Output: true
}

func ExampleWriteSystem() {
	dir, _ := os.MkdirTemp("", "example")
	defer func() { _ = os.RemoveAll(dir) }()
	path := filepath.Join(dir, "system.csv")

	system, _ := sysfile.ParseSystem("min(x, y + 1) = z")
	_ = sysfile.WriteSystem(path, system)
	again, _ := sysfile.ReadSystem(path)
	fmt.Println(again.A.Semifield(), again.Relation, again.Unknowns())
	// Output: min-plus = [x y z]
}

func ExampleWithDecimal() {
	const text = "1,125;2\n3;4"
	_, err := sysfile.ParseMatrix(text)
	fmt.Println(err != nil)
	A, _ := sysfile.ParseMatrix(text, sysfile.WithDecimal(','))
	fmt.Println(A.At(0, 0))
	// Output:
	// true
	// 9/8
}

func ExampleWithNotes() {
	A, _ := sysfile.ParseMatrix("Travel times\n\n1,2", sysfile.WithNotes(func(note string) { fmt.Println(note) }))
	fmt.Println(A)
	// Output:
	// line 1: left out 1 line above the table, starting with "Travel times"
	// 1  2
}
