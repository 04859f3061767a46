package display

import (
	"fmt"
	"strings"
)

// Show displays each value in turn, as [Render] presents it. In a notebook the
// values appear under the running cell; a compiled program prints their plain
// text to standard output.
func Show(values ...any) {
	for _, v := range values {
		fmt.Println(strings.TrimSuffix(Render(v)[mimePlain], "\n"))
	}
}

// Update displays v under the name id. In a notebook a later Update with the
// same id replaces it in place; a compiled program prints each version.
func Update(id string, v any) {
	_ = id // Printed text cannot be replaced.
	Show(v)
}

// Clear removes what the running cell has displayed so far. In a compiled
// program it does nothing.
func Clear() {}
