package formula

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/internal/render/document/documenttest"
	"github.com/tropkernel/tropkernel/tropical"
)

var parse = tropical.MaxPlus.MustParse

// values are the variables of a notebook.
type values map[string]any

func sample() values {
	return values{
		"A": parse("0 -2; 1 ."), "B": parse("3 .; -1 1/2"), "C": parse("1 2 3; 4 5 6"), "P": parse(". 2; 3 ."),
		"u": parse("1; 4"), "M": tropical.MinPlus.MustParse("0 5; 2 ."),
		"n": 2, "t": 0.5, "r": big.NewRat(1, 3), "low": math.Inf(-1), "word": "text",
		"sol": &tropical.Solution{S: parse("0; 1")}, "none": (*tropical.Solution)(nil),
	}
}

func (v values) notebook() Notebook {
	return Notebook{
		Lookup:   func(name string) (any, bool) { value, ok := v[name]; return value, ok },
		Names:    func() []string { return slices.Sorted(maps.Keys(v)) },
		Reserved: func(name string) bool { return name == "fmt" },
	}
}

// run runs a cell, and keeps what it defines.
func (v values) run(text string) (lines []Line, err error) {
	for cell := NewCell(text, nil, v.notebook()); cell.More(); {
		line, err := cell.Next(context.Background())
		if err != nil {
			return lines, err
		}
		for _, d := range line.Defined {
			v[d.Name] = d.Value
		}
		lines = append(lines, line)
	}
	return lines, nil
}

// transcript shows what each paragraph of a file gives, as a cell of its own, with a caret at any error.
func transcript(t *testing.T, name string, run func(cell string) (document.Document, error)) (all document.Document) {
	input, err := os.ReadFile("testdata/" + name + ".txt")
	require.NoError(t, err)
	var out strings.Builder
	for cell := range strings.SplitSeq(strings.TrimSpace(string(input)), "\n\n") {
		shown, err := run(cell)
		all = append(all, shown...)
		fmt.Fprintf(&out, "> %s\n", strings.ReplaceAll(cell, "\n", "\n> "))
		if fault, ok := errors.AsType[*Error](err); ok {
			column := document.Width(cell[strings.LastIndex(cell[:fault.Offset], "\n")+1 : fault.Offset])
			fmt.Fprintf(&out, "  %*s^ %s\n\n", column, "", fault.Message)
			continue
		}
		require.NoError(t, err)
		text := strings.TrimSuffix(shown.Bundle()["text/plain"], "\n\nIn max-plus. A dot is 𝟘 = -inf.")
		fmt.Fprintf(&out, "%s\n\n", strings.ReplaceAll(strings.TrimSuffix(text, "\n\nIn max-plus."), "\n\n", "\n"))
	}
	documenttest.Golden(t, "testdata/"+name+".golden", out.String())
	return all
}

func runAlone(cell string) (document.Document, error) {
	lines, err := sample().run(cell)
	return Show(lines), err
}

func TestFormulas(t *testing.T) {
	var html, latex strings.Builder
	all := transcript(t, "formulas", func(cell string) (document.Document, error) {
		shown, err := runAlone(cell)
		assert.NoError(t, err, cell)
		return shown, err
	})
	require.NoError(t, all.Write(&html, document.HTML))
	require.NoError(t, all.Write(&latex, document.LaTeX))
	documenttest.Parse(t, html.String())
	assert.NotContains(t, latex.String(), "[U+")
	t.Run("pdflatex", func(t *testing.T) { documenttest.Compile(t, latex.String()) })
}

func TestRefusals(t *testing.T) {
	transcript(t, "refusals", func(cell string) (document.Document, error) {
		shown, err := runAlone(cell)
		assert.Error(t, err, cell)
		return shown, err
	})
}

