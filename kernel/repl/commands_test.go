package repl

import (
	"context"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog"
)

const exampleSystem = `
max(x2 + 2, x3 + 3) <= x1 + 2
x3 + 3 <= max(x1 + 1, x2)
x1 + 3 <= max(x2 + 3, x3 + 1)`

func TestHelp(t *testing.T) {
	n := newNotebook(t)
	n.run("%help")
	help := n.stdout.String()
	page, err := os.ReadFile("../../docs/cells.md")
	require.NoError(t, err)
	for _, c := range commands() {
		assert.Contains(t, help, c.name)
		assert.Contains(t, string(page), "| `"+c.name)
	}
	for _, path := range catalog.ShortPaths() {
		assert.Contains(t, strings.Fields(help), path)
		assert.Contains(t, string(page), "`"+path+"`")
	}
	for _, example := range strings.Split(helpText, "\n\n") {
		if strings.HasPrefix(example, "    ") {
			assert.NotEmpty(t, n.run(example))
		}
	}
	n.run("// twice doubles.\nfunc twice(n int) int { return n + n }")
	for code, want := range map[string]string{
		"%help math.Sqrt": "square root", "?twice": "twice doubles.", "twice??": "n + n", "%%solve?": "SEMIFIELD", "%help %who": "List what",
	} {
		n.run(code)
		assert.Contains(t, n.stdout.String(), want)
	}
	assert.Equal(t, "1", n.run("1 // why?"))
}

func TestWhoAndReset(t *testing.T) {
	n := newNotebook(t)
	n.run("import \"math\"\nconst c = math.Pi\ntype P struct{}\nfunc f(P) {}\nxs := []P{}")
	assert.Equal(t, "0", n.run("// first\n%who\nlen(xs)"))
	assert.Equal(t, `type    P     struct
const   c     untyped float
func    f     func(P)
import  math  "math"
var     xs    []P
`, n.stdout.String())
	n.run("%reset -f\n%who")
	assert.Equal(t, "Nothing is defined.\n", n.stdout.String())
	_, failure := n.try(t.Context(), "%reset\nfmt.Sprint(xs)")
	require.NotNil(t, failure)
	assert.Equal(t, "In [4]:2:12: undefined: xs", failure.Message)

	n.run(`import ("log"; "os"); os.Stdout = nil; log.SetPrefix("old")`)
	n.run("%reset\nimport \"log\"\nfmt.Print(len(log.Prefix()))")
	assert.Equal(t, "0", n.stdout.String())
}

func TestTime(t *testing.T) {
	n := newNotebook(t)
	for _, code := range []string{"%time fmt.Print(1); x := 7 % 4; x", "%%time\nfmt.Print(1)\nx"} {
		assert.Equal(t, "3", n.run(code))
		assert.Regexp(t, `^1\nWall time: [\d.]+[nµm]?s\n$`, n.stdout.String())
	}
	assert.Equal(t, "12.3ms", threeDigits(12345678*time.Nanosecond).String())
}

func TestSolveAndExplainCommands(t *testing.T) {
	n := newNotebook(t)
	assert.Contains(t, n.run("%%solve"+exampleSystem), "2 generators")
	assert.Equal(t, "3, 2", n.run("solution.S.Dims()"))
	n.run("func regular() bool { return solution.Regular }")
	n.run("tropical, sysfile := 1, 2")
	n.run("%%solve\r\nx + 1 ≤ x\r\n")
	assert.Equal(t, "false", n.run("regular()"))

	n.run("%%explain steps pruning=none // all of them" + exampleSystem)
	assert.Equal(t, "none true", n.run("fmt.Sprint(steps.Pruning, steps.Regular)"))
	n.run("%time\n%%explain min-plus\nx <= y + 1")
	assert.Equal(t, "min-plus", n.run("derivation.S.Semifield().String()"))
}

