package mathml

import (
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var (
	noise = regexp.MustCompile(`</?(math|mrow|mi|mn|mo|mtext|mspace)\b[^>]*>`)
	opens = regexp.MustCompile(`<m(\w+)[^>]*>`)
	ends  = regexp.MustCompile(`</\w+>`)
)

// outline reduces MathML to its text and its layout elements, as in "frac[12]".
func outline(mathml string) string {
	return ends.ReplaceAllString(opens.ReplaceAllString(noise.ReplaceAllString(mathml, ""), "$1["), "]")
}

var formulas = map[string]string{
	`{a + 1 \over b} {n \choose k}`:                   "frac[a+1b](frac[nk])",
	`\begin{pmatrix*}[r] -1 \end{pmatrix*}`:           "(table[tr[td[−1]]])",
	`\bordermatrix{ & x \cr p & 1 \cr}`:               "table[tr[td[]td[x]]tr[td[p]td[1]]]",
	`x \label{a} \tag{7} \eqref{a} \ref{a} \eqref{b}`: "x(7)(7)7(b)",
	`A \otimes x \le B x`:                             "A⊗x≤Bx",
	`x^12 + 3.14`:                                     "sup[x1]2+3.14",
	`a_{ij}^{-1} % remark`:                            "subsup[aij−1]",
	`f''`:                                             "f′′",
	`\frac12 \sqrt[3]{x} \sqrt y`:                     "frac[12]root[x3]sqrt[y]",
	`\bigoplus_{k=1}^n \max_j \log_2`:                 "underover[⨁k=1n]under[maxj]sub[log2]",
	`\mathbb{0}\mathbb 1\mathbb{R}\mathcal B`:         "𝟘𝟙ℝℬ",
	`\mathbf{A1} {\bf x} y`:                           "𝐀𝟏𝐱y",
	`\hat A \operatorname{tr} H \not= \{1\}`:          "over[A^]trH≠{1}",
	`\text{if $x_1$ a\&b}`:                            "if\u00a0sub[x1]\u00a0a&amp;b",
	`\text{<script>}`:                                 "&lt;script&gt;",
	`\left( x \middle| y \right.`:                     "(x|y",
	`\begin{pmatrix} 1 & 2 \\ 3 & \\ \end{pmatrix}`:   "(table[tr[td[1]td[2]]tr[td[3]td[]]])",
	`\left[\begin{array}{r|*{2}{l}} 1 \\[2pt] \hline 2 \end{array}\right]`: "[table[tr[td[1]]tr[td[2]]]]",
	`a &= b \\ &= c`:                                      "table[tr[td[a]td[=b]]tr[td[]td[=c]]]",
	`\newcommand{\inv}[1]{#1^{-1}} \inv{a}`:               "sup[a−1]",
	`\def\z{\mathbb0}\DeclareMathOperator{\Tr}{Tr} \Tr\z`: "Tr𝟘",
}

func TestConvert(t *testing.T) {
	for tex, want := range formulas {
		got, err := new(Converter).Convert(tex, true)
		require.NoError(t, err, tex)
		assert.Equal(t, strings.ReplaceAll(want, "≠", "=\u0338"), outline(got), tex)
	}
}

func TestDetails(t *testing.T) {
	for tex, want := range map[string]string{
		`3.14`:                                 "<mn>3.14</mn>",
		`a - 1`:                                "<mo>−</mo>",
		`a \oplus -1`:                          `<mo form="prefix" lspace="0" rspace="0">−</mo>`,
		`\begin{bmatrix*}[r] 1 \end{bmatrix*}`: `<mtd class="r">`,
		`(x)`:                                  `<mo stretchy="false"`,
		`\mathrm d`:                            `<mi mathvariant="normal">d</mi>`,
		`\begin{array}{l|r} 1&2 \end{array}`:   `<mtd class="r bar">`,
		`\color{red" onload="x}y`:              "<mstyle>",
	} {
		got, err := new(Converter).Convert(tex, false)
		require.NoError(t, err)
		assert.Contains(t, got, want)
	}
}

func TestMacrosLastThroughADocument(t *testing.T) {
	var c Converter
	_, err := c.Convert(`\newcommand\R{\mathbb R}`, false)
	require.NoError(t, err)
	got, err := c.Convert(`\R^n`, false)
	require.NoError(t, err)
	assert.Equal(t, "sup[ℝn]", outline(got))
}

var mistakes = map[string]string{
	`x \nosuch y`:                  `the command \nosuch is not known`,
	`x {y`:                         "a brace is not closed",
	`x } y`:                        "} has nothing to close",
	`x \frac{1}`:                   "an argument is missing",
	`x \left( y`:                   `\left has no \right`,
	`x \begin{matrix} y`:           `\begin{matrix} has no \end{matrix}`,
	`x \begin{tikz} y \end{tikz}`:  "the environment tikz is not known",
	`x \def\a{\a\a}\a`:             "nested more than 100 deep",
	`x \def\a#1{\a{#1#1}}\a y`:     "expands too far",
	"x" + strings.Repeat("{", 1e4): "nested more than 100 deep",
}

func TestMistakesAreMarkedAndTheRestShows(t *testing.T) {
	for tex, want := range mistakes {
		got, err := new(Converter).Convert(tex, false)
		assert.ErrorContains(t, err, want)
		assert.Contains(t, got, "<merror>")
		assert.Contains(t, got, "<mi>x</mi>")
	}
}

func FuzzConvert(f *testing.F) {
	for _, table := range []map[string]string{formulas, mistakes} {
		for tex := range table {
			f.Add(tex)
		}
	}
	notXML := regexp.MustCompile(`[\x00-\x1f\x{fffe}\x{ffff}]`)
	f.Fuzz(func(t *testing.T, tex string) {
		got, _ := new(Converter).Convert(tex, true)
		decoder := xml.NewDecoder(strings.NewReader(notXML.ReplaceAllString(strings.ToValidUTF8(got, ""), "")))
		for {
			token, err := decoder.Token()
			if errors.Is(err, io.EOF) {
				return
			}
			require.NoError(t, err)
			if start, ok := token.(xml.StartElement); ok {
				require.True(t, strings.HasPrefix(start.Name.Local, "m"), start.Name.Local)
			}
		}
	})
}
