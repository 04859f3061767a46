package document

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/internal/render/document/documenttest"
)

func written(t *testing.T, format Format, blocks ...Block) string {
	t.Helper()
	var text strings.Builder
	require.NoError(t, Document(blocks).Write(&text, format))
	return strings.TrimSuffix(text.String(), "\n")
}

func TestText(t *testing.T) {
	for _, c := range []struct {
		text                Text
		plain, latex, shown string
	}{
		{F("so $x_%v ≤ H^{n−1}$.", 12), "so x₁₂ ≤ Hⁿ⁻¹.", `so $x_{12} \le H^{n-1}$.`, "so x12 ≤ Hn−1."},
		{F("$b_{pq}^{−1}$"), "b_{pq}⁻¹", `$b_{pq}^{-1}$`, "bpq−1"},
		{F("**No** $tr Â ⊕ B̂$"), "No tr Â ⊕ B̂", `$\textbf{No}$ $\operatorname{tr} \hat{A} \oplus \hat{B}$`, "No tr Â ⊕ B̂"},
		{F("%v", "$1 & 2_"), "$1 & 2_", `$\$$1 $\&$ 2$\_$`, "$1 & 2_"},
		{F("$%v·%v$", Name("λ"), Name("a")), "λ·a", `$\lambda\cdot a$`, "λ·a"},
		{Name("x07"), "x₀₇", `$x_{07}$`, "x07"},
		{Name("S1"), "S1", "S1", "S1"},
		{Name(""), "", "", ""},
		{Number("-1/3"), "-1/3", `$-\frac{1}{3}$`, "−1/3"},
		{Number("-inf"), "-inf", `$-\infty$`, "−∞"},
		{Number("8^(1/2)"), "8^(1/2)", `$\sqrt{8}$`, "√8"},
		{Number("(2/3)^(1/5)"), "(2/3)^(1/5)", `$\sqrt[5]{\frac{2}{3}}$`, "5√(2/3)"},
		{Number("2.5e-07"), "2.5e-07", `$2.5 \times 10^{-7}$`, "2.5e−07"},
		{Zero("+inf"), ".", `$+\infty$`, "·"},
		{Number("2").With(Marked), "(2)", `$\boxed{2}\text{}$`, "2"},
		{Number("-2").With(Struck), "~-2~", `$\rlap{\rule[0.55ex]{1.28em}{0.6pt}}{-2}$`, "−2"},
		{Literal("a\tb\u202e"), `a\tb\u202e`, `a$\backslash$tb$\backslash$u202e`, `a\tb\u202e`},
	} {
		assert.Equal(t, c.plain, written(t, Plain, Paragraph(c.text)))
		assert.Equal(t, c.latex, written(t, LaTeX, Paragraph(c.text)))
		assert.Equal(t, c.shown, strings.TrimSpace(documenttest.Parse(t, written(t, HTML, Paragraph(c.text))).Text))
	}
}

func TestWindowShowsOrCountsEverything(t *testing.T) {
	for n := range 20 {
		w := newWindow(n, 8)
		var shown []int
		for _, i := range w.all() {
			if i != gap {
				shown = append(shown, i)
			}
		}
		assert.Equal(t, n, len(shown)+w.hidden())
		assert.Len(t, slices.Compact(slices.Clone(shown)), min(n, 8))
		if n > 0 {
			assert.Equal(t, []int{0, n - 1}, []int{shown[0], shown[len(shown)-1]})
		}
	}
}

func counting(rows, cols int) Matrix {
	return Matrix{Rows: rows, Cols: cols, At: func(i, j int) Text { return Number(strconv.Itoa(i*cols + j)) }}
}

func TestBundleCountsWhatItHides(t *testing.T) {
	table := Table{Columns: make([]Column, 50), Len: 1_000_000, Row: func(i int) Row { return Row{Cells: []Text{F("%v", i)}} }}
	list := List{Len: 150, Noun: wording.Noun{"line", "lines"}, Item: func(int) Text { return nil }}
	terms := Paragraph(Join(1000, F(", "), func(int) Text { return F("t") }))
	bundle := Document{counting(5000, 1032), table, list, terms, Value(Number(strings.Repeat("7", 2100)))}.Bundle()
	for format, text := range bundle {
		for _, count := range []string{"4,960 rows and 1,000 columns not shown", "999,900 rows not shown", "18 columns not shown", "50 lines not shown", "968 more", "(2,000 more)"} {
			assert.Contains(t, text, count, format)
		}
	}
	assert.Len(t, documenttest.Parse(t, bundle[string(HTML)]).Find("tbody")[0].Children, 40+1)
}

