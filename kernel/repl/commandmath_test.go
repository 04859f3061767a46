package repl

import (
	"context"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const exampleMatrices = `%%math
A = [0 2 3; . -1 3; 3 2 -1]
B = [2 -1 2; 1 0 2; -1 3 1]`

// Every expected matrix is one that the paper prints.
func TestExample1InFormulasAlone(t *testing.T) {
	n := newNotebook(t)
	holds := func(cell string, relations int) {
		shown := n.run("%%math\n" + cell)
		assert.Equal(t, relations, strings.Count(shown, " holds"), shown)
		assert.NotContains(t, shown, " fails")
		assert.Empty(t, n.stderr.String())
	}
	holds(`
		A₀ = [0 2 3; . -1 3; 3 2 -1]
		B₀ = [2 -1 2; 1 0 2; -1 3 1]
		A, B = refine(A₀, B₀)
		A == [. 2 3; . . 3; 3 . .]
		B == [2 . .; 1 0 .; . 3 1]
		A ⊕ B = [2 2 3; 1 0 3; 3 3 1]`, 3)
	holds(`
		G₁ = [2 . .; 1 . .; . 3 .]
		G₂ = [2 . .; 1 . .; . . 1]
		G₁⁻ = [-2 -1 .; . . -3; . . .]
		H₁ = G₁⁻(A ⊕ B) = [0 0 2; 0 0 -2; . . .]
		H₂ = G_2^-(A + B) = [0 0 2; . . .; 2 2 0]`, 3)
	holds(`
		H₁² = H₁³ = [0 0 2; 0 0 2; . . .]
		tr H₁³ = 0 = 𝟙
		H₂³ = [4 4 6; . . .; 6 6 4]
		tr H₂³ = 4 > 𝟙`, 7)
	holds(`
		H₁^* = I ⊕ H₁² = [0 0 2; 0 0 2; . . 0]
		S = basis(H₁^*) = [0 2; 0 2; . 0]
		AS ≤ BS
		A₀S ≤ B₀S`, 5)
	assert.Equal(t, "true", n.run("sol, _ := tropical.Solve(A0, B0); sol.S.Equal(S.Canonical())"))

	_, failure := n.try(t.Context(), "%%math\n  H₂^*")
	require.NotNil(t, failure)
	assert.Contains(t, failure.Message, ":2:3: H₂^* does not exist: the cycle 1 → 3 → 1 of weight 4")
}

func TestMathSharesVariablesWithGo(t *testing.T) {
	n := newNotebook(t)
	n.run(`import "math/big"
		type days int
		const half = 1.0 / 2
		k, third, wait := 2, big.NewRat(1, 3), days(4)
		G_1 := tropical.MaxPlus.MustParse("1 2").WithLabels(nil, []string{"<b>", "y"})`)
	assert.Contains(t, n.run("%%math\nλ = half third k^k; G₁ = λ G₁"), "λ = half ⊗ third ⊗ kᵏ = 29/6")
	assert.Equal(t, "35/6", n.run("G_1.At(0, 0)"))
	assert.Equal(t, "wait = 4", strings.Split(n.run("%%math\nwait"), "\n")[0])

	n.run("func corner() tropical.Scalar { return G_1.At(0, 0).Mul(λ) }")
	n.run("%%math\nλ = 1")
	assert.Equal(t, "41/6", n.run("corner()"))

	n.run("func twice() int { return 2 * k }")
	n.run("%%math\nk = 3") // now a Scalar
	assert.Contains(t, n.stderr.String(), "twice still uses the old k")

	bundle, err := n.Execute(t.Context(), "%%math\nG_1", 9, n)
	require.NoError(t, err)
	assert.Contains(t, bundle["text/html"], "<i>G</i><sub")
	assert.Contains(t, bundle["text/html"], "&lt;b&gt;")
	assert.Contains(t, bundle["text/latex"], `G_{1} = `)
}

func TestMathSemifields(t *testing.T) {
	n := newNotebook(t)
	assert.Contains(t, n.run("%%math min-plus # costs\nM = [0 5; 2 .]\n1 + 2"), "1 ⊕ 2 = 1\n\nIn min-plus.")
	n.run("%%math\nN = M ⊕ [1 1; 1 1]")
	assert.Equal(t, "min-plus 1", n.run("fmt.Sprint(N.Semifield(), N.At(0, 1))"))
	assert.Contains(t, n.run("%%math max-times\nk = 0\n(2 ⊗ 4)^(1/2) ⊗ 5^k"), "= 8^(1/2)")
}

func TestMathErrors(t *testing.T) {
	n := newNotebook(t)
	n.run(exampleMatrices)
	for code, want := range map[string]string{
		"%%math":                     "UsageError: 1:1: write formulas on the lines below",
		"%%math A + B":               "UsageError: 1:8: start the formulas on the line below",
		"%%math minplsu\nA":          `UsageError: 1:8: unknown semifield "minplsu"`,
		"%%math min-plus\n A":        "Error: 2:2: A is in max-plus, but this line is in min-plus",
		"%%math\r\nA ⊕ B\r\nA ⊕ Z\r": "SyntaxError: 3:5: Z is not defined",
		"%%math\nlen = 1":            "SyntaxError: 2:1: len cannot be the name",
		"%%math\nA = A[1:2, :] + B":  "Error: 2:5: A[1:2, :] is 2×3 and B is 3×3",
		"%%math\nI(2000000000)":      "Error: 2:1: ",
	} {
		_, failure := n.try(t.Context(), code)
		if assert.NotNil(t, failure, code) {
			_, placed, _ := strings.Cut(failure.Message, "]:")
			assert.Contains(t, failure.Name+": "+placed, want)
		}
	}
	_, failure := n.try(t.Context(), "%%math\nkept = tr A\nA +")
	require.NotNil(t, failure)
	assert.Contains(t, strings.Join(n.shown, ""), "kept = tr(A) = 0")
	assert.Equal(t, "0 3 3", n.run("rows, cols := A.Dims(); fmt.Sprint(kept, rows, cols)"))
}

func TestACopyCanBeRunAgain(t *testing.T) {
	n := newNotebook(t)
	n.run(exampleMatrices)
	for range 2 {
		n.run("%%math\nG = B\nG[1, 2:3] := .")
	}
	_, failure := n.try(t.Context(), "%%math\nA = B")
	require.NotNil(t, failure)
	assert.Contains(t, failure.Message, "A := B to replace A, or A == B to compare")
}

func TestMathCanBeInterrupted(t *testing.T) {
	n := newNotebook(t)
	n.run("X, f := 1, tropical.MaxPlus\nL := f.Build(300, 300, func(i, j int) tropical.Scalar { return f.Int(i ^ j) })")
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	_, failure := n.try(ctx, "%%math\nX = L"+strings.Repeat(" ⊕ L^1000000000", 5000))
	require.NotNil(t, failure)
	assert.Equal(t, "Interrupted", failure.Name, failure.Message)
	assert.Equal(t, "1", n.run("X"))
}

func TestSystemsUseTheNotebook(t *testing.T) {
	n := newNotebook(t)
	n.run(exampleMatrices + "\nc = [0; .; 1]\nx = [9; 9; 9]")
	n.run("t := 2\nO := tropical.MaxPlus.Zeros(3, 3)")
	for system, same := range map[string]string{
		"A*x <= B*x":     "A: A, B: B",
		"A ⊗ y ≥ B ⊗ y":  "A: A, B: B, Relation: tropical.Geq",
		"A y + c = B y":  "A: A, B: B, C: c, Relation: tropical.Eq",
		"A*y = B*z":      "A: A.Join(O), B: O.Join(B), Relation: tropical.Eq",
		"$t*A*y <= A*$x": "A: A.Scale(tropical.MaxPlus.Int(2)), B: O, D: A.Mul(x)",
	} {
		n.run("%%solve\n" + system)
		assert.Equal(t, "true", n.run("want, _ := tropical.System{"+same+"}.Solve(); want.S.Equal(solution.S)"), system)
	}
	n.run("%%explain\nA*x <= B*x")
	assert.Equal(t, "note: x is an unknown here; the notebook's x is written $x\n", n.stderr.String())
	assert.Equal(t, []string{"display : A ⊗ x ≤ B ⊗ x"}, n.shown)
	assert.Equal(t, "2", n.run("len(derivation.Candidates)"))

	for marked, plain := range map[string]string{
		"max(x + $t, y) <= z - $t": "max(x + 2, y) <= z - 2",
		"x <= @t":                  "x <= 2",
	} {
		assert.Equal(t, n.run("%%solve\n"+plain), n.run("%%solve\n"+marked))
	}
	for system, want := range map[string]string{
		"x + $t <= y + $u":     ":2:15: $u names no number",
		"x + $t + $t <= y * y": `:2:16: "y * y" is not tropically linear`,
		"A*x <= B*x + c + 1":   `:2:8: "B*x + c + 1" is ambiguous`,
	} {
		_, failure := n.try(t.Context(), "%%solve\n"+system)
		if assert.NotNil(t, failure, system) {
			assert.Contains(t, failure.Message, want)
		}
	}
}

// A system that needs no notebook means the same in any.
func TestVariablesDoNotChangeAValidSystem(t *testing.T) {
	empty, full := newNotebook(t), newNotebook(t)
	full.run(exampleMatrices + "\nt = 2\nx = [1; 2; 3]")
	for system, note := range map[string]string{
		"t + 1 <= x":     "",
		"$t + 1 <= x$":   "",
		"$$t <= 2 + x$$": "",
		"x <= $t":        "write @t",
		"Ax <= Bx":       "write A*x",
		"A + 1 <= B":     "write A*x",
	} {
		assert.Equal(t, empty.run("%%solve\n"+system), full.run("%%solve\n"+system))
		assert.Equal(t, note != "", full.stderr.Len() > 0, system)
		assert.Contains(t, full.stderr.String(), note)
	}
	_, failure := full.try(t.Context(), "%%solve\ny + t <= z")
	require.NotNil(t, failure)
	assert.Contains(t, full.stderr.String(), "the notebook's number is written $t")
	_, failure = empty.try(t.Context(), "%%solve\nA*x <= B*x")
	require.NotNil(t, failure)
	assert.Contains(t, empty.stderr.String(), "A is no matrix of this notebook")
}

func TestCompleteAndInspectFormulas(t *testing.T) {
	n := newNotebook(t)
	n.run("%%solve" + exampleSystem)
	n.run("Train, trips, text := solution.S, 3, \"\"")
	for code, want := range map[string]string{
		"%%math\nA \\oplus":         "%%math\nA ⊕",
		"%%math\nA\\^-":             "%%math\nA⁻",
		"%%solve\nx \\le":           "%%solve\nx ≤",
		`x := \lambda`:              "x := λ",
		`x := \lamb`:                "x := λ",
		`fmt.Print("\bbone`:         `fmt.Print("𝟙`,
		`\vare`:                     "ε",
		`fmt.Print("no such file\n`: "",
		"%%math\nt":                 "%%math\ntr|%%math\ntrips",
		"%%math\nGap = 1\nGa":       "%%math\nGap = 1\nGap",
		"%%math\nA solution.Ra":     "%%math\nA solution.Rays",
		"%%math max-t":              "%%math max-times",
		"%%solve\nx + $tr":          "%%solve\nx + $trips",
		"%%solve\nTr":               "%%solve\nTrain",
	} {
		completion := n.Complete(code, len(code))
		var got []string
		for _, match := range completion.Matches {
			got = append(got, code[:completion.Start]+match.Text)
		}
		assert.Equal(t, want, strings.Join(got, "|"))
	}
	for code, want := range map[string]string{
		"Tr": "tr A ⊕ tr A²", "A^*": "Kleene", "A⁻": "conjugate", "A ⊕": "sum", "basis(Z ": "combinations",
		"Train": "tropical.Matrix", "A ≤": "compare", "1": "Work out the formulas",
	} {
		doc, found := n.Inspect("%%math\n"+code, len("%%math\n"+code), 0)
		assert.True(t, found, code)
		assert.Contains(t, doc["text/plain"], want)
	}
}
