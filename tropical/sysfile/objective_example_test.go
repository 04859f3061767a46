package sysfile_test

import (
	"fmt"

	"github.com/tropkernel/tropkernel/tropical/sysfile"
)

func ExampleParseObjective() {
	project, _ := sysfile.ParseSystem("f1 = s1 + 4, f2 = s2 + 3, s2 >= f1 - 1")
	makespan, _ := sysfile.ParseObjective("minimize: max(f1, f2) - min(s1, s2)")
	best, _ := project.Optimize(makespan)
	fmt.Println(best.Status, best.Value)
	// Output: optimal 6
}