func TestBundleKeepsWithinBudget(t *testing.T) {
	long := strings.Repeat("<$", 5000)
	heavy := Matrix{Rows: 100, Cols: 100, At: func(int, int) Text { return Literal(long) }}
	var nest func(depth int) Document
	nest = func(depth int) Document {
		if depth == 0 {
			return Document{heavy}
		}
		return Document{Sequence{Len: 1000, Item: func(int) Document { return nest(depth - 1) }}}
	}
	for _, depth := range []int{0, 2, 30} {
		bundle := nest(depth).Bundle()
		require.Len(t, bundle, 3)
		encoded, err := json.Marshal(bundle)
		require.NoError(t, err)
		assert.Less(t, len(encoded), 1_000_000)
		assert.Equal(t, depth == 30, strings.Contains(bundle[string(Plain)], "too large"))
	}
}

func TestBundleReadsFewHugeNumbers(t *testing.T) {
	huge, reads := Number(strings.Repeat("7", 100_000)), 0
	bundle := Document{Matrix{Rows: 100, Cols: 100, At: func(int, int) Text { reads++; return huge }}}.Bundle()
	assert.Contains(t, bundle[string(Plain)], "(99,980 more)")
	assert.Less(t, reads, 150)
}

func TestWriteHidesNothing(t *testing.T) {
	entries := strings.Fields(written(t, Plain, counting(70, 90)))
	require.Len(t, entries, 70*90)
	for k, entry := range entries {
		require.Equal(t, strconv.Itoa(k), entry)
	}
}

type fullDisk struct{}

var errFull = errors.New("full")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestWriteStopsAtAnError(t *testing.T) {
	assert.ErrorIs(t, Document{counting(1, 1)}.Write(fullDisk{}, Plain), errFull)
	assert.ErrorIs(t, Document{counting(math.MaxInt32, 5)}.Write(fullDisk{}, HTML), errFull)
}

func TestPlainAlignsWideAndCombiningCharacters(t *testing.T) {
	cells := [][]Text{{Literal("東京"), Number("-10")}, {F("$B̂$"), Stack(2, func(i int) Text { return F("%v", i) })}}
	table := Table{Columns: []Column{{Head: F("a")}, {Head: F("b"), Right: true}}, Len: 2, Row: func(i int) Row { return Row{Cells: cells[i]} }}
	assert.Equal(t, "a       b\n----  ---\n東京  -10\nB̂       0\n        1", written(t, Plain, table))
}

func TestLaTeXCutsAWideMatrixWithAFoot(t *testing.T) {
	m := counting(1, 11)
	m.Name, m.Labelling, m.Foot = F("$S$"), Essential, func(j int) Text { return Indexed("G", j) }
	assert.Contains(t, written(t, LaTeX, m), "S_{10\\ldots11} = \\begin{array}{l|rr}\n & 10 & 11 \\\\ \\hline\n1\\phantom{.} & 9\\phantom{.} & 10 \\\\ \\hline\n & G_{9} & G_{10}\n")
}

func TestBarTakesAnyFraction(t *testing.T) {
	for fraction, want := range map[float64]int{-1: 0, 0.379: 37, 7: 100, math.Inf(1): 100} {
		assert.Equal(t, want, Bar{Fraction: fraction}.Percent())
	}
	assert.Zero(t, Bar{Fraction: math.NaN()}.Percent())
}

func TestEveryCharacterCompiles(t *testing.T) {
	characters := slices.Concat(slices.Sorted(maps.Keys(latexSymbols)), []rune(latexLetters))
	for r := range rune(0x180) {
		characters = append(characters, r)
	}
	var d Document
	for some := range slices.Chunk(characters, 16) {
		s := string(some)
		d = append(d, Paragraph(Literal(s)), Heading(Literal(s)), Value(Literal(s)))
	}
	for r := 'α'; r <= 'ω'; r++ {
		d = append(d, Value(Name(string(r))))
	}
	// After \\ a bracket or a star would be read as an argument.
	labels := []string{"a", "[1]", "*", ""}
	labelled := counting(4, 1)
	labelled.Labelling, labelled.RowLabel = Essential, func(i int) Text { return Name(labels[i]) }
	long := Table{Columns: make([]Column, 2), Len: 3000, Row: func(i int) Row { return Row{Cells: []Text{Literal(fmt.Sprint([]int{i}))}} }}
	documenttest.Compile(t, written(t, LaTeX, append(d, labelled, long, counting(2, 300), counting(0, 3), Table{})...))
}