func TestCommandErrors(t *testing.T) {
	n := newNotebook(t)
	n.run("solution := 7")
	for code, want := range map[string]string{
		"%nosuch":                        "1:1: unknown command %nosuch; the commands are %help, %who,",
		"\n  %sovle":                     "2:3: unknown command %sovle (did you mean %%solve?)",
		"%":                              "1:1: unknown command %;",
		"%who all":                       `1:6: unexpected "all"; write %who`,
		"%reset solution":                `1:8: unexpected "solution"`,
		"%time":                          "1:1: there is nothing to time",
		"%time nosuch":                   "1:7: undefined: nosuch",
		"x := 1\n%time x":                "2:1: a command must come before",
		"nosuch?":                        "nothing is known about nosuch",
		"%%solve":                        "1:1: write a system",
		"%%solve x <= y":                 "1:9: start the system on the line below",
		"%%solve a b\nx <= y":            `1:11: unexpected "b"`,
		"%%solve fmt\nx <= y":            "1:9: the result cannot be kept in fmt",
		"%%solve minplsu\nx <= y":        `1:9: unknown semifield "minplsu"`,
		"%%solve min\nx <= y":            "1:9: the result cannot be kept in min",
		"%%solve max-pus\nx <= y":        `1:9: unknown semifield "max-pus"`,
		"%%solve pruning=none\nx <= y":   `1:9: unexpected "pruning=none"`,
		"%%explain pruning=some\nx <= y": "1:11: unknown pruning=some; the modes are criteria",
		"// é\n%%solve\nα ≤ β\nα ≤ max(β, 2*α)": `4:12: "2*α" is not tropically linear`,
		"%%solve\nα ≤ β\nα ≤ max(β, α":          "3:8: ",
	} {
		_, failure := n.try(t.Context(), code)
		if assert.NotNil(t, failure, code) {
			assert.Contains(t, failure.Message, want)
		}
	}
	assert.Equal(t, "7", n.run("solution"))
}

func TestSolveCommandsCanBeInterrupted(t *testing.T) {
	// Forty rows over forty unknowns, with entries that follow no pattern.
	var system strings.Builder
	for i := range 40 {
		var sides [2][]string
		for j := range 40 {
			h := uint32(i*40+j+1) * 2654435761
			h = (h ^ h>>15) * 2246822519
			sides[h>>31] = append(sides[h>>31], fmt.Sprintf("x%d + %d", j, h>>8%1000))
		}
		fmt.Fprintf(&system, "\nmax(%s) <= max(%s)", strings.Join(sides[0], ", "), strings.Join(sides[1], ", "))
	}
	n := newNotebook(t)
	n.run("kept := 1")
	for _, command := range []string{"%%solve kept", "%%explain kept"} {
		ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
		_, failure := n.try(ctx, command+system.String())
		cancel()
		require.NotNil(t, failure)
		assert.Equal(t, "Interrupted", failure.Name, failure.Message)
	}
	assert.Equal(t, "1", n.run("kept"))
}

func TestCompleteAroundCommands(t *testing.T) {
	n := newNotebook(t)
	n.run("%%solve" + exampleSystem)
	for code, want := range map[string]string{
		"%":                       "%help %who %reset %time %run %%math %%solve %%explain",
		"%so":                     "%%solve",
		"%who\n%%":                "%%math %%solve %%explain",
		"%time solution.S.Dim":    "%time solution.S.Dims",
		"%help fmt.Sprintl":       "%help fmt.Sprintln",
		"%%solve s min":           "%%solve s min-plus %%solve s min-times",
		"%%explain pruning=c":     "%%explain pruning=closure %%explain pruning=criteria",
		"%%solve\nstart <= 2\nst": "%%solve\nstart <= 2\nstart",
		"x := 7 %solu":            "x := 7 %solution",
	} {
		completion := n.Complete(code, len(code)+1)
		var got []string
		for _, match := range completion.Matches {
			got = append(got, strings.TrimPrefix(code[:completion.Start], "%who\n")+match.Text+code[completion.End:])
		}
		assert.Equal(t, want, strings.Join(got, " "))
	}
	for code, want := range map[string]string{"%time solution.S": "extreme rays", "%who": "List what", "%%explain\nx <= y": "each step"} {
		doc, found := n.Inspect(code, len(code), 0)
		assert.True(t, found, code)
		assert.Contains(t, doc["text/plain"], want)
	}
}

func TestIsComplete(t *testing.T) {
	for want, cells := range map[string][]string{
		"complete":   {"1", "%who", "fmt?", "%time f()", "%%solve\nx <= y\n"},
		"incomplete": {"func f() {", "%time", "%time for {", "%%solve", "%%solve\n", "%%solve\nx <= y"},
		"invalid":    {"f())", "%nosuch", "%who\n)"},
	} {
		for _, code := range cells {
			status, _ := IsComplete(code)
			assert.Equal(t, want, status, code)
		}
	}
}