func TestSpellingsAgree(t *testing.T) {
	for _, spellings := range [][]string{
		{"A⁻(A ⊕ B)", "A^-(A + B)", `A^{-} \otimes \left(A \oplus B\right)`, "A^- * (A+B)",
			`$\boldsymbol{A}^-(A \oplus B)$`},
		{"A B", "AB", "A*B", "A * B", "A⊗B", "A·B", "(A)(B)", "A *\n B", "$A $B", "@A@B"},
		{"A^T B", "Aᵀ B", "A'B", "A^TB", `A^\top B`, "A^{T}B", "A^⊤B"},
		{`A\B`, `A \ B`, `A \B`, `A\(B)`, `A\$B`, `A\[3 .; -1 1/2]`, `A∖B`, `$A \backslash B$`, `A\setminus\ B`,
			"(B'/A')'", `A^T^T\B`, `(A\B)/I`},
		{`A^*\u`, `A*\u`, `A^* \ u`, `(I + A)\u`},
		{"A B", `$A\ B$`, `A\,B`, `A\ \otimes\ B`},
		{"A^+", "A⁺", "A^{+}", "A A^*"},
		{"A^*", "A*", "(A*)", `A^{\ast}`, "I + A", "I_2 ⊕ A", "I(n) + A^1", "A^(*)"},
		{"tr B^3", "tr(B³)", "tr(BBB)", `\operatorname{tr} B^{n+1}`, "tr(B^(2n - 1))", "9", "3^3",
			"tr(B^rows(C')) # three"},
		{"[1 2 3; 4 5 6]", "C", "[[1, 2, 3], [4, 5, 6]]", "[1,2,3\n4,5,6]", "[u C[:, 2:end]]",
			"[C[1, :]; C[2, [1 2 3]]]",
			`\begin{pmatrix} 1 & 2 & 3 \\ 4 & 5 & 6 \end{pmatrix}`, "[[1, 2, 3],\n [4, 5, 6]]", "[[1 2 3]\n [4 5 6]]"},
		{"[0 -2; 1 .]", "[𝟙 −2; 1 𝟘]", "[0 -n; 1 -inf]", "[0 -2; 1 ·]", "[0 -2; 1 low]", "[0, -2; 1, ε]",
			"[0 -2; +1 O]"},
	} {
		v := sample()
		for k, formula := range spellings {
			_, err := v.run(fmt.Sprintf("z%d = %s", k, formula))
			require.NoError(t, err, formula)
			assert.Equal(t, fmt.Sprint(v["z0"]), fmt.Sprint(v[fmt.Sprint("z", k)]), formula)
		}
	}
}

// randomFormula returns a formula of square matrices with as few parentheses as its meaning needs.
func randomFormula(random *rand.Rand, v values, depth int) (text string, m tropical.Matrix, level int) {
	operand := func(needs int) (string, tropical.Matrix) {
		text, m, level := randomFormula(random, v, depth-1)
		if level < needs {
			text = "(" + text + ")"
		}
		return text, m
	}
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	if depth == 0 {
		name := pick("A", "B", "C")
		return name, v[name].(tropical.Matrix), 4
	}
	switch random.IntN(5) {
	case 0:
		left, a := operand(1)
		right, b := operand(1)
		return left + pick(" + ", "⊕") + right, a.Add(b), 1
	case 1:
		left, a := operand(2)
		right, b := operand(2)
		return left + pick(" ", "*", " ⊗ ", "") + right, a.Mul(b), 2
	case 2:
		text, a := operand(4)
		return text + pick("^-", "⁻"), a.Conj(), 3
	case 3:
		text, a := operand(4)
		return text + pick("^T", "'", "ᵀ"), a.T(), 3
	}
	text, a := operand(4)
	return text + pick("^2", "²", "^{2}"), a.Mul(a), 3
}

// Each formula must have the value that package tropical gives, and so must its typeset text.
func TestRandomFormulas(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 2000 {
		field, v := tropical.Semifield(round%4), values{}
		for _, name := range []string{"A", "B", "C"} {
			v[name] = field.Build(3, 3, func(_, _ int) tropical.Scalar {
				if random.IntN(4) == 0 {
					return field.Zero()
				}
				return field.Int(1 + random.IntN(9))
			})
		}
		text, want, _ := randomFormula(random, v, 1+random.IntN(4))
		understood := typeset(NewCell(text, nil, v.notebook()).parser.statement().sides[0]).String()
		for _, formula := range []string{text, understood} {
			_, err := v.run("z := " + formula)
			require.NoError(t, err, formula)
			require.True(t, want.Equal(v["z"].(tropical.Matrix)), formula)
		}
	}
}

func TestEpsilonIsZeroUnlessItIsAVariable(t *testing.T) {
	_, err := values{"ε": 0.1}.run("1 ⊕ ε")
	assert.ErrorContains(t, err, "ambiguous")
}

func TestHugeFormulasAreRefused(t *testing.T) {
	for _, text := range []string{
		strings.Repeat("(", 1000), strings.Repeat("-", 1000) + "t", "A" + strings.Repeat("'", 1000),
		"1" + strings.Repeat("+1", maxOperations+1),
	} {
		_, err := sample().run(text)
		assert.ErrorContains(t, err, "more than")
	}
}

