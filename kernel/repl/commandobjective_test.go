package repl

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestSolveCommandHonoursAnObjective(t *testing.T) {
	n := newNotebook(t)
	n.run("lag := 2\nA, B := tropical.MaxPlus.MustParse(`3 .`), tropical.MaxPlus.MustParse(`. 0`)")
	for code, want := range map[string]string{
		"minimize: max(f1, f2) - min(s1, s2)\nf1 = s1 + 4\nf2 = s2 + 3": "4",
		"minimize: f - s + $lag\nf >= s + $lag":                         "4",
		"A*x <= B*x\nmaximize: x1 - x2 + $lag":                          "-1",
	} {
		assert.Contains(t, n.run("%%solve best\n"+code), "Optimal.")
		assert.Equal(t, want, n.run("best.Value"), code)
	}
	for code, want := range map[string]string{
		"%%explain\nminimize: x\nx >= 1":         "2:1: this objective would be left out",
		"%%explain\nA*x <= B*x\nminimize: x1":    "3:1: this objective would be left out",
		"%%solve\nA*x <= B*x\nminimize: x1 + x2": `3:11: "x1 + x2" is outside`,
		"%%solve\nA*x <= B*x\nminimize: A*x":     "3:1: an objective here is in ordinary notation",
		"%%solve\nA*x <= B*x\nminimize: x3":      "no such unknown",
	} {
		if _, failure := n.try(t.Context(), code); assert.NotNil(t, failure, code) {
			assert.Contains(t, failure.Message, want)
		}
	}
}
