package display_test

import (
	"fmt"
	"strings"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/tropical"
)

func ExampleRender() {
	bundle := display.Render(tropical.MaxPlus.MustParse("0 1/2; . -3"))
	fmt.Println(bundle["text/latex"])
	// Output:
	// $$\left[\begin{array}{rr}
	// 0 & \frac{1}{2} \\
	// -\infty & -3
	// \end{array}\right]$$
}

func ExampleShow() {
	A := tropical.MaxPlus.MustParse("0 2; . -1")
	display.Show(display.Markdown("The square of $A$:"), A.Pow(2))
	// Output:
	// The square of $A$:
	// 0   2
	// .  -2
}

func ExampleUpdate() {
	for step := range 2 {
		display.Update("step", fmt.Sprint("step ", step+1))
	}
	// Output:
	// step 1
	// step 2
}

func ExamplePage() {
	page := display.Page("Results", display.Render(tropical.MaxPlus.Identity(2)))
	fmt.Println(strings.Count(page, "<table"))
	// Output: 1
}

func ExampleTable() {
	table := display.Table{Title: "Powers", Columns: []string{"k", "trace", "mean"}}
	A := tropical.MaxPlus.MustParse("1 5; 2 3")
	for k := 1; k <= 3; k++ {
		trace := A.Pow(k).Trace()
		table.Add(k, trace, trace.Float64()/float64(k))
	}
	display.Show(table)
	// Output:
	// Powers
	// k  trace     mean
	// -  -----  -------
	// 1      3        3
	// 2      7      3.5
	// 3     10  3.33333
}

func ExampleChart() {
	chart := display.Chart{Title: "Growth", XLabel: "n", LogY: true}
	for n := 1.0; n <= 5; n++ {
		chart.Add("squares", n, n*n)
		chart.Add("cubes", n, n*n*n)
	}
	display.Show(chart)
	// Output: [A line chart of 10 points (squares, cubes): Growth.]
}

func ExamplePlane() {
	picture, _ := display.Plane(tropical.System{
		A: tropical.MaxPlus.MustParse("0 2 3; . -1 3; 3 2 -1"),
		B: tropical.MaxPlus.MustParse("2 -1 2; 1 0 2; -1 3 1"),
	})
	display.Show(picture)
	// Output: [The solutions of Ax ≤ Bx in max-plus: 2 generators.]
}

func ExampleTree() {
	d, _ := tropical.Explain(
		tropical.MaxPlus.MustParse("0 2 3; . -1 3; 3 2 -1"),
		tropical.MaxPlus.MustParse("2 -1 2; 1 0 2; -1 3 1"))
	picture, _ := display.Tree(d)
	display.Show(picture)
	// Output: [The backtracking tree. 2 G’s (1 accepted) and 1 pruned branch.]
}

func ExampleDigraph() {
	picture, _ := display.Digraph(tropical.MinPlus.MustParse("4 5; 2 6"))
	display.Show(picture)
	// Output: [The digraph of a 2 × 2 min-plus matrix. The minimum cycle mean is 7/2. The critical cycle 1 → 2 → 1 has weight 7 over 2 arcs.]
}

func ExampleDigraphWithCycles() {
	d, _ := tropical.Explain(tropical.MaxPlus.MustParse("1 .; . 1"), tropical.MaxPlus.MustParse(". 0; 0 ."))
	rejected := d.Candidates[0]
	picture, _ := display.DigraphWithCycles(rejected.H, rejected.Cycle)
	display.Show(picture)
	// Output: [The digraph of a 2 × 2 max-plus matrix. The cycle 1 → 2 → 1 has weight 2.]
}