func BenchmarkTypedMatrix(b *testing.B) {
	text := "X = [" + strings.Repeat(strings.Repeat("-12 . ", 50)+"\n", 100) + "]"
	for b.Loop() {
		_, err := sample().run(text)
		require.NoError(b, err)
	}
}

func TestSystems(t *testing.T) {
	transcript(t, "systems", func(cell string) (document.Document, error) {
		read, err := ReadSystem(t.Context(), cell, nil, sample().notebook())
		if err != nil {
			return nil, err
		}
		rows := func(m tropical.Matrix) string {
			if isNothing(m) {
				return ""
			}
			return "[" + strings.Join(strings.Fields(strings.ReplaceAll(m.String(), "\n", "; ")), " ") + "]"
		}
		text := fmt.Sprint(rows(read.A), rows(read.C), " ", read.Relation, " ", rows(read.B), rows(read.D), " ",
			read.Unknowns(), read.Notes)
		if o := read.Objective; !isNothing(o.C) {
			text += fmt.Sprint(" objective ", rows(o.C), " over ", rows(o.D), ", maximized: ", o.Maximize)
		}
		return append(read.Reading, document.Paragraph(document.Literal(text))), nil
	})
}

func TestSubstitute(t *testing.T) {
	for text, want := range map[string]string{
		"x + $t <= y + $n":        "x + (1/2) <= y + (2)",
		"x <= @r # $t":            "x <= (1/3) # $t",
		"$t + 1 <= n$":            "$t + 1 <= n$",
		"$t <= n$, $n <= t + @t$": "$t <= n$, $n <= t + (1/2)$",
		"$$t <= n\n$$\nx <= $low": "$$t <= n\n$$\nx <= (-inf)",
		`"a$t" <= t`:              `"a$t" <= t`,
	} {
		sub := Substitute(text, sample().notebook())
		assert.Equal(t, want, sub.Text)
		assert.Equal(t, len(text), sub.Original(len(want)))
	}
}

func FuzzCell(f *testing.F) {
	for _, name := range []string{"formulas", "refusals", "systems"} {
		input, err := os.ReadFile("testdata/" + name + ".txt")
		require.NoError(f, err)
		for cell := range strings.SplitSeq(string(input), "\n\n") {
			f.Add(cell)
		}
	}
	f.Fuzz(survive)
}

// Random runs of tokens reach deeper into the grammar than random bytes do.
func TestRandomTokens(t *testing.T) {
	tokens := append(strings.Fields(`A A B C M u x y n t I O T tr Tr refine basis diag rows end sol.S 0 1 2 1/2 . 𝟘 𝟙 inf
		+ + * * ⊗ - / ^ ^ ^- ^* ' ⁻ ² ( ( ) ) [ [ ] ] { } , ; : = = := == <= > $ @ \frac \hat{B} _1 &`), " ", " ", " ", "\n")
	random := rand.New(rand.NewPCG(3, 4))
	for range 3000 {
		var text strings.Builder
		for range 1 + random.IntN(9) {
			text.WriteString(tokens[random.IntN(len(tokens))])
		}
		around := []string{"%s", "X = [%s]", "A[%s]", "A^(%s)", "A x <= %s", "(%s) x = u", "minimize: x^- %s"}[random.IntN(7)]
		require.NotPanics(t, func() { survive(t, fmt.Sprintf(around, &text)) }, around, &text)
	}
}

// survive checks that a text gets an answer or an error with a place, from everything that reads it.
func survive(t *testing.T, text string) {
	if len(text) > 200 || costly.MatchString(text) {
		return // its values may be too large to work out quickly
	}
	placed := func(err error) {
		if fault, ok := errors.AsType[*Error](err); err != nil {
			require.True(t, ok && 0 <= fault.Offset && fault.Offset <= len(text), "%#v", err)
			require.NotContains(t, strings.ReplaceAll(fault.Message, text, ""), "%!")
		}
	}
	lines, err := sample().run(text)
	placed(err)
	Show(lines).Bundle()
	notebook := sample().notebook()
	if UsesMatrices(text, notebook) {
		_, err = ReadSystem(t.Context(), text, nil, notebook)
		placed(err)
	}
	Advice(text, notebook)
	Hint(text, notebook)
	Defined(text)
	Help(text, len(text)/2)
}

var costly = regexp.MustCompile(`(?s)[IO].*(\d{3}|\d[eE]|\^)`)
