package repl

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestSolveCommandHonoursAnObjective(t *testing.T) {
	n := newNotebook(t)
	n.run("lag := 2\nA, B := tropical.MaxPlus.MustParse(`3 .`), tropical.MaxPlus.MustParse(`. 0`)")
	n.run("C, p := tropical.MaxPlus.MustParse(`0 1; 2 0`), tropical.MaxPlus.MustParse(`4; 1`)")
	for code, want := range map[string]string{
		"minimize: max(f1, f2) - min(s1, s2)\nf1 = s1 + 4\nf2 = s2 + 3": "4",
		"minimize: f - s + $lag\nf >= s + $lag":                         "4",
		"A*x <= B*x\nmaximize: x1 - x2 + $lag":                          "-1",
		"minimize: x^- C x":                                             "3/2",
		"minimize: x⁻Cx\nsubject to A*x <= B*x":                         "4",
		"minimize: x^- p ⊕ p^- x\nsubject to\nA*x <= B*x":               "3",
		"A*x <= B*x\nmaximize: (B x)^- A x":                             "0",
	} {
		assert.Contains(t, n.run("%%solve best\n"+code), "Optimal.")
		assert.Equal(t, want, n.run("best.Value"), code)
	}
	for code, want := range map[string]string{
		"%%explain\nminimize: x\nx >= 1":           "2:1: this objective would be left out",
		"%%explain\nA*x <= B*x\nminimize: x1":      "3:1: this objective would be left out",
		"%%solve\nA*x <= B*x\nminimize: x1 + x2":   `3:11: "x1 + x2" is outside`,
		"%%solve\nminimize: y\nA*x <= B*x":         "no such unknown",
		"%%explain\nminimize: x^- C x":             "2:1: this objective would be left out",
		"%%solve\nminimize: x1\nminimize: x^- C x": "only one",
		"%%solve\nminimize: x^- D x":               "2:15: D is not a matrix",
		"%%solve\nA*x <= B*x\nminimize: x3":        "no such unknown",
	} {
		if _, failure := n.try(t.Context(), code); assert.NotNil(t, failure, code) {
			assert.Contains(t, failure.Message, want)
		}
	}
}
